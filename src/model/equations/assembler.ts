// The discrete equations of a model under one set of conditions: r(x) = internal forces - loads, with x = T y + g.
import { InputError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import { incidence } from "../../kernel/incidence.js";
import type { Doubles, Scope, Struct } from "../../kernel/kernel.js";
import type { SparseMatrix } from "../../linear/matrix.js";
import type { Graph } from "../../linear/pattern.js";
import type { Conditions } from "../conditions/conditions.js";
import type { Dependents } from "../conditions/constraints.js";
import { joinMaterials } from "../conditions/generalised.js";
import { closeMicroFaces } from "../conditions/micro-faces.js";
import { type Border, FollowerForces } from "../conditions/state-dependent.js";
import type { Pass } from "../grid/pass.js";
import { Asymmetry, type Forces, type Integrator } from "../laws/integrator.js";
import type { Laws } from "../laws/laws.js";
import type { Model } from "../state/model.js";
import { Reduction } from "./reduction.js";

export class Assembler {
  readonly model: Model;
  readonly dependents: Dependents;
  readonly reduction: Reduction;
  /** What is to be multiplied by the cells' matrices as they are formed. */
  products: Struct<"Products"> | null = null;
  /** The most equations, counted with repeats, that one cell's rows expand to. */
  mostTerms = 0;
  /** The parts of rank one of the tangent. */
  readonly borders: readonly Border[];
  /** Those of the laws, and then those of the conditions. */
  private readonly integrators: readonly Integrator[];
  private readonly followerForces?: FollowerForces;
  /** What an assembly costs of a budget, and how many have begun. */
  private readonly work: number;
  private assemblies = 0;
  private isPrescribed = false;
  private passes?: { isSymmetric: boolean; list: Pass[] };

  constructor(
    readonly laws: Laws,
    public conditions: Conditions,
  ) {
    this.model = conditions.model;
    closeMicroFaces(conditions);
    joinMaterials(conditions);
    this.dependents = conditions.constraints.resolve();
    this.reduction = new Reduction(conditions.scope, this.model, this.dependents);
    const followers = conditions.stateDependent.flatMap(({ integrators }) => integrators);
    this.integrators = [...laws.integrators, ...followers];
    this.borders = conditions.stateDependent.flatMap(({ border }) => border ?? []);
    if (followers.length > 0) this.followerForces = new FollowerForces(conditions, followers);
    this.work = this.integrators.reduce((total, { work }) => total + work, 0);
    this.evaluateConditions();
  }

  /** Whether one solution with the laws' matrix gives the equilibrium. */
  get isLinear(): boolean {
    return this.laws.isLinear && this.conditions.stateDependent.length === 0;
  }

  /** Goes on with the loads and prescribed values of other linear equations, which have the same `dependents`. */
  takeLoadsOf(other: Assembler): void {
    this.conditions = other.conditions;
    this.reduction.prescribed.view.set(other.reduction.prescribed.view);
  }

  /** Brings the loads and prescribed values to the clock's time. */
  updateLoads(): void {
    this.model.scope.pool.startFor(this.work, 1);
    this.evaluateConditions();
  }

  private evaluateConditions(): void {
    this.conditions.update();
    this.followerForces?.update();
    if (this.isPrescribed && !this.conditions.movesSupports) return;
    this.conditions.constraints.evaluate(this.conditions.prescribedValues, this.reduction.prescribed.view);
    this.isPrescribed = true;
  }

  /** Which groups of free values each cell couples. To be called before the reduction is renumbered.
   * Each value has `width` equations. */
  graph(scope: Scope, width = 1): Graph {
    const { grid } = this.model;
    const { struct, groupOfFree, weights } = this.reduction;
    const start = scope.ints(grid.cellCount + 1);
    const indices = scope.ints(Math.max(...this.laws.inCells.map(({ sampler }) => sampler.size)));
    const pass = (fill: boolean): Graph["groupsOfCell"] => {
      const lists = incidence(scope, start, scope.ints(start.view[grid.cellCount]));
      const mark = scope.ints(weights.length);
      const coupled = scope.struct("Coupled", { reduction: struct, groupOfFree, mark, indices, lists: lists.struct });
      for (const {
        sampler,
        patch: { part },
        nodal,
      } of this.laws.inCells) {
        const terms = scope.call.listGroups(sampler.domain, part.count, nodal, part.firstRow, coupled, Number(fill));
        this.mostTerms = Math.max(this.mostTerms, terms);
      }
      return lists;
    };
    pass(false);
    return {
      weights: width === 1 ? weights : scope.ints(weights.view.map((weight) => width * weight)),
      groupsOfCell: pass(true),
      centres: { coordinates: grid.centres, dimension: grid.dimension },
    };
  }

  /** The forces in the model's state, on all unknowns. */
  async residual(forces: Forces, monitor: Monitor): Promise<void> {
    await this.start(forces, monitor);
    return this.sweep(
      monitor,
      this.integrators.map((integrator) => integrator.addResidual(forces)),
    );
  }

  /**
   * The forces, and the tangent on the free values. With a `lift`, the residual is extrapolated to state + lift.
   * Returns false, and marks the laws, if the matrix is a symmetric one and the tangent is not.
   */
  async system(forces: Forces, matrix: SparseMatrix, lift: Doubles | null, monitor: Monitor): Promise<boolean> {
    const isSymmetric = matrix.upper === null;
    if (this.passes?.isSymmetric !== isSymmetric) {
      const list = this.integrators.map((integrator) =>
        integrator.systemPass(this.conditions.scope, isSymmetric, this.mostTerms),
      );
      this.passes = { isSymmetric, list };
    }
    await this.start(forces, monitor);
    const isKept = await this.fill(this.passes.list, forces, matrix, lift, monitor);
    if (!isKept) this.laws.isSymmetric = false;
    return isKept;
  }

  /** The symmetric matrix of other integrators than the laws' own. Their forces are added to `residual`. */
  matrixOf(
    integrators: readonly Integrator[],
    residual: Doubles,
    matrix: SparseMatrix,
    monitor: Monitor,
  ): Promise<void> {
    this.model.scope.pool.startFor(this.work, ++this.assemblies);
    return this.model.scope.temporary(async (scratch) => {
      const passes = integrators.map((integrator) => integrator.systemPass(scratch, true, this.mostTerms));
      if (await this.fill(passes, { residual, magnitude: null }, matrix, null, monitor)) return;
      throw new InputError("invalid-value", "this analysis needs a symmetric stiffness, and this one has none", [
        "materials",
      ]);
    });
  }

  private async fill(
    passes: readonly Pass[],
    forces: Forces,
    matrix: SparseMatrix,
    lift: Doubles | null,
    monitor: Monitor,
  ): Promise<boolean> {
    const { values, upper, pattern } = matrix;
    matrix.reset();
    try {
      await this.model.scope.temporary((scratch) => {
        const fields = { pattern: pattern.struct, values, upper, reduction: this.reduction.struct, lift };
        const target = scratch.struct("Target", { ...fields, products: this.products });
        return this.sweep(
          monitor,
          passes.map((pass) => pass.run(forces, target)),
        );
      });
      return true;
    } catch (error) {
      if (error instanceof Asymmetry) return false;
      throw error;
    }
  }

  /** The right-hand side of the free values' equations. The nodal part of `residual` is overwritten. */
  reduce(residual: Doubles, reduced: Doubles): void {
    for (const integrator of this.laws.inCells) integrator.condense(residual);
    this.model.scope.call.reduce(this.reduction.struct, residual, reduced, reduced.length);
  }

  /** All unknowns from the solution for the free ones. */
  expand(reduced: Doubles, residual: Doubles, x: Doubles): void {
    this.model.scope.call.expand(this.reduction.struct, reduced, x);
    for (const integrator of this.laws.inCells) integrator.recover(residual, x);
  }

  private async start({ residual, magnitude }: Forces, monitor: Monitor): Promise<void> {
    this.model.scope.pool.startFor(this.work, ++this.assemblies);
    for (const externalLaw of this.laws.externalLaws) await externalLaw.respond(monitor);
    this.followerForces?.refresh();
    this.model.scope.call.setScaled(residual, -1, this.followerForces?.dead ?? this.conditions.force, residual.length);
    magnitude?.view.fill(0);
  }

  private async sweep(monitor: Monitor, passes: Iterable<number>[]): Promise<void> {
    const { scope, grid } = this.model;
    let done = 0;
    const lawCount = this.laws.integrators.length;
    for (const [k, pass] of passes.entries())
      for (const count of this.followerForces && k >= lawCount ? this.followerForces.timed(pass) : pass)
        await monitor.advance((done += count) / grid.cellCount, scope.pool);
  }
}
