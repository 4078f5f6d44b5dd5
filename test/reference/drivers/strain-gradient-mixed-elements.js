// Shu, King and Fleck, Int. J. Numer. Meth. Engng 44 (1999).
import { describeMaterial, solve } from "mindlin";
import { cavityMesh, graded, inTurn } from "../support.js";

const solid = (E, nu, gradient) => ({ theory: "strain-gradient", E, nu, gradient });
const named = (model, { l }) => ({ model, length: l });

/** Five constants, in whichever of their equivalent forms comes first. */
function fiveConstants({ form_I, form_II, canonical_c }) {
  if (form_I) return { form: "I", constants: form_I };
  return form_II ? { form: "II", constants: form_II } : { form: "fleck-hutchinson", constants: canonical_c };
}

/** The outputs at A = (a, 0) and B = (0, a), and along the y axis. */
function wallOutputs(a, samples, z) {
  const A = [a, 0, ...z];
  const B = [0, a, ...z];
  return {
    sigma_xx_at_B: { probe: "stress.xx", at: B },
    sigma_yy_at_B: { probe: "stress.yy", at: B },
    sigma_yy_at_A: { probe: "stress.yy", at: A },
    u_x_at_A: { probe: "u.x", at: A },
    u_y_at_B: { probe: "u.y", at: B },
    ...(samples.length > 0 && { sigma_xx_along_y: { probe: "stress.xx", at: samples.map((y) => [0, y, ...z]) } }),
    ...(z.length > 0 && { sigma_zz_at_B: { probe: "stress.zz", at: B } }),
  };
}

async function hole(material, a, samples = []) {
  const resolution = { around: 24, firstCell: 0.06, growth: 1.13, reach: 80, samples };
  const { outputs } = await solve({
    geometry: "plane-strain",
    mesh: await cavityMesh("plate-with-hole", material, a, resolution),
    materials: [material],
    conditions: [
      { type: "symmetry", where: ["xmin", "ymin"] },
      { type: "traction", where: "xmax", value: [1, 0] },
    ],
    outputs: wallOutputs(a, samples, []),
  });
  return outputs;
}

async function cavity(material, a, samples, traction) {
  const resolution = { around: 8, firstCell: 0.1, growth: 1.27, reach: 20, samples };
  const { outputs } = await solve({
    geometry: "3d",
    mesh: await cavityMesh("cube-with-cavity", material, a, resolution),
    materials: [material],
    conditions: [
      { type: "symmetry", where: ["xmin", "ymin", "zmin"] },
      { type: "traction", where: "outer", value: traction },
    ],
    outputs: wallOutputs(a, samples, [0]),
  });
  return outputs;
}

/** The same with x and y swapped, so that the load is along the axis. */
async function revolvedCavity(material, a, samples, [axial, radial]) {
  const resolution = { around: 24, firstCell: 0.06, growth: 1.13, reach: 40, samples };
  const swapped = (text) => String(text).replace(/[xy]/g, (axis) => (axis === "x" ? "y" : "x"));
  const mirrored = (at) => (Array.isArray(at[0]) ? at.map(mirrored) : [at[1], at[0]]);
  const asked = Object.entries(wallOutputs(a, samples, [0]));
  const { outputs } = await solve({
    geometry: "axisymmetric",
    mesh: await cavityMesh("plate-with-hole", material, a, resolution),
    materials: [material],
    conditions: [
      { type: "symmetry", where: "ymin" },
      { type: "traction", where: "outer", value: [radial, axial].map(swapped) },
    ],
    outputs: Object.fromEntries(
      asked.map(([name, { probe, at }]) => [name, { probe: swapped(probe), at: mirrored(at) }]),
    ),
  });
  return outputs;
}

async function cavities(run, { a, E, nu, general, aifantis, couple_stress, y_samples }) {
  const pulled = (gradient) => run(solid(E, nu, gradient), a, y_samples, ["nx", 0, 0]);
  const inflated = await run(solid(E, nu, fiveConstants(general)), a, [], ["nx", "ny", "nz"]);
  return {
    general: await pulled(fiveConstants(general)),
    aifantis: await pulled(named("aifantis", aifantis)),
    couple_stress: await pulled(named("couple-stress", couple_stress)),
    general_hydrostatic: {
      hoop_stress_at_wall: inflated.sigma_xx_at_B,
      radial_stress_at_wall: inflated.sigma_yy_at_B,
      u_r_at_wall: inflated.u_y_at_B,
    },
  };
}

