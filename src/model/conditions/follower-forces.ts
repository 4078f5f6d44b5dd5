// Keeps the loads that follow the body in `conditions.force`, where the work and the inertia of a run look for them.
import type { Doubles } from "../../kernel/kernel.js";
import type { Conditions } from "./conditions.js";

export class FollowerForces {
  /** The other loads. */
  readonly dead: Doubles;
  private time = 0;

  constructor(private readonly conditions: Conditions) {
    this.dead = conditions.scope.doubles(conditions.force.length);
  }

  /** To be called when the conditions have been updated. */
  follow(): void {
    this.dead.view.set(this.conditions.force.view);
    this.time = this.conditions.model.grid.time;
    this.refresh();
  }

  /** For the present state. */
  refresh(): void {
    const { scope, force, followers } = this.conditions;
    scope.call.setScaled(force, -1, this.dead, force.length);
    for (const own of followers) Array.from(this.timed(own.addResidual({ residual: force, magnitude: null })));
    scope.call.setScaled(force, -1, force, force.length);
  }

  /** Runs a pass at the time of the loads, which at a jump lies a little to one side of that of the laws. */
  *timed(pass: Iterable<number>): Generator<number> {
    const { clock, time } = this.conditions.model.grid;
    clock.view[0] = this.time;
    try {
      yield* pass;
    } finally {
      clock.view[0] = time;
    }
  }
}
