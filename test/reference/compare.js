// Compares a driver's outputs with a case's expected values.

const magnitude = (value) => Math.max(...[value].flat(Infinity).map(Math.abs));
const isValue = (value) => typeof value === "number" || (Array.isArray(value) && value.every(isValue));

/** The scale of each entry of a key's flattened value. */
function scalesOf(expected, key, { tolerance, kinds = [], scales = {}, zeros = {} }) {
  const kindOf = (name) => kinds.find((pattern) => new RegExp(pattern).test(name)) ?? `only ${name}`;
  const alike = Object.keys(expected).filter((other) => kindOf(other) === kindOf(key) && isValue(expected[other]));
  const largest = magnitude(alike.map((other) => expected[other])) || 1;
  const value = expected[key];
  const rule = scales[key];
  return [value].flat(Infinity).map((entry, k, all) => {
    const named = () => (rule === "row" ? value[Math.floor((k * value.length) / all.length)] : expected[rule]);
    const scale = rule === undefined ? largest : magnitude(rule === "entry" ? entry : named());
    if (Number.isNaN(scale)) throw new Error(`scales.${key}: '${rule}' is not "entry", "row" or an expected value`);
    return entry === 0 && key in zeros ? Math.min(scale || largest, zeros[key] / tolerance) : scale || largest;
  });
}

/**
 * One row per number or list, at its worst entry. The error is relative to the largest expected magnitude in the list,
 * or among the neighbouring keys that match the same pattern of `kinds`. It is absolute where that magnitude is zero.
 * By key, a case may also give:
 * - `scales`: "entry" for each entry alone, "row" for the largest of each row, or the neighbouring key that is the scale;
 * - `tolerances`: a tighter one than the case's;
 * - `zeros`: an absolute limit on the entries that should be zero, at which their error equals the tolerance.
 */
export function compare(computed, expected, judging = {}, path = []) {
  return Object.entries(expected).flatMap(([key, value]) => {
    if (!isValue(value)) return compare(computed?.[key], value, judging, [...path, key]);
    const tolerance = Math.min(judging.tolerance, judging.tolerances?.[key] ?? Infinity);
    const scales = scalesOf(expected, key, { ...judging, tolerance });
    const [ours, theirs] = [computed?.[key], value].map((values) => [values].flat(Infinity));
    const errors = theirs.map((target, k) =>
      ours.length === theirs.length && Number.isFinite(ours[k]) ? Math.abs(ours[k] - target) / scales[k] : Infinity,
    );
    const worst = errors.indexOf(Math.max(...errors));
    const name = [...path, key].join(".") + (Array.isArray(value) ? `[${worst}]` : "");
    return [{ name, computed: ours[worst], expected: theirs[worst], error: errors[worst], tolerance }];
  });
}
