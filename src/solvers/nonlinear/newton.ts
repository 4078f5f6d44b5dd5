// One step of a nonlinear problem, by Newton's method with a line search.
import { SolveError } from "../../base/errors.js";
import { brief } from "../../base/wording.js";
import { type Doubles, type Ints, NEWTON } from "../../kernel/kernel.js";
import type { NodalUnknown, Unknown } from "../../model/spaces/unknowns.js";
import type { Model } from "../../model/state/model.js";
import { isFlux } from "../../theory/fields.js";
import type { TangentSystem } from "../system/tangent-system.js";
import { BluntingContinuation, SmoothingContinuation } from "./continuation.js";
import { Bracket, FULL_STEP } from "./line-search.js";

/** Each field's residual must fall to this share of the forces on that field, so no choice of units matters. */
const TOLERANCE = 1e-10;
/** A residual that is all rounding counts only once the state changes by less than this share. */
const SETTLED = 1e-7;
/** And only up to this share of the forces, on a field that carries loads. */
const UNBALANCED = 1e-4;
/** Along a change this small, the force is lost in rounding, unless the change passes a corner. */
const NEGLIGIBLE = 1e-10;

/** The most that an iterative solver may leave of a step. */
const LOOSEST_STEP = 1e-2;

const { MAXIMUM_ITERATIONS, MAXIMUM_SEARCHES, STATE_ROUNDING: ROUNDING } = NEWTON;

export const isStepFailure = (error: unknown): error is SolveError =>
  error instanceof SolveError && ["not-converged", "not-finite", "point-failed"].includes(error.code);

/**
 * A field that nothing drives, such as the slip of an idle system, has only the rounding of other values for its forces. No
 * iteration lowers that. It shows in steps whose work is that of rounding, several times in a row and without growing.
 */
class Stagnation {
  isReached = false;
  private count = 0;
  private last = 0;

  note(work: number, workOfState: number): void {
    this.count = work < ROUNDING * ROUNDING * workOfState ? this.count + 1 : 0;
    this.isReached = this.count >= 3 && work <= this.last;
    this.last = work;
  }
}

/** The fields whose forces times their changes are in one unit, and so can be summed. */
export function searchedFields({ unknowns }: Model): Unknown[] {
  const all = [...new Set(unknowns.ofMaterial.flat())];
  const mechanical = all.filter(({ declaration }) => !declaration.nonMechanical);
  return mechanical.length > 0 ? mechanical : all;
}

export class Newton {
  private readonly fields: NodalUnknown[];
  private readonly searched: Unknown[];
  private readonly fieldOfEquation: Ints;
  private readonly noise: Doubles;
  private readonly sums: Doubles;
  /** The size of the forces on each field in the present state, and of their rounding. */
  private sizes: number[] = [];
  private noises: number[] = [];
  private stagnation = new Stagnation();
  private lastSearch = FULL_STEP;
  /** Whether the solver has had a matrix in this step. What it keeps from earlier steps would not be in a checkpoint. */
  private hasMatrix = false;
  /** Of this step's iterations, those that the line search shortened, and those whose tangent led uphill. */
  private setbacks = { shortened: 0, uphill: 0 };
  private readonly hasCorners: boolean;

  constructor(protected readonly system: TangentSystem) {
    const { scope, model, unknownOfEquation } = system;
    this.fields = [...model.unknowns.nodal.values()];
    this.searched = searchedFields(model);
    this.hasCorners = system.assembler.laws.all.some(({ hasCorners }) => hasCorners);
    this.fieldOfEquation = system.equations.fieldOfEquation();
    this.noise = scope.doubles(unknownOfEquation.length);
    this.sums = scope.doubles(this.fields.length);
  }

  /**
   * Starts from the model's state, and ends with the system holding the forces of the solution. `scales` are the
   * largest forces on each field so far; the new ones are returned.
   */
  async solve(isPredicted: boolean, scales: readonly number[]): Promise<number[]> {
    const { system } = this;
    const { position } = system.monitor;
    position.iteration = 0;
    this.hasMatrix = false;
    this.stagnation = new Stagnation();
    this.lastSearch = FULL_STEP;
    this.setbacks = { shortened: 0, uphill: 0 };
    await this.impose(isPredicted);
    const continuation = new SmoothingContinuation(system.assembler.laws.all.some(({ isNonSmooth }) => isNonSmooth));
    const corners = new BluntingContinuation(this.hasCorners);
    await system.assemble();
    for (let isFresh = true, change = Infinity, pending = Infinity; ; isFresh = false) {
      const errors = this.errors(scales, ROUNDING);
      position.residual = Math.max(...errors);
      const isExact = continuation.smoothing === 1 && corners.blunting === 0;
      const isBalanced = isExact && position.residual <= TOLERANCE && this.isSettled(scales, change);
      const before = pending;
      pending = isBalanced ? this.pendingWithin(scales) : Infinity;
      if (isBalanced && (pending <= TOLERANCE || pending > before / 2)) break;
      // In a uniform state the forces on a field may cancel at each point, and only those it starts from give a scale.
      if (isFresh) scales = this.sizes.map((size, f) => Math.max(size, scales[f] ?? 0));
      if (++position.iteration > MAXIMUM_ITERATIONS)
        throw position.residual > TOLERANCE ? this.failure(errors) : this.restless();
      system.model.clock.smoothing = continuation.next(position.residual);
      if (!isFresh) await this.assemble(corners.blunting, corners.next(this.lastSearch));
      change = await this.iterate();
    }
    system.active?.accept();
    return this.sizes.map((size, f) => Math.max(size, scales[f] ?? 0));
  }

