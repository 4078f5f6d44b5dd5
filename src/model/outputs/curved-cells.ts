// A linear field on curved cells cannot hold a linear function of the position. It misses by d . grad f, where d is how far
// a point lies from where the cell's vertices would put it. In a plastic strain that error is taken up elastically, so
// once the plastic strain dwarfs the elastic one it locks the cells.
import type { Warning } from "../../base/warnings.js";
import { brief } from "../../base/wording.js";
import { gradient } from "../../symbolic/derivative.js";
import { abs, product, sum } from "../../symbolic/functions.js";
import { position } from "../../symbolic/place.js";
import { symbol } from "../../symbolic/scalar.js";
import { inner, Tensor } from "../../symbolic/tensor.js";
import { DISPLACEMENT, isBounded, isFlux } from "../../theory/fields.js";
import { compileProgram, Sampler } from "../grid/sampler.js";
import type { Model } from "../state/model.js";

/** The share of the forces from which it is worth a warning. */
const NOTICEABLE = 0.01;

/** Returns the function that checks the model's present state, unless the warning is among those `given`. */
export function watchCurvedCells(model: Model): (time: number, given: readonly Warning[]) => Warning[] {
  const watches = [...model.materials.keys()].flatMap((material) => watchMaterial(model, material) ?? []);
  return (time, given) => {
    for (const { subject, advice, measure } of watches) {
      const share = given.some(({ message }) => message.startsWith(subject)) ? 0 : measure();
      if (!(share > NOTICEABLE)) continue;
      const fact = `which makes up about ${brief(100 * Math.min(share, 1), 1)} % of the forces by t = ${brief(time)}`;
      return [{ code: "locking", message: `${subject}, ${fact}; ${advice}` }];
    }
    return [];
  };
}

function watchMaterial(
  model: Model,
  material: number,
): { subject: string; advice: string; measure(): number } | undefined {
  const { fields, quantities } = model.materials[material];
  const { nodal } = model.unknowns;
  const linear = fields.filter(
    (field) => field.declaration.plastic && !isFlux(field) && nodal.get(field.name)?.space.order === 1,
  );
  const [stress, strain] = ["stress", "strain"].map((name) => quantities.get(name));
  const u = fields.find(({ name }) => name === DISPLACEMENT);
  const isCurved = !model.isStraight && model.partsOf(material).some(({ type }) => type.order > 1);
  if (
    !isCurved ||
    model.grid.dimension === 1 ||
    linear.length === 0 ||
    !u ||
    !(stress instanceof Tensor && strain instanceof Tensor)
  )
    return undefined;

  const { space } = nodal.get(linear[0].name)!;
  const places = { space, width: 3, values: space.positions, first: 0 };
  const interpolated = position.entries.slice(0, model.grid.dimension).map(() => symbol("position"));
  const offset = interpolated.map((x, i) => position.at(i).minus(x));
  const misses = linear.flatMap(({ symbols }) =>
    symbols.map((derivatives) => sum(...offset.map((d, i) => d.times(derivatives[1 + i])))),
  );
  const [shearModulus] = gradient(stress.at(0, 1), [u.symbols[0][2]]);
  // The work 2 mu |miss|^2 that the error adds, against stress : strain.
  const spurious = product(2, abs(shearModulus), sum(...misses.map((miss) => miss.squared())));
  const bindings = new Map(model.readableIn(material));
  interpolated.forEach((x, component) => bindings.set(x, { field: places, component, derivative: 0 }));
  const program = compileProgram([spurious, inner(stress, strain)], bindings);
  const samplers = model
    .domainsOf(material)
    .map(({ patch, rule }) => new Sampler(model.scope, model.grid, patch, rule, program));
  const sums = model.scope.doubles(2);
  let mostWork = 0;
  const measure = (): number => {
    sums.view.fill(0);
    for (const sampler of samplers) sampler.integrate(sums);
    // Not the present work, which passes through zero as the load is reversed.
    mostWork = Math.max(mostWork, sums.view[1]);
    return sums.view[0] / mostWork;
  };
  const orders = linear.length > 1 ? "give the plastic fields the order 2" : `set orders: { ${linear[0].name}: 2 }`;
  const advice = linear.some(isBounded) ? "refine the curved cells" : `${orders}, or refine the curved cells`;
  return { subject: `materials[${material}]: a linear plastic field locks on these curved cells`, advice, measure };
}
