// The problem format. The types, the validation and the JSON Schema all come from here.
import { ENERGIES } from "../analysis/method.js";
import { GEOMETRIES } from "../theory/geometry.js";
import { formula, object, openObject } from "../theory/schema.js";
import { analysisSchema, cellModes, cellSettings } from "./analyses/schema.js";
import { grainSetsSchema, grainsSchema } from "./grains.js";
import { homogenizedSchema } from "./homogenized.js";
import { meshSchema, point } from "./mesh-schema.js";
import { tableSchema } from "./tables.js";
import { where } from "./where-schema.js";
import * as z from "../theory/zod.js";

/** A number for a scalar, a list for a vector, a list of rows for a tensor. `null` leaves a component out. */
const entry = z.union([formula, z.null()]);
const fieldValue = z.union([formula, z.array(z.union([entry, z.array(entry)]))]);
const values = z.record(z.string(), fieldValue).describe("By field (u) or by component (u.x)");
const impulse = z.boolean().optional().describe("The value is a load times an instant, delivered at the time `from`");
const load = {
  value: fieldValue,
  impulse,
  field: z.string().optional().describe("The field that it does work on; u unless given"),
};

const lifetime = {
  from: formula.optional().describe("The time after which it applies"),
  until: formula.optional().describe("The last time at which it applies"),
};

const condition = z.discriminatedUnion("type", [
  object({ type: z.literal("fix"), ...lifetime, where, values }),
  object({ type: z.literal("clamp"), ...lifetime, where, values: values.optional() }),
  object({ type: z.literal("slope"), ...lifetime, where, values }),
  object({ type: z.literal("symmetry"), ...lifetime, where }),
  object({ type: z.literal("periodic"), ...lifetime, between: z.array(where).length(2), jump: values.optional() }),
  object({ type: z.literal("tie"), ...lifetime, where, components: z.array(z.string()).min(1) }),
  object({
    type: z.literal("equation"),
    ...lifetime,
    terms: z.array(object({ component: z.string(), at: point, factor: formula.optional() })).min(1),
    value: formula.optional(),
  }),
  object({ type: z.literal("traction"), ...lifetime, where, ...load }),
  object({
    type: z.literal("stress"),
    ...lifetime,
    where,
    value: z.record(z.string(), formula).describe("Components such as xx and xy, zero unless given"),
  }),
  object({ type: z.literal("pressure"), ...lifetime, where, value: formula, impulse }),
  object({
    type: z.literal("stress-ratio"),
    ...lifetime,
    where,
    of: where,
    value: formula.describe("The mean true normal stress on `where`, over that on the held face `of`"),
  }),
  object({ type: z.literal("double-traction"), ...lifetime, where, value: fieldValue, impulse }),
  object({ type: z.literal("body-force"), ...lifetime, where: where.optional(), ...load }),
  object({ type: z.literal("point-force"), ...lifetime, at: point.optional(), where: where.optional(), ...load }),
  object({
    type: z.literal("point-mass"),
    at: point.optional(),
    where: where.optional(),
    value: formula,
    field: z.string().optional().describe("The field that it moves with; u unless given"),
  }),
  object({ type: z.literal("microhard"), ...lifetime, where }),
  object({ type: z.literal("microfree"), where }),
  object({ type: z.literal("microtied"), where }),
  object({ type: z.literal("hold"), ...lifetime, where, components: z.array(z.string()).min(1) }),
  object({
    type: z.literal("split"),
    where,
    fields: z.array(z.string()).min(1).optional().describe("The plastic ones unless given"),
  }),
  object({
    type: z.literal("surface"),
    where,
    law: z.record(z.string(), z.unknown()).describe("The parameters of the theory's surface law"),
  }),
]);

const expected = formula.optional().describe("A value to print beside the result");
const part = z
  .enum(["amplitude", "phase", "real", "imaginary"])
  .optional()
  .describe("Of a complex value; amplitude unless given");
