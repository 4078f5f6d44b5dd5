// Fredriksson, Gudmundson and Mikkelsen, Int. J. Solids Struct. 46 (2009).
import { describeMaterial, solve } from "mindlin";
import { graded, inTurn, legs } from "../support.js";

const metal = ({ E, nu, H, sigma_y }, length) => ({
  theory: "gudmundson",
  E,
  nu,
  yieldStress: sigma_y,
  hardening: H,
  length,
});

/** A film between hard faces. `path` lists the mean shear and normal strain at t = 1, 2, ... */
async function film(constants, L, path, stepsPerLeg) {
  const { h } = constants;
  const material = { ...metal(constants, L), orders: { plasticStrain: 2 } };
  const { cells, grading } = graded(h / 2, Math.min(h / 2, ...(await describeMaterial(material)).layerWidths) / 8, 1.2);
  return solve({
    tables: { shear: legs(path.map(([shear]) => shear * h)), stretch: legs(path.map(([, stretch]) => stretch * h)) },
    geometry: "plane-strain",
    mesh: { generator: "box", size: [h, [h / 2, h / 2]], cells: [1, cells], grading: [1, [grading, 1 / grading]] },
    materials: [material],
    conditions: [
      { type: "periodic", between: ["xmin", "xmax"] },
      { type: "microhard", where: ["ymin", "ymax"] },
      { type: "fix", where: "ymin", values: { u: 0 } },
      { type: "fix", where: "ymax", values: { u: ["shear(t)", "stretch(t)"] } },
    ],
    analysis: { duration: path.length, steps: stepsPerLeg * path.length, record: path.map((_, k) => k + 1) },
    outputs: {
      shear: { reaction: `u.x / ${h}`, where: "ymax" },
      normal: { reaction: `u.y / ${h}`, where: "ymax" },
      profile: { probe: "2 * plasticStrain.xy", at: [0.1, 0.25, 0.5].map((y) => [0, y * h]) },
    },
  });
}

/** The layers of a quarter cell along one axis, between the edges of the fibres and graded towards them. */
function layers(length, fibre, first) {
  const edges = [...new Set([fibre, length - fibre])].sort((a, b) => a - b);
  const middle = edges.length > 1 ? [(edges[1] - edges[0]) / 2, (edges[1] - edges[0]) / 2] : [];
  const size = [edges[0], ...middle, edges[0]];
  const spacing = size.map((width) => graded(width, first, 1.8));
  return {
    size,
    cells: spacing.map(({ cells }) => cells),
    grading: spacing.map(({ grading }, k) => (k % 2 === 0 ? 1 / grading : grading)),
  };
}

/** A quarter of the cell. Under shear it is antisymmetric about both axes. */
async function composite(constants, { wf, hf }, L, Gamma, isClamped) {
  const { E, nu, h, sigma_y } = constants;
  const w = Math.sqrt(3) * h;
  const axes = [layers(w, wf, Math.min(L, h) / 10), layers(h, hf, Math.min(L, h) / 10)];
  const fibres = { formula: `(x < ${wf} and y < ${hf}) or (x > ${w - wf} and y > ${h - hf})` };
  const { curves } = await solve({
    tables: { shear: legs(Gamma) },
    geometry: "plane-strain",
    mesh: {
      generator: "box",
      ...Object.fromEntries(["size", "cells", "grading"].map((key) => [key, axes.map((axis) => axis[key])])),
    },
    materials: [
      { theory: "elasticity", E, nu, where: fibres },
      { ...metal(constants, L), orders: { plasticStrain: 2 } },
    ],
    conditions: [
      {
        type: "microhard",
        where: {
          formula: `(x < ${wf + 1e-9 * h} and y < ${hf + 1e-9 * h}) or (x > ${w - wf - 1e-9 * h} and y > ${h - hf - 1e-9 * h})`,
        },
      },
      { type: "fix", where: ["xmin", "ymin"], values: { "plasticStrain.xx": 0, "plasticStrain.yy": 0 } },
      { type: "fix", where: ["ymin", "ymax"], values: { "u.x": "shear(t) * y" } },
      { type: "fix", where: ["xmin", "xmax", ...(isClamped ? ["ymax"] : [])], values: { "u.y": 0 } },
    ],
    analysis: { duration: Gamma.length, steps: 4 * Gamma.length, record: Gamma.map((_, k) => k + 1) },
    outputs: { tau: { reaction: `u.x / ${w * sigma_y}`, where: "ymax" } },
  });
  return curves.tau;
}

export default {
  async "film-shear"({ L, Gamma, ...constants }) {
    const run = async (length) => (await film(constants, length, [[Gamma, 0]], 4)).outputs;
    return {
      tau: await inTurn(L, async (length) => (await run(length)).shear),
      gamma_p_for_L_025: (await run(0.25 * constants.h)).profile,
    };
  },

  async "film-cyclic"({ L, Gamma, ...constants }) {
    return {
      tau: (
        await film(
          constants,
          L,
          Gamma.map((shear) => [shear, 0]),
          25,
        )
      ).curves.shear,
    };
  },

  async "film-stretch-then-shear"({ L, e, Gamma, ...constants }) {
    const { curves } = await film(
      constants,
      L,
      [0, ...Gamma].map((shear) => [shear, e]),
      60,
    );
    return {
      sigma_yy_after_stretch: curves.normal[0],
      sigma_xy: curves.shear.slice(1),
      sigma_yy: curves.normal.slice(1),
    };
  },

  async "composite-printed-conditions"({ A, B, L, Gamma, ...constants }) {
    const runs = Object.entries({ A, B }).flatMap(([name, layout]) => L.map((length) => ({ name, layout, length })));
    const entries = await inTurn(runs, async ({ name, layout, length }) => [
      `tau_${name}_L${Number((length / constants.h).toPrecision(12))}`,
      await composite(constants, layout, length, Gamma, false),
    ]);
    return Object.fromEntries(entries);
  },

  "composite-clamped-faces": async ({ A, B, L, Gamma, ...constants }) => ({
    tau_A: await composite(constants, A, L, Gamma, true),
    tau_B: await composite(constants, B, L, Gamma, true),
  }),
};
