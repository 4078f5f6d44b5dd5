// Reads the settings of a box. It is the one generator that is not loaded on demand.
import { boxMesh } from "../../mesh/generators/box.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Settings } from "../schema/generators.js";
import type { Reader } from "./settings.js";

export function box(input: Settings<"box">, read: Reader): Mesh {
  const [size, cells, grading] = (["size", "cells", "grading"] as const).map(
    (key) => input[key] && read.perAxis(input[key], key),
  );
  const layers = size!.map((extent, axis) =>
    read.layers([extent, "size", axis], [cells![axis], "cells", axis], [grading?.[axis], "grading", axis]),
  );
  const repeats =
    input.repeat && read.perAxis(input.repeat, "repeat").map((repeats, axis) => read.count(repeats, "repeat", axis));
  return boxMesh({
    origin: read.point(input.origin, "origin"),
    layers,
    repeats,
    cellType: read.cellType(input.cellType),
  });
}
