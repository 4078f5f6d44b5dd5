// The parameters that every theory has for motion, unless it declares its own under these names.
import type { Scalar } from "../symbolic/scalar.js";
import {
  between,
  group,
  list,
  mapped,
  nonNegative,
  optional,
  type Parameter,
  type ParameterValues,
  positive,
  withDefault,
} from "./parameters.js";
import type { Formula } from "./schema.js";

/** A share of the stiffness that decays as exp(-t / time). */
export interface PronyTerm {
  share: number;
  time: number;
}

function uniform<Input>(parameter: Parameter<Scalar, Input>): Parameter<number, Input> {
  return mapped(parameter, ({ value }, reader) => value ?? reader.fail("this cannot vary in space"));
}

const finiteTime = uniform(positive("time", "or the word infinite"));
const relaxationTime: Parameter<number, Formula> = {
  ...finiteTime,
  read: (input, reader) => (input === "infinite" ? Infinity : finiteTime.read(input, reader)),
};

const pronyTerm = group(
  { share: uniform(between(0, 1, "[)", "number", "of the stiffness at first")), time: relaxationTime },
  "a list of the parts of the stiffness that decay as exp(-t / time)",
);

export const motion = {
  density: optional(nonNegative("mass / volume", "for waves and vibrations")),
  damping: optional(
    group(
      {
        mass: uniform(withDefault(nonNegative("1 / time"), 0)),
        stiffness: uniform(withDefault(nonNegative("time"), 0)),
      },
      "Rayleigh's damping: the factors on the mass and on the initial stiffness",
    ),
  ),
  relaxation: optional(
    mapped(list(pronyTerm), (terms, reader): PronyTerm[] => {
      if (terms.reduce((total, { share }) => total + share, 0) >= 1)
        reader.fail("the shares must add up to less than 1, so that some stiffness stays");
      return terms.filter(({ share, time }) => share > 0 && time < Infinity);
    }),
  ),
};

export type Motion = ParameterValues<typeof motion>;
