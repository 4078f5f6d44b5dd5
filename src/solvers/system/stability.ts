// Whether a state is stable under fixed loads: the symmetric part of its tangent has no negative eigenvalue (Hill, J. Mech. Phys.
// Solids 6, 1958). By Sylvester's law there are as many of those as negative pivots.
import { factorOf, type LinearSolver } from "../../linear/solver.js";
import type { Model } from "../../model/state/model.js";
import { isFlux } from "../../theory/fields.js";
import { OperatorSystem } from "./operator-system.js";
import type { TangentSystem } from "./tangent-system.js";

/** Asks a solver of the symmetric part of the system's last matrix, which is near enough to that of its solution. */
async function askSymmetricPart<T>(system: TangentSystem, ask: (solver: LinearSolver) => T | Promise<T>): Promise<T> {
  const { values, upper } = system.matrix;
  if (!upper) {
    await system.updateSolver();
    return ask(system.solver);
  }
  system.active?.isolate();
  const half = new OperatorSystem(system.equations);
  try {
    system.scope.call.setSum(half.matrix.values, values, 1, upper, 0, upper, values.length);
    await system.monitor.during("factorisation", () => half.solver.update(system.monitor));
    return await ask(half.solver);
  } finally {
    half.release();
  }
}

export const isStable = (system: TangentSystem): Promise<boolean> =>
  askSymmetricPart(system, (solver) => solver.isDefinite(system.monitor));

/** The number of ways in which it is unstable. The equations must have been ordered with `needsFactor`. */
export const countUnstable = (system: TangentSystem): Promise<number> =>
  askSymmetricPart(system, (solver) => factorOf(solver).negativePivots);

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
