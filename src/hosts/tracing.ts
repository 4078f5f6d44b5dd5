// A user's theory is code, which cannot travel. Its materials are traced where it lives, and travel as data.
import type { Region } from "../model/spaces/unknowns.js";
import { surfaceSource } from "../problem/conditions/model-parts.js";
import { readRegion, theoriesWith } from "../problem/materials/materials.js";
import type { Tracer } from "../problem/materials/tracer.js";
import { type Problem, problemSchema } from "../problem/schema/problem.js";
import { type ProblemOptions, readParameters } from "../run/define.js";
import { problemOfCell, problemOfNested, withinCell } from "../run/homogenized-materials.js";
import { type Material, type Notes, type Surface, traceSurface } from "../theory/material.js";
import { validate } from "../theory/schema.js";
import { type PackedError, packError, unpackError } from "./outcomes.js";
import { type Packed, Packer } from "./pack.js";

interface Traced {
  /** By the position in `materials`. */
  regions: Map<number, Region>;
  cells: Map<number, Traced>;
  /** By the position in `conditions`. A fault counts only if the material lies at those faces, which the mesh decides. */
  surfaces: Map<Material, Map<number, { law?: Surface; fault?: PackedError }>>;
  /** The message of each requirement, around the value that it shows. */
  wordings: Map<Notes["requirements"][number], string[]>;
}

const GAP = "\0";

/** Traces all materials, so that a fault in one is reported as `solve` would, and packs those of the user's theories. */
export async function packTheories(input: Problem, options: ProblemOptions): Promise<Packed> {
  return new Packer().pack(await trace(validate(problemSchema, input), options));
}

async function trace(problem: Problem, options: ProblemOptions): Promise<Traced> {
  const parameters = await readParameters(problem, options);
  const theories = await theoriesWith(options.theories, problem);
  const traced: Traced = { regions: new Map(), cells: new Map(), surfaces: new Map(), wordings: new Map() };
  const noted = <T extends Notes | undefined>(law: T): T => {
    for (const requirement of law?.requirements ?? [])
      traced.wordings.set(requirement, requirement.message(GAP).split(GAP));
    return law;
  };
  for (const [m, { homogenized, unitCell: cell }] of problem.materials.entries()) {
    const cellProblem = cell
      ? problemOfNested(problem, cell)
      : homogenized && "mesh" in homogenized && problemOfCell(problem, homogenized);
    if (cellProblem)
      traced.cells.set(
        m,
        await withinCell(["materials", m, cell ? "unitCell" : "homogenized"], () => trace(cellProblem, options)),
      );
  }
  problem.materials.forEach((input, m) => {
    // Its constants are not known yet.
    if (input.homogenized) return;
    const region = readRegion(input, ["materials", m], problem.geometry, parameters, theories);
    const { material } = region;
    if (!options.theories?.some(({ name }) => name === material.theory.name)) return;
    traced.regions.set(m, region);
    traced.surfaces.set(noted(material), new Map());
    problem.conditions?.forEach((condition, k) => {
      const source = surfaceSource(condition, k, problem.geometry, parameters);
      if (!source) return;
      try {
        traced.surfaces.get(material)!.set(k, { law: noted(traceSurface(material, source)) });
      } catch (error) {
        traced.surfaces.get(material)!.set(k, { fault: packError(error) });
      }
    });
  });
  return traced;
}

export const unpackTheories = (packed: Packed): Tracer => tracerOf(new Packer().unpack<Traced>(packed));

function tracerOf({ regions, cells, surfaces, wordings }: Traced): Tracer {
  for (const [requirement, pieces] of wordings) requirement.message = (value) => pieces.join(value);
  return {
    region: (m) => regions.get(m),
    cell: (m) => cells.get(m) && tracerOf(cells.get(m)!),
    surface(material, k, source) {
      const known = surfaces.get(material)?.get(k);
      if (known?.fault) throw unpackError(known.fault);
      return known ? known.law : traceSurface(material, source);
    },
  };
}
