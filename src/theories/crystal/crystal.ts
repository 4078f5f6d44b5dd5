// What the theories of crystals share: slip systems, an orientation, and Hooke's law.
import {
  derived,
  dot,
  identity,
  inAxes,
  optional,
  orientation,
  type Reader,
  type Scalar,
  type Tensor,
  transpose,
  zeros,
} from "../../theory/index.js";
import { elasticConstants, readStiffness, type Stiffness, type StiffnessInputs } from "../classical/stiffness.js";
import { slipSystem, type SlipSystem, slipSystems } from "./slip-systems.js";

/**
 * The orientation may differ from grain to grain, and is then data of the tape. In the crystal's own axes the systems
 * stay sparse constants, so a law is shortest if it turns its few strains into those axes and works there.
 */
export interface Lattice {
  /** In the axes of the problem, and in those of the crystal. */
  systems: SlipSystem[];
  ownSystems: SlipSystem[];
  toCrystal(a: Tensor): Tensor;
  fromCrystal(a: Tensor): Tensor;
}

function latticeOf({
  slipSystems: systems,
  orientation: g = identity,
}: {
  slipSystems: SlipSystem[];
  orientation?: Tensor;
}): Lattice {
  return {
    systems: systems.map(({ direction, normal }) => slipSystem(dot(direction, g), dot(normal, g))),
    ownSystems: systems,
    toCrystal: (a) => inAxes(a, g),
    fromCrystal: (a) => inAxes(a, transpose(g)),
  };
}

/** For a theory with an elastic law of its own. */
export const latticeParameters = { slipSystems, orientation: optional(orientation), lattice: derived(latticeOf) };

/** `stiffness` is in the axes of the problem, and `ownStiffness` in those of the crystal. */
export const crystalParameters = {
  ...elasticConstants,
  ...latticeParameters,
  ownStiffness: derived((given: StiffnessInputs, reader: Reader): Stiffness =>
    readStiffness({ ...given, orientation: undefined }, reader),
  ),
};

/** The sum of slip times s n. */
export const plasticDistortion = (systems: readonly SlipSystem[], slips: readonly Scalar[]): Tensor =>
  systems.reduce((total, { schmid }, a) => total.plus(schmid.times(slips[a])), zeros(2));

/** Fields, history or quantities with one entry for each system: `slip1`, `slip2`, ... */
export function numbered<Name extends string, T>(name: Name, values: readonly T[]): Record<`${Name}${number}`, T> {
  return Object.fromEntries(values.map((value, a) => [`${name}${a + 1}`, value])) as Record<`${Name}${number}`, T>;
}

/** The reverse. */
export function bySystem<Name extends string, State extends Record<`${Name}${number}`, unknown>>(
  name: Name,
  state: State,
  { systems }: Lattice,
): State[`${Name}${number}`][] {
  return systems.map((_, a) => state[`${name}${a + 1}`]);
}

/** For a theory's `constants`: x, y and z of one system after another, in the axes of the problem. */
export const latticeConstants = ({ systems }: Lattice): Record<string, Scalar[]> => ({
  slipDirections: systems.flatMap(({ direction }) => direction.entries),
  slipNormals: systems.flatMap(({ normal }) => normal.entries),
});
