// Wave vectors of a periodic cell: the named points of its Brillouin zone, and paths through them.
import { InputError, type Path } from "../../../base/errors.js";
import { requireWithin } from "../../../base/limits.js";
import { unknownName } from "../../../base/wording.js";
import { cross, difference, dotProduct, lengthOf, normalised, type Point } from "../../../mesh/shapes.js";
import type { ParameterScope } from "../../../problem/input/parameters.js";
import type { AnalysisOf } from "../../../problem/schema/analyses.js";
import type { Formula } from "../../../theory/schema.js";

export interface WavePath {
  waveVectors: number[][];
  /** The distance along the path of each, and of its corners. */
  values: number[];
  ticks: { at: number; name: string }[];
}

const POINTS = 40;
/** Of angles and lengths, as a mesh file may have rounded them. */
export const ALIKE = 1e-4;

const combined = (weights: readonly number[], vectors: readonly Point[]): number[] =>
  [0, 1, 2].map((i) => weights.reduce((sum, weight, j) => sum + weight * vectors[j][i], 0));

/** What a vector has across some others. */
function across(vector: Point, others: readonly Point[]): number[] {
  const units = others.map((vector, k) => normalised(across(vector, others.slice(0, k))));
  return difference(
    vector,
    combined(
      units.map((unit) => dotProduct(unit, vector)),
      units,
    ),
  );
}

/** The first shifts that are independent. Those along an axis point its way, and come in the order of the axes. */
function latticeOf(shifts: readonly Point[]): Point[] {
  const lattice: Point[] = [];
  for (const shift of shifts) if (lengthOf(across(shift, lattice)) > ALIKE * lengthOf(shift)) lattice.push(shift);
  const axisOf = (a: Point): number => a.map(Math.abs).indexOf(Math.max(...a.map(Math.abs)));
  return lattice.map((a) => a.map((c) => c * Math.sign(a[axisOf(a)]))).sort((a, b) => axisOf(a) - axisOf(b));
}

/** b_i . a_j = 2 pi if i = j, and 0 otherwise. */
export function reciprocalOf(lattice: readonly Point[]): Point[] {
  return lattice.map((a, i) => {
    const normal = across(a, lattice.toSpliced(i, 1));
    return normal.map((c) => (2 * Math.PI * c) / dotProduct(normal, a));
  });
}

/** The named points in shares of the reciprocal vectors, and the usual path. */
function zoneOf(lattice: readonly Point[]): { points: Record<string, number[]>; path?: string[] } {
  const [a, b, c] = lattice;
  if (!b) return { points: { G: [0], X: [1 / 2] }, path: [..."GX"] };
  const cosine = (p: Point, q: Point): number => dotProduct(normalised(p), normalised(q));
  const isEven = lattice.every((vector) => Math.abs(lengthOf(vector) / lengthOf(a) - 1) < ALIKE);
  const isRight = Math.abs(cosine(a, b)) < ALIKE && (!c || Math.abs(cosine(cross(a, b), c)) > 1 - ALIKE * ALIKE);
  const flat = { G: [0], X: [1 / 2], Y: [0, 1 / 2], M: [1 / 2, 1 / 2] };
  if (isRight && !c) return { points: flat, path: [...(isEven ? "GXMG" : "GXMYG")] };
  if (isRight)
    return {
      points: { ...flat, Z: [0, 0, 1 / 2], R: [1 / 2, 1 / 2, 1 / 2] },
      path: [...(isEven ? "GXMGR" : "GXMYGZR")],
    };
  if (c || !isEven || Math.abs(Math.abs(cosine(a, b)) - 1 / 2) > ALIKE) return { points: { G: [0] } };
  return { points: { G: [0], M: [1 / 2], K: [2 / 3, Math.sign(cosine(a, b)) / 3] }, path: [..."GMKG"] };
}

export function periodicLattice(shifts: readonly Point[]): Point[] {
  const lattice = latticeOf(shifts);
  if (lattice.length > 0) return lattice;
  const reason = "Bloch waves need a periodic condition between opposite faces of the cell";
  throw new InputError("invalid-value", reason, ["conditions"]);
}

export function waveVectorIn(
  lattice: readonly Point[],
  input: readonly Formula[],
  path: Path,
  parameters: ParameterScope,
): number[] {
  const k = [...parameters.point(input, path)];
  if (lengthOf(across(k, lattice)) <= ALIKE * lengthOf(k)) return k;
  throw new InputError("invalid-value", "the cell is not periodic in this direction", path);
}

export function readWavePath(
  input: AnalysisOf<"bands">,
  shifts: readonly Point[],
  parameters: ParameterScope,
): WavePath {
  const lattice = periodicLattice(shifts);
  const vectorOf = (shares: readonly Formula[], path: Path): number[] =>
    waveVectorIn(lattice, shares, path, parameters);
  if (input.waveVectors) {
    if ((input.path ?? input.points) !== undefined)
      throw new InputError("invalid-value", "give either waveVectors, or a path with its points", ["analysis"]);
    const waveVectors = input.waveVectors.map((given, k) => vectorOf(given, ["analysis", "waveVectors", k]));
    return { waveVectors, values: distancesOf(waveVectors), ticks: [] };
  }
  const { points, path: usual } = zoneOf(lattice);
  const waypoints = input.path ?? usual;
  if (!waypoints)
    throw new InputError("invalid-value", "this lattice has no usual path; give one as wave vectors", [
      "analysis",
      "path",
    ]);
  const corners = waypoints.map((waypoint, k) => {
    const path = ["analysis", "path", k];
    if (typeof waypoint !== "string") return vectorOf(waypoint, path);
    const name = ["Γ", "Gamma"].includes(waypoint) ? "G" : waypoint;
    if (!Object.hasOwn(points, name)) throw unknownName("point of this lattice", waypoint, Object.keys(points), path);
    return combined(points[name], reciprocalOf(lattice));
  });
  const names = waypoints.map((waypoint) =>
    typeof waypoint !== "string" ? "" : waypoint === "G" || waypoint === "Gamma" ? "Γ" : waypoint,
  );
  return walk(corners, names, parameters.count(input.points ?? POINTS, ["analysis", "points"], 2));
}

function distancesOf(vectors: readonly Point[]): number[] {
  let total = 0;
  return vectors.map((k, i) => (total += lengthOf(difference(k, vectors[i - 1] ?? k))));
}

function walk(corners: readonly number[][], names: readonly string[], count: number): WavePath {
  requireWithin("seriesPoints", count, ["analysis", "points"]);
  const marks = distancesOf(corners);
  const reached = marks.map((mark) => Math.round(((count - 1) * mark) / (marks.at(-1) || 1)));
  const waveVectors = corners.flatMap((corner, k) => {
    const steps = k === 0 ? 1 : Math.max(1, reached[k] - reached[k - 1]);
    const shares = Array.from({ length: steps }, (_, j) => (j + 1) / steps);
    return shares.map((share) => combined([1 - share, share], [corners[k - 1] ?? corner, corner]));
  });
  return { waveVectors, values: distancesOf(waveVectors), ticks: marks.map((at, k) => ({ at, name: names[k] })) };
}
