// A linear time step beside its product and its triangular solves, as the run itself makes them. Prints one line of JSON.
import { solve } from "../dist/index.js";

const [cells, steps] = process.argv.slice(2).map(Number);
const spent = { addImage: 0, forwardFronts: 0, backwardFronts: 0 };
let memory;

// Times those calls of the kernel, and finds its memory.
const { Instance } = WebAssembly;
WebAssembly.Instance = function (module, imports) {
  const exports = { ...new Instance(module, imports).exports };
  for (const name of Object.keys(spent)) {
    const call = exports[name];
    exports[name] = (...values) => {
      const start = performance.now();
      call(...values);
      spent[name] += performance.now() - start;
      memory = imports.env.memory;
    };
  }
  return { exports };
};

const problem = (count) => ({
  geometry: "plane-strain",
  mesh: { generator: "box", size: [1, 1], cells: [cells, cells] },
  materials: [
    { theory: "gradient-elastodynamics", E: 100, nu: 0.25, density: 1, length: 0.05, alpha: 4, beta: 2, gamma: 1 },
  ],
  conditions: [
    { type: "symmetry", where: "boundary" },
    { type: "point-force", at: [0.5, 0.5], value: ["sin(90 * t)", 0] },
  ],
  analysis: { type: "transient", duration: 0.001 * count, steps: count, record: [0.01] },
});

const marks = [];
const mark = () =>
  void marks.push({
    now: performance.now(),
    kernel: Object.values(spent).reduce((a, b) => a + b),
    bytes: memory.buffer.byteLength,
  });
const { stats } = await solve(problem(steps + 10), { threads: 1, onStep: mark });
const [first, last] = marks;
const each = (key) => (last[key] - first[key]) / steps / 1000;
console.log(
  JSON.stringify({
    unknowns: stats.unknowns,
    seconds: each("now"),
    algebra: each("kernel"),
    growth: last.bytes - first.bytes,
  }),
);
