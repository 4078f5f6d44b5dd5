// Plastic flow at faces. For a flux, essential and natural conditions swap: nothing holds it where the flow is stopped,
// and its normal part is zero where the flow is free, which is wherever it ends and no condition says otherwise.
import { InputError, type Path, placed } from "../../base/errors.js";
import { formatPoint } from "../../base/wording.js";
import { meanPoint, pointAt } from "../../mesh/mesh.js";
import { sum } from "../../symbolic/functions.js";
import { normal } from "../../symbolic/place.js";
import { indexTuples, offsetOf } from "../../symbolic/tensor.js";
import { isFlux } from "../../theory/fields.js";
import { cellOfSide } from "../grid/grid.js";
import { bothSides, grainBoundaries, selectSides, type Where } from "../spaces/selection.js";
import { indexOf, type NodalUnknown } from "../spaces/unknowns.js";
import type { Model } from "../state/model.js";
import type { Conditions } from "./conditions.js";
import { faceWeights } from "./face-weights.js";
import { plasticFieldsIn } from "./holds.js";
import { MATCH_TOLERANCE, matchNodes } from "./matching.js";
import { AXIS_VECTORS, contractedTerms, nodeNormals } from "./normals.js";
import { conditionPath, markFaces } from "./supports.js";
import { tie } from "./ties.js";

const covers = ({ grid }: Model, { space }: NodalUnknown, side: number): boolean =>
  side >= 0 && space.parts.has(grid.partOf(cellOfSide(side)));

const centreOf = ({ grid }: Model, side: number): number[] => meanPoint(grid.mesh.points, grid.verticesOfSide(side));

/** Inside the body, the model has split the fields already. */
export function microfree(conditions: Conditions, where: Where): void {
  markFaces(conditions, "microfree", selectSides(conditions.model, where), conditionPath(where));
}

/** Plastic flow takes one value, itself unknown, on all the faces, so that the net flux through them is zero. */
export function microtied(conditions: Conditions, where: Where): void {
  const { model } = conditions;
  const path = conditionPath(where);
  const sides = selectSides(model, where);
  if (sides.some((side) => model.topology.opposite[side] >= 0))
    throw new InputError("invalid-value", "some of these faces lie inside the body; name outer ones", where.path);
  markFaces(conditions, "microtied", sides, path);
  for (const side of sides) conditions.layered.add(side);
  for (const field of plasticFieldsIn(conditions, "microtied", { cells: [], sides, nodes: [] }, path)) {
    const slots = field.components.map((_, component) => ({ field, component }));
    if (field.declaration.plastic === "tangential")
      throw new InputError("invalid-value", `only the curl of '${field.name}' costs, so it cannot be tied`, path);
    if (!isFlux(field)) tie(conditions, where, slots);
    else stopNetFlux(conditions, field, sides, path);
  }
}

function stopNetFlux({ model, constraints }: Conditions, field: NodalUnknown, sides: number[], path: Path): void {
  const covered = sides.filter((side) => covers(model, field, side));
  for (const leading of indexTuples(field.declaration.rank - 1)) {
    const values = field.components.map(({ pattern }) =>
      sum(...normal.entries.map((n, j) => n.times(pattern[offsetOf([...leading, j])]))),
    );
    constraints.add([{ terms: faceWeights(model, covered, { field, values }, path).terms }], path);
  }
}

/** Adds what follows from all conditions together. */
export function closeMicroFaces(conditions: Conditions): void {
  const { model, microFaces, periods } = conditions;
  for (const side of periods.flatMap(({ sides }) => sides.flat())) {
    const { kind = "microhard", path } = microFaces.get(side) ?? {};
    if (kind !== "microhard")
      throw new InputError("contradiction", `some of these faces are periodic, so they cannot be ${kind}`, path);
  }
  warnOfTiedWalls(conditions);
  for (const field of [...model.unknowns.nodal.values()].filter(isFlux)) {
    const { space, name, declaration } = field;
    if (!space.isInterpolatory || model.topology.junctions.size > 0 || declaration.rank === 0) {
      const reason = `the flux '${name}' must be a vector or a tensor, on ordinary cells that do not branch`;
      throw new InputError("invalid-value", reason, ["materials"]);
    }
    const cut = model.cutOf(name);
    stopFlux(conditions, field, cut, new Set(periods.flatMap((period) => continueFlux(conditions, field, period))));
    warnOfJoinedGrains(conditions, field, cut);
  }
}

