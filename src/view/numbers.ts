// Numbers for people: rounded, and at round places on an axis.

export type Range = readonly [number, number];

export function formatNumber(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return (isPlain ? String(rounded) : rounded.toExponential().replace("e+", "e")).replaceAll("-", "−");
}

/** The largest of 1, 2 and 5 times a power of ten that does not exceed the value. */
export function roundDown(value: number): number {
  const exponent = Math.floor(Math.log10(value) + 1e-9);
  return [5, 2, 1].map((lead) => Number(`${lead}e${exponent}`)).find((round) => round <= value * (1 + 1e-8))!;
}

/** A round distance that divides the range into at most `count` parts. */
export const tickStep = ([low, high]: Range, count: number): number => roundDown((2.5 * (high - low)) / count);

export function ticksOf(range: Range, count: number): number[] {
  const step = tickStep(range, count);
  const first = Math.ceil(range[0] / step - 1e-9);
  const last = Math.floor(range[1] / step + 1e-9);
  return Array.from({ length: last - first + 1 }, (_, k) => (first + k) * step);
}

export function logTicksOf([low, high]: Range, count: number): number[] {
  const first = Math.floor(Math.log10(low));
  const decades = Math.log10(high / low);
  if (decades < 1) return ticksOf([low, high], count);
  const leads = 3 * decades <= count ? [1, 2, 5] : [1];
  const stride = Math.ceil(decades / count);
  return Array.from({ length: Math.ceil(decades) + 2 }, (_, k) => first + k)
    .filter((exponent) => exponent % stride === 0)
    .flatMap((exponent) => leads.map((lead) => Number(`${lead}e${exponent}`)))
    .filter((tick) => tick >= low * (1 - 1e-9) && tick <= high * (1 + 1e-9));
}

/** The least and the greatest of the finite values. It is [Infinity, -Infinity] if there are none. */
export function extentOf(lists: Iterable<ArrayLike<number>>): Range {
  let low = Infinity;
  let high = -Infinity;
  for (const values of lists) {
    for (let k = 0; k < values.length; k++) {
      if (!Number.isFinite(values[k])) continue;
      if (values[k] < low) low = values[k];
      if (values[k] > high) high = values[k];
    }
  }
  return [low, high];
}

/** Whether the values differ by no more than their rounding. */
export const isFlat = ([low, high]: Range): boolean => !(high - low > 2e-6 * Math.max(-low, high));

/** A range with a width, so that rounding errors are never blown up into a pattern. */
export function opened(range: Range): Range {
  if (!isFlat(range)) return range;
  const middle = range[0] <= range[1] ? range[0] : 0;
  const margin = Math.abs(middle) / 10 || 1;
  return [middle - margin, middle + margin];
}

export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);
