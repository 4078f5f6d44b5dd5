// Problems of many kinds, each with values for its parameters that change one stage of a solve or another.
import { defineTheory, normSquared, positive, product, scalar, work } from "../../src/theory/index.js";
import { neoHooke } from "./theories.js";

const box = (cells, more) => ({ generator: "box", size: ["width", 1], cells, ...more });
const elastic = (more) => ({ theory: "elasticity", E: "E", nu: 0.3, ...more });
const held = { type: "clamp", where: "xmin" };
const pulled = (value = "load") => ({ type: "traction", where: "xmax", value: [value, `0.3 * (${value})`] });
const periodic = ["x", "y"].map((axis) => ({ type: "periodic", between: [`${axis}min`, `${axis}max`] }));
const outputs = {
  tip: { probe: "u.x", at: ["width", 0.4] },
  peak: { max: "mises(stress)" },
  force: { reaction: "u.x", where: "xmin" },
};
const COMMON = { load: [0.01, 0.02, -0.015, 0], E: [1, 2.5], cells: [3, 4], width: [2, 1.5] };

/** The first value of each parameter is the problem's own. */
function changing(problem, values = {}, options = {}) {
  const all = { ...COMMON, ...values };
  const parameters = Object.fromEntries(Object.entries(all).map(([name, [first]]) => [name, first]));
  const plate = { mesh: box(["cells", 2]), materials: [elastic()], conditions: [held, pulled()], outputs };
  return { problem: { parameters, geometry: "plane-strain", ...plate, ...problem }, values: all, options };
}

const cell = {
  mesh: { generator: "box", size: [1, 1], cells: [2, 2] },
  materials: [{ theory: "elasticity", E: "E * (1 + x * y)", nu: 0.3 }],
};

/** Linear, with a tangent that is not symmetric. */
const drifting = defineTheory({
  name: "drifting",
  parameters: { k: positive("stress") },
  fields: { w: scalar({ order: 2 }) },
  energy: ({ w }, { k }) => product(0.5, k, normSquared(w.grad)),
  dissipation: ({ w }) => work(w.grad.at(0), w),
  surface: { parameters: { spring: positive("stress") }, energy: ({ w }, { spring }) => product(0.5, spring, w, w) },
});

