// The harmonic response of a bar with N fields and one physical condition at each end (Comput. Mech., doi
// 10.1007/s00466-019-01795-z). Of all the ways in which its ends could move, the two that its damping resists least are
// taken as physical, and the two conditions give their amplitudes.
import { charge } from "../../base/budget.js";
import { InputError, placed, SolveError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import type { Warning } from "../../base/warnings.js";
import { brief } from "../../base/wording.js";
import type { Doubles } from "../../kernel/kernel.js";
import type { Complex } from "../../linear/eigen/arnoldi.js";
import { eigenproblem } from "../../linear/eigen/dense.js";
import type { Operators } from "../../model/equations/operators.js";
import type { FreeEquations } from "../system/free-equations.js";
import { OperatorSystem } from "../system/operator-system.js";
import { addImages, harmonicTerms, resonance } from "./harmonic.js";

export interface BarEnd {
  /** All nodal values there, each with its weight in the displacement. */
  terms: [index: number, weight: number][];
  /** The same weights on the forces give the traction. */
  given: "displacement" | "traction";
  value: number;
}

/** A determinant below this share of its terms is zero. */
const SINGULAR = 1e-13;

/** Where the second eigenvalue exceeds this share of the third, laminates show errors of several per cent and more. */
const DISTINCT = 0.01;
const LISTED = 8;

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const minus = ([a, b]: Complex, [c, d]: Complex): Complex => [a - c, b - d];
const square = ([a, b]: Complex): number => a * a + b * b;

export class LeastImpedanceSolver {
  /** The angular frequencies at which the physical motions hardly stand out. */
  private readonly doubtful: number[] = [];
  private readonly interior: OperatorSystem;
  /** For each value at the ends, the motion of the bar in which that is 1 and the others are 0. */
  private readonly motions: { index: number; x: Doubles[] }[];

  /** The equations have the complex symmetric form, and no constraints. */
  constructor(
    private readonly equations: FreeEquations,
    private readonly operators: Operators,
    private readonly ends: readonly BarEnd[],
    private readonly monitor: Monitor,
  ) {
    const { scope, size, assembler } = equations;
    const outer = new Set(ends.flatMap(({ terms }) => terms.map(([index]) => index)));
    const mask = new Float64Array(size).map((_, e) => Number(!outer.has(equations.unknownOf(e))));
    this.interior = new OperatorSystem(equations, scope.doubles(mask));
    const { length } = assembler.model.unknowns.state;
    this.motions = [...outer].map((index) => ({ index, x: [0, 1].map(() => scope.doubles(length)) }));
  }

  get warnings(): Warning[] {
    if (this.doubtful.length === 0) return [];
    const shown = this.doubtful.slice(0, LISTED).map((omega) => brief(omega / (2 * Math.PI)));
    const places =
      shown.join(", ") + (this.doubtful.length > LISTED ? ` and ${this.doubtful.length - LISTED} more` : "");
    const fact = `at the frequencies ${places}, the damping hardly tells physical waves from spurious ones`;
    const message = `${fact}, so the response may be off by tens of per cent or more; check it on a resolved bar`;
    return [{ code: "roots", message: placed(message, ["analysis", "leastImpedance"]) }];
  }

  /** Sets the real and imaginary parts of the nodal values, and of the forces on the ends. */
  async solve(omega: number, x: readonly Doubles[], reactions: readonly Doubles[]): Promise<void> {
    const { equations, interior, ends, monitor } = this;
    const terms = harmonicTerms(this.operators, omega);
    const findForces = (motion: readonly Doubles[]): void => {
      for (const { view } of reactions) view.fill(0);
      addImages(terms, motion, reactions);
    };
    await interior.setMatrix(terms, monitor, resonance(omega));
    await monitor.during("solution", async () => {
      for (const { index, x: motion } of this.motions) {
        for (const { view } of motion) view.fill(0);
        motion[0].view[index] = -1;
        findForces(motion);
        equations.reduceParts(reactions, interior.force);
        await interior.solve(interior.force, interior.solution);
        equations.expandParts(interior.solution, motion);
        motion[0].view[index] = 1;
        monitor.counts.iterations++;
      }
      const modes = this.leastDamped(omega, reactions);
      const [[a, c], [b, d]] = modes.map((weights) => {
        this.combine(weights, x);
        findForces(x);
        return ends.map((end) => measured(end, end.given === "traction" ? reactions : x));
      });
      const determinant = minus(times(a, d), times(b, c));
      if (!(square(determinant) > SINGULAR * SINGULAR * square(times(a, d)))) throw resonance(omega)("the bar");
      const inverse: Complex = [determinant[0] / square(determinant), -determinant[1] / square(determinant)];
      const [f, g] = ends.map(({ value }): Complex => [value, 0]);
      const first = minus(times(f, d), times(g, b));
      const second = minus(times(f, c), times(g, a));
      const weights = modes[0].map((entry, k) =>
        times(inverse, minus(times(first, entry), times(second, modes[1][k]))),
      );
      this.combine(weights, x);
      findForces(x);
    });
  }

  /** The eigenvectors of T* D T with the two least eigenvalues, where T has the motions and D is the damping. */
  private leastDamped(omega: number, forces: readonly Doubles[]): Complex[][] {
    const { motions } = this;
    const { scope } = this.equations;
    const n = this.motions.length;
    const dot = (a: Doubles, b: Doubles): number => scope.call.dot(a, b, a.length);
    charge(16 * n * n * n);
    return scope.temporary((scratch) => {
      const { struct, matrix, vectors, values } = eigenproblem(scratch, n, 2, true);
      motions.forEach(({ x }, j) => {
        for (const { view } of forces) view.fill(0);
        addImages([[this.operators.viscosity, 1]], x, forces);
        for (const [i, { x: motion }] of [...motions.entries()].slice(j)) {
          matrix[0].view[i * n + j] = dot(motion[0], forces[0]) + dot(motion[1], forces[1]);
          matrix[1].view[i * n + j] = dot(motion[0], forces[1]) - dot(motion[1], forces[0]);
        }
      });
      if (!scratch.call.solveHermitian(struct)) throw new SolveError("not-finite", "the impedances are not finite");
      if (n > 2 && !(values.view[2] > 1e-15 * values.view[n - 1]))
        throw new InputError("invalid-value", "the damping spares more than two motions of the ends", ["analysis"]);
      if (values.view[1] > DISTINCT * values.view[2]) this.doubtful.push(omega);
      return [0, 1].map((k) =>
        motions.map((_, i): Complex => [vectors[0].view[k * n + i], vectors[1].view[k * n + i]]),
      );
    });
  }

  private combine(weights: readonly Complex[], x: readonly Doubles[]): void {
    const { call } = this.equations.scope;
    for (const { view } of x) view.fill(0);
    this.motions.forEach(({ x: [real, imaginary] }, k) => {
      const [a, b] = weights[k];
      call.setSum(x[0], x[0], a, real, -b, imaginary, real.length);
      call.setSum(x[1], x[1], b, real, a, imaginary, real.length);
    });
  }
}

function measured({ terms }: BarEnd, parts: readonly Doubles[]): Complex {
  const [real, imaginary] = parts.map(({ view }) =>
    terms.reduce((sum, [index, weight]) => sum + weight * view[index], 0),
  );
  return [real, imaginary];
}
