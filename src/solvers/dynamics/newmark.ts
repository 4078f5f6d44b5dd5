// Newmark's schemes (J. Eng. Mech. Div. 85, 1959):
//   x1 = x + dt v + dt^2 ((1/2 - beta) a + beta a1),   v1 = v + dt ((1 - gamma) a + gamma a1).
// Prescribed values take their exact rates, with which every scheme of the family stays stable.
import type { Monitor } from "../../base/monitor.js";
import { brief } from "../../base/wording.js";
import type { Doubles } from "../../kernel/kernel.js";
import type { SolverNeeds, SolverSizes } from "../../linear/solver.js";
import type { Assembler } from "../../model/equations/assembler.js";
import type { Operators } from "../../model/equations/operators.js";
import type { Laws } from "../../model/laws/laws.js";
import type { StateVector } from "../../model/state/state-vector.js";
import { Equilibrium } from "../stepping/equilibrium.js";
import type { Step } from "../stepping/scheme.js";
import { OperatorSystem, unheld } from "../system/operator-system.js";
import { Motion, type MotionNeeds } from "./motion.js";

export interface NewmarkScheme {
  beta: number;
  gamma: number;
  /** The step above which it is unstable on this mesh, if there is one. */
  criticalStep?: number;
}

/** omega dt at the limit of stability, without damping. */
export const stabilityLimit = ({ beta, gamma }: NewmarkScheme): number => 1 / Math.sqrt(Math.max(gamma / 2 - beta, 0));

abstract class Newmark extends Motion {
  /** x1, v1 and a1 if the free values of a1 were zero. */
  protected readonly guess: Doubles[];
  protected readonly forces: Doubles;

  constructor(
    laws: Laws,
    operators: Operators,
    monitor: Monitor,
    needs: MotionNeeds,
    protected readonly scheme: NewmarkScheme,
  ) {
    super(laws, operators, monitor, needs);
    [this.forces, ...this.guess] = this.create(4);
  }

  /** Sets the guess for the conditions at the clock's time, and adds its inertia and damping to `forces`. */
  protected predict(dt: number, { beta, gamma } = this.scheme): void {
    const { call, size, guess, forces, x, v, a, operators } = this;
    const { inertia, equations } = this.stage!;
    call.setSum(guess[0], x, dt, v, (0.5 - beta) * dt * dt, a, size);
    call.setSum(guess[1], v, (1 - gamma) * dt, a, 0, a, size);
    call.setScaled(guess[2], 1, inertia.prescribed(2), size);
    if (equations.assembler.conditions.movesSupports) {
      inertia.conform(guess[0], 0);
      inertia.conform(guess[1], 1);
      operators.mass!.addTo(forces, guess[2]);
    }
    operators.damping?.addTo(forces, guess[1]);
  }

  /** Sets the rates from what the free values of a1 add to it. */
  protected correct(dt: number, change: Doubles): void {
    this.call.setSum(this.v, this.guess[1], this.scheme.gamma * dt, change, 0, change, this.size);
    this.call.setSum(this.a, this.guess[2], 1, change, 0, change, this.size);
  }

  protected book(): void {
    this.findForces();
    this.balance?.advance(this.x, [this.applied, this.viscous, this.internal]);
  }

  protected get instability(): string | undefined {
    const { criticalStep } = this.scheme;
    return criticalStep === undefined ? undefined : `the scheme is unstable with steps above ${brief(criticalStep, 5)}`;
  }
}

/** A step is a product with the stiffness and a solve with one factor. */
export class LinearNewmark extends Newmark {
  readonly shortest = 1;
  private solver?: { system: OperatorSystem; step: number };
  private change!: Doubles;

  override leave(): void {
    this.solver?.system.release();
    this.solver = undefined;
    super.leave();
  }

  async attempt(step: Step): Promise<void> {
    if (step.followsCorner || this.solver?.step !== step.length || this.monitor.isDue) await this.prepare(step);
    return this.solve(step);
  }

