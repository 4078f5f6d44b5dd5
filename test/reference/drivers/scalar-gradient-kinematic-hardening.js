// Jebahi and Forest, Continuum Mech. Thermodyn. (2021), doi 10.1007/s00161-020-00967-0.
import { describeMaterial, solve } from "mindlin";
import { byKey, graded, inTurn, legs } from "../support.js";

const THEORIES = { E: "jebahi-forest", A: "aifantis-plasticity", T: "gudmundson" };

const metal = (model, { mu, nu, R0, h, c }) => ({
  theory: THEORIES[model],
  mu,
  nu,
  yieldStress: R0,
  hardening: h,
  length: Math.sqrt(c / mu),
});

/** Half of a layer, from its middle to a hard face. `path` lists the mean shear and normal strain at t = 1, 2, ... */
async function layer(model, constants, path, stepsPerLeg, heights = [0]) {
  const { w } = constants;
  const material = metal(model, constants);
  const { cells, grading } = graded(w, Math.min(w / 8, ...(await describeMaterial(material)).layerWidths) / 8, 1.08);
  const at = heights.map((y) => [0, Math.abs(y) * w]);
  const { curves } = await solve({
    tables: { shear: legs(path.map(([shear]) => shear * w)), stretch: legs(path.map(([, stretch]) => stretch * w)) },
    geometry: "plane-strain",
    mesh: { generator: "box", size: [w / cells, w], cells: [1, cells], grading: [1, 1 / grading] },
    materials: [material],
    conditions: [
      { type: "periodic", between: ["xmin", "xmax"] },
      { type: "microhard", where: "ymax" },
      { type: "fix", where: "ymin", values: { u: 0 } },
      { type: "fix", where: "ymax", values: { u: ["shear(t)", "stretch(t)"] } },
    ],
    analysis: { duration: path.length, steps: stepsPerLeg * path.length, record: path.map((_, k) => k + 1) },
    outputs: {
      sigma12: { reaction: `u.x * ${cells / w}`, where: "ymax" },
      sigma22: { reaction: `u.y * ${cells / w}`, where: "ymax" },
      eeq: { probe: "sqrt(2 / 3) * norm(plasticStrain)", at },
      p: { probe: "p", at: [0, 0] },
      ep22: { probe: "plasticStrain.yy", at: [0, 0] },
      gamma: { probe: "2 * plasticStrain.xy", at: [0, 0] },
    },
  });
  return curves;
}

/** A slice of half the foil, with the scalar pinned on the neutral axis. `layers` are [thickness, cells] from there. */
async function foil(constants, kappa, layers) {
  const { w } = constants;
  const width = Math.min(...layers.map(([size, cells]) => size / cells));
  const { outputs } = await solve({
    geometry: "plane-strain",
    mesh: {
      generator: "box",
      size: [width, layers.map(([size]) => size)],
      cells: [1, layers.map(([, cells]) => cells)],
    },
    materials: [metal("E", { ...constants, nu: 0.4999 })],
    conditions: [
      {
        type: "periodic",
        between: ["xmin", "xmax"],
        jump: { u: [`${kappa * width} * y * t`, `${(-kappa * width ** 2) / 2} * t`] },
      },
      { type: "fix", where: "ymin", values: { "u.x": 0 } },
      { type: "fix", where: { point: [0, 0] }, values: { "u.y": 0 } },
      { type: "microhard", where: "ymin" },
    ],
    // The flow keeps its direction, so one step is exact.
    analysis: { steps: 1 },
    outputs: {
      moment: { integral: `2 * stress.xx * y / ${width}` },
      face: { probe: "equivalentPlasticStrain", at: [0, w] },
      core: { mean: "p == 0" },
      pin: { reaction: `microStrain / ${width}`, where: "ymin" },
    },
  });
  return outputs;
}

