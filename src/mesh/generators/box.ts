import type { CellType } from "../cell-types.js";
import type { Mesh } from "../mesh.js";
import type { Point } from "../shapes.js";
import { combinations, indicesOf, latticeMesh, product, requireCellCount, spannedBlock, stridesOf } from "./lattice.js";
import { axisCoordinates, cellsIn, type Layer, repeatedSpans } from "./layers.js";

export interface Box {
  origin: Point;
  /** The layers along each axis. */
  layers: readonly (readonly Layer[])[];
  /** How many times they follow each other along each axis; once unless given. */
  repeats?: readonly number[];
  cellType: CellType;
}

/**
 * An interval, rectangle or cuboid with the faces `xmin`, `xmax` and so on. Where an axis has several layers, their
 * cells are `xlayer1`, `xlayer2`, ... and the faces between them `xinterface1`, ... Those sets cover all repeats.
 */
export function boxMesh(box: Box): Mesh {
  const { strides, position } = boxLattice(box);
  const spans = box.layers.map((axisLayers, axis) => repeatedSpans(axisLayers, "xyz"[axis], box.repeats?.[axis] ?? 1));
  const blocks = combinations(spans).map((blockSpans) => spannedBlock(0, strides, blockSpans));
  return latticeMesh(box.cellType, blocks, position);
}

export function boxLattice({ origin, layers, repeats, cellType }: Box): {
  strides: number[];
  position(key: number): Point;
} {
  requireCellCount(cellType, product([...layers.map(cellsIn), ...(repeats ?? [])]));
  const coordinates = layers.map((axisLayers, axis) =>
    axisCoordinates(
      origin[axis],
      Array<readonly Layer[]>(repeats?.[axis] ?? 1)
        .fill(axisLayers)
        .flat(),
    ),
  );
  const ranges = coordinates.map(({ length }) => length);
  const strides = stridesOf(ranges);
  return { strides, position: (key) => indicesOf(key, ranges, strides).map((step, axis) => coordinates[axis][step]) };
}
