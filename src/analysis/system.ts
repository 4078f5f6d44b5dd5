// The linear equations of one iteration, for as long as the same conditions apply.
import { SolveError } from "../errors.js";
import { type Doubles, Form, type Ints, type Scope } from "../kernel/kernel.js";
import { pow } from "../kernel/math.js";
import { Factorisation } from "../linear/factorisation.js";
import { SparseMatrix } from "../linear/matrix.js";
import type { Term } from "../linear/operator.js";
import type { Sizes, Structure } from "../linear/structure.js";
import type { Assembly } from "../model/assembly.js";
import { describeFreeMotion } from "../model/freedom.js";
import type { Forces } from "../model/integrator.js";
import type { Model } from "../model/model.js";
import type { Monitor } from "../monitor.js";
import { ActiveSet } from "./active-set.js";
import { Equations } from "./equations.js";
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

export class System {
  readonly assembly: Assembly;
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
  factor!: Factorisation;
  /** The step and the weight of rates that a linear problem's factor holds for. */
  factoredFor?: string;
  private readonly storage: Scope;
  private readonly border?: RatioBorder;
  private isChecked = false;

  /** `isSolvedOnce` is for a linear problem of one step. */
  static async create(assembly: Assembly, monitor: Monitor, isSolvedOnce = false): Promise<System> {
    const isSingle = (sizes: Sizes): boolean => isSolvedOnce && suitsSingle(sizes, assembly.model.grid.dimension);
    const equations = await Equations.order(assembly, monitor, Form.Real, isSingle);
    return new System(equations, monitor, isSingle(equations.structure));
  }

  private constructor(
    readonly equations: Equations,
    readonly monitor: Monitor,
    private readonly triesSingle: boolean,
  ) {
    const { assembly, structure, scope } = equations;
    [this.assembly, this.structure, this.model, this.scope] = [assembly, structure, assembly.model, scope];
    const all = (): Doubles => scope.doubles(this.model.unknowns.state.length);
    this.unknownOfEquation = equations.unknownOfEquation;
    this.forces = { residual: all(), magnitude: assembly.isLinear ? null : all() };
    [this.condensed, this.change] = [all(), all()];
    [this.force, this.step] = [0, 1].map(() => scope.doubles(structure.equations));
    if (assembly.conditions.ratios.length > 0) this.border = new RatioBorder(this);
    if (assembly.laws.bounds) this.active = new ActiveSet(this, assembly.laws.bounds);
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
    const { change, assembly } = this;
    const { state, nodalCount } = this.model.unknowns;
    change.view.fill(0);
    call.expand(assembly.reduction.struct, this.gatherFree(this.step), change);
    call.addScaled(change, -1, state, nodalCount);
    call.addScaled(change, 1, assembly.reduction.prescribed, nodalCount);
    return change;
  }

  /** state += share * change */
  move(share: number): void {
    this.scope.call.addScaled(this.model.unknowns.state, share, this.change, this.change.length);
  }

  async assembleResidual(): Promise<void> {
    await this.monitor.during("assembly", () => this.assembly.residual(this.forces, this.monitor));
    this.addForces(null);
    this.reduce();
  }

  /** The residual and the matrix. A tangent that turns out unsymmetric gets a matrix for that. */
  async assemble(lift: Doubles | null = null): Promise<void> {
    const pass = (): Promise<boolean> => {
      this.border?.stiffness.view.fill(0);
      return this.assembly.system(this.forces, this.matrix, lift, this.monitor);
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
    const noise = this.assembly.laws.responders.length > 0 ? CONDENSED_NOISE : 1;
    if (!(await monitor.during("solution", () => factor.findNullVector(step, noise)))) return;
    this.scope.call.expand(this.assembly.reduction.struct, step, this.model.unknowns.state);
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
      this.assembly.expand(this.step, this.condensed, this.change);
      this.requireFinite(this.change);
    });
  }

  private addForces(lift: Doubles | null): void {
    const [{ call }, { state, nodalCount }, { residual, magnitude }] = [this.scope, this.model.unknowns, this.forces];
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
    this.assembly.reduce(this.condensed, this.force);
  }

  private allocate(): void {
    const { laws } = this.assembly;
    this.factor?.release();
    this.storage.release();
    this.matrix = new SparseMatrix(this.storage, this.structure, laws.isSymmetric);
    this.factor = new Factorisation(this.storage, this.matrix, this.triesSingle);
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
