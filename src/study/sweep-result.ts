// The rows of a sweep, their mean and spread over seeds, and both as tables.
import type { Warning } from "../base/warnings.js";
import { writeCsv } from "../formats/csv-writer.js";
import { spread } from "../problem/outputs/values.js";
import { groupedBy, invalid, type Point, without } from "./points.js";
import type { Outcome } from "./runner.js";
import type { SweepRow } from "./sweep.js";

/** Over the seeds of one point. Entries of lists go by names such as `frequencies[0]`. */
export interface SeedStatistics {
  parameters: Point;
  /** The seeds that were solved. */
  count: number;
  /** Of the numbers that all of those have. */
  mean: Record<string, number>;
  /** The sample standard deviation, with count - 1. It needs two seeds. */
  deviation: Record<string, number>;
}

export const numbersOf = ({ outputs }: Pick<Outcome, "outputs">): Map<string, number> =>
  new Map(Object.entries(outputs).flatMap(([name, value]) => spread(name, value)));

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

function statisticsOf(group: readonly SweepRow[], seed: string): SeedStatistics {
  const solved = group.filter(({ error }) => !error).map(numbersOf);
  const count = solved.length;
  const mean = new Map<string, number>();
  const deviation = new Map<string, number>();
  for (const [name, first] of solved[0] ?? []) {
    if (!solved.every((rowNumbers) => rowNumbers.has(name))) continue;
    // From the first value, so that equal values have that mean and no spread.
    const offsets = solved.map((rowNumbers) => rowNumbers.get(name)! - first);
    const shift = sum(offsets) / count;
    mean.set(name, first + shift);
    if (count > 1)
      deviation.set(name, Math.sqrt(sum(offsets.map((offset) => (offset - shift) * (offset - shift))) / (count - 1)));
  }
  const parameters = without(group[0].parameters, seed);
  return { parameters, count, mean: Object.fromEntries(mean), deviation: Object.fromEntries(deviation) };
}

const NOTES = ["error", "warnings"];

/** A header, then the parameters and the outputs of each row. `further` names columns that will follow. */
function tableOf(
  rows: readonly Pick<SweepRow, "parameters" | "outputs">[],
  further: string[] = [],
): (string | number)[][] {
  const varied = Object.keys(rows[0]?.parameters ?? {});
  const numbers = rows.map(numbersOf);
  const names = new Set<string>();
  for (const rowNumbers of numbers) for (const name of rowNumbers.keys()) names.add(name);
  const taken = [...varied, ...further];
  return [
    [...varied, ...[...names].map((name) => (taken.includes(name) ? `outputs.${name}` : name))],
    ...rows.map(({ parameters }, r) => [
      ...varied.map((name) => parameters[name]),
      ...[...names].map((name) => numbers[r].get(name) ?? ""),
    ]),
  ];
}

export class Sweep {
  /** Empty without seeds. */
  readonly statistics: SeedStatistics[];
  /** About the sweep as a whole. Each row has its own too. */
  readonly warnings: Warning[] = [];

  /** @internal */
  constructor(
    /** In the order of the points. */
    readonly rows: SweepRow[],
    /** How many of them were taken from `resume`. */
    readonly resumed: number,
    /** The parameter that took the seeds. */
    readonly seedParameter?: string,
  ) {
    const groups = seedParameter === undefined ? [] : groupedBy(rows, (row) => without(row.parameters, seedParameter));
    this.statistics = groups.map((group) => statisticsOf(group, seedParameter!));
    const warn = (message: string): number => this.warnings.push({ code: "seeds", message });
    const deviations = this.statistics.flatMap(({ deviation }) => Object.values(deviation));
    if (deviations.length > 0 && deviations.every((deviation) => deviation === 0))
      warn(`all seeds give the same outputs; does the mesh or the texture use '${seedParameter}'?`);
    if (groups.length > 0 && rows.some(({ error }) => error))
      warn("means leave out the seeds that failed, which may bias them");
  }

  /** A row for each point, with numbers in full precision. */
  toCsv(): string {
    const notes = this.rows.map(({ error, warnings }) => [
      error?.message ?? "",
      warnings.map(({ message }) => message).join(" | "),
    ]);
    return writeCsv(tableOf(this.rows, NOTES).map((row, r) => [...row, ...(r === 0 ? NOTES : notes[r - 1])]));
  }

  /** A row for each recorded step of each point. It needs the option `curves`. */
  curvesToCsv(): string {
    if (!this.rows.every(({ curves, error }) => curves ?? error))
      throw invalid("this sweep kept no curves; set 'curves'");
    const steps = this.rows.flatMap(({ parameters, times = [], curves = {} }) =>
      times.map((t, k) => ({
        parameters: { ...parameters, t },
        outputs: Object.fromEntries(Object.entries(curves).map(([name, curve]) => [name, curve[k]])),
      })),
    );
    return writeCsv(tableOf(steps));
  }

  /** A row for each point, over its seeds. */
  statisticsToCsv(): string {
    const { statistics } = this;
    if (statistics.length === 0) throw invalid("this sweep has no seeds");
    const varied = Object.keys(statistics[0].parameters);
    const names = [...new Set(statistics.flatMap(({ mean }) => Object.keys(mean)))];
    return writeCsv([
      [...varied, "count", ...names.flatMap((name) => [`mean.${name}`, `deviation.${name}`])],
      ...statistics.map(({ parameters, count, mean, deviation }) => [
        ...varied.map((name) => parameters[name]),
        count,
        ...names.flatMap((name) => [mean[name] ?? "", deviation[name] ?? ""]),
      ]),
    ]);
  }
}
