// Integrates a law over one part of the grid, or over one side of some of its cells.
import { charge } from "../../base/budget.js";
import { InputError, type Path, SolveError } from "../../base/errors.js";
import type { Doubles, Ints, List, Scope, Struct } from "../../kernel/kernel.js";
import { placement } from "../../linear/matrix.js";
import type { Rule } from "../../mesh/quadrature.js";
import type { Patch } from "../grid/grid.js";
import type { PointTable } from "../grid/point-table.js";
import { type Binding, type Program, Sampler, strideOf } from "../grid/sampler.js";
import type { Unknown } from "../spaces/unknowns.js";
import type { Model } from "../state/model.js";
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

/** The sum of forces on each unknown, and the sum of their sizes. */
export interface Forces {
  residual: Doubles;
  magnitude: Doubles | null;
}

/** Adds forces and matrices, and yields the number of cells after each batch. */
export type SystemPass = (forces: Forces, target: Struct<"Target">) => Generator<number>;

/** Thrown by a symmetric pass that meets a tangent which is not. */
export class Asymmetry extends Error {}

/** The first output of a law's tapes. The conjugates follow it. */
const STATUS = 0;

/** Threads pay from this many entries in the cells' matrices of one batch, and of all together. */
const SHARED_FROM = { batch: 2e4, all: 1e7 };

export class Integrator {
  /** Rows of a cell's matrix that belong to nodes. */
  readonly nodal: number;
  /** Lists a cell's unknowns and evaluates the conjugates. */
  readonly sampler: Sampler;
  private readonly conjugates: List<"Term">;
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
    this.conjugates = this.listConjugates(model.scope, this.sampler, placed.law.residual);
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

  /** Adds the internal forces. Yields the number of cells after each batch. */
  *addResidual({ residual, magnitude }: Forces): Generator<number> {
    const { sampler, conjugates } = this;
    for (const { first, count } of sampler.batches()) {
      this.requireSound(sampler, this.placed.law.residual, first, count);
      this.model.scope.call.addResidual(sampler.domain, first, count, conjugates, residual, magnitude);
      yield count;
    }
  }

  /** Readies the pass that forms matrices. A cell's rows expand to at most `terms` equations. */
  systemPass(scope: Scope, isSymmetric: boolean, terms: number): SystemPass {
    const { law, memory } = this.placed;
    const sampler = this.samplerFor(scope, law.full);
    const conjugates = this.listConjugates(scope, sampler, law.full);
    const batch = this.describeBatch(scope, sampler, isSymmetric, terms);
    const mirrored = isSymmetric && law.isWhole ? this.mirroredEntries(scope) : undefined;
    const { registers, outputs } = sampler.law;
    const renewed = outputs.part(outputs.length - memory.columns);
    return function* (this: Integrator, { residual, magnitude }: Forces, target: Struct<"Target">) {
      for (const { first, count } of sampler.batches()) {
        const points = count * this.rule.points.length;
        this.requireSound(sampler, law.full, first, count);
        if (mirrored && !scope.call.isSymmetric(registers, mirrored, mirrored.length / 4, points))
          throw new Asymmetry();
        scope.call.addResidual(sampler.domain, first, count, conjugates, residual, magnitude);
        charge(count * this.matrixWork);
        this.requireCondensed(scope.call.addMatrices(batch, first, count, target));
        const rows = memory.of(this.patch).part(first * this.rule.points.length * memory.columns);
        scope.call.writeTable(registers, renewed, memory.columns, points, rows);
        yield count;
      }
    }.bind(this);
  }

  /** The same pass, and that of `advance`, for the kernel to make by itself. `work` is what it costs of a budget. */
  describePass(scope: Scope, isSymmetric: boolean, terms: number): { pass: Struct<"LawPass">; work: number } {
    const { law, memory, history } = this.placed;
    const { patch, rule } = this;
    const sampler = this.samplerFor(scope, law.full);
    const batch = this.describeBatch(scope, sampler, isSymmetric, terms);
    const pass = scope.struct("LawPass", {
      sweep: sampler.sweep,
      conjugates: this.listConjugates(scope, sampler, law.full),
      batch,
      condensation: this.condensation,
      memory: memory.of(patch),
      memoryColumns: memory.columns,
      advance: history.columns > 0 ? this.samplerFor(scope, law.advance).sweep : null,
      history: history.of(patch),
    });
    return { pass, work: patch.cells.length * (rule.points.length * sampler.pointWork + this.matrixWork) };
  }

