// What the results of all analyses have in common.
import type { Monitor } from "../base/monitor.js";
import type { Warning } from "../base/warnings.js";
import type { SolverMethod, SolverSizes } from "../linear/solver.js";
import type { Summary } from "../result/result.js";
import type { Discretisation } from "./discretise.js";

export interface Tally {
  sizes?: SolverSizes;
  steps: number;
  records: number;
  warnings: readonly Warning[];
  criticalStep?: number;
}

export function summaryOf(
  { model, outputs, parameters }: Discretisation,
  monitor: Monitor,
  { sizes, steps, records, warnings, criticalStep }: Tally,
): Omit<Summary, "outputs" | "time"> {
  const solver = (monitor.counts.fallbacks === 0 && sizes?.method) || "direct";
  const isOverruled = sizes && sizes.equations > 0 && model.body.solver === "iterative" && solver === "direct";
  return {
    expected: Object.fromEntries(outputs.expected),
    lines: Object.fromEntries(outputs.lines),
    parameters: parameters.values,
    warnings: [...warnings, ...(isOverruled ? [overruled(sizes.method)] : [])].map((warning) => ({ ...warning })),
    stats: {
      unknowns: model.unknowns.nodalCount,
      cells: model.grid.cellCount,
      equations: sizes?.equations ?? 0,
      solver,
      factorEntries: sizes?.factorEntries ?? 0,
      factorOperations: sizes?.operations ?? 0,
      steps,
      records,
      ...monitor.counts,
      ...(criticalStep !== undefined && { criticalStep }),
      isThreaded: model.scope.pool.helped > 0,
      seconds: { total: monitor.totalSeconds, ...monitor.seconds },
    },
  };
}

/** For a problem that asks for multigrid, and for which that was or was not planned. */
export function overruled(planned: SolverMethod): Warning {
  const reason =
    planned === "iterative"
      ? "multigrid has stalled, so the direct solver took over"
      : "multigrid does not apply to this analysis or element, which is solved directly";
  return { code: "solver", message: `solver: ${reason}; the result holds` };
}

/** Keeps the first warning about each thing, which its message names before a colon. */
export function noteWarnings(kept: Warning[], warnings: readonly Warning[]): void {
  const subject = ({ code, message }: Warning): string => `${code} ${message.split(":")[0]}`;
  for (const warning of warnings) if (!kept.some((known) => subject(known) === subject(warning))) kept.push(warning);
}
