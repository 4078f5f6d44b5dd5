// The `grains` of a material: what a problem may say, and the names that this gives to formulas.
import { InputError, type Path } from "../errors.js";
import { grainDatum } from "../symbolic/grain-data.js";
import type { Scalar } from "../symbolic/scalar.js";
import { orientation } from "../theory/orientation.js";
import type { Material } from "../theory/material.js";
import { formula, object } from "../theory/schema.js";
import * as z from "../theory/zod.js";
import { type Numbers, requireName } from "./numbers.js";
import { csvColumn, csvSettings } from "./tables.js";

export const grainSetsSchema = z
  .union([z.string(), z.array(z.string()).min(1)])
  .describe("Sets of cells, or stem* for stem1, stem2, ...; the grains of a generator or of Neper unless given");

const fromFile = {
  ...csvSettings,
  columns: z.array(csvColumn).min(2).describe("By header or position from 1: the grain's number, then its values"),
};

export const grainsSchema = object({
  sets: grainSetsSchema.optional(),
  orientations: z
    .union([
      z.literal("mesh"),
      z.array(orientation.schema!).min(1),
      object({ random: formula.describe("The seed of a uniform texture") }),
      object({
        ...fromFile,
        form: z.enum(["bunge", "quaternion", "rodrigues", "matrix"]).describe("How a row states an orientation"),
        unit: z
          .enum(["degrees", "radians"])
          .optional()
          .describe("Of Bunge's angles; degrees unless given, and needed if none is above 2 pi"),
        inverse: z.boolean().optional().describe("The file states the opposite turn, from the crystal to the problem"),
      }),
    ])
    .optional()
    .describe("Those of a Neper mesh, a list by grain, a random texture or a table"),
  values: z
    .record(z.string(), z.union([z.array(formula).min(1), object(fromFile)]))
    .optional()
    .describe("Names for the material's formulas, each with a number for every grain"),
}).describe("Data that differ from grain to grain");

export type GrainsInput = z.input<typeof grainsSchema>;

/** The columns that hold a grain's orientation. */
export const QUATERNION = ["_qw", "_qx", "_qy", "_qz"];

/** The grain's number, and then the problem's own names. */
const namesOf = ({ values = {} }: GrainsInput): string[] => ["grain", ...Object.keys(values)];

export const columnsOf = (grains: GrainsInput): string[] => [
  ...namesOf(grains),
  ...(grains.orientations ? QUATERNION : []),
];

export function grainVariables(grains: GrainsInput, numbers: Numbers, path: Path): Map<string, Scalar> {
  for (const name of Object.keys(grains.values ?? {}))
    requireName(name, "value", ["grain", "pi", ...QUATERNION], [...path, "values", name]);
  const clash = namesOf(grains).find((name) => numbers.names("face").lookup(name, false));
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
