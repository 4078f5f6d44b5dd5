// The names that the `grains` of a material give to its formulas and outputs.
import { InputError, type Path } from "../../base/errors.js";
import { grainDatum } from "../../symbolic/grain-data.js";
import type { Scalar } from "../../symbolic/scalar.js";
import type { Material } from "../../theory/material.js";
import { type ParameterScope, requireName } from "../input/parameters.js";
import type { GrainsInput } from "../schema/grains.js";

/** The columns that hold a grain's orientation. */
export const QUATERNION = ["_qw", "_qx", "_qy", "_qz"];

/** The grain's number, and then the problem's own names. */
const namesOf = ({ values = {} }: GrainsInput): string[] => ["grain", ...Object.keys(values)];

export const columnsOf = (grains: GrainsInput): string[] => [
  ...namesOf(grains),
  ...(grains.orientations ? QUATERNION : []),
];

export function grainVariables(grains: GrainsInput, parameters: ParameterScope, path: Path): Map<string, Scalar> {
  for (const name of Object.keys(grains.values ?? {}))
    requireName(name, "value", ["grain", "pi", ...QUATERNION], [...path, "values", name]);
  const clash = namesOf(grains).find((name) => parameters.names("face").lookup(name, false));
  if (clash) throw new InputError("invalid-value", `'${clash}' has another meaning in formulas; rename one`, path);
  return new Map(columnsOf(grains).map((name) => [name, grainDatum(name)]));
}

/** Lets outputs name the data too. */
export function addGrainQuantities({ quantities, fields }: Material, grains: GrainsInput, path: Path): void {
  for (const name of namesOf(grains)) {
    if (quantities.has(name) || fields.some((field) => field.name === name))
      throw new InputError("invalid-value", `'${name}' is a result of this theory; rename the value`, path);
    quantities.set(name, grainDatum(name));
  }
}
