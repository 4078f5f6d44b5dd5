// The constants of gradient elastodynamics from a chain of masses, whose springs to the first and second neighbours have
// mass too. Its squared wave speed is matched through (k length)^4.
// De Domenico, Askes and Aifantis, J. Mech. Behav. Mater. (2018), doi 10.1515/jmbm-2018-2002, for first neighbours.
import {
  group,
  less,
  lessOrEqual,
  mapped,
  nonNegative,
  positive,
  real,
  type Scalar,
  sum,
  withDefault,
} from "../../theory/index.js";

const chain = group(
  {
    E1: positive("stress", "springs to the first neighbours have the stiffness E1 area / length"),
    E2: withDefault(real("stress", "those to the second neighbours, E2 area / length"), 0),
    massDensity: nonNegative("mass / volume", "of the point masses"),
    density1: withDefault(nonNegative("mass / volume", "of the first springs, per volume of the chain"), 0),
    density2: withDefault(nonNegative("mass / volume", "of the second springs, likewise"), 0),
  },
  "a chain with the spacing 'length', in place of E, density, alpha, beta and gamma",
);

export const lattice = mapped(chain, ({ E1, E2, massDensity, density1, density2 }, reader) => {
  // E = E1 + 4 E2
  const E = E1.plus(E2.times(4));
  const density = sum(massDensity, density1, density2);
  reader.at("E2").require(less(0, E), E2, (value) => `${value} is not above -E1 / 4, so long waves are unstable`);
  reader.require(less(0, density), density, () => "the chain has no mass");
  // The moments of the springs' stiffness and mass over their reach:
  //   R(n) = (E1 + n E2) / E,   m(n) = (density1 + n density2) / density.
  const R = (power: number): Scalar => E1.plus(E2.times(power)).over(E);
  const m = (power: number): Scalar => density1.plus(density2.times(power)).over(density);
  // alpha = R(16) / 12,   gamma = m(4) / 6,   beta = alpha^2 - gamma^2 - R(64) / 360 + m(16) / 72
  const alpha = R(16).over(12);
  const gamma = m(4).over(6);
  const beta = alpha.squared().minus(gamma.squared()).minus(R(64).over(360)).plus(m(16).over(72));
  reader
    .at("E2")
    .require(lessOrEqual(0, alpha), E2, (value) => `${value} is below -E1 / 16, which makes alpha negative`);
  const cause = "short waves would have a negative mass and grow without bound";
  const advice = "the springs are too heavy for the continuum (with first neighbours, above 71 % of the mass)";
  reader.require(lessOrEqual(0, beta), beta, (value) => `this gives beta = ${value}, so ${cause}; ${advice}`);
  return { E, density, alpha, beta, gamma };
});
