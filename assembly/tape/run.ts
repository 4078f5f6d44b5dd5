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
      case Op.Divide: Sweeps.sweep(Op.Divide, result, a, b, c, points); break;
      case Op.Negate: Sweeps.sweep(Op.Negate, result, a, b, c, points); break;
      case Op.Sqrt: Sweeps.sweep(Op.Sqrt, result, a, b, c, points); break;
      case Op.Select: Sweeps.sweep(Op.Select, result, a, b, c, points); break;
      case Op.Copy: Sweeps.sweep(Op.Copy, result, a, b, c, points); break;
      case Op.Max: Sweeps.sweep(Op.Max, result, a, b, c, points); break;
      case Op.Min: Sweeps.sweep(Op.Min, result, a, b, c, points); break;
      case Op.Less: Sweeps.sweep(Op.Less, result, a, b, c, points); break;
      default: for (let p = 0; p < points; p++) result[p] = applyOperation(op, a[p], b[p], c[p]);
    }
  }
}

function hasZero(values: Doubles, points: i32): bool {
  for (let p = 0; p < points; p++) if (values[p] == 0) return true;
  return false;
}

class Sweeps {
  /** Inlined with a constant `op`, this leaves one branch. */
  @inline static apply(op: i32, a: Doubles, b: Doubles, c: Doubles, p: i32): v128 {
    if (op == Op.Add) return f64x2.add(a.vector(p), b.vector(p));
    if (op == Op.Subtract) return f64x2.sub(a.vector(p), b.vector(p));
    if (op == Op.Multiply) return f64x2.mul(a.vector(p), b.vector(p));
    if (op == Op.Divide) return f64x2.div(a.vector(p), b.vector(p));
    if (op == Op.Negate) return f64x2.neg(a.vector(p));
    if (op == Op.Sqrt) return f64x2.sqrt(a.vector(p));
    if (op == Op.Copy) return a.vector(p);
    if (op == Op.Max) return f64x2.max(a.vector(p), b.vector(p));
    if (op == Op.Min) return f64x2.min(a.vector(p), b.vector(p));
    if (op == Op.Less) return v128.and(f64x2.lt(a.vector(p), b.vector(p)), f64x2.splat(1));
    return v128.bitselect(b.vector(p), c.vector(p), f64x2.ne(a.vector(p), f64x2.splat(0)));
  }

  @inline static sweep(op: i32, result: Doubles, a: Doubles, b: Doubles, c: Doubles, points: i32): void {
    for (let p = 0; p < points; p += 8) {
      result.setVector(p, Sweeps.apply(op, a, b, c, p));
      result.setVector(p + 2, Sweeps.apply(op, a, b, c, p + 2));
      result.setVector(p + 4, Sweeps.apply(op, a, b, c, p + 4));
      result.setVector(p + 6, Sweeps.apply(op, a, b, c, p + 6));
    }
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
