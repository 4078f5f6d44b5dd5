// The steady response to loads and supports that vary as exp(i omega t): (K(omega) + i omega C - omega^2 M) x = f.
import { InputError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import { brief } from "../../base/wording.js";
import { type Doubles, Form } from "../../kernel/kernel.js";
import type { Term } from "../../linear/operator.js";
import type { Operators } from "../../model/equations/operators.js";
import type { PronyTerm } from "../../theory/motion.js";
import type { FreeEquations } from "../system/free-equations.js";
import { OperatorSystem } from "../system/operator-system.js";

/** Without losses the equations are real. */
export const harmonicForm = ({ damping, relaxing }: Operators): Form =>
  damping || relaxing.length > 0 ? Form.Symmetric : Form.Real;

/** What relaxation takes from a stiffness, as a complex share of it: the sum of share / (1 + i omega time). */
export function relaxedShare(terms: readonly PronyTerm[], omega: number): [number, number] {
  const parts = terms.map(({ share, time }) => {
    const lag = omega * time;
    return [share / (1 + lag * lag), lag === 0 ? 0 : -share / (lag + 1 / lag)];
  });
  return [0, 1].map((p) => parts.reduce((sum, part) => sum + part[p], 0)) as [number, number];
}

/** K(omega) + i omega C - omega^2 M */
export const harmonicTerms = (operators: Operators, omega: number): Term[] => [
  [operators.stiffness, 1],
  [operators.damping, 0, omega],
  [operators.mass, -omega * omega],
  ...operators.relaxing.map(({ stiffness, terms }): Term => {
    const [real, imaginary] = relaxedShare(terms, omega);
    return [stiffness, -real, -imaginary];
  }),
];

/** y += A x, for the real and imaginary parts of both. */
export function addImages(terms: readonly Term[], x: readonly Doubles[], y: readonly Doubles[]): void {
  for (const [operator, real, imaginary = 0] of terms) {
    for (const p of real === 0 ? [] : [0, 1]) operator?.addTo(y[p], x[p], real);
    for (const p of imaginary === 0 ? [] : [0, 1]) operator?.addTo(y[p], x[1 - p], p === 0 ? -imaginary : imaginary);
  }
}

/** Words the error for a matrix that is singular. */
export const resonance =
  (omega: number) =>
  (unknown: string): InputError => {
    const fact = `at the frequency ${brief(omega / (2 * Math.PI))} nothing resists ${unknown}`;
    return new InputError("unconstrained", `${fact}; add damping or supports, or leave out that frequency`, [
      "analysis",
    ]);
  };

export class HarmonicSolver {
  private readonly system: OperatorSystem;

  constructor(
    private readonly equations: FreeEquations,
    private readonly operators: Operators,
    private readonly monitor: Monitor,
  ) {
    this.system = new OperatorSystem(equations);
  }

  /** Sets the real and imaginary parts of the nodal values, and of the supports' forces. */
  async solve(omega: number, x: readonly Doubles[], reactions: readonly Doubles[]): Promise<void> {
    const { equations, operators, system, monitor } = this;
    const { call } = equations.scope;
    const { prescribed } = equations.assembler.reduction;
    const terms = harmonicTerms(operators, omega);
    await system.setMatrix(terms, monitor, resonance(omega));
    await monitor.during("solution", async () => {
      x[0].view.set(prescribed.view);
      x[1].view.fill(0);
      this.findResidual(terms, x, reactions);
      equations.reduceParts(reactions, system.force);
      call.setScaled(system.force, -1, system.force, equations.size);
      await system.solve(system.force, system.solution);
      monitor.counts.iterations++;
      equations.expandParts(system.solution, x);
      call.addScaled(x[0], 1, prescribed, prescribed.length);
      this.findResidual(terms, x, reactions);
    });
  }

  private findResidual(terms: readonly Term[], x: readonly Doubles[], residual: readonly Doubles[]): void {
    const { force } = this.equations.assembler.conditions;
    this.equations.scope.call.setScaled(residual[0], -1, force, force.length);
    residual[1].view.fill(0);
    addImages(terms, x, residual);
  }
}
