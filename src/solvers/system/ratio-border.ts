// The loads of stress ratios depend on the whole state. Each borders the tangent with a row and a column, which are
// eliminated with one more substitution, so that Newton's method stays quadratic.
import { InputError, SolveError } from "../../base/errors.js";
import type { Doubles } from "../../kernel/kernel.js";
import type { StressRatio } from "../../model/conditions/stress-ratio.js";
import type { TangentSystem } from "./tangent-system.js";

interface Border {
  ratio: StressRatio;
  /** On the equations: the unit load, the response to it, and the derivatives of the load's size. */
  load: Doubles;
  response: Doubles;
  row: Doubles;
  share: number;
  reaction: number;
}

export class RatioBorder {
  private readonly borders: Border[];
  private readonly table: Doubles;
  /** The derivatives of each reaction in turn, which the assembly of the matrix adds up. */
  readonly stiffness: Doubles;

  constructor(private readonly system: TangentSystem) {
    const { scope, equations, assembler } = system;
    const isFree = (all: Doubles, free: Doubles): boolean => {
      equations.reduce(all, free);
      return scope.call.dot(free, free, free.length) > 1e-12 * scope.call.dot(all, all, all.length);
    };
    this.borders = assembler.conditions.ratios.map((ratio) => {
      const load = scope.doubles(equations.size);
      const response = scope.doubles(equations.size);
      const row = scope.doubles(equations.size);
      const refuse = (reason: string, key: string): never => {
        throw new InputError("invalid-value", reason, [...ratio.path, key]);
      };
      if (isFree(ratio.motion, row))
        refuse("this stress is read from supports, so fix the face along its normal", "of");
      if (!isFree(ratio.load, load))
        refuse("this face is held along its normal, so no load can set its stress", "where");
      return { ratio, load, response, row, share: 0, reaction: 0 };
    });
    this.table = scope.doubles(this.borders.length * (this.borders.length + 1));

    const count = this.borders.length;
    const length = system.change.length;
    const vectors = scope.doubles(count * length);
    const images = scope.doubles(count * length);
    const transposedImages = scope.doubles(count * length);
    this.borders.forEach(({ ratio }, k) => vectors.view.set(ratio.motion.view, k * length));
    assembler.products = scope.struct("Products", { count, length, vectors, images, transposedImages });
    this.stiffness = transposedImages;
  }

  /** Takes the loads off the residual. */
  addLoads(): void {
    const {
      scope,
      forces: { residual },
    } = this.system;
    for (const own of this.borders) {
      own.share = own.ratio.share();
      own.reaction = scope.call.dot(own.ratio.motion, residual, residual.length);
      scope.call.addScaled(residual, -own.share * own.reaction, own.ratio.load, residual.length);
    }
  }

  /** The loads change by f = e - row . step, and the step by -f response. e comes from the element-wise residuals. */
  correct(step: Doubles): void {
    const { borders, table } = this;
    const {
      scope: { call },
      equations,
      solver,
      condensed,
    } = this.system;
    const count = borders.length;
    const size = step.length;
    for (const [k, { ratio, load, response, row, share, reaction }] of borders.entries()) {
      equations.reduce(this.stiffness.part(k * condensed.length), row);
      equations.reduce(ratio.shareSlopes, response);
      call.setScaled(row, share, row, size);
      call.addScaled(row, reaction, response, size);
      solver.solve(load, response);
    }
    const entries = borders.flatMap(({ ratio, row, share, reaction }, i) => [
      ...borders.map(({ response }, j) => Number(i === j) - call.dot(row, response, size)),
      share * (call.dot(ratio.motion, condensed, condensed.length) - reaction) - call.dot(row, step, size),
    ]);
    table.view.set(entries);
    if (!call.eliminate(table, count, count + 1))
      throw new SolveError("not-converged", "no state has this ratio of stresses", borders[0].ratio.path);
    borders.forEach(({ response }, i) => call.addScaled(step, -table.view[i * (count + 1) + count], response, size));
  }
}
