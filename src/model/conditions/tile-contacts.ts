// Cells that touch at only a corner or an edge share their nodes there. So they do across the faces of a periodic
// sample, or its stiffness would depend on where the window lies.
import { charge } from "../../base/budget.js";
import { InputError, type Path } from "../../base/errors.js";
import { formatPoint } from "../../base/wording.js";
import { pointAt, type Tile } from "../../mesh/mesh.js";
import type { Point } from "../../mesh/shapes.js";
import { substitute } from "../../symbolic/derivative.js";
import { position } from "../../symbolic/place.js";
import type { Scalar } from "../../symbolic/scalar.js";
import { isFlux } from "../../theory/fields.js";
import { indexOf, type NodalUnknown } from "../spaces/unknowns.js";
import type { Conditions } from "./conditions.js";
import { MATCH_TOLERANCE, matchNodes } from "./matching.js";
import { continueNodes } from "./rules/lagrange.js";
import { isOnFace, smallestCell } from "./tile-faces.js";

/** A period of the tile, and by how much a component at a place exceeds that one period back. */
export interface Translation {
  shift: Point;
  jumpOf(field: NodalUnknown, component: number): Scalar;
}

/** Ties the nodes that the latest period of the tile takes to each other, alone or with earlier ones, unless faces have. */
export function joinContacts(conditions: Conditions, latest: Translation, path: Path): void {
  const { model, tilePeriods, periods } = conditions;
  const earlier = tilePeriods.filter(({ shift }) => shift.every((c, i) => c * latest.shift[i] === 0));
  const translations = earlier.reduce(
    (all, period) => [...all, ...all.flatMap((one) => [composed(one, period, 1), composed(one, period, -1)])],
    [latest],
  );
  tilePeriods.push(latest);
  // Fluxes and fields that are split pass through faces only.
  const fields = [...model.unknowns.nodal.values()].filter(
    (field) => !isFlux(field) && model.cutOf(field.name).size === 0,
  );
  for (const translation of translations) {
    const { shift, jumpOf } = translation;
    for (const field of fields) {
      const nodes = looseContacts(conditions, field, shift, path);
      if (nodes[0].length === 0) continue;
      if (periods.at(-1)!.shift !== shift) periods.push({ shift, pairs: [], sides: [[], []], path });
      continueNodes(conditions, field, {
        selections: [],
        nodes,
        shift,
        mayEnd: false,
        path,
        match: (from) => from,
        jumpOf: (component) => ({ field, component, value: jumpOf(field, component) }),
      });
    }
  }
}

/** A period, forwards or backwards, and then a translation. */
function composed(last: Translation, period: Translation, sign: 1 | -1): Translation {
  // Where the period's own jump is taken, back from the end of the whole way.
  const back = last.shift.map((c, i) => c - (sign < 0 ? period.shift[i] : 0));
  const moved = new Map(position.entries.map((x, i) => [x, x.minus(back[i])]));
  return {
    shift: last.shift.map((c, i) => c + sign * period.shift[i]),
    jumpOf: (field, component) =>
      last.jumpOf(field, component).plus(substitute([period.jumpOf(field, component)], moved)[0].times(sign)),
  };
}

/** The originals and the images, in pairs, of the nodes that lie a shift apart and are not yet tied. */
function looseContacts(conditions: Conditions, field: NodalUnknown, shift: Point, path: Path): Int32Array[] {
  const { model } = conditions;
  const { space } = field;
  const { tile } = model.grid.mesh;
  const positions = space.positions.view;
  charge(20 * space.count);
  const [from, to] = [0, 1].map((end) =>
    nodesAtEnd(tile!, positions, shift, end).filter((node) => space.meaningOf(node).order === 0),
  );
  const partners = matchNodes(positions, from, to, shift, MATCH_TOLERANCE * smallestCell(model), () => -1);
  const rootOf = tiedGroups(conditions, field);
  const isLoose = (_: number, k: number): boolean => partners[k] >= 0 && rootOf(partners[k]) !== rootOf(to[k]);
  const loose = [partners.filter(isLoose), to.filter(isLoose)];
  if (loose[0].length === 0 || space.family === "lagrange") return loose;
  const place = formatPoint(pointAt(positions, loose[1][0]), model.grid.dimension);
  const fact = `cells touch at only the point ${place} of a periodic face, where the smooth field '${field.name}' cannot be continued`;
  throw new InputError("invalid-mesh", `${fact}; fill the void beside it, or shift the window`, path);
}

/** The nodes on all the faces of the tile that a shift leaves (0) or reaches (1). */
function nodesAtEnd(tile: Tile, positions: Float64Array, shift: Point, end: number): Int32Array {
  const [first, ...others] = [0, 1, 2].filter((axis) => shift[axis] !== 0);
  const isAt = (node: number, axis: number): boolean =>
    isOnFace(tile, axis, shift[axis] > 0 ? end : 1 - end, positions[3 * node + axis]);
  const nodes: number[] = [];
  for (let node = 0; node < positions.length / 3; node++) if (isAt(node, first)) nodes.push(node);
  return new Int32Array(nodes.filter((node) => others.every((axis) => isAt(node, axis))));
}

/** For a node, one that stands for all that periodic conditions tie it to (union-find). */
function tiedGroups({ periods, model }: Conditions, field: NodalUnknown): (node: number) => number {
  // Each value's parent plus one, so that the table starts as zeros.
  const parents = new Int32Array(model.unknowns.nodalCount);
  const rootOf = (index: number): number => (parents[index] > 0 ? rootOf(parents[index] - 1) : index);
  for (const { pairs } of periods) {
    charge(50 * pairs.length);
    for (const [image, original] of pairs)
      if (rootOf(image) !== rootOf(original)) parents[rootOf(image)] = rootOf(original) + 1;
  }
  return (node) => rootOf(indexOf(field, node, 0));
}
