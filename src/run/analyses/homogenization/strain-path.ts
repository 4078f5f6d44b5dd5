// From a homogenization with a `strain` to the conditions that drive its cell.
import { unknownName } from "../../../base/wording.js";
import type { Conditions } from "../../../model/conditions/conditions.js";
import type { MacroStrain } from "../../../model/conditions/macro-strain.js";
import type { Laws } from "../../../model/laws/laws.js";
import type { Where } from "../../../model/spaces/selection.js";
import { isTimed } from "../../../problem/conditions/lifetime.js";
import { conditionKindOf } from "../../../problem/conditions/table.js";
import type { ParameterScope } from "../../../problem/input/parameters.js";
import type { AnalysisOf } from "../../../problem/schema/analyses.js";
import type { Condition } from "../../../problem/schema/conditions.js";
import type { Problem } from "../../../problem/schema/problem.js";
import { DrivenCell } from "../../../solvers/homogenization/driven.js";
import { loadCases, unitStrain } from "../../../solvers/homogenization/load-cases.js";
import type { CellScheme } from "../../../solvers/homogenization/solver.js";
import { holdCell } from "../../../solvers/homogenization/supports.js";
import { UnitCell } from "../../../solvers/homogenization/unit-cell.js";
import { sum } from "../../../symbolic/functions.js";
import { position } from "../../../symbolic/place.js";
import { symbol, symbolsOf } from "../../../symbolic/scalar.js";
import { Tensor } from "../../../symbolic/tensor.js";
import type { Formula } from "../../../theory/schema.js";
import { inSteps } from "../../in-steps.js";
import type { CellDriver } from "../kind.js";
import { relaxationOf } from "../static.js";
import { readScheme, refuse, requireCell, requireSolid } from "./cell-checks.js";

export const strainPath = inSteps<AnalysisOf<"homogenization">>(async (_, { laws, driver }, monitor) => ({
  scheme: new DrivenCell(laws, driver!.cell!, monitor, await relaxationOf(laws, monitor)),
}));

export class StrainPath implements CellDriver {
  readonly strain: MacroStrain;
  cell?: UnitCell;
  private readonly scheme: CellScheme;
  private readonly outer?: Where;

  constructor(problem: Problem, parameters: ParameterScope, laws: Laws) {
    const input = problem.analysis as AnalysisOf<"homogenization">;
    const { boundary, load } = (this.scheme = readScheme(input));
    if (load) refuse("with a 'strain', the scheme is periodic, affine or traction", ["analysis", "scheme"]);
    const linear = (["symmetry", "refinement"] as const).find((key) => input[key]);
    if (linear) refuse("only a linear cell, without a 'strain', takes this", ["analysis", linear]);
    const stray = problem.conditions?.findIndex((condition) => movesCell(condition, boundary === "periodic")) ?? -1;
    if (stray >= 0) {
      const reason =
        "the scheme holds the displacement of a cell; give only conditions on other fields, or lasting 'periodic' faces with no jump for the periodic scheme";
      refuse(reason, ["conditions", stray]);
    }
    requireCell(input, boundary, problem, laws);
    this.outer = input.outer === undefined ? undefined : parameters.where(input.outer, ["analysis", "outer"]);
    this.strain = readStrain(input.strain!, parameters);
  }

  hold(conditions: Conditions): void {
    if (!this.cell) {
      const shifts = conditions.periods.map(({ shift }) => shift);
      this.cell = new UnitCell(conditions.model, [], this.outer, shifts);
      requireSolid(this.cell, this.scheme);
    }
    holdCell(conditions, this.cell, this.scheme.boundary, []);
  }
}

function readStrain(given: Record<string, Formula>, parameters: ParameterScope): MacroStrain {
  const { strains } = loadCases(parameters.dimension);
  const names = strains.map(({ name }) => name);
  const stray = Object.keys(given).find((name) => !names.includes(name));
  if (stray !== undefined) throw unknownName("strain", stray, names, ["analysis", "strain", stray]);
  const formulas = strains.map(({ name, axes: [i, j] }) => {
    const path = ["analysis", "strain", name];
    const value = parameters.expression(given[name] ?? 0, path, "time");
    if (position.entries.some((x) => symbolsOf([value]).has(x)))
      refuse("this may depend on t, but not on the position", path);
    return value.times(i === j ? 1 : 2);
  });
  const symbols = strains.map(() => symbol("macro strain"));
  return {
    path: new Map(symbols.map((component, a) => [component, formulas[a]])),
    tensor: Tensor.from(2, (i, j) =>
      sum(...strains.map((loadCase, a) => symbols[a].times(unitStrain(loadCase, i, j)))),
    ),
  };
}

/** Whether a condition holds or loads the displacement otherwise than the scheme does. */
function movesCell(input: Condition, isPeriodic: boolean): boolean {
  if (input.type === "periodic") return !isPeriodic || input.jump !== undefined || isTimed(input);
  return conditionKindOf(input).actsOnDisplacement(input);
}