  commit({ end, length }: Step, limit: number): number {
    const { call, size, guess, change, x, forces } = this;
    call.setSum(forces, guess[0], this.scheme.beta * length * length, change, 0, change, size);
    this.relaxation.commit(x, forces);
    call.setScaled(x, 1, forces, size);
    this.correct(length, change);
    this.model.clock.set(end, length, 1 / length);
    if (this.needs.reactions || this.needs.energies) {
      void this.findInternal();
      this.book();
    }
    return limit;
  }

  advice(): string {
    return this.instability ?? "check the loads, and that the constants of inertia are positive";
  }

  private async prepare(step: Step): Promise<void> {
    const { operators, monitor } = this;
    const { beta, gamma } = this.scheme;
    const dt = step.length;
    await monitor.during("solution", () => undefined);
    if (this.solver?.step !== dt) {
      const solver = (this.solver ??= { system: new OperatorSystem(this.stage!.equations), step: 0 });
      const relaxing = this.relaxation
        .begin(dt)
        .map(([stiffness, weight]) => [stiffness, beta * dt * dt * weight] as const);
      solver.step = 0;
      await solver.system.setMatrix(
        [[operators.mass, 1], [operators.damping, gamma * dt], [operators.stiffness, beta * dt * dt], ...relaxing],
        monitor,
        unheld,
      );
      solver.step = dt;
    }
    if (step.followsCorner) await this.restart(step);
  }

  private async solve(step: Step): Promise<void> {
    const { call, size, guess, forces, operators, monitor } = this;
    const start = performance.now();
    this.follow(this.timeOf(step), step);
    call.setSum(forces, operators.offset, -1, this.stage!.equations.assembler.conditions.force, 0, this.v, size);
    this.predict(step.length);
    operators.stiffness!.addTo(forces, guess[0]);
    this.relaxation.addForces(forces, this.x, guess[0]);
    call.setScaled(forces, -1, forces, size);
    this.change = await this.solver!.system.respondTo(forces);
    this.requireFinite(this.change);
    monitor.counts.iterations++;
    monitor.book("solution", start);
  }
}

/** The share of a step over which fields without inertia come to rest at the start. */
const INSTANT = 1e-3;
/** The scheme of a constant acceleration, which needs no earlier one. */
const STEADY: NewmarkScheme = { beta: 0.5, gamma: 1 };

/** Each step is an equilibrium, in which inertia and damping are linear forces. */
export class ImplicitNewmark extends Newmark {
  private readonly equilibrium = new Equilibrium(
    this.laws,
    this.monitor,
    { reactions: true, steps: this.needs.steps },
    this.relaxation,
  );
  readonly shortest = this.equilibrium.shortest;
  override readonly warnings = this.equilibrium.warnings;

  get memory(): Equilibrium["memory"] {
    return this.equilibrium.memory;
  }

  set memory(kept: Equilibrium["memory"]) {
    this.equilibrium.memory = kept;
  }

  override get stateVectors(): StateVector[] {
    return [...super.stateVectors, ...this.equilibrium.stateVectors];
  }

  override leave(): void {
    this.equilibrium.leave();
    super.leave();
  }

  override solverNeeds(assembler: Assembler): SolverNeeds {
    return this.equilibrium.solverNeeds(assembler);
  }

  override async enter(assembler: Assembler): Promise<SolverSizes> {
    await this.equilibrium.enter(assembler);
    return this.adopt(this.equilibrium.system!.equations);
  }

  async attempt(step: Step): Promise<void> {
    if (step.followsCorner) {
      const before = this.v.view.slice();
      await this.restart(step);
      if (this.laws.externalLaws.length > 0) this.warnOfJolt(before, step);
      this.model.past.old.view.set(this.x.view);
    }
    await this.solve(step, this.timeOf(step));
  }

  commit(step: Step, limit: number): number {
    const next = this.equilibrium.commit(step, limit);
    this.conclude(step.length);
    this.book();
    return next;
  }

  override rollBack(): void {
    this.equilibrium.rollBack();
  }

  override settle(): void {
    this.equilibrium.settle();
  }

