// Short requests that ask for much time or memory, each by another route. Those with files are forms.
import { zlibSync } from "fflate";
import { bar, yielding } from "./hosted.js";

const times = (count, entry) => Array.from({ length: count }, (_, k) => entry(k));
const elastic = { theory: "elasticity", E: 1, nu: 0.3 };
const box = (...cells) => ({ generator: "box", size: cells.map(() => 1), cells });

const plane = (changes) => ({
  geometry: "plane-strain",
  mesh: box(40, 40),
  materials: [elastic],
  conditions: [{ type: "clamp", where: "boundary" }],
  ...changes,
});
const moving = (analysis) => plane({ materials: [{ ...elastic, density: 1 }], analysis });
const solid = (changes) => plane({ geometry: "3d", ...changes });
const shapes = (changes) =>
  plane({ mesh: { generator: "shapes", outline: { type: "rectangle", size: [1, 1] }, ...changes } });
const onBoundary = (changes) =>
  plane({
    method: { type: "boundary-elements" },
    mesh: { generator: "disc", radius: 1, cells: { radial: 1, around: 8 } },
    materials: [{ ...elastic, theory: "strain-gradient", gradient: { model: "aifantis", length: 0.1 } }],
    ...changes,
  });
const grains = (size, changes) => ({ generator: "voronoi", size, ...changes });
const named = (count, entry) => Object.fromEntries(times(count, (k) => [`a${k}`, entry(k)]));
const withConditions = (count, entry) => plane({ conditions: [...plane().conditions, ...times(count, entry)] });
const zigzag = { points: times(2000, (k) => [k, k % 2]) };
const aliased = (key, entry, count) =>
  JSON.stringify(plane({ [key]: 0 })).replace(
    `"${key}":0`,
    `"${key}": [&a ${JSON.stringify(entry)}${", *a".repeat(count)}]`,
  );

/** One block of zeros, which zlib packs a thousand to one. */
function packedPoints(count) {
  const packed = zlibSync(new Uint8Array(24 * count));
  const header = Buffer.from(Uint32Array.of(1, 24 * count, 24 * count, packed.length).buffer);
  const data = header.toString("base64") + Buffer.from(packed).toString("base64");
  return `<VTKFile type="UnstructuredGrid" byte_order="LittleEndian" compressor="vtkZLibDataCompressor">
<UnstructuredGrid><Piece NumberOfPoints="${count}" NumberOfCells="1"><Points>
<DataArray type="Float64" NumberOfComponents="3" format="binary">${data}</DataArray></Points></Piece></UnstructuredGrid></VTKFile>`;
}

const SQUARE = "*Node\n1,0,0\n2,1,0\n3,1,1\n4,0,1\n*Element, type=CPE4\n";
const STACK = SQUARE + times(3000, (k) => `${k + 1},1,2,3,4\n`).join("");
const deck = (text) => ({ problem: plane({ mesh: { file: "mesh" } }), mesh: text });

const typed = (theory) =>
  solid({
    mesh: box(1, 1, 1),
    theories: { mine: { fields: { u: { type: "vector", order: 1 } }, energy: "norm(grad(u))^2", ...theory } },
    materials: [{ theory: "mine" }],
  });

