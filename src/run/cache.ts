// What one solve of a problem leaves for the next. Each stage is kept while all that it has read stays the same, and
// docs/internals/runs.md lists them.
import { Monitor } from "../base/monitor.js";
import { Kernel, type Scope } from "../kernel/kernel.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Laws } from "../model/laws/laws.js";
import { hasStraightCells, Layout } from "../model/state/layout.js";
import type { Body } from "../model/state/model.js";
import { Plans } from "../model/state/plans.js";
import { type Problem, problemSchema } from "../problem/schema/problem.js";
import { hasConstantTangent, KeptSystem } from "../solvers/stepping/kept-system.js";
import { validate } from "../theory/schema.js";
import type { TracedMaterials } from "./define.js";
import type { Filling } from "./discretise.js";
import { Memo } from "./memo.js";
import type { Inputs } from "./recall.js";

/** It serves one solve at a time, of one problem with one set of options but for `parameters` and `files`. */
export class SolveCache {
  readonly materials = new Memo<TracedMaterials>();
  readonly mesh = new Memo<Mesh>();
  readonly refined = new Memo<Mesh>();
  /** One for all solves, since a kept system reports to it. */
  monitor = new Monitor();
  private problem?: { given: Problem; valid: Problem };
  private inKernel?: KernelCache;

  get holdsKernel(): boolean {
    return this.inKernel !== undefined;
  }

  /** Nothing changes a problem that has been given once. */
  validated(given: Problem): Problem {
    if (!this.problem || this.problem.given !== given) this.problem = { given, valid: validate(problemSchema, given) };
    return this.problem.valid;
  }

  /** Begins the part of a solve that takes kernel memory. */
  enter(mesh: Mesh, threads: number): KernelCache {
    if (this.inKernel?.mesh !== mesh) this.inKernel = new KernelCache(mesh, new Kernel(threads));
    this.inKernel.beginSolve();
    return this.inKernel;
  }

  endSolve(): void {
    this.inKernel?.endSolve(this.monitor);
  }

  /** A solve may fail anywhere, with the kernel's memory in any state. */
  abandonSolve(): void {
    this.inKernel = undefined;
    this.monitor = new Monitor();
  }
}

/** A new factor may just miss the gap that the last has left. Beyond these bytes, that costs more than a layout does. */
const MOST_IN_GAPS = 256 * 1024 * 1024;

interface KeptLaws {
  laws: Laws;
  /** Returns laws with a constant tangent to their initial state. No others are used twice. */
  reset?(): void;
}

/** The stages that live in a kernel's memory. Each has a family of scopes, and ends before those that it rests on. */
export class KernelCache {
  readonly filling = new Memo<Filling>(() => this.releaseLayout());
  /** Of the solve in hand. */
  scope: Scope;
  private readonly system = new KeptSystem();
  private readonly laws = new Memo<KeptLaws>(({ laws }) => {
    this.system.release();
    laws.model.scope.releaseFamily();
  });
  private readonly plans: Plans;
  private layout?: Layout;

  constructor(
    readonly mesh: Mesh,
    private readonly kernel: Kernel,
  ) {
    this.scope = kernel.openFamily();
    this.plans = new Plans(kernel);
  }

  get keptSystem(): KeptSystem | undefined {
    return this.laws.value?.reset && this.system;
  }

  beginSolve(): void {
    this.kernel.resume();
    this.scope = this.kernel.openFamily();
    this.layout?.restart();
  }

  /** For a body with the present filling. */
  layoutOf(body: Body): Layout {
    const isFragmented = this.kernel.bytesInGaps > MOST_IN_GAPS;
    if (isFragmented) this.plans.releaseUnused();
    if (isFragmented || this.layout?.isStraight !== hasStraightCells(body.mesh, body.regions)) this.releaseLayout();
    return (this.layout ??= new Layout(this.kernel.openFamily(), body, this.plans));
  }

  /** The laws of some regions with the present filling, in their initial state. */
  async lawsOf(regions: Body["regions"], inputs: Inputs, build: (inputs: Inputs, scope: Scope) => Laws): Promise<Laws> {
    const { laws, reset } = await this.laws.get([regions], inputs, (watched) =>
      keep(build(watched, this.kernel.openFamily())),
    );
    reset?.();
    return reset ? laws.within(this.scope) : laws;
  }

  endSolve(monitor: Monitor): void {
    if (!this.system.endSolve(this.scope, monitor)) this.laws.clear();
    this.plans.endSolve();
  }

  private releaseLayout(): void {
    this.laws.clear();
    this.layout?.scope.releaseFamily();
    this.layout = undefined;
  }
}

/** The state is what a checkpoint would hold. */
function keep(laws: Laws): KeptLaws {
  if (!hasConstantTangent(laws)) return { laws };
  const { model } = laws;
  const vectors = [...model.stateVectors, ...model.past.stateVectors("state", "unknowns"), ...laws.stateVectors];
  const initial = vectors.map(({ values }) => values.view.slice());
  return { laws, reset: () => vectors.forEach(({ values }, k) => values.view.set(initial[k])) };
}
