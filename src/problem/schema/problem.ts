// The problem format. The types, the validation and the JSON Schema all come from here.
import { GEOMETRIES } from "../../theory/geometry.js";
import { formula, object, openObject } from "../../theory/schema.js";
import { analysisSchema, cellModes, cellSettings } from "./analyses.js";
import { condition, stress, values } from "./conditions.js";
import { grainsSchema } from "./grains.js";
import { homogenizedSchema } from "./homogenized.js";
import { meshSchema } from "./mesh.js";
import { output } from "./outputs.js";
import { tableSchema } from "./tables.js";
import { theorySchema } from "./theories.js";
import { where } from "./where.js";
import * as z from "../../theory/zod.js";

const placing = {
  theory: z.string().describe("The name of a built-in theory, or of your own"),
  where: where.optional().describe("Its cells; those that the other materials leave unless given"),
  orders: z.record(z.string(), formula).optional().describe("Polynomial orders by field; the theory's unless given"),
  splines: z.array(z.string()).optional().describe("The fields that are B-splines, with their orders as degrees"),
  grains: grainsSchema.optional(),
};

const scale = formula.optional().describe("A factor on the size of the cell; 1 unless given");
const microstructure = {
  mesh: meshSchema.describe("Of the cell"),
  materials: z.array(openObject("theory", placing)).min(1).describe("Of the cell. They can hold no cells of their own"),
  conditions: z
    .array(condition)
    .optional()
    .describe("On fields other than u, or the periodic faces of a cell that is no box"),
};
const cell = object({
  geometry: z.enum(GEOMETRIES).optional().describe("That of the part unless given"),
  ...microstructure,
  ...cellSettings,
  modes: cellModes.optional().describe("Makes a continuum of the Bloch modes of a 1D cell"),
  scale,
}).describe("A cell that is solved first");
const savedCell = object({
  file: z.string().describe("The material.json that a homogenization wrote"),
  scale,
}).describe("A cell that was solved before");
const writtenCell = object({ ...homogenizedSchema.shape, scale }).describe("The tensors of a cell, written out");
const nested = object({
  ...microstructure,
  scheme: z
    .enum(["periodic", "affine", "traction"])
    .optional()
    .describe("How the cell's faces are held; periodic unless given"),
  outer: cellSettings.outer,
  means: z.record(z.string(), formula).optional().describe("Formulas whose means over each cell become quantities"),
});

/** The other keys are the theory's parameters, which the theory checks. */
const material = openObject("theory", {
  ...placing,
  homogenized: z
    .union([cell, savedCell, writtenCell])
    .optional()
    .describe("A cell that gives the stiffness, the gradient energy and the density"),
  unitCell: nested.optional().describe("Of a two-scale material: the unit cell that is solved at each point"),
});

const method = z.discriminatedUnion("type", [
  object({ type: z.literal("finite-elements") }).describe("For every theory and analysis"),
  object({
    type: z.literal("boundary-elements"),
    symmetry: z
      .array(z.enum(["x", "y", "z"]))
      .optional()
      .describe("The axes whose zero is a mirror of a surface mesh"),
    interior: z
      .boolean()
      .optional()
      .describe("Evaluates the fields at all nodes of a volume mesh, for plots and files"),
    exterior: object({
      stress: stress.optional().describe("The remote stress by component, such as xx; zero unless given"),
      without: where.optional().describe("The outer faces of a volume mesh, which are left out"),
    })
      .optional()
      .describe("Makes the body infinite"),
  }).describe("For static, isotropic strain gradient elasticity"),
]);

const initial = object({
  values: values.optional().describe("Of fields and history, as formulas of the position"),
  rates: values.optional().describe("Of fields, as formulas of the position"),
});

export const problemSchema = object({
  $schema: z.string().optional().describe("Where an editor finds the JSON Schema"),
  format: z.literal(1).optional().describe("The version of this format; 1 unless given"),
  description: z.string().optional().describe("Free text, for reports"),
  solver: z
    .enum(["direct", "iterative"])
    .optional()
    .describe("How the linear equations are solved: by factors, or by multigrid. Chosen by their size unless given"),
  parameters: z
    .record(z.string(), formula)
    .optional()
    .describe("Named numbers for formulas, which runs, sweeps and fits may override"),
  tables: z.record(z.string(), tableSchema).optional().describe("Piecewise linear functions, for formulas to call"),
  theories: z.record(z.string(), theorySchema).optional().describe("Theories of your own, as formulas"),
  geometry: z.enum(GEOMETRIES).describe("In an axisymmetric body, x is the radius and y the axis"),
  mesh: meshSchema.optional().describe("Needed but for a dispersion analysis, or an infinite body without voids"),
  materials: z.array(material).min(1).describe("Theories with their parameters"),
  conditions: z.array(condition).optional().describe("Supports, ties and loads"),
  initial: initial.optional().describe("The state at t = 0; zero, or the theory's own, unless given"),
  method: method.optional().describe("Finite elements unless given"),
  analysis: analysisSchema.optional().describe("Static unless given"),
  outputs: z.record(z.string(), output).optional().describe("The numbers to report, by name"),
});

export { material as materialSchema };

export type Problem = z.input<typeof problemSchema>;
export type MaterialInput = z.input<typeof material>;
export type CellInput = z.input<typeof cell>;
export type NestedInput = z.input<typeof nested>;
