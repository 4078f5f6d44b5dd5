// Tan and Poh, Adv. Model. Simul. Eng. Sci. 7, 4 (2020).
import { describeMaterial, solve } from "mindlin";
import { graded } from "../support.js";

function layersOf({ f, g, h, E1, E2, E3, rho1, rho2, rho3, E2_inf = E2, kappa = "infinite" }) {
  const relaxation = [{ share: 1 - E2_inf / E2, time: kappa === Infinity ? "infinite" : kappa }];
  return {
    matrix: { fraction: f, E: E1, density: rho1 },
    coating: { fraction: g, E: E2, density: rho2, relaxation },
    core: { fraction: h, E: E3, density: rho3 },
  };
}

const continuum = (cell) => ({ theory: "enriched-laminate", period: cell.D, ...layersOf(cell) });
const described = (cell) => describeMaterial(continuum(cell), { geometry: "1d" });

/** The laminate itself, with cubic cells of at most a sixth of the wavelength at a frequency. */
function resolved(cell, repeat, frequency) {
  const { matrix, coating, core } = layersOf(cell);
  const layers = [matrix, coating, core, coating, matrix];
  const sizes = layers.map((layer) => (cell.D * layer.fraction) / (layer === core ? 1 : 2));
  const cells = layers.map(({ E, density }, k) => Math.ceil((6 * sizes[k] * frequency) / Math.sqrt(E / density)));
  const solid = (where, { E, density, relaxation }) => ({
    ...{ theory: "elasticity", where, E, nu: 0, density, relaxation },
    orders: { u: 3 },
  });
  return {
    geometry: "1d",
    mesh: { generator: "box", size: [sizes], cells: [cells], repeat: [repeat] },
    materials: [solid(["xlayer1", "xlayer5"], matrix), solid(["xlayer2", "xlayer4"], coating), solid("xlayer3", core)],
  };
}

/** The continuum's acoustic and optical frequency at each wave number. */
async function branches(cell, waveNumbers) {
  const analysis = { type: "dispersion", waveNumbers };
  return (await solve({ geometry: "1d", materials: [continuum(cell)], analysis })).outputs.frequencies;
}

/** The value of a recorded curve at any time, from the parabola through the three nearest records. */
function valueAt(times, values, t) {
  const after = times.findIndex((time) => time >= t);
  const last = Math.max(2, after < 0 ? times.length - 1 : after);
  const near = [last - 2, last - 1, last];
  const weight = (i) => near.reduce((w, j) => (j === i ? w : (w * (t - times[j])) / (times[i] - times[j])), 1);
  return near.reduce((sum, i) => sum + weight(i) * values[i], 0);
}

async function pulse({ n_cells, probe_cell, F, t_end, times_s, ...cell }) {
  const { constants, layerWidths } = await described(cell);
  const zeta = Math.sqrt(constants.E / constants.density) / (Math.PI * F);
  // The load reaches the optical branch unless it is far slower than that.
  const optical = (await branches(cell, [0]))[0][1];
  const highest = Math.max(F, Math.min(optical, 4 * F));
  const duration = Math.max(t_end, ...times_s);
  const records = Math.ceil(40 * highest * duration);
  const run = async (body, fields) => {
    const { times, curves } = await solve({
      ...body,
      conditions: [
        { type: "traction", where: "xmin", value: `-${constants.E} * sin(2 * pi * ${F} * t) * (t < ${2 / F})` },
      ],
      analysis: { type: "transient", duration, steps: 6 * records, record: records },
      outputs: Object.fromEntries(
        fields.map((name) => [name, { probe: `${name}.x / ${zeta}`, at: [probe_cell * cell.D] }]),
      ),
    });
    return fields.map((name) => ({
      values: times_s.map((t) => valueAt([0, ...times], [0, ...curves[name]], t)),
      least: curves[name].reduce((least, value, k) => (times[k] <= t_end ? Math.min(least, value) : least), 0),
    }));
  };

  // The loaded end has a boundary layer.
  const end = graded(cell.D / 2, Math.min(...layerWidths), 1.5);
  const mesh = {
    generator: "box",
    size: [[cell.D / 2, (n_cells - 1 / 2) * cell.D]],
    cells: [[end.cells, 3 * n_cells]],
    grading: [[end.grading, 1]],
  };
  // The scaled memory serves up to half the error that the theory warns of.
  const memory = constants.relaxationError > 2.5e-3 ? "exact" : "scaled";
  const [U, W] = await run({ geometry: "1d", mesh, materials: [{ ...continuum(cell), memory }] }, ["u", "uCore"]);
  const [u] = await run(resolved(cell, n_cells, 2 * highest), ["u"]);
  return { zeta_m: zeta, U: U.values, Utilde: W.values, U_min: U.least, u_laminate: u.values, u_laminate_min: u.least };
}

export default {
  async coefficients({ sets }) {
    const cells = await Promise.all(sets.map(described));
    return { C1_to_C8: cells.map(({ constants }) => [1, 2, 3, 4, 5, 6, 7, 8].map((i) => constants[`C${i}`])) };
  },

  async dispersion({ kD_over_pi, ...cell }) {
    const waveNumbers = kD_over_pi.map((reduced) => (reduced * Math.PI) / cell.D);
    const model_Hz = await branches(cell, waveNumbers);
    const { outputs } = await solve({
      ...resolved(cell, 1, 2 * Math.max(...model_Hz.flat())),
      conditions: [{ type: "periodic", between: ["xmin", "xmax"] }],
      analysis: { type: "bands", bands: 2, waveVectors: waveNumbers.map((k) => [k]) },
    });
    return { bloch_Hz: outputs.frequencies, model_Hz };
  },

  "pulse-elastic-pass-band": pulse,
  "pulse-elastic-stop-band": pulse,
  "pulse-viscoelastic": pulse,
};