  /** The cells' symmetric matrices on their nodal values, a batch at a time. */
  *cellMatrices(scope: Scope): Generator<{ count: number; matrices: Doubles }, undefined> {
    const sampler = this.samplerFor(scope, this.law.full);
    const batch = this.describeBatch(scope, sampler, true, 0);
    const matrices = scope.doubles(sampler.cellsPerBatch * this.nodal * this.nodal);
    for (const { first, count } of sampler.batches()) {
      scope.call.writeMatrices(batch, first, count, matrices);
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

  private requireSound(sampler: Sampler, { tape }: Program, first: number, count: number): void {
    const { law, path } = this.placed;
    if (law.failures.length === 0) return;
    const points = this.rule.points.length;
    const found = this.model.scope.call.firstFailure(sampler.law.registers, tape.outputs[STATUS], count * points);
    if (found < 0) return;
    const cell = this.patch.part.cells[this.patch.cells[first + Math.floor(found / 256 / points)]];
    throw new SolveError(
      "point-failed",
      `${law.failures[(found % 256) - 1]} in ${this.model.grid.describeCell(cell)}`,
      path,
    );
  }

  private requireCondensed(singular: number): void {
    if (singular < 0) return;
    const cell = this.model.grid.describeCell(this.patch.part.cells[singular]);
    const reason = `the element-wise fields have no stiffness in ${cell}; a multiplier needs a penalty`;
    throw new InputError("invalid-theory", reason, this.placed.path);
  }

  private listConjugates(scope: Scope, sampler: Sampler, { tape }: Program): List<"Term"> {
    return scope.list(
      this.placed.law.conjugates.map(({ binding }, i) => sampler.term(binding, tape.outputs[STATUS + 1 + i])),
    );
  }

  /** The tangent's entries with their registers. */
  private get entries(): (Law["tangent"][number] & { register: number })[] {
    const { tangent, conjugates, full } = this.placed.law;
    return tangent.map((entry, e) => ({ ...entry, register: full.tape.outputs[STATUS + 1 + conjugates.length + e] }));
  }

  /** The registers of D_ij, D_ji, D_ii and D_jj wherever the first two might differ. */
  private mirroredEntries(scope: Scope): Ints {
    const { entries } = this;
    const registers = new Map<Binding, Map<Binding, number>>(entries.map(({ row }) => [row, new Map()]));
    for (const { row, column, register } of entries) registers.get(row)!.set(column, register);
    // The status is zero wherever a tangent is used, so it stands for the entries that are left out.
    const at = (i: Binding, j: Binding): number =>
      registers.get(i)?.get(j) ?? this.placed.law.full.tape.outputs[STATUS];
    const distinct = entries.filter(
      ({ row, column, register }) => register > at(column, row) || !registers.get(column)?.has(row),
    );
    return scope.ints(distinct.flatMap(({ row: i, column: j }) => [at(i, j), at(j, i), at(i, i), at(j, j)]));
  }

  private describeBatch(scope: Scope, sampler: Sampler, isSymmetric: boolean, terms: number): Struct<"Batch"> {
    const { size, cellsPerBatch, domain } = sampler;
    const pays =
      cellsPerBatch * size * size >= SHARED_FROM.batch && this.patch.cells.length * size * size >= SHARED_FROM.all;
    const parts = pays ? Math.min(scope.pool.size, cellsPerBatch) : 1;
    const stride = Math.max(
      ...this.placed.fields.map(({ space }) => strideOf(space.parts.get(this.patch.part)!.basis)),
    );
    const symmetric = isSymmetric || !this.placed.law.isWhole;
    const couplings = scope.list(this.listCouplings(scope, sampler, symmetric));
    this.condensation ??= this.describeCondensation(this.model.scope);
    const tangents = Array.from({ length: parts > 1 ? cellsPerBatch : 1 }, () =>
      scope.struct("Tangent", {
        couplings,
        symmetric: Number(symmetric),
        size,
        nodal: this.nodal,
        condensation: this.describeCondensation(scope),
        matrix: scope.doubles(size * size),
        block: scope.doubles(stride * stride),
        weighted: scope.doubles(this.rule.points.length * stride),
        indices: scope.ints(size),
        placement: placement(scope, terms),
      }),
    );
    return scope.struct("Batch", {
      domain,
      tangents: scope.list(tangents),
      parts,
      target: null,
      first: 0,
      count: 0,
      isSingular: 0,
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

  private listCouplings(scope: Scope, sampler: Sampler, isSymmetric: boolean): Struct<"Coupling">[] {
    const pairs = new Map<string, { row: Struct<"Channel">; column: Struct<"Channel">; entries: number[] }>();
    for (const entry of this.entries.filter(({ isLower }) => isLower || !isSymmetric)) {
      const row = sampler.channel(entry.row);
      const column = sampler.channel(entry.column);
      const key = `${Number(row)} ${Number(column)}`;
      if (!pairs.has(key)) pairs.set(key, { row, column, entries: [] });
      pairs.get(key)!.entries.push(entry.row.derivative, entry.column.derivative, entry.register);
    }
    return [...pairs.values()].map(({ row, column, entries }) =>
      scope.struct("Coupling", { row, column, count: entries.length / 3, entries: scope.ints(entries) }),
    );
  }
}
