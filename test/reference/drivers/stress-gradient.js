// Kaiser, Forest and Menzel (2021). Far from its ends a bar repeats along z, so one periodic slice of it is solved in 3D.
import { solve } from "mindlin";
import { graded, inTurn } from "../support.js";

/** The parameters give no sizes, and the cases state these. */
const RADIUS = 10;
const HALF_WIDTH = 10;
const MIRRORS = { type: "symmetry", where: ["xmin", "ymin"] };

const byLength = async (lengths, action) =>
  Object.fromEntries(await inTurn(lengths, async (length) => [`l_${length}`, await action(length)]));

async function slice({ E, nu }, length, mesh, jump, supports, outputs) {
  const result = await solve({
    geometry: "3d",
    mesh,
    materials: [{ theory: "stress-gradient", E, nu, length }],
    conditions: [{ type: "periodic", between: ["zmin", "zmax"], jump: { u: jump } }, ...supports],
    outputs,
  });
  return result.outputs;
}

/** One unit long, with cells that grow inwards from the surface. */
function disc(length, around, symmetry) {
  const { cells, grading } = graded(0.6 * RADIUS, Math.min(length, RADIUS / 8) / 3, 1.2);
  const counts = { radial: cells, around, axial: 1 };
  return {
    generator: "cylinder",
    radius: RADIUS,
    length: 1,
    cells: counts,
    grading: { radial: 1 / grading },
    symmetry,
  };
}

const origin = (values) => ({ type: "fix", where: { point: [0, 0, 0] }, values });

/** At a unit strain, scaled to the force F. The mesh is a quarter of the section. */
async function pulled(constants, length, mesh, area, probes) {
  const outputs = { ...probes, force: { integral: "4 * stress.zz" } };
  const { force, ...found } = await slice(constants, length, mesh, [0, 0, 1], [MIRRORS, origin({ "u.z": 0 })], outputs);
  const strain = constants.F / force;
  const scaled = (value) => (Array.isArray(value) ? value.map(scaled) : value * strain);
  const values = Object.entries(found).map(([name, value]) => [name, scaled(value)]);
  return { stiffness_ratio: force / (constants.E * area), axial_strain: strain, ...Object.fromEntries(values) };
}

export default {
  async "cylinder-tension"({ l, r, ...constants }) {
    // Along the diagonal, where recovery has cells on both sides.
    const onDiagonal = (radius) => [radius * Math.SQRT1_2, radius * Math.SQRT1_2, 0.5];
    const at = r.map(onDiagonal);
    const axial = { sigma_zz: { probe: "stress.zz", at } };
    const inPlane = {
      sigma_rr: { probe: "(stress.xx + stress.yy) / 2 + stress.xy", at },
      sigma_tt: { probe: "(stress.xx + stress.yy) / 2 - stress.xy", at },
      u_r_at_surface: { probe: "u.x", at: [RADIUS, 0, 0.5] },
    };
    const run = (nu, probes) =>
      byLength(l, (length) =>
        pulled({ ...constants, nu }, length, disc(length, 8, ["x", "y"]), Math.PI * RADIUS ** 2, probes),
      );
    return { nu_0: await run(0, axial), "nu_0.3": await run(0.3, { ...axial, ...inPlane }) };
  },

  "cylinder-torsion": ({ l, r, M, ...constants }) =>
    byLength(l, async (length) => {
      const supports = [origin({ u: 0 }), { type: "fix", where: { point: [RADIUS, 0, 0] }, values: { "u.y": 0 } }];
      const { torque, shear } = await slice(constants, length, disc(length, 6), ["-y", "x", 0], supports, {
        torque: { integral: "x * stress.yz - y * stress.xz" },
        shear: { probe: "stress.yz", at: r.map((x) => [x, 0, 0.5]) },
      });
      const classical = ((constants.E / (2 + 2 * constants.nu)) * Math.PI * RADIUS ** 4) / 2;
      return {
        stiffness_ratio: torque / classical,
        twist_per_length: M / torque,
        sigma_theta_z: [shear].flat().map((stress) => (stress * M) / torque),
      };
    }),

  "square-bar-tension": ({ l, ...constants }) =>
    byLength(l, (length) => {
      const { cells, grading } = graded(HALF_WIDTH, Math.min(length, HALF_WIDTH / 8) / 3, 1.1);
      const mesh = {
        generator: "box",
        size: [HALF_WIDTH, HALF_WIDTH, 1],
        cells: [cells, cells, 1],
        grading: [1 / grading, 1 / grading, 1],
      };
      const probe = (component, x, y) => ({ probe: `stress.${component}`, at: [x, y, 0.5] });
      return pulled(constants, length, mesh, 4 * HALF_WIDTH ** 2, {
        sigma_zz_centre: probe("zz", 0, 0),
        sigma_zz_at_8_0: probe("zz", 8, 0),
        sigma_zz_at_8_8: probe("zz", 8, 8),
        sigma_xx_centre: probe("xx", 0, 0),
        sigma_yy_at_8_0: probe("yy", 8, 0),
        sigma_xy_at_7_7: probe("xy", 7, 7),
      });
    }),

  async "clamped-slab-body-force"({ E, nu, l, h, f }) {
    const probe = (formula, x = 0) => ({ probe: formula, at: [x, 0, 0] });
    const { outputs } = await solve({
      geometry: "3d",
      mesh: { generator: "box", size: [2 * h, h, h], origin: [-h, 0, 0], cells: [4, 1, 1] },
      materials: [{ theory: "stress-gradient", E, nu, length: l }],
      conditions: [
        ...["y", "z"].map((axis) => ({ type: "periodic", between: [`${axis}min`, `${axis}max`] })),
        { type: "clamp", where: ["xmin", "xmax"] },
        { type: "body-force", value: [0, f, 0] },
      ],
      outputs: {
        u_y_centre: probe("u.y"),
        u_y_wall: probe("u.y", h),
        ...Object.fromEntries(["xyx", "yyy", "yzz"].map((name) => [`Phi_${name}`, probe(`Phi.${name}`)])),
        sigma_xy_at_x_5: probe("stress.xy", h),
      },
    });
    return outputs;
  },
};
