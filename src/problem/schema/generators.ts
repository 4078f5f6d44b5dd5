// The settings of the mesh generators.
import { CELL_TYPE_NAMES } from "../../mesh/cell-types.js";
import { formula, object } from "../../theory/schema.js";
import { orTypedArray } from "./typed-arrays.js";
import * as z from "../../theory/zod.js";

export const point = z.array(formula).min(1).max(3);
const planePoint = z.array(formula).length(2);
const axes = z.array(z.enum(["x", "y", "z"])).optional();

const anyCellType = z.enum(CELL_TYPE_NAMES.filter((name) => name !== "vertex")).optional();
const cellType = anyCellType.describe("line3, quad9 or hexahedron27 unless given");
const origin = point.optional().describe("The corner with the least coordinates; zero unless given");

const layered = z.union([formula, z.array(formula).min(1)]);
const perLayer = z.array(layered).min(1).max(3);

const box = object({
  generator: z.literal("box"),
  size: perLayer.describe("Per axis: the length, or a list with that of each layer"),
  cells: perLayer.describe("Per axis: the number of cells, or a list with that of each layer"),
  grading: perLayer
    .optional()
    .describe("Per axis or layer: the size of the last cell over that of the first; 1 unless given"),
  repeat: point.optional().describe("Per axis: how many times its layers follow each other; once unless given"),
  origin,
  cellType,
}).describe("An interval, rectangle or cuboid, in layers");

const chain = object({
  generator: z.literal("chain"),
  spacing: formula.describe("The distance between nodes"),
  cells: formula.describe("The number of spacings"),
  neighbours: formula.optional().describe("How many nodes to each side a node is joined to; 1 unless given"),
  periodic: z.boolean().optional().describe("Makes it one period of an endless chain"),
}).describe("A row of nodes with springs between near and far neighbours");

const around = formula.describe("Along a quarter circle; an even number");

const aroundCavity = {
  radius: formula.describe("Of the void"),
  size: z.union([formula, point]).describe("From the centre to the outer faces: one distance, or one per axis"),
  cells: object({ radial: formula.describe("From the void to the outer faces"), around }).describe("How many"),
  grading: formula
    .optional()
    .describe("The radial size of the last cell over that of the first; size / radius unless given"),
  cellType,
};
const plate = object({ generator: z.literal("plate-with-hole"), ...aroundCavity }).describe(
  "A quarter of a plate with a round hole at the origin",
);
const cube = object({ generator: z.literal("cube-with-cavity"), ...aroundCavity }).describe(
  "An eighth of a cuboid with a spherical cavity at the origin",
);

const radial = layered.describe("Along the radius, per layer");
const axial = layered.describe("Along z, per layer");

const round = {
  radius: layered.describe("The outer radius, or a list with that of each layer from the inside out"),
  cells: object({ radial, around }).describe("How many"),
  grading: layered
    .optional()
    .describe("Per layer: the radial size of the outermost cell over that of the innermost; 1 unless given"),
  symmetry: axes.describe("The axes of which only the positive half is meshed"),
  cellType,
};
const innerRadius = formula.optional().describe("The radius of the hollow; the body is solid unless given");

const disc = object({ generator: z.literal("disc"), ...round }).describe("A circle about the origin, in layers");
const annulus = object({
  generator: z.literal("annulus"),
  innerRadius: formula.describe("The radius of the hole"),
  ...round,
}).describe("A ring about the origin, in layers");
const sphere = object({ generator: z.literal("sphere"), innerRadius, ...round }).describe(
  "A solid or hollow sphere about the origin, in layers",
);
const cylinder = object({
  generator: z.literal("cylinder"),
  innerRadius,
  ...round,
  length: layered.describe("Along z from 0, or a list with the length of each layer"),
  cells: object({ radial, around, axial }).describe("How many"),
  grading: object({ radial: radial.optional(), axial: axial.optional() })
    .optional()
    .describe("Per layer: the size of the last cell over that of the first; 1 unless given"),
}).describe("A solid or hollow cylinder along z, in layers");

const name = z.string().min(1).optional().describe("The set of its cells, or for a void that of its wall");
const phase = { name, void: z.boolean().optional().describe("Leaves it empty") };