const common = { where: where.optional(), expected, part };

const output = z.union([
  object({ probe: formula, at: z.union([point, z.array(point).min(1)]), ...common }),
  object({ line: formula, from: point, to: point, points: formula.optional(), where: where.optional(), part }),
  object({
    reaction: z.string(),
    ...common,
    where,
    perArea: z.boolean().optional().describe("Over the deformed area of the faces"),
  }),
  object({ integral: formula, per: grainSetsSchema.optional(), ...common }),
  object({ mean: formula, per: grainSetsSchema.optional(), ...common }),
  object({ min: formula, ...common }),
  object({ max: formula, ...common }),
  object({ formula: formula.describe("Of the parameters, the time and other outputs"), expected }),
  object({ entry: z.string().describe("Of a list in a spectrum, such as frequencies[0]"), expected }),
  object({ energy: z.enum(ENERGIES), expected }),
]);

const placing = {
  theory: z.string(),
  where: where.optional(),
  orders: z.record(z.string(), formula).optional().describe("Polynomial orders, by field"),
  splines: z.array(z.string()).optional().describe("The fields that are B-splines, with their orders as degrees"),
  grains: grainsSchema.optional(),
};

const scale = formula.optional().describe("A factor on the size of the cell");
const microstructure = {
  mesh: meshSchema,
  materials: z.array(openObject("theory", placing)).min(1),
  conditions: z.array(condition).optional(),
};
const cell = object({
  geometry: z.enum(GEOMETRIES).optional().describe("That of the part unless given"),
  ...microstructure,
  ...cellSettings,
  modes: cellModes.optional().describe("Makes a continuum of the Bloch modes of a 1D cell"),
  scale,
});
const nested = object({
  ...microstructure,
  scheme: z.enum(["periodic", "affine", "traction"]).optional().describe("periodic unless given"),
  outer: cellSettings.outer,
  means: z.record(z.string(), formula).optional().describe("Formulas whose means over each cell become quantities"),
});

/** The other keys are the theory's parameters, which the theory checks. */
const material = openObject("theory", {
  ...placing,
  homogenized: z
    .union([cell, object({ file: z.string(), scale }), object({ ...homogenizedSchema.shape, scale })])
    .optional()
    .describe(
      "A cell that gives the stiffness, the gradient energy and the density: to be solved, saved, or written out",
    ),
  unitCell: nested.optional().describe("Of a two-scale material: the unit cell that is solved at each point"),
});

const method = z.discriminatedUnion("type", [
  object({ type: z.literal("finite-elements") }),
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
      stress: z.record(z.string(), formula).optional().describe("The remote stress, by components such as xx"),
      without: where.optional().describe("The outer faces of a volume mesh, which are left out"),
    })
      .optional()
      .describe("Makes the body infinite"),
  }),
]);

export const problemSchema = object({
  $schema: z.string().optional(),
  format: z.literal(1).optional(),
  description: z.string().optional(),
  parameters: z.record(z.string(), formula).optional(),
  tables: z.record(z.string(), tableSchema).optional().describe("Piecewise linear functions, for formulas to call"),
  geometry: z.enum(GEOMETRIES),
  mesh: meshSchema.optional().describe("Left out in a dispersion analysis only"),
  materials: z.array(material).min(1),
  conditions: z.array(condition).optional(),
  initial: object({ values: values.optional(), rates: values.optional() }).optional(),
  method: method.optional(),
  analysis: analysisSchema.optional(),
  outputs: z.record(z.string(), output).optional(),
});

export { material as materialSchema };

export type Problem = z.input<typeof problemSchema>;
export type MaterialInput = z.input<typeof material>;
export type CellInput = z.input<typeof cell>;
export type NestedInput = z.input<typeof nested>;
export type Condition = z.input<typeof condition>;
export type Output = z.input<typeof output>;
export type WhereInput = z.input<typeof where>;
export type FieldValue = z.input<typeof fieldValue>;