export const GREEDY = {
  "a theory of loops within loops": () =>
    typed({ energy: "sum(each(i, range(999), sum(each(j, range(999), u.x^2))))" }),
  "a theory of high derivatives": () =>
    typed({ fields: named(12, () => ({ type: "tensor", rank: 4, order: 5, derivatives: 4 })) }),
  "a theory of many fields": () =>
    typed({
      fields: named(12, () => ({ type: "tensor", rank: 4, order: 1 })),
      energy: `(${times(12, (k) => `norm(grad(a${k}))^2`).join(" + ")})^2`,
    }),
  "many materials with much history": () => ({
    ...typed({ history: named(12, () => ({ type: "tensor", rank: 4 })), update: named(12, (k) => `old(a${k})`) }),
    materials: times(3000, () => ({ theory: "mine" })),
  }),
  "a theory of large contractions": () =>
    typed({
      let: { "b[ijklmn]": "u[i] * u[j] * u[k] * u[l] * u[m] * u[n]" },
      energy: "sum(each(i, range(99), inner(b, b) + norm(dot(b, grad(u)))))",
    }),
  "a theory of many quantities": () => typed({ quantities: named(5000, () => "zeros(8)") }),
  "theories that extend each other": () =>
    plane({
      theories: named(100, (k) => ({
        extends: k ? `a${k - 1}` : "elasticity",
        energy: "norm(grad(u))^4",
        constants: { [`c${k}`]: 1 },
      })),
      materials: times(300, () => ({ ...elastic, theory: "a99" })),
    }),
  "a fine box": () => plane({ mesh: box(2000, 2000) }),
  "a fine sphere": () => solid({ mesh: { generator: "sphere", radius: 1, cells: { radial: 50, around: 40 } } }),
  "a long extrusion": () => solid({ mesh: { generator: "extrusion", section: box(30, 30), length: 1, cells: 900 } }),
  "small triangles": () => shapes({ cellSize: 0.001 }),
  "a line of small triangles": () => shapes({ cellSize: "max(1e-5, abs(x - 0.5) / 2)" }),
  "crossing circles": () =>
    shapes({ shapes: times(900, (k) => ({ type: "circle", radius: 0.3, centre: [0.35 + k / 3000, 0.5] })) }),
  "periodic images": () => shapes({ periodic: ["x", "y"], shapes: [{ type: "circle", radius: 100 }] }),
  "many grains": () => plane({ mesh: grains([1, 1], { grains: 9000 }) }),
  "many values of a grain with a high number": () =>
    plane({
      mesh: {
        nodes: [
          [0, 0],
          [1, 0],
          [0, 1],
        ],
        cells: [{ type: "triangle", nodes: [[0, 1, 2]] }],
        sets: { grain99999: { cells: [0] } },
      },
      materials: [{ ...elastic, grains: { values: named(3000, () => [1]) } }],
    }),
  "grains in a cluster": () =>
    solid({
      mesh: grains([1, 1, 1], {
        grains: times(2000, (k) => [k / 1e5, 0, 0]),
        cells: [30, 30, 30],
        cellType: "hexahedron",
      }),
    }),
  "grains in a needle": () =>
    solid({ mesh: grains([1, 1e-9, 1e-9], { grains: 9000, cells: [9000, 1, 1], periodic: ["x", "y", "z"] }) }),
  "a bundle of struts": () =>
    solid({
      mesh: {
        generator: "struts",
        cell: {
          nodes: times(3000, (k) => [0.3 + 0.4 * (k % 2), 0.5, 0.4 + k / 2e4]),
          struts: times(2999, (k) => [k, k + 1]),
        },
        size: 1,
        radius: 0.2,
      },
    }),
  "thin struts": () => solid({ mesh: { generator: "struts", cell: "cubic", size: 1, radius: 0.002 } }),
  "many load cases": () => ({
    geometry: "3d",
    mesh: box(5, 5, 5),
    materials: [{ ...elastic, E: "1 + x * y * z" }],
    analysis: { type: "homogenization", scheme: "asymptotic", symmetry: ["x", "y", "z"], refinement: true },
  }),
  "a unit cell at every point": () =>
    plane({
      mesh: box(12, 12),
      materials: [
        { theory: "two-scale", unitCell: { mesh: box(8, 8), materials: [{ theory: "neo-hookean", E: 1, nu: 0.3 }] } },
      ],
      conditions: [...plane().conditions, { type: "body-force", value: ["t", 0] }],
    }),
  "large unit cells at every point": () =>
    solid({
      mesh: box(8, 8, 8),
      materials: [{ theory: "two-scale", unitCell: { mesh: box(3, 3, 3), materials: [elastic] } }],
    }),
  "many boundary elements": () =>
    onBoundary({ mesh: { generator: "disc", radius: 1, cells: { radial: 1, around: 80 } } }),
  "many points inside a boundary": () =>
    onBoundary({ outputs: { a: { line: "stress.xx", from: [0, 0], to: [0.999, 0], points: 90_000 } } }),
  "a dense factor": () => solid({ mesh: box(11, 11, 11), solver: "direct" }),
  "slow multigrid": () => solid({ mesh: box(10, 10, 10), materials: [{ ...elastic, nu: 0.5 }], solver: "iterative" }),
  "cubic cells": () =>
    solid({
      mesh: box(4, 4, 4),
      materials: [{ ...elastic, theory: "micromorphic", coupling: 1, length: 1, orders: { u: 3, chi: 3 } }],
    }),
  "many steps": () => yielding(10_000),
  "many linear steps": () => ({ ...bar(1), analysis: { steps: 900_000 } }),
  "many waves": () => moving({ type: "transient", duration: 1, steps: 900_000, record: [] }),
  "many modes": () => moving({ type: "modal", modes: 3000 }),
  "many frequencies": () => moving({ type: "harmonic", frequencies: { from: 0, to: 1, count: 90_000 } }),
  "many plane waves": () => ({
    geometry: "3d",
    materials: [{ ...elastic, theory: "micromorphic", coupling: 1, length: 1, density: 1, inertiaLength: 1 }],
    analysis: { type: "dispersion", waveNumbers: { from: 0, to: 1, count: 9000 }, discrete: { cellSize: 1 } },
  }),
  "high splines": () => solid({ mesh: box(2, 2, 2), materials: [{ ...elastic, splines: ["u"], orders: { u: 18 } }] }),
  "many corners": () => ({
    ...bar(1),
    conditions: [{ type: "clamp", where: "xmin", values: { u: "cycle(5e4 * t)" } }],
    outputs: {},
  }),
  "many switches": () => withConditions(2000, (k) => ({ type: "body-force", value: [1, 0], from: k / 2000 })),
  "many materials": () => aliased("materials", { ...elastic, theory: "gudmundson", yieldStress: 1, length: 1 }, 5000),
  "many supports": () => aliased("conditions", { type: "clamp", where: "all" }, 20_000),
  "many ties": () => withConditions(3000, () => ({ type: "tie", where: "all", components: ["u"] })),
  "many selectors": () => plane({ conditions: [{ type: "clamp", where: times(50_000, () => "all") }] }),
  "a dense equation": () =>
    withConditions(30, (e) => ({
      type: "equation",
      terms: times(300, (k) => ({ component: "u.x", at: [(k * 0.618 + e / 31) % 1, (k * 0.414 + e / 17) % 1] })),
    })),
  "many outputs": () => plane({ outputs: named(5000, () => ({ max: "mises(stress)" })) }),
  "many parameters": () => plane({ parameters: named(20_000, () => 1), outputs: named(5000, () => ({ mean: "a1" })) }),
  "long lines": () =>
    plane({ outputs: named(50, () => ({ line: "stress.xx", from: [0, 0], to: [1, 1], points: 90_000 })) }),
  "a line at every step": () => ({
    ...bar(1),
    analysis: { steps: 5000 },
    outputs: { a: { line: "u.x", from: [0], to: [1], points: 3000 } },
  }),
  "nested tables": () =>
    plane({ tables: { f: zigzag }, materials: [{ ...elastic, E: `1 + ${"f(".repeat(90)}x${")".repeat(90)}` }] }),
  "a long formula": () => plane({ materials: [{ ...elastic, E: `9e9${"+sin(x)^y".repeat(10_000)}` }] }),
  "a long hardening curve": () => ({
    ...yielding(),
    tables: { f: zigzag },
    materials: [{ ...elastic, theory: "j2", yieldStress: "1e-3 + p + 1e-9 * f(f(f(p)))" }],
  }),
  "a packed mesh": () => deck(packedPoints(4_000_000)),
  "generated sets": () => deck(`${STACK}${times(15_000, (k) => `*Elset, elset=s${k}, generate\n1, 3000\n`).join("")}`),
  "many instances": () =>
    deck(
      `*Part, name=p\n${STACK}*End Part\n*Assembly\n${times(1500, (k) => `*Instance, name=i${k}, part=p\n*End Instance\n`).join("")}*End Assembly\n`,
    ),
  "many includes": () => ({ ...deck("*Include, input=more\n".repeat(2000)), more: "** comment\n".repeat(20_000) }),
  "many tables of one file": () => ({
    problem: plane({ tables: named(5000, () => ({ file: "table" })) }),
    table: times(20_000, (k) => `${k},1\n`).join(""),
  }),
};

/** The body of a request for one of them. */
export function bodyOf(given) {
  if (typeof given === "string") return given;
  if (!given.problem) return JSON.stringify(given);
  const form = new FormData();
  for (const [name, part] of Object.entries(given)) form.set(name, new Blob([bodyOf(part)]), name);
  return form;
}
