// A name whose value each point solves for. Within its residual, that name is the unknown.
import { requireWithin } from "../../base/limits.js";
import { scalar, type Scalar } from "../../symbolic/scalar.js";
import { indexTuples, offsetOf, Tensor } from "../../symbolic/tensor.js";
import { findRoot, solveBounded, solveDefinite, solveLocally } from "../../theory/index.js";
import type { Definition, Expression, SolvePart } from "./definitions.js";
import type { Evaluator } from "./evaluate.js";
import { asList, asNumber, asQuantity, asRank, misuse, rankOf, unwrapped, type Value } from "./values.js";

const RISING = " (its residual must rise through zero between low and high, unless `where` is 0)";

/** Turns values of one shape into lists of their independent numbers, and back. */
interface Shape {
  flatten(value: Value): Scalar[];
  /** It takes its numbers off the front of the list. */
  build(numbers: Scalar[]): Value;
}

function shapeOf(like: Value, isSymmetric: boolean): Shape {
  if (Array.isArray(like)) {
    const shapes = like.map((entry) => shapeOf(asQuantity(entry), isSymmetric));
    return {
      flatten(value) {
        const list = asList(value);
        if (list.length === shapes.length) return list.flatMap((entry, k) => shapes[k].flatten(entry));
        throw misuse(`the guess has ${shapes.length} entries, and this has ${list.length}`);
      },
      build: (numbers) => shapes.map((shape) => shape.build(numbers)),
    };
  }
  const rank = rankOf(asQuantity(like));
  const ordered = ([i, j, ...rest]: number[]): number[] => [j, i, ...rest];
  const isMirrored = (indices: number[]): boolean => isSymmetric && rank > 1 && indices[0] > indices[1];
  const offsets = indexTuples(rank)
    .filter((indices) => !isMirrored(indices))
    .map(offsetOf);
  return {
    flatten(value) {
      const quantity = asRank(value, rank);
      return quantity instanceof Tensor ? offsets.map((k) => quantity.entries[k]) : [quantity];
    },
    build(numbers) {
      const taken = numbers.splice(0, offsets.length);
      return unwrapped(
        Tensor.from(rank, (...at) => taken[offsets.indexOf(offsetOf(isMirrored(at) ? ordered(at) : at))]),
      );
    },
  };
}

export function solveFor({ name, formula, solve }: Definition, evaluator: Evaluator): Value {
  const {
    type,
    parts,
    symmetric = false,
    failure = `no solution for '${name}' was found${solve!.type === "root" ? RISING : ""}`,
  } = solve!;
  const { scope } = evaluator;
  if (!scope.mentions(formula.root, name))
    throw formula.fault(`this residual does not depend on its unknown '${name}'`, 0);
  const number = (part: SolvePart): Scalar | undefined =>
    parts[part] && evaluator.of(parts[part]).read(undefined, asNumber);
  const at = (expression: Expression, unknown: Value): Evaluator =>
    evaluator.of(expression).in(scope.with(new Map([[name, () => unknown]])));
  const where = number("where") ?? scalar(1);
  if (type === "root") {
    const residual = (z: Scalar): Scalar => at(formula, z).read(undefined, asNumber);
    return findRoot({ residual, low: number("low")!, high: number("high")!, guess: number("guess"), where, failure });
  }
  const { shape, guess } = evaluator.of(parts.guess!).read(undefined, (value) => {
    const shape = shapeOf(value, symmetric);
    const guess = shape.flatten(value);
    requireWithin("localUnknowns", guess.length);
    scope.effort.spend(guess.length * guess.length * guess.length);
    return { shape, guess };
  });
  const numbersOf = (expression: Expression) => (z: Scalar[]) =>
    at(expression, shape.build([...z])).read(undefined, shape.flatten);
  const options = { residuals: numbersOf(formula), guess, where, failure };
  if (type === "definite") return shape.build(solveDefinite(guess.length, options.residuals));
  const improve = parts.improve && numbersOf(parts.improve);
  return shape.build(type === "system" ? solveLocally(options) : solveBounded({ ...options, improve }));
}
