// The complex wave numbers of a periodic cell, at a series of frequencies.
import { InputError, placed, SolveError } from "../../../base/errors.js";
import type { Warning } from "../../../base/warnings.js";
import { brief } from "../../../base/wording.js";
import { Form } from "../../../kernel/kernel.js";
import { dotProduct, lengthOf, normalised } from "../../../mesh/shapes.js";
import { windingsOf } from "../../../model/conditions/bloch-phases.js";
import type { Model } from "../../../model/state/model.js";
import type { AnalysisOf } from "../../../problem/schema/analyses.js";
import { DEEPEST, type WaveLine, WaveNumberSolver } from "../../../solvers/spectral/wave-numbers.js";
import { FreeEquations } from "../../../solvers/system/free-equations.js";
import type { Discretisation } from "../../discretise.js";
import { type CaseAnalysis, inCases } from "../../in-cases.js";
import { ALIKE, reciprocalOf, waveVectorIn } from "./brillouin-zone.js";
import { latticeIn, linearisedWarnings, operatorsFor, resultsAt } from "./common.js";
import { readSeries } from "./series.js";

const DEFAULT_ROOTS = 6;
/** The most planes of the lattice, across the direction, that one cell may span. */
const MOST_LEVELS = 4;

function readLine(input: AnalysisOf<"wave-numbers">, prepared: Discretisation): WaveLine {
  const { parameters } = prepared;
  const lattice = latticeIn(prepared);
  const path = ["analysis", "direction"];
  const given = input.direction ? waveVectorIn(lattice, input.direction, path, parameters) : reciprocalOf(lattice)[0];
  if (lengthOf(given) === 0) throw new InputError("invalid-value", "this has no length", path);
  const heights = lattice.map((a) => dotProduct(a, normalised(given)));
  const span = heights.reduce((sum, height) => sum + Math.abs(height), 0);
  const levels = Array.from({ length: MOST_LEVELS }, (_, k) => heights.map((height) => ((k + 1) * height) / span)).find(
    (all) => all.every((level) => Math.abs(level - Math.round(level)) < ALIKE),
  );
  if (!levels)
    throw new InputError(
      "invalid-value",
      "give a direction across planes of the lattice, such as [1, 0] or [1, 1]",
      path,
    );
  // The reciprocal vector itself, whatever the rounding of the input.
  const vector = [0, 1, 2].map((i) =>
    reciprocalOf(lattice).reduce((sum, b, j) => sum + Math.round(levels[j]) * b[i], 0),
  );
  const offset = input.offset ? waveVectorIn(lattice, input.offset, ["analysis", "offset"], parameters) : [0, 0, 0];
  return { offset, direction: normalised(vector), spacing: (2 * Math.PI) / lengthOf(vector) };
}

/** A bar has one wave for each condition that an end takes. Splines have more, which are the mesh's own. */
function usualRoots({ grid, unknowns }: Model): number {
  const fields = [...unknowns.nodal.values()].filter(({ declaration }) => !declaration.gradientOf);
  const auxiliary = unknowns.nodal.size - fields.length;
  const ofBar = fields.reduce((sum, { width, declaration }) => sum + width * (declaration.derivatives ?? 1), auxiliary);
  return Math.min(grid.dimension === 1 && !grid.mesh.isBranched ? ofBar : Infinity, DEFAULT_ROOTS);
}

/** The steepest decay that the mesh can follow. */
function steepestDecay({ grid, unknowns }: Model): number {
  const size = Math.max(...grid.parts.map(({ cellSizes }) => cellSizes.view.reduce((a, b) => Math.max(a, b))));
  return (
    Math.min(
      ...[...unknowns.nodal.values()].map(({ space }) => (space.isInterpolatory ? space.order : 1 / space.order)),
    ) / size
  );
}

export const waveNumbers = inCases(readWaveNumbers);

function readWaveNumbers(input: AnalysisOf<"wave-numbers">, prepared: Discretisation): CaseAnalysis {
  const { parameters, assembler, model } = prepared;
  const frequencies = readSeries(input.frequencies, ["analysis", "frequencies"], parameters);
  const line = readLine(input, prepared);
  const windings = windingsOf(assembler.conditions);
  const asked = parameters.count(input.roots ?? usualRoots(model), ["analysis", "roots"]);
  // Each value that is tied across a plane of the lattice lets one wave through it.
  const most = assembler.conditions.periods.reduce(
    (sum, { shift, pairs }) =>
      sum + pairs.length * Math.round(Math.abs(dotProduct(shift, line.direction)) / line.spacing),
    0,
  );
  const run: CaseAnalysis["run"] = async (monitor) => {
    const operators = await operatorsFor(prepared, input.mass, monitor);
    const equations = await FreeEquations.order(assembler, monitor, Form.Hermitian, { needsFactor: true });
    const solver = new WaveNumberSolver(equations, windings, line, monitor);
    const found: Awaited<ReturnType<WaveNumberSolver["solve"]>>[] = [];
    for (const [k, frequency] of frequencies.entries()) {
      monitor.begin(k + 1, 0, frequencies.length);
      found.push(await solver.solve(operators, 2 * Math.PI * frequency, Math.min(asked, most)));
    }
    const count = found.reduce((least, { roots }) => Math.min(least, roots.length), asked);
    const scarce = frequencies[found.findIndex(({ roots }) => roots.length === count)];
    const crowded = frequencies[found.findIndex(({ travelling }) => travelling > count)];
    const lack = `at the frequency ${brief(scarce)} only ${count} waves fall by less than exp(-${DEEPEST}) across the cell`;
    if (count === 0) throw new SolveError("not-converged", `${lack}; leave it out`, ["analysis", "frequencies"]);
    const steepest = steepestDecay(model);
    const steep = frequencies[found.findIndex(({ roots }) => roots[count - 1][1] > steepest)];
    const isMixed = [...model.unknowns.nodal.values()].some(({ declaration }) => declaration.gradientOf);
    const notes = [
      isMixed &&
        found.some(({ travelling }) => travelling < count) &&
        "a mixed element has slowly decaying waves of its own, which may be among these; check them on another mesh",
      steep !== undefined &&
        `at the frequency ${brief(steep)}, attenuations above ${brief(steepest, 3)} may be the mesh's own; refine it, or list fewer`,
      input.roots !== undefined && count < asked && `${lack}, so no more are listed`,
      crowded !== undefined && `at the frequency ${brief(crowded)} more than the ${count} listed waves travel`,
    ];
    const results = resultsAt("wave-numbers", frequencies, equations);
    const [real, imaginary] = [0, 1].map((p) => found.map(({ roots }) => roots.slice(0, count).map((root) => root[p])));
    const warnings = notes.flatMap((note): Warning[] =>
      note ? [{ code: "roots", message: placed(note, ["analysis", "roots"]) }] : [],
    );
    return {
      ...results,
      spectrum: { ...results.spectrum, zoneEdge: Math.PI / line.spacing },
      outputs: { ...results.outputs, waveNumbers: real, attenuations: imaginary },
      warnings: [...linearisedWarnings(prepared), ...warnings],
    };
  };
  return { form: Form.Hermitian, run };
}
