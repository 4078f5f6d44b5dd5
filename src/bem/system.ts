// Collocation of both integral equations at all nodes, and the solution of that full system.
import { charge } from "../base/budget.js";
import { InputError, SolveError } from "../base/errors.js";
import type { Monitor } from "../base/monitor.js";
import { Elimination, type Scope } from "../kernel/kernel.js";
import { cross, difference, dotProduct, lengthOf } from "../mesh/shapes.js";
import { combined, nodeFrames, nodesOf, reversedIndex } from "./elements.js";
import { type Body, represent } from "./region.js";

/** The four vectors at a node, in their order there. */
export const DISPLACEMENT = 0;
export const SLOPE = 1;
export const TRACTION = 2;
export const DOUBLE_TRACTION = 3;

export const sizeOfSystem = ({ regions }: Body): number =>
  regions.reduce((total, { known }) => total + known.length / 2, 0);

/**
 * Gives a column to each value with a factor, and scales it to a displacement. Across an interface u and R are equal,
 * q is opposite, and P is opposite but for the load there.
 */
function numberUnknowns({ regions, dimension }: Body): void {
  const nodes = nodesOf(dimension).length;
  let count = 0;
  regions.forEach(({ elements, solid: { mu, l2 }, factor, column }, m) => {
    const scales = [1, 1 / l2, mu / l2, mu];
    factor.forEach((isFree, k) => {
      const node = Math.floor(k / (4 * dimension));
      const kind = Math.floor(k / dimension) % 4;
      const { twin } = elements[Math.floor(node / nodes)];
      if (!isFree) return;
      if (!twin || twin.material > m) {
        column[k] = count++;
        factor[k] = scales[kind];
        return;
      }
      const other = regions[twin.material];
      const at =
        (other.elements.indexOf(twin) * nodes + reversedIndex(node % nodes)) * 4 * dimension + (k % (4 * dimension));
      column[k] = other.column[at];
      factor[k] = other.factor[at] * (kind === SLOPE || kind === TRACTION ? -1 : 1);
    });
  });
}

/** Afterwards all values are known. Until then, a factor of 1 marks those that are not. */
export async function solveBoundary(scope: Scope, body: Body, monitor: Monitor): Promise<void> {
  const { dimension, regions } = body;
  const size = sizeOfSystem(body);
  const entries = scope.doubles(size * (size + 1));
  const x = scope.doubles(size + 1);
  numberUnknowns(body);
  let first = 0;
  for (const region of regions) {
    const { elements, known, factor, column, solid } = region;
    const sources = elements.flatMap((geometry, element) =>
      nodeFrames(geometry, dimension).map((frame) => ({ ...frame, node: { element, frame } })),
    );
    const equations = entries.part(first * (size + 1));
    await monitor.during("assembly", () => represent(scope, body, region, sources, equations, size + 1, monitor));
    const { view } = equations;
    // The free terms, u / 2 and l2 q / 2.
    for (let e = 0; e < known.length / 2; e++) {
      const component = e % (2 * dimension);
      const k = 2 * e - component;
      const half = component < dimension ? 0.5 : 0.5 * solid.l2;
      view[e * (size + 1) + column[k]] -= half * factor[k];
      view[e * (size + 1) + size] -= half * known[k];
    }
    first += known.length / 2;
  }
  await monitor.during("factorisation", async () => {
    const [left, rooms] = [(size + 8) * Elimination.Width, scope.pool.size * Elimination.Room].map((length) =>
      scope.doubles(length),
    );
    const system = scope.struct("FullSystem", { size, entries, pivots: scope.ints(size), left, rooms, start: 0 });
    for (let start = 0; start < size; start += Elimination.Width) {
      charge((Elimination.Width * (size - start) * (size - start)) / 4);
      scope.call.eliminatePanel(system, start);
      await monitor.advance(start / size);
    }
    scope.call.substituteFull(system, x);
    monitor.counts.factorisations++;
  });
  if (scope.call.firstNonFinite(x, size) >= 0)
    throw new SolveError(
      "not-finite",
      "the boundary equations have no finite solution; check the loads, and that no surfaces touch",
    );
  const { view } = x;
  for (const { known, factor, column } of regions) {
    factor.forEach((weight, k) => (known[k] += weight * view[column[k]]));
    factor.fill(0);
    column.fill(0);
  }
}

/** Refuses a finite body that mirrors and supports leave a rigid motion. */
export function requireSupported({ regions, mirrors, dimension }: Body): void {
  if (regions.some(({ remote }) => remote)) return;
  const axes = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const grids = regions.flatMap(({ elements }) => elements.map(({ grid }) => grid[4]));
  const origin = mirrors.map((at, i) => at ?? grids[0][i]);
  const size = grids.reduce((most, x) => Math.max(most, lengthOf(difference(x, origin))), 0);
  const frames = regions.map(({ elements }) => elements.flatMap((element) => nodeFrames(element, dimension)));
  const found: number[][] = [];
  for (const isTurn of [false, true]) {
    axes.forEach((axis, a) => {
      const moved = isTurn ? [(a + 1) % 3, (a + 2) % 3] : [a];
      if (moved.some((i) => i >= dimension || mirrors[i] !== undefined)) return;
      let held = regions.flatMap(({ factor }, m) =>
        frames[m].flatMap(({ x, normal }, node) => {
          const motion = isTurn
            ? [cross(axis, difference(x, origin)).map((c) => c / size), cross(axis, normal)]
            : [axis, [0, 0, 0]];
          return motion
            .flatMap((vector) => vector.slice(0, dimension))
            .map((value, k) => (factor[4 * dimension * node + k] ? 0 : value));
        }),
      );
      for (const other of found) held = combined([held, other], [1, -dotProduct(held, other)]);
      const rest = lengthOf(held);
      if (rest > 1e-6) return void found.push(held.map((value) => value / rest));
      const motion = `${isTurn ? "turn about" : "move along"} ${"xyz"[a]}`;
      throw new InputError("unconstrained", `the body can still ${motion}: fix u on some faces, or use symmetry`, [
        "conditions",
      ]);
    });
  }
}

/** A net force on an infinite plane moves it without bound, so its displacements would hold an arbitrary constant. */
export function requireBalanced({ regions, mirrors, dimension }: Body): void {
  const region = regions.find(({ remote }) => remote);
  if (dimension === 3 || !region?.elements.length) return;
  const { elements, known, forces, solid, remote } = region;
  const areas = elements.flatMap((element) => nodeFrames(element, 2).map(({ area }) => area));
  const loads = [
    ...areas.map((area, a) => [0, 1].map((i) => area * known[8 * a + 2 * TRACTION + i])),
    ...forces.map(({ value }) => value),
  ];
  const floor = areas.reduce((total, area) => total + area * solid.mu * lengthOf(remote!.flat()), 0);
  const gross = loads.reduce((total, load) => total + lengthOf(load), floor);
  const net = combined(
    loads,
    loads.map(() => 1),
  );
  const axis = [0, 1].find((i) => mirrors[i] === undefined && Math.abs(net[i]) > 1e-3 * gross);
  if (axis === undefined) return;
  const reason = `a net force along ${"xy"[axis]} moves an infinite plane without bound; balance the loads, use symmetry, or make the body finite`;
  throw new InputError("unconstrained", reason, ["conditions"]);
}
