// Evaluates expressions of the fields at the points of a rule in many cells. Everything that integrates, probes or
// recovers goes through here.
import { charge } from "../../base/budget.js";
import { type Doubles, GeometryRegister, type Scope, type Struct } from "../../kernel/kernel.js";
import type { Basis, NodalBasis } from "../../mesh/basis.js";
import { pointRule, type Rule } from "../../mesh/quadrature.js";
import { sideFrame } from "../../mesh/shapes.js";
import { datumName } from "../../symbolic/grain-data.js";
import { placeSymbols } from "../../symbolic/place.js";
import { type Scalar, symbolsOf } from "../../symbolic/scalar.js";
import { type BatchedLaw, compileTape, loadTape, type Tape } from "../../symbolic/tape.js";
import type { BuiltBasis, DiscreteField, Space } from "./discrete-field.js";
import type { Grid, Part, Patch } from "./grid.js";
import type { Column } from "./point-table.js";
import { Sampling } from "./sampling.js";

/** What a symbol stands for. Derivatives are counted as in `derivativeAxes`, where 0 is the value. */
export interface Binding {
  field: DiscreteField;
  component: number;
  derivative: number;
}

export type Bindings = ReadonlyMap<Scalar, Binding>;

/** Bindings of symbols to fields, or to what the points store. */
export type Readable = ReadonlyMap<Scalar, Binding | Column>;

/** A tape, and where its inputs after those of the geometry come from. */
export interface Program {
  tape: Tape;
  inputs: (Binding | Column | { datum: string })[];
}

/** `alsoRead` lists symbols that the outputs will be tested against. */
export function compileProgram(
  outputs: readonly Scalar[],
  bindings: Readable,
  alsoRead: readonly Scalar[] = [],
): Program {
  const used = symbolsOf([...outputs, ...alsoRead]);
  const data = [...used].filter(datumName).map((symbol) => [symbol, { datum: datumName(symbol)! }] as const);
  const inputs = [...[...bindings].filter(([symbol]) => used.has(symbol)), ...data];
  const tape = compileTape([...placeSymbols, ...inputs.map(([symbol]) => symbol)], outputs);
  return { tape, inputs: inputs.map(([, binding]) => binding) };
}

/** Such a program can be evaluated with the rule of its law only. */
export const readsPoints = ({ inputs }: Program): boolean => inputs.some((input) => "table" in input);

/** Points per batch: enough to hide the cost of reading an instruction, few enough for the first-level cache. */
const BATCH_POINTS = 64;

/** Rows of a basis's tables are padded to the kernel's tile width, those of an empty basis too. */
export const strideOf = (basis: Basis): number => 4 * Math.max(1, Math.ceil(basis.size / 4));

/** `Domain.mapping` for J = I, which stays where a cell has fewer than three dimensions. */
const identityMapping = (points: number): number[] =>
  Array.from({ length: 12 * points + 1 }, (_, k) => Number(Math.floor(k / points) % 5 === 1));

const isBuilt = (basis: Basis): basis is BuiltBasis => "describe" in basis;

export class Sampler {
  readonly domain: Struct<"Domain">;
  readonly law: BatchedLaw;
  readonly sweep: Struct<"Sweep">;
  /** The rows of a cell's matrix. */
  readonly size: number = 0;
  readonly cellsPerBatch: number;
  /** For each basis that is built cell by cell, the functions of the current batch. */
  readonly tables = new Map<Basis, Doubles>();
  /** What a point costs of a budget. */
  readonly pointWork: number;
  private readonly channels = new Map<DiscreteField, Struct<"Channel">[]>();
  private readonly shapes = new Map<Basis, Struct<"Shapes">>();
  private readonly firstRows = new Map<DiscreteField, number>();
  /** This sampler, and one like it for each further thread. */
  private readonly team: Sampler[] = [this];
  private readonly sampling: Sampling;

