// From the `grains` of a material to a table with a row for each grain. Few problems need this, so it loads on demand.
import { charge } from "../../base/budget.js";
import { InputError, type Path, placed } from "../../base/errors.js";
import type { Warning } from "../../base/warnings.js";
import { readColumns } from "../../formats/csv-columns.js";
import { type Files, readFile } from "../../formats/files.js";
import type { Scope } from "../../kernel/kernel.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { GrainData } from "../../model/grid/grid.js";
import { grainSets, type GrainSets } from "../../model/spaces/grains.js";
import type { ParameterScope } from "../input/parameters.js";
import type { GrainsInput } from "../schema/grains.js";
import { withElementOrientations } from "./element-orientations.js";
import { columnsOf } from "./grain-names.js";
import { FORMS, inverted, neperOrientation, quaternionOf, randomTexture } from "./textures.js";

export interface GrainContext {
  scope: Scope;
  mesh: Mesh;
  materialOfCell: Int32Array;
  /** For each material, whether it has `grains`. */
  hasGrains: readonly boolean[];
  parameters: ParameterScope;
  files?: Files;
  warnings: Warning[];
}

/** By the place of a grain in its `GrainSets`. */
type Rows = ReadonlyMap<number, number[]>;
type Orientations = NonNullable<GrainsInput["orientations"]>;
type FileInput = Exclude<NonNullable<GrainsInput["values"]>[string], unknown[]>;

const refuse = (reason: string, path: Path): never => {
  throw new InputError("invalid-value", reason, path);
};

const inOrder = (rows: number[][]): Rows => new Map(rows.entries());

export async function readGrains(input: GrainsInput, material: number, context: GrainContext): Promise<GrainData> {
  const { scope, mesh, materialOfCell, hasGrains, parameters, warnings } = context;
  const path = ["materials", material, "grains"];
  const isOfMaterial = (cell: number): boolean => materialOfCell[cell] === material;
  const isMatrix = (cell: number): boolean => !hasGrains[materialOfCell[cell]];
  const sets = grainSets(scope, mesh, input.sets ?? "grains", isMatrix, [...path, "sets"]);
  const used = new Set(sets.ofCell.filter((_, cell) => isOfMaterial(cell)));
  if (used.has(-1)) refuse("some cells of this material are in no grain; add their sets, or narrow its 'where'", path);

  const sources: [Rows, Path][] = [];
  for (const [name, source] of Object.entries(input.values ?? {})) {
    const at = [...path, "values", name];
    const rows = Array.isArray(source)
      ? inOrder(source.map((value, k) => [parameters.constant(value, [...at, k])]))
      : await fileRows(source, 1, sets.first, context.files, at, (row) => row);
    sources.push([rows, at]);
  }
  const at = [...path, "orientations"];
  const isByElement = input.orientations === "mesh" && mesh.orientations?.ofElements !== undefined;
  if (input.orientations && !isByElement)
    sources.push([await orientationRows(input.orientations, sets, context, at), at]);

  const columns = columnsOf(input);
  charge(100 * sets.names.length * columns.length, 8 * sets.names.length * columns.length);
  const values = new Float64Array(sets.names.length * columns.length);
  for (const grain of used) {
    const lacking = `there is nothing for grain ${grain + sets.first}, the set '${sets.names[grain]}'`;
    const row = sources.flatMap(([rows, place]) => rows.get(grain) ?? refuse(lacking, place));
    values.set([grain + sets.first, ...row], grain * columns.length);
  }
  for (const [rows, place] of sources) {
    const spare = [...rows.keys()].filter((grain) => grain >= sets.names.length).length;
    const message = placed(
      `the last grain has the number ${sets.names.length - 1 + sets.first}, which leaves ${spare} of these unused`,
      place,
    );
    if (spare > 0) warnings.push({ code: "material", message });
  }
  const data = { ofCell: sets.ofCell, columns, values };
  return isByElement ? withElementOrientations(data, isOfMaterial, mesh, parameters, at) : data;
}

/** Angles this small in every row are likely to be radians. */
const FULL_TURN = 6.3;

async function orientationRows(
  input: Orientations,
  { names, first }: GrainSets,
  context: GrainContext,
  path: Path,
): Promise<Rows> {
  const { mesh, parameters, files } = context;
  if (Array.isArray(input))
    return inOrder(input.map((orientation, k) => quaternionOf(orientation, parameters, [...path, k])));
  if (input === "mesh") {
    const stated =
      mesh.orientations ?? refuse("this mesh has no orientations; Neper writes them in $ElsetOrientations", path);
    const rows = [...names.entries()].filter(([, name]) => stated.bySet.has(name!));
    const ofSet = (name: string): number[] =>
      neperOrientation(stated, stated.bySet.get(name)!, `'${name}'`, parameters, path);
    return new Map(rows.map(([grain, name]) => [grain, ofSet(name!)]));
  }
  if ("random" in input)
    return inOrder(randomTexture(names.length, parameters.count(input.random, [...path, "random"], 0)));

  const { form, unit, inverse } = input;
  if (unit && form !== "bunge") refuse("only Bunge's angles have a unit", [...path, "unit"]);
  let largest = 0;
  const rows = await fileRows(input, FORMS[form].width, first, files, path, (row) => {
    largest = Math.max(largest, ...row.map(Math.abs));
    const given = FORMS[form].input(unit === "radians" ? row.map((angle) => (angle * 180) / Math.PI) : row);
    const q = quaternionOf(given, parameters, []);
    return inverse ? inverted(q) : q;
  });
  if (form === "bunge" && !unit && largest < FULL_TURN)
    refuse(`no angle in '${input.file}' is above 2 pi; give unit: radians, or unit: degrees`, path);
  if (unit === "radians" && largest > 2 * FULL_TURN)
    refuse(`'${input.file}' has the angle ${largest}, which is no angle in radians`, [...path, "unit"]);
  return rows;
}

/** With one column more than `width`, the first numbers the grains, from `first`. Otherwise the rows are in their order. */
async function fileRows(
  input: FileInput,
  width: number,
  first: number,
  files: Files | undefined,
  path: Path,
  convert: (row: number[]) => number[],
): Promise<Rows> {
  const { columns, file } = input;
  const isNumbered = columns.length === width + 1;
  if (!isNumbered && columns.length !== width)
    refuse(`expected ${width} of these after the column that numbers the grains`, [...path, "columns"]);
  if (new Set(columns).size < columns.length) refuse("a column is named twice", [...path, "columns"]);
  const rows = new Map<number, number[]>();
  let place = "";
  try {
    for (const { line, values } of readColumns(await readFile(files, file), input)) {
      place = `line ${line}: `;
      const number = isNumbered ? values[0] : rows.size + first;
      if (!Number.isInteger(number) || number < first)
        refuse(`${number} is no grain; they are counted from ${first}`, []);
      if (rows.has(number - first)) refuse(`grain ${number} has come before`, []);
      rows.set(number - first, convert(values.slice(-width)));
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const reason = error.code === "missing-file" ? error.reason : `in '${file}', ${place}${error.reason}`;
    throw new InputError(error.code, reason, [...path, "file"], { cause: error.cause });
  }
  return rows;
}
