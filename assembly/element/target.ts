// Where the matrices of cells go, and what else is done with each. `indices` are those of its rows among all unknowns.
import { addScaled } from "../dense/vector";
import { Doubles, Ints } from "../memory";
import { Pattern } from "../sparse/pattern";
import { Placement } from "../sparse/placement";
import { Reduction } from "../sparse/reduction";
import { Tangent } from "./tangent";

/** Vectors of nodal values, and where K times each is added, and if K is unsymmetric, its transpose times each. */
@unmanaged
export class Products {
  count: i32;
  length: i32;
  vectors: Doubles;
  images: Doubles;
  transposedImages: Doubles | null;
}

@unmanaged
export class Target {
  pattern: Pattern;
  values: Doubles;
  /** The transpose of the upper triangle, for an unsymmetric matrix. */
  upper: Doubles | null;
  reduction: Reduction;
  /** K lift is added to the residual. */
  lift: Doubles | null;
  /** With the condensed matrices. */
  products: Products | null;
}

/** forces += K lift, by the rows of a cell. */
export function addLift(tangent: Tangent, matrix: Doubles, indices: Ints, lift: Doubles, forces: Doubles): void {
  for (let j = 0; j < tangent.nodal; j++) {
    const value = lift[indices[j]];
    if (value != 0) addScaled(forces, value, matrix.from(j * tangent.size), tangent.size);
  }
}

export function addProducts(tangent: Tangent, matrix: Doubles, indices: Ints, p: Products): void {
  const transposed = p.transposedImages;
  const size = tangent.size;
  const nodal = tangent.nodal;
  for (let at = 0; at < p.count * p.length; at += p.length) {
    const images = p.images.from(at);
    for (let j = 0; j < nodal; j++) {
      const value = p.vectors[at + indices[j]];
      if (value == 0) continue;
      for (let i = 0; i < nodal; i++) images[indices[i]] += matrix[j * size + i] * value;
      if (transposed) for (let i = 0; i < nodal; i++) transposed[at + indices[i]] += matrix[i * size + j] * value;
    }
  }
}

/** Expands a cell's nodal rows to their equations. */
export function place(placement: Placement, indices: Ints, nodal: i32, reduction: Reduction): void {
  const start = reduction.terms.start;
  const equations = reduction.terms.items;
  const unsorted = placement.unsorted;
  let count = 0;
  for (let i = 0; i < nodal; i++)
    for (let k = start[indices[i]], end = start[indices[i] + 1]; k < end; k++) unsorted[count++] = equations[k];
  placement.begin(count);
  for (let i = 0; i < nodal; i++)
    for (let k = start[indices[i]], end = start[indices[i] + 1]; k < end; k++)
      placement.insert(equations[k], i, reduction.factor[k]);
}
