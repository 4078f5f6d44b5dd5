import { InputError } from "../base/errors.js";
import type { Phase } from "../base/monitor.js";
import type { Warning } from "../base/warnings.js";
import { badCheckpoint, writeCheckpoint } from "../formats/checkpoint.js";
import { writeVtu } from "../formats/vtu-writer.js";
import { CELL_TYPES } from "../mesh/cell-types.js";
import type { NodalValues, ResultMesh } from "../model/outputs/nodal-fields.js";
import type { Measured } from "../problem/outputs/outputs.js";
import type { Line } from "../problem/outputs/reader.js";
import type { Values } from "../problem/outputs/values.js";
import type { AnalysisType } from "../problem/schema/analyses.js";
import type { Continuum, Homogenized } from "../problem/schema/homogenized.js";
import type { FieldSource, Shown } from "./field-source.js";
import { curvesTable, lineTable, outputsTable } from "./tables.js";

export interface Stats {
  /** Nodal values, before constraints. */
  unknowns: number;
  /** Those that the constraints leave free. */
  equations: number;
  cells: number;
  /** Steps that converged, those of them that were recorded, and attempts that were cut back. */
  steps: number;
  records: number;
  cutbacks: number;
  iterations: number;
  /** `iterative` if multigrid has solved all linear equations. */
  solver: "direct" | "iterative";
  /** Those of Krylov methods, on multigrid or on a factor. */
  linearIterations: number;
  /** How often multigrid stalled, and gave way to the direct solver. */
  fallbacks: number;
  factorisations: number;
  /** Of a factor, whether or not one was made. */
  factorEntries: number;
  /** Additions and multiplications of one factorisation. */
  factorOperations: number;
  /** Of a scheme that is only conditionally stable: the longest step that is sure to be stable on this mesh. */
  criticalStep?: number;
  /** Whether other threads took part. */
  isThreaded: boolean;
  seconds: { total: number } & Partial<Record<Phase, number>>;
}

/** What the outputs of an analysis in frequency are listed along. */
export interface Spectrum {
  type: Exclude<AnalysisType, "static" | "transient" | "strain-path">;
  /** The number of the mode or the load case, the frequency, or the wave number, which for bands is the distance along their path. */
  along: "mode" | "frequency" | "waveNumber" | "case";
  values: number[];
  /** The corners of a path, or the names of the load cases. */
  ticks: { at: number; name: string }[];
  waveVectors?: number[][];
  /** Of complex wave numbers: the largest real part. */
  zoneEdge?: number;
  /** What a dispersion fit was given. */
  measured?: MeasuredCurve[];
}

/** The points of a table on one branch, with frequencies in cycles per unit of time. */
export interface MeasuredCurve {
  name: string;
  branch: number;
  waveNumbers: number[];
  frequencies: number[];
}

/** A mode, the response at one frequency, or a cell under one load case. */
export interface Shape {
  frequency?: number;
  loadCase?: string;
  /** Of a strain gradient: the shape whose strain it repeats, times the coordinate along an axis from a centre. */
  repeated?: { shape: number; axis: number; centre: number };
  outputs: Measured;
  /** The real solution, and the imaginary one if there is one. Empty if they were too many to keep. */
  parts: Float64Array[][];
}

/** The part of a result that is plain data. */
export interface Summary {
  /** A list for a line or a probe at several points, and a number otherwise. With a spectrum, lists of those. */
  outputs: Record<string, Values>;
  spectrum?: Spectrum;
  /** Of a single shape. */
  frequency?: number;
  loadCase?: string;
  /** Of a cell: its tensors, as a material takes them. */
  homogenized?: Homogenized;
  /** Of a cell's Bloch modes: the parameters of `bloch-continuum`. */
  continuum?: Continuum;
  /** The time that they hold for. */
  time: number;
  /** What the problem gives as `expected` for its outputs. */
  expected: Record<string, number>;
  lines: Record<string, Line>;
  parameters: Record<string, number>;
  warnings: Warning[];
  stats: Stats;
}

export interface Recorded {
  time: number;
  outputs: Record<string, Values>;
}

/** A worker sends this to its caller, so beside the source it holds plain data and functions that take nothing. */
export interface Kept {
  source: FieldSource;
  /** Empty if there are no fields. */
  solution: readonly Float64Array[];
  imaginary?: readonly Float64Array[];
  /** Of a load case, which has a `localisation`: what that leaves out of the strain, if anything. */
  repeated?: { solution: readonly Float64Array[]; axis: number; centre: number } | null;
  shapes?: readonly Shape[];
  records(): Recorded[];
  checkpoint(): Parameters<typeof writeCheckpoint> | undefined;
}

export const labelsOf = ({
  outputs,
  frequency,
  loadCase,
}: Shape): Pick<Summary, "outputs" | "frequency" | "loadCase"> =>
  loadCase === undefined ? { outputs, frequency } : { outputs, loadCase };

export function fieldsOf(
  shape: Shape | undefined,
  all: readonly Shape[],
): Pick<Kept, "solution" | "imaginary" | "repeated"> {
  const { parts: [solution = [], imaginary] = [], loadCase, repeated } = shape ?? {};
  const less = repeated ? { ...repeated, solution: all[repeated.shape].parts[0] } : null;
  return { solution, imaginary, repeated: loadCase === undefined ? undefined : less };
}

const LOCALISATION = "localisation";

/** A solution. It keeps the values of fields and history only, not the solver's memory, and there is nothing to dispose of. */
export class Result implements Summary {
  declare outputs: Summary["outputs"];
  declare spectrum?: Spectrum;
  declare frequency?: number;
  declare loadCase?: string;
  declare homogenized?: Homogenized;
  declare continuum?: Continuum;
  declare time: number;
  declare expected: Summary["expected"];
  declare lines: Summary["lines"];
  declare parameters: Summary["parameters"];
  declare warnings: Summary["warnings"];
  declare stats: Summary["stats"];
  readonly #kept: Kept;
  #mesh?: ResultMesh;

