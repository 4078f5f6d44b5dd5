// Solves problems that use meshing, formulas, Newton's method and recovery, and lists every bit of the results.
// It runs unchanged in Node, Deno, browsers and workerd.
import { solve } from "../../dist/index.js";
import { cosh, defineTheory, normSquared, pow, scalar } from "../../dist/theory.js";

const membrane = defineTheory({
  name: "membrane",
  parameters: {},
  fields: { w: scalar({ order: 3 }) },
  energy: ({ w }) => pow(normSquared(w.grad).plus(1), 0.8).plus(cosh(w)),
});

const PROBLEMS = [
  {
    geometry: "plane-strain",
    mesh: { generator: "plate-with-hole", radius: 1, size: 30, cells: { radial: 16, around: 10 }, grading: 47 },
    materials: [
      { theory: "strain-gradient", E: "exp(0.3)", nu: 0.5, gradient: { model: "couple-stress", length: 0.5 } },
    ],
    conditions: [
      { type: "symmetry", where: ["xmin", "ymin"] },
      { type: "traction", where: "xmax", value: ["1 + sin(y)", 0] },
    ],
    outputs: { peak: { probe: "stress.xx", at: [0.3, 1.1] }, force: { reaction: "u.x", where: "xmin" } },
  },
  {
    geometry: "3d",
    mesh: { generator: "cube-with-cavity", radius: 1, size: 3, cells: { radial: 3, around: 4 }, cellType: "tetra10" },
    materials: [{ theory: "elasticity", C11: 168, C12: 121, C44: 75, orientation: [20, 35, 70] }],
    conditions: [
      { type: "clamp", where: "wall" },
      { type: "body-force", value: ["log(1 + x)", "tanh(y)", "z^1.7"] },
    ],
    outputs: { peak: { max: "mises(stress)" } },
  },
  {
    geometry: "plane-strain",
    mesh: { generator: "box", size: [1, 1], cells: [5, 4], grading: [3, 0.7], cellType: "triangle" },
    materials: [{ theory: "membrane" }],
    conditions: [{ type: "fix", where: "xmin", values: { w: "atan2(y, 2) * cos(3 * y)" } }],
    outputs: { mean: { mean: "w" } },
  },
  {
    geometry: "plane-strain",
    mesh: { generator: "plate-with-hole", radius: 1, size: 3, cells: { radial: 4, around: 4 } },
    materials: [
      { theory: "gudmundson", E: 400, nu: 0.3, yieldStress: "1 + p^0.7", length: 0.3, where: { formula: "x > y" } },
      {
        theory: "j2",
        E: 300,
        nu: 0.3,
        yieldStress: "2 - exp(-9 * p)",
        viscosity: { rate: 0.1, stress: 1, exponent: 4.5 },
      },
    ],
    conditions: [
      { type: "symmetry", where: ["xmin", "ymin"] },
      { type: "fix", where: "xmax", values: { "u.x": "0.03 * sin(3 * t)" } },
    ],
    analysis: { steps: 5 },
    outputs: { force: { reaction: "u.x", where: "xmax" } },
  },
  {
    geometry: "1d",
    mesh: { generator: "box", size: [5], cells: [3] },
    materials: [
      {
        theory: "two-scale",
        unitCell: {
          mesh: { generator: "box", size: [0.2], cells: [3] },
          materials: [{ theory: "neo-hookean-bar", E: "exp(9 * x)", density: "2 + cos(40 * x)" }],
        },
      },
    ],
    conditions: [{ type: "traction", where: "xmax", value: "0.2 * sin(t)^2" }],
    analysis: { type: "transient", duration: 3, steps: 12 },
    outputs: { end: { probe: "u.x", at: [0] } },
  },
  {
    geometry: "plane-strain",
    mesh: { generator: "box", size: [1, 1], cells: [3, 3] },
    materials: [{ theory: "elasticity", E: "2 + sin(7 * x * y)", nu: 0.3, density: 1 }],
    conditions: ["x", "y"].map((axis) => ({ type: "periodic", between: [`${axis}min`, `${axis}max`] })),
    analysis: { type: "bands", bands: 3, waveVectors: [[0.7, 1.9]] },
  },
];

async function digest(bytes) {
  const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(hash, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export async function fingerprint(solver = solve) {
  const prints = [];
  for (const problem of PROBLEMS) {
    const result = await solver(problem, { theories: [membrane] });
    prints.push({ outputs: result.outputs, curves: result.curves, fields: await digest(result.toVtu()) });
  }
  return JSON.stringify(prints);
}

/** Large enough for threads: a block in single precision, and a cavity whose cells are condensed. */
const LARGE = [
  {
    geometry: "3d",
    mesh: { generator: "box", size: [1, 1, 1], cells: [8, 8, 8] },
    materials: [{ theory: "micromorphic", lambda: 1.5, mu: 1, coupling: 100, length: 0.1 }],
    conditions: [
      { type: "fix", where: "xmin", values: { u: 0 } },
      { type: "body-force", value: [0, -1, 0] },
    ],
  },
  {
    ...PROBLEMS[0],
    geometry: "3d",
    mesh: { generator: "cube-with-cavity", radius: 1, size: 9, cells: { radial: 6, around: 6 }, grading: 5 },
    conditions: [
      { type: "symmetry", where: ["xmin", "ymin", "zmin"] },
      { type: "traction", where: "xmax", value: [1, 0, 0] },
    ],
    outputs: {},
  },
];

export async function threadedPrint(threads, solver = solve) {
  const print = { isThreaded: true, bits: [] };
  for (const problem of LARGE) {
    const result = await solver(problem, { threads });
    print.isThreaded &&= result.stats.isThreaded;
    print.bits.push(await digest(result.field("u").values));
  }
  return print;
}
