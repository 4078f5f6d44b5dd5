// The constants of Voyiadjis and Song's solid. Stresses, strains and rates are those of a tensile test.
import {
  between,
  derived,
  type Formula,
  group,
  isotropicElasticity,
  isotropicModuli,
  type IsotropicModuli,
  less,
  nonNegative,
  optional,
  type Parameter,
  type ParameterValues,
  positive,
  type Reader,
  type Scalar,
  withDefault,
} from "../../../theory/index.js";
import { conduction } from "../../classical/heat.js";
import { expansion, temperature } from "../../classical/temperature.js";

export const source =
  "Voyiadjis and Song (2017), as given in Higher Order Thermo-mechanical Gradient Plasticity Model, " +
  "Handbook of Nonlocal Continuum Mechanics for Materials and Structures, doi 10.1007/978-3-319-22977-5_14-1";

type Softening = { temperature: Scalar; exponent: Scalar } | undefined;

export const softeningBy = (
  law: string,
): Parameter<Softening, { temperature: Formula; exponent: Formula } | undefined> =>
  optional(
    group(
      {
        temperature: positive("absolute temperature", "Ty, at which no strength is left"),
        exponent: positive("number", "n"),
      },
      `scales the strength by ${law}`,
    ),
  );

function checkSoftening(
  { temperature, softening }: { temperature: Scalar; softening: Softening },
  reader: Reader,
): Softening {
  const message = (value: string): string => `${value} is not below the softening temperature`;
  if (softening) reader.at("temperature").require(less(temperature, softening.temperature), temperature, message);
  return softening;
}

function checkLengths({ length, dissipativeLength }: Record<string, Scalar>, reader: Reader): Scalar {
  if (length.value === 0 && dissipativeLength.value === 0)
    reader.warn("with both lengths zero, what holds the plastic strain at a face acts over one cell of the mesh");
  return dissipativeLength;
}

export const parameters = {
  ...isotropicElasticity,
  yieldStress: positive("stress", "the uniaxial flow stress at the reference rate"),
  kinematicHardening: withDefault(nonNegative("stress", "H of the back stress H e^r in a tensile test"), 0),
  hardeningExponent: withDefault(between(0, 1, "(]", "number", "r"), 1),
  referenceRate: positive("1 / time", "the rate of equivalent strain at which the flow stress is yieldStress"),
  rateSensitivity: nonNegative("number", "the power of the rate in the flow stress"),
  length: nonNegative("length", "the energetic length"),
  dissipativeLength: derived(checkLengths, withDefault(nonNegative("length", "the dissipative length"), 0)),
  temperature,
  softening: derived(checkSoftening, softeningBy("1 - (T / Ty)^n")),
  thermal: optional(group({ ...conduction, expansion }, "makes the temperature a field, T")),
  yieldStrain: derived((given: Partial<IsotropicModuli> & { yieldStress: Scalar }, reader) =>
    given.yieldStress.over(isotropicModuli(given, reader).E),
  ),
};

export type Constants = ParameterValues<typeof parameters>;
