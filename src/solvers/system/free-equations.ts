// The free values of an assembler as equations, in the order that their solver wants, and constant operators on them.
import { charge } from "../../base/budget.js";
import type { Monitor } from "../../base/monitor.js";
import { onDemand } from "../../base/on-demand.js";
import { type Doubles, Form, type Ints, type Scope } from "../../kernel/kernel.js";
import { chooseSolver, type ChosenSolver } from "../../linear/choose-solver.js";
import { SparseMatrix } from "../../linear/matrix.js";
import type { Term } from "../../linear/operator.js";
import type { Pattern } from "../../linear/pattern.js";
import type { LinearSolver, SolverNeeds } from "../../linear/solver.js";
import type { Point } from "../../mesh/shapes.js";
import type { Assembler } from "../../model/equations/assembler.js";
import type { coarseSpaceOf } from "../../model/equations/coarse-space.js";
import { isFlux } from "../../theory/fields.js";

const coarseSpaces = onDemand(() => import("../../model/equations/coarse-space.js"));

export class FreeEquations {
  readonly scope: Scope;
  readonly pattern: Pattern;
  /** The unknown that each free value is. */
  readonly unknownOfEquation: Ints;
  /** A phase for each nodal value, by which the Hermitian form turns the constraints. */
  private phases: Doubles | null = null;
  /** For the complex forms, one part of a vector of free values. */
  private readonly part: Doubles;

  /** In a complex form, each free value has two equations: its real and its imaginary part. */
  static async order(
    assembler: Assembler,
    monitor: Monitor,
    form = Form.Real,
    needs: SolverNeeds = {},
  ): Promise<FreeEquations> {
    const { scope } = assembler.conditions;
    const choose = assembler.model.layout.plans?.choose ?? chooseSolver;
    const plan = await monitor.during("ordering", () =>
      scope.temporary((scratch) =>
        choose(scope, assembler.graph(scratch, widthOf(form)), allNeeds(assembler, form, needs), monitor),
      ),
    );
    const describe = plan.sizes.method === "iterative" ? (await coarseSpaces()).coarseSpaceOf : undefined;
    return new FreeEquations(assembler, plan, form, describe);
  }

  private constructor(
    readonly assembler: Assembler,
    readonly plan: ChosenSolver,
    readonly form: Form,
    private readonly describe?: typeof coarseSpaceOf,
  ) {
    const width = widthOf(form);
    this.pattern = plan.pattern;
    this.scope = assembler.conditions.scope;
    const first = this.pattern.firstEquation.map((equation) => equation / width);
    this.unknownOfEquation = this.scope.ints(assembler.reduction.renumber(first, this.pattern.equations / width));
    this.part = this.scope.doubles(width > 1 ? this.unknownOfEquation.length : 0);
  }

  get size(): number {
    return this.pattern.equations;
  }

  /** A matrix on these equations, and a solver for it. */
  createSolver(scope: Scope, isSymmetric = true): { matrix: SparseMatrix; solver: LinearSolver } {
    const matrix = new SparseMatrix(scope, this.pattern, isSymmetric);
    return {
      matrix,
      solver: this.plan.createSolver(scope, matrix, (scratch) => this.describe!(scratch, this.assembler, this.size)),
    };
  }

  /** The nodal value that an equation is for. */
  unknownOf(equation: number): number {
    return this.unknownOfEquation.view[Math.floor(equation / widthOf(this.form))];
  }

  /** The position among the nodal fields of the one that each free value belongs to. */
  fieldOfEquation(): Ints {
    const fields = [...this.assembler.model.unknowns.nodal.values()];
    const fieldOf = (index: number): number => fields.findLastIndex(({ first, width }) => first <= index && width > 0);
    return this.scope.ints(this.unknownOfEquation.view.map(fieldOf));
  }

  /** The same equations, with phases of their own. */
  copy(): FreeEquations {
    return Object.assign(Object.create(this), { phases: null });
  }

