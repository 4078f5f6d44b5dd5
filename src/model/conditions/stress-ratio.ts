// A load that keeps the mean true stress on one face at a multiple of that on another, which supports hold.
import { InputError, type Path, SolveError } from "../../base/errors.js";
import type { Doubles } from "../../kernel/kernel.js";
import { sideRule } from "../../mesh/quadrature.js";
import { dotProduct, type Point } from "../../mesh/shapes.js";
import { gradient } from "../../symbolic/derivative.js";
import { type Scalar, ZERO } from "../../symbolic/scalar.js";
import { inner, Tensor } from "../../symbolic/tensor.js";
import type { Material } from "../../theory/material.js";
import { cellOfSide } from "../grid/grid.js";
import { Pass } from "../grid/pass.js";
import { compileProgram, Sampler } from "../grid/sampler.js";
import { selectSides, type Where } from "../spaces/selection.js";
import type { NodalUnknown } from "../spaces/unknowns.js";
import type { Conditions } from "./conditions.js";
import { areaVector, displacementOf } from "./follower.js";
import { contractedTerms, nodeNormals, PLANAR } from "./normals.js";
import type { Border, StateDependentTerm } from "./state-dependent.js";
import { conditionPath } from "./supports.js";

/** Gives an integral in the present state, and writes its derivatives with respect to the unknowns. */
type Integral = (slopes: Doubles) => number;

/** A plane face on the boundary. */
class Face {
  readonly normal: Point;
  /** The nodal values of a unit translation along the normal. */
  readonly motion: Doubles;
  /** The deformed area, as seen along that normal. */
  readonly area: Integral;
  private readonly sides: number[];

  constructor(
    private readonly conditions: Conditions,
    u: NodalUnknown,
    where: Where,
  ) {
    const { model, scope } = conditions;
    this.sides = selectSides(model, where);
    const { normals } = nodeNormals(model, u.space, this.sides);
    const all = [...normals.values()].flat();
    const isOuter = (side: number): boolean =>
      model.topology.opposite[side] < 0 && u.space.parts.has(model.grid.partOf(cellOfSide(side)));
    if (!this.sides.every(isOuter) || all.some((n) => dotProduct(n, all[0]) < PLANAR))
      throw new InputError(
        "invalid-value",
        "a stress ratio needs one plane face on the boundary of a solid",
        where.path,
      );
    this.normal = all[0];
    this.motion = scope.doubles(model.unknowns.state.length);
    for (const node of normals.keys())
      for (const [index, factor] of contractedTerms(u, node, [this.normal])) this.motion.view[index] = factor;
    this.area = this.integral(areaVector);
  }

  /** Of a vector's component along the normal. */
  integral(vectorOf: (material: Material) => Tensor): Integral {
    const { model, scope } = this.conditions;
    const pieces = model.grid.sidePatches(this.sides).map((patch) => {
      const { material, type } = patch.part;
      const value = inner(
        vectorOf(model.materials[material]),
        Tensor.from(1, (i) => this.normal[i]),
      );
      const bindings = [...model.bindings[material]];
      const slopes = gradient(
        value,
        bindings.map(([input]) => input),
      );
      const used = bindings.filter((_, k) => slopes[k] !== ZERO);
      const outputs = [value, ...slopes.filter((slope) => slope !== ZERO)];
      const program = compileProgram(
        outputs,
        new Map(used),
        used.map(([input]) => input),
      );
      const rule = sideRule(type.shape, patch.side!, 2 * model.orderOf(material));
      const fields = [...new Set(used.map(([, { field }]) => field))];
      const sampler = new Sampler(scope, model.grid, patch, rule, program, fields);
      const conjugates = used.map(([, binding], k) => ({ binding, register: program.tape.outputs[k + 1] }));
      return { sampler, pass: new Pass(scope, sampler, { conjugates }) };
    });
    const total = scope.doubles(1);
    return (slopes) => {
      for (const vector of [slopes, total]) vector.view.fill(0);
      for (const { sampler, pass } of pieces) {
        for (const { count } of sampler.batches())
          scope.call.addIntegrals(sampler.domain, count, sampler.law.outputs, 1, total);
        pass.addTo(slopes);
      }
      return total.view[0];
    };
  }
}

/** The force on the loaded face is share R, for the reaction R on the held one and share = ratio area / held area. */
export class StressRatio implements StateDependentTerm, Border {
  readonly integrators = [];
  readonly border = this;
  /** A unit force, spread evenly over the loaded face. */
  readonly load: Doubles;
  /** A unit translation of the held face. */
  readonly motion: Doubles;
  readonly shareSlopes: Doubles;
  private readonly path: Path;
  private readonly spare: Doubles;
  private readonly areas: Integral[];
  private ratio = 0;

  constructor(
    private readonly conditions: Conditions,
    u: NodalUnknown,
    faces: [loaded: Where, held: Where],
    ratio: Scalar,
  ) {
    const { scope, model } = conditions;
    this.path = conditionPath(faces[0]);
    if (u.space.hasDerivativeNodes || (u.declaration.derivatives ?? 1) > 1)
      throw new InputError(
        "invalid-value",
        "a stress ratio needs a displacement that is not a smooth field",
        this.path,
      );
    const [loaded, held] = faces.map((where) => new Face(conditions, u, where));
    if (Math.abs(dotProduct(loaded.normal, held.normal)) > 1e-6)
      throw new InputError("invalid-value", "the two faces of a stress ratio must be at right angles", this.path);
    const { length } = model.unknowns.state;
    this.load = scope.doubles(length);
    this.shareSlopes = scope.doubles(length);
    this.spare = scope.doubles(length);
    this.motion = held.motion;
    this.areas = [loaded.area, held.area];
    loaded.integral(displacementOf)(this.load);
    scope.call.setScaled(this.load, 1 / scope.call.dot(this.load, loaded.motion, length), this.load, length);
    const evaluate = conditions.follow([ratio], [[0, 0, 0]]);
    conditions.addLoad([ratio], this.path, () => {
      [this.ratio] = evaluate();
      if (!Number.isFinite(this.ratio)) throw new InputError("invalid-value", "the ratio is not finite", this.path);
    });
  }

  check(isFree: (vector: Doubles) => boolean): void {
    const refuse = (reason: string, key: string): never => {
      throw new InputError("invalid-value", reason, [...this.path, key]);
    };
    if (isFree(this.motion)) refuse("this stress is read from supports, so fix the face along its normal", "of");
    if (!isFree(this.load)) refuse("this face is held along its normal, so no load can set its stress", "where");
  }

  singular(): SolveError {
    return new SolveError("not-converged", "no state has this ratio of stresses", this.path);
  }

  share(): number {
    const { shareSlopes, spare, ratio } = this;
    const { call } = this.conditions.scope;
    const area = this.areas[0](shareSlopes);
    const held = this.areas[1](spare);
    call.addScaled(shareSlopes, -area / held, spare, spare.length);
    call.setScaled(shareSlopes, ratio / held, shareSlopes, spare.length);
    return (ratio * area) / held;
  }
}
