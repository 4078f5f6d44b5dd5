// A sum of operators on some of the equations, factorised.
import { InputError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import type { JobBatch } from "../../kernel/job-batch.js";
import type { Doubles, Scope } from "../../kernel/kernel.js";
import { DirectSolver } from "../../linear/direct/direct-solver.js";
import { SparseMatrix } from "../../linear/matrix.js";
import type { Term } from "../../linear/operator.js";
import type { FreeEquations } from "./free-equations.js";

export const unheld = (unknown: string): InputError =>
  new InputError("unconstrained", `neither inertia nor stiffness holds ${unknown}`, ["conditions"]);

export class OperatorSystem {
  readonly matrix: SparseMatrix;
  readonly factor: DirectSolver;
  /** The last right-hand side and solution, on the equations. */
  readonly force: Doubles;
  readonly solution: Doubles;
  private readonly scope: Scope;
  private readonly expanded: Doubles;

  /** `mask` is 1 for the equations that take part. The others are held at zero. */
  constructor(
    private readonly equations: FreeEquations,
    private readonly mask?: Doubles,
    /** With one, the factor is the work of one thread. */
    private readonly batch?: JobBatch,
  ) {
    const scope = (this.scope = batch ? equations.scope.alone() : equations.scope.open());
    this.matrix = new SparseMatrix(scope, equations.structure);
    this.factor = new DirectSolver(scope, this.matrix);
    this.force = scope.doubles(equations.size);
    this.solution = scope.doubles(equations.size);
    this.expanded = scope.doubles(equations.assembler.model.unknowns.nodalCount);
  }

  release(): void {
    this.factor.release();
    this.scope.release();
  }

  /** `singular` words the error for a matrix that is. */
  async factorise(terms: readonly Term[], monitor: Monitor, singular?: (unknown: string) => Error): Promise<this> {
    const { equations, matrix, factor, mask } = this;
    const { call } = this.scope;
    await monitor.during("assembly", () => equations.set(matrix, terms));
    if (mask) call.isolate(equations.structure.pattern, matrix.values, mask, 0);
    await monitor.during("factorisation", () => factor.factorise(monitor, this.batch));
    monitor.counts.factorisations++;
    const loose = singular && this.looseUnknown();
    if (loose) throw singular(loose);
    return this;
  }

  /** If the matrix is singular, the name of the value that moves most freely. */
  looseUnknown(): string | undefined {
    const { equations, factor, force, solution } = this;
    const { call } = this.scope;
    if (!factor.findNullVector(solution)) return undefined;
    call.divideEach(force, solution, factor.scale, force.length);
    return equations.assembler.model.describeUnknown(equations.unknownOf(call.largestEntry(force, force.length)));
  }

  /** `force` is overwritten. */
  solve(force: Doubles, solution: Doubles): void {
    if (this.mask) this.scope.call.multiplyEach(force, force, this.mask, force.length);
    this.factor.solve(force, solution);
  }

  /** The nodal values that balance some forces on them. The result holds until the next call. */
  respondTo(forces: Doubles): Doubles {
    this.equations.reduce(forces, this.force);
    this.solve(this.force, this.solution);
    this.equations.expand(this.solution, this.expanded);
    return this.expanded;
  }

  /** Takes that from a vector. */
  cancel(forces: Doubles, x: Doubles): void {
    this.scope.call.addScaled(x, -1, this.respondTo(forces), this.expanded.length);
  }
}
