// At each point, the x >= 0 for which r = r0 + A x >= 0 and x r = 0, by principal pivoting. The most negative residual is
// brought to zero by raising its unknown, while those of the free unknowns stay zero; a free unknown that reaches its bound
// on the way is dropped. Adding one at a time copes with a matrix that is only semidefinite.
//
// Both instructions have a range of registers: n results; for `Pivot`, whether it succeeded, the room of 1 + n + n^2
// registers as one record for each point, and 2 + (3 n^2 + 9 n) / 16 as work space; for `Substitute`, the room of n / 8.
import { Doubles, Ints, Simd } from "../memory";
import { Registers } from "./run";

/** Of the terms in a residual, what is put down to rounding. */
const ROUNDING = 4e-15;
const PASSES_PER_UNKNOWN = 10;

/** Operand k of an instruction, in the `Operands` that follow it. */
function operand(instruction: Ints, k: i32): i32 {
  return instruction[6 + 5 * (k >> 2) + (k & 3)];
}

/** A point's record: the number of free unknowns, their list, and the L U factors of their block, row by row. */
function recordOf(registers: Registers, range: i32, n: i32, point: i32): Doubles {
  return registers.row(range + n + 1).from(point * (1 + n + n * n));
}

/** The problem at one point. `offsets` lead from `values` to r0 and to the columns of A. */
@unmanaged
class Problem {
  n: i32;
  values: Doubles;
  offsets: Ints;
  /** r0 and the columns of A, side by side. A column is fetched when its unknown is first raised. */
  columns: Doubles;
  count: i32;
  free: Doubles;
  factors: Doubles;
  x: Doubles;
  r: Doubles;
  d: Doubles;

  @inline entry(i: i32, j: i32): f64 {
    return this.columns[(j + 1) * this.n + i];
  }

  /** Column -1 is r0. */
  fetch(j: i32): void {
    const n = this.n;
    const values = this.values;
    const offsets = this.offsets.from((j + 1) * n);
    const column = this.columns.from((j + 1) * n);
    for (let i = 0; i < n; i++) column[i] = values[offsets[i]];
  }

  /** Extends the factors of the first k free unknowns by the unknown j, and returns the pivot. */
  border(k: i32, j: i32): f64 {
    const n = this.n;
    const lu = this.factors;
    let pivot = this.entry(j, j);
    for (let i = 0; i < k; i++) {
      let upper = this.entry(<i32>this.free[i], j);
      let lower = this.entry(j, <i32>this.free[i]);
      for (let m = 0; m < i; m++) {
        upper -= lu[i * n + m] * lu[m * n + k];
        lower -= lu[k * n + m] * lu[m * n + i];
      }
      lower *= lu[i * n + i];
      lu[i * n + k] = upper;
      lu[k * n + i] = lower;
      pivot -= lower * upper;
    }
    lu[k * n + k] = 1 / pivot;
    return pivot;
  }

  /** The bound unknown with the most negative residual, which is left in r, or -1. */
  worst(): i32 {
    const n = this.n;
    const r = this.r;
    const columns = this.columns;
    const count = this.count;
    const free = this.free;
    const x = this.x;
    for (let i = 0; i < n; i += 2) r.setVector(i, columns.vector(i));
    for (let k = 0; k < count; k++) {
      const column = columns.from((<i32>free[k] + 1) * n);
      const factor = f64x2.splat(x[k]);
      for (let i = 0; i < n; i += 2) r.setVector(i, Simd.addProduct<f64>(r.vector(i), column.vector(i), factor));
    }
    for (let k = 0; k < count; k++) r[<i32>free[k]] = 0;
    const j = firstLeast(r, n);
    let size = abs(columns[j]);
    for (let k = 0; k < count; k++) size += abs(this.entry(j, <i32>free[k]) * x[k]);
    return r[j] < -ROUNDING * size ? j : -1;
  }

