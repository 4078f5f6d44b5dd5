// Adds the matrices of a batch of cells to the sparse matrix. Threads first share the cells, and then the columns of the
// matrix, so that every entry still takes its terms in the order of the cells.
import { Doubles, List } from "../memory";
import { addPlaced } from "../sparse/matrix";
import { Pattern } from "../sparse/pattern";
import { Reduction } from "../sparse/reduction";
import { JobKind, share } from "../threads";
import { condense } from "./condensation";
import { Domain } from "./domain";
import { integrateCell, Tangent } from "./tangent";

/** Vectors of nodal values, and where K times each is added, and if K is unsymmetric, its transpose times each. */
@unmanaged
export class Products {
  count: i32;
  length: i32;
  vectors: Doubles;
  images: Doubles;
  transposedImages: Doubles | null;
}

/** Where the cells' matrices go. With a `lift`, K lift is added to the residual. */
@unmanaged
export class Target {
  pattern: Pattern;
  values: Doubles;
  /** The transpose of the upper triangle, for an unsymmetric matrix. */
  upper: Doubles | null;
  reduction: Reduction;
  residual: Doubles;
  lift: Doubles | null;
  /** With the condensed matrices, on one thread. */
  products: Products | null;
}

@unmanaged
export class Batch {
  domain: Domain;
  /** Work space: one, or with threads one for each cell. */
  tangents: List<Tangent>;
  /** How many parts the columns are shared in. No more than there are tangents. */
  parts: i32;
  target: Target | null;
  first: i32;
  count: i32;
  isSingular: i32;
}

/** Returns a cell whose element-wise unknowns have no stiffness, or -1. */
export function addMatrices(batch: Batch, first: i32, count: i32, target: Target): i32 {
  batch.target = target;
  batch.first = first;
  batch.count = count;
  if (batch.parts > 1 && !target.lift && !target.products) {
    batch.isSingular = 0;
    share(JobKind.Cells, changetype<usize>(batch), count);
    if (!batch.isSingular) {
      share(JobKind.Scatter, changetype<usize>(batch), batch.parts);
      return -1;
    }
  }
  const tangent = batch.tangents[0];
  for (let b = 0; b < count; b++) {
    if (!form(batch, b, tangent)) return batch.domain.cells[first + b];
    scatter(batch, tangent, 0, 1);
  }
  return -1;
}

/** Writes the condensed matrices of a batch of cells one after another. */
export function writeMatrices(batch: Batch, first: i32, count: i32, target: Doubles): void {
  const tangent = batch.tangents[0];
  const nodal = tangent.nodal;
  for (let b = 0; b < count; b++) {
    const cell = batch.domain.cells[first + b];
    integrateCell(batch.domain, b, cell, tangent);
    const condensation = tangent.condensation;
    if (condensation) condense(condensation, cell, tangent.matrix);
    for (let j = 0; j < nodal; j++)
      target.from((b * nodal + j) * nodal).copy(tangent.matrix.from(j * tangent.size), nodal);
  }
}

export function formCell(batch: Batch, b: i32): void {
  if (!form(batch, b, batch.tangents[b])) batch.isSingular = 1;
}

export function scatterPart(batch: Batch, part: i32): void {
  for (let b = 0; b < batch.count; b++) scatter(batch, batch.tangents[b], part, batch.parts);
}

/** A cell's condensed matrix and its placement. Returns false if it cannot be condensed. */
function form(batch: Batch, b: i32, tangent: Tangent): bool {
  const target = changetype<Target>(batch.target);
  const cell = batch.domain.cells[batch.first + b];
  integrateCell(batch.domain, b, cell, tangent);
  const lift = target.lift;
  if (lift) addLift(tangent, lift, target.residual);
  const condensation = tangent.condensation;
  if (condensation && !condense(condensation, cell, tangent.matrix)) return false;
  const products = target.products;
  if (products) addProducts(tangent, products);
  place(tangent, target.reduction);
  return true;
}

function addLift(tangent: Tangent, lift: Doubles, residual: Doubles): void {
  for (let j = 0; j < tangent.nodal; j++) {
    const value = lift[tangent.indices[j]];
    if (value == 0) continue;
    const column = tangent.matrix.from(j * tangent.size);
    for (let i = 0; i < tangent.size; i++) residual[tangent.indices[i]] += column[i] * value;
  }
}

function addProducts(tangent: Tangent, p: Products): void {
  const transposed = p.transposedImages;
  const indices = tangent.indices;
  for (let at = 0; at < p.count * p.length; at += p.length) {
    for (let j = 0; j < tangent.nodal; j++) {
      const value = p.vectors[at + indices[j]];
      if (value == 0) continue;
      for (let i = 0; i < tangent.nodal; i++) {
        p.images[at + indices[i]] += tangent.matrix[j * tangent.size + i] * value;
        if (transposed) transposed[at + indices[i]] += tangent.matrix[i * tangent.size + j] * value;
      }
    }
  }
}

function place(tangent: Tangent, reduction: Reduction): void {
  const terms = reduction.terms;
  tangent.placement.count = 0;
  for (let i = 0; i < tangent.nodal; i++) {
    const index = tangent.indices[i];
    for (let k = terms.start[index]; k < terms.start[index + 1]; k++) {
      tangent.placement.insert(terms.items[k], i, reduction.factor[k]);
    }
  }
}

function scatter(batch: Batch, tangent: Tangent, part: i32, parts: i32): void {
  const target = changetype<Target>(batch.target);
  const position = batch.tangents[part].placement.position;
  addPlaced(
    target.pattern,
    target.values,
    target.upper,
    tangent.placement,
    tangent.matrix,
    tangent.size,
    position,
    part,
    parts,
  );
}
