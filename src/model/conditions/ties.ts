// Conditions that relate nodal values to each other.
import { InputError, type Path } from "../../base/errors.js";
import { formatPoint } from "../../base/wording.js";
import { boundingBox, meanPoint, pointAt } from "../../mesh/mesh.js";
import { difference, dotProduct, lengthOf, type Point } from "../../mesh/shapes.js";
import { gradient } from "../../symbolic/derivative.js";
import { position } from "../../symbolic/place.js";
import { type Scalar, ZERO } from "../../symbolic/scalar.js";
import { DISPLACEMENT, isFlux } from "../../theory/fields.js";
import { cellOfSide } from "../grid/grid.js";
import { reachOf } from "../spaces/argyris-selection.js";
import { weightsAt } from "../spaces/locate.js";
import { nodesIn, select, type Where } from "../spaces/selection.js";
import { indexOf, type NodalUnknown } from "../spaces/unknowns.js";
import type { Model } from "../state/model.js";
import { continueArgyris, tieArgyris } from "./argyris.js";
import { hoopSlope } from "./axis.js";
import type { Assignment, Conditions, Slot } from "./conditions.js";
import { strained } from "./macro-strain.js";
import { derivativesBehind, derivativeTerms, levelled } from "./slopes.js";
import { conditionPath, followGradient, noNodes } from "./supports.js";

/** Each component takes one value, itself unknown, throughout the selection. */
export function tie(conditions: Conditions, where: Where, slots: readonly Slot[]): void {
  const selection = select(conditions.model, where);
  for (const { field, component } of slots) {
    const [leader, ...others] = nodesIn(conditions.model, field.space, selection).map((node) =>
      indexOf(field, node, component),
    );
    if (leader === undefined) throw noNodes(field, where);
    conditions.joints.push({ indices: [leader, ...others], path: conditionPath(where) });
    if (field.space.argyris) tieArgyris(conditions, selection, { field, component }, conditionPath(where));
    for (const index of field.space.argyris ? [] : others)
      conditions.constraints.add(
        [
          {
            terms: [
              [index, 1],
              [leader, -1],
            ],
          },
        ],
        conditionPath(where),
      );
    followGradient(conditions, where, selection, { field, component }, false);
  }
}

export interface EquationTerm extends Slot {
  at: Point;
  factor: number;
  path: Path;
}

/** A sum of components at any points has a given value. */
export function equation(conditions: Conditions, parts: readonly EquationTerm[], value: Scalar, path: Path): void {
  const terms = parts.flatMap(({ field, component, at, factor, path: own }) => {
    const weights = weightsAt(conditions.model.grid, field, at, own);
    return weights.map(([node, weight]) => [indexOf(field, node, component), factor * weight] as const);
  });
  const given = conditions.prescribe(value, { field: parts[0].field, nodes: Int32Array.of(0) }, path);
  conditions.constraints.add([{ terms, given: given(0) }], path);
  conditions.joints.push({ indices: terms.map(([index]) => index), path });
}

/** How far apart matching nodes may be, relative to the smallest cell. */
export const MATCH_TOLERANCE = 1e-3;

