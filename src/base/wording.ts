// Pieces of messages.
import { charge } from "./budget.js";
import { InputError, type Path } from "./errors.js";

/** A number to at most `digits` significant digits. */
export function brief(value: number, digits = 6): string {
  return String(Number(value.toPrecision(digits)));
}

/** `(0.5, 1)`, without the rounding error that computed coordinates carry. */
export function formatPoint(point: ArrayLike<number>, dimension: number): string {
  const coordinates = Array.from(point).slice(0, dimension);
  const size = Math.max(...coordinates.map(Math.abs));
  return `(${coordinates.map((x) => (Math.abs(x) < 1e-12 * size ? "0" : brief(x))).join(", ")})`;
}

/** `a, b and c`, shortened if there are many. */
export function listed(names: readonly string[], conjunction = "and"): string {
  if (names.length > 16) return `${names.slice(0, 12).join(", ")} ${conjunction} ${names.length - 12} more`;
  return names.length < 2 ? names.join("") : `${names.slice(0, -1).join(", ")} ${conjunction} ${names.at(-1)}`;
}

/** Edits between two words, where swapping neighbouring letters is one edit. */
function editDistance(a: string, b: string): number {
  charge(30 * a.length * b.length);
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** `did you mean 'left'?` if a known name is close, and otherwise the choices. */
export function suggestion(name: string, known: readonly string[]): string {
  const limit = Math.min(3, Math.max(1, Math.floor(name.length / 3)), name.length - 1);
  const [closest] = known
    .filter((other) => name.length <= 200 && Math.abs(other.length - name.length) <= limit)
    .map((other) => ({ other, distance: editDistance(name.toLowerCase(), other.toLowerCase()) }))
    .filter(({ distance }) => distance <= limit)
    .sort((a, b) => a.distance - b.distance);
  if (closest) return `did you mean '${closest.other}'?`;
  return known.length === 0 ? "there are none" : `choose from ${listed(known, "or")}`;
}

/** `no set 'lfet'; did you mean 'left'?` */
export function unknownName(kind: string, name: string, known: Iterable<string>, path?: Path): InputError {
  return new InputError("unknown-name", `no ${kind} '${name}'; ${suggestion(name, [...new Set(known)])}`, path);
}
