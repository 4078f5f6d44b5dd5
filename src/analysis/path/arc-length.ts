// Follows a path of equilibria through limit points and snap-back. The conditions' t is the load factor, and an unknown.
import type { Doubles } from "../../kernel/kernel.js";
import type { Assembly } from "../../model/assembly.js";
import type { Laws } from "../../model/laws.js";
import type { Monitor } from "../../monitor.js";
import { brief } from "../../wording.js";
import { Equilibrium } from "../equilibrium.js";
import type { Method, Step } from "../method.js";
import { Gauge } from "./gauge.js";
import { PathNewton } from "./newton.js";

export class ArcLength extends Equilibrium {
  /** The load factor of the last step, that of the one before, and the largest so far. */
  private readonly factors: Doubles;
  /** The equilibrium at a load factor of 0. */
  private readonly origin: Doubles;
  private readonly gauge: Gauge;
  private follower!: PathNewton;

  /** `speed` is the length of the path per unit of the run's duration. */
  constructor(
    laws: Laws,
    monitor: Monitor,
    private readonly speed: number,
  ) {
    super(laws, monitor, { reactions: true, oneStep: false });
    const { scope, unknowns } = laws.model;
    [this.factors, this.origin] = [3, unknowns.state.length].map((length) => scope.doubles(length));
    this.gauge = new Gauge(laws.model);
  }

  override get vectors(): Doubles[] {
    return [...super.vectors, this.factors, this.origin];
  }

  override async enter(assembly: Assembly): ReturnType<Method["enter"]> {
    const sizes = await super.enter(assembly);
    this.follower = new PathNewton(this.system!, this.gauge);
    return sizes;
  }

  override async attempt(step: Step): Promise<void> {
    const [{ origin, follower }, { past, unknowns }] = [this, this.laws.model];
    const [factor, older, largest] = this.factors.view;
    const share = step.last > 0 ? step.length / step.last : 0;
    const guess = factor + share * (factor - older);
    await this.begin({ ...step, end: guess }, guess);
    if (step.start === 0) {
      await this.solve(step);
      origin.view.set(unknowns.state.view);
    } else {
      past.extrapolate(share);
      this.gauge.aim(past.old, 1, origin);
    }
    follower.arc = { start: step.start === 0 ? origin : past.old, length: this.speed * step.length, largest };
    this.scales = await follower.solve(share > 0, this.memory.scales);
  }

  override commit(step: Step, limit: number): number {
    const [[older, , largest], factor] = [this.factors.view, this.laws.model.grid.time];
    this.factors.view.set([factor, older, Math.max(largest, Math.abs(factor))]);
    return super.commit(step, limit);
  }

  override settle(): void {
    this.laws.model.grid.setTime(this.factors.view[0]);
  }

  outputs(): Record<string, number> {
    return { loadFactor: this.factors.view[0] };
  }

  override advice(): string {
    return `the load factor is ${brief(this.factors.view[0])}; the path may branch there, which an imperfection prevents`;
  }
}
