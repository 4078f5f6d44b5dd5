// The surface law of Voyiadjis and Song's model, in the symbols of flow.ts. It has constants of its own in place of the
// material's, and acts on each side of a grain boundary.
import {
  constant,
  derived,
  type Formula,
  nonNegative,
  normSquared,
  optional,
  type Parameter,
  positive,
  pow,
  product,
  type Reader,
  type Scalar,
  type ScalarLike,
  withDefault,
  work,
} from "../../../theory/index.js";
import { rateFactor } from "../power-law.js";
import { ep, eToThe, type FlowStep, homologous, type State } from "./flow.js";
import { type Constants, softeningBy } from "./parameters.js";

type Given = Record<string, Scalar | undefined>;

const NEEDED = ["yieldStress", "referenceRate", "rateSensitivity"];

/** The constants of the dissipative part come with its length, and do nothing without it. */
function readDissipativeLength(given: Given, reader: Reader): Scalar {
  const { dissipativeLength = constant(0) } = given;
  const idle = !given.dissipativeLength && [...NEEDED, "hardening", "softening"].find((name) => given[name]);
  if (idle) reader.at(idle).fail("this has no effect without a 'dissipativeLength' in the law");
  const missing = dissipativeLength.value !== 0 && NEEDED.find((name) => !given[name]);
  if (missing) reader.fail(`a dissipativeLength needs '${missing}'`);
  return dissipativeLength;
}

/** Zero where it is left out. */
const dissipative = (name: string, input: Parameter<Scalar, Formula>): Parameter<Scalar, Formula | undefined> =>
  derived((given: Given) => given[name] ?? constant(0), optional(input));

const parameters = {
  length: withDefault(nonNegative("length", "the energetic length of the interface"), 0),
  dissipativeLength: derived(readDissipativeLength, optional(nonNegative("length", "its dissipative length"))),
  yieldStress: dissipative("yieldStress", nonNegative("stress", "its uniaxial flow stress at the reference rate")),
  hardening: dissipative("hardening", nonNegative("stress", "the growth of that with e; 0 unless given")),
  referenceRate: dissipative("referenceRate", positive("1 / time", "a rate of equivalent strain")),
  rateSensitivity: dissipative("rateSensitivity", nonNegative("number", "the power of the rate")),
  softening: softeningBy("(1 - T / Ty)^n"),
};

/** (1 - T/Ty)^n */
function theta(state: State, constants: Constants): Scalar {
  const { softening } = constants;
  if (!softening) return constant(1);
  return pow(constant(1).minus(homologous(state, constants, softening.temperature, "the surface")), softening.exponent);
}

export const grainBoundary = {
  parameters,
  // mu length |ep|^2 / 2
  energy: (state: State, { mu, length }: Constants): Scalar => product(0.5, mu, length, normSquared(ep(state))),
  dissipation(state: State, constants: Constants & { hardening: Scalar }, { old, dt, norm }: FlowStep): ScalarLike {
    const { dissipativeLength, yieldStress, hardening, rateSensitivity, yieldStrain } = constants;
    if (dissipativeLength.value === 0) return 0;
    // The flow v dt = sqrt(2/3) |d ep| is resisted by
    //   dissipativeLength / (m+1) (yieldStress + hardening e) (1 - T/Ty)^n (v / referenceRate)^m.
    const flow = norm([[2 / 3, ep(state).minus(ep(old))]], yieldStrain);
    const strength = yieldStress.plus(hardening.times(eToThe(1, state, constants)));
    const resistance = product(dissipativeLength, strength, theta(state, constants), rateFactor(flow, dt, constants));
    return work(resistance.over(rateSensitivity.plus(1)), flow);
  },
};
