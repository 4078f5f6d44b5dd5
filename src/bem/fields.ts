// The solution on the boundary and inside the body.
import { charge } from "../base/budget.js";
import type { Monitor } from "../base/monitor.js";
import type { Scope } from "../kernel/kernel.js";
import { difference, dotProduct, lengthOf, type Point } from "../mesh/shapes.js";
import { ROUNDING } from "./boundary.js";
import { combined, type Frame, isTriangle, nearestOn, nodesOf, shapesAt, sizeOf } from "./elements.js";
import { type Body, type Region, represent } from "./region.js";

/** u and the rows of its gradient. On the boundary q, P, R and the normal follow. All have three dimensions. */
export type State = number[];
export const INNER_STATE = 12;
export const FACE_STATE = 24;

/** A point this share of an element's size from it counts as on it, since curved elements miss the true surface. */
const ON_FACE = 2e-3;

export function stateOnFace(
  { known, elements }: Region,
  element: number,
  { place, duals, normal }: Frame,
  dimension: number,
): State {
  const nodes = nodesOf(dimension);
  const values = nodes.map((_, a) =>
    Array.from({ length: 12 }, (_, k) =>
      k % 3 < dimension ? known[((element * nodes.length + a) * 4 + Math.floor(k / 3)) * dimension + (k % 3)] : 0,
    ),
  );
  const shapes = shapesAt(place, dimension);
  // The values of a triangle do not quite meet at its apex, where that would be an infinite gradient.
  if (isTriangle(elements[element])) shapes[1] = difference(shapes[1], shapesAt([place[0], 1], dimension)[1]);
  const [atPlace, alongS, alongT] = shapes.map((weights) => combined(values, weights));
  const gradient = [0, 1, 2].flatMap((i) => combined([...duals, normal], [alongS[i], alongT[i], atPlace[3 + i]]));
  return [...atPlace.slice(0, 3), ...gradient, ...atPlace.slice(3), ...normal];
}

export interface Location {
  x: Point;
  region: Region;
  /** The nearest points of the boundary: several where elements meet. */
  feet: { element: number; frame: Frame }[];
  /** The distance from them, which is negative outside the region. */
  depth: number;
  /** The size of the element there. */
  size: number;
}

export function locate({ dimension, mirrors, regions }: Body, region: Region, x: Point): Location {
  const meshed = regions.find(({ elements }) => elements.length > 0)?.elements[0];
  const isBeyond = (at: number | undefined, i: number): boolean =>
    at !== undefined && Math.sign(meshed!.grid[4][i] - at) * (at - x[i]) > ROUNDING * sizeOf(meshed!);
  if (meshed && mirrors.some(isBeyond)) return { x, region, feet: [], depth: -Infinity, size: 0 };
  charge(1000 * region.elements.length);
  const distances = region.elements.map(({ grid }) => lengthOf(difference(grid[4], x)));
  const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
  const near = region.elements.flatMap((candidate, element) => {
    if (distances[element] > least + sizeOf(candidate)) return [];
    const frame = nearestOn(candidate, x, dimension);
    return [{ element, frame, size: sizeOf(candidate), distance: lengthOf(difference(frame.x, x)) }];
  });
  const [best] = near.sort((a, b) => a.distance - b.distance);
  if (!best) return { x, region, feet: [], depth: Infinity, size: 0 };
  const feet = near.filter(
    ({ distance, frame }) =>
      distance <= best.distance + 10 * ROUNDING * best.size &&
      lengthOf(difference(frame.x, best.frame.x)) < 0.01 * best.size,
  );
  const side = dotProduct(difference(best.frame.x, x), best.frame.normal) < 0 ? -1 : 1;
  return { x, region, feet, depth: side * best.distance, size: best.size };
}

export const isInside = ({ depth, size }: Location): boolean => depth >= -ON_FACE * size;
export const isOnFace = ({ depth, size }: Location): boolean => Math.abs(depth) <= ON_FACE * size;

/**
 * Next to the boundary, the integrals would see the small jumps between elements. There the state is interpolated between
 * the boundary and a point at a safe depth.
 */
export async function statesAt(
  scope: Scope,
  body: Body,
  locations: readonly Location[],
  monitor: Monitor,
): Promise<State[]> {
  const states: State[] = [];
  for (const region of body.regions) {
    const plans = [...locations.entries()]
      .filter(([, location]) => location.region === region)
      .map(([k, { x, feet, depth, size }]) => {
        const safe = Math.min(0.1 * size, 0.1 * Math.min(region.solid.l1, region.solid.l2));
        const share = depth <= 10 * ROUNDING * size ? 0 : Math.min(1, depth / safe);
        return { k, feet, share, x: share < 1 ? combined([feet[0].frame.x, feet[0].frame.normal], [1, -safe]) : x };
      });
    const inner = await statesInside(
      scope,
      body,
      region,
      plans.filter(({ share }) => share > 0).map(({ x }) => x),
      monitor,
    );
    let next = 0;
    for (const { k, feet, share } of plans) {
      const outer = feet.map(({ element, frame }) => stateOnFace(region, element, frame, body.dimension));
      const mean =
        feet.length > 0
          ? combined(
              outer,
              outer.map(() => 1 / outer.length),
            )
          : Array<number>(FACE_STATE).fill(0);
      const deep = share > 0 ? inner[next++] : mean;
      states[k] = mean.map((value, i) => (i < INNER_STATE ? (1 - share) * value + share * deep[i] : value));
    }
  }
  return states;
}

function statesInside(scope: Scope, body: Body, region: Region, points: Point[], monitor: Monitor): Promise<State[]> {
  const { dimension: d } = body;
  const axes = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ].slice(0, d);
  return scope.temporary(async (scratch) => {
    const sources = points.flatMap((x) => axes.map((normal) => ({ x, normal })));
    const values = scratch.doubles(points.length * 2 * d * d);
    await represent(scratch, body, region, sources, values, 1, monitor);
    const { view } = values;
    const at = (p: number, j: number, e: number): number => view[(p * d + j) * 2 * d + e];
    return points.map((_, p) => [
      ...[0, 1, 2].map((i) => (i < d ? at(p, 0, i) : 0)),
      ...[0, 1, 2].flatMap((i) => [0, 1, 2].map((j) => (i < d && j < d ? at(p, j, d + i) / region.solid.l2 : 0))),
    ]);
  });
}
