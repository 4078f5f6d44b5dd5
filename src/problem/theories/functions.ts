// The functions of a theory's formulas: those of all formulas, and those of `mindlin/theory` under the same names.
import { requireWithin } from "../../base/limits.js";
import { FUNCTIONS } from "../../symbolic/formula-operations.js";
import { scalar, Scalar } from "../../symbolic/scalar.js";
import { Tensor } from "../../symbolic/tensor.js";
import type { Effort } from "./effort.js";
import { operate, power } from "./operators.js";
import {
  asCount,
  asList,
  asNumber,
  asQuantity,
  asRank,
  asTensor,
  asText,
  Group,
  misuse,
  type Quantity,
  rankOf,
  unwrapped,
  type Value,
} from "./values.js";
import * as api from "../../theory/index.js";

/** Checks one argument, and gives it the form that the function takes. */
type Argument = (value: Value) => unknown;

export interface LawFunction {
  takes: readonly Argument[];
  /** Whether the last may stand any number of times. */
  repeats?: boolean;
  apply(values: never[], effort: Effort): Value;
}

const asMatrix = (value: Value): Quantity => asRank(value, 2);

/** What each function of `mindlin/theory` takes, where the table of all formulas does not say. */
const SIGNATURES = {
  trace: [asMatrix],
  det: [asMatrix],
  sym: [asMatrix],
  skew: [asMatrix],
  dev: [asMatrix],
  transpose: [asMatrix],
  normSquared: [asTensor],
  hooke: [asMatrix, asNumber, asNumber],
  grad: [asQuantity],
  positionGradient: [asNumber],
  frozen: [asQuantity],
  cornerWidth: [asNumber],
  fillet: [asNumber, asNumber],
  demand: [asNumber, asNumber, asText],
  inAxes: [asTensor, asMatrix],
  cofactor: [asMatrix],
  deformationGradient: [asMatrix],
  inverseDeformation: [asMatrix],
  volumeRatio: [asMatrix],
  volumeChange: [asMatrix],
  logarithmicVolume: [asMatrix],
  spatialGradient: [asTensor, asMatrix],
  greenStrain: [asMatrix],
  logarithmicStrain: [asMatrix],
  polarRotation: [asMatrix],
  rotated: [asMatrix, asMatrix],
} satisfies Partial<Record<keyof typeof api, Argument[]>>;

const plainly = (takes: readonly Argument[], apply: (...values: never[]) => Value): LawFunction => ({
  takes,
  apply: (values) => apply(...values),
});

const increment = (of: (H: Tensor, old: Tensor) => api.Increment): LawFunction =>
  plainly([asMatrix, asMatrix], (H, old) => new Group(new Map(Object.entries(of(H, old)))));

/** Of its arguments, or of the entries of one list. */
const folding = (operator: string, empty: number): LawFunction => ({
  takes: [(value) => value],
  repeats: true,
  apply(values: Value[], effort) {
    const [first = scalar(empty), ...rest] = values.flat().map(asQuantity);
    return rest.reduce((all, value) => operate(operator, all, value, effort) as Quantity, first);
  },
});

const extreme = (of: (a: Scalar, b: Scalar) => Scalar): LawFunction => ({
  takes: [(value) => value],
  repeats: true,
  apply(values: Value[]) {
    if (values.flat().length === 0) throw misuse("this list is empty");
    return values.flat().map(asNumber).reduce(of);
  },
});

const contraction: LawFunction = {
  takes: [asText, asTensor],
  repeats: true,
  apply([notation, ...factors]: [string, ...Tensor[]] & never[], effort) {
    if (!/^[a-zA-Z, ]*(->[a-zA-Z ]*)?$/.test(notation)) throw misuse("write the indices as in 'ik,kj->ij'");
    effort.spendOnRank((notation.split("->")[1] ?? "").replaceAll(" ", "").length);
    effort.spendOnIndices(factors.reduce((all, { rank }) => all + rank, 0));
    return unwrapped(api.einsum(notation, ...factors));
  },
};

/** From its components as nested lists, or from its rows. */
function tensorOf(value: Value, effort: Effort, depth = 0): Quantity {
  if (!Array.isArray(value)) return asQuantity(value);
  requireWithin("tensorRank", depth + 1);
  if (value.length !== 3) throw misuse(`a tensor has 3 entries along each index, not ${value.length}`);
  const [first, ...others] = value.map((entry) => tensorOf(entry, effort, depth + 1));
  const rank = rankOf(first);
  effort.spendOnRank(rank + 1);
  const rows = [first, ...others.map((row) => asRank(row, rank))];
  return new Tensor(
    rank + 1,
    rows.flatMap((row) => (row instanceof Scalar ? [row] : row.entries)),
  );
}

export const LAW_FUNCTIONS = new Map<string, LawFunction>([
  ...[...FUNCTIONS].map(([name, { arity, onTensors, apply }]): [string, LawFunction] => {
    const takes = Array<Argument>(arity === "many" ? 1 : arity).fill(onTensors ? asTensor : asNumber);
    return [name, { takes, repeats: arity === "many", apply }];
  }),
  ...Object.entries(SIGNATURES).map(([name, takes]): [string, LawFunction] => [
    name,
    plainly(takes, api[name as keyof typeof SIGNATURES]),
  ]),
  ...Object.entries<LawFunction>({
    mises: { takes: [asMatrix], apply: FUNCTIONS.get("mises")!.apply },
    div: plainly([asTensor], (a: Tensor) => {
      const gradient = api.grad(a);
      return unwrapped(Tensor.from(a.rank - 1, (...at) => api.sum(...[0, 1, 2].map((k) => gradient.at(...at, k, k)))));
    }),
    min: extreme(api.min),
    max: extreme(api.max),
    pow: plainly([asNumber, asNumber], power),
    sum: folding("+", 0),
    product: folding("*", 1),
    einsum: contraction,
    contract: contraction,
    dot: {
      takes: [asTensor, asTensor],
      apply([a, b]: Tensor[], effort) {
        effort.spendOnRank(a.rank + b.rank - 2);
        return unwrapped(api.dot(a, b));
      },
    },
    work: plainly([asQuantity, asQuantity], (conjugate: Tensor, variable: Tensor) =>
      api.work(asRank(conjugate, rankOf(variable)) as Tensor, variable),
    ),
    isNearlyIncompressible: plainly([asNumber], (nu) => api.isNearlyIncompressible({ nu })),
    polarIncrement: increment(api.polarIncrement),
    midStepIncrement: increment(api.midStepIncrement),
    zeros: {
      takes: [asCount],
      apply([rank]: number[], effort) {
        effort.spendOnRank(rank);
        return unwrapped(api.zeros(rank));
      },
    },
    tensor: { takes: [asList], apply: ([entries], effort) => tensorOf(entries, effort) },
    size: plainly([asList], (list: Value[]) => scalar(list.length)),
    range: plainly([asCount], (length: number) => {
      requireWithin("listEntries", length);
      return Array.from({ length }, (_, k) => scalar(k));
    }),
  }),
]);
