// The division of one axis into graded layers of cells.
import { pow } from "../../kernel/math.js";

export interface Layer {
  size: number;
  cells: number;
  /** The size of the last cell over that of the first. */
  grading: number;
}

/** One layer of an axis, with the sets of its cells and of the faces at its start and its end. */
export interface Span {
  /** The number of cells before it. */
  first: number;
  cells: number;
  cellSets: readonly string[];
  faceSets: readonly [readonly string[], readonly string[]];
}

export const cellsIn = (layers: readonly Layer[]): number => layers.reduce((total, { cells }) => total + cells, 0);

/** With the prefix x the ends are `xmin` and `xmax`, and several layers are `xlayer1`, `xinterface1`, `xlayer2`... */
export function spansOf(layers: readonly Layer[], prefix: string, ends = [[`${prefix}min`], [`${prefix}max`]]): Span[] {
  return layers.map(({ cells }, k) => ({
    first: cellsIn(layers.slice(0, k)),
    cells,
    cellSets: layers.length > 1 ? [`${prefix}layer${k + 1}`] : [],
    faceSets: [k === 0 ? ends[0] : [], k === layers.length - 1 ? ends[1] : [`${prefix}interface${k + 1}`]],
  }));
}

/** The same for layers that repeat. The interface after the last layer lies between the repeats. */
export function repeatedSpans(layers: readonly Layer[], prefix: string, repeats: number): Span[] {
  const once = spansOf(layers, prefix);
  const period = cellsIn(layers);
  const seam = [`${prefix}interface${layers.length}`];
  return Array.from({ length: repeats * once.length }, (_, k): Span => {
    const repeat = Math.floor(k / once.length);
    const layer = k % once.length;
    const { first, faceSets, ...span } = once[layer];
    const isSeam = layer === once.length - 1 && repeat < repeats - 1;
    return {
      ...span,
      first: first + repeat * period,
      faceSets: [k === 0 ? faceSets[0] : [], isSeam ? seam : faceSets[1]],
    };
  });
}

/** The ends and middles of all cells. */
export function axisCoordinates(origin: number, layers: readonly Layer[]): number[] {
  const coordinates = [origin];
  for (const { size, cells, grading } of layers) {
    const start = coordinates[coordinates.length - 1];
    for (const step of gradedSteps(cells, grading).slice(1)) coordinates.push(start + size * step);
  }
  return coordinates;
}

/** The ends and middles of cells on [0, 1] that grow geometrically, the last `grading` times the size of the first. */
function gradedSteps(cells: number, grading: number): number[] {
  const growth = cells > 1 ? pow(grading, 1 / (cells - 1)) : 1;
  const steps = [0];
  for (let cell = 0, size = 1; cell < cells; cell++, size *= growth) {
    steps.push(steps[2 * cell] + size / 2, steps[2 * cell] + size);
  }
  return steps.map((step) => step / steps[2 * cells]);
}
