// Bounds on nodal values, by the semi-smooth Newton method on  y - clamp(y - r / k, low, high) = 0,  with k the diagonal
// of the tangent (Hintermüller, Ito and Kunisch, SIAM J. Optim. 13, 2002). The equation of a value that a bound holds is
// cut off from the others within the same pattern, so the ordering stays, and so does symmetry.
import { InputError } from "../../base/errors.js";
import type { Doubles, Struct } from "../../kernel/kernel.js";
import type { Bounds } from "../../model/laws/bounds.js";
import type { Solve, TangentSystem } from "./tangent-system.js";

/** The rounding of a value that the conditions set, as a share of the largest. */
const SLACK = 1e-10;

export class ActiveSet {
  private readonly box: Struct<"Box">;
  private readonly values: Doubles;
  private readonly diagonal: Doubles;
  private readonly mask: Doubles;
  private readonly gap: Doubles;
  /** The forces that closing the gaps puts on the other equations. */
  private readonly carried: Doubles;
  private readonly work: Doubles;
  /** The forces of the last solution. */
  private readonly accepted: Doubles;

  constructor(
    private readonly system: TangentSystem,
    private readonly bounds: Bounds,
  ) {
    const { scope, size: count } = system.equations;
    const vector = (): Doubles => scope.doubles(count);
    const low = vector();
    const high = vector();
    this.values = vector();
    this.diagonal = vector();
    this.mask = vector();
    this.gap = vector();
    this.carried = vector();
    this.work = vector();
    const { values, diagonal, mask, gap } = this;
    this.box = scope.struct("Box", { count, low, high, values, diagonal, mask, gap });
    this.accepted = scope.doubles(count);
    mask.view.fill(1);
  }

  /** Brings a state that meets the constraints within its bounds. */
  confine(): void {
    const { scope, model, equations, assembler } = this.system;
    const { state, nodalCount } = model.unknowns;
    const crossed = scope.call.firstCrossed(this.located(), SLACK);
    if (crossed >= 0) {
      const reason = `no value of ${model.describeUnknown(equations.unknownOf(crossed))} meets all its bounds`;
      throw new InputError("contradiction", reason, ["materials"]);
    }
    if (!scope.call.clampToBox(this.box)) return;
    equations.expand(this.values, state);
    scope.call.addScaled(state, 1, assembler.reduction.prescribed, nodalCount);
  }

  /**
   * Finds the set from the system's forces, and returns the residual of the semi-smooth equations. With a `weight` of 0,
   * it holds all values that are at a bound.
   */
  select(weight = 1): Doubles {
    const { scope, matrix, force } = this.system;
    scope.call.readDiagonal(matrix.pattern.struct, matrix.values, this.diagonal);
    scope.call.selectActive(this.located(), force, weight, this.work);
    this.carried.view.fill(0);
    return this.work;
  }

  /** Cuts the held values out of the matrix. Those that were cut out before add nothing to the carried forces. */
  isolate(): void {
    const { scope, matrix } = this.system;
    matrix.multiply(this.gap, this.work);
    scope.call.addScaled(this.carried, 1, this.work, this.work.length);
    for (const half of [matrix.values, matrix.upper])
      if (half) scope.call.isolate(matrix.pattern.struct, half, this.mask, 1);
  }

  /** The step that closes the gaps and balances the other forces. With a `share` of 0, the held values stay. */
  async solve(solve: Solve, force: Doubles, step: Doubles, share = 1): Promise<void> {
    const { scope } = this.system;
    const { work, mask } = this;
    scope.call.setSum(work, force, -share, this.carried, 0, force, work.length);
    scope.call.multiplyEach(work, work, mask, work.length);
    await solve(work, step);
    scope.call.addScaled(step, share, this.gap, work.length);
  }

  /** A measure of how far a step would take values past their bounds. With `holds`, they join the set. */
  overstep(step: Doubles, holds: boolean): number {
    return this.system.scope.call.overstep(this.box, step, Number(holds));
  }

  /** Takes a solution. Nothing has kept a value within its bounds that is prescribed, or that follows several others. */
  accept(): void {
    const { scope, model, force } = this.system;
    this.accepted.view.set(force.view);
    const index = scope.call.firstOutside(this.bounds.limits, model.unknowns.state, SLACK);
    if (index < 0) return;
    const reason = `this takes ${model.describeUnknown(index)} past its bounds; a tie keeps them only between pairs of nodes`;
    throw new InputError("contradiction", reason, this.system.assembler.dependents.get(index)?.sources[0]);
  }

  /** Shows the multipliers and the set of a solution to the outputs. */
  publish(): void {
    const { scope, model, assembler } = this.system;
    const { box, work, bounds } = this;
    const { struct } = assembler.reduction;
    scope.call.spreadMultipliers(box, struct, this.accepted, bounds.volumes, work, model.multiplier!, model.active!);
  }

  /** The box of this step, with the state's free values. */
  private located(): Struct<"Box"> {
    const { struct, prescribed } = this.system.assembler.reduction;
    this.system.scope.call.setBox(this.box, this.bounds.limits, struct, prescribed);
    this.system.gatherFree(this.values);
    return this.box;
  }
}
