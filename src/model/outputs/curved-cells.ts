// A linear field on curved cells cannot hold a linear function of the position. It misses by d . grad f, where d is how far
// a point lies from where the cell's vertices would put it. In a plastic strain that error is taken up elastically, so
// once the plastic strain dwarfs the elastic one it locks the cells.
import { sum } from "../../symbolic/functions.js";
import { position } from "../../symbolic/place.js";
import { symbol } from "../../symbolic/scalar.js";
import { isBounded, isFlux } from "../../theory/fields.js";
import type { Model } from "../state/model.js";
import type { ElementError } from "./element-error.js";

export function curvedCells(model: Model, material: number): ElementError | undefined {
  const { nodal } = model.unknowns;
  const linear = model.materials[material].fields.filter(
    (field) => field.declaration.plastic && !isFlux(field) && nodal.get(field.name)?.space.order === 1,
  );
  const isCurved = !model.isStraight && model.partsOf(material).some(({ type }) => type.order > 1);
  if (!isCurved || linear.length === 0) return undefined;

  const { space } = nodal.get(linear[0].name)!;
  const places = { space, width: 3, values: space.positions, first: 0 };
  const interpolated = position.entries.slice(0, model.grid.dimension).map(() => symbol("position"));
  const offset = interpolated.map((x, i) => position.at(i).minus(x));
  const misses = linear.flatMap(({ symbols }) =>
    symbols.map((derivatives) => sum(...offset.map((d, i) => d.times(derivatives[1 + i])))),
  );
  const bindings = new Map(model.readableIn(material));
  interpolated.forEach((x, component) => bindings.set(x, { field: places, component, derivative: 0 }));
  const orders = linear.length > 1 ? "give the plastic fields the order 2" : `set orders: { ${linear[0].name}: 2 }`;
  return {
    code: "locking",
    cause: "a linear plastic field locks on these curved cells",
    cure: linear.some(isBounded) ? "refine the curved cells" : `${orders}, or refine the curved cells`,
    square: sum(...misses.map((miss) => miss.squared())).times(2),
    bindings,
    noticeable: 0.01,
  };
}
