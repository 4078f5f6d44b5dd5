// From the `materials` of a problem to traced theories and the cells that they fill.
import { InputError, type Path } from "../../base/errors.js";
import { onDemand } from "../../base/on-demand.js";
import { formatPoint, suggestion, unknownName } from "../../base/wording.js";
import type { Scope } from "../../kernel/kernel.js";
import { cellNodes, findCell, meanPoint, type Mesh, totalCells } from "../../mesh/mesh.js";
import { selectCells } from "../../model/spaces/selection.js";
import type { Region } from "../../model/spaces/unknowns.js";
import type { Scalar } from "../../symbolic/scalar.js";
import { elasticTheories } from "../../theories/core.js";
import { isTheory, RESERVED_PARAMETERS, type Theory } from "../../theory/define.js";
import type { Geometry } from "../../theory/geometry.js";
import { type ParameterSource, traceMaterial } from "../../theory/material.js";
import type { ParameterScope } from "../input/parameters.js";
import { type MaterialInput, materialSchema, type Problem } from "../schema/problem.js";
import { addGrainQuantities, grainVariables, QUATERNION } from "./grain-names.js";

const allTheories = onDemand(() => import("../../theories/index.js"));
const extension = onDemand(() => import("../../theory/extend.js"));
const theoryReader = onDemand(() => import("../theories/theories.js"));

export function requireTheories(theories: readonly Theory[] = []): void {
  if (![...theories].every(isTheory))
    throw new InputError("invalid-theory", "'theories' is a list of what defineTheory returns");
}

/** The built-in theories, the user's and those that a problem defines, by name. Those that its materials do not use may lack. */
export async function theoriesWith(
  usersTheories: readonly Theory[] = [],
  { materials, theories: texts }: { materials?: readonly { theory: string }[] } & Pick<Problem, "theories"> = {},
): Promise<Map<string, Theory>> {
  requireTheories(usersTheories);
  const isAtHand =
    usersTheories.length === 0 &&
    !texts &&
    materials?.every(({ theory }) => elasticTheories.some(({ name }) => name === theory));
  const builtIn: readonly Theory[] = isAtHand ? elasticTheories : (await allTheories()).builtInTheories;
  const theories = new Map(builtIn.map((theory) => [theory.name, theory]));
  const bases = new Map(theories);
  for (const theory of new Set(usersTheories)) {
    if (theories.has(theory.name)) throw takenName(theory.name);
    theories.set(theory.name, theory.base ? (await extension()).completed(theory, bases) : theory);
  }
  const taken = Object.keys(texts ?? {}).find((name) => theories.has(name));
  if (taken !== undefined) throw takenName(taken, ["theories", taken]);
  return texts ? new Map([...theories, ...(await theoryReader()).readTheories(texts, bases)]) : theories;
}

const takenName = (name: string, path?: Path): InputError =>
  new InputError("invalid-theory", `there already is a theory '${name}'; rename yours`, path);

export function parameterSource(
  input: Record<string, unknown>,
  path: Path,
  geometry: Geometry,
  parameters: ParameterScope,
  data: ReadonlyMap<string, Scalar> = new Map(),
): ParameterSource {
  return {
    input,
    path,
    geometry,
    number: (formula, at, variables = new Map()) =>
      parameters.expression(formula, at, parameters.names("position", new Map([...data, ...variables]))),
  };
}

/** A stray key may be meant for the theory or for the material itself, so the suggestion draws on both. */
function requireKnownKeys(material: MaterialInput, theory: Theory, path: Path): void {
  const parameters = Object.keys(theory.parameters).filter((name) => theory.parameters[name].schema);
  const known = [...parameters, ...Object.keys(materialSchema.shape)];
  const stray = Object.keys(material).find((key) => !known.includes(key));
  if (stray !== undefined) throw unknownName("key", stray, known, [...path, stray]);
}

