// Says how a body that is not held can still move.
import { InputError } from "../../base/errors.js";
import { formatPoint, listed } from "../../base/wording.js";
import { boundingBox, pointAt } from "../../mesh/mesh.js";
import { difference, lengthOf, normalised, type Point } from "../../mesh/shapes.js";
import { einsum, normSquared, permutation, skew, sym } from "../../symbolic/tensor.js";
import { DISPLACEMENT, type TensorField } from "../../theory/fields.js";
import { generalisedOf } from "../conditions/generalised.js";
import { whole } from "../grid/grid.js";
import { piecesOf } from "../grid/pieces.js";
import { compileProgram, Sampler } from "../grid/sampler.js";
import type { NodalUnknown } from "../spaces/unknowns.js";
import type { Model } from "../state/model.js";
import type { Assembler } from "./assembler.js";

const unconstrained = (reason: string): InputError => new InputError("unconstrained", reason, ["conditions"]);

function displacementOf(model: Model): NodalUnknown | undefined {
  const u = model.unknowns.nodal.get(DISPLACEMENT);
  return u?.declaration.rank === 1 ? u : undefined;
}

/** Refuses, without solving, a piece of the mesh that nothing stops from moving along an axis. */
export function requireHeld({ model, laws, dependents }: Assembler): void {
  const u = displacementOf(model);
  // A ring cannot grow without strain.
  const isRadial = (component: number): boolean => model.grid.isRevolved && component === 0;
  const isGrounded = laws.all.some(({ conjugates }) =>
    conjugates.some(({ binding }) => binding.field === u && binding.derivative === 0 && !isRadial(binding.component)),
  );
  if (!u || isGrounded) return;
  const { pieceOfNode, pieces } = piecesOf(model.scope, u.space);

  // A translation is known by its piece and axis. A constraint stops it unless its factors on that translation cancel.
  const stopped = new Set<number>();
  for (const [index, { terms }] of dependents) {
    const sums = new Map<number, number>();
    for (const [other, factor] of [[index, -1], ...terms]) {
      const node = Math.floor((other - u.first) / u.width);
      if (node < 0 || node >= u.space.count || u.space.meaningOf(node).order > 0) continue;
      const translation = 3 * pieceOfNode[node] + ((other - u.first) % u.width);
      sums.set(translation, (sums.get(translation) ?? 0) + factor);
    }
    for (const [translation, sum] of sums) if (Math.abs(sum) > 1e-9) stopped.add(translation);
  }
  for (const piece of pieces) {
    const axes = u.components
      .filter((_, axis) => !isRadial(axis) && !stopped.has(3 * piece + axis))
      .map(({ name }) => name);
    if (axes.length === 0) continue;
    const place = formatPoint(pointAt(u.space.positions.view, piece), model.grid.dimension);
    const subject =
      pieces.length === 1 ? "the body" : `the mesh has ${pieces.length} separate pieces, and that at ${place}`;
    const remedy = listed(axes.map((axis) => `${u.name}.${axis}`));
    throw unconstrained(`${subject} can still move along ${listed(axes)}: fix ${remedy} somewhere`);
  }
}

/** Squared strains this far below the squared motion are rounding. */
const RIGID = 1e-9;

/** Describes the model's state, which has been set to a motion that takes no energy. `peak` is its largest unknown. */
export function describeFreeMotion(model: Model, peak: number): InputError {
  const { dimension, mesh } = model.grid;
  const [motion, strain, spin, ...means] = integrateMotion(model);
  const box = boundingBox(mesh.points);
  const size = lengthOf(difference(box.max, box.min));
  if (motion > 0 && strain * size * size < RIGID * motion) {
    if (spin * size * size < RIGID * motion) {
      return unconstrained(
        `the body can still move along ${directionName(means.slice(0, 3), dimension)}: fix u in that direction somewhere`,
      );
    }
    const axis = directionName(means.slice(3), 3);
    return unconstrained(
      `the body, or a part of it, can still rotate about ${axis}: fix u at a further point, away from the axis`,
    );
  }
  const causes =
    "add a condition on that field, or check the material's constants, the orders and the proportions of the cells";
  return unconstrained(`nothing holds ${model.describeUnknown(peak)}, as far as double precision can tell: ${causes}`);
}

/** The integrals of |u|^2, |sym grad u|^2, |skew grad u|^2, u and curl u. */
function integrateMotion(model: Model): number[] {
  return model.scope.temporary((scratch) => {
    const sums = scratch.doubles(9);
    const field = displacementOf(model) ?? generalisedOf(model);
    for (const part of field?.space.parts.keys() ?? []) {
      const symbolic = model.materials[part.material].fields.find(({ name }) => name === field!.name)!
        .value as TensorField;
      const [u, grad] =
        symbolic.rank === 1
          ? [symbolic, symbolic.grad]
          : [einsum("ijj->i", symbolic), einsum("ijjk->ik", symbolic.grad)];
      const curl = einsum("ijk,kj->i", permutation, grad);
      const outputs = [u, sym(grad), skew(grad)].map(normSquared).concat(u.entries, curl.entries);
      const program = compileProgram(outputs, model.bindings[part.material]);
      new Sampler(scratch, model.grid, whole(part), model.ruleOf(part), program).integrate(sums);
    }
    return Array.from(sums.view);
  });
}

function directionName(vector: Point, dimension: number): string {
  const largest = vector.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  const unit = normalised(vector).map((c) => Math.round(1000 * c * Math.sign(largest)) / 1000);
  return unit.includes(1) ? "xyz"[unit.indexOf(1)] : formatPoint(unit, dimension);
}
