// A generalised displacement Psi, whose divergence is the strain. On a face only Psi . n does work, against the whole
// stress tensor, so that is all that supports hold and that neighbouring materials share.
import { InputError, type Path } from "../../base/errors.js";
import { nodesOnSide } from "../../mesh/basis.js";
import { pointAt } from "../../mesh/mesh.js";
import { cross, difference, dotProduct, lengthOf, normalised, type Point } from "../../mesh/shapes.js";
import { sum } from "../../symbolic/functions.js";
import { normal } from "../../symbolic/place.js";
import type { Scalar } from "../../symbolic/scalar.js";
import { dot, einsum, identity, sym, type Tensor } from "../../symbolic/tensor.js";
import { spaceNodesOf } from "../grid/discrete-field.js";
import { cellOfSide, SIDES } from "../grid/grid.js";
import type { Terms } from "../grid/terms.js";
import { select, selectSides, type Where } from "../spaces/selection.js";
import type { NodalUnknown } from "../spaces/unknowns.js";
import type { Model } from "../state/model.js";
import type { Conditions } from "./conditions.js";
import type { Row } from "./constraints.js";
import { AXIS_VECTORS, commonPlanes, contractedTerms, frameOf, nodeNormals } from "./normals.js";
import { conditionPath, noNodes } from "./supports.js";

export const generalisedOf = ({ unknowns }: Model): NodalUnknown | undefined =>
  [...unknowns.nodal.values()].find(({ declaration }) => declaration.generalised);

/** The components of (u_i delta_jk + u_j delta_ik) / 2, which is the field of a plain displacement u. */
export function liftedFrom(u: Tensor, { components }: NodalUnknown): Scalar[] {
  const half = einsum("i,jk->ijk", u, identity).over(2);
  return components.map(({ indices: [i, j, k] }) => half.at(i, j, k).plus(half.at(j, i, k)));
}

const conjugatesOf = (work: Tensor, { components }: NodalUnknown): Scalar[] =>
  components.map(({ pattern }) => sum(...work.entries.map((entry, k) => entry.times(pattern[k]))));

/** The load of a force, which works on u = Psi_ijj / 2. */
export const forceOn = (field: NodalUnknown, force: Tensor): Scalar[] =>
  conjugatesOf(einsum("i,jk->ijk", force, identity).over(2), field);

/** The load of a stress on a face. */
export const stressOn = (field: NodalUnknown, stress: Tensor): Scalar[] =>
  conjugatesOf(einsum("ij,k->ijk", stress, normal), field);

/** The stress with a given traction, and no components within the face. */
export const stressWith = (traction: Tensor): Tensor =>
  sym(einsum("i,j->ij", traction, normal))
    .times(2)
    .minus(einsum("i,j->ij", normal, normal).times(dot(traction, normal).at()));

type RowsAt = (node: number, frame: readonly Point[]) => Row[];

/** Adds the rows for each node of some faces, and for each of its normals with two tangents. */
function constrain(
  conditions: Conditions,
  field: NodalUnknown,
  sides: readonly number[],
  path: Path,
  rowsAt: RowsAt,
): void {
  const { normals, curved } = nodeNormals(conditions.model, field.space, sides);
  const planeOf = commonPlanes([...normals].flatMap(([node, faceNormals]) => (curved.has(node) ? [] : faceNormals)));
  for (const [node, faceNormals] of normals) {
    for (const n of faceNormals) {
      const rows = rowsAt(node, frameOf(curved.has(node) ? n : planeOf(n))).filter(({ terms }) => terms.length > 0);
      conditions.constraints.add(rows, path, curved.has(node) ? "implied" : "geometric");
    }
  }
}

/** Entries of Psi . n, in the axes of the face, which begin with the normal. */
const projected = (field: NodalUnknown, node: number, frame: readonly Point[], pairs: readonly number[][]): Row[] =>
  pairs.map(([a, b]) => ({ terms: contractedTerms(field, node, [frame[a], frame[b], frame[0]]) }));

const IN_FACE = [
  [1, 1],
  [1, 2],
  [2, 2],
];

/** The shear tractions are the only stresses that a mirror negates, and all other entries are held. */
export function mirror(conditions: Conditions, field: NodalUnknown, where: Where): void {
  const sides = selectSides(conditions.model, where);
  for (const side of sides) conditions.continued.add(side);
  constrain(conditions, field, sides, conditionPath(where), (node, frame) =>
    projected(field, node, frame, [[0, 0], ...IN_FACE]),
  );
}

function merged(parts: readonly (readonly [Terms, number])[]): Terms {
  const sums = new Map<number, number>();
  for (const [terms, weight] of parts)
    for (const [index, factor] of terms) sums.set(index, (sums.get(index) ?? 0) + weight * factor);
  return [...sums].filter(([, factor]) => Math.abs(factor) > 1e-9);
}

/**
 * Gives values to the displacement along some axes: on faces to what a traction works on, and elsewhere to u itself. A
 * clamp also holds the entries within the face.
 */
