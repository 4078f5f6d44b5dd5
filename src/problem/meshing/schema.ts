// The settings of the mesh generators.
import { CELL_TYPE_NAMES } from "../../mesh/cell-types.js";
import { formula, object } from "../../theory/schema.js";
import * as z from "../../theory/zod.js";

export const point = z.array(formula).min(1).max(3);
const planePoint = z.array(formula).length(2);
const axes = z.array(z.enum(["x", "y", "z"])).optional();

const anyCellType = z.enum(CELL_TYPE_NAMES.filter((name) => name !== "vertex")).optional();
const cellType = anyCellType.describe("line3, quad9 or hexahedron27 unless given");
const origin = point.optional().describe("The corner with the least coordinates");

const layered = z.union([formula, z.array(formula).min(1)]);
const perLayer = z.array(layered).min(1).max(3);

const box = object({
  generator: z.literal("box"),
  size: perLayer.describe("Per axis: the length, or a list with that of each layer"),
  cells: perLayer.describe("Per axis: the number of cells, or a list with that of each layer"),
  grading: perLayer.optional().describe("Per axis or layer: the size of the last cell over that of the first"),
  repeat: point.optional().describe("Per axis: how many times its layers follow each other"),
  origin,
  cellType,
});

const chain = object({
  generator: z.literal("chain"),
  spacing: formula,
  cells: formula.describe("The number of spacings"),
  neighbours: formula.optional().describe("How many nodes to each side a node is joined to; 1 unless given"),
  periodic: z.boolean().optional().describe("Makes it one period of an endless chain"),
});

const around = formula.describe("Along a quarter circle; an even number");

const aroundCavity = {
  radius: formula,
  size: z.union([formula, point]).describe("From the centre to the outer faces: one distance, or one per axis"),
  cells: object({ radial: formula, around }),
  grading: formula
    .optional()
    .describe("The radial size of the last cell over that of the first; size / radius unless given"),
  cellType,
};
const plate = object({ generator: z.literal("plate-with-hole"), ...aroundCavity });
const cube = object({ generator: z.literal("cube-with-cavity"), ...aroundCavity });

const round = {
  radius: layered.describe("The outer radius, or a list with that of each layer from the inside out"),
  cells: object({ radial: layered, around }),
  grading: layered.optional().describe("Per layer: the radial size of the outermost cell over that of the innermost"),
  symmetry: axes.describe("The axes of which only the positive half is meshed"),
  cellType,
};
const innerRadius = formula.optional().describe("The radius of the hollow; the body is solid unless given");

const disc = object({ generator: z.literal("disc"), ...round });
const annulus = object({ generator: z.literal("annulus"), innerRadius: formula, ...round });
const sphere = object({ generator: z.literal("sphere"), innerRadius, ...round });
const cylinder = object({
  generator: z.literal("cylinder"),
  innerRadius,
  ...round,
  length: layered.describe("Along z from 0, or a list with the length of each layer"),
  cells: object({ radial: layered, around, axial: layered }),
  grading: object({ radial: layered.optional(), axial: layered.optional() })
    .optional()
    .describe("Per layer: the size of the last cell over that of the first"),
});

const name = z.string().min(1).optional().describe("The set of its cells, or for a void that of its wall");
const phase = { name, void: z.boolean().optional() };

const rectangle = { type: z.literal("rectangle"), size: planePoint, origin };
const circle = { type: z.literal("circle"), radius: formula, centre: planePoint.optional() };
const polygon = { type: z.literal("polygon"), corners: z.array(planePoint).min(3) };
const figure = z.discriminatedUnion("type", [
  object({ ...rectangle, name }),
  object({ ...circle, name }),
  object({ ...polygon, name }),
]);

const periodic = axes.describe("The axes along which the microstructure repeats");
const cellSize = formula.optional().describe("The length of the cells' edges in 2D; may depend on x and y");

const shapes = object({
  generator: z.literal("shapes"),
  outline: figure.describe("The outer boundary, and the phase that fills what the shapes leave"),
  shapes: z
    .array(
      z.discriminatedUnion("type", [
        object({ ...rectangle, ...phase }),
        object({ ...circle, ...phase }),
        object({ ...polygon, ...phase }),
      ]),
    )
    .optional()
    .describe("Later ones lie on top"),
  periodic,
  cellSize,
  cellType: anyCellType.describe("triangle6 unless given"),
});

const sample = { size: point.describe("The length along each axis"), origin, periodic };

const voronoi = object({
  generator: z.literal("voronoi"),
  ...sample,
  grains: z
    .union([formula, z.array(point).min(1), object({ grid: point })])
    .describe("The number of random grains, the seed point of each, or how many equal boxes lie along each axis"),
  seed: formula.optional().describe("A whole number that chooses the random grains; 1 unless given"),
  cellSize,
  cells: point.optional().describe("In 3D, the number of voxels along each axis"),
  cellType: anyCellType.describe("triangle6 or hexahedron27 unless given"),
});

const row = z.array(formula).min(1);

const voxels = object({
  generator: z.literal("voxels"),
  ...sample,
  image: z
    .array(z.union([row, z.array(row).min(1)]))
    .min(1)
    .describe("The number of each voxel's phase, from 0, as image[y][x] or image[z][y][x]"),
  phases: z.array(object(phase)).optional().describe("phase0, phase1, ... unless given"),
  cellType,
});

const struts = object({
  generator: z.literal("struts"),
  cell: z.union([
    z.enum(["square", "triangular", "honeycomb", "cubic", "body-centred", "octet"]),
    object({
      nodes: z.array(point).min(2).describe("In shares of the cell's sides"),
      struts: z.array(planePoint).min(1).describe("Pairs of nodes, counted from 0"),
    }),
  ]),
  size: z.union([formula, point]).describe("The cell's side along x, or along each axis"),
  radius: formula.optional().describe("Of the struts in 3D"),
  width: formula.optional().describe("Of the struts in 2D"),
  repeat: point.optional().describe("The number of lattice cells along each axis"),
  symmetry: axes.describe("The axes along which only the upper half is meshed"),
  origin,
  cellSize: formula.optional().describe("A quarter of the width or a third of the radius unless given"),
  cellType: z.enum(["triangle", "triangle6", "tetra", "tetra10"]).optional(),
});

const plane = [box, plate, disc, annulus, shapes, voronoi, voxels, struts] as const;

const extrusion = object({
  generator: z.literal("extrusion"),
  section: z.discriminatedUnion("generator", plane).describe("A generated 2D mesh"),
  length: cylinder.shape.length,
  cells: layered.describe("The number of cells along z, or a list with that of each layer"),
  grading: layered.optional().describe("Per layer: the size of the last cell over that of the first"),
});

export const generated = z.discriminatedUnion("generator", [...plane, cube, cylinder, sphere, extrusion, chain]);

export type GeneratedMesh = z.input<typeof generated>;
export type Settings<Name> = Extract<GeneratedMesh, { generator: Name }>;
export type FigureInput = z.input<typeof figure>;
export type Layered = z.input<typeof layered>;
