// Micropolar crystal plasticity, and its elastic limit, which is Cosserat elasticity.
import { describeMaterial, solve } from "mindlin";
import { byKey, cavityMesh, graded, inTurn } from "../support.js";

const solid = ({ mu, nu, mu_c, l_e }) => ({ theory: "cosserat", mu, nu, coupling: mu_c, length: l_e });

async function shearLayer(material, H, Gamma) {
  const first = Math.min(H / 2, ...(await describeMaterial(material)).layerWidths) / 40;
  const { cells, grading } = graded(H / 2, first, 1.06);
  const { outputs } = await solve({
    geometry: "plane-strain",
    mesh: { generator: "box", size: [H, [H / 2, H / 2]], cells: [1, cells], grading: [1, [grading, 1 / grading]] },
    materials: [material],
    conditions: [
      { type: "periodic", between: ["xmin", "xmax"] },
      { type: "clamp", where: "ymin" },
      { type: "clamp", where: "ymax", values: { "u.x": Gamma * H } },
    ],
    outputs: {
      sigma12: { reaction: `u.x / ${H}`, where: "ymax" },
      phi_mid: { probe: "phi.z", at: [0, H / 2] },
      m32_top: { reaction: `phi.z / ${H}`, where: "ymax" },
    },
  });
  return outputs;
}

async function concentration(material, a, S) {
  const { outputs } = await solve({
    geometry: "plane-strain",
    mesh: await cavityMesh("plate-with-hole", material, a, { around: 24, firstCell: 0.06, growth: 1.13, reach: 80 }),
    materials: [material],
    conditions: [
      { type: "symmetry", where: ["xmin", "ymin"] },
      { type: "traction", where: "xmax", value: [S, 0] },
    ],
    outputs: { stress: { probe: "stress.xx", at: [0, a] } },
  });
  return outputs.stress / S;
}

const flow = ({ mu, nu, mu_c, r0, g, m, lambda0_dot }) => ({
  theory: "micropolar-crystal",
  ...{ mu, nu, coupling: mu_c, yieldStress: r0 },
  viscosity: { rate: lambda0_dot, stress: g, exponent: m },
});

function planarCrystal(parameters) {
  const { l_e, L, b, c1, K, y_c, rho0, slip_angles_deg } = parameters;
  return {
    ...flow(parameters),
    ...{ length: l_e, edgeLength: L, slipSystems: { angles: slip_angles_deg } },
    dislocations: { burgers: b, strength: c1, initial: rho0, freePath: K, annihilation: y_c },
  };
}

/**
 * A rotation that varies would make the strain vary too, so the cell is small enough for that to be nothing beside the
 * strain. All of its nodes are prescribed.
 */
async function materialPoint(parameters) {
  const { alpha, beta, gamma, L_edge, L_screw, H0, duration, strain_end, curvature_end } = parameters;
  const largest = (rows) => Math.max(...rows.flat().map(Math.abs));
  const size = 1e-5 * Math.min(L_edge, (largest(strain_end) || Infinity) / largest(curvature_end));
  const linear = (rows) => rows.map(([a, b, c]) => `(${a} * x + ${b} * y + ${c} * z) * t / ${duration}`);
  const { outputs } = await solve({
    geometry: "3d",
    mesh: { generator: "box", size: [size, size, size], cells: [1, 1, 1], cellType: "hexahedron" },
    materials: [
      {
        ...flow(parameters),
        ...{ alpha, beta, gamma, edgeLength: L_edge, screwLength: L_screw, hardening: H0 },
        slipSystems: "fcc",
        orders: { u: 1, phi: 1 },
      },
    ],
    conditions: [{ type: "fix", where: "boundary", values: { u: linear(strain_end), phi: linear(curvature_end) } }],
    analysis: { duration, steps: 200, record: 1 },
    outputs: {
      dev_sigma_norm: { mean: "norm(dev(stress))" },
      sigma12: { mean: "stress.xy" },
      sigma21: { mean: "stress.yx" },
      m_norm: { mean: "norm(coupleStress)" },
      m11: { mean: "coupleStress.xx" },
      m31: { mean: "coupleStress.zx" },
      sum_lambda: { mean: "effectiveSlip" },
    },
  });
  return outputs;
}

