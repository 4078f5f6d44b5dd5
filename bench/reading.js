// Times `mindlin mesh --json` on boxes of 100,000 and 1,000,000 hexahedra in each format. Usage: node bench/reading.js
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { deflateSync } from "node:zlib";

const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
const REPEATS = 2;
/** Makes the command tell its processor time, which other work on the machine disturbs less than the wall time. */
const TIMER = `data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.cpuUsage())))`;

/** Nodes count from 1, and coordinates have all their digits. */
function boxOf(nx, ny, nz) {
  const node = (i, j, k) => 1 + i + (nx + 1) * (j + (ny + 1) * k);
  const lattice = (a, b, c, make) =>
    Array.from({ length: a * b * c }, (_, n) => make(n % a, Math.floor(n / a) % b, Math.floor(n / a / b)));
  const face = (i, j, k) => [node(i, j, k), node(i + 1, j, k), node(i + 1, j + 1, k), node(i, j + 1, k)];
  return {
    points: lattice(nx + 1, ny + 1, nz + 1, (...index) => index.map((i) => i * Math.SQRT1_2)),
    cells: lattice(nx, ny, nz, (i, j, k) => [...face(i, j, k), ...face(i, j, k + 1)]),
  };
}

const numbered = (rows, between = []) => rows.map((row, k) => [k + 1, ...between, ...row]);
const lines = (rows, separator = " ") => `${rows.map((row) => row.join(separator)).join("\n")}\n`;
const bytesOf = (Type, values) => Buffer.from(Type.from(values).buffer);
const ints = (values) => bytesOf(Int32Array, values);
const doubles = (values) => bytesOf(Float64Array, values);
const sizes = (values) => Buffer.from(BigUint64Array.from(values, BigInt).buffer);

const section = (name, ...parts) => [`$${name}\n`, ...parts, `\n$End${name}\n`];

function gmsh2({ points, cells }, isBinary) {
  const nodes = isBinary ? points.flatMap((x, k) => [ints([k + 1]), doubles(x)]) : [lines(numbered(points))];
  const elements = isBinary
    ? ints([5, cells.length, 2].concat(numbered(cells, [1, 1]).flat()))
    : lines(numbered(cells, [5, 2, 1, 1]));
  return [
    section("MeshFormat", `2.2 ${+isBinary} 8\n`, isBinary ? ints([1]) : ""),
    section("Nodes", `${points.length}\n`, nodes),
    section("Elements", `${cells.length}\n`, elements),
  ];
}

function gmsh4({ points, cells }, isBinary) {
  const [int, size, double] = [ints, sizes, doubles].map((pack) => (isBinary ? (rows) => pack(rows.flat()) : lines));
  const heading = ({ length }, detail) => [size([[1, length, 1, length]]), int([[3, 1, detail]]), size([[length]])];
  const volume = [int([[1]]), double([[0, 0, 0, 1, 1, 1]]), size([[1]]), int([[1]]), size([[0]])];
  return [
    section("MeshFormat", `4.1 ${+isBinary} 8\n`, isBinary ? ints([1]) : ""),
    section("Entities", size([[0, 0, 0, 1]]), volume),
    section("Nodes", heading(points, 0), size(points.map((_, k) => [k + 1])), double(points)),
    section("Elements", heading(cells, 5), size(numbered(cells))),
  ];
}

const abaqus = ({ points, cells }) => [
  ["*Node\n", lines(numbered(points), ", ")],
  ["*Element, type=C3D8, elset=Solid\n", lines(numbered(cells), ", ")],
];

/** `encode` turns the numbers of an array into its text. */
function vtu({ points, cells }, format, encode, compressor = "") {
  const array = (name, type, values) => [
    `<DataArray Name="${name}" type="${type}" format="${format}">`,
    encode(values, type === "Int32" ? ints : doubles),
    "</DataArray>",
  ];
  const ofCells = (name, value) => array(name, "Int32", cells.flatMap(value));
  return [
    `<VTKFile type="UnstructuredGrid" ${compressor}><UnstructuredGrid>`,
    `<Piece NumberOfPoints="${points.length}" NumberOfCells="${cells.length}">`,
    ["<Points>", array("Points", "Float64", points.flat()), "</Points><Cells>"],
    ofCells("connectivity", (nodes) => nodes.map((node) => node - 1)),
    [ofCells("offsets", (_, k) => 8 * (k + 1)), ofCells("types", () => 12)],
    ["</Cells><CellData>", ofCells("material", () => 1), "</CellData></Piece></UnstructuredGrid></VTKFile>"],
  ];
}

function base64(values, pack) {
  const bytes = pack(values);
  return Buffer.concat([ints([bytes.length]), bytes]).toString("base64");
}

function zlib(values, pack) {
  const bytes = pack(values);
  const size = 32_768;
  const blocks = [];
  for (let at = 0; at < bytes.length; at += size) blocks.push(deflateSync(bytes.subarray(at, at + size), { level: 1 }));
  const header = ints([blocks.length, size, bytes.length % size, ...blocks.map(({ length }) => length)]);
  return header.toString("base64") + Buffer.concat(blocks).toString("base64");
}

const FORMATS = {
  "Gmsh 2.2 ASCII": (box) => gmsh2(box, false),
  "Gmsh 2.2 binary": (box) => gmsh2(box, true),
  "Gmsh 4.1 ASCII": (box) => gmsh4(box, false),
  "Gmsh 4.1 binary": (box) => gmsh4(box, true),
  Abaqus: abaqus,
  "VTU ASCII": (box) => vtu(box, "ascii", (values) => values.join(" ")),
  "VTU base64": (box) => vtu(box, "binary", base64),
  "VTU zlib": (box) => vtu(box, "binary", zlib, 'compressor="vtkZLibDataCompressor"'),
};

/** The least processor time of the whole command, and the file's size. */
function measure(path, write, box) {
  const content = Buffer.concat(
    write(box)
      .flat(3)
      .map((part) => Buffer.from(part)),
  );
  writeFileSync(path, content);
  const times = Array.from({ length: REPEATS }, () => {
    const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", TIMER, CLI, "mesh", path, "--json"]);
    if (status !== 0) throw new Error(String(stderr));
    const { cells, sets } = JSON.parse(stdout);
    const { user, system } = JSON.parse(stderr);
    if (cells.hexahedron !== box.cells.length || sets[0].size !== box.cells.length)
      throw new Error("cells are missing");
    return (user + system) / 1e6;
  });
  return { seconds: Math.min(...times), megabytes: content.length / 1e6 };
}

const folder = mkdtempSync(join(tmpdir(), "mindlin-reading-"));
try {
  const boxes = [boxOf(1, 1, 1), boxOf(50, 50, 40), boxOf(100, 100, 100)];
  console.log(`Node ${process.version} on ${cpus()[0].model}; processor seconds beyond those for one cell\n`);
  console.log("| format | 100,000 cells | 1,000,000 cells | ratio | MB of the larger |\n|---|--:|--:|--:|--:|");
  for (const [name, write] of Object.entries(FORMATS)) {
    const [one, ...runs] = boxes.map((box) => measure(join(folder, "mesh"), write, box));
    const [small, large] = runs.map(({ seconds }) => seconds - one.seconds);
    const columns = [small.toFixed(2), large.toFixed(2), (large / small).toFixed(1), runs[1].megabytes.toFixed(0)];
    console.log(`| ${name} | ${columns.join(" | ")} |`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
