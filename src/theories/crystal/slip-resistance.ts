// What resists slip in several theories: a viscous overstress, and the dislocations that slip stores.
import {
  abs,
  between,
  constant,
  curve,
  derived,
  exp,
  group,
  less,
  list,
  mapped,
  max,
  min,
  nonNegative,
  oneOf,
  optional,
  type ParameterValues,
  positive,
  pow,
  product,
  type Reader,
  type Scalar,
  select,
  sqrt,
  sum,
  withDefault,
} from "../../theory/index.js";
import type { Viscosity } from "../plasticity/viscosity.js";
import { numbered } from "./crystal.js";
import type { SlipSystem } from "./slip-systems.js";

/** The power law has an infinite slope at rest, so it is linear below this share of the elastic strain at yield. */
const LINEAR_BELOW = 1e-8;

/** stress (increment / (rate dt))^(1 / exponent) */
export function overstress(increment: Scalar, dt: Scalar, yieldStrain: Scalar, law: Viscosity): Scalar {
  if (!law) return constant(0);
  const reference = dt.times(law.rate);
  const least = yieldStrain.times(LINEAR_BELOW);
  const power = constant(1).over(law.exponent).minus(1);
  return product(law.stress.over(reference), increment, pow(max(increment, least).over(reference), power));
}

/**
 * One system's estimate of the increment that removes its `excess` of driving stress over resistance. The viscosity alone
 * would need one change for that, and the `stiffness` alone another. Together they need less than the lesser.
 */
export function relaxedIncrement(
  increment: Scalar,
  excess: Scalar,
  { dt, yieldStrain, stiffness }: Record<"dt" | "yieldStrain" | "stiffness", Scalar>,
  law: NonNullable<Viscosity>,
): Scalar {
  const least = yieldStrain.times(LINEAR_BELOW);
  const stress = max(overstress(increment, dt, yieldStrain, law).plus(excess), 0);
  const leastStress = overstress(least, dt, yieldStrain, law);
  const byPower = product(dt, law.rate, pow(stress.over(law.stress), law.exponent));
  const viscous = select(less(stress, leastStress), least.times(stress).over(leastStress), byPower);
  const elastic = increment.plus(excess.over(stiffness));
  return select(less(0, excess), min(viscous, elastic), max(viscous, elastic));
}

export const criticalStress = mapped(
  curve("gamma", "stress", "the critical resolved shear stress"),
  (stress, reader) => {
    reader.require(less(0, stress(0)), stress(0), (value) => `at gamma = 0 this is ${value}, which is not positive`);
    return stress;
  },
);

type Storage = Record<"burgers" | "freePath" | "annihilation", Scalar>;

/**
 * d rho / d slip = (sqrt(rho) / freePath - 2 annihilation rho) / burgers is linear in sqrt(rho). So a slip takes that root
 * exactly to `kept` times itself, plus `gained`.
 */
export function storage(slip: Scalar, { burgers, freePath, annihilation }: Storage): Record<"kept" | "gained", Scalar> {
  const y = product(annihilation, slip).over(burgers);
  const kept = exp(y.negated());
  // (1 - exp(-y)) / y, by its series where that would cancel.
  const mean = select(less(y, 1e-4), y.times(y.over(6).minus(0.5)).plus(1), constant(1).minus(kept).over(y));
  // kept = exp(-y),   gained = slip mean / (2 burgers freePath)
  return { kept, gained: product(slip, mean).over(product(2, burgers, freePath)) };
}

type Stored = Storage & Record<"strength" | "initial", Scalar>;

/** Of the initial density. It is lost in the rounding of any density that matters. */
const LEAST_DENSITY = 1e-40;

/** Annihilation may take a density to zero by underflow, where the plain root has no slope and every long step fails. */
export const rootOfDensity = (density: Scalar, { initial }: Stored): Scalar =>
  sqrt(density.plus(initial.times(LEAST_DENSITY)));

/**
 * Taylor's stress starts with the slope mu strength (1 / (2 freePath) - annihilation sqrt(initial)). Below -mu, it falls
 * faster than the slip unloads the lattice, so a point snaps back.
 */
