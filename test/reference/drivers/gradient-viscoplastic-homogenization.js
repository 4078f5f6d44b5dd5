// Runesson, Ekh and Larsson, Comput. Methods Appl. Mech. Engrg. 317, 927-951 (2017).
import { describeMaterial, solve } from "mindlin";
import { graded, inTurn } from "../support.js";

const SCHEMES = { uD: "affine", uN: "traction" };
const OUTER = { xiD: "microfree", xiN: "microtied", hard: "microhard" };

const grainsOf = ({ E, nu, l, H_gra, H_loc, sigma_Y, t_star }, theory) => ({
  theory,
  E,
  nu,
  yieldStress: sigma_Y,
  hardening: H_loc,
  gradientHardening: H_gra,
  length: l,
  viscosity: t_star > 0 ? { rate: 1 / t_star, stress: sigma_Y } : undefined,
});

/** Two layers to a grain, whose cells grow from its walls, and the places of the walls between grains. */
function axisOf(lengths, first, growth) {
  const halves = lengths.flatMap((length) => {
    const { cells, grading } = graded(length / 2, first(length), growth);
    return [grading, 1 / grading].map((ratio) => ({ size: length / 2, cells, grading: ratio }));
  });
  return (key) => halves.map((half) => half[key]);
}

const layerOf = async (material) => Math.min(...(await describeMaterial(material, { geometry: "1d" })).layerWidths);

/** One step of backward Euler for each row of strains. */
async function drive({ dt }, problem, scheme, strains) {
  const steps = Object.values(strains)[0].length;
  const table = (values) => ({ points: [0, ...values].map((value, k) => [k * dt, value]) });
  const { curves, stats } = await solve({
    ...problem,
    tables: Object.fromEntries(Object.entries(strains).map(([name, values]) => [name, table(values)])),
    analysis: {
      type: "homogenization",
      scheme,
      strain: Object.fromEntries(Object.keys(strains).map((name) => [name, `${name}(t)`])),
      duration: steps * dt,
      steps,
    },
  });
  if (stats.steps !== steps) throw new Error(`${stats.steps} steps were taken in place of ${steps}`);
  return curves;
}

const walls = (axis, count) => Array.from({ length: count - 1 }, (_, k) => `${axis}interface${2 * k + 2}`);

async function bar(constants, outer) {
  const { grains, strain } = constants;
  const material = grainsOf(constants, "viscoplastic-grains-bar");
  const layer = await layerOf(material);
  const axis = axisOf(grains, (length) => Math.min(length, layer) / 200, 1.05);
  const problem = {
    geometry: "1d",
    mesh: { generator: "box", size: [axis("size")], cells: [axis("cells")], grading: [axis("grading")] },
    materials: [material],
    conditions: [
      ...walls("x", grains.length).map((where) => ({ type: "microhard", where })),
      { type: OUTER[outer], where: "boundary" },
    ],
  };
  return (await drive(constants, problem, "affine", { xx: strain })).macroStress.flat();
}

/** A square that lines cut into rectangles. `shares` are their sides over L, and `boundaries` the microhard faces. */
async function sample(constants, pair, shares, boundaries, fineness) {
  const { L, strain } = constants;
  const [scheme, outer] = pair.split("_");
  const material = grainsOf(constants, "viscoplastic-grains");
  const layer = await layerOf(material);
  const first = (length) => Math.min(length / 2, layer) / fineness;
  const axes = shares.map((axisShares) =>
    axisOf(
      axisShares.map((share) => share * L),
      first,
      2,
    ),
  );
  const [size, cells, grading] = ["size", "cells", "grading"].map((key) => axes.map((axis) => axis(key)));
  const problem = {
    geometry: "plane-strain",
    mesh: { generator: "box", size, cells, grading },
    materials: [material],
    conditions: [
      { type: "microhard", where: boundaries },
      { type: OUTER[outer], where: "boundary" },
    ],
    outputs: { tau: { entry: "macroStress[2]" }, meanP: { mean: "p" } },
  };
  const column = (k, factor) => strain.map((row) => factor * row[k]);
  return drive(constants, problem, SCHEMES[scheme], { xx: column(0, 1), yy: column(1, 1), xy: column(2, 1 / 2) });
}

const array = (constants, pair, shares, fineness) =>
  sample(constants, pair, shares, [...walls("x", shares[0].length), ...walls("y", shares[1].length)], fineness);

/** Merges what `action` gives for each condition, with that condition's name behind each key. */
async function under(conditions, action) {
  const all = await inTurn(conditions, action);
  const entries = all.flatMap((outputs, k) =>
    Object.entries(outputs).map(([name, value]) => [`${name}_${conditions[k]}`, value]),
  );
  return Object.fromEntries(entries);
}

/** The lengths between some cuts of a side of 2, over that side. The grains grow with L. */
const sharesOf = (cuts) => [...cuts, 2].map((cut, k) => (cut - (cuts[k - 1] ?? 0)) / 2);

export default {
  "bar-three-grains": (constants) =>
    under(Object.keys(OUTER), async (outer) => ({
      stress: await bar(constants, outer),
      final_stress_rate_independent: (await bar({ ...constants, t_star: 0 }, outer)).at(-1),
    })),

  "bar-reversal-and-hold": (constants) =>
    under(Object.keys(OUTER), async (outer) => ({ stress: await bar(constants, outer) })),

  "four-grains-shear": (constants) =>
    under(["uN_xiD", "uD_xiD", "uD_hard"], async (pair) => {
      const shares = [[0.75], [1.25]].map(sharesOf);
      return { tau: (await array(constants, pair, shares, 8)).tau };
    }),

  "embedded-grain-bounds": (constants) =>
    under(["uN_xiD", "uN_xiN", "uD_xiD", "uD_xiN"], async (pair) => {
      const shares = [
        [0.25, 1.5],
        [0.25, 1.25],
      ].map(sharesOf);
      const [x, y] = ["x", "y"].map((axis) => `${axis} / ${constants.L / 2}`);
      const frame = { formula: `abs(max(abs(${x} - 0.875) - 0.625, abs(${y} - 0.75) - 0.5)) < 1e-9` };
      const { tau, potential } = await sample(constants, pair, shares, frame, 8);
      return { tau: tau.at(-1), energy: potential.at(-1) };
    }),

  "twenty-five-grains": (constants) =>
    under(["uN_xiD", "uD_xiD"], async (pair) => {
      const { tau, meanP } = await array(constants, pair, Array(2).fill(Array(5).fill(1 / 5)), 4);
      return { tau: tau.at(-1), mean_p: meanP.at(-1) };
    }),
};
