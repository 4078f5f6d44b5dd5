// What holds the fluctuation of a cell.
import { InputError } from "../../base/errors.js";
import { formatPoint } from "../../base/wording.js";
import { furthestNode, pointAt, usedNodes } from "../../mesh/mesh.js";
import { cross, difference, lengthOf, type Point } from "../../mesh/shapes.js";
import type { Conditions } from "../../model/conditions/conditions.js";
import { faceWeights } from "../../model/conditions/face-weights.js";
import { strained } from "../../model/conditions/macro-strain.js";
import { AXIS_VECTORS } from "../../model/conditions/normals.js";
import { periodic, repeatTile } from "../../model/conditions/periodic.js";
import { fix } from "../../model/conditions/supports.js";
import { equation } from "../../model/conditions/ties.js";
import { tileFaces } from "../../model/conditions/tile-faces.js";
import { piecesOf } from "../../model/grid/pieces.js";
import { selectSides, type Where } from "../../model/spaces/selection.js";
import type { NodalUnknown } from "../../model/spaces/unknowns.js";
import { normal } from "../../symbolic/place.js";
import { ZERO } from "../../symbolic/scalar.js";
import type { Tensor } from "../../symbolic/tensor.js";
import { DISPLACEMENT } from "../../theory/fields.js";
import type { UnitCell } from "./unit-cell.js";

export type Boundary = "periodic" | "affine" | "traction";

export const displacementOf = ({ model }: UnitCell): NodalUnknown => model.unknowns.nodal.get(DISPLACEMENT)!;

/**
 * Adds the conditions for the cases that the mirrors in the axes `odd` negate, and pins what rigid motion they leave.
 * Conditions with a macro strain hold the whole displacement, and others the fluctuation. Returns the axes along which the cell could slide.
 */
export function holdCell(conditions: Conditions, cell: UnitCell, boundary: Boundary, odd: readonly number[]): number[] {
  const { axes, mirrors } = cell;
  const field = displacementOf(cell);
  const hold = (where: Where, components: readonly number[]): void =>
    fix(
      conditions,
      where,
      components.map((component) => ({ field, component, value: ZERO })),
    );
  const heldOn = (axis: number): number[] => axes.filter((i) => (i === axis) !== odd.includes(axis));
  const isTied = conditions.periods.length > 0;
  const { macroStrain } = conditions;
  const x = axes.map((i) => cell.coordinate(i));
  const repeats = (axis: number): boolean => boundary === "periodic" && cell.repeatsAlong(axis);
  for (const { where } of isTied ? [] : cell.boundary(axes.filter((axis) => !repeats(axis)))) {
    if (boundary === "affine" && macroStrain) fix(conditions, where, strained(macroStrain, field, x));
    else if (boundary === "affine") hold(where, axes);
  }
  for (const axis of axes) {
    const faces = [cell.face(axis, "min"), cell.face(axis, "max")] as const;
    if (mirrors.includes(axis))
      for (const face of faces.slice(0, boundary === "periodic" ? 2 : 1)) hold(face, heldOn(axis));
    else if (repeats(axis) && !isTied) repeatTile(conditions, tileFaces(cell.model, axis), [], ["analysis"]);
    else if (boundary === "periodic" && !isTied) periodic(conditions, faces, []);
  }
  if (boundary === "affine") return [];
  requireOnePiece(conditions, field);
  const slides = axes.filter((i) => mirrors.every((axis) => !heldOn(axis).includes(i)));
  const turnsIn = (i: number, j: number): boolean =>
    mirrors.every((axis) => odd.includes(axis) === [i, j].includes(axis));
  const planes =
    boundary === "periodic" || macroStrain
      ? []
      : axes.flatMap((i) => axes.filter((j) => j > i && turnsIn(i, j)).map((j) => [i, j]));
  const translations = slides.map((i) => (): Point => AXIS_VECTORS[i]);
  const rotations = planes.map(
    ([i, j]) =>
      (x: Point): Point =>
        cross(AXIS_VECTORS[3 - i - j], x),
  );
  pin(conditions, cell, [...translations, ...rotations]);
  if (boundary === "traction" && macroStrain) holdMeanGradient(conditions, cell, macroStrain.tensor);
  return slides;
}

