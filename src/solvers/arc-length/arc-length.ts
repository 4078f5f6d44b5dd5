// Follows a path of equilibria through limit points and snap-back. The conditions' t is the load factor, and an unknown.
import { SolveError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import { brief } from "../../base/wording.js";
import type { Doubles } from "../../kernel/kernel.js";
import type { SolverSizes } from "../../linear/solver.js";
import type { Assembler } from "../../model/equations/assembler.js";
import type { Laws } from "../../model/laws/laws.js";
import { namedVectors, type StateVector } from "../../model/state/state-vector.js";
import { Equilibrium } from "../stepping/equilibrium.js";
import type { Step } from "../stepping/scheme.js";
import { countUnstable } from "../system/stability.js";
import { ArcLengthCorrector } from "./corrector.js";
import { StepMeasure } from "./step-measure.js";

/** A branch point that a step of this share of the longest still passes is taken as real. */
const FINEST = 1e-4;

/** Where a run stands on its path. */
interface PathPoint {
  /** The load factor, that of the step before, and the largest so far. */
  factor: number;
  older: number;
  largest: number;
  /** The negative pivots at a factor of 0, and how many more there are now. */
  saddles: number;
  unstable: number;
  hasBranched: boolean;
}

export class ArcLength extends Equilibrium {
  declare memory: Equilibrium["memory"] & { place?: PathPoint };
  private attempted!: PathPoint;
  /** The equilibrium at a load factor of 0. */
  private readonly origin: Doubles;
  private readonly measure: StepMeasure;
  private corrector!: ArcLengthCorrector;

  /** `speed` is the length of the path per unit of the run's duration. */
  constructor(
    laws: Laws,
    monitor: Monitor,
    private readonly speed: number,
    private readonly largestStep: number,
  ) {
    super(laws, monitor, { reactions: true, needsFactor: true });
    this.origin = laws.model.scope.doubles(laws.model.unknowns.state.length);
    this.measure = new StepMeasure(laws.model);
  }

  override get stateVectors(): StateVector[] {
    return [...super.stateVectors, ...namedVectors("unknowns", { pathOrigin: this.origin })];
  }

  private get factor(): number {
    return this.memory.place?.factor ?? 0;
  }

  override async enter(assembler: Assembler): Promise<SolverSizes> {
    const sizes = await super.enter(assembler);
    this.corrector = new ArcLengthCorrector(this.system!, this.measure);
    return sizes;
  }

  override async attempt(step: Step): Promise<void> {
    const { origin, corrector } = this;
    const { past } = this.laws.model;
    const place = this.memory.place ?? (await this.findOrigin(step));
    const share = step.last > 0 ? step.length / step.last : 0;
    if (step.start > 0) {
      const guess = place.factor + share * (place.factor - place.older);
      await this.begin({ ...step, end: guess }, guess);
      past.extrapolate(share);
      this.measure.aim(past.old, 1, origin);
    }
    const start = step.start > 0 ? past.old : origin;
    corrector.arc = { start, length: this.speed * step.length, largest: place.largest };
    this.scales = await corrector.solve(share > 0, this.memory.scales);
    this.attempted = await this.checkStability(place, step);
  }

  override commit(step: Step, limit: number): number {
    const next = super.commit(step, limit);
    this.memory.place = this.attempted;
    if (this.attempted.hasBranched) {
      const fact = `the path seems to have passed a branch point by the load factor ${brief(this.factor)}`;
      const message = `analysis.arcLength: ${fact}, so the body may take another way; seed that with an imperfection`;
      this.warnings.push({ code: "unstable-path", message });
    }
    return next;
  }

  override settle(): void {
    this.laws.model.clock.time = this.factor;
  }

  outputs(): Record<string, number> {
    return { loadFactor: this.factor };
  }

  override advice(): string {
    return `the load factor is ${brief(this.factor)}; the path may branch there, which an imperfection prevents`;
  }

  /** Loads that do not grow with t come first. */
  private async findOrigin(step: Step): Promise<PathPoint> {
    await this.begin({ ...step, end: 0 }, 0);
    await this.solve(step);
    this.origin.view.set(this.laws.model.unknowns.state.view);
    const saddles = await countUnstable(this.system!);
    return { factor: 0, older: 0, largest: 0, saddles, unstable: 0, hasBranched: false };
  }

  /**
   * A path is stable while its load factor rises, and unstable in one way while that falls. Anything else is another
   * branch, such as the even softening of a whole specimen, which a long step reaches by passing over an imperfection.
   */
  private async checkStability(last: PathPoint, { length }: Step): Promise<PathPoint> {
    const factor = this.laws.model.clock.time;
    const place = { ...last, factor, older: last.factor, largest: Math.max(last.largest, Math.abs(factor)) };
    // The symmetric part means nothing between equations in different units.
    const isMixed = [...this.laws.model.unknowns.nodal.values()].some(({ declaration }) => declaration.nonMechanical);
    if (last.hasBranched || isMixed) return place;
    const unstable = (await countUnstable(this.system!)) - last.saddles;
    const hasBranched = unstable > 1 || (unstable === 1 && factor > last.factor);
    // The step over a limit point may rise too, so that alone proves nothing.
    if (!hasBranched || (unstable === 1 && last.unstable === 0 && length <= this.largestStep / 16))
      return { ...place, unstable };
    if (length > FINEST * this.largestStep) throw new SolveError("not-converged", "the step has left the path");
    return { ...place, unstable, hasBranched };
  }
}
