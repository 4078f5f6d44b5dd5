// Flow above a threshold, at a rate that is a power of the overstress (Perzyna):
//   rate of flow = rate (overstress / stress)^exponent.
import { between, constant, group, optional, positive, type Scalar, withDefault } from "../../theory/index.js";

const linear = {
  rate: positive("1 / time", "the rate of flow at an overstress of `stress`"),
  stress: positive("stress"),
};

export const viscosity = optional(
  group(
    { ...linear, exponent: withDefault(between(1, Infinity, "[)", "number"), 1) },
    "makes the flow depend on the rate",
  ),
);

export type Viscosity = ReturnType<typeof viscosity.read>;

/** For the theories that have the exponent 1 only. */
export const linearViscosity = optional(group(linear, "makes the rate of flow proportional to the overstress"));

/** The overstress per rate of flow, which is zero without a viscosity. */
export const dragOf = (law: ReturnType<typeof linearViscosity.read>): Scalar =>
  law ? law.stress.over(law.rate) : constant(0);
