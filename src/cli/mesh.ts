import { resolve } from "node:path";
import { InputError, MindlinError } from "../base/errors.js";
import { formatPoint, listed } from "../base/wording.js";
import { type MeshReport, reportMesh } from "../formats/mesh-report.js";
import { beginsAsMesh, readMesh } from "../formats/read-mesh.js";
import { Scanner } from "../formats/scanner.js";
import { meshToVtu } from "../formats/vtu/convert.js";
import { meshFromRecords, type MeshRecords } from "../mesh/records.js";
import { ParameterScope } from "../problem/input/parameters.js";
import { withLine } from "../problem/input/parse.js";
import { buildMesh } from "../problem/mesh/mesh.js";
import { meshOf } from "../run/analyses/requirements.js";
import { analysisOf } from "../run/analyses/table.js";
import { dimensionOf } from "../theory/geometry.js";
import { type Command, loadProblem, PROBLEM_FLAGS, readArguments, readBytes } from "./command.js";
import { writeAtomically } from "./disk.js";
import { aligned, grouped, printable, say, tell } from "./terminal.js";

const FLAGS = {
  set: PROBLEM_FLAGS.set,
  json: PROBLEM_FLAGS.json,
  out: { type: "string", value: "FILE.vtu", meaning: "Converts the mesh to VTU" },
} as const;

/** Further sets are left to --json. */
const LISTED_SETS = 200;

export const meshCommand: Command = {
  name: "mesh",
  operands: ["FILE"],
  summary: "Reports the cells and sets of a Gmsh, Abaqus or VTU file, or of a problem's mesh",
  flags: FLAGS,
  async run(args) {
    const { values: flags, positionals } = readArguments(this, args, FLAGS);
    const path = positionals[0];
    const { out } = flags;
    if (out !== undefined && !/\.vtu$/i.test(out))
      throw new InputError("syntax", `--out takes the name of a .vtu file, not '${out}'`);
    if (out !== undefined && resolve(out) === resolve(path))
      throw new InputError("invalid-value", `--out would overwrite '${path}'; choose another name`);
    const records = await load(path, flags.set);
    const report = reportMesh(records);
    say(flags.json ? JSON.stringify(report) : readable(report));
    for (const remark of report.remarks?.slice(0, LISTED_SETS) ?? []) tell(`warning: ${printable(remark)}`);
    warnIfUnsolvable(records);
    if (out !== undefined) convert(records, out);
  },
};

async function load(path: string, set?: string[]): Promise<MeshRecords> {
  const content = readBytes(path);
  if (!beginsAsMesh(new Scanner(path, content)) && !/\.(msh|inp|vtu)$/i.test(path)) return meshOfProblem(path, set);
  if (set) throw new InputError("syntax", `--set is for problem files, and '${path}' is a mesh`);
  return readMesh(path, (name) => (name === path ? content : readBytes(name)));
}

async function meshOfProblem(path: string, set?: string[]): Promise<MeshRecords> {
  const { problem, options } = await loadProblem(path, { set });
  try {
    const parameters = new ParameterScope(
      problem.parameters ?? {},
      options.parameters ?? {},
      dimensionOf(problem.geometry),
    );
    return await buildMesh(meshOf(problem, analysisOf(problem)), parameters, options.files);
  } catch (error) {
    throw error instanceof MindlinError ? withLine(error, problem) : error;
  }
}

/** A mesh that cannot be solved on, such as a curved surface, can still be looked at and converted. */
function warnIfUnsolvable(records: MeshRecords): void {
  try {
    meshFromRecords({ ...records, sets: [], repeatsCells: false });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    tell(`warning: ${printable(error.message)}`);
  }
}

function convert(records: MeshRecords, out: string): void {
  const { file, omitted } = meshToVtu(records);
  writeAtomically(out, file);
  if (omitted.length > 0) tell(`warning: the file has no room for the sets ${printable(listed(omitted))}`);
  tell(`wrote ${printable(out)}`);
}

function readable(report: MeshReport): string {
  const { boundingBox: box, coincidentNodes, periodic, orientations, sets } = report;
  const counts = (byType: Record<string, number> = {}): string =>
    listed(Object.entries(byType).map(([type, count]) => `${grouped(count)} ${type}`));
  const facts = [
    ["format", report.format],
    ["nodes", grouped(report.nodes)],
    ["elements", counts(report.cells)],
    ["named as", counts(report.elementTypes)],
    ["to solve on", `${grouped(report.cellsToSolve)} cells in ${report.dimension}D`],
    ["not joined", coincidentNodes > 0 ? `${grouped(coincidentNodes)} nodes that lie where another does` : ""],
    ["box", `${formatPoint(box.min, 3)} to ${formatPoint(box.max, 3)}`],
    ["periodic", periodic && `${grouped(periodic.nodePairs)} pairs of nodes`],
    [
      "orientations",
      orientations && `${grouped(orientations.elements ?? orientations.sets.length)}, as ${orientations.descriptor}`,
    ],
    ["not read", listed(report.unread ?? [])],
  ].flatMap(([label, text]) => (text ? [[label!, text]] : []));
  const rows = sets.slice(0, LISTED_SETS).map(({ name, kind, size }) => [name, kind, grouped(size)]);
  const table = sets.length > 0 ? aligned([["set", "kind", "size"], ...rows]) : "The mesh has no sets.";
  const more = sets.length > LISTED_SETS ? `\nand ${grouped(sets.length - LISTED_SETS)} more, which --json lists` : "";
  return `${aligned(facts)}\n\n${table}${more}`;
}
