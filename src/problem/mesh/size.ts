// Refuses a problem with too many unknowns, from an estimate that needs no memory.
import { requireWithin } from "../../base/limits.js";
import { cellCount, type Mesh, refinedCount } from "../../mesh/mesh.js";
import type { Shape } from "../../mesh/shapes.js";
import { needsSmoothSpace, nodalOrders, type Region } from "../../model/spaces/unknowns.js";
import type { ParameterScope } from "../input/parameters.js";
import type { MeshInput } from "../schema/mesh.js";

const product = (factors: readonly number[]): number => factors.reduce((a, b) => a * b, 1);

/** A cube holds n! simplices of dimension n. */
const cellsPerCube = ({ factors }: Shape): number => product(factors.map((n) => [1, 1, 2, 6][n]));

/** For each material, the nodal values that a cube of a large mesh adds: order^dimension per component, or at least one. */
function unknownsPerCube(regions: readonly Region[], dimension: number): number[] {
  const orders = nodalOrders(regions);
  return regions.map(({ material }) =>
    material.fields
      .filter(({ declaration }) => !declaration.elementwise)
      .reduce(
        (sum, { name, components }) =>
          sum +
          components.length * (needsSmoothSpace(regions, name) ? 1 : product(Array(dimension).fill(orders.get(name)))),
        0,
      ),
  );
}

/** Until the cells have their materials, each counts as the one with the fewest unknowns. */
export function requireFewUnknowns(
  mesh: Mesh,
  regions: readonly Region[],
  { refinements = 0, materialOfCell }: { refinements?: number; materialOfCell?: Int32Array },
): void {
  const perCube = unknownsPerCube(regions, mesh.dimension);
  const fewest = Math.min(...perCube);
  let total = 0;
  let cell = 0;
  for (const block of mesh.blocks) {
    const share = 1 / cellsPerCube(block.type.shape);
    for (const end = cell + cellCount(block); cell < end; cell++)
      total += share * (materialOfCell ? perCube[materialOfCell[cell]] : fewest);
  }
  requireWithin("unknowns", Math.round(refinedCount(total, mesh.dimension, refinements)), ["mesh"]);
}

/** A few digits can ask for a huge box, so it is judged before it is built. */
export function requireSmallBox(input: MeshInput, regions: readonly Region[], parameters: ParameterScope): void {
  if (!("generator" in input) || input.generator !== "box" || input.cells.length !== parameters.dimension) return;
  const along = input.cells.map((layers, axis) =>
    [layers].flat().reduce<number>((sum, cells) => sum + parameters.count(cells, ["mesh", "cells", axis]), 0),
  );
  const repeats = (input.repeat ?? []).map((repeat, axis) => parameters.count(repeat, ["mesh", "repeat", axis]));
  requireWithin(
    "unknowns",
    product([...along, ...repeats]) * Math.min(...unknownsPerCube(regions, parameters.dimension)),
    ["mesh"],
  );
}
