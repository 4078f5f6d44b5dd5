// A plane lattice as rectangles, with a circle at each end, for the mesher of shapes.
import { charge } from "../../../base/budget.js";
import type { CellType } from "../../cell-types.js";
import type { Mesh } from "../../mesh.js";
import { difference, normalised, type Point } from "../../shapes.js";
import { arrange, type Layout } from "../planar/arrangement.js";
import { distance } from "../planar/curves.js";
import { circle, type Figure, polygon, rectangle } from "../planar/figures.js";
import { Frame } from "../planar/frame.js";
import { wrapped } from "../planar/images.js";
import { planarMesh } from "../planar/planar.js";
import { namedInterfaces } from "../sets.js";
import { cornerOf, imagesOf, type Network, type Strut } from "./network.js";

/** The stress is singular where struts meet. Cells there have this share of their size, and grow at this slope. */
const FINEST = 0.1;
const GROWTH = 0.5;

export function planeStruts(network: Network, cellSize: number, cellType: CellType): Mesh {
  const { size, radius, isHalved } = network;
  const outline = rectangle(cornerOf(network), difference(size, cornerOf(network)));
  const frame = new Frame(outline.bounds);
  const struts = imagesOf(network, radius, [...isHalved]);
  const ends = new Map(struts.flat().map((x) => [x.join(), x.slice(0, 2)]));
  const figures = [
    ...struts.map((strut) => bar(strut, radius, frame.tolerance)),
    ...[...ends.values()].map((x) => circle(x, radius)),
  ];
  const phase = { name: "struts", isVoid: false };
  const layout: Layout = {
    outline: { figure: outline, phase: { name: "void", isVoid: true } },
    regions: figures.map((figure) => ({ figure, phase })),
    isPeriodic: isHalved.map((halved) => !halved),
  };
  const corners = cornersOf(layout, frame);
  const sizeAt = (x: Point): number => {
    charge(30 * corners.length);
    return corners.reduce(
      (least, corner) => Math.min(least, FINEST * cellSize + GROWTH * distance(x, corner)),
      cellSize,
    );
  };
  return planarMesh({ ...layout, cellSize: (places) => places.map(sizeAt), naming: namedInterfaces, cellType });
}

function bar([from, to]: Strut, radius: number, tolerance: number): Figure {
  const [u, v] = normalised(difference(to, from));
  const beside = ([x, y]: Point, side: number): Point => [x - side * radius * v, y + side * radius * u];
  return polygon([beside(from, -1), beside(to, -1), beside(to, 1), beside(from, 1)], tolerance);
}

/** Where the wall turns or ends. */
function cornersOf(layout: Layout, frame: Frame): Point[] {
  const { vertices, pieces } = arrange(wrapped(layout, frame), frame);
  const ends = pieces.filter(({ sides }) => sides.length === 0).flatMap((piece) => piece.ends);
  return [...new Set(ends)].map((vertex) => vertices[vertex]);
}
