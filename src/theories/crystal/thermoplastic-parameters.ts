// The constants and the state of the theory `thermoplastic-crystal`.
import {
  choice,
  derived,
  group,
  nonNegative,
  optional,
  type ParameterValues,
  positive,
  type Scalar,
  type ScalarField,
  type Step,
  type TensorField,
} from "../../theory/index.js";
import { conduction } from "../classical/heat.js";
import { expansion, temperature } from "../classical/temperature.js";
import { crystalParameters } from "./crystal.js";
import { defectFlow } from "./defect-flow.js";
import { slipParameters } from "./one-way-slip.js";
import type { Slips } from "./slip-fields.js";

const thermalInputs = {
  heatCapacity: conduction.heatCapacity,
  conductivity: conduction.conductivity,
  expansion,
};

type Thermal = ParameterValues<typeof thermalInputs>;

export const parameters = {
  ...crystalParameters,
  ownStiffness: slipParameters.ownStiffness,
  dilatation: slipParameters.dilatation,
  yieldStress: positive("stress", "the resistance to slip at the reference rate, without dislocations"),
  referenceRate: positive("1 / time", "the rate of slip at which that holds"),
  rateSensitivity: nonNegative("number", "the power of the rate in the resistance"),
  dissipativeLength: positive("length", "the weight of the gradient in the flow"),
  slipGradient: optional(choice(["full", "slip-plane"], "the part of the gradient that counts; full unless given")),
  ...defectFlow,
  temperature,
  thermal: derived(
    ({ thermal, nu }: { thermal?: Thermal; nu?: Scalar }, reader) => {
      if (thermal && thermal.expansion.value !== 0 && nu?.value === 0.5)
        reader.fail("the thermoelastic heat of an incompressible solid is infinite; lower nu, or give no expansion");
      return thermal;
    },
    optional(group(thermalInputs, "makes the temperature a field, T")),
  ),
};

export type Constants = ParameterValues<typeof parameters>;
export type Fields = Slips & { u: TensorField; T?: ScalarField; pressure?: Scalar };
export type Densities = Record<`rho${number}`, Scalar>;
export type State = Fields & Densities;
export type FlowStep = Pick<Step, "dt" | "norm"> & { old: State };
