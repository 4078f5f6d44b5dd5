// Reads and checks the settings of the generators of microstructures.
import { type Path, within } from "../../base/errors.js";
import { requireWithin } from "../../base/limits.js";
import { brief } from "../../base/wording.js";
import { conformingGrains, voxelGrains } from "../../mesh/generators/grains.js";
import { boundsOf } from "../../mesh/generators/planar/curves.js";
import { circle, type Figure, polygon, rectangle, requireSimple } from "../../mesh/generators/planar/figures.js";
import { Frame, RESOLUTION } from "../../mesh/generators/planar/frame.js";
import { withPairedSides } from "../../mesh/generators/planar/pairing.js";
import { planarMesh } from "../../mesh/generators/planar/planar.js";
import { namedInterfaces, type Phase, RESERVED_NAME } from "../../mesh/generators/sets.js";
import { randomPoints, Tessellation } from "../../mesh/generators/tessellation.js";
import { type Sample, voxelMesh } from "../../mesh/generators/voxels.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Point } from "../../mesh/shapes.js";
import type { Formula } from "../../theory/schema.js";
import type { FigureInput, Settings } from "../schema/generators.js";
import type { Reader } from "./settings.js";

/** Gives one phase for each name. */
function phaseReader(read: Reader): (name: string, isVoid: boolean | undefined, ...keys: Path) => Phase {
  const phases = new Map<string, Phase>();
  return (name, isVoid = false, ...keys) => {
    if (RESERVED_NAME.test(name))
      throw read.invalid(`names like '${name}' are kept for other sets; choose another`, ...keys);
    if (!phases.has(name)) phases.set(name, { name, isVoid });
    if (phases.get(name)!.isVoid === isVoid) return phases.get(name)!;
    throw read.invalid(`'${name}' names both a void and a solid; rename one`, ...keys);
  };
}

export function shapes(input: Settings<"shapes">, read: Reader): Mesh {
  const phaseOf = phaseReader(read);
  const outline = {
    figure: outlineOf(input.outline, read),
    phase: phaseOf(input.outline.name ?? "matrix", false, "outline"),
  };
  const { size, extent } = new Frame(outline.figure.bounds);
  const regions = (input.shapes ?? []).map((shape, k) => {
    const figure = figureOf(shape, read, "shapes", k);
    const least = 10 * RESOLUTION * extent;
    if (Math.min(...new Frame(figure.bounds).size) < least) {
      throw read.invalid(`a shape must be at least ${brief(least)} across to be meshed in this outline`, "shapes", k);
    }
    return { figure, phase: phaseOf(shape.name ?? (shape.void ? "void" : "inclusion"), shape.void, "shapes", k) };
  });
  const isPeriodic = periodicityOf(input, outline.figure, read);
  const cellSize = read.cellSize(input.cellSize ?? Math.sqrt(size[0] * size[1]) / 10);
  const cellType = read.cellType(input.cellType ?? "triangle6");
  if (!cellType.isComplete) throw read.invalid("a quad8 can fold between close circles; take quad9", "cellType");
  return planarMesh({ outline, regions, isPeriodic, cellSize, naming: namedInterfaces, cellType });
}

function outlineOf(input: FigureInput, read: Reader): Figure {
  const figure = figureOf(input, read, "outline");
  return input.type === "polygon" && !("isUnpaired" in input)
    ? withPairedSides(figure, new Frame(figure.bounds).tolerance)
    : figure;
}

function periodicityOf({ outline, periodic }: Settings<"shapes">, { pairs }: Figure, read: Reader): boolean[] {
  const isPeriodic = read.axes(periodic, "periodic");
  if (!isPeriodic.includes(true) || outline.type === "rectangle") return isPeriodic;
  if (!pairs) {
    const shapes = "a rectangle, a parallelogram, or a hexagon whose opposite sides are equal and parallel";
    throw read.invalid(`the outline of a periodic mesh must be ${shapes}`, "periodic");
  }
  if (!isPeriodic.includes(false)) return isPeriodic;
  throw read.invalid("a polygon repeats across all its sides; list both x and y", "periodic");
}

function figureOf(input: FigureInput, read: Reader, ...keys: Path): Figure {
  if (input.type === "circle") {
    return circle(read.point(input.centre, ...keys, "centre"), read.positive(input.radius, ...keys, "radius"));
  }
  if (input.type === "rectangle") {
    return rectangle(read.point(input.origin, ...keys, "origin"), read.lengths(input.size, ...keys, "size"));
  }
  requireWithin("curves", input.corners.length, read.at(...keys, "corners"));
  const corners = input.corners.map((corner, k) => read.point(corner, ...keys, "corners", k));
  const { tolerance } = new Frame(boundsOf(corners));
  const figure = polygon(corners, tolerance);
  within(read.at(...keys, "corners"), () => requireSimple(figure, tolerance));
  return figure;
}

