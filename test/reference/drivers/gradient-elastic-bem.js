// Karlis, Charalambopoulos and Polyzos: boundary elements for Mindlin's form II.
import { describeMaterial, solve } from "mindlin";
import { octantMesh, roundedBar } from "../../support/boundaries.js";
import { inTurn } from "../support.js";

const solid = (E, nu, constants) => ({ theory: "strain-gradient", E, nu, gradient: { form: "II", constants } });
const GEOMETRY = { 2: "plane-strain", 3: "3d" };
const MIRRORS = { 2: ["xmin", "ymin"], 3: ["xmin", "ymin", "zmin"] };
const along = (axis, distances) => distances.map((r) => [0, 1, 2].map((i) => (i === axis ? r : 0)));

async function outputsOf(dimension, material, { method, ...problem }) {
  const defaults = {
    geometry: GEOMETRY[dimension],
    materials: [material],
    method: { type: "boundary-elements", ...method },
  };
  return (await solve({ ...defaults, ...problem })).outputs;
}

const sphere = ({ E, nu, alpha, radius, u0, r }, around) =>
  outputsOf(3, solid(E, nu, alpha), {
    mesh: { generator: "sphere", radius, cells: { radial: 1, around }, symmetry: ["x", "y", "z"] },
    conditions: [
      { type: "symmetry", where: MIRRORS[3] },
      { type: "clamp", where: "outer", values: { u: [..."xyz"].map((x) => `${u0} * ${x} / ${radius}`) } },
    ],
    outputs: {
      u_r: { probe: "u.x", at: along(0, r) },
      P_r: { mean: "traction.x * nx + traction.y * ny + traction.z * nz", where: "outer" },
      R_r: { mean: "doubleTraction.x * nx + doubleTraction.y * ny + doubleTraction.z * nz", where: "outer" },
    },
  });

const VOIDS = { 2: "plate-with-hole", 3: "cube-with-cavity" };
const REMOTE = { 2: { xx: 1, yy: -1 }, 3: { xx: 1 } };

const voidOutputs = (samples) => ({
  u_x_at_A: { probe: "u.x", at: [1, 0, 0] },
  u_y_at_B: { probe: "u.y", at: [0, 1, 0] },
  sigma_xx_at_B: { probe: "stress.xx", at: [0, 1, 0] },
  sigma_xx_along_y: { probe: "stress.xx", at: along(1, samples) },
});

const inInfinite = (dimension, material, around, outputs) =>
  outputsOf(dimension, material, {
    method: { exterior: { stress: REMOTE[dimension], without: "outer" } },
    mesh: { generator: VOIDS[dimension], radius: 1, size: 2, cells: { radial: 1, around } },
    conditions: [{ type: "symmetry", where: MIRRORS[dimension] }],
    outputs,
  });

/** The case states these sizes. */
const BAR = { halfWidth: 2.1, halfHeight: 0.6, rounding: 0.05 };

