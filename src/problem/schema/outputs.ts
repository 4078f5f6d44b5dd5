// The `outputs` of a problem.
import * as z from "../../theory/zod.js";
import { ENERGIES } from "../../solvers/stepping/scheme.js";
import { formula, object } from "../../theory/schema.js";
import { point } from "./generators.js";
import { grainSetsSchema } from "./grains.js";
import { where } from "./where.js";

const expected = formula.optional().describe("A value to print beside the result");
const part = z
  .enum(["amplitude", "phase", "real", "imaginary"])
  .optional()
  .describe("Of a complex value; amplitude unless given");
const within = where.optional().describe("The cells or faces to look in; the whole body unless given");
const common = { where: within, expected, part };
const per = grainSetsSchema
  .optional()
  .describe("Gives a list by grain. It takes grains, or what the `sets` of a material's grains take");

/** By the key that tells each from the others. */
const kinds = {
  probe: object({
    probe: formula.describe("A formula, whose value is taken at points"),
    at: z.union([point, z.array(point).min(1)]).describe("A list of points gives a list of values"),
    ...common,
  }),
  line: object({
    line: formula.describe("A formula, whose values are listed along a straight line"),
    from: point.describe("The start of the line"),
    to: point.describe("Its end"),
    points: formula.optional().describe("How many lie on it; 101 unless given"),
    where: within,
    part,
  }),
  reaction: object({
    reaction: z.string().describe("A formula linear in the fields, such as u.x, for the force of supports on the body"),
    ...common,
    where: where.describe("The nodes to sum over"),
    perArea: z.boolean().optional().describe("Divides by the deformed area of the faces"),
  }),
  integral: object({ integral: formula.describe("A formula, which is integrated"), per, ...common }),
  mean: object({ mean: formula.describe("A formula, which is averaged"), per, ...common }),
  min: object({ min: formula.describe("A formula, whose least value at the nodes is taken"), ...common }),
  max: object({ max: formula.describe("A formula, whose greatest value at the nodes is taken"), ...common }),
  formula: object({ formula: formula.describe("A formula of the parameters, the time and other outputs"), expected }),
  entry: object({
    entry: z.string().describe("One number of a list that the analysis gives, as frequencies[0]"),
    expected,
  }),
  energy: object({ energy: z.enum(ENERGIES).describe("A term of the whole body's energy balance"), expected }),
};

export const output = z.union(Object.values(kinds));

export type Output = z.input<typeof output>;
export type OutputKey = keyof typeof kinds;
export type OutputOf<Key extends OutputKey> = z.input<(typeof kinds)[Key]>;