/** A name may be that of a case within a theory, which its description then mentions. */
export function unknownTheory(name: string, theories: ReadonlyMap<string, Theory>, path: Path): InputError {
  const owner = [...theories.values()].find(({ definition }) =>
    ` ${definition.description} `.toLowerCase().includes(` ${name.replaceAll("-", " ")} `),
  );
  const near = suggestion(name, [...theories.keys()]);
  const listing = "'mindlin theories' lists all";
  const advice = near.endsWith("?") ? near : owner ? `see '${owner.name}', and ${listing}` : `${near}; ${listing}`;
  return new InputError("unknown-name", `no theory '${name}'; ${advice}`, path);
}

export function readRegion(
  material: MaterialInput,
  path: Path,
  geometry: Geometry,
  parameters: ParameterScope,
  theories: ReadonlyMap<string, Theory>,
): Region {
  const theory = theories.get(material.theory);
  if (!theory) throw unknownTheory(material.theory, theories, [...path, "theory"]);
  requireKnownKeys(material, theory, path);
  if (theory.definition.hasCell && !material.unitCell)
    throw new InputError("invalid-value", "the key 'unitCell' is missing", path);
  if (material.unitCell && !theory.definition.hasCell)
    throw new InputError("invalid-value", "this theory has a law of its own; use two-scale", [...path, "unitCell"]);
  const input = Object.fromEntries(Object.entries(material).filter(([key]) => !RESERVED_PARAMETERS.includes(key)));
  const orders = Object.entries(material.orders ?? {}).map(
    ([name, order]) => [name, parameters.count(order, [...path, "orders", name], 0)] as const,
  );
  const { grains } = material;
  const at = [...path, "grains"];
  if (grains?.orientations) {
    const fault = !theory.parameters.orientation
      ? `the theory '${theory.name}' takes no orientation`
      : input.orientation !== undefined && "give these or the material's one 'orientation', not both";
    if (fault) throw new InputError("invalid-value", fault, [...at, "orientations"]);
    input.orientation = { quaternion: QUATERNION };
  }
  const data = grains && grainVariables(grains, parameters, at);
  const traced = traceMaterial(theory, parameterSource(input, path, geometry, parameters, data));
  if (grains) addGrainQuantities(traced, grains, at);
  return {
    material: traced,
    orders: new Map(orders),
    splines: material.splines ?? [],
  };
}

/** The material of each cell. One material may go without `where`, and takes the cells that the others leave. */
export function assignMaterials(
  scope: Scope,
  mesh: Mesh,
  materials: readonly MaterialInput[],
  parameters: ParameterScope,
): Int32Array {
  const materialOfCell = new Int32Array(totalCells(mesh.blocks)).fill(-1);
  const placeOf = (cell: number): string => {
    const { block, index } = findCell(mesh.blocks, cell);
    return `the cell at ${formatPoint(meanPoint(mesh.points, cellNodes(block, index)), mesh.dimension)}`;
  };
  materials.forEach(({ where }, index) => {
    const path = ["materials", index, "where"];
    for (const cell of where === undefined ? [] : selectCells(scope, mesh, parameters.where(where, path))) {
      if (materialOfCell[cell] >= 0)
        throw new InputError("invalid-value", `${placeOf(cell)} already has materials[${materialOfCell[cell]}]`, path);
      materialOfCell[cell] = index;
    }
  });
  const [rest, second] = [...materials.keys()].filter((index) => materials[index].where === undefined);
  const bare = materialOfCell.indexOf(-1);
  if (second !== undefined || (rest !== undefined && bare < 0)) {
    throw new InputError("invalid-value", "no cells are left for this material; give it a 'where'", [
      "materials",
      second ?? rest,
    ]);
  }
  if (rest === undefined && bare >= 0) {
    throw new InputError(
      "invalid-value",
      `${placeOf(bare)} has no material; leave 'where' out of the one that fills the rest`,
      ["materials"],
    );
  }
  return materialOfCell.map((index) => (index < 0 ? rest : index));
}
