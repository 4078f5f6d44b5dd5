// Checks the built package against mesh files from other projects: what `mindlin mesh` finds in each, and a patch test.
// Usage, after a build: node .ci/meshes.js [FOLDER]
import { deepStrictEqual, ok } from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { solve } from "../dist/index.js";

const near = (path) => fileURLToPath(new URL(path, import.meta.url));
const folder = process.argv[2] ?? near("../../shared/meshes");

/** Of the box's diagonal, as expected.json prescribes. */
const POSITION_TOLERANCE = 1e-6;
const PATCH_TOLERANCE = 1e-9;
/** The names of VTK's cell types, by dimension. */
const VTK_CELLS = [
  { 1: "vertex" },
  { 3: "line", 21: "line3" },
  { 5: "triangle", 22: "triangle6", 9: "quad", 23: "quad8", 28: "quad9" },
  { 10: "tetra", 24: "tetra10", 13: "wedge", 26: "wedge15", 32: "wedge18" },
  { 12: "hexahedron", 25: "hexahedron20", 29: "hexahedron27" },
].flatMap((names, row) => Object.entries(names).map(([code, name]) => ({ code: +code, name, dim: Math.min(row, 3) })));

/** The arrays of a file that `--out` wrote, read without the package's own reader. */
function arraysOf(text) {
  const TYPES = { Float64: Float64Array, Int32: Int32Array, UInt8: Uint8Array };
  const found = text.matchAll(/<DataArray type="(\w+)" Name="([^"]*)"[^>]*>([^<]*)</g);
  return Array.from(found, ([, type, name, data]) => ({
    name,
    values: new TYPES[type](Uint8Array.from(Buffer.from(data, "base64").subarray(4)).buffer),
  }));
}

/** The file's own elements, with their type and centre. Faces of sets follow them in the converted file. */
function elementsOf(vtu, count) {
  const [points, connectivity, offsets, types] = arraysOf(vtu).map(({ values }) => values);
  return Array.from({ length: count }, (_, k) => {
    const nodes = Array.from(connectivity.subarray(offsets[k - 1] ?? 0, offsets[k]));
    const centre = mean(nodes.map((node) => points.subarray(3 * node, 3 * node + 3)));
    return { ...VTK_CELLS.find(({ code }) => code === types[k]), centre };
  });
}

const total = (numbers) => numbers.reduce((sum, value) => sum + value, 0);
const mean = (points) => [0, 1, 2].map((i) => total(points.map((x) => x[i])) / points.length);

function inspect(path, scratch) {
  const out = join(scratch, "mesh.vtu");
  const args = [near("../dist/cli.js"), "mesh", path, "--json", "--out", out];
  const report = JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8", stdio: "pipe" }));
  const vtu = readFileSync(out, "utf8");
  const masks = new Map(arraysOf(/<CellData>[^]*<\/CellData>/.exec(vtu)[0]).map(({ name, values }) => [name, values]));
  return { bytes: readFileSync(path), report, masks, elements: elementsOf(vtu, total(Object.values(report.cells))) };
}

function requireNear(actual, expected, { min, max }) {
  const distance = (a, b) => Math.hypot(...a.map((x, i) => x - b[i]));
  ok(distance(actual, expected) <= POSITION_TOLERANCE * distance(min, max), `${actual} is not ${expected}`);
}

const sizeOf = ({ sets }, name, kind) =>
  sets.find((set) => set.kind === kind && set.name.toUpperCase() === name.toUpperCase())?.size;

const checkSets = (kind) => (sizes, found) => {
  for (const [name, size] of Object.entries(sizes))
    deepStrictEqual([name, sizeOf(found.report, name, kind)], [name, size]);
};

function checkGroups(groups, { report, masks, elements }) {
  for (const { dim, tag, name: given, cells } of groups) {
    const name = given ?? `${["point", "curve", "surface", "volume"][dim]}-${tag}`;
    const count = elements.filter((element, k) => element.dim === dim && masks.get(`set:${name}`)?.[k]).length;
    const kind = ["cells", "faces"][report.dimension - dim] ?? "nodes";
    deepStrictEqual([name, count], [name, cells]);
    // The set may be larger: edges count as their nodes, and Neper lists faces under the same name in $Fasets.
    ok(sizeOf(report, name, kind) >= cells, `the ${kind} of ${name} are missing`);
  }
}

const reported = (key) => (expected, found) => deepStrictEqual(found.report[key], expected);

