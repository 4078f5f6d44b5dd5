// The gradient of any expression of the fields and the position, by the chain rule.
import { InputError } from "../base/errors.js";
import { gradient, substitute } from "../symbolic/derivative.js";
import { sum } from "../symbolic/functions.js";
import { datumName } from "../symbolic/grain-data.js";
import { cellSize, clockSymbols, position } from "../symbolic/place.js";
import { hasOwnRules } from "../symbolic/rules.js";
import { type Scalar, symbol, symbolsOf, walk, ZERO } from "../symbolic/scalar.js";
import { offsetOf, origins, Tensor } from "../symbolic/tensor.js";
import { revolvedGradient } from "./revolution.js";
import { fieldEntries } from "./symbols.js";

const OF_PLACE = new Set([...position.entries, cellSize, ...clockSymbols]);

/**
 * With the derivative's index last, like `field.grad`: `grad(sym(u.grad))` is that of the strain. Within `conjugate` it is
 * held fixed.
 */
export function grad(value: Scalar | Tensor): Tensor {
  if ("grad" in value) return value.grad as Tensor;
  const rank = value instanceof Tensor ? value.rank : 0;
  const entries = withoutFreeSymbols(value instanceof Tensor ? value.entries : [value]);
  const known = walk(entries, (node) => (fieldEntries.has(node) ? [] : node.operands)).filter((node) =>
    fieldEntries.has(node),
  );
  const slopes = slopesOf(entries, known);
  const partial = (indices: readonly number[], [axis]: readonly number[]): Scalar =>
    axis === undefined ? entries[offsetOf(indices)] : slopes[3 * offsetOf(indices) + axis];
  // The axes of a body of revolution turn, so even a constant tensor has a gradient there.
  if (known.some((node) => fieldEntries.get(node)!.isRevolved))
    return Tensor.from(rank + 1, (...indices) => revolvedGradient(rank, indices, partial));
  if (known.length > 0 || rank === 0 || entries.every((entry) => entry === ZERO)) return new Tensor(rank + 1, slopes);
  throw new InputError("invalid-theory", "this tensor depends on no field; take the gradients of its components");
}

function withoutFreeSymbols(entries: readonly Scalar[]): readonly Scalar[] {
  const free = [...symbolsOf(entries)].filter((x) => origins.has(x));
  return free.length === 0
    ? entries
    : withoutFreeSymbols(substitute(entries, new Map(free.map((x) => [x, origins.get(x)!]))));
}

/** The three partial derivatives of each entry, which depends on some entries of fields. */
function slopesOf(entries: readonly Scalar[], known: readonly Scalar[]): Scalar[] {
  const stand = known.map(() => symbol("entry"));
  const apart = substitute(entries, new Map(known.map((node, k) => [node, stand[k]])));
  const others = symbolsOf(apart);
  for (const x of stand) others.delete(x);
  if (hasOwnRules(apart) || [...others].some((x) => !OF_PLACE.has(x) && !datumName(x)))
    throw new InputError("invalid-theory", "history, local solutions and frozen values have no gradient; use a field");
  const slopes = apart.flatMap((entry) => {
    const factors = gradient(entry, [...stand, ...position.entries]);
    const through = (node: Scalar, k: number, axis: number): Scalar => {
      const { field, index } = fieldEntries.get(node)!;
      return factors[k] === ZERO ? ZERO : factors[k].times(field.grad.entries[3 * index + axis]);
    };
    return [0, 1, 2].map((axis) =>
      sum(factors[known.length + axis], ...known.map((node, k) => through(node, k, axis))),
    );
  });
  return substitute(slopes, new Map(stand.map((x, k) => [x, known[k]])));
}
