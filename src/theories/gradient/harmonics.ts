// Short Fourier series of an angle, and their greatest value.
import { abs, constant, cos, less, max, type Scalar, select, sin, sum } from "../../theory/index.js";

/** The factors of cos(n t) and sin(n t), for n = 1, 2, ... */
export type Harmonics = readonly (readonly [Scalar, Scalar])[];

/** The series, and its first two derivatives. */
export function seriesAt(harmonics: Harmonics, angle: Scalar): Scalar[] {
  const x = cos(angle);
  const y = sin(angle);
  let c = constant(1);
  let s = constant(0);
  const terms = harmonics.map(([a, b], k) => {
    [c, s] = [c.times(x).minus(s.times(y)), s.times(x).plus(c.times(y))];
    const value = a.times(c).plus(b.times(s));
    const n = k + 1;
    return [value, b.times(c).minus(a.times(s)).times(n), value.times(-n * n)];
  });
  return [0, 1, 2].map((order) => sum(...terms.map((derivatives) => derivatives[order])));
}

/** Starts in each period of the highest harmonic, and steps from each. */
const STARTS = 4;
const STEPS = 5;

/** Two maxima may be nearly equal, so Newton's method runs from every start before they are compared. */
export function peakOf(harmonics: Harmonics): { value: Scalar; angle: Scalar } {
  const count = STARTS * harmonics.length;
  const reach = Math.PI / count;
  const peaks = Array.from({ length: count }, (_, k) => {
    let angle = constant(2 * k * reach);
    for (let step = 0; step < STEPS; step++) {
      const [, slope, curvature] = seriesAt(harmonics, angle);
      const stiffness = max(curvature.negated(), abs(slope).over(reach));
      angle = angle.plus(select(less(0, stiffness), slope.over(stiffness), 0));
    }
    return { value: seriesAt(harmonics, angle)[0], angle };
  });
  const { value, angle } = peaks.reduce((best, peak) => ({
    value: max(best.value, peak.value),
    angle: select(less(best.value, peak.value), peak.angle, best.angle),
  }));
  return { value, angle: select(less(angle, 0), angle.plus(2 * Math.PI), angle) };
}