/** Every field on the second face equals that on the first, which it is a translate of, plus a jump. */
export function periodic(conditions: Conditions, faces: readonly [Where, Where], stated: readonly Assignment[]): void {
  const { model } = conditions;
  const path = conditionPath(faces[0]);
  const selections = faces.map((where) => select(model, where));
  for (const side of selections.flatMap(({ sides }) => sides)) conditions.continued.add(side);
  const smallest = Math.min(
    ...model.grid.parts.map(({ cellSizes }) => cellSizes.view.reduce((a, b) => Math.min(a, b))),
  );
  const fields = [...model.unknowns.nodal.values()];
  const nodes = fields.map(({ space }) => selections.map((selection) => nodesIn(model, space, selection)));
  const boxes = nodes[0].map((own) => boundingBox(model.positionsOf(fields[0].space).view, own));
  const shift = difference(boxes[1].min, boxes[0].min);
  if (nodes[0][0].join() === nodes[0][1].join())
    throw new InputError("invalid-value", "the two faces are the same", path);
  if (model.grid.isRevolved && Math.abs(shift[0]) > MATCH_TOLERANCE * smallest)
    throw new InputError("invalid-value", "an axisymmetric body can be periodic along its axis y only", path);
  const pairs: Conditions["periods"][number]["pairs"] = [];
  conditions.periods.push({ shift, pairs, sides: selections.map(({ sides }) => sides), path });
  const { macroStrain } = conditions;
  const jumps = macroStrain ? strained(macroStrain, model.unknowns.nodal.get(DISPLACEMENT)!, shift) : stated;
  const isWhole = ({ space }: NodalUnknown): boolean =>
    selections.every(({ sides }) => sides.every((side) => space.parts.has(model.grid.partOf(cellOfSide(side)))));

  fields.forEach((field, f) => {
    // Its faces are joined one by one, once it is known which of them are microhard.
    if (isFlux(field)) return;
    const [from, images] = nodes[f];
    const tolerance = MATCH_TOLERANCE * smallest;
    const positions = apart(
      model,
      field,
      selections.flatMap(({ sides }) => sides),
      tolerance / 4,
    );
    const fail = (node: number): never => {
      const place = formatPoint(pointAt(positions, node), model.grid.dimension);
      const move = formatPoint(shift, model.grid.dimension);
      const reason = `the node of '${field.name}' at ${place} has no partner a shift of ${move} away; mesh the two faces alike`;
      throw new InputError("invalid-mesh", reason, path);
    };
    const { argyris } = field.space;
    if (argyris) {
      const [originals, images] = selections.map((selection) => {
        const { cells, sides, points } = reachOf(model, argyris, selection);
        if (cells.length + points.length > 0)
          throw new InputError("invalid-value", "Argyris triangles are periodic between whole faces only", path);
        return new Map(sides.map((side) => [argyris.slopeNode(side), side]));
      });
      const middles = [originals, images].map((own) => Int32Array.from(own.keys()));
      const matched = matchNodes(positions, middles[0], middles[1], shift, tolerance, fail);
      const sides = [...images.values()].map((side, k) => [side, originals.get(matched[k])!] as const);
      for (const component of field.components.keys())
        continueArgyris(conditions, { field, component, value: jumpOf(field, component, jumps) }, sides, path);
      return;
    }
    const highest = ({ sides }: (typeof selections)[number]): number =>
      sides.reduce((most, side) => Math.max(most, derivativesBehind(model, field, side)), 1);
    // A field may end at the faces, as at any border of its material. One that is everywhere shows that the meshes match.
    const mayEnd = !isWhole(field) && !field.space.splines && fields.some((own) => isWhole(own) && !isFlux(own));
    const found = matchNodes(positions, from, images, shift, tolerance, mayEnd ? () => -1 : fail);
    const [to, partners] = [images, found].map((own) => own.filter((_, k) => found[k] >= 0));
    field.components.forEach((_, component) => {
      const jump = { field, component, value: jumpOf(field, component, jumps, model.grid.isRevolved) };
      const given = conditions.prescribe(jump.value, { field, nodes: to }, path);
      to.forEach((node, k) => {
        const terms = [
          [indexOf(field, node, component), 1],
          [indexOf(field, partners[k], component), -1],
        ] as const;
        conditions.constraints.add([{ terms, given: given(k) }], path);
        pairs.push([terms[0][0], terms[1][0]]);
      });
      if (field.space.splines && to.length > 0)
        continueSplines(conditions, jump, [partners, to], shift, Math.min(...selections.map(highest)), path);
    });
  });
}

