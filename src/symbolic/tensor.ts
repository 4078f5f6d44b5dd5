// Cartesian tensors of any rank. They always have three dimensions; plane problems fill some entries with zeros.
import { InputError } from "../base/errors.js";
import { gradient, substitute } from "./derivative.js";
import { sqrt, sum } from "./functions.js";
import { ONE, type Scalar, scalar, type ScalarLike, symbol, ZERO } from "./scalar.js";

export const AXES = "xyz";

function misuse(reason: string): InputError {
  return new InputError("invalid-theory", reason);
}

/** All index tuples of a rank, the last index running fastest. */
export function indexTuples(rank: number): number[][] {
  return rank === 0 ? [[]] : indexTuples(rank - 1).flatMap((head) => [0, 1, 2].map((i) => [...head, i]));
}

export const offsetOf = (indices: readonly number[]): number => indices.reduce((offset, i) => 3 * offset + i, 0);

/** `xy` for [0, 1] */
export const indexName = (indices: readonly number[]): string => indices.map((i) => AXES[i]).join("");

export class Tensor {
  /** @internal */
  constructor(
    readonly rank: number,
    /** The last index runs fastest. */
    readonly entries: readonly Scalar[],
  ) {}

  /** The tensor whose entry at the indices (each 0, 1 or 2) is `entry(i, j, ...)`. */
  static from(rank: number, entry: (...indices: number[]) => ScalarLike): Tensor {
    const entries = indexTuples(rank).map((indices) => scalar(entry(...indices)));
    return new Tensor(rank, entries);
  }

  at(...indices: number[]): Scalar {
    if (indices.length !== this.rank || indices.some((i) => i !== 0 && i !== 1 && i !== 2)) {
      throw misuse(`a tensor of rank ${this.rank} takes ${this.rank} indices from 0 to 2, not (${indices.join(", ")})`);
    }
    return this.entries[offsetOf(indices)];
  }

  plus(other: Tensor): Tensor {
    requireRank(other, this.rank, "plus");
    return this.map((entry, k) => entry.plus(other.entries[k]));
  }

  minus(other: Tensor): Tensor {
    requireRank(other, this.rank, "minus");
    return this.map((entry, k) => entry.minus(other.entries[k]));
  }

  times(factor: ScalarLike): Tensor {
    return this.map((entry) => entry.times(factor));
  }

  over(divisor: ScalarLike): Tensor {
    return this.map((entry) => entry.over(divisor));
  }

  negated(): Tensor {
    return this.times(-1);
  }

  /** @internal */
  map(change: (entry: Scalar, k: number) => Scalar): Tensor {
    return new Tensor(this.rank, this.entries.map(change));
  }
}

function requireRank(a: Tensor, rank: number, use: string): void {
  if (a instanceof Tensor && a.rank === rank) return;
  throw misuse(`${use} needs a tensor of rank ${rank}, not ${a instanceof Tensor ? `of rank ${a.rank}` : "a scalar"}`);
}

export const identity = Tensor.from(2, (i, j) => (i === j ? 1 : 0));
/** The permutation symbol e_ijk. */
export const permutation = Tensor.from(3, (i, j, k) => ((i - j) * (j - k) * (k - i)) / 2);
export const zeros = (rank: number): Tensor => Tensor.from(rank, () => 0);

