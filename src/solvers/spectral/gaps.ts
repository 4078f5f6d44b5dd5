// Band gaps along a path of wave vectors. Two bands that cross between two samples seem to leave a gap, so the path is
// bisected wherever the slopes of the bands would let their edges meet.
import { charge } from "../../base/budget.js";
import { difference, lengthOf, type Point } from "../../mesh/shapes.js";

/** Bands that are closer than this share of their frequency touch: a mesh splits those of a symmetric cell by less. */
const NARROWEST_GAP = 1e-3;

/** Each halves the doubt about an edge, which starts below the frequency itself. */
const MOST_BISECTIONS = 12;

interface Sample {
  waveVector: Point;
  omegas: readonly number[];
}

/** The ranges of angular frequency between neighbouring bands that the path does not reach. One wave vector shows no band. */
export async function findGaps(
  waveVectors: readonly Point[],
  omegas: readonly number[][],
  solve: (waveVectors: Point[]) => Promise<number[][]>,
): Promise<number[][]> {
  if (waveVectors.length < 2) return [];
  let samples = waveVectors.map((waveVector, k): Sample => ({ waveVector, omegas: omegas[k] }));
  const bands = [...omegas[0].keys()].slice(0, -1);
  for (let round = 0; round < MOST_BISECTIONS; round++) {
    const doubtful = [...new Set(bands.flatMap((band) => doubtfulIntervals(samples, band)))].sort((a, b) => a - b);
    if (doubtful.length === 0) break;
    const middles = doubtful.map((k) => samples[k].waveVector.map((c, i) => (c + samples[k + 1].waveVector[i]) / 2));
    const found = await solve(middles);
    const added = new Map(doubtful.map((k, n) => [k, { waveVector: middles[n], omegas: found[n] }]));
    samples = samples.flatMap((sample, k) => (added.has(k) ? [sample, added.get(k)!] : sample));
  }
  return bands.map((band) => edgesOf(samples, band)).filter(isOpen);
}

const edgesOf = (samples: readonly Sample[], band: number): number[] => [
  samples.reduce((most, { omegas }) => Math.max(most, omegas[band]), 0),
  samples.reduce((least, { omegas }) => Math.min(least, omegas[band + 1]), Infinity),
];

const isOpen = ([low, high]: readonly number[]): boolean => high - low > NARROWEST_GAP * high;

/** Of an open gap above a band: the intervals, by their first samples, within which its edges might yet meet. */
function doubtfulIntervals(samples: readonly Sample[], band: number): number[] {
  const [low, high] = edgesOf(samples, band);
  if (!isOpen([low, high])) return [];
  charge(1000 * samples.length);
  const lengths = samples.slice(1).map(({ waveVector }, k) => lengthOf(difference(waveVector, samples[k].waveVector)));
  const slopes = lengths.map(
    (length, k) =>
      length &&
      Math.max(...[band, band + 1].map((b) => Math.abs(samples[k + 1].omegas[b] - samples[k].omegas[b]))) / length,
  );
  // A crossing hides the slopes within its own interval, but not those beside it.
  const reaches = lengths.map((length, k) => (length / 2) * Math.max(...slopes.slice(Math.max(k - 1, 0), k + 2)));
  const tops = reaches.map((reach, k) => edgesOf(samples.slice(k, k + 2), band)[0] + reach);
  const bottoms = reaches.map((reach, k) => edgesOf(samples.slice(k, k + 2), band)[1] - reach);
  const top = tops.reduce((a, b) => Math.max(a, b));
  const bottom = bottoms.reduce((a, b) => Math.min(a, b));
  return [...reaches.keys()].filter(
    (k) => (tops[k] >= bottom && tops[k] > low) || (bottoms[k] <= top && bottoms[k] < high),
  );
}
