// Watches a run for what would make its results wrong without a sign: jumps at the ends, and errors in the energy.
import type { Warning } from "../../base/warnings.js";
import { brief } from "../../base/wording.js";
import type { Doubles } from "../../kernel/kernel.js";
import type { Model } from "../../model/state/model.js";
import { namedVectors, type StateVector } from "../../model/state/state-vector.js";
import type { Energies } from "../stepping/scheme.js";
import { notForWeno } from "./line.js";

/** The share of its size by which a field may jump at an end, and that of the energy which the scheme may make or lose. */
const JUMP = 0.01;
const ENERGY = 0.05;
/** Steps between two looks at the energy. */
const INTERVAL = 50;

export class WenoChecks {
  /** For each field: its largest size and jump so far, and the place and time of that jump. */
  private readonly jumps: Doubles;
  /** The steps taken, the largest energy, and its largest error. */
  private readonly energy: Doubles;

  constructor(private readonly model: Model) {
    [this.jumps, this.energy] = [8, 3].map((length) => model.scope.doubles(length));
  }

  get stateVectors(): StateVector[] {
    return namedVectors("global", { largestJumps: this.jumps, energyError: this.energy });
  }

  noteJump(field: number, size: number, jump: number, index: number): void {
    const record = this.jumps.view.subarray(4 * field);
    record[0] = Math.max(record[0], size);
    if (jump > record[1]) record.set([jump, index, this.model.clock.time], 1);
  }

  /** The characteristic form holds the derivatives of the fields, so those must be continuous. */
  requireNoJump(): void {
    for (const field of [0, 1]) {
      const [size, jump, index, time] = this.jumps.view.subarray(4 * field);
      if (jump <= JUMP * size) continue;
      const fact = `cannot follow the jump of ${this.model.describeUnknown(index)} by ${brief(jump, 3)} near t = ${brief(time, 3)}`;
      throw notForWeno(fact, ["conditions"], "make the start and the supports continuous");
    }
  }

  /** To be called after each step. Only the whole run tells what counts as a small energy. */
  noteStep(energies: () => Energies, isLast: boolean): Warning[] {
    if (++this.energy.view[0] % INTERVAL !== 0 && !isLast) return [];
    const { total, error } = energies();
    const record = this.energy.view;
    record[1] = Math.max(record[1], total, total - error);
    if (!(Math.abs(error) <= Math.abs(record[2]))) record[2] = error;
    if (!isLast || Math.abs(record[2]) <= ENERGY * record[1]) return [];
    const fact = `the scheme has ${record[2] < 0 ? "lost" : "made"} ${brief((100 * Math.abs(record[2])) / record[1], 2)} % of the largest energy`;
    return [{ code: "coarse-mesh", message: `mesh: ${fact}, so it does not resolve these waves; refine the mesh` }];
  }
}
