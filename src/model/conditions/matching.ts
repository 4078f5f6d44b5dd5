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
  const sorted = (nodes: Int32Array, move: Point): { k: number; x: Point; height: number }[] =>
    Array.from(nodes, (node, k) => ({ k, x: difference(pointAt(positions, node), move) }))
      .map((entry) => ({ ...entry, height: dotProduct(entry.x, OBLIQUE) }))
      .sort((a, b) => a.height - b.height);
  const sources = sorted(from, [0, 0, 0]);
  const partners = new Int32Array(to.length);
  let start = 0;
  for (const { k, x, height } of sorted(to, shift)) {
    while (start < sources.length && sources[start].height < height - tolerance) start++;
    let best = { distance: tolerance, node: -1 };
    for (let s = start; s < sources.length && sources[s].height <= height + tolerance; s++) {
      const distance = lengthOf(difference(sources[s].x, x));
      if (distance <= best.distance) best = { distance, node: from[sources[s].k] };
    }
    partners[k] = best.node >= 0 ? best.node : fail(to[k]);
  }
  const matched = new Set(partners);
  for (const node of from) if (!matched.has(node)) fail(node);
  return partners;
}
