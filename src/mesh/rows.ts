// Finds equal entries in tables of integers, such as cells that are listed twice.

/** Spreads the bits of a 32-bit integer, for hash tables. */
export function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x9e3779b1);
  const twice = Math.imul(once ^ (once >>> 15), 0x9e3779b1);
  return twice ^ (twice >>> 16);
}

/** For each row of a table, the first row that equals it. */
function firstEqualRows(rows: Int32Array, width: number): Int32Array {
  const first = new Int32Array(rows.length / width);
  const table = new Int32Array(1 << (33 - Math.clz32(first.length))).fill(-1);
  const areEqual = (a: number, b: number): boolean => {
    for (let k = 0; k < width; k++) if (rows[a * width + k] !== rows[b * width + k]) return false;
    return true;
  };
  for (let row = 0; row < first.length; row++) {
    let hash = 0;
    for (let k = 0; k < width; k++) hash = scramble(hash + rows[row * width + k]);
    let slot = hash & (table.length - 1);
    while (table[slot] >= 0 && !areEqual(table[slot], row)) slot = (slot + 1) & (table.length - 1);
    if (table[slot] < 0) table[slot] = row;
    first[row] = table[slot];
  }
  return first;
}

/** For each node, the first node at exactly its place. Adding zero turns -0 into 0, so that their bits agree. */
export const firstEqualPoints = (points: Float64Array): Int32Array =>
  firstEqualRows(new Int32Array(points.map((x) => x + 0).buffer), 6);

/** For each row, the first row that has the same entries in any order. */
export function firstRowsAlike(rows: Int32Array, width: number): Int32Array {
  const sorted = new Int32Array(rows.length);
  for (let start = 0; start < rows.length; start += width) {
    for (let k = start; k < start + width; k++) {
      let at = k;
      for (; at > start && sorted[at - 1] > rows[k]; at--) sorted[at] = sorted[at - 1];
      sorted[at] = rows[k];
    }
  }
  return firstEqualRows(sorted, width);
}

/** The rows that `first` names as the first of their kind. */
export function keepFirstRows(rows: Int32Array, width: number, first: Int32Array): Int32Array {
  const kept = new Int32Array(rows.length);
  let end = 0;
  for (let row = 0; row < first.length; row++) {
    if (first[row] === row) for (let k = 0; k < width; k++) kept[end++] = rows[row * width + k];
  }
  return end === rows.length ? rows : kept.slice(0, end);
}

/** A table without the rows that repeat an earlier one in any order. */
export const distinctRows = (rows: Int32Array, width: number): Int32Array =>
  keepFirstRows(rows, width, firstRowsAlike(rows, width));
