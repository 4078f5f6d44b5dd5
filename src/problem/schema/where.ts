// How a problem names a place in its mesh.
import { object } from "../../theory/schema.js";
import * as z from "../../theory/zod.js";
import { point } from "./mesh.js";

const selector = z.union([
  z.string(),
  object({ formula: z.string().describe("Selects where it holds, as x < 1e-9 does") }),
  object({ point: point.describe("Selects the node there") }),
]);
export const where = z
  .union([selector, z.array(selector).min(1)])
  .describe("A set's name, a formula, a point, or a list of them");

export type WhereInput = z.input<typeof where>;
