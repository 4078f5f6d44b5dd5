// What a kind of output is, and the keys that all kinds read alike.
import { InputError, type Path } from "../../base/errors.js";
import type { Warning } from "../../base/warnings.js";
import type { Doubles } from "../../kernel/kernel.js";
import type { Where } from "../../model/spaces/selection.js";
import type { Energies } from "../../solvers/stepping/scheme.js";
import type { Formula } from "../../theory/schema.js";
import type { ParameterScope } from "../input/parameters.js";
import type { AnalysisType } from "../schema/analyses.js";
import type { WhereInput } from "../schema/where.js";
import type { Measurable, OutputFormula } from "./measurable.js";

/** Where the values of a `line` output were taken. */
export interface Line {
  /** From its start. */
  distances: number[];
  /** x, y and z of each point. */
  points: number[][];
}

/** What the outputs must know of an analysis. */
export interface OutputContext {
  type: AnalysisType;
  /** The lists that it puts among the outputs, and the single numbers. */
  lists: readonly string[];
  singles: readonly string[];
  traits: { hasFields: boolean; isComplex: boolean; isInMotion: boolean };
}

/** `forces` are those of the supports. Each argument is given if some output `needs` it. */
export type Measure = (forces?: Doubles, energies?: Energies) => number | number[];

export interface OutputKind<Input> {
  /** Checks the input, and returns what to call after each solution. */
  measure?(input: Input, read: OutputReader): Measure;
  needs?: "forces" | "energies";
}

/** Reads one output. */
export class OutputReader {
  readonly path: Path;
  /** Set by a kind whose values lie along one. */
  line?: Line;

  /** `needsLinear` is set where the amplitude or the phase of a complex value is asked for. */
  constructor(
    name: string,
    readonly solution: Measurable,
    readonly parameters: ParameterScope,
    readonly warnings: Warning[],
    private readonly needsLinear: boolean,
  ) {
    this.path = ["outputs", name];
  }

  at(...keys: Path): Path {
    return [...this.path, ...keys];
  }

  where({ where }: { where?: WhereInput }): Where | undefined {
    return where === undefined ? undefined : this.parameters.where(where, this.at("where"));
  }

  /** `staysLinear` tells whether the output is linear in the formula. */
  formula(text: Formula, key: string, staysLinear = true): OutputFormula {
    const path = this.at(key);
    const check = (isLinear: () => boolean): void => {
      if (!this.needsLinear || (isLinear() && staysLinear)) return;
      const reason =
        "this is not linear in the fields, so it has no amplitude or phase; set 'part' to real or imaginary";
      throw new InputError("invalid-value", reason, path);
    };
    return { text, path, check };
  }

  /** The same for values at single points. */
  pointFormula(text: Formula, key: string, staysLinear = true): OutputFormula {
    const formula = this.formula(text, key, staysLinear);
    this.warnings.push(...(this.solution.pointWarnings?.(formula) ?? []));
    return formula;
  }
}
