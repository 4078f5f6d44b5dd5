// A periodic cell at given frequencies: its complex wave numbers, and its dynamic density and modulus.
import { InputError, placed, SolveError } from "../../../base/errors.js";
import type { Warning } from "../../../base/warnings.js";
import { brief } from "../../../base/wording.js";
import { Form } from "../../../kernel/kernel.js";
import { boundingBox } from "../../../mesh/mesh.js";
import { cross, dotProduct, lengthOf, normalised, type Point } from "../../../mesh/shapes.js";
import { windingsOf } from "../../../model/conditions/bloch-phases.js";
import { Assembler } from "../../../model/equations/assembler.js";
import type { Model } from "../../../model/state/model.js";
import { applyCondition } from "../../../problem/conditions/conditions.js";
import type { Values } from "../../../problem/outputs/values.js";
import type { AnalysisOf } from "../../../problem/schema/analyses.js";
import { DynamicCell } from "../../../solvers/spectral/dynamic-cell.js";
import { harmonicForm, harmonicTerms } from "../../../solvers/spectral/harmonic.js";
import { DEEPEST, type WaveLine, WaveNumberSolver } from "../../../solvers/spectral/wave-numbers.js";
import { FreeEquations } from "../../../solvers/system/free-equations.js";
import { DISPLACEMENT } from "../../../theory/fields.js";
import type { Prepared } from "../../prepare.js";
import { ALIKE, periodicLattice, reciprocalOf, waveVectorIn } from "./brillouin-zone.js";
import { readSeries } from "./series.js";
import { Shapes } from "./shapes.js";
import { type CaseAnalysis, type CaseResults, isLossy, linearisedWarnings, operatorsFor } from "./spectra.js";

const DEFAULT_ROOTS = 6;
/** The most planes of the lattice, across the direction, that one cell may span. */
const MOST_LEVELS = 4;

const latticeIn = ({ assembler }: Prepared): Point[] =>
  periodicLattice(assembler.conditions.periods.map(({ shift }) => shift));

function resultsAt(type: "wave-numbers" | "effective", frequencies: number[], equations: FreeEquations): CaseResults {
  return {
    spectrum: { type, along: "frequency", values: frequencies, ticks: [] },
    outputs: { frequencies, angularFrequencies: frequencies.map((own) => 2 * Math.PI * own) },
    shapes: [],
    warnings: [],
    equations,
  };
}

