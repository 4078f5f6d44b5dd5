// One step of a linear problem. The matrix is factorised once. Further iterations refine the solution against the
// exact residual, and are the augmented Lagrangian updates of any multipliers.
import { InputError, SolveError } from "../../base/errors.js";
import type { Warning } from "../../base/warnings.js";
import { brief } from "../../base/wording.js";
import type { TangentSystem } from "../system/tangent-system.js";

/** The error, relative to the solution, at which the iteration stops. */
const TOLERANCE = 1e-12;
/** If it stalls instead, a last change below the first is rounding, and one below the second is reported. */
const ROUNDING = 1e-8;
const TOLERABLE = 1e-5;
/** The relative error of each iteration's solution, where that is iterated itself. */
const REFINEMENT = { plain: 1e-6, withPenalties: 1e-4 };
/** The residual that such a solution may leave in any equation, over the sizes of its terms. */
const UNBALANCED = 1e-9;
/** x . K x over x . diag(K) x, below which rounding alone leaves an error of some 1e-9. */
const SOFT = 1e-8;
const MAXIMUM_ITERATIONS = 40;
/** A multiplier's constraint that is missed by more than the first is reported, and by more than the second refused. */
const MISSED = [1e-7, 1e-4];
const MET = 1e-10;

/** `matrixKey` tells steps apart whose matrices differ. With `needsForces`, the system ends with those of the solution. */
export async function solveLinearStep(
  system: TangentSystem,
  matrixKey: string,
  needsForces: boolean,
): Promise<Warning[]> {
  const { monitor } = system;
  system.findLift();
  system.move(1);
  monitor.position.iteration = 1;
  if (system.assembledFor === matrixKey) await system.assembleResidual();
  else {
    await system.assemble();
    system.setUpCounts = await monitor.counting(() => system.updateSolver());
    system.assembledFor = matrixKey;
  }
  const warnings = await refine(system);
  if (needsForces) await system.assembleResidual();
  return warnings;
}

async function refine(system: TangentSystem): Promise<Warning[]> {
  const { monitor, solver } = system;
  const hasPenalties = system.model.materials.some(({ regularisation }) => regularisation.value !== 0);
  for (
    let iteration = 1, previous = 0, prescribed = 0, lastMiss = Infinity;
    ;
    monitor.position.iteration = ++iteration
  ) {
    if (iteration > 1) await system.assembleResidual();
    const isFinal = solver.iteratesToRounding && !hasPenalties && iteration === 1;
    await system.solve(isFinal ? undefined : hasPenalties ? REFINEMENT.withPenalties : REFINEMENT.plain);
    system.move(-1);
    if (isFinal && solver.iteratesToRounding && isAccurate(system)) return [];
    const step = solver.scaling.norm(system.step, "unknown");
    if (iteration === 1) prescribed = prescribedSize(system);
    const scale = prescribed + solver.scaling.norm(system.gatherFree(system.step), "unknown") + oldSize(system);
    const change = scale > 0 ? step / scale : 0;
    // In a uniform state the other fields are right at once, while the multipliers still converge.
    const miss = hasPenalties ? Math.max(0, ...missesOf(system, scale).map(({ miss }) => miss)) : 0;
    const isClosing = miss > MET && miss < lastMiss / 2 && iteration < MAXIMUM_ITERATIONS;
    if (iteration > 1 && !isClosing) {
      // If the changes go on falling at this rate, what is left is about the next one.
      const rate = change / previous;
      if (change === 0 || change * Math.min(rate, 1) < TOLERANCE) return checkMultipliers(system, scale);
      const hasStalled = rate > 0.5 && change < (rate >= 1 ? TOLERABLE : ROUNDING);
      if (hasStalled || iteration === MAXIMUM_ITERATIONS)
        return [...judgeStall(change), ...checkMultipliers(system, scale)];
    }
    previous = change;
    if (iteration > 1) lastMiss = miss;
  }
}

