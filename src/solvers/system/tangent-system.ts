// The linear equations of one iteration, for as long as the same conditions apply.
import { SolveError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import { type Doubles, Form, type Ints, type Scope } from "../../kernel/kernel.js";
import type { SparseMatrix } from "../../linear/matrix.js";
import type { Term } from "../../linear/operator.js";
import type { LinearSolver, SolverNeeds } from "../../linear/solver.js";
import type { Assembler } from "../../model/equations/assembler.js";
import { describeFreeMotion } from "../../model/equations/rigid-motions.js";
import type { Forces } from "../../model/laws/integrator.js";
import type { Model } from "../../model/state/model.js";
import { ActiveSet } from "./active-set.js";
import { BorderedTangent } from "./bordered-tangent.js";
import { FreeEquations } from "./free-equations.js";

/** How much more rounding a tangent has that is itself the outcome of a solution. */
const CONDENSED_NOISE = 1e4;

/** The relative error of a solution that nothing refines. The stress in a stiff phase has this times the contrast. */
const UNREFINED = 1e-14;

/** Forces beside those of the laws: offset + sum of terms (x - origin). */
export interface AddedForces {
  terms: readonly Term[];
  origin: Doubles;
  offset: Doubles;
}

/** x = inverse(K) b, on the equations. */
export type Solve = (b: Doubles, x: Doubles) => Promise<void>;

export class TangentSystem {
  readonly assembler: Assembler;
  added: readonly AddedForces[] = [];
  readonly model: Model;
  readonly scope: Scope;
  /** The unknown that each equation is for. */
  readonly unknownOfEquation: Ints;
  /** On all unknowns: the forces of the last assembly, the same after condensation, and the last solution. */
  readonly forces: Forces;
  readonly condensed: Doubles;
  readonly change: Doubles;
  /** On the equations: the right-hand side and the solution. */
  readonly force: Doubles;
  readonly step: Doubles;
  readonly active?: ActiveSet;
  matrix!: SparseMatrix;
  solver!: LinearSolver;
  /** The step and the weight of rates that a linear problem's matrix holds for. */
  assembledFor?: string;
  /** What giving that matrix to the solver added to the monitor's counts. */
  setUpCounts?: Monitor["counts"];
  private readonly storage: Scope;
  private readonly border?: BorderedTangent;
  private isChecked = false;

  static async create(assembler: Assembler, monitor: Monitor, needs?: SolverNeeds): Promise<TangentSystem> {
    return new TangentSystem(await FreeEquations.order(assembler, monitor, Form.Real, needs), monitor);
  }

  private constructor(
    readonly equations: FreeEquations,
    readonly monitor: Monitor,
  ) {
    const { assembler, scope } = equations;
    this.assembler = assembler;
    this.model = assembler.model;
    this.scope = scope;
    const all = (): Doubles => scope.doubles(this.model.unknowns.state.length);
    this.unknownOfEquation = equations.unknownOfEquation;
    this.forces = { residual: all(), magnitude: assembler.isLinear ? null : all() };
    this.condensed = all();
    this.change = all();
    this.force = scope.doubles(equations.size);
    this.step = scope.doubles(equations.size);
    if (assembler.borders.length > 0) this.border = new BorderedTangent(this);
    if (assembler.laws.bounds) this.active = new ActiveSet(this, assembler.laws.bounds);
    this.storage = scope.open();
    this.allocate();
  }

  release(): void {
    this.solver.release();
    this.storage.release();
  }

  /** The free values of the state. */
  gatherFree(free: Doubles, from = this.model.unknowns.state): Doubles {
    return this.equations.gather(free, from);
  }

  /** Sets `change` to what the state lacks to meet the constraints. */
  findLift(): Doubles {
    const { call } = this.scope;
    const { change, assembler } = this;
    const { state, nodalCount } = this.model.unknowns;
    change.view.fill(0);
    call.expand(assembler.reduction.struct, this.gatherFree(this.step), change);
    call.addScaled(change, -1, state, nodalCount);
    call.addScaled(change, 1, assembler.reduction.prescribed, nodalCount);
    return change;
  }

  /** state += share * change */
  move(share: number): void {
    this.scope.call.addScaled(this.model.unknowns.state, share, this.change, this.change.length);
  }

  async assembleResidual(): Promise<void> {
    await this.monitor.during("assembly", () => this.assembler.residual(this.forces, this.monitor));
    this.addForces(null);
    this.reduce();
  }

  /** The residual and the matrix. A tangent that turns out unsymmetric gets a matrix for that. */
  async assemble(lift: Doubles | null = null): Promise<void> {
    const pass = (): Promise<boolean> => {
      this.border?.stiffness.view.fill(0);
      return this.assembler.system(this.forces, this.matrix, lift, this.monitor);
    };
    while (!(await this.monitor.during("assembly", pass))) this.allocate();
    this.addForces(lift);
    for (const { terms } of this.added) this.equations.add(this.matrix, terms);
    this.reduce();
    for (const half of [this.matrix.values, this.matrix.upper]) if (half) this.requireFinite(half);
  }

  /** Gives the solver the matrix, which may be near the last. The first under these conditions also shows whether they hold the body. */
  async updateSolver(isNear = false): Promise<void> {
    const { monitor, solver, step } = this;
    this.active?.isolate();
    await monitor.during("factorisation", () => solver.update(monitor, { isNear }));
    if (this.isChecked) return;
    this.isChecked = true;
    const noise = this.assembler.laws.externalLaws.length > 0 ? CONDENSED_NOISE : 1;
    if (!(await monitor.during("solution", () => solver.findNullVector(step, monitor, noise)))) return;
    this.equations.expand(step, this.model.unknowns.state);
    throw describeFreeMotion(this.model, this.equations.unknownOf(solver.scaling.largestUnknown(step)));
  }

  /** Solves K change = residual, to some relative error at least. Equilibrium is then nearer at state - change. */
  solve(tolerance?: number): Promise<void> {
    const { monitor, solver, active } = this;
    const solve: Solve = (b, x) => solver.solve(b, x, monitor, tolerance);
    const { fallbacks } = monitor.counts;
    monitor.counts.iterations++;
    return monitor.during("solution", async () => {
      await (active ? active.solve(solve, this.force, this.step) : solve(this.force, this.step));
      await this.border?.correct(solve, this.step);
      this.assembler.expand(this.step, this.condensed, this.change);
      this.requireFinite(this.change);
      // The next step must find the solver as a resumed run would.
      if (monitor.counts.fallbacks > fallbacks) this.assembledFor = undefined;
    });
  }

  /** Replaces each residual by the change that cancels it, all in one solution. There must be no bounds or borders. */
  balance(residuals: readonly Doubles[]): Promise<void> {
    const { monitor, assembler, change } = this;
    const { size } = this.equations;
    monitor.counts.iterations += residuals.length;
    return this.scope.temporary(async (scratch) => {
      const forces = scratch.doubles(residuals.length * size);
      const steps = scratch.doubles(forces.length);
      residuals.forEach((residual, k) => {
        this.requireFinite(residual);
        assembler.reduce(residual, forces.part(k * size, size));
      });
      await monitor.during("solution", () => this.solver.solve(forces, steps, monitor, UNREFINED));
      residuals.forEach((residual, k) => {
        assembler.expand(steps.part(k * size, size), residual, change);
        this.requireFinite(change);
        scratch.call.setScaled(residual, -1, change, change.length);
      });
    });
  }

  private addForces(lift: Doubles | null): void {
    const { call } = this.scope;
    const { state, nodalCount } = this.model.unknowns;
    const { residual, magnitude } = this.forces;
    // The condensed forces are about to be formed anew.
    const distance = this.condensed;
    for (const { terms, origin, offset } of this.added) {
      call.setSum(distance, state, -1, origin, lift ? 1 : 0, lift ?? origin, nodalCount);
      call.addScaled(residual, 1, offset, nodalCount);
      for (const [operator, weight] of terms) {
        operator?.addTo(residual, distance, weight);
        if (magnitude) operator?.addSizesTo(magnitude, distance, weight);
      }
    }
    this.border?.addLoads();
  }

  /** Takes the residual in `forces` as the right-hand side. */
  reduce(): void {
    this.requireFinite(this.forces.residual);
    this.condensed.view.set(this.forces.residual.view);
    this.assembler.reduce(this.condensed, this.force);
  }

  private allocate(): void {
    const { laws } = this.assembler;
    this.solver?.release();
    this.storage.release();
    const { matrix, solver } = this.equations.createSolver(this.storage, laws.isSymmetric);
    this.matrix = matrix;
    this.solver = solver;
  }

  private requireFinite(values: Doubles): void {
    const { model } = this;
    const bad = this.scope.call.firstNonFinite(values, values.length);
    if (bad < 0) return;
    const place =
      values === this.forces.residual && bad < model.unknowns.nodalCount ? ` near ${model.describeUnknown(bad)}` : "";
    const advice = this.isChecked ? "" : "; the energy needs two derivatives in the initial state";
    throw new SolveError("not-finite", `the equations are not finite${place}${advice}`);
  }
}
