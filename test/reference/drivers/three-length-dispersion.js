// De Domenico, Askes and Aifantis, J. Mech. Behav. Mater. (2018), doi 10.1515/jmbm-2018-2002.
import { describeMaterial, solve } from "mindlin";
import { defineTheory, product, real, vector } from "mindlin/theory";

const theory = "gradient-elastodynamics";

const continuum = ({ E1, E2, rho_M, rho_m1, rho_m2 }) => ({
  ...{ theory, length: 1 },
  lattice: { E1, E2, massDensity: rho_M, density1: rho_m1, density2: rho_m2 },
});

/** Unlike an elastic bar, a spring to a second neighbour may have no stiffness, or a negative one. */
const spring = defineTheory({
  name: "spring",
  parameters: { E: real("stress") },
  fields: { u: vector({ order: 1 }) },
  energy: ({ u }, { E }) => product(0.5, E, u.grad.at(0, 0).squared()),
  indefinite: true,
});

/** A ring of masses with the spacing 1. A spring over s spacings is a bar with s times the modulus. */
async function ring({ E1, E2, rho_M, rho_m1, rho_m2 }, cells, more) {
  const problem = {
    geometry: "1d",
    mesh: { generator: "chain", spacing: 1, cells, neighbours: 2, periodic: true },
    materials: [
      { theory: "spring", where: "springs1", E: E1, density: rho_m1 },
      { theory: "spring", where: "springs2", E: 2 * E2, density: rho_m2 / 2 },
    ],
    conditions: [
      { type: "periodic", between: ["xmin", "xmax"] },
      { type: "point-mass", where: "masses", value: rho_M },
    ],
  };
  return (await solve({ ...problem, ...more }, { theories: [spring] })).outputs;
}

async function constants({ k_ell_over_pi, ...chain }) {
  const { E, density: rho, alpha, beta, gamma, b } = (await describeMaterial(continuum(chain))).constants;
  // At k = 0 a speed is a limit.
  const k = k_ell_over_pi.map((reduced) => Math.PI * (reduced || 1e-4));
  const exact = await ring(chain, 1, {
    analysis: { type: "bands", bands: 1, waveVectors: k.map((waveNumber) => [waveNumber]) },
  });
  const analysis = { type: "dispersion", waveNumbers: k };
  const { outputs } = await solve({ geometry: "1d", materials: [continuum(chain)], analysis });
  const speeds = ({ angularFrequencies }) => angularFrequencies.map(([omega], i) => omega / k[i] / Math.sqrt(E / rho));
  return { E, rho, alpha, beta, gamma, b, c_lattice: speeds(exact), c_gradient: speeds(outputs) };
}

const fitted = (k, values, quantity, more) =>
  solve({
    parameters: { c: 1, alpha: 0, beta: 0, gamma: 0 },
    tables: { measured: { points: k.map((waveNumber, i) => [waveNumber, values[i]]), sort: true } },
    geometry: "1d",
    materials: [{ theory, E: "c^2", nu: 0, density: 1, length: 1, alpha: "alpha", beta: "beta", gamma: "gamma" }],
    analysis: {
      type: "dispersion",
      fit: {
        free: ["alpha", "beta", "gamma"],
        curves: [{ table: "measured", columns: ["waveNumber", quantity] }],
        ...more,
      },
    },
  });

export default {
  "nearest-neighbour": constants,
  "two-neighbour": constants,

  async "pulse-indefinite-mass"({ L, w, t, x, ...chain }) {
    const { E, density, gamma } = (await describeMaterial(continuum(chain))).constants;
    const analysis = {
      type: "transient",
      duration: t,
      steps: Math.ceil((100 * t * Math.sqrt(E / density)) / w),
      record: [],
    };
    const at = x.map((position) => [position]);
    const { outputs } = await solve({
      geometry: "1d",
      mesh: { generator: "box", size: [L], cells: [Math.ceil((12 * L) / w)] },
      materials: [continuum(chain)],
      initial: { values: { "u.x": `exp(-(x / ${w})^2) * (1 - ${gamma / w ** 2} * (4 * (x / ${w})^2 - 2))` } },
      analysis,
      outputs: { u_M: { probe: "uMacro.x", at } },
    });
    const { u_chain } = await ring(chain, 2 * L, {
      initial: { values: { "u.x": `exp(-(min(x, ${2 * L} - x) / ${w})^2)` } },
      analysis,
      outputs: { u_chain: { probe: "u.x", at, where: "springs1" } },
    });
    return { ...outputs, u_chain };
  },

  async fit({ k, omega }) {
    const { outputs, parameters } = await fitted(k, omega, "angularFrequency", { without: ["beta"] });
    const { alpha, beta, gamma } = parameters;
    return { alpha, beta, gamma, rms: outputs.residual, rms_beta_zero: outputs["residualWithout.beta"] };
  },

  "fit-crystal": async ({ k, f }) =>
    (await fitted(k, f, "frequency", { free: ["c", "alpha", "beta", "gamma"] })).parameters,

  async "block-modes-anomalous"({ rho, ell, Lx, Ly, ...constants }) {
    // The lowest eight modes have at most eight half waves along a side, and fewer as the sides are more alike.
    const size = Math.max(Math.sqrt(Lx * Ly) / 16, Math.max(Lx, Ly) / 48);
    const { outputs } = await solve({
      geometry: "plane-strain",
      mesh: { generator: "box", size: [Lx, Ly], cells: [Lx, Ly].map((side) => Math.max(4, Math.ceil(side / size))) },
      materials: [{ theory, density: rho, length: ell, ...constants }],
      conditions: [{ type: "symmetry", where: "boundary" }],
      analysis: { type: "modal", modes: 8 },
    });
    return { omega: outputs.angularFrequencies };
  },
};