/** Index notation: `einsum("ik,kj->ij", a, b)` is a_ik b_kj. Letters that the result lacks are summed over. */
export function einsum(notation: string, ...factors: Tensor[]): Tensor {
  const [left, free = ""] = notation.replaceAll(" ", "").split("->");
  const words = left.split(",");
  if (words.length !== factors.length) throw misuse(`'${notation}' needs ${words.length} tensors`);
  words.forEach((word, f) => requireRank(factors[f], word.length, `'${word}' in '${notation}'`));
  if ([...free].some((letter, i) => !left.includes(letter) || free.indexOf(letter) < i)) {
    throw misuse(`in '${notation}', each letter after the arrow must stand there once, and before it too`);
  }

  // Take the non-zero entries of one factor after another, keeping those that agree on the letters so far.
  const nonZero = factors.map(({ rank, entries }) =>
    indexTuples(rank)
      .map((indices, k) => ({ indices, entry: entries[k] }))
      .filter(({ entry }) => entry !== ZERO),
  );
  const result = indexTuples(free.length).map(() => ZERO);
  const index: Record<string, number> = {};
  const visit = (f: number, term: Scalar): void => {
    if (f === factors.length) {
      const offset = offsetOf([...free].map((letter) => index[letter]));
      result[offset] = result[offset].plus(term);
      return;
    }
    const letters = [...words[f]];
    const fresh = letters.map(
      (letter, i) => words.slice(0, f).join().indexOf(letter) < 0 && letters.indexOf(letter) === i,
    );
    for (const { indices, entry } of nonZero[f]) {
      const agrees = letters.every(
        (letter, i) => (fresh[i] ? (index[letter] = indices[i]) : index[letter]) === indices[i],
      );
      if (agrees) visit(f + 1, term.times(entry));
    }
  };
  visit(0, ONE);
  return new Tensor(free.length, result);
}

/** Index notation with every letter summed over: `contract("iik,kjj", a, b)` is a_iik b_kjj. */
export function contract(notation: string, ...factors: Tensor[]): Scalar {
  return einsum(notation, ...factors).at();
}

/** The sum of the products of matching entries: a.b for vectors, a:b for rank 2, and so on. */
export function inner(a: Tensor, b: Tensor): Scalar {
  if (!(a instanceof Tensor)) throw misuse("a norm or an inner product needs tensors, not scalars");
  requireRank(b, a.rank, "inner");
  return sum(...a.entries.map((entry, k) => entry.times(b.entries[k])));
}

/** Contracts the last index of a with the first of b. */
export function dot(a: Tensor, b: Tensor): Tensor {
  const left = "abcdef".slice(0, a.rank - 1);
  const right = "pqrstu".slice(0, b.rank - 1);
  return einsum(`${left}i,i${right}->${left}${right}`, a, b);
}

export const normSquared = (a: Tensor): Scalar => inner(a, a);
export const norm = (a: Tensor): Scalar => sqrt(normSquared(a));

export function transpose(a: Tensor): Tensor {
  requireRank(a, 2, "this operation");
  return Tensor.from(2, (i, j) => a.at(j, i));
}

export function trace(a: Tensor): Scalar {
  requireRank(a, 2, "this operation");
  return sum(a.at(0, 0), a.at(1, 1), a.at(2, 2));
}

export function sym(a: Tensor): Tensor {
  const twice = a.plus(transpose(a));
  return Tensor.from(2, (i, j) => (i === j ? a.at(i, i) : twice.at(Math.min(i, j), Math.max(i, j)).times(0.5)));
}

export const skew = (a: Tensor): Tensor => a.minus(transpose(a)).times(0.5);
export const dev = (a: Tensor): Tensor => a.minus(identity.times(trace(a).over(3)));

export function det(a: Tensor): Scalar {
  requireRank(a, 2, "det");
  const minor = (j: number, k: number): Scalar =>
    a
      .at(1, j)
      .times(a.at(2, k))
      .minus(a.at(1, k).times(a.at(2, j)));
  return sum(a.at(0, 0).times(minor(1, 2)), a.at(0, 1).times(minor(2, 0)), a.at(0, 2).times(minor(0, 1)));
}

/** The entry that each free symbol of `conjugate` stands for. */
export const origins = new WeakMap<Scalar, Scalar>();

/**
 * The derivative of a function of a tensor, at the given argument, with all entries taken as independent:
 * `conjugate((e) => hooke(e, lambda, mu), strain)` is the stress, its zz entry in plane strain included.
 */
export function conjugate(energy: (argument: Tensor) => Scalar, at: Tensor): Tensor {
  const free = at.map(() => symbol("argument"));
  free.entries.forEach((x, k) => origins.set(x, at.entries[k]));
  const derivatives = gradient(scalar(energy(free)), free.entries);
  return new Tensor(at.rank, substitute(derivatives, new Map(free.entries.map((x, k) => [x, at.entries[k]]))));
}
