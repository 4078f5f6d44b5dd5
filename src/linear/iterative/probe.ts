// Tests a matrix by iterating on A z = 0 from an irregular z. Of a regular matrix nothing is left, and of a singular one a null
// vector. Conjugate gradients cannot get that far on an indefinite one.
import type { Monitor } from "../../base/monitor.js";
import type { Doubles, Scope } from "../../kernel/kernel.js";
import { NULL_RESIDUAL } from "../solver.js";
import { iterate, type KrylovMethod, type Outcome, type PreconditionedSystem } from "./krylov.js";

/** A null vector has a share of 1 / sqrt(equations) in z, and less than this part of that by a chance of about as much. */
const UNLIKELY = 1e-3;
/** The error of an iteration that has nothing more to remove. */
const EXHAUSTED = 1e-12;

export type Verdict = Omit<Outcome, "end"> & { end: Outcome["end"] | "singular" };

/** If the matrix is singular, z is left as a null vector. Its entries may have `noise` times the usual rounding. */
export async function probe(
  scope: Scope,
  method: KrylovMethod,
  system: PreconditionedSystem,
  z: Doubles,
  { limit, noise }: { limit: number; noise: number },
  monitor: Monitor,
): Promise<Verdict> {
  const { call } = scope;
  const { size, scale, matrix } = system;
  const normOf = (x: Doubles, isUnknown: boolean): number =>
    Math.sqrt(call.scaledSquare(x, scale, Number(isUnknown), size));
  const tolerance = UNLIKELY / Math.sqrt(size);
  call.fillIrregular(z, size, 0);
  call.multiplyEach(z, z, scale, size);
  // What the first round leaves of a null vector is small beside its rounding, so a second cleans it.
  for (let round = 0, iterations = 0; ; round++) {
    const verdict = await scope.temporary(async (scratch): Promise<Verdict> => {
      const [force, removed, left] = [0, 1, 2].map(() => scratch.doubles(size));
      call.setScaled(z, 1 / normOf(z, true), z, size);
      matrix.multiply(z, force);
      let isStuck = false;
      function* remainders(): Generator<number> {
        for (const error of method(scratch, system, force, removed)) {
          call.setSum(left, z, -1, removed, 0, z, size);
          const remainder = normOf(left, true);
          isStuck = remainder > tolerance && error < (round === 0 ? EXHAUSTED : UNLIKELY);
          // A remainder that stays is no stall while the error falls.
          yield isStuck ? 0 : Math.min(remainder, Math.max(Math.sqrt(error), 2 * tolerance));
        }
      }
      const outcome = await iterate(remainders(), tolerance, limit, monitor);
      if (!isStuck) return outcome;
      z.view.set(left.view);
      matrix.multiply(z, force);
      return {
        ...outcome,
        end: normOf(force, false) < noise * NULL_RESIDUAL * normOf(z, true) ? "singular" : "stalled",
      };
    });
    iterations += verdict.iterations;
    if (round > 0 || verdict.end !== "stalled" || verdict.error > 0) return { ...verdict, iterations };
  }
}