  /** Frees the unknown j. Fails if nothing limits it. */
  release(j: i32): bool {
    const x = this.x;
    const d = this.d;
    this.fetch(j);
    for (let released: f64 = 0, residual = this.r[j]; ;) {
      const count = this.count;
      const pivot = this.border(count, j);
      for (let k = 0; k < count; k++) d[k] = this.factors[k * this.n + count];
      substituteBack(this.factors, this.n, count, d);
      let step = pivot > 0 ? -residual / pivot : Infinity;
      let blocking = -1;
      for (let k = 0; k < count; k++) {
        if (!(d[k] > 0 && x[k] < step * d[k])) continue;
        step = x[k] / d[k];
        blocking = k;
      }
      if (!isFinite(step)) return false;
      for (let k = 0; k < count; k++) x[k] = max(x[k] - step * d[k], 0);
      released += step;
      residual += step * pivot;
      if (blocking < 0) {
        x[count] = released;
        this.free[this.count++] = j;
        break;
      }
      this.drop(blocking);
    }
    return true;
  }

  drop(position: i32): void {
    this.count--;
    for (let k = position; k < this.count; k++) {
      this.free[k] = this.free[k + 1];
      this.x[k] = this.x[k + 1];
      this.border(k, <i32>this.free[k]);
    }
  }

  solve(): bool {
    this.count = 0;
    this.fetch(-1);
    for (let pass = 0; pass < PASSES_PER_UNKNOWN * this.n; pass++) {
      const j = this.worst();
      if (j < 0) return true;
      if (!this.release(j)) break;
    }
    return false;
  }
}

/** Without a branch, which would often be mispredicted. */
function firstLeast(values: Doubles, n: i32): i32 {
  let least = v128.load_splat<f64>(values.at(0));
  let place = 0;
  for (let i = 1; i < n; i++) {
    const value = v128.load_splat<f64>(values.at(i));
    place += (i - place) & i32x4.extract_lane(f64x2.lt(value, least), 0);
    least = f64x2.pmin(least, value);
  }
  return place;
}

/** The diagonal of U is kept inverted. */
function substituteBack(factors: Doubles, n: i32, count: i32, y: Doubles): void {
  for (let i = count - 1; i >= 0; i--) {
    let rest = y[i];
    for (let m = i + 1; m < count; m++) rest -= factors[i * n + m] * y[m];
    y[i] = rest * factors[i * n + i];
  }
}

/** The room of a `Problem`, in doubles. */
const HEADER = 8;

/** The operands are r0, and A by columns. */
export function pivot(instruction: Ints, registers: Registers, points: i32): void {
  const range = instruction[1];
  const n = <i32>registers.row(instruction[2])[0];
  const work = registers.row(range + 2 + 2 * n + n * n);
  const problem = changetype<Problem>(work);
  problem.n = n;
  problem.x = work.from(HEADER);
  problem.d = problem.x.from(n);
  // These two have one more entry, for the last of an odd number in a SIMD register.
  problem.r = problem.d.from(n);
  problem.columns = problem.r.from(n + 1);
  problem.offsets = changetype<Ints>(problem.columns.from(n + n * n + 1));
  for (let k = 0; k < n + n * n; k++) problem.offsets[k] = operand(instruction, k) * registers.lanes;
  registers.row(range).clear(n * registers.lanes);
  for (let p = 0; p < points; p++) {
    const record = recordOf(registers, range, n, p);
    problem.values = registers.values.from(p);
    problem.free = record.from(1);
    problem.factors = record.from(1 + n);
    registers.row(range + n)[p] = problem.solve() ? 1 : 0;
    record[0] = problem.count;
    for (let k = 0; k < problem.count; k++) registers.row(range + <i32>problem.free[k])[p] = problem.x[k];
  }
}

/** Solves with the free block of a `Pivot`, for the operands. Bound unknowns get zero. */
export function substitute(instruction: Ints, registers: Registers, points: i32): void {
  const range = instruction[1];
  const n = <i32>registers.row(instruction[2])[0];
  const y = registers.row(range + n);
  registers.row(range).clear(n * registers.lanes);
  for (let p = 0; p < points; p++) {
    const record = recordOf(registers, instruction[3], n, p);
    const count = <i32>record[0];
    const factors = record.from(1 + n);
    for (let i = 0; i < count; i++) {
      let rest = registers.row(operand(instruction, <i32>record[1 + i]))[p];
      for (let m = 0; m < i; m++) rest -= factors[i * n + m] * y[m];
      y[i] = rest;
    }
    substituteBack(factors, n, count, y);
    for (let i = 0; i < count; i++) registers.row(range + <i32>record[1 + i])[p] = y[i];
  }
}
