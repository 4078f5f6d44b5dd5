// The elastic limit of micropolar crystal plasticity, which is Cosserat elasticity.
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

export default {
  "cosserat-elastic-shear-layer": async ({ H, Gamma, ...constants }) =>
    byKey(await inTurn(H, (thickness) => shearLayer(solid(constants), thickness, Gamma))),

  "cosserat-elastic-hole": async ({ a, S, ...constants }) => ({
    stress_concentration: await inTurn(a, (radius) => concentration(solid(constants), radius, S)),
  }),
};