  /** `fields` are the rows of a cell's matrix, in order. */
  constructor(
    private readonly scope: Scope,
    private readonly grid: Grid,
    readonly patch: Patch,
    readonly rule: Rule,
    private readonly program: Program,
    private readonly fields: readonly DiscreteField[] = [],
  ) {
    const { tape, inputs: sources } = program;
    const numbered = sources.map((source, i) => ({ ...source, register: GeometryRegister.Count + i }));
    const inputs = numbered.filter((source) => "field" in source);
    const all = [...new Set([...fields, ...inputs.map(({ field }) => field)])];
    const { part, side, cells } = patch;
    this.cellsPerBatch = Math.max(1, Math.min(cells.length, Math.floor(BATCH_POINTS / rule.points.length)));
    const lanes = this.cellsPerBatch * rule.points.length;
    const basisOf = (field: DiscreteField): Basis => this.basisOf(field);
    const bases = [...new Set([part.geometry, ...all.map(basisOf)])];
    const lastDerivative = (basis: Basis): number =>
      Math.max(0, ...inputs.map(({ field, derivative }) => (basisOf(field) === basis ? derivative : 0)));
    const mapped = bases.filter((basis) => isBuilt(basis) || lastDerivative(basis) > 0);
    for (const basis of bases) {
      if (isBuilt(basis)) this.describeBuilt(basis, lastDerivative(basis) + 1);
      else this.tabulate(basis, mapped.includes(basis));
    }
    for (const field of all) {
      this.addChannels(field, this.size);
      if (fields.includes(field)) this.size += field.width * basisOf(field).size;
    }

    this.pointWork = inputs.reduce((work, { field }) => work + basisOf(field).size, 40 + 9 * part.geometry.size);
    this.pointWork += Math.max(0, ...bases.filter(isBuilt).map((basis) => basis.pointWork(rule)));
    this.law = loadTape(scope, tape, lanes);
    this.pointWork += this.law.work * (1 + 8 / lanes);
    this.domain = scope.struct("Domain", {
      dimension: grid.dimension,
      isRevolved: Number(grid.isRevolved),
      cells: scope.ints(cells),
      connectivity: part.connectivity,
      nodesPerCell: part.type.nodes.length,
      coordinates: grid.coordinates,
      cellSizes: part.cellSizes,
      geometry: this.shapes.get(part.geometry)!,
      points: rule.points.length,
      weights: scope.doubles(rule.weights),
      side: side === undefined ? null : scope.doubles(sideFrame(part.type.shape, side).normal),
      bases: scope.list(mapped.map((basis) => this.shapes.get(basis)!)),
      channels: scope.list(fields.flatMap((field) => this.channels.get(field)!)),
      inputs: scope.list(inputs.map((binding) => this.term(binding, binding.register))),
      registers: this.law.registers,
      measure: scope.doubles(lanes),
      mapping: scope.doubles(identityMapping(rule.points.length)),
      inverses: scope.doubles(10 * (rule.points.length + 1)),
      work: scope.doubles(1 + Math.max(3 * part.geometry.size, rule.points.length, ...bases.map(strideOf))),
    });
    this.sweep = scope.struct("Sweep", {
      domain: this.domain,
      stored: scope.list([
        ...this.listStored(numbered.filter((source) => "table" in source)),
        ...this.listGrainData(numbered.filter((source) => "datum" in source)),
      ]),
      clock: grid.clock.values,
      code: this.law.code,
      length: tape.code.length / 5,
      outputs: this.law.outputs,
      columns: tape.outputs.length,
      cells: cells.length,
      cellsPerBatch: this.cellsPerBatch,
    });
    this.sampling = new Sampling(scope, this);
  }

  get batchCount(): number {
    return Math.ceil(this.patch.cells.length / this.cellsPerBatch);
  }

  /** What a batch costs of a budget. */
  get batchWork(): number {
    return this.cellsPerBatch * this.rule.points.length * this.pointWork;
  }

  basisOf({ space }: DiscreteField): Basis {
    return space.parts.get(this.patch.part)!.basis;
  }

  shapesOf(field: DiscreteField): Struct<"Shapes"> {
    return this.shapes.get(this.basisOf(field))!;
  }

  /** Where a component starts in a cell's matrix. */
  firstRow({ field, component }: Binding): number {
    return this.firstRows.get(field)! + component * this.basisOf(field).size;
  }

  channel({ field, component }: Binding): Struct<"Channel"> {
    return this.channels.get(field)![component];
  }

  term(binding: Binding, register: number): Struct<"Term"> {
    return this.scope.struct("Term", { channel: this.channel(binding), derivative: binding.derivative, register });
  }

  /** Evaluates the law on one batch after another. Its outputs are in the registers at each yield. */
  *batches(): Generator<{ first: number; count: number }> {
    for (let first = 0; first < this.patch.cells.length; first += this.cellsPerBatch) {
      charge(this.batchWork);
      const count = this.scope.call.evaluateBatch(this.sweep, first);
      yield { first, count };
    }
  }

  /** One for each thread. */
  copies(threads: number): Sampler[] {
    const { team, scope, grid, patch, rule, program, fields } = this;
    while (team.length < threads) team.push(new Sampler(scope, grid, patch, rule, program, fields));
    return team.slice(0, threads);
  }

