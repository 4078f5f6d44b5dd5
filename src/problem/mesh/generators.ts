// From the settings of a generator to its mesh.
import { within } from "../../base/errors.js";
import { extrude } from "../../mesh/generators/extrusion.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { ParameterScope } from "../input/parameters.js";
import type { GeneratedMesh, Settings } from "../schema/generators.js";
import { cavity, chain, round } from "./bodies.js";
import { box } from "./box.js";
import { shapes, voronoi, voxels } from "./microstructures.js";
import { Reader } from "./settings.js";
import { struts } from "./struts.js";

type Name = GeneratedMesh["generator"];

const GENERATORS: { [N in Name]: { dimensions: number[]; generate(input: Settings<N>, read: Reader): Mesh } } = {
  box: { dimensions: [1, 2, 3], generate: box },
  chain: { dimensions: [1], generate: chain },
  "plate-with-hole": { dimensions: [2], generate: cavity },
  "cube-with-cavity": { dimensions: [3], generate: cavity },
  disc: { dimensions: [2], generate: round },
  annulus: { dimensions: [2], generate: round },
  cylinder: { dimensions: [3], generate: round },
  sphere: { dimensions: [3], generate: round },
  shapes: { dimensions: [2], generate: shapes },
  voronoi: { dimensions: [2, 3], generate: voronoi },
  voxels: { dimensions: [2, 3], generate: voxels },
  struts: { dimensions: [2, 3], generate: struts },
  extrusion: { dimensions: [3], generate: extrusion },
};

export function generateMesh(input: GeneratedMesh, parameters: ParameterScope): Mesh {
  const { dimensions } = GENERATORS[input.generator];
  // A generator that lacks the geometry's dimension works in its own, and the caller reports the mismatch.
  const dimension = dimensions.includes(parameters.dimension) ? parameters.dimension : dimensions[0];
  return run(input.generator, input, new Reader(parameters, dimension, ["mesh"]));
}

function run<N extends Name>(name: N, input: Settings<N>, read: Reader): Mesh {
  return within(read.path, () => GENERATORS[name].generate(input, read));
}

function extrusion({ section, length, cells, grading }: Settings<"extrusion">, read: Reader): Mesh {
  const layers = read.layers([length, "length"], [cells, "cells"], [grading, "grading"]);
  return extrude(run(section.generator, section, read.section("section")), layers);
}
