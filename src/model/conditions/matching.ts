// Pairs the nodes of two faces that a shift takes to each other.
import { pointAt } from "../../mesh/mesh.js";
import { difference, dotProduct, lengthOf, type Point } from "../../mesh/shapes.js";

/** How far apart matching nodes may be, relative to the smallest cell. */
export const MATCH_TOLERANCE = 1e-3;

/** A direction that no mesh is aligned with, so that few nodes are level along it. */
const OBLIQUE = [0.4698, 0.5731, 0.6714];

/** For each node of `to`, the node of `from` that the shift takes to it, or what `fail` gives. */
export function matchNodes(
  positions: Float64Array,
  from: Int32Array,
  to: Int32Array,
  shift: Point,
  tolerance: number,
  fail: (node: number) => number,
): Int32Array {
  const sources = alongOblique(positions, from, [0, 0, 0]);
  const images = alongOblique(positions, to, shift);
  const partners = new Int32Array(to.length);
  let start = 0;
  for (const k of images.order) {
    const height = images.heights[k];
    const x = difference(pointAt(positions, to[k]), shift);
    while (start < from.length && sources.heights[sources.order[start]] < height - tolerance) start++;
    let best = { distance: tolerance, node: -1 };
    for (let s = start; s < from.length && sources.heights[sources.order[s]] <= height + tolerance; s++) {
      const node = from[sources.order[s]];
      const distance = lengthOf(difference(pointAt(positions, node), x));
      if (distance <= best.distance) best = { distance, node };
    }
    partners[k] = best.node >= 0 ? best.node : fail(to[k]);
  }
  const matched = new Set(partners);
  for (const node of from) if (!matched.has(node)) fail(node);
  return partners;
}

/** The heights of nodes that are moved back by a shift, and the order in which those rise. */
function alongOblique(
  positions: Float64Array,
  nodes: Int32Array,
  shift: Point,
): { heights: number[]; order: number[] } {
  const heights = [...nodes].map((node) => dotProduct(difference(pointAt(positions, node), shift), OBLIQUE));
  return { heights, order: [...heights.keys()].sort((a, b) => heights[a] - heights[b]) };
}
