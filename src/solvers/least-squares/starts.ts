// Starts for a fit whose values may have any magnitude, as a length^4 of 1e-40 has in the SI units of a crystal.
import { pow } from "../../kernel/math.js";
import { minimise } from "./levenberg-marquardt.js";
import { type LeastSquares, type Trial, tryValues, type Variable } from "./linearisation.js";

/** The powers of ten by which a given value may be off, and within which a scale is sought. */
const MISJUDGED = 30;
const REACH = 100;
/** A value matters once it moves the residuals by this share of the data. */
const NOTICEABLE = 0.1;
/** The powers of ten that starts spread over to each side of a scale. */
const SPREAD = 1.5;

/**
 * Goes from the given values to the plainest model, with zero for every value that can be zero and the best fit
 * of the others. From there, the scale of a zero is the least value that matters. `dataSize` is the data's norm.
 */
export async function survey(
  problem: LeastSquares,
  given: Trial,
  dataSize: number,
): Promise<{ variables: Variable[]; starts: number[][] }> {
  let plain = given;
  const zeros: number[] = [];
  for (const [i, { low, high }] of problem.variables.entries()) {
    const trial = low <= 0 && high >= 0 ? await tryValues(problem, plain.values.with(i, 0)) : undefined;
    if (!trial) continue;
    plain = trial;
    zeros.push(i);
  }
  for (const [i, value] of given.values.entries()) {
    for (let power = -MISJUDGED; power <= MISJUDGED && !zeros.includes(i); power++) {
      const trial = await tryValues(problem, plain.values.with(i, value * pow(10, power)));
      // Rounding must not carry off a value that has no effect yet.
      if (trial && trial.cost < plain.cost * (1 - 1e-9)) plain = trial;
    }
  }
  const others = problem.variables.map((variable, i) => ({
    ...variable,
    ...(zeros.includes(i) && { low: 0, high: 0 }),
    scale: Math.abs(plain.values[i]),
  }));
  plain = (await minimise({ ...problem, variables: others }, [plain.values])) ?? plain;
  const scales = plain.values.map(Math.abs);
  for (const i of zeros) scales[i] = await scaleOf(problem, plain, i, dataSize);
  // A value that only acts through another needs that one to be there.
  const filled =
    (await tryValues(
      problem,
      scales.map((scale, i) => plain.values[i] || scale),
    )) ?? plain;
  for (const i of zeros) scales[i] ||= (await scaleOf(problem, filled, i, dataSize)) || Math.abs(given.values[i]) || 1;

  const variables = problem.variables.map((variable, i) => ({
    ...variable,
    scale: Math.min(scales[i], variable.high - variable.low),
  }));
  const spread = evenPoints(2 + 2 * zeros.length, variables.length).map((point, k) =>
    variables.map(({ low, high, scale }, i) => {
      if (!zeros.includes(i)) return plain.values[i];
      const isNegative = high <= 0 || (low < 0 && (k >> (i % 3)) % 2 === 1);
      return (isNegative ? -scale : scale) * pow(10, SPREAD * (2 * point[i] - 1));
    }),
  );
  return {
    variables,
    starts: [...new Map([plain.values, ...spread, given.values].map((start) => [start.join(), start])).values()],
  };
}

/** Bisects the exponent. Returns 0 if no magnitude matters. A value that is refused for being too large does matter. */
async function scaleOf(problem: LeastSquares, base: Trial, i: number, dataSize: number): Promise<number> {
  const sign = problem.variables[i].high > 0 ? 1 : -1;
  const trialAt = (power: number): Promise<Trial | undefined> =>
    tryValues(problem, base.values.with(i, sign * pow(10, power)));
  // 0, -1, 1, -2, ...
  let allowed = 0;
  while (allowed < REACH && !(await trialAt(allowed))) allowed = allowed < 0 ? -allowed : -allowed - 1;
  let below = -REACH;
  let above = REACH;
  while (above - below > 0.25) {
    const middle = (below + above) / 2;
    const changes = (await trialAt(middle))?.residuals.map((residual, k) => residual - base.residuals[k]);
    const change = changes && Math.sqrt(changes.reduce((sum, difference) => sum + difference * difference, 0));
    if (change === undefined ? middle > allowed : change > NOTICEABLE * dataSize) above = middle;
    else below = middle;
  }
  return above === REACH ? 0 : pow(10, above);
}

/** Points that fill the unit cube evenly: multiples of the powers of 1 / g, where g^(dimension + 1) = g + 1. */
function evenPoints(count: number, dimension: number): number[][] {
  let g = 2;
  for (let pass = 0; pass < 40; pass++) g = pow(1 + g, 1 / (dimension + 1));
  return Array.from({ length: count }, (_, k) =>
    Array.from({ length: dimension }, (_, i) => (0.5 + k * pow(g, -1 - i)) % 1),
  );
}
