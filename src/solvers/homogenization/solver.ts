// The tensors of a linear cell. Each case imposes a strain, finds the fluctuation that balances it, and so has a local
// state A. The tensors are the mean products A_a : c : A_b.
//
// Second order: Yvonnet, Auffray and Monchiet, Int. J. Solids Struct. 191-192 (2020), with the fluctuation zero on the
// boundary, and Molavitabrizi, Khakalo, Bengtsson and Mousavi (2023), with a periodic one.
import { SolveError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import type { Doubles, Scope } from "../../kernel/kernel.js";
import type { SolverNeeds } from "../../linear/solver.js";
import { Conditions } from "../../model/conditions/conditions.js";
import { loadFaces } from "../../model/conditions/loads.js";
import { Assembler } from "../../model/equations/assembler.js";
import type { Laws } from "../../model/laws/laws.js";
import type { Model } from "../../model/state/model.js";
import { sum } from "../../symbolic/functions.js";
import { normal } from "../../symbolic/place.js";
import type { Scalar } from "../../symbolic/scalar.js";
import type { FreeEquations } from "../system/free-equations.js";
import { TangentSystem } from "../system/tangent-system.js";
import { isOdd, type LoadCase, loadCases, unitStrain } from "./load-cases.js";
import { added, MaterialStates, scaled, type State } from "./states.js";
import { type Boundary, displacementOf, holdCell } from "./supports.js";
import type { UnitCell } from "./unit-cell.js";

export interface CellScheme {
  boundary: Boundary;
  /** At second order: the stiffness whose stress the body force balances, or the asymptotic load. */
  load?: "effective" | "pointwise" | "none" | "asymptotic";
  /** Whether what only repeats the first-order response is taken out. */
  isCorrected: boolean;
}

/** Each further case that is solved at the same time saves less, and takes as much memory. */
const CASES_AT_ONCE = 3;

export function cellNeeds({ grid }: Model, { load }: CellScheme): SolverNeeds {
  const { strains, gradients } = loadCases(grid.dimension);
  return { solutions: strains.length + (load ? gradients.length : 0) };
}

export class CellSolver {
  readonly cases: LoadCase[];
  readonly strains: LoadCase[];
  /** For each case, the fluctuation; or with tractions, the whole solution. */
  readonly solutions: Doubles[];
  readonly materials: MaterialStates[];
  /** Of the last factorisation. */
  equations?: FreeEquations;
  private C: number[][] = [];
  private solved = 0;
  /** With mirrors, the equations for each set of axes that negate a case. */
  private readonly systems = new Map<string, { system: TangentSystem; slides: number[] }>();

  constructor(
    private readonly laws: Laws,
    readonly cell: UnitCell,
    readonly scheme: CellScheme,
    /** Has the problem's own periodic conditions. */
    private readonly start: (scope: Scope) => Conditions,
    private readonly monitor: Monitor,
  ) {
    const { model } = laws;
    const { strains, gradients } = loadCases(model.grid.dimension);
    this.strains = strains;
    this.cases = scheme.load ? [...strains, ...gradients] : strains;
    this.solutions = this.cases.map(() => model.scope.doubles(model.unknowns.state.length));
    this.materials = model.materials.map((_, material) => new MaterialStates(model, material));
  }

  /** The matrix [C M; M' G]. */
  async solve(): Promise<number[][]> {
    const { strains, cases } = this;
    await this.solveCases(strains);
    this.C = await this.products(strains);
    if (this.scheme.boundary === "traction") this.C = this.invertCompliance(this.C);
    const parityOf = (loadCase: LoadCase): string => this.oddAxes(loadCase).join();
    const isReady = (loadCase: LoadCase): number => Number(this.systems.has(parityOf(loadCase)));
    const gradients = cases
      .slice(strains.length)
      .sort((a, b) => isReady(b) - isReady(a) || Number(parityOf(a) > parityOf(b)) - Number(parityOf(a) < parityOf(b)));
    await this.solveCases(gradients);
    return gradients.length > 0 ? this.products(cases) : this.C;
  }

  /** The strain that a case imposes. */
  imposed(loadCase: LoadCase, i: number, j: number): Scalar | number {
    if (this.scheme.boundary === "traction") return 0;
    return loadCase.along === undefined
      ? unitStrain(loadCase, i, j)
      : this.cell.coordinate(loadCase.along).times(unitStrain(loadCase, i, j));
  }

  /** A_a, or for a gradient what its state has beyond x A_a. */
  localState(states: MaterialStates, loadCase: LoadCase): State {
    const fluctuation = states.of(this.solutions[this.cases.indexOf(loadCase)]);
    if (loadCase.along !== undefined && this.scheme.load === "asymptotic")
      return added(fluctuation, this.carried(states, loadCase));
    const whole = added(
      fluctuation,
      states.displaced((i, j) => this.imposed(loadCase, i, j)),
    );
    if (loadCase.along === undefined || !this.scheme.isCorrected) return whole;
    return added(
      whole,
      scaled(this.localState(states, this.strains[loadCase.strain]), this.cell.coordinate(loadCase.along).negated()),
    );
  }

  /** The means over the window of some expressions in each material, which mirrors must leave as they are. */
  means(expressions: (states: MaterialStates) => readonly Scalar[], isPlaced = false): Promise<number[][]> {
    const { monitor, cell } = this;
    return monitor.during("outputs", () =>
      cell.model.scope.temporary(async (scratch) => {
        const all: number[][] = [];
        for (const states of this.materials) {
          const integrands = expressions(states);
          const sums = scratch.doubles(integrands.length);
          for (const sampler of states.samplers(scratch, integrands, isPlaced)) {
            for (const done of sampler.integrateInParts(sums)) await monitor.advance(done, scratch.pool);
          }
          all.push(Array.from(sums.view, (total) => (total * cell.copies) / cell.window.volume));
        }
        return all;
      }),
    );
  }

  oddAxes(loadCase: LoadCase): number[] {
    return this.cell.mirrors.filter((axis) => isOdd(loadCase, axis));
  }

  private async products(cases: readonly LoadCase[]): Promise<number[][]> {
    const couples = (a: LoadCase, b: LoadCase): boolean => this.oddAxes(a).join() === this.oddAxes(b).join();
    const pairs = cases.flatMap((a, i) => cases.slice(0, i + 1).flatMap((b, j) => (couples(a, b) ? [[i, j]] : [])));
    const means = await this.means((states) => {
      const local = cases.map((loadCase) => this.localState(states, loadCase));
      const conjugates = local.map((state) => states.conjugatesIn(state));
      return pairs.map(([i, j]) => sum(...conjugates[i].map((conjugate, k) => conjugate.times(local[j][k]))));
    }, cases.length > this.strains.length);
    const matrix = cases.map(() => cases.map(() => 0));
    pairs.forEach(([i, j], k) => (matrix[i][j] = matrix[j][i] = means.reduce((total, mean) => total + mean[k], 0)));
    return matrix;
  }

  /** The gradient chi (x) n that the first-order fluctuation chi brings to the displacement x chi. */
  private carried(states: MaterialStates, { strain, along }: LoadCase): State {
    const chi = states.of(this.solutions[strain]);
    return states.displaced((i, j) => (j === along ? states.entry(chi, i) : 0));
  }

  /** The conjugates that are out of balance while the fluctuation is zero. */
  private unbalanced(states: MaterialStates, loadCase: LoadCase): State {
    const { along, strain } = loadCase;
    const { load } = this.scheme;
    const effective = (i: number, j: number): number =>
      this.C[this.strains.findIndex((other) => unitStrain(other, i, j) > 0)]?.[strain] ?? 0;
    if (along !== undefined && load === "asymptotic") {
      const stress = states.conjugatesIn(this.localState(states, this.strains[strain]));
      const force = (i: number): Scalar =>
        states.entry(stress, i, along).minus(effective(i, along) / this.cell.window.solid);
      return added(
        states.conjugatesIn(this.carried(states, loadCase)),
        states.displaced(
          () => 0,
          (i) => force(i).negated(),
        ),
      );
    }
    const local = states.conjugatesIn(states.displaced((i, j) => this.imposed(loadCase, i, j)));
    if (along === undefined || load === "none") return local;
    const balanced = (i: number, j: number): Scalar =>
      load === "pointwise" ? states.entry(local, i, j) : this.cell.coordinate(along).times(effective(i, j));
    return added(
      local,
      states.displaced((i, j) => balanced(i, j).negated()),
    );
  }

  /** Neighbours in the list that share their equations are solved together. */
  private async solveCases(cases: readonly LoadCase[]): Promise<void> {
    for (let first = 0; first < cases.length;) {
      const odd = this.oddAxes(cases[first]);
      const next = cases.slice(first, first + CASES_AT_ONCE);
      const other = next.findIndex((loadCase) => this.oddAxes(loadCase).join() !== odd.join());
      const together = other < 0 ? next : next.slice(0, other);
      await this.solveTogether(together, odd);
      first += together.length;
    }
  }

  private async solveTogether(cases: readonly LoadCase[], odd: readonly number[]): Promise<void> {
    const { monitor } = this;
    const solutions = cases.map((loadCase) => this.solutions[this.cases.indexOf(loadCase)]);
    monitor.begin(this.solved + 1, 0, this.cases.length);
    const { system, slides } = await this.systemFor(odd);
    for (const [k, loadCase] of cases.entries()) {
      monitor.begin(++this.solved, 0, this.cases.length);
      await monitor.during("assembly", () => this.findResidual(loadCase, solutions[k]));
    }
    await system.balance(solutions);
    for (const [k, { along }] of cases.entries()) if (along === undefined) await this.centre(solutions[k], slides);
  }

  /** The forces while the fluctuation is zero. */
  private findResidual(loadCase: LoadCase, residual: Doubles): void {
    this.cell.model.scope.temporary((scratch) => {
      residual.view.fill(0);
      if (this.scheme.boundary === "traction")
        scratch.call.setScaled(residual, -1, this.tractions(scratch, loadCase), residual.length);
      else for (const states of this.materials) states.addForces(scratch, this.unbalanced(states, loadCase), residual);
    });
  }

  /** The forces of a unit mean stress. */
  private tractions(scratch: Scope, loadCase: LoadCase): Doubles {
    const { cell } = this;
    const conditions = new Conditions(cell.model, scratch, new Float64Array());
    const values = cell.axes.map((i) =>
      sum(...cell.axes.map((j) => normal.at(j).times(Math.sign(unitStrain(loadCase, i, j))))),
    );
    for (const { where } of cell.boundary()) loadFaces(conditions, where, { field: displacementOf(cell), values });
    conditions.update();
    return conditions.force;
  }

  /** Gives the fluctuation a mean of zero. */
  private async centre(solution: Doubles, slides: readonly number[]): Promise<void> {
    const { first, width, space } = displacementOf(this.cell);
    if (slides.length === 0 || this.scheme.load !== "asymptotic") return;
    const means = await this.means((states) => slides.map((i) => states.entry(states.of(solution), i)));
    const values = solution.part(first, width * space.count).view;
    const shifts = this.cell.axes.map((i) => means.reduce((total, mean) => total + (mean[slides.indexOf(i)] ?? 0), 0));
    values.set(values.map((value, k) => value - shifts[k % width] / this.cell.window.solid));
  }

  /** Turns the solutions for unit stresses into those for unit strains, and returns the stiffness. */
  private invertCompliance(compliance: number[][]): number[][] {
    const n = compliance.length;
    const { solutions } = this;
    return this.cell.model.scope.temporary((scratch) => {
      const both = scratch.doubles(compliance.flatMap((row, a) => [...row, ...row.map((_, b) => Number(a === b))]));
      if (!scratch.call.eliminate(both, n, 2 * n))
        throw new SolveError("not-finite", "the cell has no compliance to invert");
      const entry = (a: number, b: number): number => both.view[(2 * a + 1) * n + b];
      const stiffness = compliance.map((row, a) => row.map((_, b) => (entry(a, b) + entry(b, a)) / 2));
      const given = solutions.map((solution) => scratch.doubles(solution.view.slice()));
      solutions.forEach((solution, a) => {
        solution.view.fill(0);
        given.forEach((other, b) => scratch.call.addScaled(solution, stiffness[a][b], other, solution.length));
      });
      return stiffness;
    });
  }

  private async systemFor(odd: readonly number[]): Promise<{ system: TangentSystem; slides: number[] }> {
    const { laws, cell, monitor, systems } = this;
    if (systems.has(odd.join())) return systems.get(odd.join())!;
    // Those of the strains wait for the gradients that share them, and no other is needed twice.
    if (this.C.length > 0) for (const { system } of systems.values()) system.release();
    if (this.C.length > 0) systems.clear();
    const conditions = this.start(cell.model.scope.open());
    const slides = await monitor.during("model", () => holdCell(conditions, cell, this.scheme.boundary, odd));
    const system = await TangentSystem.create(
      new Assembler(laws, conditions),
      monitor,
      cellNeeds(cell.model, this.scheme),
    );
    await system.assemble();
    await system.updateSolver();
    this.equations = system.equations;
    return systems.set(odd.join(), { system, slides }).get(odd.join())!;
  }
}
