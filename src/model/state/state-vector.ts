// The vectors that a run depends on from step to step: what a checkpoint stores, and a change of mesh must carry over.
import type { Doubles } from "../../kernel/kernel.js";

export interface StateVector {
  name: string;
  /**
   * How it is laid out: as the unknowns or their nodal part, by integration points, on a scheme's own grid, or without
   * regard to the mesh.
   */
  at: "unknowns" | "points" | "grid" | "global";
  values: Doubles;
}

/** In the order given. A list is numbered, and what is absent is left out. */
export function namedVectors(
  at: StateVector["at"],
  vectors: Record<string, Doubles | (Doubles | undefined)[] | undefined>,
): StateVector[] {
  return Object.entries(vectors).flatMap(([name, given]) => {
    if (!Array.isArray(given)) return given ? [{ name, at, values: given }] : [];
    return given.flatMap((values, k) => (values ? [{ name: `${name}[${k}]`, at, values }] : []));
  });
}
