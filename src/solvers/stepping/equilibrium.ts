// Steps that each end in equilibrium, with whatever linear forces inertia and relaxation add.
import { SolveError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import type { Warning } from "../../base/warnings.js";
import { brief } from "../../base/wording.js";
import type { Doubles } from "../../kernel/kernel.js";
import type { Term } from "../../linear/operator.js";
import type { SolverNeeds, SolverSizes } from "../../linear/solver.js";
import type { Assembler } from "../../model/equations/assembler.js";
import type { Laws } from "../../model/laws/laws.js";
import { namedVectors, type StateVector } from "../../model/state/state-vector.js";
import { solveLinearStep } from "../nonlinear/linear-step.js";
import { Newton } from "../nonlinear/newton.js";
import { type AddedForces, TangentSystem } from "../system/tangent-system.js";
import type { KeptSystem } from "./kept-system.js";
import type { Relaxation } from "./relaxation.js";
import type { Step, StepScheme } from "./scheme.js";

const GROWTH = 2;
/** A step that took more iterations than this does not grow. */
const EASY_ITERATIONS = 30;
/** A run is slow if an attempt does not converge after this many cuts. */
const MANY_CUTS = 5;

export class Equilibrium implements StepScheme {
  /** The largest forces on each field so far, and whether every tangent was symmetric. */
  memory = { scales: [] as number[], isSymmetric: true };
  readonly shortest: number;
  readonly reactions: Doubles;
  readonly warnings: Warning[] = [];
  system?: TangentSystem;
  private newton?: Newton;
  protected scales: number[] = [];
  private relaxing?: AddedForces;

  constructor(
    protected readonly laws: Laws,
    protected readonly monitor: Monitor,
    private readonly needs: { reactions: boolean; steps?: number; needsFactor?: boolean; kept?: KeptSystem },
    private readonly relaxation?: Relaxation,
  ) {
    this.reactions = laws.model.scope.doubles(laws.model.unknowns.state.length);
    this.shortest = laws.isLinear ? 1 : 1e-6;
  }

  get stateVectors(): StateVector[] {
    return [
      ...this.laws.model.past.stateVectors("state", "unknowns"),
      ...this.laws.stateVectors,
      ...namedVectors("unknowns", { reactions: this.reactions }),
      ...(this.relaxation?.stateVectors ?? []),
    ];
  }

  leave(): void {
    this.system?.release();
    this.system = undefined;
  }

  solverNeeds({ isLinear }: Assembler): SolverNeeds {
    return { solutions: this.needs.steps, isNonlinear: !isLinear, needsFactor: this.needs.needsFactor };
  }

  async enter(assembler: Assembler): Promise<SolverSizes> {
    const { laws } = this;
    laws.isSymmetric = this.memory.isSymmetric;
    const { kept } = this.needs;
    const needs = this.solverNeeds(assembler);
    this.system = await (kept?.systemFor(assembler, this.monitor, needs) ??
      TangentSystem.create(assembler, this.monitor, needs));
    this.newton = assembler.isLinear ? undefined : new Newton(this.system);
    return this.system.equations.plan.sizes;
  }

  async attempt(step: Step): Promise<void> {
    await this.begin(step, step.end);
    await this.solve(step);
  }

  /** Sets the clock, and evaluates the conditions at `time`. */
  async begin({ end, length, last }: Pick<Step, "end" | "length" | "last">, time: number): Promise<void> {
    const { clock, past } = this.laws.model;
    const weight = past.begin(length, last);
    for (const externalLaw of this.laws.externalLaws) externalLaw.begin(length, last);
    clock.set(time, length, weight);
    await this.monitor.during("assembly", () => this.system!.assembler.updateLoads());
    clock.set(end, length, weight);
  }

  async solve({ end, length, last }: Pick<Step, "end" | "length" | "last">, added?: AddedForces): Promise<void> {
    const { laws, newton } = this;
    const system = this.system!;
    system.added = [added, this.relax(length)].filter((forces) => forces !== undefined);
    if (newton) {
      if (last > 0) laws.model.past.extrapolate(length / last);
      this.scales = await newton.solve(last > 0, this.memory.scales).catch((error: unknown) => {
        this.noteFailure(error, end);
        throw error;
      });
      return;
    }
    const isSteady = laws.all.every(({ hasSteadyTangent }) => hasSteadyTangent);
    const ofClock = laws.evolves ? [length, laws.model.clock.rateWeight, isSteady || end] : [];
    const weights = system.added.flatMap(({ terms }) => terms.map(([, weight]: Term) => weight));
    this.warnings.push(...(await solveLinearStep(system, [...ofClock, ...weights].join(), this.needs.reactions)));
  }

  commit(_: Step, limit: number): number {
    const { laws } = this;
    this.reactions.view.set(this.system!.forces.residual.view);
    this.relaxation?.commit(laws.model.past.old, laws.model.unknowns.state);
    this.system!.active?.publish();
    laws.commit();
    this.memory = { scales: this.scales, isSymmetric: laws.isSymmetric };
    return this.monitor.position.iteration <= EASY_ITERATIONS ? GROWTH * limit : limit;
  }

  rollBack(): void {
    this.laws.rollBack();
  }

  settle(): void {
    this.relaxation?.settle();
  }

  advice(isFirst: boolean): string {
    if (isFirst) return "let the loads grow from zero with t";
    const conditions = this.system?.assembler.conditions;
    if (!conditions || conditions.stateDependent.length > 0 || conditions.force.view.some((value) => value !== 0))
      return "the load may be more than the body can bear";
    return "no force is applied, so this is no limit load; look at the material and the cells there, which may soften or distort";
  }

  private noteFailure(error: unknown, time: number): void {
    const isSlow = this.monitor.counts.cutbacks >= MANY_CUTS;
    if (!isSlow || !(error instanceof SolveError) || error.code !== "not-converged") return;
    const message = `steps are cut again and again, which slows the run: on the way to t = ${brief(time)}, ${error.reason}`;
    this.warnings.push({ code: "slow-convergence", message });
  }

  private relax(length: number): AddedForces | undefined {
    const { scope, past } = this.laws.model;
    const terms = this.relaxation?.begin(length) ?? [];
    if (terms.length === 0) return undefined;
    const offset = this.relaxing?.offset ?? scope.doubles(past.old.length);
    offset.view.fill(0);
    this.relaxation!.addForces(offset, past.old, past.old);
    return (this.relaxing = { terms, origin: past.old, offset });
  }
}
