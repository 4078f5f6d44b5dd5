// A body in motion: M a + C v + internal forces = loads. The schemes differ in how they step; this is what they share.
import { SolveError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import type { Warning } from "../../base/warnings.js";
import { type Doubles, Form, type Scope } from "../../kernel/kernel.js";
import type { SolverNeeds, SolverSizes } from "../../linear/solver.js";
import type { Assembler } from "../../model/equations/assembler.js";
import type { Operators } from "../../model/equations/operators.js";
import type { Laws } from "../../model/laws/laws.js";
import type { Model } from "../../model/state/model.js";
import { namedVectors, type StateVector } from "../../model/state/state-vector.js";
import { Relaxation } from "../stepping/relaxation.js";
import type { Energies, Step, StepScheme } from "../stepping/scheme.js";
import { FreeEquations } from "../system/free-equations.js";
import { EnergyBalance } from "./energy-balance.js";
import { Inertia } from "./inertia.js";

export interface MotionNeeds {
  reactions: boolean;
  energies: boolean;
  /** About how many steps there will be. */
  steps: number;
}

/** Loads are evaluated this share of the run before and after a corner, for their limits from either side. */
const BESIDE = 1e-9;

/** The time whose loads hold at the end of a step, or with `side` = 1, just after its start. */
export function loadTime({ clock }: Model, { start, end, length, meetsCorner }: Step, side = -1): number {
  const beside = Math.min(BESIDE * clock.duration, length / 1000);
  return side > 0 ? start + beside : meetsCorner ? end - beside : end;
}

export function kineticEnergy({ scope, unknowns, velocity }: Model, { mass }: Operators): number {
  return scope.temporary((scratch) => {
    const momentum = scratch.doubles(unknowns.nodalCount);
    mass!.addTo(momentum, velocity!);
    return scratch.call.dot(momentum, velocity!, momentum.length) / 2;
  });
}

export abstract class Motion implements StepScheme {
  abstract readonly shortest: number;
  readonly warnings: Warning[] = [];
  readonly reactions: Doubles;
  /** The state and its two time derivatives. */
  readonly x: Doubles;
  readonly v: Doubles;
  readonly a: Doubles;
  /** The forces of the laws, relaxation included. A linear scheme fills them in only when they are asked for. */
  readonly internal: Doubles;
  readonly model: Model;
  protected readonly call: Scope["call"];
  protected readonly size: number;
  protected readonly relaxation: Relaxation;
  protected readonly balance?: EnergyBalance;
  protected stage?: { equations: FreeEquations; inertia: Inertia };
  /** M a + C v + internal, and C v. */
  protected readonly applied: Doubles;
  protected readonly viscous: Doubles;
  /** The time of the last restart. */
  private readonly restarted: Doubles;

  constructor(
    readonly laws: Laws,
    readonly operators: Operators,
    protected readonly monitor: Monitor,
    protected readonly needs: MotionNeeds,
  ) {
    const { scope, unknowns, velocity, past } = (this.model = laws.model);
    this.call = scope.call;
    this.size = unknowns.nodalCount;
    this.x = unknowns.state;
    this.v = velocity!;
    [this.a, this.internal, this.reactions, this.applied, this.viscous] = this.create(5);
    this.restarted = scope.doubles([-1]);
    this.v.view.set(past.oldRate.view);
    this.relaxation = new Relaxation(this.model, operators);
    if (needs.energies) this.balance = new EnergyBalance(this.model, laws.evolves || operators.relaxing.length > 0);
  }

  get stateVectors(): StateVector[] {
    return [
      ...namedVectors("unknowns", {
        acceleration: this.a,
        internalForces: this.internal,
        supportForces: this.reactions,
      }),
      ...namedVectors("global", { lastRestart: this.restarted }),
      ...this.relaxation.stateVectors,
      ...(this.balance?.stateVectors ?? []),
    ];
  }

  abstract attempt(step: Step): Promise<void> | void;
  abstract commit(step: Step, limit: number): number;
  abstract advice(isFirst: boolean): string;

  leave(): void {
    this.stage?.inertia.release();
    this.stage = undefined;
  }

  solverNeeds(assembler: Assembler): SolverNeeds;
  solverNeeds(): SolverNeeds {
    return { solutions: this.needs.steps };
  }

  async enter(assembler: Assembler): Promise<SolverSizes> {
    return this.adopt(await FreeEquations.order(assembler, this.monitor, Form.Real, this.solverNeeds(assembler)));
  }

  rollBack(): void {}

  settle(): void {
    this.operators.complete(this.x);
    this.relaxation.settle();
  }

  energies(): Energies {
    const all = this.balance!.read(kineticEnergy(this.model, this.operators), this.storedEnergy());
    const within = this.laws.total("kineticWithin");
    return { ...all, kinetic: all.kinetic + within, stored: all.stored - within };
  }

  /** Sets `internal` to the forces in the state x, on the nodal values. */
  findInternal(): Promise<void> | void {
    this.call.setScaled(this.internal, 1, this.operators.offset, this.size);
    this.operators.stiffness!.addTo(this.internal, this.x);
    this.relaxation.addForces(this.internal);
  }

  /** Finds the accelerations at a new start and returns true, if some of the inertia is not in the mass matrix. */
  async accelerateWithin(step: Step): Promise<boolean>;
  async accelerateWithin(): Promise<boolean> {
    return false;
  }

  /** Brings the fields without inertia into equilibrium with the others, as the motion starts anew. */
  async followMassless(step: Step): Promise<void>;
  async followMassless(): Promise<void> {
    await this.findInternal();
    await this.stage!.inertia.balanceMassless(this.internal, this.x);
    await this.findInternal();
  }

  protected adopt(equations: FreeEquations): SolverSizes {
    this.stage = { equations, inertia: new Inertia(this, equations, this.monitor) };
    return equations.plan.sizes;
  }

  protected create(count: number): Doubles[] {
    return Array.from({ length: count }, () => this.model.scope.doubles(this.model.unknowns.state.length));
  }

  protected timeOf(step: Step, side = -1): number {
    return loadTime(this.model, step, side);
  }

  protected follow(time: number, { length }: Step): void {
    this.model.clock.set(time, length, 1 / length);
    this.stage!.equations.assembler.updateLoads();
  }

  /** Where loads or supports jump or turn, so do the rates. If this throws, nothing has changed. */
  protected async restart(step: Step): Promise<void> {
    // A step that was cut back has had its impulses.
    if (this.restarted.view[0] === step.start) return;
    const kept = [this.x, this.v, this.a, this.internal];
    const copies = kept.map(({ view }) => view.slice());
    const before =
      step.start > 0 && this.balance ? [kineticEnergy(this.model, this.operators), this.storedEnergy()] : undefined;
    try {
      this.follow(this.timeOf(step, 1), step);
      const blow = await this.stage!.inertia.restart(step);
      this.restarted.view[0] = step.start;
      if (!this.balance) return;
      this.findForces();
      this.balance.restart([kineticEnergy(this.model, this.operators), this.storedEnergy()], before, blow);
      this.balance.remember(this.x, [this.applied, this.viscous, this.internal]);
    } catch (error) {
      kept.forEach((vector, k) => vector.view.set(copies[k]));
      throw error;
    }
  }

  /** From x, v, a and `internal`. */
  protected findForces(): void {
    const { call, size, applied, viscous, operators } = this;
    call.setScaled(viscous, 0, this.v, size);
    operators.damping?.addTo(viscous, this.v);
    call.setSum(applied, this.internal, 1, viscous, 0, viscous, size);
    operators.mass!.addTo(applied, this.a);
    call.setSum(this.reactions, applied, -1, this.stage!.equations.assembler.conditions.force, 0, viscous, size);
  }

  protected requireFinite(values: Doubles): void {
    const bad = this.call.firstNonFinite(values, this.size);
    if (bad >= 0)
      throw new SolveError("not-finite", `the motion is not finite near ${this.model.describeUnknown(bad)}`);
  }

  /** With the motion within the points, which the internal forces pay for too. */
  private storedEnergy(): number {
    this.settle();
    return this.laws.storedEnergy() + this.laws.total("kineticWithin") - this.relaxation.released();
  }
}
