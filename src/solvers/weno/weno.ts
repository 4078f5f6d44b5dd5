// Steps a rod by WENO differences and the third-order Runge-Kutta scheme of Shu and Osher (J. Comput. Phys. 77, 1988).
import { charge } from "../../base/budget.js";
import { SolveError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import type { Warning } from "../../base/warnings.js";
import { brief } from "../../base/wording.js";
import { type Doubles, type Ints, RodEnd, type Struct } from "../../kernel/kernel.js";
import type { SolverSizes } from "../../linear/solver.js";
import type { Assembler } from "../../model/equations/assembler.js";
import { Operators } from "../../model/equations/operators.js";
import type { Laws } from "../../model/laws/laws.js";
import type { Model } from "../../model/state/model.js";
import { namedVectors, type StateVector } from "../../model/state/state-vector.js";
import { EnergyBalance } from "../dynamics/energy-balance.js";
import { kineticEnergy, loadTime } from "../dynamics/motion.js";
import type { Energies, Step, StepScheme } from "../stepping/scheme.js";
import { WenoChecks } from "./checks.js";
import { characteristicForm, type Coefficients, readCoefficients } from "./coefficients.js";
import { Ends } from "./ends.js";
import { lineOf, notForWeno } from "./line.js";

const GHOSTS = 3;
/** What the rates at a point cost of a budget. */
const POINT_WORK = 200;

/** A state in the kernel's layout, whole and from its first point on. */
interface State {
  all: Doubles;
  first: Doubles;
}

export class Weno implements StepScheme {
  readonly shortest = 1;
  readonly warnings: Warning[] = [];
  readonly reactions: Doubles;
  readonly criticalStep: number;
  private readonly model: Model;
  private readonly ends: Ends;
  private readonly indices: Ints[];
  private readonly count: number;
  private readonly stride: number;
  private readonly spacing: number;
  private readonly closes: boolean;
  /** With ends, and periodic. */
  private readonly rods: Struct<"Rod">[];
  /** The state after the last step, and that of a stage, with their rates. */
  private readonly y: State;
  private readonly rates: State;
  private readonly trial: State;
  private readonly trialRates: State;
  /** The powers at the ends after the last step. */
  private readonly powers: Doubles;
  private readonly balance: EnergyBalance;
  private readonly checks: WenoChecks;
  private assembler!: Assembler;
  private works: number[] = [];

  static async create(laws: Laws, monitor: Monitor): Promise<Weno> {
    const coefficients = readCoefficients(laws);
    const needs = { stiffness: false, inertia: true, isLumped: false };
    return new Weno(laws, monitor, coefficients, await Operators.assemble(laws, needs, monitor));
  }

  /** Energies are those of the fields that the model interpolates, for which `operators` has the mass. */
  private constructor(
    private readonly laws: Laws,
    private readonly monitor: Monitor,
    coefficients: Coefficients,
    private readonly operators: Operators,
  ) {
    const { scope, unknowns, velocity, past } = (this.model = laws.model);
    const line = lineOf(
      this.model,
      coefficients.fields.map(({ name }) => unknowns.nodal.get(name)!),
    );
    const form = characteristicForm(this.model, coefficients, line);
    this.criticalStep = form.criticalStep;
    this.closes = form.closes;
    this.spacing = line.spacing;
    this.count = line.x.length;
    const stride = (this.stride = this.count + 2 * GHOSTS);
    this.ends = new Ends(laws, coefficients.fields, line);
    this.indices = line.indices.map((indices) => scope.ints(indices));
    const shared = {
      stride,
      terms: scope.doubles(form.terms),
      ends: this.ends.records,
      work: scope.doubles(2 * stride),
    };
    this.rods = [0, 1].map((isPeriodic) => scope.struct("Rod", { ...shared, isPeriodic }));
    [this.y, this.rates, this.trial, this.trialRates] = [0, 1, 2, 3].map(() => {
      const all = scope.doubles(4 * stride);
      return { all, first: all.part(GHOSTS) };
    });
    this.reactions = scope.doubles(unknowns.state.length);
    this.powers = scope.doubles(2);
    velocity!.view.set(past.oldRate.view);
    this.balance = new EnergyBalance(this.model, false);
    this.checks = new WenoChecks(this.model);
  }

  get stateVectors(): StateVector[] {
    return [
      ...namedVectors("grid", { waves: this.y.all, waveRates: this.rates.all }),
      ...namedVectors("unknowns", { reactions: this.reactions }),
      ...namedVectors("global", { powers: this.powers }),
      ...this.balance.stateVectors,
      ...this.checks.stateVectors,
    ];
  }

  private get rod(): Struct<"Rod"> {
    return this.rods[Number(this.ends.isPeriodic)];
  }

  leave(): void {}

  async enter(assembler: Assembler): Promise<SolverSizes> {
    this.ends.enter((this.assembler = assembler));
    if (this.ends.isPeriodic && !this.closes)
      throw notForWeno("needs constants that go on smoothly from one end of a periodic rod into the other", [
        "materials",
        0,
      ]);
    return { method: "direct", equations: 4 * this.count, factorEntries: 0, operations: 0 };
  }

  attempt(step: Step): Promise<void> | void {
    if (step.followsCorner || this.monitor.isDue) return this.monitor.during("solution", () => this.runStages(step));
    this.monitor.timed("solution", () => this.runStages(step));
  }

  commit({ end, length }: Step, limit: number): number {
    const { model, ends, y, rates, count, stride } = this;
    y.all.view.set(this.trial.all.view);
    rates.all.view.set(this.trialRates.all.view);
    this.indices.forEach((indices, f) => {
      model.scope.call.scatterRows(model.unknowns.state, indices, y.first.part(f * stride), count, 1);
      model.scope.call.scatterRows(model.velocity!, indices, rates.first.part(f * stride), count, 1);
    });
    const records = ends.records.view;
    const reactions = this.reactions.view;
    ends.indices.forEach((index, k) => (reactions[index] = records[k * RodEnd.Count + RodEnd.Reaction]));
    this.powers.view.set(ends.powers());
    this.balance.add(this.works);
    model.clock.set(end, length, 1 / length);
    this.warnings.push(...this.checks.noteStep(() => this.energies(), end === model.clock.duration));
    return limit;
  }

  rollBack(): void {}

  settle(): void {}

  energies(): Energies {
    return this.balance.read(kineticEnergy(this.model, this.operators), this.laws.storedEnergy());
  }

  advice(): string {
    return `check the loads, and that no step is above ${brief(this.criticalStep, 5)}`;
  }

  /** y1 = y + dt L(y),   y2 = 3 y / 4 + (y1 + dt L(y1)) / 4,   y3 = y / 3 + 2 (y2 + dt L(y2)) / 3. */
  private runStages(step: Step): void {
    const { call } = this.model.scope;
    const y = this.y.all;
    const trial = this.trial.all;
    const trialRates = this.trialRates.all;
    const dt = step.length;
    const end = loadTime(this.model, step);
    if (step.followsCorner) this.restart(step);
    this.works = Array.from(this.powers.view, (power) => (power * dt) / 6);
    call.setSum(trial, y, dt, this.rates.all, 0, y, y.length);
    for (const [time, share] of [
      [end, 1 / 4],
      [step.start + dt / 2, 2 / 3],
    ]) {
      this.follow(time, dt);
      this.findRates(this.trial, this.trialRates);
      this.ends.powers().forEach((power, k) => (this.works[k] += power * dt * (share < 0.5 ? 1 / 6 : share)));
      call.setSum(trial, trial, dt, trialRates, -1, y, y.length);
      call.setSum(trial, y, share, trial, 0, y, y.length);
    }
    if (call.firstNonFinite(trial, trial.length) >= 0) throw new SolveError("not-finite", "the motion is not finite");
    this.follow(end, dt);
    this.conform(this.trial, step);
    this.findRates(this.trial, this.trialRates);
  }

  /** Where loads jump or turn, so do the rates at the ends. New conditions start from the model's state. */
  private restart(step: Step): void {
    const { model, y, rates, count, stride } = this;
    const { call } = model.scope;
    this.follow(loadTime(model, step, 1), step.length);
    for (const [k, from] of step.beginsStage ? [model.unknowns.state, model.velocity!].entries() : [])
      this.indices.forEach((indices, f) => call.gather(y.first.part((2 * k + f) * stride), from, indices, count));
    this.conform(y, step);
    if (step.beginsStage) call.startRod(this.rod, y.first, rates.first, count, this.spacing);
    this.findRates(y, rates);
    this.powers.view.set(this.ends.powers());
    if (step.start > 0) return;
    const { kinetic, stored } = this.energies();
    this.balance.restart([kinetic, stored], undefined, 0);
  }

  private follow(time: number, length: number): void {
    this.model.clock.set(time, length, 1 / length);
    this.ends.follow();
  }

  private findRates(state: State, rates: State): void {
    charge(POINT_WORK * this.count);
    this.model.scope.call.rodRates(this.rod, state.first, rates.first, this.count, this.spacing);
    this.monitor.counts.iterations++;
  }

  /** The ends follow the rates of their supports. This takes away the drift, and any jump, which has no rate. */
  private conform({ first }: State, { end }: Step): void {
    const { model, ends, count, stride } = this;
    const { dependents, reduction, conditions } = this.assembler;
    const values = first.view;
    const prescribed = reduction.prescribed.view;
    ends.indices.forEach((index, k) => {
      if (!dependents.has(index)) return;
      const field = (k % 2) * stride;
      const [at, opposite] = k < 2 ? [field, field + count - 1] : [field + count - 1, field];
      const wanted = ends.isPeriodic ? values[opposite] : prescribed[index];
      const size = Math.abs(values[field + model.scope.call.largestEntry(first.part(field), count)]);
      this.checks.noteJump(k % 2, size, Math.abs(values[at] - wanted), index);
      values[at] = wanted;
    });
    // The foot of a pulse is small only beside what comes later.
    if (!conditions.movesSupports || end === model.clock.duration) this.checks.requireNoJump();
  }
}
