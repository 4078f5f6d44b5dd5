// From a static `analysis` with an `arcLength` to its scheme.
import { InputError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import { ArcLength } from "../../solvers/arc-length/arc-length.js";
import { DISPLACEMENT } from "../../theory/fields.js";
import type { Formula } from "../../theory/schema.js";
import type { Discretisation } from "../discretise.js";

export function arcLengthScheme(length: Formula, prepared: Discretisation, monitor: Monitor): ArcLength {
  const { problem, parameters, laws, assembler, schedule } = prepared;
  const path = ["analysis", "arcLength"];
  const faults = [
    !laws.model.unknowns.nodal.has(DISPLACEMENT) && "a path is measured by the gradient of 'u', which no material has",
    schedule.stops.some(({ isSwitch, time }) => isSwitch && time < schedule.duration) &&
      "t is the load factor here, and may fall, so no condition can have 'from' or 'until'",
    assembler.conditions.histories.length === 0 &&
      "t is the load factor here, so some load or support must grow with t",
    assembler.isLinear && "a linear problem has no path to follow; leave this out",
    laws.relaxes && "t is the load factor here, so no material can relax",
    assembler.borders.length > 0 && "this cannot be combined with a ratio of stresses",
    problem.outputs?.loadFactor && "this adds the output 'loadFactor'; rename yours",
  ];
  const fault = faults.find(Boolean);
  if (fault) throw new InputError("invalid-value", fault, path);
  return new ArcLength(laws, monitor, parameters.positive(length, path) / schedule.duration, schedule.largestStep);
}
