// From the materials and the mesh of a problem to regions with their boundaries.
import { afford } from "../../base/budget.js";
import { InputError } from "../../base/errors.js";
import { unknownName } from "../../base/wording.js";
import {
  countBodies,
  type Face,
  facesOf,
  imagesOf,
  isSurface,
  joinElements,
  type Mirrors,
  orient,
  reflected,
  ROUNDING,
} from "../../bem/boundary.js";
import { nodesOf, sizeOf } from "../../bem/elements.js";
import { moduliOf } from "../../bem/energy.js";
import type { Solid } from "../../bem/kernels.js";
import type { Body, Region } from "../../bem/region.js";
import { MEMORY_LIMIT, type Scope, tooLarge } from "../../kernel/kernel.js";
import { boundingBox, type Mesh, totalCells } from "../../mesh/mesh.js";
import { cellsAndSets, meshFromRecords, type MeshRecords } from "../../mesh/records.js";
import { refineMesh } from "../../mesh/refine.js";
import { difference, lengthOf } from "../../mesh/shapes.js";
import type { ParameterScope } from "../../problem/input/parameters.js";
import { assignMaterials } from "../../problem/materials/materials.js";
import { buildMesh } from "../../problem/mesh/mesh.js";
import type { Problem } from "../../problem/schema/problem.js";
import { indexName } from "../../symbolic/tensor.js";
import type { Material } from "../../theory/material.js";
import type { ProblemOptions } from "../define.js";
import { refusal, selectFaces, unsupported } from "./faces.js";

export type Method = Extract<Problem["method"], { type: "boundary-elements" }>;

export interface Setting {
  scope: Scope;
  problem: Problem;
  method: Method;
  parameters: ParameterScope;
  mesh: Mesh;
}

/** A length below this share of the other is zero but for rounding. */
const LEAST_LENGTH = 1e-3;

export function solidOf(material: Material, dimension: number): Solid {
  const { theory, relaxation, path } = material;
  const moduli = moduliOf(material, dimension);
  if (!moduli) {
    const others = "such as one that is anisotropic, incompressible, inelastic or varies in space";
    throw unsupported(
      `material whose energy or stress is not that of isotropic strain gradient elasticity, ${others}`,
      path,
    );
  }
  const { lambda, mu, alpha } = moduli;
  if (relaxation.length > 0) throw unsupported("relaxation", path);
  const l1 = Math.sqrt((2 * alpha.reduce((a, b) => a + b)) / (lambda + 2 * mu));
  const l2 = Math.sqrt((alpha[2] + 2 * alpha[3] + alpha[4]) / (2 * mu));
  if (l1 > LEAST_LENGTH * l2 && l2 > LEAST_LENGTH * l1) return { lambda, mu, alpha, l1, l2 };
  throw unsupported("material whose longitudinal or shear length is zero, as in classical or couple stress theory", [
    ...path,
    "gradient" in theory.parameters ? "gradient" : "theory",
  ]);
}

/** A volume mesh, or one of lines in the plane or of faces in space. An infinite body needs none. */
export async function readMesh(
  { mesh }: Problem,
  method: Method,
  parameters: ParameterScope,
  options: ProblemOptions,
): Promise<Mesh> {
  const { dimension } = parameters;
  if (!mesh && method.exterior) return { dimension, points: new Float64Array(), blocks: [], sets: [] };
  if (!mesh) throw refusal("the key 'mesh' is missing", []);
  const toMesh = (records: MeshRecords): Mesh => {
    const cells = cellsAndSets(records);
    const { points } = records;
    if (cells.dimension !== dimension - 1) return meshFromRecords(records);
    if (points.every((x, k) => Number.isFinite(x) && (k % 3 < dimension || x === points[2])))
      return { ...cells, dimension, points: points.map((x, k) => (k % 3 < dimension ? x : 0)) };
    throw new InputError("invalid-mesh", "the nodes must be finite, and in 2D lie in the x-y plane");
  };
  const coarse = await buildMesh(mesh, parameters, options.files, toMesh);
  return refineMesh(coarse, parameters.count(options.refine ?? 0, ["refine"], 0));
}

/** The planes of symmetry, and the faces that are not on them. */
function readMirrors({ scope, problem, method, parameters, mesh }: Setting, all: Face[]): [Mirrors, Face[]] {
  const mirrors: Mirrors = (["x", "y", "z"] as const).map((axis) => (method.symmetry?.includes(axis) ? 0 : undefined));
  if (mirrors[2] === 0 && mesh.dimension === 2)
    throw refusal("a plane problem has no mirror in z", ["method", "symmetry"]);
  const isAt = (face: Face, i: number, at?: number): boolean =>
    at !== undefined && face.grid.every((x) => Math.abs(x[i] - at) < ROUNDING * sizeOf(face));
  const named = new Set(all.filter((face) => mirrors.some((at, i) => isAt(face, i, at))));
  problem.conditions?.forEach((condition, k) => {
    if (condition.type !== "symmetry") return;
    const path = ["conditions", k, "where"];
    for (const face of selectFaces(scope, mesh, all, parameters.where(condition.where, path))) {
      const axis = [0, 1, 2].slice(0, mesh.dimension).find((i) => isAt(face, i, mirrors[i] ?? face.grid[4][i]));
      if (axis === undefined) throw unsupported("symmetry but on one plane across each axis", path);
      mirrors[axis] ??= face.grid[4][axis];
      named.add(face);
    }
  });
  const faces = all.filter((face) => !named.has(face));
  mirrors.forEach((at, i) => {
    const reaches = (way: number): boolean =>
      faces.some((face) => face.grid.some((x) => way * (x[i] - at!) > ROUNDING * sizeOf(face)));
    if (at !== undefined && reaches(1) && reaches(-1))
      throw refusal(`the mesh lies on both sides of the plane of symmetry across ${"xyz"[i]}`, ["mesh"]);
  });
  return [mirrors, faces];
}

