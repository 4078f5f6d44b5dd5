// Adds dense matrices to a sparse one.
import { Doubles, Ints } from "../memory";
import { Pattern } from "./pattern";

/** A dense matrix on its way into a sparse one: entry e stands for `factor` times local row `local`. */
@unmanaged
export class Placement {
  count: i32;
  /** In ascending order. */
  equation: Ints;
  local: Ints;
  factor: Doubles;
  /** The equations in any order, with room for three more. */
  unsorted: Ints;

  /** Takes the first `count` of `unsorted` as the equations, each of which must then be inserted. */
  begin(count: i32): void {
    this.count = count;
    this.unsorted.from(count).fill(i32.MAX_VALUE, 3);
    this.equation.fill(-1, count);
  }

  /** An entry's place is the number of smaller equations. To count them has no branch that could be mispredicted. */
  insert(equation: i32, local: i32, factor: f64): void {
    const key = i32x4.splat(equation);
    let smaller = i32x4.splat(0);
    const end = changetype<usize>(this.unsorted.from(this.count));
    for (let at = changetype<usize>(this.unsorted); at < end; at += 16)
      smaller = i32x4.sub(smaller, i32x4.lt_s(v128.load(at), key));
    smaller = i32x4.add(smaller, v128.shuffle<i32>(smaller, smaller, 2, 3, 0, 1));
    let e = i32x4.extract_lane(smaller, 0) + i32x4.extract_lane(smaller, 1);
    while (this.equation[e] >= 0) e++;
    this.equation[e] = equation;
    this.local[e] = local;
    this.factor[e] = factor;
  }
}

/** Threads take turns at runs of 2^4 blocks of columns, so that they seldom write to the same page. */
const RUN_BITS = 4;

/**
 * values += T' A T, where A is `dense` (by columns, `size` high) and T is the placement. It takes one in `parts` of the
 * columns. `position` is room for an integer for each entry of T.
 */
export function addPlaced(
  pattern: Pattern,
  values: Doubles,
  upper: Doubles | null,
  p: Placement,
  dense: Doubles,
  size: i32,
  position: Ints,
  part: i32,
  parts: i32,
): void {
  for (let first = 0, end = 0; first < p.count; first = end) {
    const block = pattern.blockOfEquation[p.equation[first]];
    while (end < p.count && p.equation[end] < pattern.firstEquation[block + 1]) end++;
    if (parts > 1 && (block >> RUN_BITS) % parts != part) continue;
    locate(pattern.rows.list(block), p.equation.from(first), p.count - first, position.from(first));
    const height = pattern.rows.size(block);
    const origin = pattern.valueStart[block] - pattern.firstEquation[block] * height;
    addColumns(values.from(origin), height, p, position, first, end, dense, 1, size);
    if (upper) addColumns(upper.from(origin), height, p, position, first, end, dense, size, 1);
  }
}

/** Finds where each of some equations stands among the rows. Both ascend. */
function locate(rows: Ints, equations: Ints, count: i32, position: Ints): void {
  for (let r = 0, k = 0, last = -2; r < count; r++) {
    const equation = equations[r];
    if (equation == last + 1) k++;
    else {
      const key = i32x4.splat(equation);
      let found: i32;
      while (!(found = i32x4.bitmask(i32x4.eq(v128.load(changetype<usize>(rows.from(k))), key)))) k += 4;
      k += ctz(found);
    }
    position[r] = k;
    last = equation;
  }
}

/**
 * Adds the columns of the placement's entries first..end, which share their rows. That of equation e starts at
 * values[e * height], and A_ij is dense[i * down + j * across].
 */
function addColumns(
  values: Doubles,
  height: i32,
  p: Placement,
  position: Ints,
  first: i32,
  end: i32,
  dense: Doubles,
  down: i32,
  across: i32,
): void {
  let e = first;
  for (; e + 3 <= end; e += 3) Columns.add(3, values, height, p, position, first, e, dense, down, across);
  if (e + 2 == end) Columns.add(2, values, height, p, position, first, e, dense, down, across);
  else if (e < end) Columns.add(1, values, height, p, position, first, e, dense, down, across);
}

class Columns {
  /** The same for `width` entries from e on, in one pass over the rows. */
  @inline static add(
    width: i32,
    values: Doubles,
    height: i32,
    p: Placement,
    position: Ints,
    first: i32,
    e: i32,
    dense: Doubles,
    down: i32,
    across: i32,
  ): void {
    const local = p.local;
    const factor = p.factor;
    const e1 = width > 1 ? e + 1 : e;
    const e2 = width > 2 ? e + 2 : e;
    // prettier-ignore
    const t0 = p.equation[e] * height, t1 = p.equation[e1] * height - t0, t2 = p.equation[e2] * height - t0,
      s0 = local[e] * across, s1 = local[e1] * across - s0, s2 = local[e2] * across - s0,
      f0 = factor[e], f1 = factor[e1], f2 = factor[e2];
    const targets = values.from(t0);
    const sources = dense.from(s0);
    for (let r = first, count = p.count; r < count; r++) {
      const target = targets.from(position[r]);
      const source = sources.from(local[r] * down);
      const weight = factor[r];
      target[0] += f0 * weight * source[0];
      if (width > 1) target[t1] += f1 * weight * source[s1];
      if (width > 2) target[t2] += f2 * weight * source[s2];
    }
  }
}

/** Adds a dense matrix, stored by columns, whose rows are the given equations. */
export function addDense(
  pattern: Pattern,
  values: Doubles,
  upper: Doubles | null,
  p: Placement,
  rows: Ints,
  dense: Doubles,
  size: i32,
): void {
  p.unsorted.copy(rows, size);
  p.begin(size);
  for (let i = 0; i < size; i++) p.insert(rows[i], i, 1);
  addPlaced(pattern, values, upper, p, dense, size, p.unsorted, 0, 1);
}
