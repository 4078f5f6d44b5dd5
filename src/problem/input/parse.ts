// Reads problem files, and remembers their lines for messages.
import { InputError, MindlinError } from "../../base/errors.js";
import { requireWithin } from "../../base/limits.js";
import { decodeText, type FileContent } from "../../formats/text.js";
import { type LineFinder, readYaml } from "../../formats/yaml-reader.js";
import { validate } from "../../theory/schema.js";
import { type Problem, problemSchema } from "../schema/problem.js";

const lineFinders = new WeakMap<object, LineFinder>();

/** A problem from YAML or JSON. Errors in it give their line, in `solve` too, as long as the object is not copied. */
export function parseProblem(content: FileContent): Problem {
  refuseMesh(content);
  requireWithin("problemFileBytes", content.length);
  const { data, findLine } = readYaml(decodeText(content));
  try {
    requireProblem(data);
    const problem = validate(problemSchema, data);
    lineFinders.set(problem, findLine);
    return problem;
  } catch (error) {
    throw error instanceof MindlinError ? error.atLine(...findLine(error.path)) : error;
  }
}

/** How mesh files begin, and no problem does. A deck may have a title above its first keyword. */
const MESHES: readonly [RegExp, string, string][] = [
  [/^\s*\$MeshFormat/, "a mesh of Gmsh", "part.msh"],
  [/^\s*(<\?xml[^]*)?<VTKFile/, "a file of VTK", "part.vtu"],
  [/^\s*\*|\n\*(\*|heading|node|part|include)/i, "an input deck of Abaqus or CalculiX", "job.inp"],
];
const HEAD = 4096;

function refuseMesh(content: FileContent): void {
  const found = MESHES.find(([start]) => start.test(decodeText(content.slice(0, HEAD))));
  if (!found) return;
  const [, kind, example] = found;
  const advice = `only its mesh can be read, so name it in a problem file, as in mesh: { file: ${example} }, and give the materials and conditions there`;
  throw new InputError("syntax", `this is ${kind}, not a problem file; ${advice}`);
}

/** Faults of the whole file, beside which a complaint about one key would mislead. */
function requireProblem(data: unknown): void {
  if (data === null || typeof data !== "object" || Array.isArray(data)) {
    const fault = data === null ? "the problem file is empty" : "this is not a problem file";
    throw new InputError("syntax", `${fault}; one holds the keys geometry, mesh and materials, each with a colon`);
  }
  const known = problemSchema.shape.format.def.innerType.def.values[0];
  if ("format" in data && typeof data.format === "number" && data.format > known) {
    const reason = `this file is in format ${data.format}, and this mindlin reads format ${known}; update mindlin`;
    throw new InputError("invalid-value", reason, ["format"]);
  }
}

/** Gives an error its line in a problem that `parseProblem` returned. */
export function withLine(error: MindlinError, problem: object): MindlinError {
  const [line, column] = lineFinders.get(problem)?.(error.path, error.offset) ?? [];
  return error.atLine(line, column);
}
