// Index notation with Einstein's convention: a letter that stands twice in a term is summed over.
import { listed } from "../../base/wording.js";
import { Scalar } from "../../symbolic/scalar.js";
import { AXES, einsum, Tensor } from "../../symbolic/tensor.js";
import type { Effort } from "./effort.js";
import { asQuantity, kindOf, misuse, ofRank, type Quantity, rankOf, unwrapped, type Value } from "./values.js";

/** A term with a letter for each index of its tensor, and the letters that it has summed over. */
export class Indexed {
  constructor(
    readonly tensor: Tensor,
    readonly free: string,
    readonly summed = "",
  ) {}
}

export type Term = Value | Indexed;

const LETTERS = /^[a-zA-Z]+$/;

const count = (letters: string, letter: string): number => letters.split(letter).length - 1;
const shown = (letters: string): string =>
  letters === "" ? "no free index" : `the free ${letters.length > 1 ? "indices" : "index"} ${listed([...letters])}`;

/** The product of some factors, each with its letters. */
function contracted(factors: readonly Indexed[], effort: Effort): Indexed {
  const letters = factors.map(({ free }) => free).join("");
  const all = letters + factors.map(({ summed }) => summed + summed).join("");
  const crowded = [...all].find((letter) => count(all, letter) > 2);
  if (crowded) throw misuse(`the index ${crowded} stands more than twice in this term; use another letter`);
  const those = (times: number): string => [...new Set(all)].filter((letter) => count(all, letter) === times).join("");
  effort.spendOnRank(those(1).length);
  effort.spendOnIndices(letters.length);
  const notation = `${factors.map(({ free }) => free).join()}->${those(1)}`;
  return new Indexed(einsum(notation, ...factors.map(({ tensor }) => tensor)), those(1), those(2));
}

/** `a[ij]`. The letters x, y and z pick a component. */
export function indexed(tensor: Tensor, letters: string, effort: Effort): Indexed {
  if (!LETTERS.test(letters)) throw misuse("the indices of a tensor are letters, as in a[ij] or a[ix]");
  if (letters.length !== tensor.rank)
    throw misuse(
      `${ofRank(tensor.rank)} takes ${tensor.rank} ${tensor.rank > 1 ? "indices" : "index"}, not ${letters.length}`,
    );
  const open = letters.replace(/[xyz]/g, "");
  const picked = Tensor.from(open.length, (...indices) => {
    let next = 0;
    return tensor.at(...[...letters].map((letter) => (AXES.includes(letter) ? AXES.indexOf(letter) : indices[next++])));
  });
  return contracted([new Indexed(picked, open)], effort);
}

function asIndexed(term: Term): Indexed {
  if (term instanceof Indexed) return term;
  if (term instanceof Scalar) return new Indexed(new Tensor(0, [term]), "");
  throw misuse(`${kindOf(term)} without indices stands beside one with them; give indices to both, or to neither`);
}

/** The tensor whose indices are these letters, in this order. */
export function withIndices(term: Term, letters: string): Quantity {
  if (!(term instanceof Indexed)) {
    const rank = rankOf(asQuantity(term));
    throw misuse(`the name has ${shown(letters)}, and the formula is ${ofRank(rank)} without indices`);
  }
  const sorted = (word: string): string => [...word].sort().join();
  if (sorted(term.free) !== sorted(letters))
    throw misuse(`expected ${shown(letters)}, and this has ${shown(term.free)}`);
  return unwrapped(term.free === letters ? term.tensor : einsum(`${term.free}->${letters}`, term.tensor));
}

/** For all uses but sums and products. */
export function settled(term: Term): Value {
  if (!(term instanceof Indexed)) return term;
  if (term.free === "") return term.tensor.at();
  throw misuse(
    `this has ${shown(term.free)}; sum over each, or give the tensor a name under let, as in a[${term.free}]`,
  );
}

/** Within brackets or a sum, a letter that was summed over may be used anew. */
export const closed = (term: Term): Term =>
  !(term instanceof Indexed) ? term : term.free === "" ? term.tensor.at() : new Indexed(term.tensor, term.free);

export const scaled = ({ tensor, free, summed }: Indexed, change: (tensor: Tensor) => Tensor): Indexed =>
  new Indexed(change(tensor), free, summed);

export const multiplied = (a: Term, b: Term, effort: Effort): Indexed => contracted([a, b].map(asIndexed), effort);

export function added(first: Term, second: Term): Term {
  const [a, b] = [first, second].map(asIndexed);
  if (a.free.length !== b.free.length || [...a.free].some((letter) => !b.free.includes(letter)))
    throw misuse(`one term has ${shown(a.free)}, and the next has ${shown(b.free)}`);
  return closed(new Indexed(a.tensor.plus(einsum(`${b.free}->${a.free}`, b.tensor)), a.free));
}
