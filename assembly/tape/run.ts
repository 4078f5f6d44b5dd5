import { Doubles, Ints } from "../memory";
import { pivot, substitute } from "./complementarity";
import { applyOperation, Op } from "./operations";

/** Values at a batch of points, register by register: register r of point p is values[r * lanes + p]. */
@unmanaged
export class Registers {
  /** Points per register, a multiple of 8. */
  lanes: i32;
  values: Doubles;

  @inline row(register: i32): Doubles {
    return this.values.from(register * this.lanes);
  }
}

/** Runs `length` instructions (operation, result, three operands) on the first `points` lanes. */
export function runTape(code: Ints, length: i32, registers: Registers, points: i32): void {
  for (let i = 0; i < length; i++) {
    const instruction = code.from(5 * i);
    const op = instruction[0];
    if (op >= Op.Repeat) {
      if (op == Op.Pivot) pivot(instruction, registers, points);
      if (op == Op.Substitute) substitute(instruction, registers, points);
      if (op == Op.Repeat && hasZero(registers.row(instruction[2]), points)) i -= instruction[1] + 1;
      continue;
    }
    const result = registers.row(instruction[1]);
    const a = registers.row(instruction[2]);
    const b = registers.row(instruction[3]);
    const c = registers.row(instruction[4]);
    // prettier-ignore
    switch (op) {
      case Op.Add: Sweeps.sweep(Op.Add, result, a, b, c, points); break;
      case Op.Subtract: Sweeps.sweep(Op.Subtract, result, a, b, c, points); break;
      case Op.Multiply: Sweeps.sweep(Op.Multiply, result, a, b, c, points); break;
      case Op.MultiplyAdd: Sweeps.sweep(Op.MultiplyAdd, result, a, b, c, points); break;
      case Op.MultiplySubtract: Sweeps.sweep(Op.MultiplySubtract, result, a, b, c, points); break;
      case Op.SubtractProduct: Sweeps.sweep(Op.SubtractProduct, result, a, b, c, points); break;
      case Op.Divide: Sweeps.sweep(Op.Divide, result, a, b, c, points); break;
      case Op.Negate: Sweeps.sweep(Op.Negate, result, a, b, c, points); break;
      case Op.Sqrt: Sweeps.sweep(Op.Sqrt, result, a, b, c, points); break;
      case Op.Select: Sweeps.sweep(Op.Select, result, a, b, c, points); break;
      case Op.Copy: Sweeps.sweep(Op.Copy, result, a, b, c, points); break;
      case Op.Max: Sweeps.sweep(Op.Max, result, a, b, c, points); break;
      case Op.Min: Sweeps.sweep(Op.Min, result, a, b, c, points); break;
      case Op.Abs: Sweeps.sweep(Op.Abs, result, a, b, c, points); break;
      case Op.Less: Sweeps.sweep(Op.Less, result, a, b, c, points); break;
      default: for (let p = 0; p < points; p++) result[p] = applyOperation(op, a[p], b[p], c[p]);
    }
  }
}

function hasZero(values: Doubles, points: i32): bool {
  for (let p = 0; p < points; p++) if (values[p] == 0) return true;
  return false;
}

class Lanes {
  /** Pair k of the eight numbers at an address. Engines fold only a constant offset into a load. */
  @inline static pair(at: usize, k: i32): v128 {
    return k == 0 ? v128.load(at) : k == 1 ? v128.load(at, 16) : k == 2 ? v128.load(at, 32) : v128.load(at, 48);
  }
}