  /**
   * A narrower barrier enters the forces before it enters the matrix, which makes the step a tangent to the central path.
   * With its own matrix, the step would overshoot by the factor that the barrier has fallen by.
   */
  private async assemble(lastBlunting: number, blunting: number): Promise<void> {
    const { system } = this;
    system.model.clock.blunting = Math.max(lastBlunting, blunting);
    await system.assemble();
    system.model.clock.blunting = blunting;
    if (blunting < lastBlunting) await system.assembleResidual();
  }

  /** From a state whose forces and matrix the system holds to the next, and its forces. Returns the relative change. */
  protected async iterate(): Promise<number> {
    await this.findStep(1);
    const change = this.relativeStep();
    await this.search(change > NEGLIGIBLE || this.hasCorners);
    return change;
  }

  /**
   * The relative error that a step may have (Dembo, Eisenstat and Steihaug, SIAM J. Numer. Anal. 19, 1982). That of the
   * residual keeps the convergence quadratic, and the last step need only take it within the tolerance.
   */
  private get forcingTerm(): number {
    const { residual = 1 } = this.system.monitor.position;
    return Math.min(LOOSEST_STEP, Math.max(residual, TOLERANCE / residual / 10));
  }

  /** This overwrites the step. */
  protected relativeStep(): number {
    const { system } = this;
    const size = system.solver.scaling.norm(system.step, "unknown");
    return size === 0 ? 0 : size / (size + system.solver.scaling.norm(system.gatherFree(system.step), "unknown"));
  }

  /** Values that the step would take past their bounds are held too, so that no law ever sees them there. */
  protected async findStep(
    weight: number,
    solve = (): Promise<void> => this.system.solve(this.forcingTerm),
  ): Promise<void> {
    const { system } = this;
    system.active?.select(weight);
    do {
      await system.updateSolver(this.hasMatrix);
      this.hasMatrix = true;
      await solve();
    } while (system.active?.overstep(system.step, true));
  }

  protected move(share: number): void {
    this.system.move(share);
    this.system.active?.confine();
  }

  /** New prescribed values enter through the tangent, so that they do not distort the cells at the boundary alone. */
  protected async impose(isPredicted: boolean): Promise<void> {
    const { system } = this;
    const lift = system.findLift();
    if (isPredicted || this.isRounding(lift)) return this.move(1);
    system.monitor.position.iteration++;
    await system.assemble(lift);
    this.move(1);
    await this.findStep(0);
    this.move(-1);
  }

  /** Whether a change is within the rounding of each field, as that of a formula whose value is held. */
  private isRounding(change: Doubles): boolean {
    const values = this.normsOf(this.system.model.unknowns.state);
    return this.normsOf(change).every((size, f) => size <= ROUNDING * values[f]);
  }

  /** Moves towards state - change, until the force along that direction has about vanished or still drives on. */
  private async search(mayShorten: boolean): Promise<void> {
    const { system } = this;
    const along = ({ first, width, space }: Unknown): number =>
      system.scope.call.dot(system.change.part(first), system.forces.residual.part(first), width * space.count);
    // A flux seeks a maximum. With its forces negated, the force along any direction still rises.
    const slope = (): number => this.searched.reduce((sum, field) => sum + (isFlux(field) ? -1 : 1) * along(field), 0);
    const start = slope();
    const work = this.searched.reduce((sum, field) => sum + Math.abs(along(field)), 0);
    this.stagnation.note(work, this.workOfState());
    if (mayShorten && start < 0) this.setbacks.uphill++;
    const bracket = new Bracket();
    for (let search = 1, share = 1, reached = 0; ; search++) {
      if (search === 2) this.setbacks.shortened++;
      this.move(reached - share);
      reached = share;
      try {
        await system.assembleResidual();
        const ratio = slope() / start;
        this.lastSearch = { share, ratio };
        if (!mayShorten || !(start > 0) || bracket.accepts(ratio) || search === MAXIMUM_SEARCHES) return;
        share = bracket.next(share, ratio);
      } catch (error) {
        if (!isStepFailure(error) || search === MAXIMUM_SEARCHES) throw error;
        share = bracket.retreat(share);
      }
    }
  }

