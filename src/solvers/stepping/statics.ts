// Quasi-static steps, with a watch on their stability. Newton's method finds an unstable equilibrium as readily as a stable one.
import { brief } from "../../base/wording.js";
import { countedUnstable, isStable, seeksMinimum } from "../system/stability.js";
import { Equilibrium } from "./equilibrium.js";
import type { Step } from "./scheme.js";

export class Statics extends Equilibrium {
  private hasWarned = false;

  override async attempt(step: Step): Promise<void> {
    const { monitor, laws } = this;
    const before = monitor.counts.iterations;
    await super.attempt(step);
    const system = this.system!;
    if (this.hasWarned || system.assembler.isLinear || !seeksMinimum(laws.model)) return;
    const isLast = step.end === laws.model.clock.duration;
    const hasSolved = monitor.counts.iterations > before;
    const counted = hasSolved ? countedUnstable(system) : undefined;
    // A further factorisation is spent once, and only where the geometry can make a body buckle.
    const mayBuckle = laws.model.materials.some(({ isFiniteStrain }) => isFiniteStrain);
    const isDoubtful =
      (isLast && mayBuckle) || (hasSolved && system.matrix.isSymmetric && system.solver.seemsIndefinite);
    if (counted === undefined ? !isDoubtful || (await isStable(system)) : counted === 0) return;
    this.hasWarned = true;
    const fact = `by t = ${brief(step.end)} the equilibrium is unstable, as past buckling or a limit load, so a real body would take another branch`;
    this.warnings.push({
      code: "unstable-path",
      message: `analysis: ${fact}; seed that with an imperfection, and follow it with 'arcLength'`,
    });
  }
}
