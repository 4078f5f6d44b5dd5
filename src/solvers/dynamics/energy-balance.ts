// The energy balance of a run: kinetic + stored + dissipated = initial + work, up to the error of the scheme.
import type { Doubles } from "../../kernel/kernel.js";
import type { Model } from "../../model/state/model.js";
import { namedVectors, type StateVector } from "../../model/state/state-vector.js";
import type { Energies } from "../stepping/scheme.js";

/** The work of the applied, the viscous and the internal forces, the energy at first, and the stored energy that no work made. */
const APPLIED = 0;
const VISCOUS = 1;
const INTERNAL = 2;
const INITIAL = 3;
const GIVEN = 4;

export class EnergyBalance {
  private readonly totals: Doubles;
  /** The state and the three forces when they were last booked. */
  private readonly last: Doubles[];

  /** `isLossy` tells that the laws may dissipate some of the work on them. */
  constructor(
    private readonly model: Model,
    private readonly isLossy: boolean,
  ) {
    this.totals = model.scope.doubles(5);
    this.last = [0, 1, 2, 3].map(() => model.scope.doubles(model.unknowns.nodalCount));
  }

  get stateVectors(): StateVector[] {
    return [
      ...namedVectors("global", { energyTotals: this.totals }),
      ...namedVectors("unknowns", { lastBooked: this.last }),
    ];
  }

  /** What the energy jumps by is work. At the start, only that of impulses is. Each list is [kinetic, stored]. */
  restart(after: number[], before: number[] | undefined, impulses: number): void {
    const totals = this.totals.view;
    if (!before) totals.set([impulses, 0, 0, after[0] + after[1] - impulses, after[1]]);
    else {
      totals[APPLIED] += after[0] + after[1] - before[0] - before[1];
      totals[GIVEN] += after[1] - before[1];
    }
  }

  /** `forces` are the applied, the viscous and the internal ones. */
  remember(x: Doubles, forces: readonly Doubles[]): void {
    [x, ...forces].forEach((vector, k) =>
      this.model.scope.call.setScaled(this.last[k], 1, vector, this.last[k].length),
    );
  }

  /** Books their work since then, by the trapezoidal rule. */
  advance(x: Doubles, forces: readonly Doubles[]): void {
    const { call } = this.model.scope;
    const [change, ...earlier] = this.last;
    call.setSum(change, x, -1, change, 0, x, change.length);
    this.add(
      forces.map(
        (force, k) => (call.dot(force, change, change.length) + call.dot(earlier[k], change, change.length)) / 2,
      ),
    );
    this.remember(x, forces);
  }

  add(works: readonly number[]): void {
    const totals = this.totals.view;
    works.forEach((work, k) => (totals[k] += work));
  }

  read(kinetic: number, stored: number): Energies {
    const totals = this.totals.view;
    const dissipated = totals[VISCOUS] + (this.isLossy ? totals[INTERNAL] - (stored - totals[GIVEN]) : 0);
    const total = kinetic + stored;
    const work = totals[APPLIED];
    return { kinetic, stored, total, work, dissipated, error: total + dissipated - work - totals[INITIAL] };
  }
}
