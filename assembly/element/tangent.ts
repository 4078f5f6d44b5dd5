// A cell's matrix: K_ab = integral of (derivative m of N_a) D_mn (derivative n of N_b), over the non-zero D_mn only.
// Blocks are formed in place. The padding of their tables adds zeros to up to three further rows and columns.
import { addTile } from "../dense/product";
import { Doubles, Ints, List } from "../memory";
import { Condensation, condense } from "./condensation";
import { Channel, Domain, Shapes } from "./domain";
import { Rows } from "./tables";

/** P_ab = integral of (derivative m of N_a) (derivative n of N_b), stored by columns. */
@unmanaged
export class ShapeProduct {
  rows: Shapes;
  m: i32;
  columns: Shapes;
  n: i32;
  values: Doubles;
  /** An earlier product, of which this one is the transpose. */
  transposeOf: Doubles | null;
}

/** A modulus that is the same at all points of a cell adds D_mn P to its block. Many such share one product. */
@unmanaged
export class UniformTerm {
  product: Doubles;
  register: i32;
}

/** The tangent between two channels. */
@unmanaged
export class Coupling {
  row: Channel;
  column: Channel;
  uniform: List<UniformTerm>;
  /** The other moduli: triples (m, n, register of D_mn), sorted by m. */
  count: i32;
  entries: Ints;
}

@unmanaged
export class Tangent {
  products: List<ShapeProduct>;
  /** If the matrix is symmetric, only those of its lower triangle. */
  couplings: List<Coupling>;
  symmetric: i32;
  /** Rows of the cell's matrix, and how many of them are nodal. The element-wise ones come last. */
  size: i32;
  nodal: i32;
  condensation: Condensation | null;
  /** Room for a table. */
  weighted: Doubles;
}

/** Sets the matrix of batch cell b, by columns. Four more columns must have room. */
export function integrateCell(domain: Domain, b: i32, tangent: Tangent, matrix: Doubles): void {
  const size = tangent.size;
  matrix.clear(size * size);
  for (let k = 0; k < tangent.products.length; k++) integrateProduct(domain, b, tangent.products[k], tangent.weighted);
  for (let k = 0; k < tangent.couplings.length; k++) {
    const coupling = tangent.couplings[k];
    const block = matrix.from(coupling.column.local * size + coupling.row.local);
    const isLower = tangent.symmetric != 0 && coupling.row === coupling.column;
    addUniform(domain, b, coupling, block, size, isLower);
    addVarying(domain, b, coupling, block, size, isLower, tangent.weighted);
  }
  if (tangent.symmetric) mirror(matrix, size);
}

/** Writes the condensed matrices of a batch of cells one after another. `matrix` is room for one that is not. */
export function writeMatrices(
  domain: Domain,
  tangent: Tangent,
  first: i32,
  count: i32,
  matrix: Doubles,
  target: Doubles,
): void {
  const nodal = tangent.nodal;
  const condensation = tangent.condensation;
  for (let b = 0; b < count; b++) {
    integrateCell(domain, b, tangent, matrix);
    if (condensation) condense(condensation, domain.cells[first + b], matrix);
    for (let j = 0; j < nodal; j++) target.from((b * nodal + j) * nodal).copy(matrix.from(j * tangent.size), nodal);
  }
}

function integrateProduct(domain: Domain, b: i32, product: ShapeProduct, weighted: Doubles): void {
  const values = product.values;
  const height = product.rows.stride;
  const width = product.columns.stride;
  const transposeOf = product.transposeOf;
  if (transposeOf) {
    for (let j = 0; j < width; j += 2)
      for (let i = 0; i < height; i += 2)
        Square.transpose(values.from(j * height + i), height, transposeOf.from(i * width + j), width);
    return;
  }
  const measure = domain.measure.from(b * domain.points);
  const table = domain.table(product.columns, b, product.n);
  for (let q = 0; q < domain.points; q++)
    Rows.scale(false, weighted.from(q * width), width, measure[q], table.from(q * width));
  const isLower = product.rows === product.columns && product.m == product.n;
  values.clear(height * width);
  addTiles(values, height, domain.table(product.rows, b, product.m), height, weighted, width, domain.points, isLower);
  if (isLower) mirror(values, height);
}

