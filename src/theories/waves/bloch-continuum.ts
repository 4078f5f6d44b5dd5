// A periodic bar as a continuum of N fields U, with u = phi(x) . U for periodic functions phi that come from its Bloch
// modes.
import {
  constant,
  defineTheory,
  derived,
  floor,
  type Formula,
  group,
  less,
  lessOrEqual,
  list,
  mapped,
  optional,
  type Parameter,
  type ParameterValues,
  positive,
  pow,
  product,
  type Reader,
  real,
  scalar,
  type Scalar,
  type ScalarField,
  sum,
} from "../../theory/index.js";
import { alongX } from "./along-x.js";

const numberIn = (unit: string, meaning?: string): Parameter<number, Formula> =>
  mapped(real(unit, meaning), ({ value }, reader) => value ?? reader.fail("this cannot vary in space"));

const whole = (least: number, most: number, meaning: string): Parameter<number, Formula> =>
  mapped(numberIn(`${least} to ${most}`, meaning), (value, reader) =>
    Number.isInteger(value) && value >= least && value <= most
      ? value
      : reader.fail(`expected a whole number from ${least} to ${most}`),
  );

function matrix(unit: string, meaning: string, isSymmetric = true): Parameter<number[][], Formula[][]> {
  return mapped(list(list(numberIn(unit, meaning))), (rows, reader) => {
    if (rows.some(({ length }) => length !== rows.length)) reader.fail("this matrix must be square");
    const isOff = (entry: number, i: number, j: number): boolean =>
      Math.abs(entry - rows[j][i]) > 1e-6 * Math.sqrt(Math.abs(rows[i][i] * rows[j][j]));
    if (isSymmetric && rows.some((row, i) => row.some((entry, j) => isOff(entry, i, j))))
      reader.fail("this matrix must be symmetric");
    return rows;
  });
}

const inputs = {
  period: positive("length", "of the cell"),
  C: matrix("stress", "<E phi_i phi_j>"),
  S: matrix("stress / length", "<E phi_i phi_j'>", false),
  Q: matrix("stress / length^2", "<E phi_i' phi_j'>"),
  R: matrix("mass / volume", "<density phi_i phi_j>"),
  Z: optional(matrix("stress / speed", "the impedance, for the filter")),
  functions: optional(
    group(
      {
        at: list(numberIn("length", "rising positions, over one period")),
        values: list(list(numberIn("number", "a list for each function"))),
        degree: whole(1, 3, "of the polynomials through neighbouring positions"),
      },
      "phi, for the local displacement and stress",
    ),
  ),
  filter: optional(
    group(
      {
        order: optional(whole(2, 6, "of the derivative that is damped; 3 unless given")),
        strength: optional(positive("number", "zeta; 2e-5 unless given, for order 3 only")),
      },
      "damps the waves outside the first zone",
    ),
  ),
};

type Given = ParameterValues<typeof inputs>;

/** The mean density, once the parameters are seen to fit together. */
function checkedDensity(given: Given, reader: Reader): Scalar {
  const { C, R, Z, functions, filter, period } = given;
  for (const key of ["S", "Q", "R", "Z"] as const)
    if (given[key] && given[key].length !== C.length) reader.at(key).fail(`expected ${C.length} rows, as in C`);
  if (filter && !Z) reader.at("filter").fail("this needs the matrix Z");
  if (filter && !filter.strength && (filter.order ?? 3) !== 3)
    reader
      .at("filter")
      .fail("the default strength suits order 3 only; give one, and see that halving it changes little");
  if (period.value === undefined) reader.at("period").fail("this cannot vary in space");
  if (!functions) return constant(R[0][0]);
  const { at, values, degree } = functions;
  const functionsReader = reader.at("functions");
  if (values.length !== C.length || values.some(({ length }) => length !== at.length))
    functionsReader.at("values").fail(`expected ${C.length} lists of ${at.length} numbers`);
  const miss = Math.abs((at.at(-1)! - at[0]) / period.value! - 1);
  if (miss > 1e-6 || (at.length - 1) % degree > 0 || at.some((x, k) => x <= at[k - 1]))
    functionsReader.at("at").fail(`these must rise over one period, in a multiple of ${degree} steps`);
  return constant(R[0][0]);
}

const orderOf = ({ filter }: Given): number => (filter ? (filter.order ?? 3) : 1);

const strengthOf = ({ filter }: Given): Scalar => filter?.strength ?? constant(2e-5);

