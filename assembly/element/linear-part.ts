// The linear functions within a Lagrange space, on its free values.
import { Doubles, Ints } from "../memory";
import { Reduction } from "../sparse/reduction";

/** One field on the cells of one part. */
@unmanaged
export class LinearPart {
  /** The field's nodes, cell by cell, of which the first are at the vertices. */
  nodes: Ints;
  functions: i32;
  vertices: i32;
  /** [function][vertex]: the linear functions at the nodes. */
  weights: Doubles;
  /** The sites of each cell's vertices, `stride` apart and counted from `firstSite`. */
  connectivity: Ints;
  stride: i32;
  firstSite: i32;
  /** Where its values start, and its first row among the components of all fields. */
  first: i32;
  width: i32;
  firstComponent: i32;
}

@unmanaged
export class LinearFunctions {
  reduction: Reduction;
  groupOfFree: Ints;
  /** For each equation, as in a `CoarseSpace`. */
  sites: Ints;
  components: Ints;
  interpolation: Reduction;
  isDone: Ints;
}

/** The first pass, with `fill` = 0, counts the terms of each equation. */
export function describeLinear(part: LinearPart, cells: i32, f: LinearFunctions, fill: i32): void {
  for (let cell = 0; cell < cells; cell++) {
    const nodes = part.nodes.from(cell * part.functions);
    for (let a = 0; a < part.functions; a++) {
      for (let c = 0; c < part.width; c++) {
        const index = part.first + nodes[a] * part.width + c;
        if (f.groupOfFree[index] < 0) continue;
        const e = f.reduction.terms.list(index)[0];
        if (f.isDone[e] > fill) continue;
        f.isDone[e] = fill + 1;
        f.sites[e] = a < part.vertices ? part.firstSite + part.connectivity[cell * part.stride + a] : -1;
        f.components[e] = part.firstComponent + c;
        listTerms(part, nodes, a, c, f, e, fill);
      }
    }
  }
}

function listTerms(part: LinearPart, nodes: Ints, a: i32, c: i32, f: LinearFunctions, e: i32, fill: i32): void {
  const terms = f.reduction.terms;
  const result = f.interpolation;
  let at = fill ? result.terms.start[e] : 0;
  for (let v = 0; v < part.vertices; v++) {
    const weight = part.weights[a * part.vertices + v];
    const index = part.first + nodes[v] * part.width + c;
    for (let k = terms.start[index]; weight != 0 && k < terms.start[index + 1]; k++, at++) {
      if (!fill) continue;
      result.terms.items[at] = terms.items[k];
      result.factor[at] = weight * f.reduction.factor[k];
    }
  }
  if (!fill) result.terms.start[e + 1] = at;
}
