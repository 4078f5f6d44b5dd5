// The number of ways in which a state is unstable at a fixed load factor: the negative eigenvalues of the symmetric part of
// its tangent (Hill, J. Mech. Phys. Solids 6, 1958). By Sylvester's law they are as many as the negative pivots.
import { factorOf } from "../../linear/solver.js";
import { OperatorSystem } from "../system/operator-system.js";
import type { TangentSystem } from "../system/tangent-system.js";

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