/** flux . n = 0 */
function stopFlux(conditions: Conditions, field: NodalUnknown, cut: Set<number>, open: Set<number>): void {
  const { model, microFaces } = conditions;
  const { first, opposite } = model.topology;
  const ends = (side: number): boolean =>
    cut.has(side) || covers(model, field, side) !== covers(model, field, opposite[side]);
  const isFree = (side: number): boolean => (microFaces.get(side)?.kind ?? "microfree") === "microfree";
  const free = [...first].filter((side) => ends(side) && isFree(side) && !open.has(side));
  const leading = indexTuples(field.declaration.rank - 1).map((indices) => indices.map((i) => AXIS_VECTORS[i]));
  for (const [node, normals] of nodeNormals(model, field.space, free).normals) {
    const rows = normals.flatMap((n) => leading.map((axes) => ({ terms: contractedTerms(field, node, [...axes, n]) })));
    conditions.constraints.add(rows, ["conditions"], "implied");
  }
}

/** Ties a flux across periodic faces, but for microhard ones. Returns the sides that it passes through. */
function continueFlux(conditions: Conditions, field: NodalUnknown, period: Conditions["periods"][number]): number[] {
  const { model, microFaces } = conditions;
  const { sides, shift, pairs, path } = period;
  const match = (points: Float64Array, [from, to]: Int32Array[], side: number): Int32Array => {
    const { cellSizes } = model.grid.partOf(cellOfSide(side));
    const tolerance = MATCH_TOLERANCE * cellSizes.view[model.grid.indexOf(cellOfSide(side))];
    return matchNodes(points, from, to, shift, tolerance, (node) => {
      const place = formatPoint(pointAt(points, node), model.grid.dimension);
      throw new InputError("invalid-mesh", `the face at ${place} has no partner; mesh the two faces alike`, path);
    });
  };
  const all = sides.flat();
  if (all.length === 0) return [];
  const centres = Float64Array.from(all.flatMap((side) => centreOf(model, side)));
  const numbers = sides.map((face, end) => Int32Array.from(face, (_, k) => end * sides[0].length + k));
  return [...match(centres, numbers, all[0])].flatMap((partner, k) => {
    const both = [all[partner], sides[1][k]];
    if (both.some((side) => microFaces.has(side))) return both;
    if (!both.every((side) => covers(model, field, side))) return [];
    const nodes = both.map((side) => field.space.nodesIn({ cells: [], sides: [side], nodes: [] }));
    match(field.space.positions.view, nodes, both[0]).forEach((original, n) => {
      for (const c of field.components.keys()) {
        const pair: [number, number] = [indexOf(field, nodes[1][n], c), indexOf(field, original, c)];
        conditions.constraints.add([{ terms: pair.map((index, end) => [index, 1 - 2 * end]) }], path);
        pairs.push(pair);
      }
    });
    return both;
  });
}

/** Plastic flow cannot be both zero and another constant at one place, with a finite energy. */
function warnOfTiedWalls({ model: { grid }, microFaces, warnings }: Conditions): void {
  const faces = (kind: string): number[] => [...microFaces].flatMap(([side, mark]) => (mark.kind === kind ? side : []));
  const tied = faces("microtied");
  const walls = new Set(tied.length > 0 ? faces("microhard").flatMap((side) => grid.verticesOfSide(side)) : []);
  const side = tied.find((candidate) => grid.verticesOfSide(candidate).some((vertex) => walls.has(vertex)));
  if (side === undefined) return;
  const vertex = grid.verticesOfSide(side).find((corner) => walls.has(corner))!;
  const fact = `a microhard face meets these at ${formatPoint(pointAt(grid.mesh.points, vertex), grid.dimension)}`;
  const reason = `${fact}, so the result depends on the mesh, and its limit is that of microhard faces; use microhard, microfree or a periodic cell`;
  warnings.push({ code: "mesh-dependent", message: placed(reason, microFaces.get(side)!.path) });
}

/** A flux that is continuous between grains removes their boundary, and with it the effect of their size. */
function warnOfJoinedGrains({ model, microFaces, warnings }: Conditions, field: NodalUnknown, cut: Set<number>): void {
  const isJoined = (side: number): boolean =>
    !cut.has(side) && bothSides(model, [side]).filter((half) => covers(model, field, half)).length > 1;
  const borders = model.materials.flatMap((_, material) => model.topology.borderOf(material));
  const joined = [...borders, ...(cut.size > 0 ? [] : grainBoundaries(model))].find(isJoined);
  if (joined === undefined && (cut.size > 0 || [...microFaces.values()].some(({ kind }) => kind !== "microfree")))
    return;
  const fact =
    joined === undefined
      ? "no face is microhard, so the body is one grain without walls"
      : `'${field.name}' is continuous at ${formatPoint(centreOf(model, joined), model.grid.dimension)}, so the grains there are one`;
  const advice = "for an effect of the grain size, add { type: microhard, where: grain-boundaries }";
  warnings.push({ code: "joined-grains", message: `conditions: ${fact}; ${advice}` });
}
