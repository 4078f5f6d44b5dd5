// The ways in which a problem states its mesh.
import { CELL_TYPE_NAMES } from "../../mesh/cell-types.js";
import { formula, object } from "../../theory/schema.js";
import { generated, point } from "./generators.js";
import * as z from "../../theory/zod.js";

export { point };

const fromFile = object({
  file: z.string().describe("Its name: a path from the problem file, or a key of `files`"),
  scale: formula.optional().describe("A factor on all coordinates; 1 unless given"),
}).describe("A Gmsh, Abaqus or VTU file");

const indices = z.array(z.int().min(0));

const block = object({
  type: z.enum(CELL_TYPE_NAMES).describe("Of these cells"),
  nodes: z.array(indices).describe("Each cell's nodes, counted from 0, in the order of VTK"),
});

const set = z.union([
  object({ nodes: indices.describe("Counted from 0") }),
  object({ cells: indices.describe("Counted from 0 through all blocks") }),
  object({ faces: z.array(indices.min(1).max(4)).describe("The vertices of each") }),
]);

const inline = object({
  nodes: z.array(point).min(2).describe("Their coordinates"),
  cells: z.array(block).min(1).describe("Blocks of cells of one type"),
  branched: z.boolean().optional().describe("In 1D: lets any number of cells meet at a node, and lie side by side"),
  sets: z.record(z.string(), set).optional().describe("Names for `where`, each of nodes, cells or faces"),
}).describe("A mesh that is written out");

export const meshSchema = z.union([fromFile, generated, inline]);

export type MeshInput = z.input<typeof meshSchema>;
export type InlineMesh = z.input<typeof inline>;
