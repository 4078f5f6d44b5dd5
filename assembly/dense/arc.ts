import { Doubles } from "../memory";

/**
 * Each point has `width` entries in three tables. Sets `ends` to the range of m in which no point's
 * (change + m slope) . direction / |direction| exceeds `length`. If there is no such m, the ends cross.
 */
export function arcRange(
  direction: Doubles,
  change: Doubles,
  slope: Doubles,
  points: i32,
  width: i32,
  length: f64,
  ends: Doubles,
): void {
  ends[0] = -Infinity;
  ends[1] = Infinity;
  for (let first = 0; first < points * width; first += width) {
    let square: f64 = 0;
    let a: f64 = 0;
    let b: f64 = 0;
    for (let k = first; k < first + width; k++) {
      square += direction[k] * direction[k];
      a += direction[k] * change[k];
      b += direction[k] * slope[k];
    }
    if (b > 0) ends[1] = min(ends[1], (length * sqrt(square) - a) / b);
    if (b < 0) ends[0] = max(ends[0], (length * sqrt(square) - a) / b);
  }
}