/** The integral of u_i n_j over the outer faces is the volume times E_ij. The forces of that are an even stress. */
function holdMeanGradient(conditions: Conditions, cell: UnitCell, strain: Tensor): void {
  const field = displacementOf(cell);
  const path = ["analysis"];
  const sides = cell.boundary().flatMap(({ where }) => selectSides(cell.model, where));
  for (const i of cell.axes) {
    for (const j of cell.axes) {
      const values = cell.axes.map((k) => (k === i ? normal.at(j) : ZERO));
      const { terms, scale } = faceWeights(cell.model, sides, { field, values }, path);
      const given = conditions.prescribeAt(strain.at(i, j).times(cell.window.volume / scale), field, [[0, 0, 0]], path);
      conditions.constraints.add([{ terms, given: given(0) }], path);
    }
  }
}

/**
 * Fixes one displacement for each rigid motion, among those of the outermost nodes, by elimination with pivoting. The
 * lowest corner comes first, since a cell in motion is driven there.
 */
function pin(conditions: Conditions, cell: UnitCell, motions: readonly ((x: Point) => Point)[]): void {
  const { mesh } = cell.model.grid;
  const { points, blocks } = mesh;
  const { min, max, centre } = cell.window;
  const nodes = usedNodes(mesh);
  const outermost = (direction: Point): Point => pointAt(points, furthestNode(points, nodes, direction));
  const size = lengthOf(difference(max, min));
  const sides = cell.axes.flatMap((axis) => [-1, 1].map((sign) => AXIS_VECTORS[axis].map((c) => sign * c)));
  const corners = [[-1, -1, -1], ...sides].map(outermost);
  let rows = [...corners, ...Array.from(blocks[0].nodes.subarray(0, 8), (node) => pointAt(points, node))].flatMap(
    (at) => {
      const x = at.map((c, i) => (c - (centre[i] ?? 0)) / size);
      return cell.axes.map((component) => ({ at, component, values: motions.map((motion) => motion(x)[component]) }));
    },
  );
  motions.forEach((_, m) => {
    const pivot = rows.reduce((a, b) => (Math.abs(b.values[m]) > Math.abs(a.values[m]) ? b : a));
    const term = {
      field: displacementOf(cell),
      component: pivot.component,
      at: pivot.at,
      factor: 1,
      path: ["analysis"],
    };
    equation(conditions, [term], ZERO, term.path);
    const less = (values: number[]): number[] =>
      values.map((value, k) => value - (values[m] / pivot.values[m]) * pivot.values[k]);
    rows = rows.map((row) => ({ ...row, values: less(row.values) }));
  });
}

/** Refuses a solid with a piece that neither shared nodes nor periodic faces join to the rest. */
function requireOnePiece({ model, periods }: Conditions, { space, first, width }: NodalUnknown): void {
  const tied = periods.flatMap(({ pairs }) => pairs.flat().map((index) => Math.floor((index - first) / width)));
  const ties = tied.filter((node) => node >= 0 && node < space.count);
  const { pieceOfNode, pieces } = piecesOf(model.scope, space, ties);
  if (pieces.length === 1) return;
  const sizes = new Map<number, number>();
  for (const piece of pieceOfNode) sizes.set(piece, (sizes.get(piece) ?? 0) + 1);
  const [smallest] = [...sizes].reduce((a, b) => (b[1] < a[1] ? b : a));
  const place = formatPoint(pointAt(space.positions.view, smallest), model.grid.dimension);
  const reason = `the solid is in ${sizes.size} pieces, and that at ${place} is joined to no other; connect it or leave it out`;
  throw new InputError("invalid-mesh", reason, ["mesh"]);
}
