// The mass matrix under one set of conditions: accelerations from forces, and a consistent start.
import { InputError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import { brief } from "../../base/wording.js";
import type { Doubles } from "../../kernel/kernel.js";
import { SparseMatrix } from "../../linear/matrix.js";
import type { Operator } from "../../linear/operator.js";
import type { Scaling } from "../../linear/scaling.js";
import type { Step } from "../stepping/scheme.js";
import type { FreeEquations } from "../system/free-equations.js";
import { OperatorSystem } from "../system/operator-system.js";
import type { Motion } from "./motion.js";

/** A field that follows another may be given a start that is off by this share, as on a coarse mesh. */
const MISMATCH = 0.1;

export class Inertia {
  /** 1 for each equation that has neither inertia nor viscosity, and so is static. Absent if there is none. */
  readonly massless?: Doubles;
  /** A value without inertia, if there is one. */
  readonly weightless?: string;
  private readonly massive: Doubles;
  private readonly forces: Doubles;
  private readonly lift: Doubles;
  private readonly free: Doubles;
  private readonly given: Doubles[];
  private mass?: OperatorSystem;
  private statics?: OperatorSystem;

  constructor(
    private readonly motion: Motion,
    private readonly equations: FreeEquations,
    private readonly monitor: Monitor,
  ) {
    const { scope, size, assembler } = equations;
    const { mass, viscosity } = motion.operators;
    const emptyIn = (operator?: Operator): Doubles =>
      scope.temporary((scratch) => {
        const matrix = new SparseMatrix(scratch, equations.pattern);
        equations.set(matrix, [[operator, 1]]);
        return equations.emptyRows(matrix);
      });
    const empty = emptyIn(mass);
    const massless = emptyIn(viscosity);
    scope.call.multiplyEach(massless, massless, empty, size);
    if (massless.view.includes(1)) this.massless = massless;
    if (empty.view.includes(1))
      this.weightless = motion.model.describeUnknown(equations.unknownOf(empty.view.indexOf(1)));
    scope.call.markZeros((this.massive = empty), empty, size);
    const all = (): Doubles => scope.doubles(motion.x.length);
    this.forces = all();
    this.lift = all();
    this.free = scope.doubles(size);
    this.given = [assembler.reduction.prescribed, all(), all()];
  }

  release(): void {
    this.mass?.release();
    this.statics?.release();
  }

  /** That of the mass, which makes nodal values free of units. */
  get scaling(): Scaling {
    return this.mass!.solver.scaling;
  }

  /** The prescribed values at the clock's time, or their first or second rates. */
  prescribed(order: number): Doubles {
    const { conditions } = this.equations.assembler;
    if (order > 0 && conditions.movesSupports)
      conditions.constraints.spread(conditions.prescribedRates[order - 1], this.given[order].view);
    return this.given[order];
  }

  /** Keeps the free values of a state or its rate, and sets the others by the constraints. */
  conform(x: Doubles, order: number): void {
    const { equations, free } = this;
    equations.expand(equations.gather(free, x), x);
    equations.scope.call.addScaled(x, 1, this.prescribed(order), this.motion.model.unknowns.nodalCount);
  }

  async prepare(): Promise<void> {
    const { equations, monitor, massless, motion } = this;
    const refuse = (what: string) => (unknown: string) =>
      new InputError("unconstrained", `${unknown} can move without ${what}; check the constants of inertia`, [
        "materials",
      ]);
    if (!this.mass) {
      const mass = new OperatorSystem(equations, this.massive);
      this.mass = await mass.setMatrix([[motion.operators.mass, 1]], monitor, refuse("kinetic energy"));
    }
    if (this.statics || !massless || !motion.laws.isSteadyLinear) return;
    const statics = new OperatorSystem(equations, massless);
    this.statics = await statics.setMatrix([[motion.operators.stiffness, 1]], monitor, refuse("inertia or stiffness"));
  }

  /** Moves the static equations of a linear model until they balance the loads. */
  async balanceMassless(internal: Doubles, x: Doubles): Promise<void> {
    const { forces, equations } = this;
    equations.scope.call.setSum(forces, internal, -1, equations.assembler.conditions.force, 0, internal, forces.length);
    await this.statics?.cancel(forces, x);
  }

  /** a = inverse(M) (loads - internal - C v), within the constraints. */
  async accelerate(internal: Doubles, v: Doubles, a: Doubles): Promise<void> {
    const { forces, equations } = this;
    const { call } = equations.scope;
    const { conditions } = equations.assembler;
    const { mass, damping } = this.motion.operators;
    call.setScaled(a, 1, this.prescribed(2), a.length);
    call.setSum(forces, internal, -1, conditions.force, 0, internal, forces.length);
    damping?.addTo(forces, v);
    if (conditions.movesSupports) mass!.addTo(forces, a);
    await this.mass!.cancel(forces, a);
  }

  /** Makes x, v and a meet the conditions at the clock's time. Returns the work of impulses. */
  async restart(step: Step): Promise<number> {
    const { motion } = this;
    const { x, v, a } = motion;
    await this.prepare();
    await this.jump(x, 0);
    await this.jump(v, 1);
    if (step.start === 0) await this.deriveFollowers();
    const work = step.beginsStage ? await this.strike() : 0;
    if (await motion.accelerateWithin(step)) return work;
    await motion.followMassless(step);
    await this.keepStatic(v);
    await this.accelerate(motion.internal, v, a);
    await this.keepStatic(a);
    return work;
  }

  /** What a support does at once leaves the momentum of the free values as it was. */
  private async jump(x: Doubles, order: number): Promise<void> {
    const { lift, forces } = this;
    const { call } = this.equations.scope;
    lift.view.set(x.view);
    this.conform(x, order);
    call.setSum(lift, x, -1, lift, 0, lift, lift.length);
    forces.view.fill(0);
    this.motion.operators.mass!.addTo(forces, lift);
    await this.mass!.cancel(forces, x);
  }

  /** M dv = impulse */
  private async strike(): Promise<number> {
    const { impulse } = this.equations.assembler.conditions;
    const { v } = this.motion;
    const { call } = this.equations.scope;
    if (!impulse) return 0;
    this.equations.reduce(impulse, this.free);
    if (this.free.view.some((force, e) => force !== 0 && this.massive.view[e] === 0))
      throw new InputError("invalid-value", "an impulse acts on a field without inertia", ["conditions"]);
    const change = await this.mass!.respondTo(impulse);
    const work = call.dot(impulse, v, change.length) + call.dot(impulse, change, change.length) / 2;
    call.addScaled(v, 1, change, change.length);
    return work;
  }

  /** Rates of the static equations follow from those of the others. */
  private async keepStatic(rate: Doubles): Promise<void> {
    if (!this.statics) return;
    this.forces.view.fill(0);
    this.motion.operators.stiffness!.addTo(this.forces, rate);
    await this.statics.cancel(this.forces, rate);
  }

  /** A field without stiffness keeps its part of M x and M v for ever, and the theory means that to be zero. */
  private async deriveFollowers(): Promise<void> {
    const { equations, motion, forces } = this;
    const { call } = equations.scope;
    const followers = [...motion.model.unknowns.nodal.values()].filter(({ declaration }) => declaration.follows);
    const moving = [motion.x, motion.v].filter((vector) => call.dot(vector, vector, vector.length) > 0);
    if (followers.length === 0 || moving.length === 0) return;
    const partsOf = (all: Doubles): Doubles[] =>
      followers.map(({ first, width, space }) => all.part(first, width * space.count));
    this.lift.view.fill(0);
    for (const part of partsOf(this.lift)) part.view.fill(1);
    const mask = equations.gather(equations.scope.doubles(equations.size), this.lift);
    call.multiplyEach(mask, mask, this.massive, mask.length);
    const system = new OperatorSystem(equations, mask);
    await system.setMatrix([[motion.operators.mass, 1]], this.monitor);
    for (const x of moving) {
      forces.view.fill(0);
      motion.operators.mass!.addTo(forces, x);
      const change = await system.respondTo(forces);
      const [given, changed] = [x, change].map((all) => partsOf(all).map((part) => call.dot(part, part, part.length)));
      const k = given.findIndex((square, f) => square > 0 && changed[f] > MISMATCH * MISMATCH * square);
      if (k >= 0) {
        const { name, declaration } = followers[k];
        const fact = `'${name}' follows from '${declaration.follows}', and what is given for it is off by ${brief(100 * Math.sqrt(changed[k] / given[k]), 2)} %`;
        throw new InputError("contradiction", `${fact}; give '${declaration.follows}' alone`, ["initial"]);
      }
      call.addScaled(x, -1, change, change.length);
    }
    system.release();
  }
}