class Sweeps {
  /** Inlined with a constant `op`, this leaves one branch. */
  @inline static apply(op: i32, a: usize, b: usize, c: usize, k: i32): v128 {
    if (op == Op.Add) return f64x2.add(Lanes.pair(a, k), Lanes.pair(b, k));
    if (op == Op.Subtract) return f64x2.sub(Lanes.pair(a, k), Lanes.pair(b, k));
    if (op == Op.Multiply) return f64x2.mul(Lanes.pair(a, k), Lanes.pair(b, k));
    if (op == Op.MultiplyAdd) return f64x2.add(f64x2.mul(Lanes.pair(a, k), Lanes.pair(b, k)), Lanes.pair(c, k));
    if (op == Op.MultiplySubtract) return f64x2.sub(f64x2.mul(Lanes.pair(a, k), Lanes.pair(b, k)), Lanes.pair(c, k));
    if (op == Op.SubtractProduct) return f64x2.sub(Lanes.pair(c, k), f64x2.mul(Lanes.pair(a, k), Lanes.pair(b, k)));
    if (op == Op.Divide) return f64x2.div(Lanes.pair(a, k), Lanes.pair(b, k));
    if (op == Op.Negate) return f64x2.neg(Lanes.pair(a, k));
    if (op == Op.Sqrt) return f64x2.sqrt(Lanes.pair(a, k));
    if (op == Op.Abs) return f64x2.abs(Lanes.pair(a, k));
    if (op == Op.Copy) return Lanes.pair(a, k);
    if (op == Op.Max) return f64x2.max(Lanes.pair(a, k), Lanes.pair(b, k));
    if (op == Op.Min) return f64x2.min(Lanes.pair(a, k), Lanes.pair(b, k));
    if (op == Op.Less) return v128.and(f64x2.lt(Lanes.pair(a, k), Lanes.pair(b, k)), f64x2.splat(1));
    return v128.bitselect(Lanes.pair(b, k), Lanes.pair(c, k), f64x2.ne(Lanes.pair(a, k), f64x2.splat(0)));
  }

  @inline static sweep(op: i32, result: Doubles, a: Doubles, b: Doubles, c: Doubles, points: i32): void {
    const end = (<usize>points) << 3;
    let at: usize = 0;
    do {
      // prettier-ignore
      const r = result.at(0) + at, x = a.at(0) + at, y = b.at(0) + at, z = c.at(0) + at;
      v128.store(r, Sweeps.apply(op, x, y, z, 0));
      v128.store(r, Sweeps.apply(op, x, y, z, 1), 16);
      v128.store(r, Sweeps.apply(op, x, y, z, 2), 32);
      v128.store(r, Sweeps.apply(op, x, y, z, 3), 48);
    } while ((at += 64) < end);
  }
}

/** Fills consecutive registers, from `first` on, with one constant each. */
export function loadConstants(registers: Registers, first: i32, constants: Doubles, count: i32): void {
  for (let i = 0; i < count; i++) {
    const row = registers.row(first + i);
    for (let p = 0; p < registers.lanes; p++) row[p] = constants[i];
  }
}

/** Reads the first `columns` registers from a table with one row per point. */
export function readTable(registers: Registers, table: Doubles, columns: i32, points: i32): void {
  for (let j = 0; j < columns; j++) {
    const row = registers.row(j);
    for (let p = 0; p < points; p++) row[p] = table[p * columns + j];
  }
}

/** Writes the registers listed in `outputs` to a table with one row per point. */
export function writeTable(registers: Registers, outputs: Ints, columns: i32, points: i32, table: Doubles): void {
  for (let j = 0; j < columns; j++) {
    const row = registers.row(outputs[j]);
    for (let p = 0; p < points; p++) table[p * columns + j] = row[p];
  }
}

/** Reads a table with `points` rows for each cell, or one, for the listed cells. `inputs` are pairs (column, register). */
export function readPoints(
  registers: Registers,
  table: Doubles,
  columns: i32,
  inputs: Ints,
  count: i32,
  cells: Ints,
  cellCount: i32,
  points: i32,
  isPerPoint: i32,
): void {
  const cellStep = isPerPoint ? points * columns : columns;
  const pointStep = isPerPoint ? columns : 0;
  for (let k = 0; k < count; k++) {
    const row = registers.row(inputs[2 * k + 1]);
    for (let b = 0; b < cellCount; b++) {
      const source = table.from(cells[b] * cellStep + inputs[2 * k]);
      for (let q = 0; q < points; q++) row[b * points + q] = source[q * pointStep];
    }
  }
}
