// Martínez-Pañeda, Niordson and Bardella, Int. J. Solids Struct. 96 (2016).
import { describeMaterial, solve } from "mindlin";
import { graded, inTurn } from "../support.js";

const metal = ({ mu, nu, sigma0, eps0, N, rate0, m, ell, L, chi }) => ({
  theory: "distortion-gradient",
  mu,
  nu,
  yieldStress: `${sigma0} * (p / ${eps0})^${N}`,
  referenceRate: rate0,
  rateSensitivity: m,
  length: ell,
  dissipativeLength: L,
  spinWeight: chi,
});

const thinnestLayer = async (material, H) => Math.min(H / 2, ...(await describeMaterial(material)).layerWidths);

/** The outputs when a load that grows at rate0 reaches each of `loads`, which may come in any order. */
async function follow(problem, rate0, loads, steps) {
  const record = loads.map((load) => load / rate0);
  const duration = Math.max(...record);
  // The earliest record gets its share of steps too.
  const count = Math.ceil(steps * Math.max(1, duration / Math.min(...record) / 5));
  const { times, curves } = await solve({ ...problem, analysis: { duration, steps: count, record } });
  const places = record.map((t) => times.findIndex((time) => Math.abs(time - t) <= 1e-9 * duration));
  return Object.fromEntries(Object.entries(curves).map(([name, curve]) => [name, places.map((k) => curve[k])]));
}

/** One column of cells between microhard walls. */
async function strip(constants, Gamma) {
  const { H, rate0, sigma0 } = constants;
  const material = metal(constants);
  const { cells, grading } = graded(H / 2, (await thinnestLayer(material, H)) / 16, 1.4);
  const problem = {
    geometry: "plane-strain",
    mesh: { generator: "box", size: [H, [H / 2, H / 2]], cells: [1, cells], grading: [1, [grading, 1 / grading]] },
    materials: [material],
    conditions: [
      { type: "periodic", between: ["xmin", "xmax"] },
      { type: "microhard", where: ["ymin", "ymax"] },
      { type: "fix", where: ["ymin", "ymax"], values: { u: [`${rate0} * t * y`, 0] } },
    ],
    outputs: {
      tau: { reaction: `u.x / ${H * sigma0}`, where: "ymax" },
      gamma12: { probe: "plasticDistortion.xy", at: [0, H / 2] },
      gamma21: { probe: "plasticDistortion.yx", at: [0, H / 2] },
    },
  };
  return follow(problem, rate0, Gamma, 100);
}

/** A quarter of the foil, which is antisymmetric about its middle plane, graded towards its end and its face. */
async function foil(constants, k, steps, conditions = []) {
  const { H, W, nu, rate0, sigma0 } = constants;
  const material = metal(constants);
  const layer = await thinnestLayer(material, H);
  // The flow that starts at the end spreads along the foil, so the cells grow slowly in that direction.
  const axes = [graded(W / 2, layer, 1.2), graded(H / 2, layer, 1.5)];
  const M0 = (sigma0 * H * H) / (6 * Math.sqrt(1 - nu + nu * nu));
  const atEnd = (probe) => ({ probe, at: [W / 2, 0] });
  const problem = {
    geometry: "plane-strain",
    mesh: {
      generator: "box",
      size: [W / 2, H / 2],
      cells: axes.map(({ cells }) => cells),
      grading: axes.map(({ grading }) => 1 / grading),
    },
    materials: [material],
    conditions: [
      { type: "symmetry", where: "xmin" },
      { type: "fix", where: "ymin", values: { "u.x": 0, "plasticDistortion.xx": 0, "plasticDistortion.yy": 0 } },
      { type: "fix", where: { point: [0, 0] }, values: { "u.y": 0 } },
      { type: "fix", where: "xmax", values: { "u.x": `sqrt(3) * ${rate0 / H} * t * x * y` } },
      ...conditions,
    ],
    outputs: {
      M: { reaction: `2 * y * u.x / ${M0}`, where: "xmax" },
      gamma12: atEnd("plasticDistortion.xy"),
      strain: atEnd("plasticStrain.xy"),
      spin: atEnd("plasticSpin.xy"),
    },
  };
  return follow(problem, rate0, k, steps);
}

/** The three foils that the cases describe, by W / H and chi. */
const FOILS = { "W30_chi2/3": [30, 2 / 3], "W30_chi0.1": [30, 0.1], "W120_chi2/3": [120, 2 / 3] };

async function eachFoil(prefix, constants, k, steps, read) {
  const entries = await inTurn(Object.entries(FOILS), async ([name, [slenderness, chi]]) => [
    `${prefix}_${name}`,
    read(await foil({ ...constants, W: slenderness * constants.H, chi }, k, steps)),
  ]);
  return Object.fromEntries(entries);
}

export default {
  async "strip-six-materials"({ sets, Gamma, ...constants }) {
    const { H } = constants;
    const runs = await inTurn(sets, ([a, b, chi]) => strip({ ...constants, ell: H / a, L: H / b, chi }, Gamma));
    const probed = Math.min(6, sets.length);
    const { gamma12, gamma21 } = runs[probed - 1];
    return {
      ...Object.fromEntries(runs.map(({ tau }, k) => [`tau_set${k + 1}`, tau])),
      [`gamma12_gamma21_set${probed}`]: [gamma12.at(-1), gamma21.at(-1)],
    };
  },

  "strip-saturation": async ({ chi, Gamma, ...constants }) => ({
    tau: await inTurn(chi, async (value) => (await strip({ ...constants, chi: value }, [Gamma])).tau[0]),
  }),

  "foil-moment": ({ k, ...constants }) => eachFoil("M", constants, k, 40, ({ M }) => M),

  // The distortion at the end shows the first-order error of the steps far more than the moment.
  "foil-end-distortion": ({ k, ...constants }) =>
    eachFoil("end", constants, [k], 160, ({ gamma12, strain, spin }) => [...gamma12, ...strain, ...spin]),

  async "foil-passivation"(constants) {
    const k = [0.05, 0.052];
    const { M } = await foil(constants, k, 50, [{ type: "microhard", where: "ymax", from: k[0] / constants.rate0 }]);
    return { M, slope: (M[1] - M[0]) / (k[1] - k[0]) };
  },
};