  advice(isFirst: boolean): string {
    return this.instability ?? this.equilibrium.advice(isFirst);
  }

  /** Points with inertia of their own answer only to a step, so the body takes one of an instant, and returns. */
  override async accelerateWithin(step: Step): Promise<boolean> {
    const { x, v, a, laws, model } = this;
    if (laws.externalLaws.length === 0) return false;
    const length = INSTANT * step.length;
    const rates = v.view.slice();
    model.past.old.view.set(x.view);
    a.view.fill(0);
    const end = model.clock.time + length;
    await this.solve({ end, length, last: 0 }, end, STEADY);
    this.conclude(length, STEADY);
    for (const externalLaw of laws.externalLaws) externalLaw.keepAccelerations();
    laws.rollBack();
    v.view.set(rates);
    return true;
  }

  /** After the start, the internal forces are those of the last step, which no law could give without a step. */
  override async followMassless({ start, length }: Step): Promise<void> {
    if (start > 0) return;
    const { equilibrium, call, x, forces, guess, model } = this;
    const system = equilibrium.system!;
    const { inertia, equations } = this.stage!;
    const instant = { end: model.clock.time, length: INSTANT * length, last: 0 };
    model.past.old.view.set(x.view);
    await equilibrium.begin(instant, instant.end);
    if (inertia.massless) {
      forces.view.fill(0);
      const terms = [[this.operators.mass, 1 / (instant.length * instant.length)] as const];
      await equilibrium.solve(instant, { terms, origin: model.past.old, offset: forces });
      call.setSum(guess[0], x, -1, model.past.old, 0, x, this.size);
      call.multiplyEach(system.step, equations.gather(system.step, guess[0]), inertia.massless, equations.size);
      equations.expand(system.step, guess[0]);
      call.setSum(x, model.past.old, 1, guess[0], 0, x, this.size);
    }
    system.added = [];
    system.assembledFor = undefined;
    await system.assemble();
    const loads = equations.assembler.conditions.force;
    call.setSum(this.internal, system.condensed, 1, loads, 0, loads, this.size);
  }

  private warnOfJolt(before: Float64Array, { start, length }: Step): void {
    const largest = (values: Float64Array): number =>
      values.reduce((size, value) => Math.max(size, Math.abs(value)), 0);
    const jump = largest(this.v.view.map((velocity, k) => velocity - before[k]));
    if (jump <= INSTANT * (largest(before) + length * largest(this.a.view))) return;
    const fact = `at t = ${brief(start)} the speed of a support jumps, which sets the unit cells beside it ringing`;
    this.warnings.push({
      code: "jolt",
      message: `conditions: ${fact}; stresses and reactions there need a smooth motion`,
    });
  }

  /** The loads are those at `time`. */
  private async solve(step: Pick<Step, "end" | "length" | "last">, time: number, scheme = this.scheme): Promise<void> {
    const { equilibrium, forces, operators } = this;
    const { beta, gamma } = scheme;
    const dt = step.length;
    await equilibrium.begin(step, time);
    forces.view.fill(0);
    this.predict(dt, scheme);
    for (const externalLaw of this.laws.externalLaws) externalLaw.predict(beta, gamma, dt, this.guess);
    const terms = [[operators.mass, 1 / (beta * dt * dt)] as const, [operators.damping, gamma / (beta * dt)] as const];
    await equilibrium.solve(step, { terms, origin: this.guess[0], offset: forces });
  }

  /** The rates and the internal forces of that solution. */
  private conclude(dt: number, { beta } = this.scheme): void {
    const { call, size, forces, operators, internal } = this;
    call.setSum(forces, this.x, -1, this.guess[0], 0, this.x, size);
    call.setScaled(forces, 1 / (beta * dt * dt), forces, size);
    this.correct(dt, forces);
    const loads = this.stage!.equations.assembler.conditions.force;
    call.setSum(internal, this.equilibrium.system!.forces.residual, 1, loads, 0, loads, size);
    operators.mass!.addTo(internal, this.a, -1);
    operators.damping?.addTo(internal, this.v, -1);
  }
}