function addUniform(domain: Domain, b: i32, coupling: Coupling, block: Doubles, size: i32, isLower: bool): void {
  const height = coupling.row.shapes.stride;
  const width = coupling.column.shapes.functions;
  for (let k = 0; k < coupling.uniform.length; k++) {
    const modulus = domain.lanes(coupling.uniform[k].register, b)[0];
    const product = coupling.uniform[k].product;
    for (let j = 0; j < width; j++) {
      const top = isLower ? j & ~3 : 0;
      Rows.scale(true, block.from(j * size + top), height - top, modulus, product.from(j * height + top));
    }
  }
}

/** For each m, adds (derivative m of N)' W, where W_qb = measure_q (sum over n of D_mn (derivative n of N_b)). */
function addVarying(
  domain: Domain,
  b: i32,
  coupling: Coupling,
  block: Doubles,
  size: i32,
  isLower: bool,
  weighted: Doubles,
): void {
  const rows = coupling.row.shapes;
  const columns = coupling.column.shapes;
  for (let first = 0, end = 0; first < coupling.count; first = end) {
    const m = coupling.entries[3 * first];
    while (end < coupling.count && coupling.entries[3 * end] == m) end++;
    for (let e = first; e < end; e += 3) {
      const entries = coupling.entries.from(3 * e);
      if (end - e == 1) Moduli.weigh(1, e > first, domain, b, entries, columns, weighted);
      else if (end - e == 2) Moduli.weigh(2, e > first, domain, b, entries, columns, weighted);
      else Moduli.weigh(3, e > first, domain, b, entries, columns, weighted);
    }
    addTiles(block, size, domain.table(rows, b, m), rows.stride, weighted, columns.stride, domain.points, isLower);
  }
}

class Moduli {
  /** Sets W for up to three entries, or adds to it if `keep`. */
  @inline static weigh(
    terms: i32,
    keep: bool,
    domain: Domain,
    b: i32,
    entries: Ints,
    shapes: Shapes,
    w: Doubles,
  ): void {
    const points = domain.points;
    const stride = shapes.stride;
    const measure = domain.measure.from(b * points);
    const second = terms > 1 ? entries.from(3) : entries;
    const third = terms > 2 ? entries.from(6) : entries;
    // prettier-ignore
    const n0 = domain.table(shapes, b, entries[1]), d0 = domain.lanes(entries[2], b),
      n1 = domain.table(shapes, b, second[1]), d1 = domain.lanes(second[2], b),
      n2 = domain.table(shapes, b, third[1]), d2 = domain.lanes(third[2], b);
    for (let q = 0, k = 0; q < points; q++, k += stride) {
      const v = measure[q];
      Rows.combine(terms, keep, w.from(k), stride, v * d0[q], n0.from(k), v * d1[q], n1.from(k), v * d2[q], n2.from(k));
    }
  }
}

/** C += A' B for two tables; with `isLower`, only the tiles on the diagonal and below it. */
function addTiles(
  c: Doubles,
  height: i32,
  a: Doubles,
  rows: i32,
  b: Doubles,
  columns: i32,
  points: i32,
  isLower: bool,
): void {
  for (let j = 0; j < columns; j += 4)
    for (let i = isLower ? j : 0; i < rows; i += 4)
      addTile<f64>(c.from(j * height + i), height, a.from(i), rows, b.from(j), columns, points);
}

class Square {
  /** For blocks of 2 x 2 entries in matrices of the given heights. */
  @inline static transpose(target: Doubles, targetHeight: i32, source: Doubles, sourceHeight: i32): void {
    const left = source.vector(0);
    const right = source.vector(sourceHeight);
    target.setVector(0, v128.shuffle<f64>(left, right, 0, 2));
    target.setVector(targetHeight, v128.shuffle<f64>(left, right, 1, 3));
  }
}

/** Copies the lower triangle of a square matrix to the upper. */
function mirror(a: Doubles, n: i32): void {
  for (let j = 0; j + 1 < n; j += 2) {
    a[(j + 1) * n + j] = a[j * n + j + 1];
    for (let i = j + 2; i + 1 < n; i += 2) Square.transpose(a.from(i * n + j), n, a.from(j * n + i), n);
  }
  if (n & 1) for (let j = 0; j < n - 1; j++) a[(n - 1) * n + j] = a[j * n + n - 1];
}
