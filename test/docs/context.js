// What the pages leave to the reader: the files that they name, and the surroundings of their fragments.
// A block is named by its page and by words that only it holds there.
import { readFileSync } from "node:fs";
import { inPackage } from "../support/command.js";
import { blockOf } from "./pages.js";

const read = (path) => readFileSync(inPackage(path), "utf8");
const box = (...size) => ({ generator: "box", size, cells: size.map(() => 2) });
const elastic = { theory: "elasticity", E: 200e3, nu: 0.3, density: 1 };
const plastic = { theory: "gudmundson", E: 200e3, nu: 0.3, yieldStress: 200, length: 1 };
const periodic = (axis) => ({ type: "periodic", between: [`${axis}min`, `${axis}max`] });

/** A square with the cells `matrix` and `fibre`, and the faces `left` and `top`. */
// prettier-ignore
const SQUARE = {
  nodes: [[0, 0], [5, 0], [5, 5], [0, 5]],
  cells: [{ type: "triangle", nodes: [[0, 1, 2], [0, 2, 3]] }],
  sets: { matrix: { cells: [0] }, fibre: { cells: [1] }, left: { faces: [[3, 0]] }, top: { faces: [[2, 3]] } },
};

/** The problem that takes in a fragment of YAML, unless its entry in `AROUND` has other keys. */
export const usualProblem = (geometry = "plane-strain") => ({
  geometry,
  mesh: { "1d": box(1), "3d": box(1, 1, 1) }[geometry] ?? box(1, 1),
  materials: [elastic],
  conditions: [{ type: "clamp", where: "boundary" }],
});

const SMALL_PLATE = {
  ...usualProblem(),
  parameters: { n: 2, seed: 1, length: 1 },
  mesh: { generator: "voronoi", size: [1, 1], grains: 2, seed: "seed", cellSize: "2 / n" },
  outputs: { volume: { integral: "length" } },
};

const PLATE_MESH = `$MeshFormat\n2.2 0 8\n$EndMeshFormat
$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes
$Elements\n2\n1 2 2 1 1 1 2 3\n2 2 2 2 2 1 3 4\n$EndElements\n`;

/** Files that lie in the folder of a page from the start. */
export const FILES = {
  "docs/input.md": { "pressure.csv": "x (mm),p (MPa)\n0,1\n1,2\n" },
  "docs/mesh-files.md": {
    "part.inp": read("test/formats/meshes/brick.inp"),
    "problem.yaml": JSON.stringify(SMALL_PLATE),
  },
  "docs/running.md": { "hole.yaml": blockOf("README.md", "hole.yaml").code },
  "docs/serverless.md": {
    "plate.yaml": JSON.stringify({ ...SMALL_PLATE, mesh: { file: "plate.msh" } }),
    "plate.msh": PLATE_MESH,
  },
  "docs/studies.md": {
    "cantilever.yaml": blockOf("docs/worked-problems.md", "cantilever.yaml").code,
    "grains.yaml": JSON.stringify(SMALL_PLATE),
  },
};

const reading = (file) => `import { readFileSync } from "node:fs";
  import { parseProblem } from "mindlin";
  const problem = parseProblem(readFileSync("${file}"));`;

/** A theory of `u` and one more field, around a fragment of its definition. */
const theoryAround = ({ open, close, analysis, outputs, conditions, assertion }) => ({
  before: `import { solve } from "mindlin";
    import { defineTheory, motion, normSquared, positive, product, scalar, sum, vector } from "mindlin/theory";
    const userTheory = defineTheory({ name: "own", ${open}`,
  after: `${close} });
    const { outputs } = await solve(
      ${JSON.stringify({ ...usualProblem("1d"), materials: [{ theory: "own", density: 1, inertia: 4 }], conditions, analysis, outputs })},
      { theories: [userTheory] });
    ${assertion}`,
});

const DYNAMIC = { analysis: { type: "transient", duration: 1, steps: 2 } };

/**
 * For YAML, the keys of the problem that completes the block; its `conditions` are added to the block's, and
 * `with` names another block of the page that it builds on.
 * For JavaScript, the code `before` and `after` it, which may use `assert`.
 */
