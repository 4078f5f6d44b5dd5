// What outputs ask of a solution. Finite and boundary elements each provide it.
import type { Path } from "../../base/errors.js";
import type { Warning } from "../../base/warnings.js";
import type { Doubles } from "../../kernel/kernel.js";
import type { Point } from "../../mesh/shapes.js";
import type { Where } from "../../model/spaces/selection.js";
import type { Scalar } from "../../symbolic/scalar.js";
import type { Formula } from "../../theory/schema.js";

/** A formula of the solution, as the problem gives it. */
export interface OutputFormula {
  text: Formula;
  path: Path;
  /** Makes of the formula what is measured, such as its square. */
  map?(value: Scalar): Scalar;
  /** Is told whether the formula is linear in the fields, and throws if it must be and is not. */
  check?(isLinear: () => boolean): void;
}

/**
 * Each method checks its input at once, and returns a function to call after each solution. Without a `where`, it is
 * about the whole body. A method of solution that lacks one of them throws an `InputError`.
 */
export interface Measurable {
  /** For each point, the value in each material that meets there. */
  probe(formula: OutputFormula, points: readonly Point[], where: Where | undefined, path: Path): () => number[][];
  /** The integral over cells or faces, and their measure. */
  integrate(formula: OutputFormula, where?: Where): () => [total: number, size: number];
  /** The same for each grain. */
  integrateByGrain(
    formula: OutputFormula,
    where: Where | undefined,
    sets: string | string[],
    path: Path,
  ): () => [number, number][];
  range(formula: OutputFormula, where?: Where): () => [least: number, greatest: number];
  /** The work of the supports' forces on a virtual motion. `forces` are those of the solution, if the method needs them. */
  reaction(formula: OutputFormula, where: Where): (forces?: Doubles) => number;
  deformedArea(where: Where, path: Path): () => number;
  /** Warns if values of a formula at single points cannot be relied on. */
  pointWarnings?(formula: OutputFormula): Warning[];
}