  /** The size of the forces times that of the values, prescribed ones included. */
  private workOfState(): number {
    const values = this.normsOf(this.system.model.unknowns.state);
    return this.fields.reduce(
      (sum, field, f) => sum + (this.searched.includes(field) ? this.sizes[f] * values[f] : 0),
      0,
    );
  }

  /** Past a limit load the state runs away, until any residual hides in its rounding. That is no solution. */
  private isSettled(scales: readonly number[], change: number): boolean {
    const whole = this.errors(scales, 0);
    const loads = this.normsOf(this.system.assembler.conditions.force);
    return (
      Math.max(...whole) < SETTLED ||
      (change < SETTLED && whole.every((error, f) => loads[f] === 0 || error < UNBALANCED))
    );
  }

  /**
   * The forces that the element-wise fields have yet to add, over those on each field. An even error in a pressure leaves
   * the free nodes in balance. Once this stops falling, it is rounding.
   */
  private pendingWithin(scales: readonly number[]): number {
    const { scope, condensed, forces, change, model } = this.system;
    if (model.unknowns.nodalCount === change.length) return 0;
    scope.call.setSum(change, condensed, -1, forces.residual, 0, condensed, change.length);
    const excesses = this.normsOf(change).map((size, f) => Math.max(size - this.noises[f], 0));
    return Math.max(...excesses.map((excess, f) => excess && excess / Math.max(this.sizes[f], scales[f] ?? 0)));
  }

  /** The residual, less what bounds carry. */
  protected unbalanced(): Doubles {
    return this.system.active?.select() ?? this.system.force;
  }

  private normsOf(forces: Doubles): number[] {
    return this.fields.map(({ first, width, space }) => {
      const onField = forces.part(first, width * space.count);
      return Math.sqrt(this.system.scope.call.dot(onField, onField, onField.length));
    });
  }

  /** For each field, the residual beyond rounding over the forces. The last matrix is near enough to judge rounding. */
  private errors(scales: readonly number[], rounding: number): number[] {
    const { system, noise, sums } = this;
    const excessOf = (values: Doubles, share: number): number[] => {
      sums.view.fill(0);
      system.scope.call.addExcess(values, noise, share, this.fieldOfEquation, noise.length, sums);
      return Array.from(sums.view, Math.sqrt);
    };
    system.matrix.multiplySizes(system.gatherFree(system.step), noise);
    this.sizes = this.normsOf(system.forces.magnitude!);
    // Ties can cancel a row's entries and not its rounding, so each field also has a little of its neighbours' to spare.
    this.noises = excessOf(noise, 0).map((size) => size * ROUNDING);
    const spare = this.noises.map((size) => (size * rounding) / ROUNDING / 20);
    const isStill = (f: number): boolean => this.stagnation.isReached && this.searched.includes(this.fields[f]);
    return excessOf(this.unbalanced(), rounding).map((excess, f) =>
      excess <= spare[f] || isStill(f) ? 0 : Math.min(excess / Math.max(this.sizes[f], scales[f] ?? 0), 1),
    );
  }

  private failure(errors: number[]): SolveError {
    const { system } = this;
    const field = errors.indexOf(Math.max(...errors));
    const residuals = this.unbalanced().view.map((value, e) =>
      this.fieldOfEquation.view[e] === field ? Math.abs(value) : 0,
    );
    const place = system.model.describeUnknown(
      system.unknownOfEquation.view[residuals.indexOf(residuals.reduce((a, b) => Math.max(a, b)))],
    );
    const fact = `after ${MAXIMUM_ITERATIONS} iterations the residual is ${brief(errors[field], 2)} of the forces`;
    return new SolveError(
      "not-converged",
      `no equilibrium was found: ${fact}, and largest for ${place}${this.holdUp()}`,
    );
  }

  private restless(): SolveError {
    const fact = `after ${MAXIMUM_ITERATIONS} iterations the forces balance, but the state still changes, as at a limit load`;
    return new SolveError("not-converged", `no equilibrium was found: ${fact}${this.holdUp()}`);
  }

  /** What kept the iteration from converging, if it happened often. */
  private holdUp(): string {
    const { shortened, uphill } = this.setbacks;
    if (Math.max(shortened, uphill) < MAXIMUM_ITERATIONS / 4) return "";
    return uphill > shortened
      ? ` (in ${uphill} of them the stiffness was negative, as under softening or buckling)`
      : ` (${shortened} of them overshot, as where points have little stiffness left, or start and stop flowing)`;
  }
}