export const AROUND = {
  "README.md": {
    createHandler: {
      after: `import { readFileSync } from "node:fs";
        const { fetch } = self.default;
        const response = await fetch(new Request("http://localhost/", { method: "POST", body: readFileSync("hole.yaml") }));
        assert.equal((await response.json()).outputs.concentration.toFixed(2), "2.34");`,
    },
  },
  "docs/boundary-elements.md": {
    exterior: {
      mesh: { generator: "annulus", innerRadius: 1, radius: 2, cells: { radial: 1, around: 4 } },
      materials: [{ theory: "strain-gradient", E: 1, nu: 0.3, gradient: { model: "aifantis", length: 0.3 } }],
      conditions: [],
    },
  },
  "docs/dynamics.md": {
    "type: transient": { geometry: "1d", conditions: [] },
    "type: bands": { conditions: [] },
    "type: wave-numbers": { conditions: [periodic("x"), periodic("y")] },
  },
  "docs/finite-strain.md": {
    "stress-ratio": {
      parameters: { rate: 0.1 },
      materials: [{ theory: "neo-hookean", E: 1, nu: 0.3 }],
      conditions: [],
    },
  },
  "docs/homogenization.md": {
    "scheme: traction": {
      tables: { measured: { points: [[0, 0], [5, 0.01]] } }, // prettier-ignore
      mesh: { generator: "voronoi", size: [1, 1], grains: 2 },
      materials: [plastic],
      conditions: [],
    },
  },
  "docs/input.md": { "tables:": { parameters: { peak: 1 }, conditions: [{ type: "clamp", where: "ymin" }] } },
  "docs/mesh-files.md": { "scale:": { geometry: "3d" } },
  "docs/meshes.md": {
    "generator: chain": { geometry: "1d" },
    "generator: cylinder": { geometry: "3d" },
    "cell: octet": { geometry: "3d" },
    "generator: extrusion": { geometry: "3d" },
  },
  "docs/problems.md": {
    "where: fibre": { mesh: SQUARE },
    "outputs:": { mesh: SQUARE },
  },
  "docs/steps.md": {
    passivation: {
      mesh: SQUARE,
      materials: [
        {
          ...plastic,
          theory: "voyiadjis-song",
          referenceRate: 1,
          rateSensitivity: 0.1,
          temperature: 298,
          thermal: { heatCapacity: 1, conductivity: 1 },
        },
      ],
      conditions: [{ type: "fix", where: { point: [0, 0] }, values: { u: 0 } }],
    },
    arcLength: {
      mesh: SQUARE,
      materials: [plastic],
      conditions: [{ type: "clamp", where: "left" }],
    },
  },
  "docs/studies.md": {
    "await sweep(": { before: reading("cantilever.yaml"), after: "assert.equal(result.rows.length, 6);" },
    "await fit(": {
      before: reading("cantilever.yaml"),
      // The solid is half a per cent off the beam that gave the data.
      after: `assert.ok(Math.abs(values.length / 12 - 1) < 0.02);
        assert.ok(standardErrors.length > 0 && standardErrors.length < 0.1);
        assert.deepEqual(warnings, []);`,
    },
  },
  "docs/writing-a-theory.md": {
    minIncrement: theoryAround({
      // p would follow the load t (1 - t) up and down again.
      open: `parameters: { inertia: positive("number") },
        energy: ({ u, p }) => sum(normSquared(u.grad), product(0.5, p, p)),
        fields: { u: vector({ order: 1 }),`,
      close: "},",
      conditions: [
        { type: "fix", where: "xmin", values: { u: 0 } },
        { type: "body-force", field: "p", value: "t * (1 - t)" },
      ],
      outputs: { p: { mean: "p" } },
      assertion: "assert.equal(outputs.p.toFixed(6), '0.250000');",
    }),
    "kinetic:": theoryAround({
      // The lowest mode of chi has the frequency 1 / sqrt(density inertia), whatever the mesh.
      open: `parameters: { ...motion, inertia: positive("number") },
        fields: { u: vector({ order: 1 }), chi: scalar({ order: 1 }) },
        energy: ({ u, chi }) => product(0.5, normSquared(u.grad).plus(normSquared(chi.grad))),`,
      close: "",
      conditions: [{ type: "clamp", where: "xmin" }],
      analysis: { type: "modal", modes: 1 },
      assertion: "assert.equal(outputs.angularFrequencies[0].toFixed(6), '0.500000');",
    }),
  },
  "docs/theories/bloch-continuum.md": {
    "homogenized:": { conditions: [], analysis: { type: "harmonic", frequencies: [100] } },
    leastImpedance: { conditions: [], with: "homogenized:" },
  },
  "docs/theories/lattice.md": { "lattice:": DYNAMIC },
  "docs/theories/mindlin-rod.md": {
    "type: surface": {
      geometry: "1d",
      materials: [{ theory: "mindlin-rod", gamma: 1, A: 0.1, B: 1, C: 1, density: 1, inertia: 1 }],
      conditions: [{ type: "clamp", where: "xmax" }],
      ...DYNAMIC,
    },
  },
  "docs/theories/voyiadjis-song.md": {
    "type: split": {
      mesh: { generator: "box", size: [[1, 1], 1], cells: [1, 1] },
      materials: [{ ...plastic, theory: "voyiadjis-song", referenceRate: 1, rateSensitivity: 0.1, temperature: 298 }],
    },
  },
};

const IN_BROWSER = "test/browser/manual.test.js";

/** Blocks that need another host, with the file and the title of the test that runs them. */
export const ELSEWHERE = {
  "README.md": { "dist/worker.js": [IN_BROWSER, "the README's page solves"] },
  "docs/scripts.md": {
    "bar.mts": ["test/hosts/package.test.js", "accept the manual's code"],
    "membrane.mts": ["test/hosts/package.test.js", "accept the manual's code"],
  },
  "docs/serverless.md": {
    "npx esbuild": ["test/hosts/workerd.test.js", "the manual's bundle solves"],
    "worker.capnp": ["test/hosts/workerd.test.js", "the manual's bundle solves"],
  },
  "docs/viewer.md": {
    SceneRecorder: [IN_BROWSER, "the viewer's page shows"],
    "kind:": [IN_BROWSER, "the viewer's page shows"],
  },
  "docs/web.md": {
    "index.html": ["test/browser/web.test.js", "the manual's page follows its slider"],
    "main.js": ["test/browser/web.test.js", "the manual's page follows its slider"],
    "picture.html": [IN_BROWSER, "the tutorial's picture is drawn"],
    "picture.js": [IN_BROWSER, "the tutorial's picture is drawn"],
  },
};
