// Warns when the work of an element's known error becomes a real share of the work of the stresses.
import type { Warning } from "../../base/warnings.js";
import { brief } from "../../base/wording.js";
import { gradient } from "../../symbolic/derivative.js";
import { abs } from "../../symbolic/functions.js";
import { inner, Tensor } from "../../symbolic/tensor.js";
import { DISPLACEMENT } from "../../theory/fields.js";
import { compileProgram, Sampler } from "../grid/sampler.js";
import type { Model } from "../state/model.js";
import { curvedCells } from "./curved-cells.js";
import type { ElementError } from "./element-error.js";
import { looseVolume } from "./loose-volume.js";

/** Returns the function that checks the model's present state, unless the warning is among those `given`. */
export function watchElementErrors(model: Model): (time: number, given: readonly Warning[]) => Warning[] {
  const watches = (model.grid.dimension > 1 ? [...model.materials.keys()] : []).flatMap((material) =>
    [curvedCells, looseVolume].flatMap((kind) => {
      const error = kind(model, material);
      const measure = error && shareOf(model, material, error);
      return measure ? [{ ...error, subject: `materials[${material}]: ${error.cause}`, measure }] : [];
    }),
  );
  return (time, given) =>
    watches.flatMap(({ code, subject, cure, noticeable, measure }) => {
      const share = given.some(({ message }) => message.startsWith(subject)) ? 0 : measure();
      const fact = `which changes the result by about ${brief(100 * share, 1)} % at t = ${brief(time)}`;
      return share > noticeable ? [{ code, message: `${subject}, ${fact}; ${cure}` }] : [];
    });
}

/** The error's work over stress : strain. */
function shareOf(model: Model, material: number, { square, bindings }: ElementError): (() => number) | undefined {
  const { fields, quantities } = model.materials[material];
  const [stress, strain] = ["stress", "strain"].map((name) => quantities.get(name));
  const u = fields.find(({ name }) => name === DISPLACEMENT);
  if (!u || !(stress instanceof Tensor && strain instanceof Tensor)) return undefined;
  // The mean of the two, since a couple stress solid adds its coupling to one and takes it from the other.
  const [xy, yx] = gradient(stress.at(0, 1), [u.symbols[0][2], u.symbols[1][1]]);
  const program = compileProgram([abs(xy.plus(yx)).times(square).over(2), inner(stress, strain)], bindings);
  const samplers = model
    .domainsOf(material)
    .map(({ patch, rule }) => new Sampler(model.scope, model.grid, patch, rule, program));
  const sums = model.scope.doubles(2);
  let mostWork = 0;
  return () => {
    sums.view.fill(0);
    for (const sampler of samplers) sampler.integrate(sums);
    // Not the present work, which passes through zero as the load is reversed.
    mostWork = Math.max(mostWork, sums.view[1]);
    return mostWork > 0 ? sums.view[0] / mostWork : 0;
  };
}
