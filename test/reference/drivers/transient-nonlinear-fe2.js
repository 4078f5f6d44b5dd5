// Van Nuland, Silva, Sridhar, Geers and Kouznetsova, Math. Mech. Solids 24, 3136 (2019).
import { solve } from "mindlin";
import { burst, divisionsUpTo, pulseProblem, resonantMaterials, resonantMesh } from "../../support/resonant-bar.js";
import { concentricBands } from "../support.js";

const resonantCell = (given, highest, options) => ({
  geometry: "1d",
  mesh: resonantMesh(given, divisionsUpTo(given, highest)),
  materials: resonantMaterials(given, options),
});

/** The rubber makes harmonics of the driving frequency, up to about this one. */
const HARMONIC = 8;

const highestOf = ({ f, E_rubber, rho_lead, core_length, rubber_thickness }) =>
  HARMONIC * Math.max(f, Math.sqrt((2 * E_rubber) / (rubber_thickness * rho_lead * core_length)) / (2 * Math.PI));

/** Values at other times than those of the even steps, by a parabola through the nearest three. */
function sampled(values, duration, times) {
  const all = [0, ...values];
  return times.map((t) => {
    const at = (t / duration) * values.length;
    const k = Math.min(Math.max(Math.round(at), 1), values.length - 1);
    const below = all[k - 1];
    const middle = all[k];
    const above = all[k + 1];
    const s = at - k;
    return middle + (s * (above - below)) / 2 + (s * s * (above - 2 * middle + below)) / 2;
  });
}

/** The curve at even times, whatever corners and cuts the steps have had. */
async function evenly(problem, name) {
  const { analysis } = problem;
  const { curves } = await solve({ ...problem, analysis: { ...analysis, record: analysis.steps } });
  return curves[name];
}

async function pulse(given, elements) {
  const steps = Math.ceil(50 * highestOf(given) * given.t_end);
  const divisions = divisionsUpTo(given, highestOf(given));
  const u = await evenly(pulseProblem(given, { divisions, elements, steps }), "u");
  return {
    u: sampled(u, given.t_end, given.times_s),
    u_max: Math.max(...u),
    u_min: Math.min(...u),
    u_rms: Math.sqrt((u.reduce((sum, value) => sum + value * value, 0) - u.at(-1) ** 2 / 2) / u.length),
  };
}

export default {
  async "cell-bloch-and-dynamic-density"(given) {
    const frequencies = given.frequency_Hz;
    const conditions = [{ type: "periodic", between: ["xmin", "xmax"] }];
    const run = async (analysis, highest) =>
      (await solve({ ...resonantCell(given, highest, { order: 3, isLinear: true }), conditions, analysis })).outputs;
    const bands = { type: "bands", bands: 2, points: 2 };
    const { gaps } = await run(bands, (await run(bands, 0)).gaps[0][1]);
    const waves = await run({ type: "wave-numbers", frequencies }, Math.max(...frequencies));
    const { density, modulus } = await run({ type: "effective", frequencies }, Math.max(...frequencies));
    return {
      gap_Hz: gaps[0],
      re_k: waves.waveNumbers.flat().map(Math.abs),
      im_k: waves.attenuations.flat(),
      rho_eff: density.flat(2),
      E_eff: modulus.flat(2),
    };
  },

  async "cell-nonlinear-drive"(given) {
    const window = 4 / given.f;
    const highest = highestOf(given);
    const duration = Math.max(window, ...given.times_s);
    const coreOf = (isLinear) =>
      evenly(
        {
          ...resonantCell(given, 2 * highest, { isLinear }),
          conditions: [{ type: "fix", where: ["xmin", "xmax"], values: { "u.x": burst(given) } }],
          analysis: { type: "transient", duration, steps: Math.ceil(100 * highest * duration) },
          outputs: { core: { mean: "u.x", where: "lead" } },
        },
        "core",
      );
    const core = await coreOf(false);
    const linear = await coreOf(true);
    const early = core.slice(0, Math.round((core.length * window) / duration));
    return {
      core_u: sampled(core, duration, given.times_s),
      core_u_max: Math.max(...early),
      core_u_min: Math.min(...early),
      core_u_linear_rubber: sampled(linear, duration, given.times_s),
    };
  },

  "bar-nonlinear-pulse"(given) {
    const { n_cells, cell_length, core_length, rubber_thickness, E_epoxy, rho_epoxy, rho_lead, rho_rubber, f } = given;
    const density = rho_epoxy + (rho_lead * core_length + 2 * rho_rubber * rubber_thickness) / cell_length;
    // 16 elements to a long wave of the driving frequency, which the resonance shortens.
    return pulse(given, Math.max(4, Math.ceil(16 * f * n_cells * cell_length * Math.sqrt(density / E_epoxy))));
  },

  "bar-nonlinear-pulse-resolved": (given) => pulse(given),

  "coated-cylinder-2d-bands": ({ a, core_radius, coating_radius, lead, rubber, epoxy, ka_over_pi }) =>
    concentricBands(
      a,
      [
        [coating_radius, rubber],
        [core_radius, lead],
      ],
      epoxy,
      ka_over_pi,
    ),
};
