// Warnings about a mesh that cannot show what the theory predicts.
import type { Warning } from "../../base/warnings.js";
import { brief, formatPoint } from "../../base/wording.js";
import { boundingBox, cellNodes, FACE_WIDTH, meanPoint, pointAt } from "../../mesh/mesh.js";
import { cross, difference, dotProduct, lengthOf, normalised } from "../../mesh/shapes.js";
import { min } from "../../symbolic/functions.js";
import { ONE } from "../../symbolic/scalar.js";
import type { Conditions } from "../conditions/conditions.js";
import { cellOfSide, type Grid, whole } from "../grid/grid.js";
import { compileProgram, Sampler } from "../grid/sampler.js";
import type { Laws } from "../laws/laws.js";
import { evaluateInCells } from "../spaces/grains.js";
import { bothSides } from "../spaces/selection.js";
import type { Model } from "../state/model.js";

/** A free surface has a boundary layer only where the strain varies. This change of energy within a cell counts. */
const VARIATION = 0.02;
/** Cells with less than this share of the mean energy count as unloaded. */
const UNLOADED = 1e-3;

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

/** One warning for each material whose cells at a boundary or interface are deeper than its boundary layer. */
export function coarseMeshWarnings(conditions: Conditions, isSolved: boolean): Warning[] {
  const { model, continued, layered } = conditions;
  const { grid, topology } = model;
  return model.materials.flatMap(({ layerWidths }, material): Warning[] => {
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
    const coarse = sides
      .map((side, k) => ({ side, centre: pointAt(centres, k), width: widths[k], depth: depthBehind(grid, side) }))
      .filter(({ width, depth }) => width > 0 && depth > order * width * (1 + 1e-6));
    const varying = isSolved && coarse.length > 0 ? varyingCells(model, material) : undefined;
    const relevant = coarse.filter(
      ({ side }) => !varying || varying.has(cellOfSide(side)) || layered.has(side) || topology.opposite[side] >= 0,
    );
    if (relevant.length === 0) return [];
    const worst = relevant.reduce((a, b) => (b.depth / b.width > (a.depth / a.width) * (1 + 1e-6) ? b : a));
    const place = `${formatPoint(worst.centre, grid.dimension)}${setNameOf(model, worst.side)}`;
    const fault = `${relevant.length} boundary faces have cells deeper than the boundary layer`;
    const sizes = `at ${place} the cell is ${brief(worst.depth, 3)} deep and the layer ${brief(worst.width, 3)}`;
    const advice = `refine the mesh there${isSolved ? "" : ", unless the strain is uniform there"}`;
    return [{ code: "coarse-mesh", message: `materials[${material}]: ${fault}; ${sizes}; ${advice}` }];
  });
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

/** The cells of a material in which the energy density is not uniform. */
function varyingCells(model: Model, material: number): Set<number> {
  const { energy } = model.materials[material];
  const bindings = model.readableIn(material);
  const varying = new Set<number>();
  model.scope.temporary((scratch) => {
    const sums = scratch.doubles(2);
    const samplers = (outputs: (typeof energy)[]): Sampler[] =>
      model
        .partsOf(material)
        .map(
          (part) =>
            new Sampler(scratch, model.grid, whole(part), model.ruleOf(part), compileProgram(outputs, bindings)),
        );
    for (const sampler of samplers([energy, ONE])) sampler.integrate(sums);
    const floor = (UNLOADED * Math.abs(sums.view[0])) / sums.view[1];
    for (const sampler of samplers([energy])) {
      const { count, cells } = sampler.patch.part;
      const table = sampler.table();
      const ranges = scratch.doubles(2 * count);
      scratch.call.groupRanges(table, count, sampler.rule.points.length, ranges);
      const range = ranges.view;
      cells.forEach((cell, k) => {
        if (range[2 * k + 1] - range[2 * k] > VARIATION * Math.max(Math.abs(range[2 * k + 1]), floor))
          varying.add(cell);
      });
    }
  });
  return varying;
}

/** What is worth a warning before any condition is known. */
export function modelWarnings({ model, cautions: onFaces }: Laws): Warning[] {
  const cautions = new Set([...model.materials.flatMap((material) => material.cautions), ...onFaces]);
  const ofMaterials = [...cautions].map((message): Warning => ({ code: "material", message }));
  return [...ofMaterials, ...omissionWarnings(model), ...straighteningWarnings(model)];
}

function omissionWarnings({ body: { mesh } }: Model): Warning[] {
  if (!mesh.omitted?.length) return [];
  const fact = `the elements of type ${mesh.omitted.join(", ")} have a lower dimension than the cells, and carry no load`;
  return [{ code: "omitted-elements", message: `mesh: ${fact}; model them as cells if they matter` }];
}

/** A warning if cells with curved edges are taken as straight. */
function straighteningWarnings({ grid, isStraight, unknowns }: Model): Warning[] {
  const { points } = grid.mesh;
  for (const part of isStraight ? grid.parts.filter(({ type }) => type.order > 1) : []) {
    const edges = [...part.type.nodes.entries()].filter(([, vertices]) => vertices.length === 2);
    for (let index = 0; index < part.count; index++) {
      const nodes = cellNodes(part, index);
      const isBent = edges.some(([middle, [a, b]]) => {
        const bulge = difference(pointAt(points, nodes[middle]), meanPoint(points, [nodes[a], nodes[b]]));
        const edge = difference(pointAt(points, nodes[a]), pointAt(points, nodes[b]));
        return lengthOf(cross(bulge, edge)) > 1e-4 * dotProduct(edge, edge);
      });
      if (!isBent) continue;
      const cell = grid.describeCell(part.cells[index]);
      const cause = [...unknowns.nodal.values()].some(({ space }) => space.hasDerivativeNodes)
        ? "as Argyris triangles are; keep the edges on curves short"
        : "since the fields are linear; raise their order to keep the curves";
      const message = `curved cells such as ${cell} are taken as straight, ${cause}`;
      return [{ code: "straightened-cells", message }];
    }
  }
  return [];
}

/** A warning if two faces on the boundary lie on each other, unless a condition ties them. */
export function unjoinedWarnings({ model: { grid, topology }, continued }: Conditions): Warning[] {
  const { min: low, max: high } = boundingBox(grid.mesh.points);
  const spacing = 1e-9 * lengthOf(difference(high, low));
  const seen = new Set<string>();
  for (const side of topology.boundary.filter((face) => !continued.has(face))) {
    const centre = meanPoint(grid.mesh.points, grid.verticesOfSide(side));
    const key = centre.map((x, i) => Math.round((x - low[i]) / spacing)).join();
    if (seen.size < seen.add(key).size) continue;
    const fact = `cells touch at ${formatPoint(centre, grid.dimension)} without sharing nodes, so no force passes between them`;
    return [{ code: "unjoined-faces", message: `mesh: ${fact}; unless that is a crack, merge the nodes` }];
  }
  return [];
}
