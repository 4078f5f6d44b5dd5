// Warns of cells that are too deep for a boundary layer, where that layer matters.
import type { Warning } from "../../base/warnings.js";
import { brief, formatPoint } from "../../base/wording.js";
import { FACE_WIDTH, meanPoint, pointAt } from "../../mesh/mesh.js";
import { cross, difference, dotProduct, normalised, type Point } from "../../mesh/shapes.js";
import { abs, min, sqrt, sum } from "../../symbolic/functions.js";
import type { Scalar } from "../../symbolic/scalar.js";
import { isFlux } from "../../theory/fields.js";
import type { Conditions } from "../conditions/conditions.js";
import { cellOfSide, type Grid } from "../grid/grid.js";
import { compileProgram, Sampler } from "../grid/sampler.js";
import { evaluateInCells } from "../spaces/grains.js";
import { bothSides } from "../spaces/selection.js";
import type { Model } from "../state/model.js";

/**
 * A layer matters if it changes the field by these shares of its typical size. At a wall or an interface the change is
 * as large as the field there. At a free surface it is only the layer's width times the field's gradient.
 */
const AT_WALLS = 0.1;
const AT_SURFACES = 0.01;

interface CoarseFace {
  side: number;
  centre: Point;
  width: number;
  depth: number;
}

/** One warning for each material, about its worst face. Before the solve, every face counts. */
export function coarseMeshWarnings(conditions: Conditions, isSolved: boolean): Warning[] {
  const { model, layered } = conditions;
  return model.materials.flatMap((_, material): Warning[] => {
    const coarse = coarseFaces(conditions, material);
    const ranges = isSolved && coarse.length > 0 ? activityOf(model, material) : undefined;
    const weightOf = ({ side, width, depth }: CoarseFace): number => {
      if (!ranges) return depth / width;
      const [least, most] = ranges.get(cellOfSide(side))!;
      const isWall = layered.has(side) || model.topology.opposite[side] >= 0;
      return isWall ? most / AT_WALLS : ((most - least) * width) / depth / AT_SURFACES;
    };
    const relevant = coarse.map((face) => ({ ...face, weight: weightOf(face) })).filter(({ weight }) => weight > 1);
    if (relevant.length === 0) return [];
    const worst = relevant.reduce((a, b) => (b.weight > a.weight * (1 + 1e-6) ? b : a));
    const place = `${formatPoint(worst.centre, model.grid.dimension)}${setNameOf(model, worst.side)}`;
    const fault = `${relevant.length === 1 ? "1 boundary face has a cell" : `${relevant.length} boundary faces have cells`} deeper than the boundary layer`;
    const sizes = `at ${place} the cell is ${brief(worst.depth, 3)} deep and the layer ${brief(worst.width, 3)}`;
    const advice = `refine the mesh there${isSolved ? "" : ", unless the strain is uniform there"}`;
    return [{ code: "coarse-mesh", message: `materials[${material}]: ${fault}; ${sizes}; ${advice}` }];
  });
}

/** The faces of a material, at its border or under a condition, whose cells are deeper than its boundary layer. */
function coarseFaces({ model, continued, layered }: Conditions, material: number): CoarseFace[] {
  const { grid, topology } = model;
  const { layerWidths } = model.materials[material];
  if (layerWidths.length === 0) return [];
  const inner = bothSides(model, [...layered]).filter((side) => grid.partOf(cellOfSide(side)).material === material);
  const sides = [...new Set([...topology.borderOf(material), ...inner])].filter(
    (side) => layered.has(side) || !continued.has(side),
  );
  const centres = sides.flatMap((side) => meanPoint(grid.mesh.points, grid.verticesOfSide(side)));
  const widths = evaluateInCells(grid, layerWidths.reduce(min), sides.map(cellOfSide), centres);
  // Quadratic fields resolve a layer with cells twice as deep. Of a smooth field, the gradient has to.
  const order = Math.min(
    ...model.unknowns.ofMaterial[material].flatMap(({ declaration, space }) =>
      declaration.elementwise ? [] : space.order - ((declaration.derivatives ?? 1) - 1),
    ),
  );
  return sides
    .map((side, k) => ({ side, centre: pointAt(centres, k), width: widths[k], depth: depthBehind(grid, side) }))
    .filter(({ width, depth }) => width > 0 && depth > order * width * (1 + 1e-6));
}

/** How far a cell reaches from one of its sides. */
function depthBehind(grid: Grid, side: number): number {
  const { points } = grid.mesh;
  const corners = grid.verticesOfSide(side).map((node) => pointAt(points, node));
  const [a, b, c, d = a] = corners;
  const n = normalised(
    c ? cross(difference(c, a), difference(d, b)) : b ? cross(difference(b, a), [0, 0, 1]) : [1, 0, 0],
  );
  const cell = cellOfSide(side);
  const vertices = grid.nodesOf(cell).subarray(0, grid.partOf(cell).type.shape.vertices.length);
  const centre = meanPoint(points, grid.verticesOfSide(side));
  // The vertices off the side lie at this mean distance from it.
  const offset = dotProduct(n, difference(meanPoint(points, vertices), centre));
  return (Math.abs(offset) * vertices.length) / (vertices.length - corners.length);
}

function setNameOf({ grid, topology }: Model, side: number): string {
  const set = grid.mesh.sets.find(
    (candidate) =>
      candidate.kind === "faces" &&
      candidate.members.length >= FACE_WIDTH &&
      topology.sidesOf(candidate).includes(side),
  );
  return set ? ` on '${set.name}'` : "";
}

/**
 * For each cell of a material, the least and the greatest size of what forms the layer, over its typical size in the
 * material. That is the plastic field if there is one, so that elastic parts count for nothing, and else the root of the energy.
 */
function activityOf(model: Model, material: number): Map<number, number[]> {
  const { energy, fields } = model.materials[material];
  const plastic = fields.filter((field) => field.declaration.plastic && !isFlux(field));
  const square =
    plastic.length > 0
      ? sum(...plastic.flatMap(({ symbols }) => symbols.map(([value]) => value.squared())))
      : abs(energy);
  const ranges = new Map<number, number[]>();
  model.scope.temporary((scratch) => {
    const samplers = (outputs: Scalar[]): Sampler[] =>
      model
        .domainsOf(material)
        .map(
          ({ patch, rule }) =>
            new Sampler(scratch, model.grid, patch, rule, compileProgram(outputs, model.readableIn(material))),
        );
    // Weighted by itself, so that unloaded parts do not lower it.
    const sums = scratch.doubles(2);
    for (const sampler of samplers([square.times(sqrt(square)), square])) sampler.integrate(sums);
    const typical = sums.view[0] / sums.view[1];
    for (const sampler of samplers([sqrt(square)])) {
      const { count, cells } = sampler.patch.part;
      const pairs = scratch.doubles(2 * count);
      scratch.call.groupRanges(sampler.table(), count, sampler.rule.points.length, pairs);
      const { view } = pairs;
      cells.forEach((cell, k) => ranges.set(cell, [view[2 * k] / typical, view[2 * k + 1] / typical]));
    }
  });
  return ranges;
}