/** Solves twice, the second time with finer cells where the first found the edge of the elastic core. */
async function bend(constants, kappa) {
  const { mu, h, c, w } = constants;
  const cell = Math.max(Math.min(Math.sqrt(c / (h + 3 * mu)) / 6, w / 40), w / 400);
  const cut = (size, spacing) => [size, Math.ceil(size / spacing)];
  const edge = w * (await foil(constants, kappa, [cut(w, cell)])).core;
  const from = Math.max(edge - 1.5 * cell, 0);
  const to = Math.min(edge + cell, w);
  const layers = [cut(from, cell), cut(to - from, cell / 10), cut(w - to, cell)];
  return foil(
    constants,
    kappa,
    layers.filter(([size]) => size > 1e-6 * cell),
  );
}

/** The force on the pin is zero while there is a core, and then grows in proportion to the further curvature. */
async function closingCurvature(constants, kappa = (2 * constants.R0) / (constants.mu * constants.w)) {
  const { core, pin } = await bend(constants, kappa);
  if (core > 0) return closingCurvature(constants, 4 * kappa);
  return kappa * (1 - pin / ((await bend(constants, 2 * kappa)).pin - pin));
}

async function bar(model, { a, A, F, c, sigma_d, rate0, t }, eta) {
  // The force is constant, so the elastic constants do not matter.
  const mu = 1000 * sigma_d;
  const start = `${F / (4 * A * c)} * (x - ${a})^2`;
  const { outputs } = await solve({
    geometry: "1d",
    mesh: { generator: "box", size: [a], cells: [4] },
    materials: [
      {
        theory: "scalar-gradient-bar",
        model: THEORIES[model],
        mu,
        nu: 0.3,
        yieldStress: 0,
        length: Math.sqrt(c / mu),
        viscosity: { rate: rate0, stress: sigma_d },
      },
    ],
    initial: {
      values: {
        "u.x": `${F / (12 * A * c)} * ((x - ${a})^3 + ${a ** 3})`,
        plasticStrain: start,
        p: start,
        microStrain: start,
      },
    },
    conditions: [
      { type: "fix", where: "xmin", values: { u: 0 } },
      { type: "traction", where: "xmin", field: "microStrain", value: (F * a) / (2 * A) },
      { type: "traction", where: "xmax", value: [(eta * F) / A] },
    ],
    analysis: { duration: t, steps: 10 },
    outputs: { end: { probe: "plasticStrain", at: [a] } },
  });
  return outputs.end;
}

export default {
  async "monotonic-shear"({ gamma, x2_over_w, ...constants }) {
    const { sigma12, eeq } = await layer("E", constants, [[gamma, 0]], 4, x2_over_w);
    return { sigma12: sigma12[0], eeq: eeq[0] };
  },

  async "cyclic-shear-three-models"({ gamma_stations, ...constants }) {
    const path = gamma_stations.map((gamma) => [gamma, 0]);
    const [E, A, T] = await inTurn(["E", "A", "T"], (model) => layer(model, constants, path, 10));
    const atPeaks = (list) => list.filter((_, k) => [1, 4, 5].includes(k + 1));
    return {
      sigma12_E: E.sigma12,
      sigma12_A: A.sigma12,
      sigma12_T: T.sigma12,
      eeq_centre_E: atPeaks(E.eeq.flat()),
      p_centre_A: atPeaks(A.p),
    };
  },

  async "foil-bending"({ kappa, ...constants }) {
    const { core, face, moment } = byKey(await inTurn(kappa, (curvature) => bend(constants, curvature)));
    return { d_over_w: core.slice(0, 2), eeq_face: face, moment, kappa_limit: await closingCurvature(constants) };
  },

  async "tension-shear-E-versus-T"({ eps22, gamma, ...constants }) {
    const [E, T] = await inTurn(["E", "T"], async (model) => {
      const { sigma12, sigma22, ep22, gamma: shear, p } = await layer(model, constants, [[gamma, eps22]], 40);
      return {
        sigma12: sigma12[0],
        sigma22: sigma22[0],
        ep22_centre: ep22[0],
        gamma_p_centre: shear[0],
        p_centre: p[0],
      };
    });
    return { E, T };
  },

  "flow-direction-stability": async ({ eta, ...constants }) => ({
    ep_end_E: await inTurn(eta, (value) => bar("E", constants, value)),
    ep_end_A: await inTurn(eta, (value) => bar("A", constants, value)),
  }),
};
