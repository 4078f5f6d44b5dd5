// Comput. Mech., doi 10.1007/s00466-019-01795-z.
import { solve } from "mindlin";
import { concentricBands, inTurn } from "../support.js";

const PERIODIC = [{ type: "periodic", between: ["xmin", "xmax"] }];
/** Cubic cells in half a wavelength. */
const PER_HALF_WAVE = 4;

/** Arrangement A has the hard layer in the middle, and B the soft one. `halfWaves(layer)` is the most that each must carry. */
function laminate(given, arrangement, halfWaves, repeat = 1) {
  const { cell_length, hard_fraction, C_hard, rho_hard, C_soft, rho_soft } = given;
  const hard = { length: cell_length * hard_fraction, E: C_hard, density: rho_hard };
  const soft = { length: cell_length - hard.length, E: C_soft, density: rho_soft };
  const [outer, inner] = arrangement === "A" ? [soft, hard] : [hard, soft];
  const cells = (layer, share) => Math.ceil(PER_HALF_WAVE * share * (1 + halfWaves(layer)));
  const material = (where, { E, density }) => ({ where, theory: "elasticity", nu: 0, E, density, orders: { u: 3 } });
  return {
    mesh: {
      generator: "box",
      size: [[outer.length / 2, inner.length, outer.length / 2]],
      cells: [[cells(outer, 1 / 2), cells(inner, 1), cells(outer, 1 / 2)]],
      repeat: [repeat],
    },
    materials: [material(["xlayer1", "xlayer3"], outer), material("xlayer2", inner)],
  };
}

const upTo = (frequencies) => (layer) =>
  2 * Math.max(...frequencies) * layer.length * Math.sqrt(layer.density / layer.E);

/** The n-th band has at most n half waves in a cell. */
const cellFor = (given, arrangement, bands) => ({ ...laminate(given, arrangement, () => bands), conditions: PERIODIC });

async function bandsOf(given, bands) {
  const waveVectors = given.kl_over_pi.map((reduced) => [(reduced * Math.PI) / given.cell_length]);
  const analysis = { type: "bands", bands, waveVectors };
  return (await solve({ geometry: "1d", ...cellFor(given, "A", bands), analysis })).outputs.frequencies;
}

const continuum = (given, arrangement, modes) => ({
  theory: "bloch-continuum",
  homogenized: { ...cellFor(given, arrangement, modes.centre + 1), modes },
});

const barOutputs = ({ n_cells, cell_length }, part) => ({
  u: { probe: "u.x", at: [n_cells * cell_length], part },
  stress: { reaction: "-u.x", where: "xmin", part },
});

export default {
  async "laminate-bloch-bands"(given) {
    const { outputs } = await solve({
      geometry: "1d",
      ...laminate(given, "A", upTo(given.probe_Hz)),
      conditions: PERIODIC,
      analysis: { type: "wave-numbers", frequencies: given.probe_Hz },
    });
    const folded = ([k]) => (Math.abs(k) * given.cell_length) / Math.PI;
    return {
      frequency_Hz: await bandsOf(given, 5),
      re_im_kl_over_pi: outputs.waveNumbers.map((waveNumber, k) => [
        folded(waveNumber),
        folded(outputs.attenuations[k]),
      ]),
    };
  },

  "square-lattice-2d-bands": ({ a, radius, inclusion, matrix, ka_over_pi }) =>
    concentricBands(a, [[radius, inclusion]], matrix, ka_over_pi),

  async "generalized-continuum-dispersion"(given) {
    const sets = [{ centre: 5 }, { centre: 5, edge: 4, factors: ["cos"] }, { centre: 5, edge: 4 }];
    const waveNumbers = given.kl_over_pi.map((reduced) => (Math.abs(reduced) * Math.PI) / given.cell_length);
    const [gamma5_Hz, gamma5_x4_Hz, gamma5_x8_Hz] = await inTurn(sets, async (modes) => {
      const materials = [continuum(given, "A", modes)];
      const { outputs } = await solve({ geometry: "1d", materials, analysis: { type: "dispersion", waveNumbers } });
      return outputs.frequencies.map((bands) => bands.slice(0, 4));
    });
    const analysis = { type: "bloch-modes", modes: sets[1] };
    const { outputs } = await solve({ geometry: "1d", ...cellFor(given, "A", 6), analysis });
    const traces = ["C", "R", "Q"].map((name) => outputs[name].reduce((sum, row, i) => sum + row[i], 0));
    return {
      gamma5_Hz,
      gamma5_x4_Hz,
      gamma5_x4_traces_C_rho_Q: traces,
      gamma5_x8_Hz,
      exact_Hz: await bandsOf(given, 4),
    };
  },

  async "finite-bar-resolved"(given) {
    const [A, B] = await inTurn(["A", "B"], (arrangement) =>
      solve({
        geometry: "1d",
        ...laminate(given, arrangement, (layer) => 2 * upTo(given.frequency_Hz)(layer), given.n_cells),
        conditions: [{ type: "fix", where: "xmin", values: { u: 1 } }],
        analysis: { type: "harmonic", frequencies: given.frequency_Hz },
        outputs: barOutputs(given, "real"),
      }),
    );
    return { u_end_A: A.outputs.u, stress_0_A: A.outputs.stress, u_end_B: B.outputs.u, stress_0_B: B.outputs.stress };
  },

  async "finite-bar-least-impedance"(given) {
    const { n_cells, cell_length, frequency_Hz, gamma, zeta } = given;
    const [A, B] = await inTurn(["A", "B"], async (arrangement) => {
      const { outputs } = await solve({
        geometry: "1d",
        mesh: { generator: "box", size: [n_cells * cell_length], cells: [3 * n_cells] },
        materials: [
          { ...continuum(given, arrangement, { centre: 5, edge: 4 }), filter: { order: gamma, strength: zeta } },
        ],
        analysis: {
          type: "harmonic",
          frequencies: frequency_Hz,
          leastImpedance: { xmin: { displacement: 1 }, xmax: { traction: 0 } },
        },
        outputs: barOutputs(given, "amplitude"),
      });
      return outputs;
    });
    return { abs_u_end_A: A.u, abs_stress_0_A: A.stress, abs_u_end_B: B.u, abs_stress_0_B: B.stress };
  },
};
