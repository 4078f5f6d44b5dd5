// What the unknowns were in earlier steps, and time derivatives by the backward formula of second order:
//   rate = weight (x - old) + offset,   weight = (1 + 2 r) / ((1 + r) dt),   offset = -r^2 (old - older) / ((1 + r) dt),
// where r is the ratio of this step to the last. With r = 0, after a corner of the load, it is backward Euler.
import type { Doubles, Scope } from "../../kernel/kernel.js";
import { namedVectors, type StateVector } from "./state-vector.js";

/** Beyond this ratio of steps the formula is not stable. */
const GREATEST_RATIO = 2.4;

export class TimeHistory {
  readonly old: Doubles;
  readonly older: Doubles;
  readonly oldRate: Doubles;
  readonly olderRate: Doubles;
  readonly rateOffset: Doubles;
  readonly accelerationOffset: Doubles;
  private weight = 0;

  constructor(
    private readonly scope: Scope,
    private readonly state: Doubles,
  ) {
    const vectors = Array.from({ length: 6 }, () => scope.doubles(state.length));
    [this.old, this.older, this.oldRate, this.olderRate, this.rateOffset, this.accelerationOffset] = vectors;
  }

  /** `name` and `at` are those of the vector that this is the past of. */
  stateVectors(name: string, at: StateVector["at"]): StateVector[] {
    const { old, older, oldRate, olderRate } = this;
    return namedVectors(at, { old, older, oldRate, olderRate }).map((vector) => ({
      ...vector,
      name: `${name}.${vector.name}`,
    }));
  }

  /** Sets the offsets for a step, given the last one or 0, and returns the weight. */
  begin(step: number, last: number): number {
    const { call } = this.scope;
    const { old, older, oldRate, olderRate, rateOffset, accelerationOffset } = this;
    const ratio = step <= GREATEST_RATIO * last ? step / last : 0;
    const lag = (ratio * ratio) / ((1 + ratio) * step);
    this.weight = (1 + 2 * ratio) / ((1 + ratio) * step);
    this.difference(rateOffset, lag, older, old);
    this.difference(accelerationOffset, lag, olderRate, oldRate);
    call.addScaled(accelerationOffset, -this.weight, oldRate, old.length);
    return this.weight;
  }

  /** Moves the state on by a share of the last step's change. */
  extrapolate(share: number): void {
    this.difference(this.state, share, this.old, this.older);
    this.scope.call.addScaled(this.state, 1, this.old, this.old.length);
  }

  /** The state becomes the old one. */
  commit(): void {
    this.olderRate.view.set(this.oldRate.view);
    this.difference(this.oldRate, this.weight, this.state, this.old);
    this.scope.call.addScaled(this.oldRate, 1, this.rateOffset, this.old.length);
    this.older.view.set(this.old.view);
    this.old.view.set(this.state.view);
  }

  rollBack(): void {
    this.state.view.set(this.old.view);
  }

  /** result = factor (a - b) */
  private difference(result: Doubles, factor: number, a: Doubles, b: Doubles): void {
    result.view.set(a.view);
    this.scope.call.addScaled(result, -1, b, a.length);
    this.scope.call.setScaled(result, factor, result, a.length);
  }
}
