// A sum of operators on some of the equations, with its solver.
import { InputError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import type { JobBatch } from "../../kernel/job-batch.js";
import type { Doubles, Scope } from "../../kernel/kernel.js";
import type { SparseMatrix } from "../../linear/matrix.js";
import type { Term } from "../../linear/operator.js";
import type { LinearSolver } from "../../linear/solver.js";
import type { FreeEquations } from "./free-equations.js";

export const unheld = (unknown: string): InputError =>
  new InputError("unconstrained", `neither inertia nor stiffness holds ${unknown}`, ["conditions"]);

export class OperatorSystem {
  readonly matrix: SparseMatrix;
  readonly solver: LinearSolver;
  /** The last right-hand side and solution, on the equations. */
  readonly force: Doubles;
  readonly solution: Doubles;
  private readonly scope: Scope;
  private readonly expanded: Doubles;
  /** That of the present matrix. */
  private monitor!: Monitor;

  /** `mask` is 1 for the equations that take part. The others are held at zero. */
  constructor(
    private readonly equations: FreeEquations,
    private readonly mask?: Doubles,
    /** With one, the solver's update is the work of one thread. */
    private readonly batch?: JobBatch,
  ) {
    const scope = (this.scope = batch ? equations.scope.alone() : equations.scope.open());
    const { matrix, solver } = equations.createSolver(scope);
    this.matrix = matrix;
    this.solver = solver;
    this.force = scope.doubles(equations.size);
    this.solution = scope.doubles(equations.size);
    this.expanded = scope.doubles(equations.assembler.model.unknowns.nodalCount);
  }

  release(): void {
    this.solver.release();
    this.scope.release();
  }

  /** `singular` words the error for a matrix that is. */
  async setMatrix(terms: readonly Term[], monitor: Monitor, singular?: (unknown: string) => Error): Promise<this> {
    const { equations, matrix, solver, mask } = this;
    const { call } = this.scope;
    this.monitor = monitor;
    await monitor.during("assembly", () => equations.set(matrix, terms));
    if (mask) call.isolate(equations.pattern.struct, matrix.values, mask, 0);
    await monitor.during("factorisation", () => solver.update(monitor, { batch: this.batch }));
    const loose = singular && (await this.looseUnknown());
    if (loose) throw singular(loose);
    return this;
  }

  /** If the matrix is singular, the name of the value that moves most freely. */
  async looseUnknown(): Promise<string | undefined> {
    const { equations, solver, solution } = this;
    if (!(await solver.findNullVector(solution, this.monitor))) return undefined;
    return equations.assembler.model.describeUnknown(equations.unknownOf(solver.scaling.largestUnknown(solution)));
  }

  /** `force` is overwritten. */
  solve(force: Doubles, solution: Doubles): Promise<void> {
    if (this.mask) this.scope.call.multiplyEach(force, force, this.mask, force.length);
    return this.solver.solve(force, solution, this.monitor);
  }

  /** The nodal values that balance some forces on them. The result holds until the next call. */
  async respondTo(forces: Doubles): Promise<Doubles> {
    this.equations.reduce(forces, this.force);
    await this.solve(this.force, this.solution);
    this.equations.expand(this.solution, this.expanded);
    return this.expanded;
  }

  /** Takes that from a vector. */
  async cancel(forces: Doubles, x: Doubles): Promise<void> {
    this.scope.call.addScaled(x, -1, await this.respondTo(forces), this.expanded.length);
  }
}
