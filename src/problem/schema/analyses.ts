// The ways in which a problem states its analysis.
import { formula, object } from "../../theory/schema.js";
import * as z from "../../theory/zod.js";
import { point } from "./mesh.js";
import { where } from "./where.js";

const duration = formula.optional().describe("t runs from 0 to this; 1 unless given");
const period = object({
  until: formula.optional().describe("The end of the period. The last one needs none"),
  steps: formula.describe("How many it has at least"),
});
const stepping = {
  steps: z
    .union([formula, z.array(period).min(1)])
    .optional()
    .describe("How many at least, or periods with their own; 20 unless given"),
  firstStep: formula.optional().describe("A shorter length to start with"),
  record: z
    .union([z.array(formula), formula])
    .optional()
    .describe("The times at which to record beside the end, or how many even ones; every step unless given"),
};

export const NEWMARK_SCHEMES = {
  "average-acceleration": { beta: 1 / 4, gamma: 1 / 2 },
  "linear-acceleration": { beta: 1 / 6, gamma: 1 / 2 },
  "fox-goodwin": { beta: 1 / 12, gamma: 1 / 2 },
  "central-difference": { beta: 0, gamma: 1 / 2 },
};
const NEWMARK_NAMES = Object.keys(NEWMARK_SCHEMES) as (keyof typeof NEWMARK_SCHEMES)[];
const newmarkConstants = object({
  beta: formula.describe("Newmark's weight of the new acceleration in the displacement"),
  gamma: formula.optional().describe("Its weight in the velocity; 1/2 unless given"),
});

const mass = z.enum(["consistent", "lumped"]).optional().describe("The mass matrix; consistent unless given");

const series = z.union([
  z.array(formula).min(1),
  object({
    from: formula.describe("The first value"),
    to: formula.describe("The last"),
    count: formula.describe("How many, from 2 up"),
    spacing: z.enum(["linear", "logarithmic"]).optional().describe("linear unless given"),
  }),
]);

const measuredCurve = object({
  table: z.string().describe("One of the problem's tables"),
  columns: z
    .array(z.enum(["waveNumber", "frequency", "angularFrequency", "phaseVelocity"]))
    .length(2)
    .describe("What its abscissa and its value are"),
  branch: formula.optional().describe("Counted from 0 for the lowest. Needed if there are several"),
});

const fit = object({
  free: z.array(z.string()).min(1).describe("The parameters of the problem that are to be found"),
  bounds: z
    .record(z.string(), z.array(z.union([formula, z.null()])).length(2))
    .optional()
    .describe("By parameter: the least and the greatest value, or null for none; [0, null] unless given"),
  curves: z.array(measuredCurve).min(1).describe("The measurements"),
  relative: z.boolean().optional().describe("Divides each residual by its measured value"),
  without: z.array(z.string()).optional().describe("Also gives the best residual with each of these held at zero"),
});

export const cellSettings = {
  scheme: z
    .enum(["periodic", "affine", "traction", "quadratic", "lattice", "asymptotic"])
    .optional()
    .describe("periodic unless given. The last three are of second order"),
  bodyForce: z
    .enum(["effective", "pointwise", "none"])
    .optional()
    .describe("Of the quadratic scheme; effective unless given"),
  corrected: z
    .boolean()
    .optional()
    .describe("Takes the first-order response out of the quadratic scheme's fields; true unless given"),
  symmetry: z
    .array(z.enum(["x", "y", "z"]))
    .optional()
    .describe("The axes along which only the upper half of the cell is meshed"),
  outer: where.optional().describe("The faces around a cell that is no box"),
  refinement: z
    .boolean()
    .optional()
    .describe("Also solves with every cell halved, and reports the change of unitEnergy"),
};

export const cellModes = object({
  centre: formula.describe("How many modes to take at k = 0, the constant one included"),
  edge: formula.optional().describe("How many at the edge of the zone; none unless given"),
  factors: z
    .array(z.enum(["cos", "sin"]))
    .min(1)
    .optional()
    .describe("Of pi x / period, on those at the edge; both unless given"),
});

const frequencies = series.describe("In cycles per unit of time");
const barEnd = z.union([
  object({ displacement: formula.describe("Its amplitude") }),
  object({ traction: formula.describe("Its amplitude") }),
]);

