// What a kind of analysis tells about itself. table.ts has one for each `type`.
import type { Monitor } from "../../base/monitor.js";
import type { Conditions } from "../../model/conditions/conditions.js";
import type { MacroStrain } from "../../model/conditions/macro-strain.js";
import type { Laws } from "../../model/laws/laws.js";
import type { ParameterScope } from "../../problem/input/parameters.js";
import type { Problem } from "../../problem/schema/problem.js";
import type { Result } from "../../result/result.js";
import type { UnitCell } from "../../solvers/homogenization/unit-cell.js";
import type { Discretisation } from "../discretise.js";
import type { ProblemSize } from "../size.js";

export interface AnalysisTraits {
  /** Whether it goes through the steps of a schedule, and so has checkpoints. */
  inSteps: boolean;
  /** Whether those steps follow a motion, with impulses and a balance of energy. */
  isInMotion: boolean;
  isComplex: boolean;
  /** Whether its solutions have fields for outputs to read. */
  hasFields: boolean;
  /** Otherwise it is of an unbounded material. */
  needsMesh: boolean;
  needsInertia: boolean;
  /** Whether damping plays a part. */
  isDamped: boolean;
  /** Whether the conditions alone must hold the body. */
  needsSupports: boolean;
  /** Whether inertia or the like may add to the matrix, beside which the usual penalties would converge slowly. */
  addsOperators: boolean;
  /** Others need a body that is the same after a shift across the axis. */
  allowsAxisymmetry: boolean;
  allowsTwoScale: boolean;
}

export interface AnalysisKind<Input> {
  traits: AnalysisTraits;
  /** The lists that it puts among the outputs. */
  lists: readonly string[];
  /** The same for single numbers. */
  singles?(input: Input, laws: Laws): string[];
  /** Only Newton's method keeps to bounds. */
  allowsBounds?(input: Input): boolean;
  /** Loads the code that holds the body, if that is not left to the problem's conditions. */
  loadDriver?(): Promise<CellDriverClass>;
  /** Loads the code that runs it. */
  load(): Promise<Analysis<Input>>;
}

export interface Analysis<Input> {
  /** Checks the input, and finds the size without solving. */
  size(input: Input, prepared: Discretisation, monitor: Monitor): Promise<ProblemSize>;
  run(input: Input, prepared: Discretisation, monitor: Monitor, hooks: RunHooks): Promise<Result>;
}

export interface RunHooks {
  /** Is given each recorded step, or each shape of a spectrum. */
  onStep?(step: Result): Promise<void>;
  resume?: Uint8Array;
}

/** Drives a cell by a macro strain. */
export interface CellDriver {
  readonly strain: MacroStrain;
  /** Known with the first conditions, whose periodic faces may give it its shape. */
  readonly cell?: UnitCell;
  /** Completes the problem's own conditions. */
  hold(conditions: Conditions): void;
}

export type CellDriverClass = new (problem: Problem, parameters: ParameterScope, laws: Laws) => CellDriver;
