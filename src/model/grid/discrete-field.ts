// Functions on the cells of a grid, as the kernel sees them.
import type { Doubles, Ints, Records, Scope } from "../../kernel/kernel.js";
import type { Basis, NodalBasis } from "../../mesh/basis.js";
import type { Rule } from "../../mesh/quadrature.js";
import type { Part } from "./grid.js";

export interface Space<B extends Basis = Basis> {
  readonly order: number;
  /** The number of nodes. */
  readonly count: number;
  /** For each part that it covers: the functions, and their nodes cell by cell. */
  readonly parts: ReadonlyMap<Part, { basis: B; nodes: Ints }>;
}

/** Functions that are no map of reference functions, so that the kernel builds them cell by cell. */
export interface BuiltBasis extends NodalBasis {
  /** What the kernel needs to tabulate this many derivatives, the value included, at the points of a rule. */
  describe(scope: Scope, rule: Rule, derivatives: number): Pick<Records["Shapes"], "splines" | "argyris">;
  /** What that costs of a budget at each point. */
  pointWork(rule: Rule): number;
}

/** Component c at node n is values[first + n * width + c]. */
export interface DiscreteField<S extends Space = Space> {
  space: S;
  width: number;
  values: Doubles;
  first: number;
}

/** The nodes of one cell of a part, or undefined if the space does not cover it. */
export function spaceNodesOf(space: Space, part: Part, index: number): Int32Array | undefined {
  const covered = space.parts.get(part);
  return covered?.nodes.part(index * covered.basis.size, covered.basis.size).view;
}
