// The `grains` of a material.
import { orientation } from "../../theory/orientation.js";
import { formula, object } from "../../theory/schema.js";
import { csvColumn, csvSettings } from "./tables.js";
import * as z from "../../theory/zod.js";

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
