// The `conditions` of a problem.
import * as z from "../../theory/zod.js";
import { formula, object } from "../../theory/schema.js";
import { point } from "./generators.js";
import { where } from "./where.js";

/** A number for a scalar, a list for a vector, a list of rows for a tensor. `null` leaves a component out. */
const entry = z.union([formula, z.null()]);
const fieldValue = z.union([formula, z.array(z.union([entry, z.array(entry)]))]);
export const values = z.record(z.string(), fieldValue).describe("By field (u) or by component (u.x)");
export const stress = z.record(z.string(), formula).describe("By component, such as xx and xy; zero unless given");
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

export const condition = z.discriminatedUnion("type", [...supports, ...loads, ...ofPlasticFlow]);

export type Condition = z.input<typeof condition>;
export type ConditionOf<Type extends Condition["type"]> = Extract<Condition, { type: Type }>;
export type FieldValue = z.input<typeof fieldValue>;