  /** Gives each nodal value the phase of a wave vector over its winding. */
  setBlochPhases(windings: Doubles, [kx, ky, kz]: Point): void {
    const count = windings.length / 3;
    this.scope.call.setPhases((this.phases ??= this.scope.doubles(2 * count)), windings, kx, ky, kz, count);
  }

  /** Adds T* A T for a sum of operators. */
  add(matrix: Pick<SparseMatrix, "values" | "upper">, terms: readonly Term[]): void {
    const { form, phases, pattern, assembler } = this;
    const { values, upper } = matrix;
    this.scope.temporary((scratch) => {
      const fields = { reduction: assembler.reduction.struct, pattern: pattern.struct, values, upper, form, phases };
      const target = scratch.struct("Projection", fields);
      for (const [operator, real, imaginary = 0] of terms) {
        if (!operator || (real === 0 && imaginary === 0)) continue;
        charge(20 * operator.entries);
        scratch.call.project(operator.struct, real, imaginary, target);
      }
    });
  }

  /** Makes that the whole matrix. */
  set(matrix: SparseMatrix, terms: readonly Term[]): void {
    matrix.reset();
    this.add(matrix, terms);
  }

  /** The free values among all. */
  gather(free: Doubles, all: Doubles): Doubles {
    this.scope.call.gather(free, all, this.unknownOfEquation, free.length);
    return free;
  }

  /** free = T' forces */
  reduce(forces: Doubles, free: Doubles): void {
    this.scope.call.reduce(this.assembler.reduction.struct, forces, free, free.length);
  }

  /** The nodal values T free. */
  expand(free: Doubles, all: Doubles): void {
    this.scope.call.expand(this.assembler.reduction.struct, free, all);
  }

  /** The same for the real and imaginary parts of forces, which the phases turn back in place. A real form takes the first alone. */
  reduceParts(forces: readonly Doubles[], free: Doubles): void {
    if (this.form === Form.Real) return this.reduce(forces[0], free);
    // With the parts exchanged, a factor acts as its conjugate.
    if (this.phases) this.scope.call.turnEach(forces[1], forces[0], this.phases, 1, this.phases.length / 2);
    forces.forEach((force, p) => {
      this.reduce(force, this.part);
      const sign = p === 1 && this.form === Form.Symmetric ? -1 : 1;
      this.scope.call.copyStrided(free.part(p), 2, sign, this.part, 1, this.part.length);
    });
  }

  expandParts(free: Doubles, all: readonly Doubles[]): void {
    const { call } = this.scope;
    if (this.form === Form.Real) {
      all[1].view.fill(0);
      return this.expand(free, all[0]);
    }
    all.forEach((vector, p) => {
      call.copyStrided(this.part, 1, 1, free.part(p), 2, this.part.length);
      this.expand(this.part, vector);
    });
    if (this.phases) call.turnEach(all[0], all[1], this.phases, 1, this.phases.length / 2);
  }

  /** 1 for each equation whose diagonal entry is zero, and 0 for the others. */
  emptyRows(matrix: SparseMatrix, scope = this.scope): Doubles {
    const marks = scope.doubles(this.size);
    scope.call.readDiagonal(this.pattern.struct, matrix.values, marks);
    scope.call.markZeros(marks, marks, this.size);
    return marks;
  }
}

export const widthOf = (form: Form): number => (form === Form.Real ? 1 : 2);

/** Those of an analysis, and those that follow from the model. */
export const allNeeds = ({ model }: Assembler, form: Form, needs: SolverNeeds): SolverNeeds => ({
  ...needs,
  method: model.body.solver,
  isSaddle: model.materials.some(({ theory, fields }) => theory.definition.indefinite || fields.some(isFlux)),
  // Nodes that stand for derivatives have no value in a smooth mode.
  hasCoarseSpace:
    form === Form.Real && [...model.unknowns.nodal.values()].every(({ space }) => !space.hasDerivativeNodes),
});