function sampleOf(input: Settings<"voronoi" | "voxels">, read: Reader): Sample {
  return {
    origin: read.point(input.origin, "origin"),
    size: read.lengths(input.size, "size"),
    isPeriodic: read.axes(input.periodic, "periodic"),
  };
}

export function voronoi(input: Settings<"voronoi">, read: Reader): Mesh {
  const sample = sampleOf(input, read);
  const grains = new Tessellation(sample, seedsOf(input, sample, read));
  if (read.dimension === 2) {
    if (input.cells) throw read.invalid("plane grains are not made of voxels; give cellSize instead", "cells");
    const cellSize = read.cellSize(input.cellSize ?? grains.spacing / 3);
    return conformingGrains(grains, cellSize, read.cellType(input.cellType ?? "triangle6"));
  }
  if (!input.cells || input.cellSize !== undefined) {
    throw read.invalid("grains in 3D are made of voxels; give their number along each axis as cells, and no cellSize");
  }
  const counts = read.perAxis(input.cells, "cells").map((count, axis) => read.count(count, "cells", axis));
  return voxelGrains(grains, counts, read.cellType(input.cellType));
}

/** The centres of equal boxes, with x running fastest. */
function gridSeeds(grid: Formula[], { origin, size }: Sample, read: Reader): Point[] {
  const counts = read.perAxis(grid, "grains", "grid").map((count, axis) => read.count(count, "grains", "grid", axis));
  requireWithin(
    "grains",
    counts.reduce((a, b) => a * b),
    read.at("grains"),
  );
  const centres = counts.map((count, axis) =>
    Array.from({ length: count }, (_, k) => origin[axis] + (size[axis] * (k + 0.5)) / count),
  );
  return centres.reduce<Point[]>((seeds, along) => along.flatMap((c) => seeds.map((seed) => [...seed, c])), [[]]);
}

function seedsOf({ grains, seed }: Settings<"voronoi">, sample: Sample, read: Reader): Point[] {
  if (typeof grains === "object" && seed !== undefined)
    throw read.invalid("grains at given points are not random; leave this out", "seed");
  if (typeof grains === "object" && "grid" in grains) return gridSeeds(grains.grid, sample, read);
  const count = Array.isArray(grains) ? grains.length : read.count(grains, "grains");
  requireWithin("grains", count, read.at("grains"));
  if (!Array.isArray(grains)) return randomPoints(sample, count, read.index(seed ?? 1, "seed"));
  const seen = new Set<string>();
  return grains.map((given, k) => {
    const x = read.point(given, "grains", k);
    const shares = x.map(
      (c, axis) => Math.round((c - sample.origin[axis]) / sample.size[axis] / RESOLUTION) * RESOLUTION,
    );
    if (shares.some((share) => share < 0 || share > 1)) throw read.invalid("this lies outside the sample", "grains", k);
    const key = shares.map((share, axis) => (sample.isPeriodic[axis] ? share % 1 : share)).join();
    if (seen.has(key)) throw read.invalid("an earlier grain has the same seed point", "grains", k);
    seen.add(key);
    return x;
  });
}

type Image = Formula | readonly Image[];

export function voxels(input: Settings<"voxels">, read: Reader): Mesh {
  // Validation has made lists of typed arrays.
  const image = input.image as Image[];
  const phaseOf = phaseReader(read);
  const given = input.phases?.map((phase, k) => phaseOf(phase.name ?? `phase${k}`, phase.void, "phases", k));
  const readPhase = (entry: Formula, keys: Path): Phase => {
    const number = read.index(entry, "image", ...keys);
    if (!given) return phaseOf(`phase${number}`, false);
    if (number < given.length) return given[number];
    throw read.invalid(`there is no phase ${number}; they are counted from 0 to ${given.length - 1}`, "image", ...keys);
  };
  const known = new Map<Formula, Phase>();
  const phaseAt = (at: readonly number[]): Phase => {
    const entry = at.reduceRight<Image>((part, k) => (part as Image[])[k], image) as Formula;
    if (!known.has(entry)) known.set(entry, readPhase(entry, at.toReversed()));
    return known.get(entry)!;
  };
  const counts = shapeOf(image, read, ["image"]).reverse();
  if (counts.length !== read.dimension)
    throw read.invalid(`the image is ${counts.length}D, but the mesh is ${read.dimension}D`, "image");
  const cellType = read.cellType(input.cellType);
  return voxelMesh({ ...sampleOf(input, read), counts, phaseAt, naming: namedInterfaces, cellType });
}

/** The lengths of nested lists, outermost first, after checking that they are not ragged. */
function shapeOf(image: readonly Image[], read: Reader, keys: Path): number[] {
  if (!Array.isArray(image[0])) return [image.length];
  const parts = image.map((part, k) => shapeOf(part as Image[], read, [...keys, k]));
  const odd = parts.findIndex((part) => part.join() !== parts[0].join());
  if (odd < 0) return [image.length, ...parts[0]];
  throw read.invalid(
    `this has ${parts[odd].join(" by ")} entries, but the first has ${parts[0].join(" by ")}`,
    ...keys,
    odd,
  );
}
