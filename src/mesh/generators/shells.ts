// The lattice of round bodies: shells round a square or cube, as in the cubed sphere (Ronchi, Iacono and Paolucci,
// 1996). Each quadrant or octant is the mirror image of its neighbours, so that their diagonals agree.
import { cos, sin } from "../../kernel/math.js";
import type { CellType } from "../cell-types.js";
import type { Mesh } from "../mesh.js";
import type { Point } from "../shapes.js";
import {
  combinations,
  indicesOf,
  type LatticeBlock,
  latticeMesh,
  product,
  requireCellCount,
  spannedBlock,
  stridesOf,
} from "./lattice.js";
import { axisCoordinates, cellsIn, type Layer, type Span, spansOf } from "./layers.js";

export interface Shells {
  /** For each axis of the square or cube, whether only its positive half is meshed. */
  isHalved: readonly boolean[];
  /** Cells along a quarter circle; an even number. */
  around: number;
  radial: readonly Layer[];
  /** The layers along z that make a cylinder of a plane figure. */
  axial?: readonly Layer[];
  /** Whether the square or cube is filled. It then belongs to the first layer. */
  hasCore: boolean;
  /** The sets of the innermost and the outermost faces that look along an axis. */
  ends(axis: number): string[][];
  /** Places a point of the cube [-1, 1]^d at a depth, which runs from 0 through the radial layers. */
  place(inCube: Point, depth: number): Point;
  cellType: CellType;
}

/** One axis of a block. */
interface Direction {
  stride: number;
  spans: readonly Span[];
}

export function shellMesh(shells: Shells): Mesh {
  const { isHalved, around, radial, axial = [], cellType } = shells;
  const orthants = combinations(isHalved.map((halved) => (halved ? [1] : [1, -1])));
  const perFace = product(isHalved.slice(1).map(() => around / 2));
  const perOrthant = perFace * (isHalved.length * cellsIn(radial) + (shells.hasCore ? around / 2 : 0));
  requireCellCount(cellType, orthants.length * perOrthant * (cellsIn(axial) || 1));

  // A key holds a step outwards, a step along z, and a point of the cube.
  const depths = axisCoordinates(0, radial);
  const heights = axisCoordinates(0, axial);
  const slopes = equalAngles(around);
  const ranges = [depths.length, heights.length, ...isHalved.map(() => slopes.length)];
  const strides = stridesOf(ranges);
  const blocks = orthants.flatMap((signs) => orthantBlocks(shells, signs, strides));
  return latticeMesh(cellType, blocks, (key) => {
    const [depth, height, ...steps] = indicesOf(key, ranges, strides);
    const inCube = steps.map((step) => slopes[step]);
    return [...shells.place(inCube, depths[depth]), heights[height]];
  });
}

/** Steps from -1 to 1 along a side of the square, which its centre sees under equal angles. */
function equalAngles(around: number): number[] {
  const half = Array.from({ length: around }, (_, step) => {
    const angle = (Math.PI / 4) * ((step + 1) / around);
    return step + 1 === around ? 1 : sin(angle) / cos(angle);
  });
  return [...half.map((slope) => -slope).reverse(), 0, ...half];
}

function orthantBlocks(shells: Shells, signs: number[], [outwards, upwards, ...cube]: number[]): LatticeBlock[] {
  const { isHalved, around, radial, axial } = shells;
  const centre = cube.reduce((key, stride) => key + around * stride, 0);
  const along = signs.map((sign, axis): Direction => {
    const plane = isHalved[axis] ? [`${"xyz"[axis]}min`] : [];
    return { stride: sign * cube[axis], spans: [{ first: 0, cells: around / 2, cellSets: [], faceSets: [plane, []] }] };
  });
  const blocks = (origin: number, sectionDirections: Direction[], handedness: number): LatticeBlock[] => {
    const directions = axial
      ? [...sectionDirections, { stride: upwards, spans: spansOf(axial, "z") }]
      : sectionDirections;
    const strides = directions.map(({ stride }) => stride);
    return combinations(directions.map(({ spans }) => spans)).map((spans) => ({
      ...spannedBlock(origin, strides, spans),
      isMirrored: handedness * product(signs) < 0,
    }));
  };
  // The radial axis comes last, so that wedges stand on the spheres and neighbouring blocks meet in quadrilaterals.
  const outer = signs.flatMap((_, axis) => {
    const across = signs.slice(1).map((_, k) => along[(axis + k + 1) % signs.length]);
    const directions = [...across, { stride: outwards, spans: spansOf(radial, "", shells.ends(axis)) }];
    return blocks(centre + around * along[axis].stride, directions, signs.length === 2 && axis === 0 ? -1 : 1);
  });
  if (!shells.hasCore) return outer;
  const [{ cellSets }] = spansOf(radial, "");
  const inFirstLayer = { ...along[0], spans: [{ ...along[0].spans[0], cellSets }] };
  return [...blocks(centre, along.with(0, inFirstLayer), 1), ...outer];
}
