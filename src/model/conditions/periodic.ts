// Periodic faces.
import { InputError, type Path } from "../../base/errors.js";
import { formatPoint } from "../../base/wording.js";
import { boundingBox, meanPoint, pointAt } from "../../mesh/mesh.js";
import { difference, lengthOf, type Point } from "../../mesh/shapes.js";
import { gradient } from "../../symbolic/derivative.js";
import { position } from "../../symbolic/place.js";
import { type Scalar, ZERO } from "../../symbolic/scalar.js";
import { DISPLACEMENT, isFlux } from "../../theory/fields.js";
import { cellOfSide } from "../grid/grid.js";
import { select, type Where } from "../spaces/selection.js";
import type { NodalUnknown } from "../spaces/unknowns.js";
import type { Model } from "../state/model.js";
import { hoopSlope } from "./axis.js";
import type { Assignment, Conditions } from "./conditions.js";
import { strained } from "./macro-strain.js";
import { MATCH_TOLERANCE, matchNodes } from "./matching.js";
import { rulesFor } from "./rules/rules.js";
import { conditionPath } from "./supports.js";
import { joinContacts } from "./tile-contacts.js";
import { asTileFaces, type FacePair, smallestCell } from "./tile-faces.js";

/** Every field on the second face equals that on the first, which it is a translate of, plus a jump. */
export function periodic(conditions: Conditions, faces: readonly [Where, Where], stated: readonly Assignment[]): void {
  const { model } = conditions;
  const path = conditionPath(faces[0]);
  const selections = faces.map((where) => select(model, where));
  const ofTile = asTileFaces(model, selections);
  if (ofTile) return repeatTile(conditions, ofTile, stated, path);
  const [{ space }] = model.unknowns.nodal.values();
  const nodes = selections.map((selection) => space.nodesIn(selection));
  if (nodes[0].join() === nodes[1].join()) throw new InputError("invalid-value", "the two faces are the same", path);
  const [from, to] = nodes.map((faceNodes) => boundingBox(space.positions.view, faceNodes));
  joinFaces(conditions, { selections, shift: difference(to.min, from.min) }, stated, path);
}

/** The same between two faces of the mesh's tile, across which cells may also touch at corners and edges. */
export function repeatTile(conditions: Conditions, faces: FacePair, stated: readonly Assignment[], path: Path): void {
  const jumps = joinFaces(conditions, faces, stated, path);
  const { isRevolved } = conditions.model.grid;
  joinContacts(conditions, { shift: faces.shift, jumpOf: (field, c) => jumpOf(field, c, jumps, isRevolved) }, path);
}

/** Returns the jumps that apply. */
function joinFaces(
  conditions: Conditions,
  { selections, shift }: FacePair,
  stated: readonly Assignment[],
  path: Path,
): readonly Assignment[] {
  const { model } = conditions;
  for (const side of selections.flatMap(({ sides }) => sides)) conditions.continued.add(side);
  const smallest = smallestCell(model);
  const fields = [...model.unknowns.nodal.values()];
  if (model.grid.isRevolved && Math.abs(shift[0]) > MATCH_TOLERANCE * smallest)
    throw new InputError("invalid-value", "an axisymmetric body can be periodic along its axis y only", path);
  conditions.periods.push({ shift, pairs: [], sides: selections.map(({ sides }) => sides), path });
  const { macroStrain } = conditions;
  const jumps = macroStrain ? strained(macroStrain, model.unknowns.nodal.get(DISPLACEMENT)!, shift) : stated;
  const isWhole = ({ space }: NodalUnknown): boolean =>
    selections.every(({ sides }) => sides.every((side) => space.parts.has(model.grid.partOf(cellOfSide(side)))));

  fields.forEach((field) => {
    // Its faces are joined one by one, once it is known which of them are microhard.
    if (isFlux(field)) return;
    const tolerance = MATCH_TOLERANCE * smallest;
    const sides = selections.flatMap((selection) => selection.sides);
    const moved = model.cut.size > 0 ? apart(model, field, sides, tolerance / 4) : undefined;
    const positions = (): Float64Array => moved ?? field.space.positions.view;
    const fail = (node: number): never => {
      const place = formatPoint(pointAt(positions(), node), model.grid.dimension);
      const move = formatPoint(shift, model.grid.dimension);
      const reason = `the node of '${field.name}' at ${place} has no partner a shift of ${move} away; mesh the two faces alike`;
      throw new InputError("invalid-mesh", reason, path);
    };
    // A field may end at the faces, as at any border of its material. One that is everywhere shows that the meshes match.
    const mayEnd = !isWhole(field) && fields.some((other) => isWhole(other) && !isFlux(other));
    rulesFor(field).periodic(conditions, field, {
      selections,
      nodes: selections.map((selection) => field.space.nodesIn(selection)),
      shift,
      mayEnd,
      path,
      match: (from, to, mayMiss) => matchNodes(positions(), from, to, shift, tolerance, mayMiss ? () => -1 : fail),
      jumpOf: (component) => ({ field, component, value: jumpOf(field, component, jumps, model.grid.isRevolved) }),
    });
  });
  return jumps;
}

/** The nodes' positions, with the copies of a split node moved a little towards their own faces to tell them apart. */
function apart(model: Model, { space }: NodalUnknown, sides: readonly number[], distance: number): Float64Array {
  const { grid } = model;
  const positions = space.positions.view.slice();
  const pulls = new Map<number, Point>();
  for (const side of sides) {
    const centre = meanPoint(grid.mesh.points, grid.verticesOfSide(side));
    for (const node of space.nodesIn({ cells: [], sides: [side], nodes: [] })) {
      const pull = difference(centre, pointAt(positions, node));
      pulls.set(
        node,
        pull.map((c, i) => c + (pulls.get(node)?.[i] ?? 0)),
      );
    }
  }
  for (const [node, pull] of pulls) {
    const share = distance / Math.max(lengthOf(pull), 100 * distance);
    pull.forEach((c, i) => (positions[3 * node + i] += share * c));
  }
  return positions;
}

/** The jump as given. That of an auxiliary gradient is otherwise the gradient of its field's jump. */
function jumpOf(field: NodalUnknown, component: number, jumps: readonly Assignment[], isRevolved: boolean): Scalar {
  const given = jumps.find((jump) => jump.field === field && jump.component === component);
  if (given) return given.value;
  const { name, indices } = field.components[component];
  const sources = jumps.filter((jump) => jump.field.name === field.declaration.gradientOf);
  if (sources.length > 0 && isRevolved && indices.at(-1) === 2) {
    const values = sources[0].field.components.map(
      (_, c) => sources.find((jump) => jump.component === c)?.value ?? ZERO,
    );
    return hoopSlope(sources[0].field, values, indices);
  }
  const source = sources.find((jump) => jump.field.components[jump.component].name === name.slice(0, -1));
  return source ? gradient(source.value, position.entries)[indices.at(-1)!] : ZERO;
}
