// Zybell, Mühlich and Kuna, Arch. Appl. Mech. 79 (online 2008).
import { describeMaterial, solve } from "mindlin";
import { byKey, graded, inTurn } from "../support.js";

const porous = (E, nu, porosity, cellRadius) => ({ theory: "porous", E, nu, porosity, cellRadius });

/** The meshed cell, with a displacement on its outer edge. */
async function cell({ E, nu, f, R }, geometry, u, outputs) {
  const around = 12;
  const radial = Math.max(6, Math.ceil(-8 * Math.log(f || 1)));
  const { outputs: found } = await solve({
    geometry,
    mesh: {
      radius: R,
      cells: { radial, around },
      ...(f > 0 ? { generator: "annulus", innerRadius: R * Math.sqrt(f), grading: f ** -0.5 } : { generator: "disc" }),
    },
    materials: [{ theory: "elasticity", E, nu, orders: { u: 3 } }],
    conditions: [{ type: "fix", where: "outer", values: { u } }],
    outputs: { energy: { integral: `energy / (pi * ${R}^2)` }, ...outputs },
  });
  return found;
}

/** Returns the meshed values, once the closed form has been seen to agree with them. */
function agreed(meshed, formulas, tolerance) {
  for (const [name, value] of Object.entries(meshed)) {
    const a = [value].flat();
    const b = [formulas[name]].flat();
    const scale = Math.max(...b.map(Math.abs), formulas.scales?.[name] ?? 0);
    const miss = Math.max(...a.map((entry, k) => Math.abs(entry - b[k])));
    if (!(miss <= tolerance * scale)) throw new Error(`${name} is ${a} in the meshed cell, and ${b} in closed form`);
  }
  return meshed;
}

const moduli =
  (geometry) =>
  async ({ E, nu, R, f }) =>
    byKey(
      await inTurn(f, async (porosity) => {
        const energy = async (u) => (await cell({ E, nu, f: porosity, R }, geometry, u)).energy;
        const Kb = (await energy(["x", "y"])) / 2;
        const m = (await energy(["y", "x"])) / 2;
        const a1 = (await energy(["x^2 - y^2", "2 * x * y"])) / 32;
        const a2 = (await energy(["x^2 - y^2", "-2 * x * y"])) / 32;
        const { constants } = await describeMaterial(porous(E, nu, porosity, R), { geometry });
        const meshed = { C1111: Kb + m, C1122: Kb - m, C1212: m, a1, a2 };
        return agreed(meshed, { ...constants, scales: { C1122: constants.C1111 } }, 1e-4);
      }),
    );

async function hoopStress({ E, nu, f, R, strain: [e11, e22, shear], gradient: k }, geometry) {
  // U_i,j, and U_i,jk = e_ij,k + e_ik,j - e_jk,i.
  const grad = [
    [e11, shear / 2],
    [shear / 2, e22],
  ];
  const gradGrad = [
    [
      [k[0], k[4]],
      [k[4], k[2] - k[1]],
    ],
    [
      [k[5] - k[4], k[1]],
      [k[1], k[3]],
    ],
  ];
  const angles = Array.from({ length: 8 }, (_, n) => 45 * n);
  const padded = (tensor) => (Array.isArray(tensor) ? [...tensor, nought(tensor[0])].map(padded) : tensor);
  const nought = (tensor) => (Array.isArray(tensor) ? tensor.map(nought) : 0);
  const state = { u: { grad: padded(grad), gradGrad: padded(gradGrad) } };
  const described = await Promise.all(
    angles.map(
      async (hoopAngle) =>
        (
          await describeMaterial(
            { ...porous(E, nu, f, R), element: "argyris", strength: 1, hoopAngle },
            { geometry, state },
          )
        ).quantities,
    ),
  );

  const u = gradGrad.map(
    ([[xx, xy], [, yy]], i) =>
      `${grad[i][0]} * x + ${grad[i][1]} * y + ${xx / 2} * x^2 + ${xy} * x * y + ${yy / 2} * y^2`,
  );
  // The wall is free, so the hoop stress is the trace. Its harmonics, as integrals, give it between the nodes too.
  const harmonic = (wave, n) => ({ mean: `(stress.xx + stress.yy) * ${wave}(${n} * atan2(y, x))`, where: "inner" });
  const orders = [0, 1, 2, 3, 4, 5];
  const outputs = Object.fromEntries(
    orders.flatMap((n) => ["cos", "sin"].map((wave) => [wave + n, harmonic(wave, n)])),
  );
  const found = await cell({ E, nu, f, R }, geometry, u, outputs);
  const hoopAt = (degrees) => {
    const t = (degrees * Math.PI) / 180;
    const term = (n) => found[`cos${n}`] * Math.cos(n * t) + found[`sin${n}`] * Math.sin(n * t);
    return orders.reduce((sum, n) => sum + (n === 0 ? 1 : 2) * term(n), 0);
  };
  const peak = Array.from({ length: 36000 }, (_, n) => n / 100).reduce((a, b) => (hoopAt(b) > hoopAt(a) ? b : a));
  const [{ failureIndex: peakHoopStress, failureAngle: peakAngle, energy }] = described;
  const hoop = described.map((description) => description.hoopStress);
  // Peaks may be level, so the closed form's angle is judged by the meshed stress there.
  agreed(
    { hoop: angles.map(hoopAt), peaks: [hoopAt(peak), hoopAt(peakAngle)], energy: found.energy },
    { hoop, peaks: [peakHoopStress, peakHoopStress], energy, scales: { peaks: Math.max(...hoop.map(Math.abs)) } },
    2e-3,
  );
  return { hoop, hoop_max: peakHoopStress, angle_of_max_deg: peakAngle, energy_density: energy };
}

async function hole({ nu, f, R_over_rho, remote_S11, remote_S22 }) {
  const results = await inTurn(R_over_rho, async (R) => {
    const material = porous(1, nu, f, R);
    const { layerWidths } = await describeMaterial(material, { geometry: "plane-strain" });
    const size = 100 * Math.max(1, ...layerWidths);
    const { cells, grading } = graded(size - 1, 0.06 * Math.min(0.5, ...layerWidths), 1.13);
    const { outputs } = await solve({
      geometry: "plane-strain",
      mesh: { generator: "plate-with-hole", radius: 1, size, cells: { radial: cells, around: 32 }, grading },
      materials: [material],
      conditions: [
        { type: "symmetry", where: ["xmin", "ymin"] },
        { type: "traction", where: "outer", value: [`${remote_S11} * nx`, `${remote_S22} * ny`] },
      ],
      outputs: {
        Sigma11_at_0_rho: { probe: "stress.xx", at: [0, 1] },
        Sigma22_at_rho_0: { probe: "stress.yy", at: [1, 0] },
        u1_at_rho_0: { probe: "u.x", at: [1, 0] },
        u2_at_0_rho: { probe: "u.y", at: [0, 1] },
      },
    });
    return outputs;
  });
  return byKey(results);
}

export default {
  "moduli-plane-stress": moduli("plane-stress"),
  "moduli-plane-strain": moduli("plane-strain"),
  "void-hoop-stress": (given) => hoopStress(given, "plane-strain"),
  "void-hoop-stress-plane-stress": (given) => hoopStress(given, "plane-stress"),
  "hole-size-effect-f02": hole,
  "hole-small-cells": hole,
  "hole-high-porosity": hole,
  "hole-no-voids-artefact": hole,
};
