// Reads what a dispersion fit is given: measured curves, and the parameters to find.
import { InputError, type Path } from "../../../base/errors.js";
import { brief, unknownName } from "../../../base/wording.js";
import type { ParameterScope } from "../../../problem/input/parameters.js";
import type { AnalysisOf, FitInput } from "../../../problem/schema/analyses.js";
import type { MeasuredCurve } from "../../../result/result.js";
import type { Variable } from "../../../solvers/least-squares/linearisation.js";

export interface Measurement {
  curve: MeasuredCurve;
  /** The table's second column, in which residuals are taken. */
  data: readonly number[];
  /** What that column holds for a wave. */
  valueOf(omega: number, waveNumber: number): number;
}

export interface FitPlan {
  measurements: Measurement[];
  variables: Variable[];
}

export const FIT_PATH = ["analysis", "fit"];
const TURN = 2 * Math.PI;

/** The numbers that a fit puts among the outputs. */
export function fitOutputNames({ fit }: AnalysisOf<"dispersion">): string[] {
  if (!fit) return [];
  const { free, without = [] } = fit;
  const ofFree = free.flatMap((name) => [`fitted.${name}`, `standardError.${name}`]);
  return [...ofFree, "residual", ...without.map((name) => `residualWithout.${name}`)];
}

const invalid = (reason: string, ...keys: Path): InputError =>
  new InputError("invalid-value", reason, [...FIT_PATH, ...keys]);

/** How many branches the material has at a wave number. */
type Branches = (waveNumber: number) => number;

export function readFit(input: FitInput, parameters: ParameterScope, branchesAt: Branches): FitPlan {
  const { free, curves, bounds = {}, without = [] } = input;
  for (const [key, names] of Object.entries({ bounds: Object.keys(bounds), without })) {
    const stray = names.find((name) => !free.includes(name));
    if (stray !== undefined) throw unknownName("fitted parameter", stray, free, [...FIT_PATH, key]);
  }
  const measurements = curves.map((curve, c) => readCurve(curve, c, parameters, branchesAt));
  if (!input.relative && curves.some(({ columns }) => columns[1] !== curves[0].columns[1]))
    throw invalid("these measure different quantities, whose residuals do not add up; give relative: true", "curves");
  const count = measurements.reduce((sum, { data }) => sum + data.length, 0);
  if (count < free.length) throw invalid(`${count} points cannot determine ${free.length} parameters`, "curves");
  return { measurements, variables: free.map((name, i) => readVariable(input, name, i, parameters)) };
}

function readVariable(
  { free, bounds = {}, without }: FitInput,
  name: string,
  i: number,
  parameters: ParameterScope,
): Variable {
  const known = parameters.values;
  if (!Object.hasOwn(known, name)) throw unknownName("parameter", name, Object.keys(known), [...FIT_PATH, "free", i]);
  if (free.indexOf(name) < i) throw invalid(`'${name}' is listed twice`, "free", i);
  const [low, high] = (Object.hasOwn(bounds, name) ? bounds[name] : [0, null]).map((bound, k) =>
    bound === null ? [-Infinity, Infinity][k] : parameters.constant(bound, [...FIT_PATH, "bounds", name, k]),
  );
  if (low >= high) throw invalid("the lower bound must be below the upper one", "bounds", name);
  if (known[name] < low || known[name] > high)
    throw invalid(
      `'${name}' is given as ${brief(known[name])}, outside its bounds ${brief(low)} and ${brief(high)}`,
      "bounds",
    );
  if (without?.includes(name) && (low > 0 || high < 0))
    throw invalid(`the bounds of '${name}' leave out zero`, "without");
  return { low, high, scale: Math.abs(known[name]) };
}

function readCurve(
  input: FitInput["curves"][number],
  c: number,
  parameters: ParameterScope,
  branchesAt: Branches,
): Measurement {
  const {
    table,
    columns: [along, quantity],
  } = input;
  const path = [...FIT_PATH, "curves", c];
  if (
    quantity === "waveNumber" ||
    along === "phaseVelocity" ||
    (along !== "waveNumber" && quantity !== "phaseVelocity")
  )
    throw invalid(
      "give waveNumber and then a frequency or phaseVelocity, or a frequency and then phaseVelocity",
      "curves",
      c,
      "columns",
    );

  const { xs, ys } = parameters.tableNamed(table, [...path, "table"]);
  const bad = xs.findIndex((x, k) => x < 0 || ys[k] < 0 || (ys[k] === 0 && (x > 0 || quantity === "phaseVelocity")));
  if (bad >= 0) throw invalid(`the point (${brief(xs[bad])}, ${brief(ys[bad])}) is not positive`, "curves", c, "table");
  if (xs[0] === 0 && quantity === "phaseVelocity")
    throw invalid("a speed at 0 is only a limit; give it at a small positive abscissa", "curves", c, "table");
  // The origin lies on every acoustic branch, and tells nothing.
  const [abscissae, data] = [xs, ys].map((column) => column.slice(Number(ys[0] === 0)));

  const inRadians = (kind: string): number => (kind === "frequency" ? TURN : 1);
  const waveNumbers = abscissae.map((x, k) => (along === "waveNumber" ? x : (inRadians(along) * x) / data[k]));
  const omegas = data.map((y, k) => y * (quantity === "phaseVelocity" ? waveNumbers[k] : inRadians(quantity)));
  const branch = parameters.count(input.branch ?? 0, [...path, "branch"], 0);
  const branches = branchesAt(waveNumbers.at(-1)!);
  if (branch >= branches || (branches > 1 && input.branch === undefined))
    throw invalid(`say which branch this is, from 0 for the lowest to ${branches - 1}`, "curves", c, "branch");
  return {
    curve: { name: table, branch, waveNumbers, frequencies: omegas.map((omega) => omega / TURN) },
    data,
    valueOf: (omega, k) => omega / (quantity === "phaseVelocity" ? k : inRadians(quantity)),
  };
}