const rectangle = { type: z.literal("rectangle"), size: planePoint.describe("Along x and y"), origin };
const circle = {
  type: z.literal("circle"),
  radius: formula.describe("Of the circle"),
  centre: planePoint.optional().describe("The origin unless given"),
};
const polygon = {
  type: z.literal("polygon"),
  corners: z.array(planePoint).min(3).describe("In order, either way round"),
};
const figure = z.discriminatedUnion("type", [
  object({ ...rectangle, name }),
  object({ ...circle, name }),
  object({ ...polygon, name }),
]);

const periodic = axes.describe("The axes along which the microstructure repeats");

const shapes = object({
  generator: z.literal("shapes"),
  outline: figure.describe(
    "The outer boundary, and the phase that fills what the shapes leave, named matrix unless given",
  ),
  shapes: z
    .array(
      z.discriminatedUnion("type", [
        object({ ...rectangle, ...phase }),
        object({ ...circle, ...phase }),
        object({ ...polygon, ...phase }),
      ]),
    )
    .optional()
    .describe("Later ones lie on top. They are named inclusion or void unless given"),
  periodic,
  cellSize: formula
    .optional()
    .describe("The length of edges, a formula of x and y; a tenth of the root of the box's area unless given"),
  cellType: anyCellType.describe("triangle6 unless given"),
}).describe("Plane regions of rectangles, circles and polygons");

const sample = { size: point.describe("The length along each axis"), origin, periodic };

const voronoi = object({
  generator: z.literal("voronoi"),
  ...sample,
  grains: z
    .union([
      formula,
      z.array(point).min(1),
      object({ grid: point.describe("The number of equal boxes along each axis") }),
    ])
    .describe("The number of random grains, the seed point of each, or a grid"),
  seed: formula.optional().describe("A whole number that chooses the random grains; 1 unless given"),
  cellSize: formula
    .optional()
    .describe("In 2D, the length of edges; a third of the root of the mean grain area unless given"),
  cells: point.optional().describe("In 3D, the number of voxels along each axis"),
  cellType: anyCellType.describe("triangle6 or hexahedron27 unless given"),
}).describe("Grains in a rectangle or cuboid");

const row = orTypedArray(z.array(formula).min(1));

const voxels = object({
  generator: z.literal("voxels"),
  ...sample,
  image: z
    .array(z.union([row, z.array(row).min(1)]))
    .min(1)
    .describe("The number of each voxel's phase, from 0, as image[y][x] or image[z][y][x]"),
  phases: z.array(object(phase)).optional().describe("In the order of their numbers; phase0, phase1, ... unless given"),
  cellType,
}).describe("Cells from an image of phases");

const struts = object({
  generator: z.literal("struts"),
  cell: z
    .union([
      z.enum(["square", "triangular", "honeycomb", "cubic", "body-centred", "octet"]),
      object({
        nodes: z.array(point).min(2).describe("In shares of the cell's sides"),
        struts: z.array(planePoint).min(1).describe("Pairs of nodes, counted from 0"),
      }),
    ])
    .describe("One cell of the lattice, by name or written out"),
  size: z.union([formula, point]).describe("The cell's side along x, or along each axis"),
  radius: formula.optional().describe("Of the struts in 3D"),
  width: formula.optional().describe("Of the struts in 2D"),
  repeat: point.optional().describe("The number of lattice cells along each axis; 1 unless given"),
  symmetry: axes.describe("The axes along which only the upper half is meshed"),
  origin,
  cellSize: formula
    .optional()
    .describe("The length of edges; a quarter of the width or a third of the radius unless given"),
  cellType: z
    .enum(["triangle", "triangle6", "tetra", "tetra10"])
    .optional()
    .describe("triangle6 or tetra10 unless given"),
}).describe("A lattice of struts, one cell or many");

const plane = [box, plate, disc, annulus, shapes, voronoi, voxels, struts] as const;

const extrusion = object({
  generator: z.literal("extrusion"),
  section: z.discriminatedUnion("generator", plane).describe("A generated 2D mesh"),
  length: cylinder.shape.length,
  cells: layered.describe("The number of cells along z, or a list with that of each layer"),
  grading: layered.optional().describe("Per layer: the size of the last cell over that of the first; 1 unless given"),
}).describe("A generated 2D mesh, swept along z");

export const generated = z.discriminatedUnion("generator", [...plane, cube, cylinder, sphere, extrusion, chain]);

export type GeneratedMesh = z.input<typeof generated>;
export type Settings<Name> = Extract<GeneratedMesh, { generator: Name }>;
export type FigureInput = z.input<typeof figure>;
export type Layered = z.input<typeof layered>;
