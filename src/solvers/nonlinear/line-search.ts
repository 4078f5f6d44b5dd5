// The line search of Newton's method. It looks at the force along the step, over its value at the start.
import { NEWTON } from "../../kernel/kernel.js";

/** A share of the step, and that ratio there. */
export interface Search {
  share: number;
  ratio: number;
}

export const FULL_STEP: Search = { share: 1, ratio: 0 };

/** Shares of the step on either side of the one at which the ratio vanishes. */
export class Bracket {
  private low: Search = { share: 0, ratio: 1 };
  private high?: Search;

  /**
   * A shortened step must come near the root. One that stops before a corner of the law leaves the next tangent as blind
   * to that corner as the last.
   */
  accepts(ratio: number): boolean {
    return ratio >= -NEWTON.OVERSHOOT && (!this.high || ratio <= NEWTON.UNDERSHOOT);
  }

  /** The next share, by false position. That creeps up to a corner, so a trial that fell short is followed by bisection. */
  next(share: number, ratio: number): number {
    if (ratio > 0) this.low = { share, ratio };
    else this.high = { share, ratio };
    const { low } = this;
    const high = this.high!;
    const secant = low.ratio / (low.ratio - high.ratio);
    return low.share + (high.share - low.share) * Math.max(secant, low.share > 0 ? 0.5 : 0.1);
  }

  /** The next share after one at which a law has failed. The search starts anew, below it. */
  retreat(share: number): number {
    this.low = { share: 0, ratio: 1 };
    this.high = undefined;
    return share / 4;
  }
}