  /** @internal */
  constructor(summary: Summary, kept: Kept) {
    Object.assign(this, summary);
    this.#kept = kept;
  }

  /** @internal */
  static keptBy(result: Result): Kept {
    return result.#kept;
  }

  /** The times of the recorded steps, up to this one. */
  get times(): number[] {
    return this.#kept.records().map(({ time }) => time);
  }

  /** Each output's values at those times. */
  get curves(): Record<string, number[] | number[][] | number[][][]> {
    const records = this.#kept.records();
    return Object.fromEntries(
      Object.keys(records[0]?.outputs ?? {}).map((name) => [
        name,
        records.map(({ outputs }) => outputs[name] as number),
      ]),
    );
  }

  /** The mesh that `field` gives values on. */
  get mesh(): ResultMesh {
    return (this.#mesh ??= this.#open().mesh());
  }

  /** The fields and derived quantities of all materials. */
  get fieldNames(): string[] {
    const { source, solution } = this.#kept;
    if ("fields" in source.body) return source.body.fields.map(({ name }) => name);
    const names = (solution.length > 0 ? source.body.regions : []).flatMap(({ material }) => [
      ...material.fields.map(({ name }) => name),
      ...material.quantities.keys(),
    ]);
    return [...new Set(names), ...(this.#kept.repeated === undefined ? [] : [LOCALISATION])];
  }

  /** A field or a recovered quantity at the nodes of `mesh`. The arrays are the caller's. */
  field(name: string): NodalValues {
    const { source, imaginary, repeated } = this.#kept;
    if (name === LOCALISATION && repeated !== undefined) return this.#localisation();
    const real = this.#open().field(name);
    return imaginary ? { ...real, imaginary: source.show(imaginary).field(name).values } : real;
  }

  /** @internal Whether a field changes sign with the solution. An energy does not, so it has no amplitude and no phase. */
  isOdd(name: string): boolean {
    const { source, solution, imaginary = solution } = this.#kept;
    const sums = [1, -1].map((sign) => solution.map((part, k) => part.map((x, i) => sign * (x + imaginary[k][i]))));
    const [forth, back] = sums.map((sum) => source.show(sum).field(name).values);
    const largest = forth.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    return forth.every((value, k) => Math.abs(value + back[k]) <= 1e-3 * largest);
  }

  /** A mode, the response at one frequency, or a band's mode at one wave vector, all counted from 0. */
  shape(index: number, band = 0): Result {
    const { shapes = [], ...kept } = this.#kept;
    const points = this.spectrum?.values.length ?? 1;
    const { spectrum, ...summary } = this as Summary;
    const shape =
      band >= 0 && band < shapes.length / points ? shapes[(index * shapes.length) / points + band] : undefined;
    if (!shape || !Number.isInteger(index)) {
      const bands = spectrum?.type === "bands" ? `, each with ${shapes.length / points} bands` : "";
      throw new InputError(
        "invalid-value",
        `there is no such shape; this result has ${shapes.length && points}${bands}`,
      );
    }
    if (shape.parts.length === 0)
      throw new InputError("too-large", "the shapes were too many to keep; take them in onStep");
    return new Result({ ...summary, ...labelsOf(shape) }, { ...kept, ...fieldsOf(shape, shapes) });
  }

  /** A file for ParaView, with all fields or the named ones, and each cell's material. */
  toVtu(names: readonly string[] = this.fieldNames): Uint8Array {
    const { points, blocks } = this.mesh;
    const materials = blocks.flatMap(({ type, nodes, material }) =>
      Array<number>(nodes.length / CELL_TYPES[type].nodes.length).fill(material),
    );
    const cellData = [{ name: "material", values: Int32Array.from(materials) }];
    const pointData = names
      .map((name) => this.field(name))
      .flatMap((field) =>
        field.imaginary ? [field, { ...field, name: `${field.name}.imaginary`, values: field.imaginary }] : field,
      );
    return writeVtu({ points, blocks, cellData, pointData });
  }

  /** The named line as a table, or without a name, all other outputs. */
  toCsv(line?: string): string {
    return line === undefined ? outputsTable(this) : lineTable(this, line);
  }

  /** The curves of all outputs but lines, over time or along the spectrum, as a table. */
  curvesToCsv(): string {
    return curvesTable(this, this.#kept.records());
  }

  /** For the option `resume`, with which a run goes on to the same bits as if it had not stopped. */
  checkpoint(): Uint8Array {
    const content = this.#kept.checkpoint();
    if (content) return writeCheckpoint(...content);
    throw badCheckpoint("only an analysis in time has checkpoints");
  }

  toJSON(): Summary & Pick<Result, "times" | "curves"> {
    return { ...this, times: this.times, curves: this.curves };
  }

  #localisation(): NodalValues {
    const { source, repeated } = this.#kept;
    const strain = this.field("strain");
    if (!repeated) return { ...strain, name: LOCALISATION };
    const { points } = this.mesh;
    const first = source.show(repeated.solution).field("strain").values;
    const lever = (k: number): number =>
      points[3 * Math.floor(k / strain.components.length) + repeated.axis] - repeated.centre;
    return { ...strain, name: LOCALISATION, values: strain.values.map((entry, k) => entry - lever(k) * first[k]) };
  }

  #open(): Shown {
    const { source, solution } = this.#kept;
    if (solution.length > 0) return source.show(solution);
    throw new InputError("invalid-value", `a ${this.spectrum?.type} analysis has no mesh and no fields`);
  }
}
