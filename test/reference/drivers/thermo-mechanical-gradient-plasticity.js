// Voyiadjis and Song's model, as given in doi:10.1007/978-3-319-22977-5_14-1.
import { describeMaterial, solve } from "mindlin";
import { byKey, graded, inTurn } from "../support.js";

/** The source has plain norms of tensors, which are this many times the von Mises equivalent of a strain. */
const k = Math.sqrt(3 / 2);

const metal = ({ E, nu, sigma_y, h, r, m, p0, Ty, n, T0, l_en, l_dis }) => ({
  theory: "voyiadjis-song",
  E,
  nu,
  yieldStress: k * sigma_y,
  kinematicHardening: k ** (r + 1) * h,
  hardeningExponent: r,
  referenceRate: p0 / k,
  rateSensitivity: m,
  length: l_en,
  dissipativeLength: l_dis,
  temperature: T0,
  softening: { temperature: Ty, exponent: n },
  orders: { plasticStrain: 2 },
});

/** Cells from the middle of a body of size L to a face, where they are a share of the thinnest layer. */
async function towardsFace(constants, share, growth) {
  const { L } = constants;
  const width = Math.min(L / 4, ...(await describeMaterial(metal(constants))).layerWidths);
  const { cells, grading } = graded(L / 2, share * width, growth);
  return { cells, grading: 1 / grading };
}

/** The curves at the given times, in their order, with no step longer than `step`. */
async function at(times, step, problem) {
  const duration = Math.max(...times);
  const result = await solve({ ...problem, analysis: { duration, steps: Math.ceil(duration / step), record: times } });
  const indexOf = (t) => result.times.findIndex((time) => Math.abs(time - t) <= 1e-9 * duration);
  const entries = Object.entries(result.curves).map(([name, curve]) => [name, times.map((t) => curve[indexOf(t)])]);
  return Object.fromEntries(entries);
}

/** One column of cells through half of a layer. */
async function halfLayer(constants, growth) {
  const { cells, grading } = await towardsFace(constants, 1 / 4, growth);
  return { generator: "box", size: [constants.L / 2, constants.L / 2], cells: [1, cells], grading: [1, grading] };
}

async function passivatedFilm({ strain, strain_passivation, ...constants }) {
  const { E, sigma_y, L, rate } = constants;
  const isPassivated = strain_passivation < Math.max(...strain);
  const { stress } = await at(
    strain.map((value) => value / rate),
    sigma_y / E / 100 / rate,
    {
      geometry: "plane-strain",
      mesh: await halfLayer(constants, 1.5),
      materials: [metal(constants)],
      conditions: [
        { type: "periodic", between: ["xmin", "xmax"], jump: { "u.x": `${(rate * L) / 2} * t` } },
        { type: "fix", where: "xmin", values: { "u.x": 0 } },
        { type: "symmetry", where: "ymin" },
        ...(isPassivated ? [{ type: "microhard", where: "ymax", from: strain_passivation / rate }] : []),
      ],
      outputs: { stress: { mean: "stress.xx" } },
    },
  );
  return stress;
}

/** Half of the bar. The source's has uniaxial constants already, but lacks the 3/2 of |ep|^2 in its energies. */
async function grain({ lI_en, lI_dis, sigmaI, hI, mI, p0I, TyI, nI, strain, ...constants }) {
  const { L, rate, sigma_y, h, p0, l_en } = constants;
  const bar = {
    theory: "voyiadjis-song-bar",
    yieldStress: sigma_y,
    kinematicHardening: h,
    referenceRate: p0,
    length: l_en / k,
  };
  const { cells, grading } = await towardsFace(constants, 1 / 4, 1.3);
  const law = {
    length: lI_en / k ** 2,
    dissipativeLength: lI_dis,
    yieldStress: sigmaI,
    hardening: hI,
    referenceRate: p0I,
    rateSensitivity: mI,
    softening: { temperature: TyI, exponent: nI },
  };
  const { outputs } = await solve({
    geometry: "1d",
    mesh: { generator: "box", size: [L / 2], cells: [cells], grading: [grading] },
    materials: [{ ...metal(constants), ...bar, orders: { u: 3, plasticStrain: 2 } }],
    conditions: [
      { type: "symmetry", where: "xmin" },
      { type: "fix", where: "xmax", values: { "u.x": `${rate} * t * x` } },
      { type: "surface", where: "xmax", law },
    ],
    analysis: { duration: strain / rate, steps: 200, record: [] },
    outputs: {
      stress: { reaction: "u.x", where: "xmax" },
      ep_centre: { probe: "plasticStrain", at: [0] },
      ep_boundary: { probe: "plasticStrain", at: [L / 2] },
    },
  });
  return outputs;
}

