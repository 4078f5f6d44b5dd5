// Newton's method solves regularised laws on its way where the exact ones hold it up. Each way is tried once in a step.
import { NEWTON } from "../../kernel/kernel.js";
import type { Search } from "./line-search.js";

/**
 * Where many points are about to start or stop flowing, Newton's method finds them only a few at a time. So if it stalls,
 * the non-smooth dissipation is regularised at about the size of the step's plastic strains, and the regularisation is
 * reduced in each iteration (continuation), as in an interior point method.
 */
export class SmoothingContinuation {
  smoothing = 1;
  private readonly residuals: number[] = [];

  constructor(private isAvailable: boolean) {}

  next(residual: number): number {
    const isStuck =
      this.residuals.push(residual) > 2 &&
      residual > Math.max(NEWTON.STALLED_RESIDUAL, NEWTON.STALLED_RATE * this.residuals.at(-2)!);
    this.smoothing =
      isStuck && this.isAvailable ? NEWTON.INITIAL_SMOOTHING : Math.max(1, this.smoothing / NEWTON.SMOOTHING_DECAY);
    this.isAvailable &&= !isStuck;
    return this.smoothing;
  }
}

/**
 * On one side of a corner of a return mapping the tangent may lack a stiffness altogether. A step then runs into the first
 * such corner, and the line search stops it there. So the corners are rounded by a logarithmic barrier, which the tangent
 * sees from afar. Its width falls only after a full step, which keeps the state near the central path.
 */
export class BluntingContinuation {
  blunting = 0;
  private taken = 1;

  constructor(private isAvailable: boolean) {}

  next({ share, ratio }: Search): number {
    this.taken *= share;
    if (this.isAvailable && this.taken < NEWTON.BLOCKED_SHARE) {
      this.isAvailable = false;
      this.blunting = NEWTON.INITIAL_BLUNTING;
    } else if (share === 1) {
      this.blunting /= Math.abs(ratio) < NEWTON.SMOOTH_RATIO ? NEWTON.FAST_DECAY : NEWTON.BLUNTING_DECAY;
      if (this.blunting < NEWTON.LEAST_BLUNTING) this.blunting = 0;
    }
    return this.blunting;
  }
}
