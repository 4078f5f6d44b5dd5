// Element-wise unknowns (i) are eliminated cell by cell, leaving Knn - Kni inverse(Kii) Kin for the nodal ones (n).
import { eliminate } from "../dense/small";
import { addScaled } from "../dense/vector";
import { Doubles, Ints } from "../memory";
import { Domain, listIndices } from "./domain";

@unmanaged
export class Condensation {
  nodal: i32;
  internal: i32;
  /** Per cell, inverse(Kii) [Kin I]: `internal` rows of `nodal + internal`. */
  kept: Doubles;
  /** Per cell, Kni, column by column. */
  couplings: Doubles;
  /** Room for [Kii Kin I], and for a cell's indices. */
  work: Doubles;
  indices: Ints;

  @inline coupling(cell: i32, i: i32): Doubles {
    return this.couplings.from((cell * this.internal + i) * this.nodal);
  }
  @inline row(cell: i32, i: i32): Doubles {
    return this.kept.from((cell * this.internal + i) * (this.nodal + this.internal));
  }
}

/** Replaces the nodal block of a cell's matrix. Returns false if Kii is singular. */
export function condense(c: Condensation, cell: i32, matrix: Doubles): bool {
  const size = c.nodal + c.internal;
  const width = size + c.internal;
  for (let i = 0; i < c.internal; i++) {
    const row = c.work.from(i * width);
    for (let j = 0; j < c.nodal; j++) row[c.internal + j] = matrix[j * size + c.nodal + i];
    for (let j = 0; j < c.internal; j++) {
      row[j] = matrix[(c.nodal + j) * size + c.nodal + i];
      row[size + j] = i == j ? 1 : 0;
    }
  }
  if (!eliminate(c.work, c.internal, width)) return false;
  for (let i = 0; i < c.internal; i++) {
    const solved = c.row(cell, i);
    solved.copy(c.work.from(i * width + c.internal), size);
    const coupling = c.coupling(cell, i);
    coupling.copy(matrix.from((c.nodal + i) * size), c.nodal);
    // Often only the first of several fields is coupled.
    let rows = c.nodal;
    while (rows > 0 && coupling[rows - 1] == 0) rows--;
    for (let j = 0; j < c.nodal; j++) if (solved[j] != 0) addScaled(matrix.from(j * size), -solved[j], coupling, rows);
  }
  return true;
}

/** r_n -= Kni inverse(Kii) r_i */
export function condenseResidual(domain: Domain, cells: i32, c: Condensation, residual: Doubles): void {
  for (let cell = 0; cell < cells; cell++) {
    listIndices(domain, cell, c.indices);
    for (let i = 0; i < c.internal; i++) {
      const row = c.row(cell, i);
      let value: f64 = 0;
      for (let j = c.nodal; j < c.nodal + c.internal; j++) value += row[j] * residual[c.indices[j]];
      for (let j = 0; j < c.nodal; j++) residual[c.indices[j]] -= c.coupling(cell, i)[j] * value;
    }
  }
}

/** x_i = inverse(Kii) (r_i - Kin x_n) */
export function recoverInternal(domain: Domain, cells: i32, c: Condensation, residual: Doubles, x: Doubles): void {
  for (let cell = 0; cell < cells; cell++) {
    listIndices(domain, cell, c.indices);
    for (let i = 0; i < c.internal; i++) {
      const row = c.row(cell, i);
      let sum: f64 = 0;
      for (let j = 0; j < c.nodal; j++) sum -= row[j] * x[c.indices[j]];
      for (let j = c.nodal; j < c.nodal + c.internal; j++) sum += row[j] * residual[c.indices[j]];
      x[c.indices[c.nodal + i]] = sum;
    }
  }
}
