// Conditions whose force depends on the state, such as a follower pressure or a ratio of stresses. The tangent of such a
// term has a sparse part, from laws of its faces, and a part of rank one, from what depends on the whole body.
import type { SolveError } from "../../base/errors.js";
import type { Doubles } from "../../kernel/kernel.js";
import type { Integrator } from "../laws/integrator.js";
import type { Conditions } from "./conditions.js";

export interface StateDependentTerm {
  /** Laws of some faces. They are assembled with those of the materials, at the time of the loads. */
  readonly integrators: readonly Integrator[];
  readonly border?: Border;
}

/** The load  share(x) R load,  for the reaction R = motion . residual.  All vectors are on the unknowns. */
export interface Border {
  readonly load: Doubles;
  readonly motion: Doubles;
  /** The derivatives of the share, which `share` sets. */
  readonly shareSlopes: Doubles;
  /** In the present state. */
  share(): number;
  /** Throws unless supports take up all of the motion, and leave some of the load. */
  check(isFree: (vector: Doubles) => boolean): void;
  /** The error for a tangent that this makes singular. */
  singular(): SolveError;
}

/** Keeps the forces of the terms' laws in `conditions.force`, where the work and the inertia of a run look for them. */
export class FollowerForces {
  /** The other loads. */
  readonly dead: Doubles;
  private time = 0;

  constructor(
    private readonly conditions: Conditions,
    private readonly integrators: readonly Integrator[],
  ) {
    this.dead = conditions.scope.doubles(conditions.force.length);
  }

  /** To be called when the conditions have been updated. */
  update(): void {
    this.dead.view.set(this.conditions.force.view);
    this.time = this.conditions.model.clock.time;
    this.refresh();
  }

  /** For the present state. */
  refresh(): void {
    const { scope, force } = this.conditions;
    scope.call.setScaled(force, -1, this.dead, force.length);
    for (const integrator of this.integrators)
      Array.from(this.timed(integrator.addResidual({ residual: force, magnitude: null })));
    scope.call.setScaled(force, -1, force, force.length);
  }

  /** Runs a pass at the time of the loads, which at a jump lies a little to one side of that of the laws. */
  *timed(pass: Iterable<number>): Generator<number> {
    const { clock } = this.conditions.model;
    const { time } = clock;
    clock.time = this.time;
    try {
      yield* pass;
    } finally {
      clock.time = time;
    }
  }
}