function remoteStrain({ method, parameters }: Setting, { lambda, mu }: Solid, mirrors: Mirrors): number[][] {
  const given = method.exterior!.stress ?? {};
  const path = ["method", "exterior", "stress"];
  const { dimension } = parameters;
  const names = dimension === 2 ? ["xx", "yy", "xy"] : ["xx", "yy", "zz", "xy", "yz", "xz"];
  const stray = Object.keys(given).find((name) => !names.includes(name));
  if (stray !== undefined) throw unknownName("stress", stray, names, [...path, stray]);
  const axes = [0, 1, 2].slice(0, dimension);
  const stress = axes.map((i) =>
    axes.map((j) => {
      const name = indexName([i, j].sort());
      const value = parameters.constant(given[name] ?? 0, [...path, name]);
      if (i === j || value === 0 || (mirrors[i] ?? mirrors[j]) === undefined) return value;
      throw refusal("this shear breaks the symmetry; mesh the whole boundary", [...path, name]);
    }),
  );
  const mean = (lambda * axes.reduce((total, i) => total + stress[i][i], 0)) / (dimension * lambda + 2 * mu);
  return stress.map((row, i) => row.map((entry, j) => (entry - (i === j ? mean : 0)) / (2 * mu)));
}

/** The faces that are left, and the material that reaches to infinity, if any does. */
function openUp({ scope, method: { exterior }, parameters, mesh }: Setting, faces: Face[]): [Face[], number?] {
  if (!exterior) return [faces];
  const path = ["method", "exterior", "without"];
  if (exterior.without === undefined) {
    if (isSurface(mesh) || mesh.blocks.length === 0) return [faces, 0];
    throw refusal("name the outer faces of the volume mesh in 'without'", ["method", "exterior"]);
  }
  const outer = new Set(selectFaces(scope, mesh, faces, parameters.where(exterior.without, path)));
  const [material, other] = new Set([...outer].map((face) => face.material));
  if (other !== undefined) throw refusal("these faces belong to several materials, and only one can be infinite", path);
  return [faces.filter((face) => !outer.has(face)), material];
}

/** The body without loads and supports, and the material of each cell. */
export function readBody(setting: Setting, solids: Solid[]): { body: Body; materialOfCell: Int32Array } {
  const { scope, problem, parameters, mesh } = setting;
  const { dimension } = mesh;
  const hasVolume = mesh.blocks.length > 0 && !isSurface(mesh);
  if (!hasVolume && (solids.length > 1 || problem.materials[0].where !== undefined))
    throw refusal("a surface mesh bounds one material, with no 'where'; give a volume mesh for several", ["materials"]);
  const materialOfCell = hasVolume
    ? assignMaterials(scope, mesh, problem.materials, parameters)
    : new Int32Array(totalCells(mesh.blocks));
  const [mirrors, bounding] = readMirrors(setting, facesOf(mesh, materialOfCell));
  const [left, infinite] = openUp(setting, bounding);
  const perElement = 2 * dimension * nodesOf(dimension).length;
  const unknowns = perElement * left.length;
  afford("unknowns", unknowns, ["mesh"]);
  if (8 * unknowns * unknowns > MEMORY_LIMIT) throw tooLarge(8 * unknowns * unknowns, "kernel");
  afford("memory", 8 * unknowns * unknowns, ["mesh"]);
  const faces = hasVolume ? left : orient(left, mirrors, dimension, infinite !== undefined);
  joinElements(faces, mirrors, dimension);
  if (countBodies(faces, mirrors, dimension) !== Number(infinite === undefined))
    throw refusal("the boundary must enclose one connected body, or the voids of an infinite one", ["mesh"]);
  const regions = solids.map((solid, m): Region => {
    const elements = faces.filter(({ material }) => material === m);
    const count = 2 * perElement * elements.length;
    const remote = m === infinite ? remoteStrain(setting, solid, mirrors) : undefined;
    return {
      solid,
      elements,
      remote,
      forces: [],
      known: new Float64Array(count),
      factor: new Float64Array(count),
      column: new Int32Array(count),
    };
  });
  // The plane equations are singular at one size of the boundary, near the unit of their logarithm.
  const points = faces.flatMap(({ grid }) => imagesOf(mirrors).flatMap((signs) => reflected(grid[4], signs, mirrors)));
  const { min, max } = boundingBox(Float64Array.from(points));
  const unit =
    faces.length > 0 ? 10 * Math.max(lengthOf(difference(max, min)), ...solids.flatMap(({ l1, l2 }) => [l1, l2])) : 1;
  return { body: { dimension, mirrors, regions, unit }, materialOfCell };
}
