// What the crystals share that have the signed slip of each system as a field: `slip1`, `slip2`, ...
import {
  type Field,
  inner,
  scalar,
  type Scalar,
  type ScalarField,
  sym,
  type Tensor,
  type TensorField,
} from "../../theory/index.js";
import { bySystem, type Lattice, numbered, plasticDistortion } from "./crystal.js";
import { necessaryDensities } from "./slip-resistance.js";

export type Slips = Record<`slip${number}`, ScalarField>;

export const slipFields = ({ systems }: Lattice): Record<`slip${number}`, Field<ScalarField>> =>
  numbered(
    "slip",
    systems.map(() => scalar({ order: 1, plastic: true })),
  );

/** sym(grad u - sum of slip s n), in the crystal's axes. */
export const latticeStrain = (state: Slips & { u: TensorField }, lattice: Lattice): Tensor =>
  sym(lattice.toCrystal(state.u.grad).minus(plasticDistortion(lattice.ownSystems, bySystem("slip", state, lattice))));

/** The plastic strain and distortion, and the densities -s . grad slip / burgers of edges and t . grad slip / burgers of screws. */
export function slipFieldQuantities(state: Slips, lattice: Lattice, burgers?: Scalar): Record<string, Scalar | Tensor> {
  const slips = bySystem("slip", state, lattice);
  const distortion = plasticDistortion(lattice.systems, slips);
  const edges = slips.map(({ grad }, a) => inner(grad, lattice.systems[a].direction).negated());
  const screws = slips.map(({ grad }, a) => inner(grad, lattice.systems[a].tangent));
  return {
    plasticStrain: sym(distortion),
    plasticDistortion: distortion,
    ...necessaryDensities(edges, screws, burgers),
  };
}