function readLine(input: AnalysisOf<"wave-numbers">, prepared: Prepared): WaveLine {
  const { numbers } = prepared;
  const lattice = latticeIn(prepared);
  const path = ["analysis", "direction"];
  const given = input.direction ? waveVectorIn(lattice, input.direction, path, numbers) : reciprocalOf(lattice)[0];
  if (lengthOf(given) === 0) throw new InputError("invalid-value", "this has no length", path);
  const heights = lattice.map((a) => dotProduct(a, normalised(given)));
  const span = heights.reduce((sum, own) => sum + Math.abs(own), 0);
  const levels = Array.from({ length: MOST_LEVELS }, (_, k) => heights.map((own) => ((k + 1) * own) / span)).find(
    (all) => all.every((own) => Math.abs(own - Math.round(own)) < ALIKE),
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
  const offset = input.offset ? waveVectorIn(lattice, input.offset, ["analysis", "offset"], numbers) : [0, 0, 0];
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

export function waveNumbers(input: AnalysisOf<"wave-numbers">, prepared: Prepared): CaseAnalysis {
  const { numbers, assembler, model } = prepared;
  const frequencies = readSeries(input.frequencies, ["analysis", "frequencies"], numbers);
  const line = readLine(input, prepared);
  const windings = windingsOf(assembler.conditions);
  const asked = numbers.count(input.roots ?? usualRoots(model), ["analysis", "roots"]);
  // Each value that is tied across a plane of the lattice lets one wave through it.
  const most = assembler.conditions.periods.reduce(
    (sum, { shift, pairs }) =>
      sum + pairs.length * Math.round(Math.abs(dotProduct(shift, line.direction)) / line.spacing),
    0,
  );
  const run: CaseAnalysis["run"] = async (monitor) => {
    const operators = await operatorsFor(prepared, input.mass, monitor);
    const equations = await FreeEquations.order(assembler, monitor, Form.Hermitian);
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
    const [real, imaginary] = [0, 1].map((p) => found.map(({ roots }) => roots.slice(0, count).map((own) => own[p])));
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

const DRIVEN_CONDITIONS = ["periodic", "point-mass", "surface", "split"];

/** The cell with its control nodes held, its centre and its volume. */
function readShakenCell(
  input: AnalysisOf<"effective">,
  prepared: Prepared,
): { assembler: Assembler; centre: Point; volume: number } {
  const { model, laws, problem, numbers } = prepared;
  const lattice = latticeIn(prepared);
  const { dimension } = model.grid;
  const u = model.unknowns.nodal.get(DISPLACEMENT);
  if (lattice.length < dimension)
    throw new InputError("invalid-value", `the cell must be periodic in ${dimension} directions`, ["conditions"]);
  const stray = problem.conditions!.findIndex((own) => !DRIVEN_CONDITIONS.includes(own.type) || "jump" in own);
  if (stray >= 0)
    throw new InputError(
      "invalid-value",
      "this analysis drives the cell itself, so it takes no supports, loads or jumps",
      ["conditions", stray],
    );
  if (u?.declaration.rank !== 1 || u.width !== dimension || u.space.hasDerivativeNodes)
    throw new InputError("invalid-value", "this analysis needs a displacement u on ordinary cells or splines", [
      "materials",
    ]);
  const { min, max } = boundingBox(u.space.positions.view);
  const conditions = prepared.conditionsAt(1, model.scope.open(), model.unknowns.state.view.slice());
  const where = input.where ?? { point: min.slice(0, dimension) };
  applyCondition(conditions, { type: "fix", where, values: { [DISPLACEMENT]: 0 } }, ["analysis"], numbers);
  const [a, b = [0, 1, 0], c = [0, 0, 1]] = lattice;
  const centre = min.map((own, i) => (own + max[i]) / 2);
  return { assembler: new Assembler(laws, conditions), centre, volume: Math.abs(dotProduct(cross(a, b), c)) };
}

export function effective(input: AnalysisOf<"effective">, prepared: Prepared): CaseAnalysis {
  const { numbers, model } = prepared;
  const path = ["analysis", "frequencies"];
  const frequencies = readSeries(input.frequencies, path, numbers);
  if (frequencies.includes(0)) throw new InputError("invalid-value", "a density needs a frequency above 0", path);
  const { assembler, centre, volume } = readShakenCell(input, prepared);
  const d = model.grid.dimension;
  const run: CaseAnalysis["run"] = async (monitor, report) => {
    const operators = await operatorsFor(prepared, input.mass, monitor);
    const equations = await FreeEquations.order(assembler, monitor, harmonicForm(operators));
    const cell = new DynamicCell(equations, centre, monitor);
    const shapes = new Shapes(prepared, operators, { isComplex: true, isDriven: true });
    const results = {
      ...resultsAt("effective", frequencies, equations),
      shapes: shapes.all,
      warnings: linearisedWarnings(prepared),
    };
    const note = (name: string, rows: number[][], factor: number): unknown =>
      ((results.outputs[name] ??= []) as Values[]).push(rows.map((row) => row.map((own) => factor * own + 0)));
    for (const [k, frequency] of frequencies.entries()) {
      monitor.begin(k + 1, 0, frequencies.length);
      const omega = 2 * Math.PI * frequency;
      const parts = await cell.solve(omega, harmonicTerms(operators, omega), shapes.x, shapes.reactions);
      parts.forEach((rows, p) => {
        const block = (first: number[], second: number[]): number[][] =>
          rows.slice(...first).map((row) => row.slice(...second));
        note(["density", "imaginaryDensity"][p], block([0, d], [0, d]), -1 / (volume * omega * omega));
        note(["modulus", "imaginaryModulus"][p], block([d], [d]), 1 / volume);
        note(["coupling", "imaginaryCoupling"][p], block([d], [0, d]), 1 / volume);
      });
      await report({ ...shapes.take(omega), frequency }, results);
    }
    return results;
  };
  return { form: isLossy(prepared) ? Form.Symmetric : Form.Real, assembler: () => assembler, run };
}