  /** Writes the outputs to a table with a row for each point of each cell. */
  table(target?: Doubles): Doubles {
    const { scope, patch, rule, law } = this;
    const table = target ?? scope.doubles(patch.cells.length * rule.points.length * law.outputs.length);
    Array.from(
      this.sampling.run((sampling, first, count) => scope.call.tabulateBatches(sampling, first, count, table)),
    );
    return table;
  }

  /** Adds the integral of each output to `sums`. */
  integrate(sums: Doubles): void {
    Array.from(this.integrateInParts(sums));
  }

  /** The same, but yields how much is done after each call of the kernel. */
  integrateInParts(sums: Doubles): Generator<number> {
    return this.sampling.run((sampling, first, count) =>
      this.scope.call.integrateBatches(sampling, first, count, sums),
    );
  }

  private listStored(columns: (Column & { register: number })[]): Struct<"Stored">[] {
    const { scope, patch } = this;
    return [...new Set(columns.map(({ table }) => table))].map((table) => {
      const pairs = scope.ints(
        columns.flatMap((source) => (source.table === table ? [source.column, source.register] : [])),
      );
      const place = { table: table.of(patch), columns: table.columns, rows: scope.ints(table.rowsOf(patch)) };
      return scope.struct("Stored", { ...place, pairs, count: pairs.length / 2, isPerPoint: 1 });
    });
  }

  private listGrainData(data: { datum: string; register: number }[]): Struct<"Stored">[] {
    if (data.length === 0) return [];
    const { scope, grid } = this;
    const { part, cells } = this.patch;
    const { ofCell, columns } = grid.grains[part.material]!;
    const rows = scope.ints(cells.map((cell) => ofCell[part.cells[cell]]));
    const pairs = scope.ints(data.flatMap(({ datum, register }) => [columns.indexOf(datum), register]));
    const place = { table: grid.grainValues[part.material]!, columns: columns.length, rows };
    return [scope.struct("Stored", { ...place, pairs, count: data.length, isPerPoint: 0 })];
  }

  private tabulate(basis: Basis, isDifferentiated: boolean): void {
    const stride = strideOf(basis);
    const points = this.rule.points.length;
    const { dimension } = this.grid;
    const table = new Float64Array((dimension + 1) * points * stride);
    this.rule.points.forEach((x, q) =>
      basis.evaluate(x).forEach((row, d) => table.set(row, (d * points + q) * stride)),
    );
    const physical = isDifferentiated ? this.scope.doubles(this.cellsPerBatch * dimension * points * stride) : null;
    const reference = this.scope.doubles(table);
    this.shapes.set(
      basis,
      this.scope.struct("Shapes", {
        functions: basis.size,
        stride,
        reference,
        physical,
        derivatives: 0,
        splines: null,
        argyris: null,
      }),
    );
  }

  private describeBuilt(basis: BuiltBasis, derivatives: number): void {
    const { scope } = this;
    const stride = strideOf(basis);
    const physical = scope.doubles(this.cellsPerBatch * derivatives * this.rule.points.length * stride);
    this.tables.set(basis, physical);
    this.shapes.set(
      basis,
      scope.struct("Shapes", {
        functions: basis.size,
        stride,
        reference: physical,
        physical,
        derivatives,
        ...basis.describe(scope, this.rule, derivatives),
      }),
    );
  }

  private addChannels(field: DiscreteField, firstRow: number): void {
    const { basis, nodes } = field.space.parts.get(this.patch.part)!;
    const common = { shapes: this.shapes.get(basis)!, nodes, values: field.values, step: field.width };
    const channels = Array.from({ length: field.width }, (_, c) =>
      this.scope.struct("Channel", { ...common, first: field.first + c, local: firstRow + c * basis.size }),
    );
    this.channels.set(field, channels);
    this.firstRows.set(field, firstRow);
  }
}

/** A program's outputs at the points of a rule in a patch, a row per point. */
export function sample(grid: Grid, patch: Patch, rule: Rule, program: Program): Float64Array {
  return grid.scope.temporary((scratch) => new Sampler(scratch, grid, patch, rule, program).table().view.slice());
}

/** Writes a program's outputs at the nodes of a space in one part to `target`, a row per node. */
export function sampleNodes(grid: Grid, space: Space<NodalBasis>, part: Part, program: Program, target: Doubles): void {
  const { basis, nodes } = space.parts.get(part)!;
  grid.scope.temporary((scratch) => {
    const patch = { part, cells: part.cells.map((_, index) => index) };
    const table = new Sampler(scratch, grid, patch, pointRule(basis.nodes), program).table();
    scratch.call.scatterRows(target, nodes, table, nodes.length, program.tape.outputs.length);
  });
}
