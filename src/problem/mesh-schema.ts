// The ways in which a problem states its mesh.
import { CELL_TYPE_NAMES } from "../mesh/cell-types.js";
import { formula, object } from "../theory/schema.js";
import { generated, point } from "./meshing/schema.js";
import * as z from "../theory/zod.js";

export { point };

const fromFile = object({
  file: z.string().describe("The name under which the host hands over the file"),
  scale: formula.optional().describe("A factor on all coordinates"),
});

const indices = z.array(z.int().min(0));

const inline = object({
  nodes: z.array(point).min(2),
  cells: z
    .array(object({ type: z.enum(CELL_TYPE_NAMES), nodes: z.array(indices).describe("Each cell's nodes, from 0") }))
    .min(1),
  branched: z.boolean().optional().describe("In 1D: lets any number of cells meet at a node, and lie side by side"),
  sets: z
    .record(
      z.string(),
      z.union([
        object({ nodes: indices }),
        object({ cells: indices }),
        object({ faces: z.array(indices.min(1).max(4)) }),
      ]),
    )
    .optional(),
});

export const meshSchema = z.union([fromFile, generated, inline]);

export type MeshInput = z.input<typeof meshSchema>;
export type InlineMesh = z.input<typeof inline>;