export default {
  async "hole-couple-stress"({ a, E, a_over_l, fields, y_samples }) {
    const concentrations = (nu) =>
      inTurn(
        a_over_l,
        async (ratio) => (await hole(solid(E, nu, named("couple-stress", { l: a / ratio })), a)).sigma_xx_at_B,
      );
    return {
      scf_nu_0: await concentrations(0),
      "scf_nu_0.5": await concentrations(0.5),
      fields: await hole(solid(E, fields.nu, named("couple-stress", fields)), a, y_samples),
    };
  },

  "hole-general-mindlin": async ({ a, E, nu, general, aifantis, y_samples }) => ({
    general: await hole(solid(E, nu, fiveConstants(general)), a, y_samples),
    aifantis: await hole(solid(E, nu, named("aifantis", aifantis)), a, y_samples),
  }),

  async "bimaterial-shear-layer"({ mu_1, mu_2, nu, l, y_samples }) {
    const half = Math.max(50, 50 * l, ...y_samples.map((y) => 2 * Math.abs(y)));
    const { cells, grading } = graded(half, l / 30, 1.06);
    const gradient = { form: "fleck-hutchinson", constants: [l * l, l * l, l * l, l * l, 0] };
    const x = l / 2;
    const { outputs } = await solve({
      geometry: "plane-strain",
      mesh: {
        generator: "box",
        origin: [0, -half],
        size: [l, [half, half]],
        cells: [1, cells],
        grading: [1, [1 / grading, grading]],
      },
      materials: [
        { where: "ylayer1", theory: "strain-gradient", mu: mu_1, nu, gradient },
        { where: "ylayer2", theory: "strain-gradient", mu: mu_2, nu, gradient },
      ],
      conditions: [
        { type: "periodic", between: ["xmin", "xmax"] },
        { type: "traction", where: ["ymin", "ymax"], value: ["ny", 0] },
        { type: "fix", where: { point: [0, 0] }, values: { u: [0, 0] } },
      ],
      outputs: {
        strain: { probe: "strain.xy", at: y_samples.map((y) => [x, y]) },
        doubleStress: { probe: "doubleStress.xyy", at: [x, 0] },
        above: { probe: "u.x", at: [x, 5] },
        below: { probe: "u.x", at: [x, -5] },
      },
    });
    return {
      eps_xy: outputs.strain,
      tau_yyx_at_interface: outputs.doubleStress,
      "u_x(5)-u_x(-5)": outputs.above - outputs.below,
    };
  },

  "spherical-cavity": (given) => cavities(cavity, given),

  "spherical-cavity-axisymmetric": (given) => cavities(revolvedCavity, given),

  async "parameter-conversions"({
    lambda,
    mu,
    aifantis,
    couple_stress,
    modified_couple_stress,
    fleck_hutchinson,
    form_II,
    eta,
  }) {
    // psi stands for grad u, so its gradient psi_ki,j is eta_ijk.
    const grad = [0, 1, 2].map((k) => eta.map((plane) => plane.map((row) => row[k])));
    const describe = async (gradient) => {
      const material = { theory: "strain-gradient", lambda, mu, gradient };
      const { constants, quantities } = await describeMaterial(material, { state: { psi: { grad } } });
      return {
        form_I: constants.formI,
        form_II: constants.formII,
        canonical_c: constants.fleckHutchinson,
        l_P: constants.longitudinalLength,
        l_S: constants.shearLength,
        gradient_energy: quantities.energy,
      };
    };
    return {
      aifantis: await describe(named("aifantis", aifantis)),
      couple_stress: await describe(named("couple-stress", couple_stress)),
      modified_couple_stress: await describe(named("modified-couple-stress", modified_couple_stress)),
      fleck_hutchinson: await describe({ form: "fleck-hutchinson", constants: fleck_hutchinson.c }),
      form_II: await describe({ form: "II", constants: form_II.alpha }),
    };
  },
};
