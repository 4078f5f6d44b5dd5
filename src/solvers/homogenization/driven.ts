// A cell of any material under a history of macro strain e. Its state is x = T y + G e, so the macro stress is G' r / V,
// and the tangent G' (K - K T inverse(T' K T) T' K) G / V (Runesson, Ekh and Larsson, 2017).
import { SolveError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import type { Doubles } from "../../kernel/kernel.js";
import type { Laws } from "../../model/laws/laws.js";
import { namedVectors, type StateVector } from "../../model/state/state-vector.js";
import { Equilibrium } from "../stepping/equilibrium.js";
import type { Relaxation } from "../stepping/relaxation.js";
import type { Step } from "../stepping/scheme.js";
import type { Solve, TangentSystem } from "../system/tangent-system.js";
import { loadCases } from "./load-cases.js";
import type { UnitCell } from "./unit-cell.js";

/** The macro stress and tangent of a system that holds the forces of a solution, before its step is committed. */
function macroResponse(system: TangentSystem, volume: number): Promise<{ stress: number[]; tangent: number[][] }> {
  const { assembler, equations, model, force, step, condensed, monitor } = system;
  const { constraints, prescribedSlopes } = assembler.conditions;
  const { nodalCount, state } = model.unknowns;
  return model.scope.temporary(async (scratch) => {
    const { call } = scratch;
    const mean = (a: Doubles, b: Doubles): number => call.dot(a, b, nodalCount) / volume;
    const residual = scratch.doubles(condensed.view.slice());
    // K x, with the element-wise fields eliminated.
    const forcesOf = async (x: Doubles): Promise<Doubles> => {
      await system.assemble(x);
      call.addScaled(condensed, -1, residual, nodalCount);
      return scratch.doubles(condensed.view.slice());
    };
    const lifts = prescribedSlopes.map(() => scratch.doubles(state.length));
    lifts.forEach((lift, a) => constraints.spread(prescribedSlopes[a], lift.view));
    const loads: Doubles[] = [];
    for (const lift of lifts) loads.push(await forcesOf(lift));
    if (!assembler.laws.isLinear) await system.updateSolver();
    const solve: Solve = (b, x) => system.solver.solve(b, x, monitor);
    const columns = [] as number[][];
    const x = scratch.doubles(state.length);
    for (const [b, lift] of lifts.entries()) {
      equations.reduce(loads[b], force);
      await monitor.during("solution", () => system.active?.solve(solve, force, step, 0) ?? solve(force, step));
      equations.expand(step, x);
      call.setSum(x, lift, -1, x, 0, x, nodalCount);
      const forces = assembler.laws.isSymmetric ? undefined : await forcesOf(x);
      columns.push(lifts.map((test, a) => (forces ? mean(test, forces) : mean(loads[a], x))));
    }
    return {
      stress: lifts.map((lift) => mean(lift, residual)),
      tangent: lifts.map((_, a) => columns.map((column) => column[a])),
    };
  });
}

export class DrivenCell extends Equilibrium {
  /** Of the last step: the potential, and then the strain, the stress and the rows of the tangent. */
  private readonly response: Doubles;
  private attempted: number[] = [];
  private readonly strains: number;
  private readonly hasPotential: boolean;

  constructor(
    laws: Laws,
    private readonly cell: UnitCell,
    monitor: Monitor,
    relaxation?: Relaxation,
  ) {
    super(laws, monitor, { reactions: true }, relaxation);
    const n = (this.strains = loadCases(laws.model.grid.dimension).strains.length);
    this.response = laws.model.scope.doubles(1 + n * (n + 2));
    this.hasPotential = laws.hasPotential;
  }

  override get stateVectors(): StateVector[] {
    return [...super.stateVectors, ...namedVectors("global", { macroResponse: this.response })];
  }

  override async attempt(step: Step): Promise<void> {
    const system = this.system!;
    const { volume } = this.cell.window;
    const { laws, conditions } = system.assembler;
    const { scope, unknowns, past } = system.model;
    const before = this.hasPotential ? laws.storedEnergy() : 0;
    await super.attempt(step);
    const work = (x: Doubles): number => scope.call.dot(conditions.force, x, x.length);
    const potential = this.hasPotential ? laws.total("potential") - before - work(unknowns.state) + work(past.old) : 0;
    const strain = conditions.evaluate([...conditions.macroStrain!.path.values()], [[0, 0, 0]]);
    const { stress, tangent } = await macroResponse(system, volume);
    // The schedule stops at each planned step, whose parts add up if it is cut or divided.
    const earlier = step.followsStop ? 0 : this.response.view[0];
    this.attempted = [earlier + potential / volume, ...strain, ...stress, ...tangent.flat()];
    if (!this.attempted.every(Number.isFinite))
      throw new SolveError("not-finite", "the potential or the tangent of the cell is not finite");
  }

  override commit(step: Step, limit: number): number {
    this.response.view.set(this.attempted);
    return super.commit(step, limit);
  }

  outputs(): Record<string, number | number[] | number[][]> {
    const n = this.strains;
    const [potential, ...lists] = this.response.view;
    const [macroStrain, macroStress, ...C] = Array.from({ length: n + 2 }, (_, k) => lists.slice(k * n, (k + 1) * n));
    return { macroStrain, macroStress, ...(this.hasPotential && { potential }), C };
  }
}
