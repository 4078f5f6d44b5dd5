// Loads that depend on the whole state. Each borders the tangent with a row and a column, which are eliminated with one
// more solution (the Sherman-Morrison-Woodbury formula), so that Newton's method stays quadratic.
import type { Doubles } from "../../kernel/kernel.js";
import type { Border } from "../../model/conditions/state-dependent.js";
import type { Solve, TangentSystem } from "./tangent-system.js";

interface ReducedBorder {
  border: Border;
  /** On the equations: the unit load, the response to it, and the derivatives of the load's size. */
  load: Doubles;
  response: Doubles;
  row: Doubles;
  share: number;
  reaction: number;
}

export class BorderedTangent {
  private readonly borders: ReducedBorder[];
  private readonly table: Doubles;
  /** The derivatives of each reaction in turn, which the assembly of the matrix adds up. */
  readonly stiffness: Doubles;

  constructor(private readonly system: TangentSystem) {
    const { scope, equations, assembler } = system;
    this.borders = assembler.borders.map((border) => {
      const load = scope.doubles(equations.size);
      const response = scope.doubles(equations.size);
      const row = scope.doubles(equations.size);
      border.check((all) => {
        equations.reduce(all, row);
        return scope.call.dot(row, row, row.length) > 1e-12 * scope.call.dot(all, all, all.length);
      });
      equations.reduce(border.load, load);
      return { border, load, response, row, share: 0, reaction: 0 };
    });
    this.table = scope.doubles(this.borders.length * (this.borders.length + 1));

    const count = this.borders.length;
    const length = system.change.length;
    const vectors = scope.doubles(count * length);
    const images = scope.doubles(count * length);
    const transposedImages = scope.doubles(count * length);
    this.borders.forEach(({ border }, k) => vectors.view.set(border.motion.view, k * length));
    assembler.products = scope.struct("Products", { count, length, vectors, images, transposedImages });
    this.stiffness = transposedImages;
  }

  /** Takes the loads off the residual. */
  addLoads(): void {
    const {
      scope,
      forces: { residual },
    } = this.system;
    for (const reduced of this.borders) {
      reduced.share = reduced.border.share();
      reduced.reaction = scope.call.dot(reduced.border.motion, residual, residual.length);
      scope.call.addScaled(residual, -reduced.share * reduced.reaction, reduced.border.load, residual.length);
    }
  }

  /** The loads change by f = e - row . step, and the step by -f response. e comes from the element-wise residuals. */
  async correct(solve: Solve, step: Doubles): Promise<void> {
    const { borders, table } = this;
    const {
      scope: { call },
      equations,
      condensed,
    } = this.system;
    const count = borders.length;
    const size = step.length;
    for (const [k, { border, load, response, row, share, reaction }] of borders.entries()) {
      equations.reduce(this.stiffness.part(k * condensed.length), row);
      equations.reduce(border.shareSlopes, response);
      call.setScaled(row, share, row, size);
      call.addScaled(row, reaction, response, size);
      await solve(load, response);
    }
    const entries = borders.flatMap(({ border, row, share, reaction }, i) => [
      ...borders.map(({ response }, j) => Number(i === j) - call.dot(row, response, size)),
      share * (call.dot(border.motion, condensed, condensed.length) - reaction) - call.dot(row, step, size),
    ]);
    table.view.set(entries);
    if (!call.eliminate(table, count, count + 1)) throw borders[0].border.singular();
    borders.forEach(({ response }, i) => call.addScaled(step, -table.view[i * (count + 1) + count], response, size));
  }
}
