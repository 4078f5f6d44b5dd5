// Masses at points, which add to the mass matrix.
import { charge } from "../../base/budget.js";
import type { SparseMatrix } from "../../linear/matrix.js";
import type { Terms } from "../grid/terms.js";
import { indexOf, type NodalUnknown } from "../spaces/unknowns.js";

/** The kinetic energy mass |v|^2 / 2, where v is the rate of a field at a point. */
export interface PointMass {
  field: NodalUnknown;
  mass: number;
  /** The nodes around the point, with the values of their functions there. */
  weights: Terms;
}

/** `unknownOf` gives the nodal value of each row. */
export function setPointMasses(matrix: SparseMatrix, unknownOf: Int32Array, masses: readonly PointMass[]): void {
  const rowOf = new Int32Array(unknownOf.length);
  unknownOf.forEach((index, row) => (rowOf[index] = row));
  matrix.reset();
  for (const { field, mass, weights } of masses) {
    charge(2000 * field.width);
    const dense = weights.flatMap(([, a]) => weights.map(([, b]) => mass * a * b));
    for (let component = 0; component < field.width; component++) {
      const rows = weights.map(([node]) => rowOf[indexOf(field, node, component)]);
      matrix.add(rows, dense);
    }
  }
}
