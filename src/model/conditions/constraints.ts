// Affine constraints on nodal values. Every support and tie becomes rows here, and Gaussian elimination resolves them,
// however they nest, into x = T y + g. The values on the right may change with time, so g is kept in terms of them.
import { charge } from "../../base/budget.js";
import { formatPath, InputError, type Path } from "../../base/errors.js";
import { brief } from "../../base/wording.js";
import type { Terms } from "../grid/terms.js";

/** sum of factor * x[index] = sum of factor * prescribed[index] */
export interface Row {
  terms: Terms;
  given?: Terms;
}

/** Prescribed values, each with the size of its kind, against which a mismatch counts as rounding. */
export interface PrescribedValues {
  values: number[];
  scales: number[];
}

/**
 * The priorities of rows, in the order in which they are eliminated.
 * - exact: as stated.
 * - geometric: built from normals that carry the rounding of a mesh file.
 * - tangential, transverse: derivatives of a smooth field along a support, and across it. At a corner these may repeat
 *   earlier rows with other values, and then give way.
 * - implied: following from other rows, or from the normals of a curved surface. These give way where they nearly
 *   repeat earlier rows, since the small difference would otherwise count as a constraint of its own.
 */
export type Priority = "exact" | "geometric" | "tangential" | "transverse" | "implied";

/** Of a row of unit length, what must be left after elimination for it to be independent of the earlier rows. */
const RANK_TOLERANCE: Record<Priority, number> = {
  exact: 0,
  geometric: 1e-4,
  tangential: 1e-4,
  transverse: 1e-4,
  implied: 0.25,
};
/** A sum this much smaller than its terms is zero. */
const CANCELLATION = 1e-9;

/** A sum of nodal and prescribed values. */
export interface Combination {
  terms: ReadonlyMap<number, number>;
  given: ReadonlyMap<number, number>;
  /** The conditions that it comes from. */
  sources: Path[];
}

/** Most constraints lack either terms or prescribed values, and an empty map is not small. */
const NO_TERMS: ReadonlyMap<number, number> = new Map();

/** Each constrained value, in terms of free ones. */
export type Dependents = ReadonlyMap<number, Combination>;

/** A row in terms of free values, and the largest of those terms. */
interface ReducedRow {
  row: Row;
  rest: Combination;
  pivot: readonly [index: number, factor: number];
}

export class Constraints {
  private readonly pending: Record<Priority, { rows: readonly Row[]; path: Path }[]> = {
    exact: [],
    geometric: [],
    tangential: [],
    transverse: [],
    implied: [],
  };
  private readonly dependents = new Map<number, Combination>();
  /** Rows that repeat others, so that what is left of their right-hand sides must be zero. */
  private readonly repeats: { row: Row; rest: Combination; tolerance: number }[] = [];

  constructor(private readonly describe: (index: number) => string) {}

  /** Rows that are added together, such as those of one node, are taken up best first. */
  add(rows: readonly Row[], path: Path, priority: Priority = "exact"): void {
    charge(2000 * rows.length, 600 * rows.length);
    this.pending[priority].push({ rows, path });
  }

  resolve(): Dependents {
    for (const priority of Object.keys(RANK_TOLERANCE) as Priority[]) {
      for (const { rows, path } of this.pending[priority].splice(0)) {
        if (priority === "exact") for (const row of rows) this.eliminate(this.reduce(row, path), priority);
        else this.eliminateBestFirst([...rows], path, priority);
      }
    }
    for (const index of this.dependents.keys()) this.update(index);
    return this.dependents;
  }

  /** Sets g, after checking that the prescribed values do not contradict each other. */
  evaluate({ values, scales }: PrescribedValues, prescribed: Float64Array): void {
    for (const { row, rest, tolerance } of this.repeats) {
      const scale = [...rest.given].reduce((size, [k, factor]) => Math.max(size, Math.abs(factor) * scales[k]), 0);
      const miss = sumOf(rest.given, values);
      if (Math.abs(miss) > tolerance * scale)
        throw this.contradiction(row, sumOf(row.given ?? [], values), miss, rest.sources);
    }
    this.spread(values, prescribed);
  }

  /** Sets g, or its rates, from the prescribed values or theirs. */
  spread(values: readonly number[], prescribed: Float64Array): void {
    for (const [index, { given }] of this.dependents) prescribed[index] = sumOf(given, values);
  }

  private eliminateBestFirst(rows: Row[], path: Path, priority: Priority): void {
    while (rows.length > 0) {
      const best = rows
        .map((row) => this.reduce(row, path))
        .reduce((a, b) => (Math.abs(b.pivot[1]) > Math.abs(a.pivot[1]) ? b : a));
      rows.splice(rows.indexOf(best.row), 1);
      this.eliminate(best, priority);
    }
  }

  private reduce(row: Row, path: Path): ReducedRow {
    for (const [index] of row.terms) this.update(index);
    const rest = this.substitute(row.terms, scaled(row.given ?? [], -1), [path]);
    return { row, rest, pivot: largestTerm(rest.terms) };
  }

