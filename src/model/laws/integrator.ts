// Integrates a law over one part of the grid, or over one side of some of its cells.
import { InputError, type Path, SolveError } from "../../base/errors.js";
import { type Doubles, Fault, type Ints, type Scope, type Struct } from "../../kernel/kernel.js";
import type { Rule } from "../../mesh/quadrature.js";
import type { Patch } from "../grid/grid.js";
import { type Forces, Pass, type PassPlan } from "../grid/pass.js";
import type { PointTable } from "../grid/point-table.js";
import { type Binding, type Program, Sampler, strideOf } from "../grid/sampler.js";
import type { Unknown } from "../spaces/unknowns.js";
import type { Model } from "../state/model.js";
import { listCouplings, type Modulus } from "./couplings.js";
import type { Law } from "./law.js";

/** A law in place, with what its points store. */
export interface PlacedLaw {
  law: Law;
  path: Path;
  /** The rows of a cell's matrix, nodal fields first. */
  fields: readonly Unknown[];
  history: PointTable;
  memory: PointTable;
}

export type { Forces };

/** Thrown by a symmetric pass that meets a tangent which is not. */
export class Asymmetry extends Error {}

/** The first output of a law's tapes. The conjugates follow it. */
const STATUS = 0;

export class Integrator {
  /** Rows of a cell's matrix that belong to nodes. */
  readonly nodal: number;
  /** Lists a cell's unknowns and evaluates the conjugates. */
  readonly sampler: Sampler;
  private readonly residualPass: Pass;
  private readonly internal: number;
  private condensation: Struct<"Condensation"> | null = null;
  private eliminated?: { kept: Doubles; couplings: Doubles };
  private advancer?: Sampler;

  constructor(
    private readonly model: Model,
    readonly patch: Patch,
    readonly rule: Rule,
    private readonly placed: PlacedLaw,
  ) {
    this.sampler = this.samplerFor(model.scope, placed.law.residual);
    this.residualPass = new Pass(model.scope, this.sampler, this.planFor(placed.law.residual));
    this.internal = placed.fields
      .filter(({ declaration }) => declaration.elementwise)
      .reduce((rows, { space, width }) => rows + width * space.parts.get(patch.part)!.basis.size, 0);
    this.nodal = this.sampler.size - this.internal;
  }

  get law(): Law {
    return this.placed.law;
  }

  /** What the eliminated unknowns take, once matrices are formed. */
  get condensationBytes(): number {
    return 8 * this.patch.cells.length * this.internal * (this.sampler.size + this.nodal);
  }

  /** About what a pass that forms matrices costs of a budget. */
  get work(): number {
    return this.patch.cells.length * (this.rule.points.length * this.sampler.pointWork + this.matrixWork);
  }

  /** Adds the internal forces. Yields the number of cells after each call of the kernel. */
  addResidual(forces: Forces): Generator<number> {
    return this.residualPass.run(forces);
  }

  /** Readies the pass that forms matrices. A cell's rows expand to at most `terms` equations. */
  systemPass(scope: Scope, isSymmetric: boolean, terms: number): Pass {
    const mirrored = isSymmetric && this.law.isWhole ? this.mirroredEntries(scope) : null;
    return this.matrixPass(scope, this.samplerFor(scope, this.law.full), isSymmetric, terms, mirrored);
  }

  /** The same pass, and that of `advance`, for the kernel to make by itself. `work` is what it costs of a budget. */
  describePass(scope: Scope, isSymmetric: boolean, terms: number): { pass: Struct<"LawPass">; work: number } {
    const { law, history } = this.placed;
    const { patch, rule } = this;
    const sampler = this.samplerFor(scope, law.full);
    const pass = scope.struct("LawPass", {
      pass: this.matrixPass(scope, sampler, isSymmetric, terms, null).describe(1),
      sweep: sampler.sweep,
      condensation: this.condensation,
      advance: history.columns > 0 ? this.samplerFor(scope, law.advance).sweep : null,
      history: history.of(patch),
    });
    return { pass, work: patch.cells.length * (rule.points.length * sampler.pointWork + this.matrixWork) };
  }

  /** The cells' symmetric matrices on their nodal values, a batch at a time. */
  *cellMatrices(scope: Scope): Generator<{ count: number; matrices: Doubles }, undefined> {
    const sampler = this.samplerFor(scope, this.law.full);
    const tangent = this.describeTangent(scope, sampler, true);
    const matrix = scope.doubles((sampler.size + 4) * sampler.size + 4);
    const matrices = scope.doubles(sampler.cellsPerBatch * this.nodal * this.nodal);
    for (const { first, count } of sampler.batches()) {
      scope.call.writeMatrices(sampler.domain, tangent, first, count, matrix, matrices);
      yield { count, matrices };
    }
  }

