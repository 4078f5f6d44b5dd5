// The problem format. The types, the validation and the JSON Schema all come from here.
import { ENERGIES } from "../../solvers/stepping/scheme.js";
import { GEOMETRIES } from "../../theory/geometry.js";
import { formula, object, openObject } from "../../theory/schema.js";
import { analysisSchema, cellModes, cellSettings } from "./analyses.js";
import { grainSetsSchema, grainsSchema } from "./grains.js";
import { homogenizedSchema } from "./homogenized.js";
import { meshSchema, point } from "./mesh.js";
import { tableSchema } from "./tables.js";
import { where } from "./where.js";
import * as z from "../../theory/zod.js";

/** A number for a scalar, a list for a vector, a list of rows for a tensor. `null` leaves a component out. */
const entry = z.union([formula, z.null()]);
const fieldValue = z.union([formula, z.array(z.union([entry, z.array(entry)]))]);
const values = z.record(z.string(), fieldValue).describe("By field (u) or by component (u.x)");
const stress = z.record(z.string(), formula).describe("By component, such as xx and xy; zero unless given");
const components = z.array(z.string()).min(1).describe("Fields or components, such as u.y");
const impulse = z.boolean().optional().describe("The value is a load times an instant, delivered at the time `from`");
const field = z.string().optional().describe("The field that it does work on; u unless given");
const load = (meaning: string): { value: typeof fieldValue; impulse: typeof impulse; field: typeof field } => ({
  value: fieldValue.describe(meaning),
  impulse,
  field,
});

const lifetime = {
  from: formula.optional().describe("The time after which it applies; 0 unless given"),
  until: formula.optional().describe("The last time at which it applies; the end unless given"),
};
const site = { where: where.describe("Where it applies") };
const applied = { ...lifetime, ...site };
const atPoints = {
  at: point.optional().describe("Any point of the body"),
  where: where.optional().describe("In place of `at`: nodes, each of which takes the whole value"),
};

const term = object({
  component: z.string().describe("Such as u.x"),
  at: point.describe("Any point of the body"),
  factor: formula.optional().describe("On the component; 1 unless given"),
});

const supports = [
  object({ type: z.literal("fix"), ...applied, values }).describe("Prescribes components"),
  object({
    type: z.literal("clamp"),
    ...applied,
    values: values.optional().describe("By field or component; zero unless given"),
  }).describe("Holds every field, and with second gradients the normal derivative"),
  object({ type: z.literal("slope"), ...applied, values }).describe("Prescribes derivatives along the outward normal"),
  object({ type: z.literal("symmetry"), ...applied }).describe("Makes every field its own mirror image in the faces"),
  object({
    type: z.literal("periodic"),
    ...lifetime,
    between: z.array(where).length(2).describe("A face, and a translate of it"),
    jump: values.optional().describe("What the second face has more than the first; zero unless given"),
  }).describe("Ties every field on one face to another"),
  object({ type: z.literal("tie"), ...applied, components }).describe("Gives components one common, unknown value"),
  object({
    type: z.literal("equation"),
    ...lifetime,
    terms: z.array(term).min(1).describe("What is summed"),
    value: formula.optional().describe("Of the sum, which may depend on t; 0 unless given"),
  }).describe("Prescribes a sum of components at any points"),
] as const;

const loads = [
  object({ type: z.literal("traction"), ...applied, ...load("Force per area") }).describe("Loads faces"),
  object({ type: z.literal("stress"), ...applied, value: stress }).describe(
    "Loads faces with the traction of a stress",
  ),
  object({
    type: z.literal("pressure"),
    ...applied,
    value: formula.describe("Force per area"),
    impulse,
  }).describe("Loads faces against their outward normal, which it follows at finite strain"),
  object({
    type: z.literal("stress-ratio"),
    ...applied,
    of: where.describe("A held face, at right angles to `where`"),
    value: formula.describe("The mean true normal stress on `where`, over that on `of`"),
  }).describe("Loads a face so as to keep a ratio of stresses"),
  object({
    type: z.literal("double-traction"),
    ...applied,
    value: fieldValue.describe("Force per length"),
    impulse,
  }).describe("Does work on the normal derivative of u"),
  object({
    type: z.literal("body-force"),
    ...lifetime,
    where: where.optional().describe("The whole body unless given"),
    ...load("Force per volume"),
  }).describe("Loads cells"),
  object({ type: z.literal("point-force"), ...lifetime, ...atPoints, ...load("Force") }).describe("Loads points"),
  object({
    type: z.literal("point-mass"),
    ...atPoints,
    value: formula.describe("Mass"),
    field: z.string().optional().describe("The field that it moves with; u unless given"),
  }).describe("Adds inertia at points"),
] as const;

const ofPlasticFlow = [
  object({ type: z.literal("microhard"), ...applied }).describe(
    "Keeps the plastic fields at the values that they have",
  ),
  object({ type: z.literal("microfree"), ...site }).describe("Leaves plastic flow free, on each side of inner faces"),
  object({ type: z.literal("microtied"), ...site }).describe(
    "Gives plastic flow one common, unknown value on outer faces",
  ),
  object({ type: z.literal("hold"), ...applied, components }).describe("Keeps components at the values that they have"),
  object({
    type: z.literal("split"),
    ...site,
    fields: z.array(z.string()).min(1).optional().describe("The plastic ones unless given"),
  }).describe("Lets fields jump across inner faces"),
  object({
    type: z.literal("surface"),
    ...site,
    law: z.record(z.string(), z.unknown()).describe("The parameters of the theory's surface law"),
  }).describe("Puts the theory's surface law on faces"),
] as const;

const condition = z.discriminatedUnion("type", [...supports, ...loads, ...ofPlasticFlow]);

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

const output = z.union([
  object({
    probe: formula.describe("A formula, whose value is taken at points"),
    at: z.union([point, z.array(point).min(1)]).describe("A list of points gives a list of values"),
    ...common,
  }),
  object({
    line: formula.describe("A formula, whose values are listed along a straight line"),
    from: point.describe("The start of the line"),
    to: point.describe("Its end"),
    points: formula.optional().describe("How many lie on it; 101 unless given"),
    where: within,
    part,
  }),
  object({
    reaction: z.string().describe("A formula linear in the fields, such as u.x, for the force of supports on the body"),
    ...common,
    where: where.describe("The nodes to sum over"),
    perArea: z.boolean().optional().describe("Divides by the deformed area of the faces"),
  }),
  object({ integral: formula.describe("A formula, which is integrated"), per, ...common }),
  object({ mean: formula.describe("A formula, which is averaged"), per, ...common }),
  object({ min: formula.describe("A formula, whose least value at the nodes is taken"), ...common }),
  object({ max: formula.describe("A formula, whose greatest value at the nodes is taken"), ...common }),
  object({ formula: formula.describe("A formula of the parameters, the time and other outputs"), expected }),
  object({ entry: z.string().describe("One number of a list that the analysis gives, as frequencies[0]"), expected }),
  object({ energy: z.enum(ENERGIES).describe("A term of the whole body's energy balance"), expected }),
]);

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
  parameters: z
    .record(z.string(), formula)
    .optional()
    .describe("Named numbers for formulas, which runs, sweeps and fits may override"),
  tables: z.record(z.string(), tableSchema).optional().describe("Piecewise linear functions, for formulas to call"),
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
export type Condition = z.input<typeof condition>;
export type Output = z.input<typeof output>;
export type WhereInput = z.input<typeof where>;
export type FieldValue = z.input<typeof fieldValue>;
