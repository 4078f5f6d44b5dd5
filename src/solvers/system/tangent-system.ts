// The linear equations of one iteration, for as long as the same conditions apply.
import { SolveError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import { type Doubles, Form, type Ints, type Scope } from "../../kernel/kernel.js";
import { pow } from "../../kernel/math.js";
import { DirectSolver } from "../../linear/direct/direct-solver.js";
import type { Sizes, Structure } from "../../linear/direct/symbolic-analysis.js";
import { SparseMatrix } from "../../linear/matrix.js";
import type { Term } from "../../linear/operator.js";
import type { Assembler } from "../../model/equations/assembler.js";
import { describeFreeMotion } from "../../model/equations/rigid-motions.js";
import type { Forces } from "../../model/laws/integrator.js";
import type { Model } from "../../model/state/model.js";
import { ActiveSet } from "./active-set.js";
import { FreeEquations } from "./free-equations.js";
import { RatioBorder } from "./ratio-border.js";

/** The operations of a factorisation from which single precision saves more than its iterations cost. */
const SINGLE_FROM = 2e9;
/** The condition number grows as equations^(2 / dimension), and beyond this single precision has no chance. */
const SINGLE_UP_TO = 4e5;

/** How much more rounding a tangent has that is itself the outcome of a solution. */
const CONDENSED_NOISE = 1e4;

/** Whether to try single precision for a linear problem of one step. */
export function suitsSingle({ operations, equations }: Sizes, dimension: number): boolean {
  return operations > SINGLE_FROM && pow(equations, 2 / dimension) < SINGLE_UP_TO;
}

/** Forces beside those of the laws: offset + sum of terms (x - origin). */
export interface AddedForces {
  terms: readonly Term[];
  origin: Doubles;
  offset: Doubles;
}

export class TangentSystem {
  readonly assembler: Assembler;
  readonly structure: Structure;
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
  factor!: DirectSolver;
  /** The step and the weight of rates that a linear problem's factor holds for. */
  factoredFor?: string;
  private readonly storage: Scope;
  private readonly border?: RatioBorder;
  private isChecked = false;

  /** `isSolvedOnce` is for a linear problem of one step. */
  static async create(assembler: Assembler, monitor: Monitor, isSolvedOnce = false): Promise<TangentSystem> {
    const isSingle = (sizes: Sizes): boolean => isSolvedOnce && suitsSingle(sizes, assembler.model.grid.dimension);
    const equations = await FreeEquations.order(assembler, monitor, Form.Real, isSingle);
    return new TangentSystem(equations, monitor, isSingle(equations.structure));
  }

  private constructor(
    readonly equations: FreeEquations,
    readonly monitor: Monitor,
    private readonly triesSingle: boolean,
  ) {
    const { assembler, structure, scope } = equations;
    this.assembler = assembler;
    this.structure = structure;
    this.model = assembler.model;
    this.scope = scope;
    const all = (): Doubles => scope.doubles(this.model.unknowns.state.length);
    this.unknownOfEquation = equations.unknownOfEquation;
    this.forces = { residual: all(), magnitude: assembler.isLinear ? null : all() };
    this.condensed = all();
    this.change = all();
    this.force = scope.doubles(structure.equations);
    this.step = scope.doubles(structure.equations);
    if (assembler.conditions.ratios.length > 0) this.border = new RatioBorder(this);
    if (assembler.laws.bounds) this.active = new ActiveSet(this, assembler.laws.bounds);
    this.storage = scope.open();
    this.allocate();
  }

  release(): void {
    this.factor.release();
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

  /** The first factor under these conditions also shows whether they hold the body. */
  async factorise(): Promise<void> {
    const { monitor, factor, step, force } = this;
    this.active?.isolate();
    await monitor.during("factorisation", () => factor.factorise(monitor));
    monitor.counts.factorisations++;
    if (this.isChecked) return;
    this.isChecked = true;
    const noise = this.assembler.laws.externalLaws.length > 0 ? CONDENSED_NOISE : 1;
    if (!(await monitor.during("solution", () => factor.findNullVector(step, noise)))) return;
    this.scope.call.expand(this.assembler.reduction.struct, step, this.model.unknowns.state);
    this.scope.call.divideEach(force, step, factor.scale, step.length);
    throw describeFreeMotion(
      this.model,
      this.unknownOfEquation.view[this.scope.call.largestEntry(force, force.length)],
    );
  }

  /** Solves K change = residual. Equilibrium is then nearer at state - change. */
  solve(): Promise<void> {
    this.monitor.counts.iterations++;
    return this.monitor.during("solution", () => {
      (this.active ?? this.factor).solve(this.force, this.step);
      this.border?.correct(this.step);
      this.assembler.expand(this.step, this.condensed, this.change);
      this.requireFinite(this.change);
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
    this.factor?.release();
    this.storage.release();
    this.matrix = new SparseMatrix(this.storage, this.structure, laws.isSymmetric);
    this.factor = new DirectSolver(this.storage, this.matrix, this.triesSingle);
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
