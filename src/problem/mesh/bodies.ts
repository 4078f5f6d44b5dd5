// Reads and checks the settings of the generators of simple bodies.
import { brief } from "../../base/wording.js";
import { cavityMesh } from "../../mesh/generators/cavity.js";
import { chainMesh } from "../../mesh/generators/chain.js";
import type { Layer } from "../../mesh/generators/layers.js";
import { roundMesh } from "../../mesh/generators/round.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Formula } from "../../theory/schema.js";
import type { Settings } from "../schema/generators.js";
import type { Reader } from "./settings.js";

type Round = Settings<"disc" | "annulus" | "cylinder" | "sphere">;

export function chain(input: Settings<"chain">, read: Reader): Mesh {
  const cells = read.count(input.cells, "cells");
  const neighbours = read.count(input.neighbours ?? 1, "neighbours");
  const isPeriodic = input.periodic ?? false;
  if (neighbours > cells && !isPeriodic) throw read.invalid(`${cells} cells are too few for these`, "neighbours");
  return chainMesh({ spacing: read.positive(input.spacing, "spacing"), cells, neighbours, isPeriodic });
}

export function cavity(input: Settings<"plate-with-hole" | "cube-with-cavity">, read: Reader): Mesh {
  const { dimension } = read;
  const radius = read.positive(input.radius, "radius");
  const given = Array.isArray(input.size) ? input.size : Array<Formula>(dimension).fill(input.size);
  const size = given.map((side) => read.constant(side, "size"));
  if (size.length !== dimension) throw read.invalid(`give one distance or ${dimension}, not ${size.length}`, "size");
  if (!size.every((side) => side > radius)) throw read.invalid("this must exceed the radius", "size");
  return cavityMesh({
    radius,
    size,
    around: cellsAround(input.cells.around, read),
    radial: read.count(input.cells.radial, "cells", "radial"),
    grading: read.positive(input.grading ?? Math.min(...size) / radius, "grading"),
    cellType: read.cellType(input.cellType),
  });
}

export function round(input: Round, read: Reader): Mesh {
  const innerRadius = input.generator === "disc" ? 0 : read.constant(input.innerRadius ?? 0, "innerRadius");
  if (innerRadius < 0) throw read.invalid(`${brief(innerRadius)} is negative`, "innerRadius");
  const cellType = read.cellType(input.cellType);
  if (input.generator === "sphere" && innerRadius === 0 && cellType.shape.name === "wedge") {
    throw read.invalid("wedges cannot fill a solid sphere; take hexahedra or tetrahedra", "cellType");
  }
  return roundMesh({
    innerRadius,
    radial: radialLayers(input, innerRadius, read),
    axial:
      input.generator === "cylinder"
        ? read.layers(
            [input.length, "length"],
            [input.cells.axial, "cells", "axial"],
            [input.grading?.axial, "grading", "axial"],
          )
        : undefined,
    around: cellsAround(input.cells.around, read),
    isHalved: read.axes(input.symmetry, "symmetry", input.generator === "sphere" ? 3 : 2),
    cellType,
  });
}

function radialLayers(input: Round, innerRadius: number, read: Reader): Layer[] {
  const layers = read.layers(
    [input.radius, "radius"],
    [input.cells.radial, "cells", "radial"],
    input.generator === "cylinder" ? [input.grading?.radial, "grading", "radial"] : [input.grading, "grading"],
  );
  return layers.map(({ size: radius, ...layer }, k) => {
    const within = k === 0 ? innerRadius : layers[k - 1].size;
    if (radius > within) return { ...layer, size: radius - within };
    throw read.invalid(`${brief(radius)} must exceed the radius within it, ${brief(within)}`, "radius");
  });
}

function cellsAround(input: Formula, read: Reader): number {
  const around = read.count(input, "cells", "around");
  if (around % 2 === 0) return around;
  throw read.invalid(`expected an even number, not ${around}`, "cells", "around");
}