const discrete = object({
  cellSize: formula.optional().describe("The side of the cells. Needed without a tolerance"),
  step: formula.optional().describe("The time step"),
  tolerance: formula.optional().describe("Of the wave speeds: finds the cell size and the step that are not given"),
  scheme: z.enum(NEWMARK_NAMES).optional().describe("average-acceleration unless given"),
});

export const analysisSchema = z.discriminatedUnion("type", [
  object({
    type: z.literal("static").optional(),
    duration,
    ...stepping,
    arcLength: formula.optional().describe("Makes t an unknown load factor, and follows the path for this much strain"),
  }).describe("Equilibrium: in one step, or in many if anything depends on time. Its `type` may be left out"),
  object({
    type: z.literal("transient"),
    duration: formula.describe("t runs from 0 to this"),
    ...stepping,
    steps: stepping.steps.describe("How many at least, or periods with their own. Needed but for runge-kutta and weno"),
    scheme: z
      .union([z.enum([...NEWMARK_NAMES, "runge-kutta", "weno"]), newmarkConstants])
      .optional()
      .describe("average-acceleration unless given"),
    tolerance: formula.optional().describe("Of the error in each step of runge-kutta; 1e-6 unless given"),
    mass,
  }).describe("The motion in time"),
  object({
    type: z.literal("modal"),
    modes: formula.optional().describe("How many; 6 unless given"),
    near: formula.optional().describe("Finds the modes around this frequency, and not the lowest"),
    mass,
  }).describe("Natural frequencies and modes"),
  object({
    type: z.literal("harmonic"),
    frequencies,
    leastImpedance: object({ xmin: barEnd.describe("The left end"), xmax: barEnd.describe("The right end") })
      .optional()
      .describe("The ends of a bar of many fields, in place of conditions"),
    mass,
  }).describe("The steady response to loads of one frequency"),
  object({
    type: z.literal("wave-numbers"),
    frequencies,
    direction: point.optional().describe("Of the wave number that is sought; the first reciprocal vector unless given"),
    offset: point.optional().describe("The rest of the wave vector; zero unless given"),
    roots: formula.optional().describe("How many waves to list; up to 6 unless given"),
    mass,
  }).describe("The complex wave numbers of a periodic cell at given frequencies"),
  object({
    type: z.literal("effective"),
    frequencies,
    where: where.optional().describe("The control nodes; the corners unless given"),
    mass,
  }).describe("The dynamic density and modulus of a periodic cell"),
  object({ type: z.literal("bloch-modes"), modes: cellModes.describe("Those that become fields") }).describe(
    "The constants of a continuum of the Bloch modes of a 1D cell",
  ),
  object({
    type: z.literal("bands"),
    bands: formula.optional().describe("How many; 6 unless given"),
    path: z
      .array(z.union([z.string(), point]))
      .min(2)
      .optional()
      .describe("Named points or wave vectors, joined by straight lines; the lattice's usual path unless given"),
    points: formula.optional().describe("About how many wave vectors lie on the path; 40 unless given"),
    waveVectors: z.array(point).min(1).optional().describe("In place of a path"),
    mass,
  }).describe("The Floquet-Bloch bands and gaps of a periodic cell"),
  object({
    type: z.literal("homogenization"),
    ...cellSettings,
    strain: z
      .record(z.string(), formula)
      .optional()
      .describe("Drives the cell in steps: components such as xx and xy as formulas of t, and zero unless given"),
    duration,
    ...stepping,
  }).describe("The constants of a cell, or its response to a strain path"),
  object({
    type: z.literal("dispersion"),
    waveNumbers: series
      .optional()
      .describe("In radians per length. Needed but for a fit, where they reach the largest measured one unless given"),
    fit: fit.optional().describe("First fits parameters to measured curves"),
    direction: point.optional().describe("Of the waves; x unless given"),
    discrete: discrete.optional().describe("Also gives the curves of a uniform mesh and a time step"),
  }).describe("Plane waves in a homogeneous material, with no mesh"),
]);

export type AnalysisInput = z.input<typeof analysisSchema>;
export type AnalysisOf<Type extends AnalysisInput["type"]> = Extract<AnalysisInput, { type?: Type }>;
export type FitInput = z.input<typeof fit>;
export type SeriesInput = z.input<typeof series>;
export type NewmarkInput = keyof typeof NEWMARK_SCHEMES | z.input<typeof newmarkConstants>;

/** A homogenization with a `strain` is a run in steps, and so a kind of its own. */
export type AnalysisType = NonNullable<AnalysisInput["type"]> | "strain-path";
