// A constant pressure holds only the mean volume of a quadratic triangle or tetrahedron. The rest of its dilatation is
// free, which makes it too soft in bending.
import { gradient } from "../../symbolic/derivative.js";
import { DISPLACEMENT } from "../../theory/fields.js";
import { isBox } from "../spaces/unknowns.js";
import type { Model } from "../state/model.js";
import type { ElementError } from "./element-error.js";

export function looseVolume(model: Model, material: number): ElementError | undefined {
  const { fields, stored } = model.materials[material];
  const pressure = fields.find(({ declaration }) => declaration.reduced);
  const isQuadratic = model.unknowns.nodal.get(DISPLACEMENT)?.space.order === 2;
  if (!pressure || !isQuadratic || model.partsOf(material).every(({ type }) => isBox(type.shape))) return undefined;
  // -(theta + p / K)
  const [unheld] = gradient(stored, [pressure.symbols[0][0]]);
  return {
    code: "coarse-mesh",
    cause: "with their constant pressure these cells are too soft in bending",
    cure: "refine them, or use quadrilaterals or hexahedra",
    square: unheld.squared(),
    bindings: model.readableIn(material),
    noticeable: 0.03,
  };
}