export function support(
  conditions: Conditions,
  field: NodalUnknown,
  where: Where,
  values: ReadonlyMap<number, Scalar>,
  isClamp: boolean,
): void {
  const { model, constraints } = conditions;
  const path = conditionPath(where);
  const selection = select(model, where);
  const nodes = field.space.nodesIn(selection);
  if (nodes.length === 0) throw noNodes(field, where);
  const onFaces = nodeNormals(model, field.space, selection.sides).normals;
  const normals = (node: number): Point => onFaces.get(node)?.[0] ?? [0, 0, 0];
  const prescribedValues = [...values].map(([axis, value]) => ({
    axis,
    at: conditions.prescribe(value, { field, nodes, normals }, path),
  }));
  const placeOf = new Map(Array.from(nodes, (node, k) => [node, k]));
  const rowsOf = (node: number, along: (a: Point) => Terms): Row[] =>
    prescribedValues.map(({ axis, at }) => ({ terms: along(AXIS_VECTORS[axis]), given: at(placeOf.get(node)!) }));
  for (const side of selection.sides) conditions.layered.add(side);
  constrain(conditions, field, selection.sides, path, (node, frame) => {
    const [n] = frame;
    const entry = (a: Point): Terms => contractedTerms(field, node, [a, n, n]);
    const along = (a: Point): Terms =>
      merged([
        [entry(a), 2],
        [entry(n), -dotProduct(a, n)],
      ]);
    return [...rowsOf(node, along), ...projected(field, node, frame, isClamp ? IN_FACE : [])];
  });
  for (const node of nodes.filter((candidate) => !onFaces.has(candidate))) {
    const along = (a: Point): Terms => merged(AXIS_VECTORS.map((e) => [contractedTerms(field, node, [a, e, e]), 0.5]));
    constraints.add(rowsOf(node, along), path);
  }
}

/** The model has given each material nodes of its own. This ties Psi . n across their borders. */
export function joinMaterials(conditions: Conditions): void {
  const { model } = conditions;
  const field = generalisedOf(model);
  if (!field) return;
  const covers = (side: number): boolean => field.space.parts.has(model.grid.partOf(cellOfSide(side)));
  const sides = model.bordersOf(field.name).filter(covers);
  const odd = sides.map((side) => model.topology.opposite[side]).find((side) => !covers(side));
  if (odd !== undefined) {
    const reason = `this has no field '${field.name}', so it cannot be joined to a material that does; give it that theory, with a short length`;
    throw new InputError("invalid-value", reason, model.materials[model.grid.partOf(cellOfSide(odd)).material].path);
  }
  const { normals, curved } = nodeNormals(model, field.space, sides);
  const positions = field.space.positions.view.slice();
  const done = new Set<string>();
  const distance = (a: number, b: number): number => lengthOf(difference(pointAt(positions, a), pointAt(positions, b)));
  for (const side of sides.filter((candidate) => candidate < model.topology.opposite[candidate])) {
    const [here, there] = [side, model.topology.opposite[side]].map((half) => nodesOnOwnSide(model, field, half));
    const facing = roughNormal(model, side);
    for (const a of here) {
      const b = there.reduce((best, candidate) => (distance(a, candidate) < distance(a, best) ? candidate : best));
      const n = normals
        .get(a)
        ?.reduce((best, candidate) =>
          Math.abs(dotProduct(candidate, facing)) > Math.abs(dotProduct(best, facing)) ? candidate : best,
        );
      if (!n || a === b || done.has(`${a} ${b} ${n.join()}`)) continue;
      done.add(`${a} ${b} ${n.join()}`);
      const pairs = [[0, 0], [0, 1], [0, 2], ...IN_FACE];
      const [mine, theirs] = [a, b].map((node) => projected(field, node, frameOf(n), pairs));
      const rows = mine.map(({ terms }, k) => ({
        terms: merged([
          [terms, 1],
          [theirs[k].terms, -1],
        ]),
      }));
      conditions.constraints.add(
        rows.filter(({ terms }) => terms.length > 0),
        ["materials"],
        curved.has(a) ? "implied" : "geometric",
      );
    }
  }
}

function nodesOnOwnSide({ grid }: Model, { space }: NodalUnknown, side: number): number[] {
  const cell = cellOfSide(side);
  const part = grid.partOf(cellOfSide(side));
  const nodes = spaceNodesOf(space, part, grid.indexOf(cell))!;
  return nodesOnSide(part.type.shape, space.parts.get(part)!.basis, side % SIDES).map((a) => nodes[a]);
}

/** From the vertices alone, which is enough to tell apart the faces that meet at an edge. */
function roughNormal({ grid }: Model, side: number): Point {
  const [a, b, c] = grid.verticesOfSide(side).map((vertex) => pointAt(grid.mesh.points, vertex));
  return b ? normalised(cross(difference(b, a), c ? difference(c, a) : AXIS_VECTORS[2])) : AXIS_VECTORS[0];
}