export default {
  async "fundamental-solution"({ E, nu, alpha, r }) {
    const { constants } = await describeMaterial(solid(E, nu, alpha));
    const outputs = { l1: constants.longitudinalLength, l2: constants.shearLength };
    for (const dimension of [2, 3]) {
      // On the x axis the two components of the force do not mix.
      const at = along(0, r);
      const found = await outputsOf(dimension, solid(E, nu, alpha), {
        method: { exterior: {} },
        conditions: [{ type: "point-force", at: [0, 0, 0], value: [1, 1, 0].slice(0, dimension) }],
        outputs: { [`U_xx_${dimension}d`]: { probe: "u.x", at }, [`U_yy_${dimension}d`]: { probe: "u.y", at } },
      });
      Object.assign(outputs, found);
    }
    return outputs;
  },

  async "bar-tension"({ E, nu, T, z, ...rest }) {
    const outputs = {};
    for (const [k, [key, alpha4]] of Object.entries(rest).entries()) {
      const name = key.replace("alpha4_", "");
      const { u, R } = await outputsOf(2, solid(E, nu, [0, 0, 0, alpha4, 0]), {
        method: { symmetry: ["x", "y"] },
        mesh: roundedBar(BAR),
        conditions: [
          { type: "traction", where: ["end", "rounding"], value: [0, `${T} * ny`] },
          { type: "slope", where: "end", values: { u: 0 } },
        ],
        outputs: { u: { probe: "u.y", at: along(1, z) }, R: { probe: "doubleTraction.y", at: [0, BAR.halfHeight] } },
      });
      Object.assign(outputs, { [`u_z_${name}`]: u }, k === 0 && { [`R_z_top_${name}`]: R });
    }
    return outputs;
  },

  async "hollow-cylinder"({ E, nu, alpha, r_inner, r_outer, p_inner, p_outer, r }) {
    const ring = (factor) =>
      outputsOf(
        2,
        solid(
          E,
          nu,
          alpha.map((coefficient) => coefficient * factor),
        ),
        {
          mesh: {
            generator: "annulus",
            innerRadius: r_inner,
            radius: r_outer,
            cells: { radial: 1, around: 16 },
            symmetry: ["x", "y"],
          },
          conditions: [
            { type: "symmetry", where: MIRRORS[2] },
            { type: "pressure", where: "inner", value: p_inner },
            { type: "pressure", where: "outer", value: p_outer },
          ],
          outputs: {
            u_r: { probe: "u.x", at: along(0, r) },
            q_r_inner: { probe: "slope.x", at: [r_inner, 0] },
            q_r_outer: { probe: "slope.x", at: [r_outer, 0] },
          },
        },
      );
    // The last has lengths a hundredth as long, and the difference from the classical ring falls with their square.
    const [table_set_1, alpha_times_16, limit] = await inTurn([1, 16, 1e-4], ring);
    return { table_set_1, alpha_times_16, classical_u_r: limit.u_r };
  },

  "sphere-radial-displacement": (parameters) => sphere(parameters, 4),

  async "sphere-refinement"({ around, ...parameters }) {
    const { E, nu, alpha, radius, u0, r } = parameters;
    // u = A r + B i1(r / l1), with no slope at the surface.
    const l1 = Math.sqrt((2 * alpha.reduce((a, b) => a + b) * (1 + nu) * (1 - 2 * nu)) / (E * (1 - nu)));
    const i1 = (x) => (x * Math.cosh(x) - Math.sinh(x)) / x ** 2;
    const z = radius / l1;
    const shape = (x) => i1(x) - x * (Math.sinh(z) / z - (2 * i1(z)) / z);
    const errors = await inTurn(around, async (count) => {
      const { u_r } = await sphere(parameters, count);
      return Math.max(...r.map((radius, k) => Math.abs(u_r[k] / u0 - shape(radius / l1) / shape(z))));
    });
    return { halves: errors.slice(1).map((error, k) => Number(error < errors[k] / 2)) };
  },

  async "exterior-voids"({ E, nu, alpha, y_samples }) {
    const material = solid(E, nu, alpha);
    const outputs = voidOutputs(y_samples);
    return { hole: await inInfinite(2, material, 16, outputs), cavity: await inInfinite(3, material, 6, outputs) };
  },

  "cavity-from-triangles": ({ E, nu, alpha, y_samples }) =>
    outputsOf(3, solid(E, nu, alpha), {
      method: { symmetry: ["x", "y", "z"], exterior: { stress: REMOTE[3] } },
      mesh: octantMesh(4),
      outputs: voidOutputs(y_samples),
    }),

  async "voids-by-both-methods"({ E, nu, alpha, y_samples }) {
    const material = solid(E, nu, alpha);
    const { u_x_at_A, u_y_at_B, sigma_xx_along_y } = voidOutputs(y_samples);
    const outputs = { u_x_at_A, u_y_at_B, sigma_xx_along_y };
    const [hole, cavity] = await inTurn([2, 3], async (dimension) => {
      const boundary = await inInfinite(dimension, material, dimension === 2 ? 16 : 4, outputs);
      // A body of revolution has its axis along y, so x and y change places.
      const turned = {
        u_x_at_A: { probe: "u.y", at: [0, 1] },
        u_y_at_B: { probe: "u.x", at: [1, 0] },
        sigma_xx_along_y: { probe: "stress.yy", at: along(0, y_samples) },
      };
      const { outputs: finite } = await solve({
        geometry: dimension === 2 ? "plane-strain" : "axisymmetric",
        mesh: { generator: VOIDS[2], radius: 1, size: 80, cells: { radial: 40, around: 24 }, grading: 300 },
        materials: [material],
        conditions: [
          { type: "symmetry", where: dimension === 2 ? MIRRORS[2] : "ymin" },
          { type: "stress", where: "outer", value: dimension === 2 ? REMOTE[2] : { yy: 1 } },
        ],
        outputs: dimension === 2 ? outputs : turned,
      });
      const [a, b] = [boundary, finite].map((found) => Object.values(found).flat());
      return a.map((value, k) => value / b[k]);
    });
    return { hole, cavity };
  },
};
