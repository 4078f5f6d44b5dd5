// Bounded least squares by the method of Levenberg and Marquardt, from several starts. A value stays on its bound while
// the gradient presses it there, and steps are projected onto the bounds.
import { type LeastSquares, Linearisation, sizeOf, type Trial, tryValues } from "./linearisation.js";

export interface Minimum extends Trial {
  /** False if the cost was still falling, or if the model refused the values that would have lowered it. */
  isSettled: boolean;
}

export interface Uncertainty {
  /** Undefined on a bound, for a value that the data do not determine, and where no datum is to spare. */
  standardErrors: (number | undefined)[];
  /** The positions of values that change no residual. */
  idle: number[];
  /** Groups of values that the data cannot tell apart. */
  confounded: number[][];
}

const ITERATIONS = 100;
const FIRST_DAMPING = 1e-3;
const LEAST_DAMPING = 1e-12;
const GREATEST_DAMPING = 1e6;
/** The share of the cost that is left to gain, or of the values that is left to go: at best, and where noise ends it. */
const CONVERGED = 1e-9;
const STALLED = 1e-4;
/** Values within this share of those of a minimum lead to it. */
const NEAR = 0.02;
/** A curvature below this is lost in the error of the differences. */
const FLAT = 1e-10;
/** Below this curvature, values are confounded as soon as the data leave two of them open by their whole size. */
const SHALLOW = 1e-2;
/** A value takes part in a direction from this share of it. */
const INVOLVED = 0.01;

/** The lowest minimum that is reached from any start, or undefined if the model refuses them all. */
export async function minimise(problem: LeastSquares, starts: readonly number[][]): Promise<Minimum | undefined> {
  let best: Minimum | undefined;
  for (const start of starts) {
    const first = await tryValues(problem, start);
    const found = first && (await descend(problem, first, best));
    if (found && (!best || found.cost < best.cost * (found.isSettled && !best.isSettled ? 1 + STALLED : 1)))
      best = found;
  }
  return best;
}

/** Gives up on coming close to a minimum that is known. */
async function descend(problem: LeastSquares, start: Trial, known?: Minimum): Promise<Minimum | undefined> {
  const { variables } = problem;
  let trial = start;
  let damping = FIRST_DAMPING;
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const { values, cost } = trial;
    const isNear = (value: number, i: number): boolean => Math.abs(value - values[i]) <= NEAR * Math.abs(value);
    if (known?.isSettled && cost >= known.cost && known.values.every(isNear)) return undefined;
    const model = await Linearisation.at(problem, trial);
    const { lengths, slopes } = model;
    const free = [...values.keys()].filter(
      (i) => lengths[i] > 0 && values[i] !== variables[i][slopes[i] > 0 ? "low" : "high"],
    );
    const directions = model
      .directions(free)
      .filter(({ curvature }) => curvature > FLAT * FLAT)
      .map((direction) => ({ ...direction, slope: direction.vector.reduce((sum, c, i) => sum + c * slopes[i], 0) }));
    const stepFor = (shift: number): number[] =>
      lengths.map(
        (length, i) =>
          length &&
          directions.reduce(
            (sum, direction) => sum - (direction.vector[i] * direction.slope) / (direction.curvature + shift),
            0,
          ) / length,
      );

    const gain = directions.reduce((sum, { slope, curvature }) => sum + (slope * slope) / (curvature + FLAT), 0);
    const way = Math.max(
      ...stepFor(FLAT).map((change, i) => change && Math.abs(change) / sizeOf(values[i], variables[i])),
    );
    const left = Math.min(cost && gain / cost, way);
    if (left <= CONVERGED) return { ...trial, isSettled: true };
    for (; trial.cost === cost; damping *= 4) {
      if (damping > GREATEST_DAMPING) return { ...trial, isSettled: left <= STALLED };
      const next = stepFor(damping).map((step, i) => values[i] + step);
      trial = (await lowerAt(problem, next, cost)) ?? trial;
    }
    damping = Math.max(damping / 40, LEAST_DAMPING);
  }
  return { ...trial, isSettled: false };
}

/** Values that come close to their bounds are first tried on them, where a model may take a simpler form. */
async function lowerAt(problem: LeastSquares, values: number[], cost: number): Promise<Trial | undefined> {
  const snapped = problem.variables.map(
    ({ low, high, scale }, i) =>
      [low, high].find((bound) => Math.abs(values[i] - bound) < STALLED * scale) ?? values[i],
  );
  for (const candidate of snapped.some((value, i) => value !== values[i]) ? [snapped, values] : [values]) {
    const trial = await tryValues(problem, candidate);
    if (trial && trial.cost < cost) return trial;
  }
  return undefined;
}

/** From the covariance s^2 inverse(J'J), where s^2 is the cost per datum to spare. */
export async function uncertaintyOf(problem: LeastSquares, minimum: Trial): Promise<Uncertainty> {
  const { variables } = problem;
  const { values, residuals, cost } = minimum;
  const model = await Linearisation.at(problem, minimum);
  const { lengths } = model;
  const all = [...values.keys()].filter((i) => variables[i].low < variables[i].high);
  const acting = all.filter((i) => lengths[i] > 0);
  const inner = acting.filter((i) => values[i] > variables[i].low && values[i] < variables[i].high);
  const variance = cost / Math.max(residuals.length - inner.length, 1);
  const membersOf = (vector: number[]): number[] => acting.filter((i) => Math.abs(vector[i]) > INVOLVED);

  // Values on their bounds count here, since a valley of equal fits may end on one.
  const flat = model
    .directions(acting)
    .flatMap(({ curvature, vector }) => (curvature < FLAT ? [membersOf(vector)] : []));
  const curved = model.directions(inner).filter(({ curvature }) => curvature >= FLAT);
  const shallow = curved.flatMap(({ curvature, vector }) => {
    const isOpen = (i: number): boolean =>
      Math.abs(vector[i]) * Math.sqrt(variance / curvature) > lengths[i] * Math.abs(values[i]);
    return curvature < SHALLOW && inner.filter(isOpen).length > 1 ? [membersOf(vector)] : [];
  });
  const standardErrors = values.map((_, i) =>
    inner.includes(i) && residuals.length > inner.length && !flat.flat().includes(i)
      ? Math.sqrt(
          variance * curved.reduce((sum, { curvature, vector }) => sum + (vector[i] * vector[i]) / curvature, 0),
        ) / lengths[i]
      : undefined,
  );
  return { standardErrors, idle: all.filter((i) => lengths[i] === 0), confounded: [...flat, ...shallow] };
}
