// Reads and checks the settings of the generator of strut lattices.
import { requireWithin } from "../../base/limits.js";
import { brief, formatPoint } from "../../base/wording.js";
import { product } from "../../mesh/generators/lattice.js";
import { type Network, type Strut, unmirroredPoint } from "../../mesh/generators/struts/network.js";
import { planeStruts } from "../../mesh/generators/struts/plane.js";
import { PRESETS } from "../../mesh/generators/struts/presets.js";
import { solidStruts } from "../../mesh/generators/struts/solid.js";
import { tiled } from "../../mesh/generators/struts/tiling.js";
import type { Mesh } from "../../mesh/mesh.js";
import { difference, lengthOf, type Point } from "../../mesh/shapes.js";
import type { Settings } from "../schema/generators.js";
import type { Reader } from "./settings.js";

type Input = Settings<"struts">;

/** Of the cell's longest side. */
const LEAST_RADIUS = 1e-4;

export function struts(input: Input, read: Reader): Mesh {
  const isPlane = read.dimension === 2;
  const network = networkOf(input, read);
  const { radius } = network;
  const cellSize = read.positive(input.cellSize ?? radius / read.dimension, "cellSize");
  if (!isPlane && cellSize > radius * (1 + 1e-9))
    throw read.invalid(`cells larger than the radius, ${brief(radius)}, would miss parts of the struts`, "cellSize");
  const type = read.cellType(input.cellType ?? (isPlane ? "triangle6" : "tetra10"));
  const repeats = read
    .perAxis(input.repeat ?? network.size.map(() => 1), "repeat")
    .map((count, axis) => read.count(count, "repeat", axis));
  const origin = read.point(input.origin, "origin");
  requireWithin("cells", Math.ceil(product(repeats) * cellsIn(network, cellSize)));
  network.isHalved.forEach((isHalved, axis) => {
    const stray = isHalved && unmirroredPoint(network, axis);
    if (!stray) return;
    const fact = `the strut through ${formatPoint(stray, read.dimension)} has no mirror image along ${"xyz"[axis]}`;
    throw read.invalid(`${fact}; mesh the whole cell along that axis`, "symmetry");
  });
  return tiled((isPlane ? planeStruts : solidStruts)(network, cellSize, type), network, repeats, origin);
}

function networkOf(input: Input, read: Reader): Network {
  const [key, other] = read.dimension === 2 ? (["width", "radius"] as const) : (["radius", "width"] as const);
  if (input[key] === undefined || input[other] !== undefined)
    throw read.invalid(`struts in ${read.dimension}D have a ${key}, and no ${other}`);
  const radius = read.positive(input[key], key) / (key === "width" ? 2 : 1);
  const aspect = typeof input.cell === "string" ? PRESETS[input.cell].aspect : Array<number>(read.dimension).fill(1);
  if (aspect.length !== read.dimension)
    throw read.invalid(`this cell is ${aspect.length}D, but the geometry is ${read.dimension}D`, "cell");
  const given = input.size;
  const size = Array.isArray(given)
    ? read.lengths(given, "size")
    : aspect.map((ratio) => ratio * read.positive(given, "size"));
  if (radius < LEAST_RADIUS * Math.max(...size) || radius > Math.min(...size))
    throw read.invalid(
      `struts ${brief(2 * radius)} thick do not suit a cell of ${size.map((side) => brief(side)).join(" by ")}`,
      key,
    );
  return { size, radius, struts: strutsOf(input.cell, size, read), isHalved: read.axes(input.symmetry, "symmetry") };
}

function strutsOf(cell: Input["cell"], size: Point, read: Reader): Strut[] {
  const { nodes, struts } = typeof cell === "string" ? PRESETS[cell] : cell;
  requireWithin("struts", struts.length, read.at("cell", "struts"));
  const places = nodes.map((node, k) => {
    const shares = read.point(node, "cell", "nodes", k);
    if (shares.some((share) => share < -1 || share > 2))
      throw read.invalid("a node is given in shares of the cell's sides, from -1 to 2", "cell", "nodes", k);
    return [0, 1, 2].map((i) => (i < size.length ? shares[i] * size[i] : 0));
  });
  return struts.map((ends, k) => {
    const [from, to] = ends.map((end, e) => {
      const node = read.index(end, "cell", "struts", k, e);
      if (node < places.length) return places[node];
      throw read.invalid(
        `there is no node ${node}; they are counted from 0 to ${places.length - 1}`,
        "cell",
        "struts",
        k,
        e,
      );
    });
    if (lengthOf(difference(from, to)) > LEAST_RADIUS * Math.max(...size)) return [from, to];
    throw read.invalid("the ends of this strut are at one place", "cell", "struts", k);
  });
}

/** An estimate, from the volume of the struts: six tetrahedra or two triangles to a box of the cell size. */
function cellsIn({ size, struts, radius, isHalved }: Network, cellSize: number): number {
  const length = struts.reduce((sum, strut) => sum + lengthOf(difference(...strut)), 0);
  const [section, perBox] = size.length === 2 ? [2 * radius, 2] : [Math.PI * radius * radius, 6];
  const volume = Math.min(product(size), section * Math.max(length, radius));
  return (perBox * volume) / product(isHalved.map((halved) => (halved ? 2 : 1) * cellSize));
}
