// The integral representation of the displacement in one material.
import { charge } from "../base/budget.js";
import type { Monitor } from "../base/monitor.js";
import type { Doubles, Scope } from "../kernel/kernel.js";
import { difference, dotProduct, type Point } from "../mesh/shapes.js";
import type { Scalar } from "../symbolic/scalar.js";
import { evaluateTable, loadTape, type Tape } from "../symbolic/tape.js";
import { imagesOf, type Mirrors, reflected } from "./boundary.js";
import { coefficientsOf, type Element, type Frame, isTriangle, nodesOf } from "./elements.js";
import { fundamental, kernelTape, type Solid, symbols } from "./kernels.js";
import { gaussPairs, SingularRules } from "./singular.js";

export interface Region {
  solid: Solid;
  elements: Element[];
  /** Of an infinite region: the rows of its remote strain. */
  remote?: number[][];
  forces: { at: Point; value: Point }[];
  /** At each node u, q, P and R, each of which is known + factor x[column]. */
  known: Float64Array;
  factor: Float64Array;
  column: Int32Array;
}

export interface Body {
  dimension: number;
  mirrors: Mirrors;
  regions: Region[];
  /** The length at which the logarithm of the plane kernels vanishes. */
  unit: number;
}

/** A point with a direction. A node also has its element, and its frame there. */
export interface Source {
  x: Point;
  normal: Point;
  node?: { element: number; frame: Frame };
}

const LANES = 64;
/** The points of a rule that a call into the kernel takes, roughly. */
const POINTS_PER_CALL = 40_000;

const tapes = new WeakMap<Solid, Tape>();

/**
 * Adds 2 dimension equations for each source: the displacement there, and l2 times its slope along the direction.
 * Each has `width` entries, with the constant last. At a node these are the means of both sides of the boundary.
 */
export async function represent(
  scope: Scope,
  body: Body,
  region: Region,
  sources: readonly Source[],
  equations: Doubles,
  width: number,
  monitor: Monitor,
): Promise<void> {
  const { dimension, mirrors, unit } = body;
  const { solid, elements } = region;
  addIncident(scope, body, region, sources, equations, width);
  if (elements.length === 0 || sources.length === 0) return;
  const tape = tapes.get(solid) ?? tapes.set(solid, kernelTape(solid, dimension, unit)).get(solid)!;
  const images = imagesOf(mirrors);
  const order = dimension === 2 ? 6 : 4;
  const singular = new SingularRules(dimension, Math.min(solid.l1, solid.l2));
  await scope.temporary(async (lasting) => {
    const laws = Array.from({ length: scope.pool.size }, () => loadTape(lasting, tape, LANES));
    const shared = {
      dimension,
      nodes: nodesOf(dimension).length,
      code: laws[0].code,
      length: tape.code.length / 5,
      outputs: laws[0].outputs,
      registers: lasting.list(laws.map(({ registers }) => registers)),
      gauss: lasting.doubles([...gaussPairs(order), ...gaussPairs(2)].flat()),
      order,
      elementCount: elements.length,
      geometry: lasting.doubles(elements.flatMap(({ grid, normals }) => [grid, normals].flatMap(coefficientsOf))),
      isTriangle: lasting.ints(elements.map((element) => Number(isTriangle(element)))),
      column: lasting.ints(region.column),
      factor: lasting.doubles(region.factor),
      known: lasting.doubles(region.known),
      images: images.length,
      signs: lasting.doubles(images.flat()),
      width,
    };
    const points = 8 * dimension * (elements.length * images.length + 10 * dimension * dimension);
    const step = scope.pool.size * Math.ceil(POINTS_PER_CALL / points);
    for (let first = 0; first < sources.length; first += step) {
      const batch = sources.slice(first, first + step);
      charge(batch.length * points * laws[0].work);
      const rules = batch.map(({ node }) =>
        node ? singular.around(node.frame, isTriangle(elements[node.element])) : [],
      );
      let end = 0;
      const owners = batch.flatMap(({ node }, k) => [node?.element ?? -1, end, (end += rules[k].length)]);
      const seen = batch.flatMap(({ x, normal, node }) =>
        images.flatMap((signs) => [
          ...reflected(x, signs, mirrors),
          ...normal.map((c, i) => c * signs[i]),
          ...(node?.frame.place ?? [0, 0]),
        ]),
      );
      scope.temporary((scratch) => {
        const arrays = {
          sources: scratch.doubles(seen),
          owners: scratch.ints(owners),
          rules: scratch.doubles(rules.flat()),
        };
        const job = scratch.struct("Integrals", {
          ...shared,
          ...arrays,
          equations: equations.part(first * 2 * dimension * width),
        });
        scope.call.integrateSources(job, batch.length);
      });
      await monitor.advance(first / sources.length, scope.pool);
    }
  });
}

/** The part that needs no boundary: the remote strain, and the fields of point forces. */
function addIncident(
  scope: Scope,
  { dimension, mirrors, unit }: Body,
  { solid, remote, forces }: Region,
  sources: readonly Source[],
  equations: Doubles,
  width: number,
): void {
  const add = (source: number, values: ArrayLike<number>): void => {
    const { view } = equations;
    for (let e = 0; e < 2 * dimension; e++)
      view[(source * 2 * dimension + e + 1) * width - 1] += values[e] * (e < dimension ? 1 : solid.l2);
  };
  const origin = mirrors.map((at) => at ?? 0);
  if (remote)
    sources.forEach(({ x, normal }, k) =>
      add(
        k,
        [difference(x, origin), normal].flatMap((v) => remote.map((row) => dotProduct(row, v))),
      ),
    );
  if (forces.length === 0 || sources.length === 0) return;
  const r = symbols(3);
  const n = symbols(3);
  const force = symbols(3);
  const fields = fundamental(solid, r.slice(0, dimension), unit);
  const total = (terms: Scalar[]): Scalar => terms.reduce((a, b) => a.plus(b));
  const u = (k: number, ...axes: number[]): Scalar =>
    total(fields.map((field, i) => field(k, ...axes).times(force[i])));
  const outputs = [
    ...fields.map((_, k) => u(k)),
    ...fields.map((_, k) => total(fields.map((_, j) => u(k, j).times(n[j])))),
  ];
  const all = imagesOf(mirrors).flatMap((signs) =>
    forces.map(({ at, value }) => [reflected(at, signs, mirrors), value.map((c, i) => c * signs[i])]),
  );
  charge(1000 * all.length * sources.length, 100 * all.length * sources.length);
  const table = sources.flatMap(({ x, normal }) =>
    all.flatMap(([at, value]) => [...difference(x, at), ...normal, ...value]),
  );
  const values = evaluateTable(scope, [...r, ...n, ...force], outputs, table);
  for (let row = 0; row < table.length / 9; row++)
    add(Math.floor(row / all.length), values.subarray(row * outputs.length));
}
