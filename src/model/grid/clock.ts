// The time and the step, where tapes read them. A clock belongs to no mesh.
import type { Doubles, Scope } from "../../kernel/kernel.js";

export class Clock {
  /** Those of the `clockSymbols`: time, step, duration, weight of rates, smoothing and blunting. */
  readonly values: Doubles;

  constructor(scope: Scope) {
    this.values = scope.doubles([1, 1, 1, 1, 1, 0]);
  }

  get time(): number {
    return this.values.view[0];
  }

  set time(time: number) {
    this.values.view[0] = time;
  }

  get duration(): number {
    return this.values.view[2];
  }

  get rateWeight(): number {
    return this.values.view[3];
  }

  /** The factor on the regularisation of a non-smooth dissipation. */
  set smoothing(factor: number) {
    this.values.view[4] = factor;
  }

  /** The relative width to which the corners of a return mapping are rounded. */
  set blunting(width: number) {
    this.values.view[5] = width;
  }

  /** For a step that ends at `time`. */
  set(time: number, step: number, rateWeight: number, duration = this.duration): void {
    this.values.view.set([time, step, duration, rateWeight, 1, 0]);
  }
}
