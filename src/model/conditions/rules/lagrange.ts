// Conditions on a Lagrange field: one row for each node. It has no normal derivatives to hold.
import { InputError, type Path } from "../../../base/errors.js";
import { normalised, type Point } from "../../../mesh/shapes.js";
import { indexTuples } from "../../../symbolic/tensor.js";
import { isEven } from "../../../theory/components.js";
import type { Terms } from "../../grid/terms.js";
import type { Selection } from "../../spaces/selection.js";
import { indexOf, type NodalUnknown } from "../../spaces/unknowns.js";
import type { Assignment, Conditions, Slot } from "../conditions.js";
import { commonPlanes, contractedTerms, frameOf, nodeNormals, SMOOTH, usesNormal } from "../normals.js";
import type { ConstraintRules, NodeSum, PeriodicFaces } from "./rules.js";

export const lagrangeRules: ConstraintRules = {
  fix,
  hold,
  tie,
  slope: () => false,
  flatten: () => undefined,
  mirror,
  periodic: (conditions, field, faces) => continueNodes(conditions, field, faces),
  onAxis,
};

/** Whether a face meets the axis as a smooth surface, whose normal is then along it. */
const isPole = ({ model }: Conditions, { space }: NodalUnknown, node: number, n: Point): boolean =>
  model.grid.isRevolved && space.positions.view[3 * node] === 0 && n[1] * n[1] - n[0] * n[0] > SMOOTH;

function fix(
  conditions: Conditions,
  selection: Selection,
  { field, component, value }: Assignment,
  path: Path,
): boolean {
  const nodes = field.space.nodesIn(selection);
  const normals = usesNormal(value) ? nodeNormals(conditions.model, field.space, selection.sides).normals : undefined;
  const normalAt = (node: number): Point => {
    const [first, ...others] = normals!.get(node) ?? [];
    if (first && isPole(conditions, field, node, first)) return [0, Math.sign(first[1]), 0];
    if (first) return normalised(others.reduce((sum, n) => sum.map((c, i) => c + n[i]), first));
    throw new InputError("invalid-value", "the normal is used where there is no face", path);
  };
  const given = conditions.prescribe(value, { field, nodes, normals: normals && normalAt }, path);
  nodes.forEach((node, k) => {
    conditions.constraints.add([{ terms: [[indexOf(field, node, component), 1]], given: given(k) }], path);
  });
  return nodes.length > 0;
}

function hold(conditions: Conditions, selection: Selection, { field, component }: Slot, path: Path): void {
  const held = conditions.held(field);
  for (const node of field.space.nodesIn(selection)) {
    const terms = [[indexOf(field, node, component), 1]] as const;
    conditions.constraints.add([{ terms, given: held(terms) }], path);
  }
}

/** x[index] - x[other] */
const gap = (index: number, other: number): Terms => [
  [index, 1],
  [other, -1],
];

function tie(conditions: Conditions, selection: Selection, { field, component }: Slot, path: Path): void {
  const [leader, ...others] = field.space.nodesIn(selection).map((node) => indexOf(field, node, component));
  for (const index of others) conditions.constraints.add([{ terms: gap(index, leader) }], path);
}

function mirror(conditions: Conditions, sides: readonly number[], field: NodalUnknown, path: Path): void {
  const { model } = conditions;
  const { normals, curved } = nodeNormals(model, field.space, sides);
  const planeOf = commonPlanes([...normals].flatMap(([node, faceNormals]) => (curved.has(node) ? [] : faceNormals)));
  const odd = indexTuples(field.declaration.rank).filter((indices) => !isEven(field.declaration, indices, 0));
  // Along a curved face n.u = 0 does not make n.grad(u).t zero. The multipliers find that entry.
  const oddIfCurved = odd.filter((indices) => !field.declaration.gradientOf || indices.at(-1) === 0);
  for (const [node, faceNormals] of normals) {
    for (const n of faceNormals) {
      const isCurved = curved.has(node);
      const frame = frameOf(isCurved ? n : planeOf(n));
      const rows = (isCurved ? oddIfCurved : odd).map((indices) => ({
        terms: contractedTerms(
          field,
          node,
          indices.map((i) => frame[i]),
        ),
      }));
      conditions.constraints.add(rows, path, isCurved ? "implied" : "geometric");
    }
  }
}

/** Ties each node of the second face to its partner. `then` is called for each component, with the nodes of both faces. */
export function continueNodes(
  conditions: Conditions,
  field: NodalUnknown,
  { nodes: [from, images], mayEnd, path, match, jumpOf }: PeriodicFaces,
  then?: (jump: Assignment, partners: Int32Array, to: Int32Array) => void,
): void {
  const found = match(from, images, mayEnd);
  const to = images.filter((_, k) => found[k] >= 0);
  const partners = found.filter((node) => node >= 0);
  const { pairs } = conditions.periods.at(-1)!;
  for (const component of field.components.keys()) {
    const jump = jumpOf(component);
    const given = conditions.prescribe(jump.value, { field, nodes: to }, path);
    to.forEach((node, k) => {
      const image = indexOf(field, node, component);
      const original = indexOf(field, partners[k], component);
      conditions.constraints.add([{ terms: gap(image, original), given: given(k) }], path);
      pairs.push([image, original]);
    });
    if (to.length > 0) then?.(jump, partners, to);
  }
}

function onAxis(_conditions: Conditions, _sides: readonly number[], { space }: NodalUnknown, k: number): NodeSum[] {
  const positions = space.positions.view;
  return [...Array(k === 0 ? space.count : 0).keys()]
    .filter((node) => positions[3 * node] === 0 && space.meaningOf(node).order === 0)
    .map((node) => ({ terms: [[node, 1]], priority: "geometric" }));
}