/** A shear that rises to its peak at the rate and returns to zero, recorded at a share of the rise, the peak and the end. */
function thereAndBack(peak, rate, share, steps) {
  const rise = peak / rate;
  return {
    shear: `${rate} * min(t, ${2 * rise} - t)`,
    analysis: { duration: 2 * rise, steps, record: [share * rise, rise] },
  };
}

async function film(parameters, H) {
  const { l_e, rate, Gamma_max } = parameters;
  const { cells, grading } = graded(H / 2, Math.min(H / 2, l_e) / 20, 1.2);
  const { shear, analysis } = thereAndBack(Gamma_max, rate, 1 / 3, 120);
  const { curves } = await solve({
    geometry: "plane-strain",
    mesh: { generator: "box", size: [H, [H / 2, H / 2]], cells: [1, cells], grading: [1, [grading, 1 / grading]] },
    materials: [planarCrystal(parameters)],
    conditions: [
      { type: "periodic", between: ["xmin", "xmax"] },
      { type: "clamp", where: "ymin" },
      { type: "clamp", where: "ymax", values: { "u.x": `${H} * ${shear}` } },
    ],
    analysis,
    outputs: {
      tau: { reaction: "u.x", where: "ymax", perArea: true },
      phi: { probe: "phi.z", at: [0, H / 2] },
      ssd: { mean: "rho" },
      gnd: { mean: "gnd" },
    },
  });
  const [tau_third, tau_max, tau_back_at_zero] = curves.tau;
  return {
    tau_third,
    tau_max,
    tau_back_at_zero,
    phi_mid: curves.phi[1],
    mean_ssd: curves.ssd[1],
    mean_gnd: curves.gnd[1],
  };
}

/** The stretches between some cuts of an axis, each halved, with cells that are finest at the cuts. */
function stretches(cuts, first) {
  const sorted = [...new Set(cuts)].sort((a, b) => a - b);
  const halves = sorted.slice(1).flatMap((end, k) => {
    const size = (end - sorted[k]) / 2;
    const { cells, grading } = graded(size, first, 2.2);
    return [grading, 1 / grading].map((ratio) => ({ size, cells, grading: ratio }));
  });
  return byKey(halves);
}

async function composite(parameters) {
  const { mu, mu_c, l_e, rate, mu_particle, nu_particle, H, Wf, Hf } = parameters;
  const W = Math.sqrt(3) * H;
  const first = Math.min(l_e / 3, H / 30);
  const axes = [
    [W, Wf],
    [H, Hf],
  ].map(([half, particle]) => stretches([-half, particle - half, -particle, particle, half - particle, half], first));
  const { shear, analysis } = thereAndBack(0.01, rate, 0.6, 40);
  const bending = mu * l_e ** 2;
  const particles = `(abs(x) < ${Wf} and abs(y) < ${Hf}) or (abs(x) > ${W - Wf} and abs(y) > ${H - Hf})`;
  const { curves } = await solve({
    geometry: "plane-strain",
    mesh: { generator: "box", origin: [-W, -H], ...byKey(axes) },
    materials: [
      {
        where: { formula: particles },
        theory: "cosserat",
        ...{ mu: mu_particle, nu: nu_particle, coupling: mu_c, beta: bending, gamma: bending, orders: { phi: 2 } },
      },
      planarCrystal(parameters),
    ],
    conditions: [
      { type: "periodic", between: ["xmin", "xmax"] },
      { type: "fix", where: ["ymin", "ymax"], values: { u: [`y * ${shear}`, 0] } },
    ],
    analysis,
    outputs: {
      tau: { reaction: "u.x", where: "ymax", perArea: true },
      lambda: { mean: "effectiveSlip", where: { formula: `not (${particles})` } },
    },
  });
  const [early, peak, back] = curves.tau;
  return { "tau_0.006": early, "tau_0.01": peak, tau_back_at_zero: back, mean_lambda_matrix: curves.lambda[1] };
}

export default {
  "fcc-material-point-edge-and-screw": materialPoint,
  "constrained-shear-double-slip": async (parameters) => byKey(await inTurn(parameters.H, (H) => film(parameters, H))),
  "composite-material-II": composite,

  "cosserat-elastic-shear-layer": async ({ H, Gamma, ...constants }) =>
    byKey(await inTurn(H, (thickness) => shearLayer(solid(constants), thickness, Gamma))),

  "cosserat-elastic-hole": async ({ a, S, ...constants }) => ({
    stress_concentration: await inTurn(a, (radius) => concentration(solid(constants), radius, S)),
  }),
};