export function checkAnnihilation({ annihilation, strength, freePath, initial }: Stored, reader: Reader): void {
  const most = constant(1).over(strength).plus(constant(0.5).over(freePath)).over(sqrt(initial));
  if (less(most, annihilation).value !== 1) return;
  const fact = "this distance is so long that the first slip softens the crystal faster than it unloads it";
  const advice = `keep it below ${Number(most.value!.toPrecision(3))}, and check its unit against that of 'initial'`;
  reader.at("annihilation").warn(`${fact}, so the run may stop at yield; ${advice}`);
}

const weights = (meaning: string): typeof forms => ({ ...forms, description: `${meaning}${forms.description}` });
const forms = optional(
  oneOf("", [
    between(0, 1, "[]", "number", "that of the other systems, 0 unless given"),
    list(list(nonNegative("number", "a matrix with a row for each system"))),
  ]),
);

const inputs = {
  burgers: positive("length", "alone, it only gives the geometrically necessary densities"),
  strength: optional(positive("number", "the factor in Taylor's law")),
  initial: optional(positive("1 / length^2", "the stored density on each system")),
  freePath: optional(positive("number", "the mean free path over the spacing of dislocations")),
  annihilation: withDefault(nonNegative("length", "the distance at which they annihilate"), 0),
  interaction: weights("the weights of the densities in Taylor's law"),
  obstacles: weights("the weights of the densities in the free path"),
};

export const dislocations = optional(group(inputs, "gives densities, and adds hardening by the stored ones"));

/** Stored dislocations, whose systems interact through two matrices. */
export interface Forest extends Stored {
  /** Each takes a value for every system to the weighted sums. */
  interaction(values: Scalar[]): Scalar[];
  obstacles(values: Scalar[]): Scalar[];
}

function readWeights(given: Scalar | Scalar[][] | undefined, count: number, reader: Reader): Forest["interaction"] {
  if (!Array.isArray(given))
    return (values) => values.map((value) => value.plus(product(given ?? 0, sum(...values).minus(value))));
  if (given.length !== count || given.some((row) => row.length !== count))
    reader.fail(`give one number, or ${count} rows of ${count}, one for each slip system`);
  given.forEach((row, a) =>
    reader.at(a).require(less(0, row[a]), row[a], () => "the entry on the diagonal must be positive"),
  );
  return (values) => given.map((row) => sum(...row.map((weight, b) => weight.times(values[b]))));
}

type Given = { dislocations?: ParameterValues<typeof inputs>; slipSystems: SlipSystem[] };

export const forest = derived(({ dislocations: given, slipSystems }: Given, parent): Forest | undefined => {
  if (!given) return undefined;
  const { strength, initial, freePath, annihilation, interaction, obstacles } = given;
  const reader = parent.at("dislocations");
  if (!(strength ?? initial ?? freePath ?? interaction ?? obstacles) && annihilation.value === 0) return undefined;
  if (!strength || !initial || !freePath) return reader.fail("stored dislocations need strength, initial and freePath");
  checkAnnihilation({ ...given, strength, initial, freePath }, reader);
  return {
    ...given,
    ...{ strength, initial, freePath },
    interaction: readWeights(interaction, slipSystems.length, reader.at("interaction")),
    obstacles: readWeights(obstacles, slipSystems.length, reader.at("obstacles")),
  };
});

/**
 * d rho_a = (sqrt(sum of obstacles_ab rho_b) / freePath - 2 annihilation rho_a) d slip_a / burgers. The step is exact where
 * the systems do not obstruct each other or are all alike, and otherwise of first order.
 */
export function densitiesAfter(before: Scalar[], slips: Scalar[], law: Forest): Scalar[] {
  const steps = slips.map((slip) => storage(slip, law));
  const kept = before.map((density, a) => density.times(steps[a].kept.squared()));
  const met = law.obstacles(kept);
  const added = law.obstacles(steps.map(({ gained }) => gained));
  return steps.map(({ gained }, a) => kept[a].plus(gained.times(rootOfDensity(met[a], law).times(2).plus(added[a]))));
}

/** The signed densities of geometrically necessary dislocations on each system, and the sum of their magnitudes. */
export function necessaryDensities(edges: Scalar[], screws: Scalar[], burgers?: Scalar): Record<string, Scalar> {
  if (!burgers) return {};
  const [edge, screw] = [edges, screws].map((list) => list.map((slope) => slope.over(burgers)));
  const gnd = sum(...[...edge, ...screw].map((density) => abs(density)));
  return { ...numbered("gndEdge", edge), ...numbered("gndScrew", screw), gnd };
}
