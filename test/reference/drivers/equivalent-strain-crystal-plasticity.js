// Wulfinghoff and Böhlke, Proc. R. Soc. A 468 (2012) 2682-2703.
import { solve } from "mindlin";

const crystal = ({ C11, C12, C44, Kg, H, q, tau0, eta }, more) => ({
  theory: "equivalent-strain-crystal",
  ...{ C11, C12, C44, gradientModulus: Kg, hardening: H, latentRatio: q, yieldStress: tau0 },
  viscosity: eta > 0 ? { rate: 1, stress: eta } : undefined,
  slipSystems: "fcc",
  ...more,
});

/** Solves for each size, and lists every output by size. */
async function bySize(sizes, run) {
  const lists = {};
  for (const size of sizes)
    for (const [name, value] of Object.entries(await run(size))) (lists[name] ??= []).push(value);
  return lists;
}

/** One column of cells through a layer with microhard faces, fine enough for a boundary layer of that width. */
function column(h, width) {
  const cells = Math.ceil(Math.max(12, h / width));
  const mesh = { generator: "box", size: [h, h, h], cells: [1, 1, cells] };
  return { geometry: "3d", mesh, walls: { type: "microhard", where: ["zmin", "zmax"] } };
}

const periodic = (axis, jump) => ({ type: "periodic", between: [`${axis}min`, `${axis}max`], jump });

async function layer(parameters, h) {
  const { Kg, H, q, tau0, Gamma1, Gamma2 } = parameters;
  // Latent hardening lags by a step, which may cost a thousandth of the stress.
  const fastest = Math.max(Math.abs(Gamma1), Math.abs(Gamma2 - Gamma1) / 2);
  const steps = 3 * Math.max(5, Math.ceil((1000 * H * (q - 1) * fastest) / (tau0 + H * Math.abs(Gamma1))));
  const { walls, ...body } = column(h, Math.sqrt(Kg / H) / 2);
  const slipSystems = [{ direction: [1, 0, 0], normal: [0, 0, 1] }];
  const { curves } = await solve({
    ...body,
    tables: {
      shear: {
        points: [
          [0, 0],
          [1, Gamma1],
          [3, Gamma2],
        ],
      },
    },
    materials: [crystal(parameters, { slipSystems, orders: { u: 3, microSlip: 2 } })],
    conditions: [
      walls,
      periodic("x"),
      periodic("y"),
      { type: "fix", where: ["zmin", "zmax"], values: { u: ["shear(t) * z", 0, 0] } },
    ],
    analysis: { duration: 3, steps, record: [1] },
    outputs: { tau: { mean: "stress.xz" }, zeta: { probe: "microSlip", at: [0, 0, h / 2] } },
  });
  const { tau, zeta } = curves;
  return { tau_at_Gamma1: tau[0], zeta_mid_at_Gamma1: zeta[0], tau_at_Gamma2: tau[1], zeta_mid_at_Gamma2: zeta[1] };
}

async function film(parameters, h) {
  const { C11, C12, Kg, H, eps } = parameters;
  const { walls, ...body } = column(h, Math.sqrt(Kg / (H + (C11 + C12) / 12)));
  const { outputs } = await solve({
    ...body,
    materials: [crystal(parameters, { orders: { u: 3, microSlip: 2 } })],
    conditions: [
      walls,
      periodic("x", { "u.x": `${eps * h} * t` }),
      periodic("y", { "u.y": `${eps * h} * t` }),
      { type: "fix", where: "zmin", values: { u: [`${eps} * t * x`, `${eps} * t * y`, 0] } },
    ],
    analysis: { steps: 5 },
    outputs: { mean_sigma_xx: { mean: "stress.xx" }, zeta_max: { max: "microSlip" } },
  });
  return outputs;
}

/** The mesh and the steps are part of these cases. */
async function cube(parameters, L, conditions, reaction) {
  const { n, steps, Hchi, euler_deg } = parameters;
  const { outputs } = await solve({
    geometry: "3d",
    mesh: {
      generator: "voronoi",
      size: [L, L, L],
      grains: { grid: [2, 2, 2] },
      cells: [n, n, n],
      cellType: "hexahedron",
    },
    materials: [crystal(parameters, { coupling: Hchi, orders: { u: 1 }, grains: { orientations: euler_deg } })],
    conditions,
    analysis: { steps },
    outputs: { load: { reaction, where: "zmax" }, slip: { mean: "accumulatedSlip" } },
  });
  return outputs;
}

async function tension(parameters, L) {
  const supports = [
    { type: "fix", where: ["zmin", "zmax"], values: { "u.z": `${parameters.eps} * t * z` } },
    { type: "fix", where: { point: [0, 0, 0] }, values: { u: [0, 0, null] } },
    { type: "fix", where: { point: [L, 0, 0] }, values: { "u.y": 0 } },
  ];
  const free = await cube(parameters, L, supports, "u.z");
  const hard = await cube(parameters, L, [...supports, { type: "microhard", where: "grain-boundaries" }], "u.z");
  return {
    stress_free: free.load / L ** 2,
    mean_gamma_eq_free: free.slip,
    stress_hard: hard.load / L ** 2,
    mean_gamma_eq_hard: hard.slip,
  };
}

async function torsion(parameters, L) {
  const x = `(x - ${L / 2})`;
  const y = `(y - ${L / 2})`;
  const angle = `${parameters.angle} * t`;
  const supports = [
    { type: "fix", where: "zmin", values: { u: 0 } },
    { type: "fix", where: "zmax", values: { u: [`-${y} * ${angle}`, `${x} * ${angle}`, 0] } },
  ];
  const { load, slip } = await cube(parameters, L, supports, `${x} * u.y - ${y} * u.x`);
  return { torque_over_L3: load / L ** 3, mean_gamma_eq: slip };
}

export default {
  "single-slip-layer-reversal": (parameters) => bySize(parameters.h, (h) => layer(parameters, h)),
  "fcc-film-biaxial": (parameters) => bySize(parameters.h, (h) => film(parameters, h)),
  "eight-grain-tension": (parameters) => bySize(parameters.L, (L) => tension(parameters, L)),
  "eight-grain-torsion": (parameters) => bySize(parameters.L, (L) => torsion(parameters, L)),
};