  private eliminate({ row, rest, pivot }: ReducedRow, priority: Priority): void {
    if (Math.abs(pivot[1]) > RANK_TOLERANCE[priority]) this.solveFor(pivot, rest);
    else if ((priority === "exact" || priority === "geometric") && rest.given.size > 0) {
      this.repeats.push({ row, rest, tolerance: Math.max(CANCELLATION, RANK_TOLERANCE[priority]) });
    }
  }

  private solveFor([index, factor]: readonly [number, number], { terms, given, sources }: Combination): void {
    charge(0, 500 + 100 * (terms.size + given.size));
    this.dependents.set(index, {
      terms: scaled(terms, -1 / factor, index),
      given: scaled(given, -1 / factor),
      sources,
    });
  }

  private contradiction({ terms }: Row, value: number, miss: number, [path, ...others]: Path[]): InputError {
    const against = others.length > 0 ? others.map(formatPath).join(" and ") : "itself";
    const [index, factor] = largestTerm(terms.length > 0 ? terms : [[0, 1]]);
    const clash =
      terms.length === 1
        ? `cannot be both ${brief(value / factor)} and ${brief((miss + value) / factor)}`
        : `misses by ${brief(Math.abs(miss))}`;
    const reason = `this contradicts ${against}: ${this.describe(Math.max(index, 0))} ${clash}; change one, or keep their places apart`;
    return new InputError("contradiction", reason, path);
  }

  /** Restates a dependent value in terms of values that are still free. Chains may be long, so this does not recurse. */
  private update(first: number): void {
    if (!this.isStale(first)) return;
    for (const stack = [first]; stack.length > 0;) {
      const { terms, given, sources } = this.dependents.get(stack[stack.length - 1])!;
      const deeper = [...terms.keys()].find((index) => this.isStale(index));
      if (deeper !== undefined) stack.push(deeper);
      else this.dependents.set(stack.pop()!, this.substitute(terms, given, sources));
    }
  }

  private isStale(index: number): boolean {
    const terms = this.dependents.get(index)?.terms ?? NO_TERMS;
    charge(50 + 60 * terms.size);
    for (const other of terms.keys()) if (this.dependents.has(other)) return true;
    return false;
  }

  private substitute(terms: AnyTerms, known: Combination["given"], sources: Path[]): Combination {
    const given = new Map(known);
    const result = { terms: new Map<number, number>(), given, sources };
    const sizes = new Map<number, number>();
    const add = (index: number, factor: number): void => {
      result.terms.set(index, (result.terms.get(index) ?? 0) + factor);
      sizes.set(index, (sizes.get(index) ?? 0) + Math.abs(factor));
    };
    for (const [index, factor] of terms) {
      const dependent = this.dependents.get(index);
      charge(1000 + 500 * (dependent ? dependent.terms.size + dependent.given.size : 0));
      if (!dependent) add(index, factor);
      else {
        for (const [other, weight] of dependent.terms) add(other, factor * weight);
        for (const [k, weight] of dependent.given) {
          const sum = (given.get(k) ?? 0) + factor * weight;
          // What rounding leaves of a prescribed value would look like a contradiction where all the others are zero.
          if (Math.abs(sum) <= CANCELLATION * Math.abs(factor * weight)) given.delete(k);
          else given.set(k, sum);
        }
        result.sources = [...new Set([...result.sources, ...dependent.sources])].slice(0, 4);
      }
    }
    for (const [index, factor] of result.terms)
      if (Math.abs(factor) <= CANCELLATION * sizes.get(index)!) result.terms.delete(index);
    return result;
  }
}

type AnyTerms = Iterable<readonly [number, number]>;

/** Some terms times a number, less that of the index `without`. */
function scaled(terms: AnyTerms, by: number, without = -1): ReadonlyMap<number, number> {
  let result: Map<number, number> | undefined;
  for (const [index, factor] of terms) if (index !== without) (result ??= new Map()).set(index, factor * by);
  return result ?? NO_TERMS;
}

export function sumOf(terms: AnyTerms, values: ArrayLike<number>): number {
  let sum = 0;
  for (const [index, factor] of terms) sum += factor * (values[index] ?? 0);
  return sum;
}

function largestTerm(terms: AnyTerms): readonly [index: number, factor: number] {
  let best: readonly [number, number] = [-1, 0];
  for (const term of terms) if (Math.abs(term[1]) > Math.abs(best[1])) best = term;
  return best;
}

/** The same row with a largest factor of one. */
export function levelled({ terms, given = [] }: Row): Row {
  const largest = Math.max(...terms.map(([, factor]) => Math.abs(factor)));
  const scaled = (combination: Terms): Terms => combination.map(([index, factor]) => [index, factor / largest]);
  return { terms: scaled(terms), given: scaled(given) };
}
