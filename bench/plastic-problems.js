// Small seeded problems for every plastic theory: a unit square or bar, clamped and microhard at one end, and moved at the other.
import { seeded } from "../test/support/random.js";

const E = 200e3;

function drawsOf(seed) {
  const next = seeded(seed);
  return {
    /** Even in the logarithm, to three digits. */
    between: (low, high) => Number((low * (high / low) ** next()).toPrecision(3)),
    oneOf: (...choices) => choices[Math.floor(next() * choices.length)],
  };
}

/** The groups of constants that the materials are put together from. */
function constantsOf({ between, oneOf }, stress) {
  const elastic = { E, nu: oneOf(0.2, 0.3, 0.45) };
  const hardening = between(1e-3, 0.1) * E;
  const curve = `${stress} * (1 + ${E / stress} * p)^${between(0.05, 0.3)}`;
  const rate = between(0.1, 10) * (stress / E);
  const linear = { rate, stress: between(0.01, 1) * stress };
  const length = between(0.02, 1);
  const slipSystems = { angles: oneOf([30, -30], [10, 70, 130], [15, 60]) };
  const lattice = { ...elastic, yieldStress: stress / 2, slipSystems };
  return {
    length,
    dissipativeLength: between(0.02, 1),
    linear: { ...elastic, yieldStress: stress, hardening },
    metal: { ...elastic, ...oneOf({ yieldStress: stress, hardening }, { yieldStress: curve }) },
    lattice,
    crystal: { ...lattice, hardening: hardening / 4 },
    powerLaw: { referenceRate: rate, rateSensitivity: between(0.02, 0.5) },
    drag: oneOf({}, { viscosity: linear }),
    overstress: oneOf({}, { viscosity: { ...linear, exponent: oneOf(1, 5, 20) } }),
    modulus: between(0.01, 1) * E,
  };
}

const withLengths = ({ length, dissipativeLength, powerLaw }) => ({ length, dissipativeLength, ...powerLaw });
const grains = (c) => ({ ...c.linear, ...c.drag, length: c.length, gradientHardening: c.modulus });
const scalarGradient = (c) => ({ ...c.metal, ...c.overstress, length: c.length });
const voyiadjisSong = (c) => {
  const { hardening, ...solid } = c.linear;
  return { ...solid, ...withLengths(c), kinematicHardening: hardening, temperature: 300 };
};

const MATERIALS = {
  j2: (c) => ({ ...c.metal, ...c.overstress, kinematicHardening: c.modulus / 100 }),
  gudmundson: (c) => ({ ...c.metal, length: c.length }),
  "distortion-gradient": (c) => ({ ...c.metal, ...withLengths(c), spinWeight: 0.5 }),
  borg: (c) => ({ ...c.metal, ...c.powerLaw, dissipativeLength: c.dissipativeLength }),
  "aifantis-plasticity": scalarGradient,
  "jebahi-forest": scalarGradient,
  "scalar-gradient-bar": (c, { oneOf }) => ({
    ...scalarGradient(c),
    model: oneOf("aifantis-plasticity", "jebahi-forest"),
  }),
  "viscoplastic-grains": grains,
  "viscoplastic-grains-bar": grains,
  "voyiadjis-song": voyiadjisSong,
  "voyiadjis-song-bar": voyiadjisSong,
  "ramaswamy-aravas": ({ linear: { hardening, ...solid }, length }) => ({
    ...solid,
    g: `1 + ${hardening / solid.yieldStress} * p`,
    length2: length,
  }),
  "crystal-plasticity": (c) => ({ ...c.crystal, ...c.overstress }),
  "equivalent-strain-crystal": (c) => ({ ...c.crystal, ...c.drag, gradientModulus: c.modulus * c.length ** 2 }),
  "gurtin-crystal": (c) => ({ ...c.crystal, ...withLengths(c) }),
  "micropolar-crystal": (c) => ({ ...c.crystal, ...c.overstress, coupling: E, length: c.length, edgeLength: c.length }),
  "thermoplastic-crystal": (c) => ({
    ...c.lattice,
    ...c.powerLaw,
    dissipativeLength: c.dissipativeLength,
    temperature: 300,
    dislocations: { burgers: 2.5e-4, initial: 1, saturation: 10, accumulation: 30 },
  }),
};

export const THEORIES = Object.keys(MATERIALS);

/** The end's displacement across and along the axis, over its amplitude. Loads turn at the end of a step. */
const PATHS = {
  rising: ["t", "t / 2"],
  reversed: ["min(3 * t, 2 - 3 * t)", "min(3 * t, 2 - 3 * t) / 2"],
  turning: ["max(2 * t - 1, 0)", "min(2 * t, 1)"],
  circling: ["1 - cos(2 * pi * t)", "sin(2 * pi * t)"],
};

/** The theories take turns. */
export function plasticProblem(seed) {
  const draws = drawsOf(seed);
  const { between, oneOf } = draws;
  const theory = THEORIES[seed % THEORIES.length];
  const stress = between(100, 1000);
  const material = { theory, ...MATERIALS[theory](constantsOf(draws, stress), draws) };
  const path = oneOf(...Object.keys(PATHS));
  const amplitude = (between(2, 20) * stress) / E;
  const [across, along] = PATHS[path].map((shape) => `${amplitude} * (${shape})`);
  const grading = [between(1, 100), between(1, 100)];
  const cellType = oneOf("quad", "triangle");
  const isBar = theory.endsWith("-bar");
  const hasWall = !["j2", "crystal-plasticity", "micropolar-crystal"].includes(theory);
  return {
    description: `${theory}, ${path}`,
    geometry: isBar ? "1d" : "plane-strain",
    mesh: isBar
      ? { generator: "box", size: [1], cells: [16], grading: [grading[0]] }
      : { generator: "box", size: [1, 1], cells: [5, 5], grading, cellType },
    materials: [material],
    conditions: [
      { type: "fix", where: "xmin", values: { u: 0 } },
      { type: "fix", where: "xmax", values: isBar ? { "u.x": along } : { u: [along, across] } },
      ...(hasWall ? [{ type: "microhard", where: "xmin" }] : []),
    ],
    analysis: { steps: oneOf(6, 12) },
    outputs: { force: { reaction: "u.x", where: "xmax" } },
  };
}