/** One for each key of expected.json that states a fact of the file. */
const CHECKS = {
  bytes: (length, { bytes }) => deepStrictEqual(bytes.length, length),
  sha256: (hash, { bytes }) => deepStrictEqual(createHash("sha256").update(bytes).digest("hex"), hash),
  format: reported("format"),
  nodes: reported("nodes"),
  cells: reported("cells"),
  periodic: reported("periodic"),
  abaqusTypes: reported("elementTypes"),
  pointData: (names, { report }) => deepStrictEqual(report.pointData.toSorted(), names.toSorted()),
  cellData: (names, { report }) => deepStrictEqual(report.cellData.toSorted(), names.toSorted()),
  neperPeriodicityPairs: (pairs, { report }) => deepStrictEqual(report.periodic.nodePairs, pairs),
  boundingBox: (box, { report }) =>
    ["min", "max"].forEach((end) => requireNear(report.boundingBox[end], box[end], box)),
  meanCellCentre(centres, { elements }, { boundingBox }) {
    for (const [type, centre] of Object.entries(centres)) {
      requireNear(
        mean(elements.filter(({ name }) => name === type).map((element) => element.centre)),
        centre,
        boundingBox,
      );
    }
  },
  physicalGroups: checkGroups,
  nodeSets: checkSets("nodes"),
  cellSets: checkSets("cells"),
};
const REMARKS = ["source", "features", "countedBy", "note"];

/** A file's own set `boundary` hides the whole one, and may leave out the periodic faces of its box. */
function wholeBoundary({ sets, boundingBox: { min, max } }, axes) {
  if (!sets.some(({ name }) => name.toLowerCase() === "boundary")) return "boundary";
  const planes = axes.flatMap((x, i) => [min[i], max[i]].map((end) => `abs(${x} - (${end})) < 1e-9`));
  return ["boundary", ...planes.map((formula) => ({ formula }))];
}

/** A linear displacement on the boundary must give its strain everywhere. Returns the largest error in the strain. */
async function patchTest(name, { bytes, report }) {
  const { dimension } = report;
  const axes = ["x", "y", "z"].slice(0, dimension);
  const gradient = (i, j) => (1 + 3 * i + j * j) / 10;
  const u = axes.map((_, i) => axes.map((x, j) => `${gradient(i, j)} * ${x}`).join(" + "));
  const errors = axes.flatMap((a, i) =>
    axes.map((b, j) => `abs(strain.${a}${b} - ${(gradient(i, j) + gradient(j, i)) / 2})`),
  );
  const problem = {
    geometry: dimension === 3 ? "3d" : "plane-strain",
    mesh: { file: name },
    materials: [{ theory: "elasticity", E: 1, nu: 0.3 }],
    conditions: [{ type: "fix", where: wholeBoundary(report, axes), values: { u } }],
    outputs: { error: { max: errors.join(" + ") } },
  };
  const { error } = (await solve(problem, { files: { [name]: bytes } })).outputs;
  ok(error < PATCH_TOLERANCE, `the patch test is off by ${error}`);
  return error;
}

async function checkFile(name, expected, scratch) {
  ok(expected, "expected.json has no entry for it");
  const found = inspect(join(folder, name), scratch);
  for (const key of Object.keys(expected).filter((name) => !REMARKS.includes(name))) {
    try {
      ok(CHECKS[key], "there is no check for this key");
      CHECKS[key](expected[key], found, expected);
    } catch (error) {
      throw new Error(`${key}: ${error.message}`, { cause: error });
    }
  }
  if (found.report.dimension < 2) return "no patch test, since it has no volume or plane mesh";
  return `patch test to ${(await patchTest(name, found)).toExponential(0)}`;
}

async function checkAll() {
  const { files } = JSON.parse(readFileSync(join(folder, "expected.json"), "utf8"));
  const names = new Set([
    ...Object.keys(files),
    ...readdirSync(folder).filter((name) => /\.(msh|inp|vtu)$/.test(name)),
  ]);
  const scratch = mkdtempSync(join(tmpdir(), "mindlin-meshes-"));
  let failures = 0;
  for (const name of [...names].sort()) {
    try {
      console.log(`ok    ${name}: ${await checkFile(name, files[name], scratch)}`);
    } catch (error) {
      console.log(`FAIL  ${name}: ${error.message}`);
      failures++;
    }
  }
  rmSync(scratch, { recursive: true });
  console.log(`${names.size - failures} of ${names.size} mesh files pass`);
  process.exitCode = failures > 0 ? 1 : 0;
}

if (existsSync(folder)) await checkAll();
else console.log(`No mesh files were checked, since there is no folder ${folder}.`);