export const CHANGING = {
  multigrid: changing({ solver: "iterative", mesh: box(["4 * cells", 6]) }),
  "constants, orders and derived parameters": changing(
    { materials: [elastic({ E: "stiff", nu: "nu", orders: { u: "order" } })] },
    { stiff: ["2 * E", 3, "1 + load"], nu: [0.3, 0.5, 0.7], order: [2, 1, 3] },
  ),
  "supports that move, come and go": changing(
    {
      conditions: [
        held,
        { type: "fix", where: { formula: "x > width - 1e-9 and y < reach" }, values: { "u.y": "sag" } },
        {
          type: "equation",
          terms: [0.5, 1].map((x, k) => ({ component: "u.x", at: [x, 1], factor: k ? "lever" : 1 })),
        },
        pulled(),
      ],
    },
    { reach: [0.1, 0.6, -1], sag: [0.01, 0, 0.02], lever: [-1, -2] },
  ),
  "two materials, and outputs with parameters": changing(
    {
      materials: [elastic({ where: { formula: "x < border" } }), elastic({ E: 5, nu: 0.5 })],
      outputs: { ...outputs, at: { line: "E * stress.xx", from: [0, "level"], to: [1, 1], points: 4 } },
    },
    { border: [0.7, 0.75, 1.2], level: [0, 0.5] },
  ),
  "tables with parameters": changing(
    {
      tables: {
        soft: {
          points: [
            [0, 1],
            [2, "end"],
          ],
        },
        ramp: {
          points: [
            [0, 0],
            ["knee", 1],
            [1, 0.5],
          ],
        },
      },
      materials: [elastic({ E: "E * soft(x)" })],
      conditions: [held, pulled("load * ramp(t)")],
      analysis: { steps: "steps" },
    },
    { end: [1, 3], knee: [0.5, 0.3], steps: [2, 3] },
  ),
  stages: changing(
    {
      conditions: [held, pulled("load * t"), { type: "hold", where: "ymax", components: ["u.y"], from: "from" }],
      analysis: { steps: 3 },
    },
    { from: [0, 0.4, 0.7] },
  ),
  "a mixed element, and an initial state": changing(
    {
      materials: [
        { theory: "strain-gradient", E: "E", nu: 0.3, gradient: { model: "couple-stress", length: "length" } },
      ],
      initial: { values: { "u.y": "start * x" } },
      conditions: [held, pulled(), { type: "hold", where: "ymax", components: ["u.y"] }],
    },
    { length: [0.2, 0.05, 0], start: [0, 0.01] },
  ),
  splines: changing({ materials: [elastic({ splines: ["u"], orders: { u: "order" } })] }, { order: [2, 3] }),
  "Argyris triangles": changing({
    mesh: box(["cells", 2], { cellType: "triangle" }),
    materials: [
      {
        theory: "strain-gradient",
        E: "E",
        nu: 0.3,
        gradient: { model: "couple-stress", length: 0.2 },
        element: "argyris",
      },
    ],
  }),
  "a split": changing(
    {
      mesh: box([4, 2]),
      conditions: [
        held,
        pulled(),
        { type: "split", where: { formula: "abs(x - cut * width) < 1e-9 and y < 0.6" }, fields: ["u"] },
      ],
    },
    { cut: [0.5, 0.25] },
  ),
  "a body of revolution, refined": changing(
    {
      geometry: "axisymmetric",
      conditions: [{ type: "fix", where: "ymin", values: { "u.y": 0 } }, pulled()],
      outputs: { tip: outputs.tip },
    },
    {},
    { refine: 1 },
  ),
  grains: changing(
    {
      mesh: { generator: "voronoi", size: ["width", 1], cellSize: "2 / cells", grains: 3, seed: "seed" },
      materials: [
        {
          theory: "elasticity",
          C11: "3 * E",
          C12: 1,
          C44: "c",
          grains: { orientations: { random: "texture" }, values: { c: [1, 2, "third"] } },
        },
      ],
    },
    { seed: [1, 2], texture: [1, 2], third: [1, 3] },
  ),
  plasticity: changing(
    {
      materials: [{ theory: "j2", E: "E", nu: 0.3, yieldStress: "0.015 + hardening * p" }],
      conditions: [held, pulled("load * t")],
      analysis: { steps: 3 },
    },
    { hardening: [0.1, 0.3] },
  ),
  "a user's theory": changing(
    { materials: [elastic({ theory: "neo-hooke" })], outputs: { tip: outputs.tip } },
    {},
    { theories: [neoHooke] },
  ),
  "an unsymmetric tangent and a surface law": changing(
    {
      materials: [{ theory: "drifting", k: "E" }],
      conditions: [
        held,
        { type: "body-force", field: "w", value: "load" },
        { type: "surface", where: "xmax", law: { spring: "spring" } },
      ],
      outputs: { tip: { probe: "w", at: [1, 1] } },
    },
    { spring: [1, 2] },
    { theories: [drifting] },
  ),
  relaxation: changing(
    { materials: [elastic({ relaxation: [{ share: "share", time: 0.5 }] })], analysis: { steps: 3 } },
    { share: [0.3, 0.5] },
  ),
  "arc length": changing({
    materials: [{ theory: "neo-hookean", E: "E", nu: 0.3 }],
    outputs: { tip: outputs.tip },
    conditions: [held, pulled("load * t")],
    analysis: { arcLength: 0.2, steps: 3 },
  }),
  transient: changing(
    {
      materials: [elastic({ density: 1 })],
      conditions: [held, pulled(), { type: "point-mass", at: [1, 1], value: "mass" }],
      analysis: { type: "transient", duration: 1, steps: 4 },
    },
    { mass: [1, 2] },
  ),
  modes: changing(
    {
      materials: [elastic({ density: 1 })],
      conditions: [held],
      analysis: { type: "modal", modes: "modes" },
      outputs: {},
    },
    { modes: [2, 3] },
  ),
  harmonic: changing(
    {
      materials: [elastic({ density: 1 })],
      analysis: { type: "harmonic", frequencies: ["f", 0.2] },
      outputs: { tip: outputs.tip },
    },
    { f: [0.05, 0.1] },
  ),
  bands: changing(
    {
      materials: [elastic({ E: "E + x", density: 1 })],
      conditions: periodic,
      analysis: { type: "bands", bands: 2, waveVectors: [["k", 0.4]] },
      outputs: {},
    },
    { k: [0.3, 1] },
  ),
  homogenization: changing({
    materials: [elastic({ E: "E + x * y" })],
    conditions: [],
    analysis: { type: "homogenization", scheme: "asymptotic" },
    outputs: {},
  }),
  "a homogenized material": changing({ materials: [{ theory: "elasticity", homogenized: cell }] }),
  "two scales": changing({
    mesh: box([1, 1]),
    materials: [{ theory: "two-scale", unitCell: cell }],
    outputs: { tip: outputs.tip },
  }),
  "boundary elements": changing({
    method: { type: "boundary-elements" },
    mesh: { generator: "disc", radius: "width", cells: { radial: 2, around: "cells + 1" } },
    materials: [{ theory: "strain-gradient", E: "E", nu: 0.3, gradient: { model: "aifantis", length: 0.5 } }],
    conditions: [{ type: "fix", where: "boundary", values: { u: ["load * x", 0] } }],
    outputs: { inner: { probe: "u.x", at: [0.3, 0.2] } },
  }),
};
