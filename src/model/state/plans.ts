// The orderings of recent equations, each known by the content of its graph and by the solver that was chosen.
import { haveSameContent } from "../../base/content.js";
import { Doubles, Ints } from "../../kernel/block.js";
import type { Scope } from "../../kernel/kernel.js";
import { chooseSolver, type ChosenSolver } from "../../linear/choose-solver.js";

/** A run may have any number of stages, and only the first few keep their plans. */
const MOST_PLANS = 4;

/** A copy outside the kernel. What it cannot look into stays as it is, and so equals nothing that is made later. */
function contentOf(value: unknown): unknown {
  if (value instanceof Doubles || value instanceof Ints) return value.view.slice();
  if (ArrayBuffer.isView(value)) return structuredClone(value);
  if (Array.isArray(value)) return value.map(contentOf);
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  // A `struct` only repeats the other members for the kernel.
  return Object.entries(value).flatMap(([name, member]) => (name === "struct" ? [] : [name, contentOf(member)]));
}

export class Plans {
  private kept: { key: unknown; plan: ChosenSolver; scope: Scope; isInUse: boolean }[] = [];

  constructor(private readonly kernel: Scope) {}

  /** As `chooseSolver`. A plan that is not kept lasts as long as `scope`. */
  readonly choose: typeof chooseSolver = async (scope, graph, needs, monitor) => {
    const key = contentOf(graph);
    const known = this.kept.find((entry) => entry.plan.suits(needs) && haveSameContent(entry.key, key));
    if (known) {
      known.isInUse = true;
      return known.plan;
    }
    this.releaseUnused();
    if (this.kept.length >= MOST_PLANS) return chooseSolver(scope, graph, needs, monitor);
    const home = this.kernel.openFamily();
    const plan = await chooseSolver(home, graph, needs, monitor);
    this.kept.push({ key, plan, scope: home, isInUse: true });
    return plan;
  };

  /** From now on, those that are not asked for again make way for new ones. */
  endSolve(): void {
    for (const entry of this.kept) entry.isInUse = false;
  }

  releaseUnused(): void {
    for (const { scope, isInUse } of this.kept) if (!isInUse) scope.releaseFamily();
    this.kept = this.kept.filter(({ isInUse }) => isInUse);
  }
}
