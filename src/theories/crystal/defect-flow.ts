// The density rho of stored dislocations on a slip system grows with the flow G on it, and recovers with heat.
// A is the accumulation per unit of flow, and R the rate of recovery. Each has its own exponent, p and q.
import {
  constant,
  demand,
  exp,
  findRoot,
  group,
  less,
  lessOrEqual,
  mapped,
  nonNegative,
  optional,
  type ParameterValues,
  positive,
  pow,
  product,
  type Scalar,
  select,
  withDefault,
} from "../../theory/index.js";

const DENSITY = "1 / length^2";

export const defectFlow = {
  dislocations: mapped(
    group(
      {
        burgers: positive("length"),
        initial: nonNegative(DENSITY, "the density on each system"),
        saturation: positive(DENSITY, "the density at which a system stores no more"),
        accumulation: nonNegative(DENSITY, "what an empty system stores per unit of slip"),
        exponent: withDefault(positive("number", "of 1 - rho / saturation"), 1),
      },
      "the stored dislocations",
    ),
    (given, reader) => {
      const { initial, saturation } = given;
      reader
        .at("initial")
        .require(lessOrEqual(initial, saturation), initial, (value) => `${value} is above the saturation`);
      return given;
    },
  ),
  recovery: optional(
    group(
      {
        rate: nonNegative("length^(2 exponent - 2) / time"),
        activation: nonNegative("absolute temperature", "the activation energy over Boltzmann's constant"),
        exponent: withDefault(positive("number", "of rho - minimum"), 2),
        minimum: withDefault(nonNegative(DENSITY, "the density that does not recover"), 0),
      },
      "lets heat remove dislocations",
    ),
  ),
};

type Constants = ParameterValues<typeof defectFlow>;

/** <x>^power */
const rampTo = (x: Scalar, power: Scalar): Scalar => select(less(0, x), pow(x, power), 0);

/** A = accumulation <1 - rho / saturation>^p */
export const accumulationRate = (rho: Scalar, { dislocations }: Constants): Scalar =>
  dislocations.accumulation.times(rampTo(constant(1).minus(rho.over(dislocations.saturation)), dislocations.exponent));

/** R = rate exp(-activation / T) <rho - minimum>^q */
export function recoveryRate(rho: Scalar, T: Scalar, { recovery }: Constants): Scalar {
  if (!recovery) return constant(0);
  const { rate, activation, exponent, minimum } = recovery;
  return product(rate, exp(activation.over(T).negated()), rampTo(rho.minus(minimum), exponent));
}

/**
 * d rho / dt = A G - R by backward Euler, for a step with the flow G dt.
 * The density stays between zero and the saturation.
 */
export function densityAfter(before: Scalar, flow: Scalar, T: Scalar, dt: Scalar, constants: Constants): Scalar {
  const { saturation } = constants.dislocations;
  const isValid = product(lessOrEqual(0, before), lessOrEqual(before, saturation));
  const start = demand(before, isValid, "a density of dislocations starts below zero or above the saturation");
  return findRoot({
    residual: (rho) =>
      rho
        .minus(start)
        .minus(accumulationRate(rho, constants).times(flow))
        .plus(recoveryRate(rho, T, constants).times(dt)),
    low: 0,
    high: saturation,
    guess: start,
    failure: "no density of dislocations was found",
  });
}