/** Half of the layer, which is antisymmetric about its middle. */
async function shearedLayer({ gamma, rho_c, k: conductivity, ...constants }, faces) {
  const { L, rate, T0 } = constants;
  const times = gamma.map((shear) => shear / rate);
  return at(times, Math.max(Math.min(...times) / 15, Math.max(...times) / 1000), {
    geometry: "plane-strain",
    mesh: await halfLayer(constants, 1.15),
    materials: [{ ...metal(constants), thermal: { heatCapacity: rho_c, conductivity } }],
    conditions: [
      { type: "periodic", between: ["xmin", "xmax"] },
      { type: "fix", where: ["ymin", "ymax"], values: { u: [`${rate} * t * y`, 0] } },
      ...faces,
    ],
    outputs: {
      tau: { reaction: `u.x / ${L / 2}`, where: "ymax" },
      ep_norm_centre: { probe: "norm(plasticStrain)", at: [0, 0] },
      dT_centre: { probe: `T - ${T0}`, at: [0, 0] },
    },
  });
}

/** A quarter of the plate. With microfree ends the state is uniform, and one cell holds it. */
async function plate({ strain, ...constants }, isClamped) {
  const { E, sigma_y, L, rate } = constants;
  const across = await towardsFace(constants, 2, 1.8);
  const along = await towardsFace(constants, 1 / 2, 1.8);
  const cells = isClamped && { cells: [across.cells, along.cells], grading: [across.grading, along.grading] };
  return at(
    strain.map((value) => value / rate),
    sigma_y / E / 18 / rate,
    {
      geometry: "plane-strain",
      mesh: { generator: "box", size: [L / 2, L / 2], cells: [1, 1], ...cells },
      materials: [metal(constants)],
      conditions: [
        { type: "symmetry", where: "xmin" },
        { type: "symmetry", where: "ymin" },
        { type: "fix", where: "ymax", values: { "u.y": `${rate} * t * y` } },
        ...(isClamped ? [{ type: "microhard", where: "ymax" }] : []),
      ],
      outputs: {
        stress: { reaction: `u.y / ${L / 2}`, where: "ymax" },
        ep_norm_centre: { probe: "norm(plasticStrain)", at: [0, 0] },
      },
    },
  );
}

export default {
  "film-stretch-passivation": async (parameters) => ({
    stress_case_I: await passivatedFilm(parameters),
    stress_case_II: await passivatedFilm({ ...parameters, l_dis: 0 }),
  }),

  "grain-boundary-law": async ({ T0, ...constants }) =>
    byKey(await inTurn(T0, (temperature) => grain({ ...constants, T0: temperature }))),

  async "shear-layer-heating"(parameters) {
    const cooled = await shearedLayer(parameters, [
      { type: "microhard", where: "ymax" },
      { type: "fix", where: "ymax", values: { T: parameters.T0 } },
    ]);
    const adiabatic = await shearedLayer(parameters, []);
    return { ...cooled, tau_adiabatic: adiabatic.tau, dT_adiabatic: adiabatic.dT_centre };
  },

  "thermal-wave"({ kappa, tau_q, tau_T, Lx, Ly, time }) {
    // As a wave the mode turns by a radian in sqrt(tau_q decay); overdamped, it fades over `decay` or more.
    const decay = 1 / (kappa * Math.PI ** 2 * (1 / Lx ** 2 + 1 / Ly ** 2));
    const period = Math.max(Math.sqrt(tau_q * decay), decay);
    return at(time, Math.min(period, Math.max(...time)) / 60, {
      geometry: "plane-strain",
      mesh: { generator: "box", size: [Lx, Ly], cells: [8, 8] },
      materials: [
        { theory: "heat", temperature: 0, heatCapacity: 1, conductivity: kappa, fluxLag: tau_q, gradientLag: tau_T },
      ],
      initial: { values: { T: `sin(pi * x / ${Lx}) * sin(pi * y / ${Ly})` } },
      conditions: [{ type: "fix", where: "boundary", values: { T: 0 } }],
      outputs: { dT_centre: { probe: "T", at: [Lx / 2, Ly / 2] } },
    });
  },

  "passivated-square-plate": async (parameters) => ({
    ...(await plate(parameters, true)),
    stress_microfree: (await plate(parameters, false)).stress,
  }),
};
