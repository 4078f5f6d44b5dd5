// Theories that a problem defines, with their laws as formulas.
import { GEOMETRIES } from "../../theory/geometry.js";
import { formula, object } from "../../theory/schema.js";
import * as z from "../../theory/zod.js";

const flag = z.boolean().optional();
const formulas = z.record(z.string(), formula).optional();

const anyParameter = {
  description: z.string().optional().describe("What it means"),
  optional: flag.describe("Whether a material may leave it out, which given(name) tells"),
  list: z
    .union([z.literal(true), z.int().min(1), z.array(z.int().min(1)).min(1).max(4)])
    .optional()
    .describe("Makes it a list: of any length, of one length, or nested with these lengths"),
};
const bound = z.number().optional();
const plain = [
  object({
    type: z.enum(["real", "positive", "non-negative"]).describe("Its sign"),
    default: bound.describe("Its value unless given"),
    min: bound.describe("The least value"),
    max: bound.describe("The greatest value"),
    above: bound.describe("A lower bound that is not allowed itself"),
    below: bound.describe("An upper bound that is not allowed itself"),
    ...anyParameter,
  }).describe("A number or a formula, which may vary in space"),
  object({
    type: z.literal("curve"),
    of: z.string().describe("The name of the variable in a material's formula"),
    ...anyParameter,
  }).describe("A function of one variable, which may call a table"),
  object({
    type: z.literal("choice"),
    words: z.array(z.string()).min(1).describe("What a material may write"),
    default: z.string().optional().describe("The word unless given"),
    ...anyParameter,
  }).describe("One of a few words"),
  object({ type: z.literal("orientation"), ...anyParameter }).describe("Axes, which the theory sees as Bunge's matrix"),
  object({ type: z.literal("by-name"), ...anyParameter }).describe("Numbers under any names"),
] as const;

const word = z.enum(["real", "positive", "non-negative", "orientation", "by-name"]);

const group = object({
  type: z.literal("group"),
  parameters: z.record(z.string(), z.union([word, z.discriminatedUnion("type", plain)])).describe("Its members"),
  ...anyParameter,
}).describe("Parameters under one key");
const oneOf = object({
  type: z.literal("one-of"),
  ways: z
    .record(z.string(), z.union([word, z.discriminatedUnion("type", [...plain, group])]))
    .describe("The first that fits is the given member"),
  ...anyParameter,
}).describe("A parameter that can be given in several ways");
const parameters = z
  .record(z.string(), z.union([word, z.discriminatedUnion("type", [...plain, group, oneOf])]))
  .optional();

const ranks = z.enum(["scalar", "vector", "tensor"]);
const anyVariable = {
  type: ranks.describe("Its kind"),
  when: formula.optional().describe("A condition on the parameters, without which it is left out"),
  rank: z.int().min(2).max(4).optional().describe("Of a tensor; 2 unless given"),
  symmetric: flag.describe("In the first two indices"),
  traceless: flag.describe("In the first two indices"),
  axial: flag.describe("Whether it mirrors like a rotation"),
  without: z.array(z.string()).optional().describe("Components that are left out in plane and 1D problems"),
};
const field = object({
  ...anyVariable,
  order: z.int().min(0).describe("The polynomial order, unless a material gives another"),
  derivatives: z.int().min(1).max(6).optional().describe("The highest derivative that the laws read; 1 unless given"),
  space: z.enum(["spline", "argyris"]).optional().describe("Of a smooth field; that which suits the mesh unless given"),
  gradientOf: z.string().optional().describe("The field whose gradient it stands for in a mixed element"),
  generalised: flag.describe("Marks a symmetric tensor of rank 3 that holds the displacement"),
  follows: z.string().optional().describe("The field that it is a smoothed copy of"),
  plastic: z
    .union([z.boolean(), z.enum(["tangential", "flux"])])
    .optional()
    .describe("Marks a measure of plastic flow, which microhard holds"),
  nonMechanical: flag.describe("Marks a temperature or its like, which clamp leaves alone"),
  bounds: object({
    min: formula.optional().describe("On each nodal value"),
    max: formula.optional().describe("On each nodal value"),
    minIncrement: formula.optional().describe("On its change in a step"),
    maxIncrement: formula.optional().describe("On its change in a step"),
  })
    .optional()
    .describe("Formulas of the parameters"),
  elementwise: flag.describe("Makes it discontinuous, and eliminated within each cell"),
  penalty: formula.optional().describe("Of an element-wise multiplier: the stiffness of its iteration"),
  reduced: flag.describe("Of an element-wise field: one degree less on simplices and wedges"),
  complete: flag.describe("Of an element-wise field: polynomials of total degree `order`"),
  boxesOnly: z
    .array(z.string())
    .optional()
    .describe(
      "Keeps an element-wise field to quadrilaterals and hexahedra; the quantities that are inaccurate in others",
    ),
});

