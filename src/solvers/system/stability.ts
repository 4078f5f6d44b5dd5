// The number of ways in which a state is unstable under fixed loads: the negative eigenvalues of the symmetric part of
// its tangent (Hill, J. Mech. Phys. Solids 6, 1958). By Sylvester's law they are as many as the negative pivots.
import { factorOf } from "../../linear/solver.js";
import type { Model } from "../../model/state/model.js";
import { isFlux } from "../../theory/fields.js";
import { OperatorSystem } from "./operator-system.js";
import type { TangentSystem } from "./tangent-system.js";

/** From the system's last matrix, which is near enough to that of its solution. */
export async function countUnstable(system: TangentSystem): Promise<number> {
  const { values, upper } = system.matrix;
  if (!upper) {
    await system.updateSolver();
    return factorOf(system.solver).negativePivots;
  }
  system.active?.isolate();
  const half = new OperatorSystem(system.equations);
  try {
    system.scope.call.setSum(half.matrix.values, values, 1, upper, 0, upper, values.length);
    await system.monitor.during("factorisation", () => half.solver.update(system.monitor));
    system.monitor.counts.factorisations++;
    return factorOf(half.solver).negativePivots;
  } finally {
    half.release();
  }
}

/** The same without factorising anew, or nothing where that would be needed. */
export function countedUnstable({ matrix, solver }: TangentSystem): number | undefined {
  return matrix.isSymmetric ? solver.direct?.negativePivots : undefined;
}

/** Whether negative eigenvalues would mean anything. They do not at a saddle by design, or between equations in different units. */
export const seeksMinimum = ({ materials }: Model): boolean =>
  materials.every(
    ({ theory, fields }) =>
      !theory.definition.indefinite && !fields.some((field) => field.declaration.nonMechanical || isFlux(field)),
  );