  /** Replaces the history by that at the end of the step. */
  advance(): void {
    const { law, history } = this.placed;
    if (law.advance.tape.outputs.length > 0)
      (this.advancer ??= this.samplerFor(this.model.scope, law.advance)).table(history.of(this.patch));
  }

  /** Moves the forces on element-wise unknowns to the nodes. */
  condense(residual: Doubles): void {
    const { condensation, sampler, patch } = this;
    if (condensation) this.model.scope.call.condenseResidual(sampler.domain, patch.part.count, condensation, residual);
  }

  /** Completes a solution of the nodal equations with the element-wise unknowns. */
  recover(residual: Doubles, x: Doubles): void {
    const { condensation, sampler, patch } = this;
    if (condensation)
      this.model.scope.call.recoverInternal(sampler.domain, patch.part.count, condensation, residual, x);
  }

  private get matrixWork(): number {
    return this.sampler.size * this.sampler.size * (3 + (this.rule.points.length + this.internal) / 4);
  }

  private samplerFor(scope: Scope, program: Program): Sampler {
    return new Sampler(scope, this.model.grid, this.patch, this.rule, program, this.placed.fields);
  }

  private planFor({ tape }: Program): PassPlan {
    const { conjugates, failures } = this.law;
    return {
      conjugates: conjugates.map(({ binding }, i) => ({ binding, register: tape.outputs[STATUS + 1 + i] })),
      status: failures.length > 0 ? tape.outputs[STATUS] : undefined,
      explain: (fault, place, status) => this.explain(fault, place, status),
    };
  }

  private matrixPass(scope: Scope, sampler: Sampler, isSymmetric: boolean, terms: number, mirrored: Ints | null): Pass {
    const { memory } = this.placed;
    return new Pass(scope, sampler, {
      ...this.planFor(this.law.full),
      matrices: {
        tangentOf: (copy) => this.describeTangent(scope, copy, isSymmetric),
        terms,
        work: this.matrixWork,
        mirrored,
        memory: { values: memory.of(this.patch), columns: memory.columns },
      },
    });
  }

  private explain(fault: Fault, place: number, status: number): Error {
    if (fault === Fault.Asymmetry) return new Asymmetry();
    const { law, path } = this.placed;
    const cell = this.model.grid.describeCell(this.patch.part.cells[this.patch.cells[place]]);
    if (fault === Fault.Point) return new SolveError("point-failed", `${law.failures[status - 1]} in ${cell}`, path);
    const reason = `the element-wise fields have no stiffness in ${cell}; a multiplier needs a penalty`;
    return new InputError("invalid-theory", reason, path);
  }

  private get moduli(): Modulus[] {
    const { tangent, conjugates, full } = this.placed.law;
    return tangent.map((entry, e) => ({ ...entry, register: full.tape.outputs[STATUS + 1 + conjugates.length + e] }));
  }

  /** The registers of D_ij, D_ji, D_ii and D_jj wherever the first two might differ. */
  private mirroredEntries(scope: Scope): Ints {
    const { moduli } = this;
    const registers = new Map<Binding, Map<Binding, number>>(moduli.map(({ row }) => [row, new Map()]));
    for (const { row, column, register } of moduli) registers.get(row)!.set(column, register);
    // The status is zero wherever a tangent is used, so it stands for the entries that are left out.
    const at = (i: Binding, j: Binding): number =>
      registers.get(i)?.get(j) ?? this.placed.law.full.tape.outputs[STATUS];
    const distinct = moduli.filter(
      ({ row, column, register }) => register > at(column, row) || !registers.get(column)?.has(row),
    );
    return scope.ints(distinct.flatMap(({ row: i, column: j }) => [at(i, j), at(j, i), at(i, i), at(j, j)]));
  }

  private describeTangent(scope: Scope, sampler: Sampler, isSymmetric: boolean): Struct<"Tangent"> {
    const stride = Math.max(...this.placed.fields.map((field) => strideOf(sampler.basisOf(field))));
    const symmetric = isSymmetric || !this.law.isWhole;
    this.condensation ??= this.describeCondensation(this.model.scope);
    return scope.struct("Tangent", {
      ...listCouplings(scope, sampler, this.moduli, symmetric),
      symmetric: Number(symmetric),
      size: sampler.size,
      nodal: this.nodal,
      condensation: this.describeCondensation(scope),
      weighted: scope.doubles(this.rule.points.length * stride),
    });
  }

  /** Each has a work space of its own, and all keep their results in the same place. */
  private describeCondensation(scope: Scope): Struct<"Condensation"> | null {
    const { nodal, internal } = this;
    const { size } = this.sampler;
    if (internal === 0) return null;
    const perCell = (width: number): Doubles => this.model.scope.doubles(this.patch.part.count * internal * width);
    this.eliminated ??= { kept: perCell(size), couplings: perCell(nodal) };
    const work = scope.doubles(internal * (size + internal));
    const indices = scope.ints(size);
    return scope.struct("Condensation", { nodal, internal, ...this.eliminated, work, indices });
  }
}