const stored = object({
  ...anyVariable,
  allComponents: flag.describe("Keeps those that a plane or 1D problem leaves out, as anisotropy may need"),
});

const anySolve = {
  residual: formula.describe("A formula of the unknown, of its shape"),
  where: formula.optional().describe("Where this is 0 nothing is solved, and the result is 0"),
  failure: z.string().optional().describe("What a run reports where no solution is found"),
};
const unknowns = {
  guess: formula.describe("The start, which gives the shape: a number, a tensor or a list of them"),
  symmetric: flag.describe("Whether the tensors among the unknowns are symmetric"),
};
const localSolve = z.discriminatedUnion("type", [
  object({
    type: z.literal("root"),
    ...anySolve,
    low: formula.describe("Where the residual is negative"),
    high: formula.describe("Where it is positive"),
    guess: formula.optional().describe("Half way unless given"),
  }).describe("The root of a rising function"),
  object({ type: z.literal("system"), ...anySolve, ...unknowns }).describe("The solution of a few scaled equations"),
  object({
    type: z.literal("bounded"),
    ...anySolve,
    ...unknowns,
    improve: formula.optional().describe("A better iterate, as a formula of the unknown"),
  }).describe("Unknowns and residuals that are not negative, of which one in each pair is zero"),
  object({ type: z.literal("definite"), residual: anySolve.residual, ...unknowns }).describe(
    "The solution of linear equations with a symmetric positive definite matrix",
  ),
]);

const law = {
  parameters: parameters.describe("What a material, or the condition of a surface law, gives"),
  requires: formulas.describe("Messages, each with a condition that the parameters must meet"),
  history: z
    .record(z.string(), z.union([ranks, stored]))
    .optional()
    .describe("What each integration point stores"),
  let: z
    .record(z.string(), z.union([z.number(), z.string(), localSolve]))
    .optional()
    .describe("Names for formulas, for functions such as f(a, b), and for what each point solves for"),
  energy: formula.optional().describe("The stored energy, per volume or area"),
  constraint: formula.optional().describe("Terms that store no energy: multipliers and stabilisation"),
  update: formulas.describe("The history at the end of a step"),
  dissipation: formula.optional().describe("The potential of what a step dissipates"),
  dissipated: formula.optional().describe("Its value, where update, work or flowNorm take its place"),
  kinetic: formula.optional().describe("The kinetic energy, quadratic in the rates; that of u unless given"),
  damping: formula.optional().describe("Half the power that a body in motion loses, quadratic in the rates"),
};

export const theorySchema = object({
  description: z.string().optional().describe("Free text"),
  source: z.string().optional().describe("The paper that it comes from"),
  extends: z.string().optional().describe("A built-in theory or another of these, to which this one adds"),
  geometries: z.array(z.enum(GEOMETRIES)).min(1).optional().describe("All but plane stress unless given"),
  moduli: z.literal("isotropic").optional().describe("Adds E, nu, lambda, mu and K, of which a material gives two"),
  fields: z.record(z.string(), field).optional().describe("The unknowns. The displacement is called u"),
  ...law,
  initial: formulas.describe("What fields and history start from, unless that is zero"),
  surface: object(law).optional().describe("The law that a condition of type surface puts on faces"),
  quantities: formulas.describe("Further scalars and tensors for outputs"),
  cautions: formulas.describe("Warnings, each with the condition under which it is given"),
  layerWidths: z.array(formula).optional().describe("The distances over which boundary layers decay"),
  constants: formulas.describe("Numbers that follow from the parameters, for theories that extend this one"),
  indefinite: flag.describe("Set where the energy is meant to be a saddle"),
  finiteStrain: z
    .union([z.boolean(), z.string()])
    .optional()
    .describe("Whether the laws hold at finite strain, or a condition on the parameters for that"),
});

export type TheoryInput = z.input<typeof theorySchema>;
export type LawInput = NonNullable<TheoryInput["surface"]>;
export type ParameterInput = NonNullable<LawInput["parameters"]>[string];
export type FieldInput = z.input<typeof field>;
export type SolveInput = z.input<typeof localSolve>;