/**
 * Whether a solution that is accurate in its energy needs no refinement. Prescribed values may put far more energy into the
 * first residual than stays in the body, and a soft part with a small load has no share in it.
 */
function isAccurate(system: TangentSystem): boolean {
  const { prescribed } = system.assembler.reduction;
  const isMoved = prescribed.view[system.scope.call.largestEntry(prescribed, prescribed.length)] !== 0;
  return !isMoved && !isSoft(system) && isBalanced(system);
}

/** By the componentwise backward error (Oettli and Prager, Numer. Math. 6, 1964). */
function isBalanced({ scope, matrix, step, force }: TangentSystem): boolean {
  return scope.temporary((scratch) => {
    const { length } = step;
    const [residual, sizes] = [0, 1].map(() => scratch.doubles(length));
    const excess = scratch.doubles(1);
    matrix.multiply(step, residual);
    matrix.multiplySizes(step, sizes);
    scratch.call.addScaled(residual, -1, force, length);
    scratch.call.addExcess(residual, sizes, UNBALANCED, scratch.ints(length), length, excess);
    return excess.view[0] === 0;
  });
}

/** Whether the last solution has so little energy for its size that the rounding of the matrix shows in it. */
function isSoft({ scope, solver, step, force }: TangentSystem): boolean {
  const size = solver.scaling.norm(step, "unknown");
  return scope.call.dot(step, force, step.length) < SOFT * size * size;
}

/** A step that unloads to zero is judged against where it came from. */
const oldSize = (system: TangentSystem): number =>
  system.solver.scaling.norm(system.gatherFree(system.step, system.model.past.old), "unknown");

/** The norm of free values as large as their field's prescribed ones: the scale of a solution that is zero. */
function prescribedSize(system: TangentSystem): number {
  const { model, reduction } = system.assembler;
  return system.scope.temporary((scratch) => {
    const sizes = scratch.doubles(model.unknowns.nodalCount);
    for (const { first, width, space } of model.unknowns.nodal.values()) {
      const values = reduction.prescribed.part(first, width * space.count);
      if (values.length > 0)
        sizes.part(first, values.length).view.fill(values.view[scratch.call.largestEntry(values, values.length)]);
    }
    return system.solver.scaling.norm(system.gatherFree(system.step, sizes), "unknown");
  });
}

function judgeStall(change: number): Warning[] {
  const fact = `the solution keeps changing by ${brief(change, 2)} of its size`;
  const cause = "check the orders, the penalty, very thin cells and extreme contrasts of stiffness";
  if (!(change < TOLERABLE))
    throw new SolveError("not-converged", `the equations are ill-conditioned: ${fact}; ${cause}`);
  return change < ROUNDING
    ? []
    : [{ code: "ill-conditioned", message: `rounding limits the accuracy: ${fact}; ${cause}` }];
}

/** For each multiplier, the root of the work of its last change, relative to the solution. */
function missesOf(
  { model, scope, condensed, change }: TangentSystem,
  scale: number,
): { name: string; material: number; miss: number }[] {
  return model.unknowns.ofMaterial.flatMap((fields, material) =>
    fields.flatMap(({ name, declaration, first, width, space }) => {
      if (!declaration.penalty || scale === 0) return [];
      const work = scope.call.dot(condensed.part(first), change.part(first), width * space.count);
      return { name, material, miss: Math.sqrt(Math.abs(work)) / scale };
    }),
  );
}

/** Multipliers grow without end, while the rest settles, if the conditions do not let their constraint be met. */
function checkMultipliers(system: TangentSystem, scale: number): Warning[] {
  return missesOf(system, scale).flatMap(({ name, material, miss }): Warning[] => {
    const fault = `the conditions leave no way to meet the constraint that '${name}' enforces in materials[${material}]`;
    const message = `${fault}: it is missed by ${brief(miss, 2)}; refine the mesh between supports, or free a boundary`;
    if (miss > MISSED[1]) throw new InputError("contradiction", message, ["conditions"]);
    return miss > MISSED[0] ? [{ code: "inexact-constraint", message }] : [];
  });
}
