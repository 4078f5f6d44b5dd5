// Compares a driver's outputs with a case's expected values.

const magnitude = (value) => Math.max(...[value].flat(Infinity).map(Math.abs));
const isValue = (value) => typeof value === "number" || (Array.isArray(value) && value.every(isValue));

/**
 * One row per number or list, at its worst entry. The error is relative to the largest expected magnitude in the list,
 * or among the neighbouring keys that match the same pattern of `kinds`. It is absolute where that magnitude is zero.
 * A key in `scales` is judged by each "entry" alone, or by the largest of each "row".
 */
export function compare(computed, expected, { kinds = [], scales = {} } = {}, path = []) {
  const kindOf = (key) => kinds.find((pattern) => new RegExp(pattern).test(key)) ?? `only ${key}`;
  return Object.entries(expected).flatMap(([key, value]) => {
    if (!isValue(value)) return compare(computed?.[key], value, { kinds, scales }, [...path, key]);
    const alike = Object.keys(expected).filter((other) => kindOf(other) === kindOf(key) && isValue(expected[other]));
    const scale = magnitude(alike.map((other) => expected[other])) || 1;
    const [ours, theirs] = [computed?.[key], value].map((own) => [own].flat(Infinity));
    const scaleOf = (own, k) =>
      (scales[key] === "entry"
        ? Math.abs(own)
        : scales[key] && magnitude(value[Math.floor((k * value.length) / theirs.length)])) || scale;
    const errors = theirs.map((own, k) =>
      ours.length === theirs.length && Number.isFinite(ours[k]) ? Math.abs(ours[k] - own) / scaleOf(own, k) : Infinity,
    );
    const worst = errors.indexOf(Math.max(...errors));
    const name = [...path, key].join(".") + (Array.isArray(value) ? `[${worst}]` : "");
    return [{ name, computed: ours[worst], expected: theirs[worst], error: errors[worst] }];
  });
}