/** The filter's largest terms are strength (2 period / cell)^(2 order). Above this, their rounding costs about 1 %. */
const STIFFEST_FILTER = 1e8;

const nameOf = (i: number): string => `U${i + 1}`;

/** The n-th derivatives of all fields along the bar. */
function derivatives(fields: Record<string, ScalarField>, { C }: Given, n: number): Scalar[] {
  return C.map((_, i) => {
    const field = fields[nameOf(i)];
    let gradient = field.grad;
    for (let k = 1; k < n; k++) gradient = gradient.grad;
    return n === 0 ? field : gradient.entries[0];
  });
}

const inner = (a: readonly Scalar[], b: readonly (Scalar | number)[]): Scalar =>
  sum(...a.map((entry, i) => entry.times(b[i])));
const image = (A: number[][], x: readonly Scalar[]): Scalar[] => A.map((row) => inner(x, row));
const halfForm = (A: number[][], x: readonly Scalar[]): Scalar => inner(x, image(A, x)).times(0.5);

/** phi at any position, from the Lagrange polynomials of the piece that this falls in. */
function functionsAt(x: Scalar, { at, values, degree }: NonNullable<Given["functions"]>): Scalar[] {
  const period = at.at(-1)! - at[0];
  const y = x.minus(floor(x.minus(at[0]).over(period)).times(period));
  const weights = at.map(() => constant(0));
  for (let first = 0, last = degree; last < at.length; first = last, last += degree) {
    const nodes = at.slice(first, last + 1);
    const isWithin = product(
      first === 0 ? 1 : lessOrEqual(at[first], y),
      last + 1 === at.length ? 1 : less(y, at[last]),
    );
    nodes.forEach((node, k) => {
      const factors = nodes.toSpliced(k, 1).map((other) => y.minus(other).over(node - other));
      weights[first + k] = weights[first + k].plus(product(isWithin, ...factors));
    });
  }
  return image(values, weights);
}

export const blochContinuum = defineTheory({
  name: "bloch-continuum",
  description: "A periodic bar as a continuum of many fields, which holds through several band gaps",
  source: "Comput. Mech., doi 10.1007/s00466-019-01795-z, which builds on a framework of Sridhar et al.",
  geometries: ["1d"],
  parameters: { ...inputs, density: derived(checkedDensity) },
  fields(given) {
    const field = scalar({ order: Math.max(orderOf(given), 3), derivatives: orderOf(given), space: "spline" });
    return Object.fromEntries(given.C.map((_, i) => [nameOf(i), field]));
  },

  // W = U' . C U' / 2 + U' . S U + U . Q U / 2
  energy(fields, given) {
    const [U, slopes] = [0, 1].map((n) => derivatives(fields, given, n));
    return sum(halfForm(given.C, slopes), inner(slopes, image(given.S, U)), halfForm(given.Q, U));
  },
  // U_t . R U_t / 2, so that Sigma' - (S^T U' + Q U) = R U_tt, with Sigma = C U' + S U.
  kinetic: (rates, given) => halfForm(given.R, derivatives(rates, given, 0)),
  damping(rates, given) {
    const { filter, period, Z } = given;
    const order = orderOf(given);
    if (!filter) return 0;
    // strength period^(2 order - 1) V . Z V / 2, where V is the derivative of U_t of that order along the bar.
    return product(strengthOf(given), pow(period, 2 * order - 1), halfForm(Z!, derivatives(rates, given, order)));
  },

  quantities(fields, given, { position }) {
    if (!given.functions) return {};
    const [U, slopes] = [0, 1].map((n) => derivatives(fields, given, n));
    const phi = functionsAt(position.at(0), given.functions);
    // The local stress is phi . Sigma.
    const stress = inner(phi, image(given.C, slopes)).plus(inner(phi, image(given.S, U)));
    return { u: alongX(1, inner(phi, U)), stress: alongX(2, stress) };
  },
  cautions(_, given, { cellSize }): Record<string, Scalar> {
    if (!given.filter) return {};
    const largest = strengthOf(given).times(pow(given.period.times(2).over(cellSize), 2 * orderOf(given)));
    const text =
      "the cells are so short that rounding in the filter may spoil the result; lengthen them, or lower its order";
    return { [text]: less(STIFFEST_FILTER, largest) };
  },
  // On longer cells, splines alias waves from outside the first Brillouin zone into it.
  layerWidths: ({ period }) => [period.over(3)],
});
