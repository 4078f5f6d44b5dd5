// The spaces of element-wise fields.
import type { Ints } from "../../kernel/kernel.js";
import type { Basis } from "../../mesh/basis.js";
import type { Shape } from "../../mesh/shapes.js";
import type { Space } from "../grid/discrete-field.js";
import type { Grid, Part } from "../grid/grid.js";

/** Functions that each cell has to itself. */
export function brokenSpace(
  grid: Grid,
  parts: readonly Part[],
  order: number,
  basisOf: (shape: Shape) => Basis,
): Space {
  const space = { order, count: 0, parts: new Map<Part, { basis: Basis; nodes: Ints }>() };
  for (const part of parts) {
    const basis = basisOf(part.type.shape);
    const nodes = grid.scope.ints(new Int32Array(part.count * basis.size).map((_, k) => space.count + k));
    space.parts.set(part, { basis, nodes });
    space.count += nodes.length;
  }
  return space;
}