/** Makes splines as smooth across a periodic face as within the box, or as materials that read `derivatives` need. */
function continueSplines(
  conditions: Conditions,
  jump: Assignment,
  [from, to]: readonly Int32Array[],
  shift: Point,
  derivatives: number,
  path: Path,
): void {
  const { field, component } = jump;
  const { degree, isUniform, strides } = field.space.splines!;
  const axis = shift.map(Math.abs).indexOf(Math.max(...shift.map(Math.abs)));
  const inwards = Math.sign(shift[axis]) * strides[axis];
  for (let order = 1, { value } = jump; order < (isUniform ? degree : derivatives); order++) {
    value = gradient(value, position.entries)[axis];
    const given = conditions.prescribe(value, { field, nodes: to }, path);
    to.forEach((node, k) => {
      const [own, other] = [node, from[k]].map((end) => derivativeTerms(jump, end, axis, order));
      const terms = [...own, ...other.map(([index, factor]) => [index, -factor] as const)];
      conditions.constraints.add([levelled({ terms, given: given(k) })], path);
      const image = node - order * inwards;
      const original = from[k] + order * inwards;
      conditions.periods.at(-1)!.pairs.push([indexOf(field, image, component), indexOf(field, original, component)]);
    });
  }
}

/** The nodes' positions, with the copies of a split node moved a little towards their own faces to tell them apart. */
function apart(model: Model, { space }: NodalUnknown, sides: readonly number[], distance: number): Float64Array {
  const { grid } = model;
  const positions = model.positionsOf(space).view.slice();
  const pulls = new Map<number, Point>();
  for (const side of model.cut.size > 0 ? sides : []) {
    const centre = meanPoint(grid.mesh.points, grid.verticesOfSide(side));
    for (const node of nodesIn(model, space, { cells: [], sides: [side], nodes: [] })) {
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
function jumpOf(field: NodalUnknown, component: number, jumps: readonly Assignment[], isRevolved = false): Scalar {
  const given = jumps.find((jump) => jump.field === field && jump.component === component);
  if (given) return given.value;
  const { name, indices } = field.components[component];
  const own = jumps.filter((jump) => jump.field.name === field.declaration.gradientOf);
  if (own.length > 0 && isRevolved && indices.at(-1) === 2) {
    const values = own[0].field.components.map((_, c) => own.find((jump) => jump.component === c)?.value ?? ZERO);
    return hoopSlope(own[0].field, values, indices);
  }
  const source = own.find((jump) => jump.field.components[jump.component].name === name.slice(0, -1));
  return source ? gradient(source.value, position.entries)[indices.at(-1)!] : ZERO;
}

/** A direction that no mesh is aligned with, so that few nodes are level along it. */
const OBLIQUE = [0.4698, 0.5731, 0.6714];

/** For each node of `to`, the node of `from` that the shift takes to it, or what `fail` gives. */
export function matchNodes(
  positions: Float64Array,
  from: Int32Array,
  to: Int32Array,
  shift: Point,
  tolerance: number,
  fail: (node: number) => number,
): Int32Array {
  const sorted = (nodes: Int32Array, move: Point): { k: number; x: Point; height: number }[] =>
    Array.from(nodes, (node, k) => ({ k, x: difference(pointAt(positions, node), move) }))
      .map((entry) => ({ ...entry, height: dotProduct(entry.x, OBLIQUE) }))
      .sort((a, b) => a.height - b.height);
  const sources = sorted(from, [0, 0, 0]);
  const partners = new Int32Array(to.length);
  let start = 0;
  for (const { k, x, height } of sorted(to, shift)) {
    while (start < sources.length && sources[start].height < height - tolerance) start++;
    let best = { distance: tolerance, node: -1 };
    for (let s = start; s < sources.length && sources[s].height <= height + tolerance; s++) {
      const distance = lengthOf(difference(sources[s].x, x));
      if (distance <= best.distance) best = { distance, node: from[sources[s].k] };
    }
    partners[k] = best.node >= 0 ? best.node : fail(to[k]);
  }
  const matched = new Set(partners);
  for (const node of from) if (!matched.has(node)) fail(node);
  return partners;
}
