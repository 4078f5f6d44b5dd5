// What a scheme of homogenization needs of its cell, and where its result may mislead.
import { InputError, type Path } from "../../../base/errors.js";
import type { Warning } from "../../../base/warnings.js";
import { brief, formatPoint } from "../../../base/wording.js";
import type { Binding } from "../../../model/grid/sampler.js";
import type { Law } from "../../../model/laws/law.js";
import type { Laws } from "../../../model/laws/laws.js";
import type { AnalysisOf } from "../../../problem/schema/analyses.js";
import type { Problem } from "../../../problem/schema/problem.js";
import { unitStrain } from "../../../solvers/homogenization/load-cases.js";
import type { CellScheme, CellSolver } from "../../../solvers/homogenization/solver.js";
import type { Boundary } from "../../../solvers/homogenization/supports.js";
import type { UnitCell } from "../../../solvers/homogenization/unit-cell.js";
import { sum } from "../../../symbolic/functions.js";
import { ONE } from "../../../symbolic/scalar.js";
import { AXES } from "../../../symbolic/tensor.js";
import { DISPLACEMENT } from "../../../theory/fields.js";
import type { Discretisation } from "../../discretise.js";

type Input = AnalysisOf<"homogenization">;

export function refuse(reason: string, path: Path): never {
  throw new InputError("invalid-value", reason, path);
}

export function readScheme({ scheme = "periodic", bodyForce, corrected }: Input): CellScheme {
  if (scheme === "quadratic")
    return { boundary: "affine", load: bodyForce ?? "effective", isCorrected: corrected ?? true };
  if ((bodyForce ?? corrected) !== undefined)
    refuse("only the quadratic scheme has these variants", ["analysis", bodyForce ? "bodyForce" : "corrected"]);
  if (scheme === "lattice" || scheme === "asymptotic")
    return { boundary: "periodic", load: scheme === "lattice" ? "effective" : scheme, isCorrected: true };
  return { boundary: scheme, isCorrected: true };
}

export function requireFit(
  input: Input,
  { boundary, load }: CellScheme,
  mirrors: readonly number[],
  prepared: Discretisation,
): void {
  const { problem, model, laws } = prepared;
  const conditions = problem.conditions ?? [];
  const stray = conditions.findIndex(
    (condition) => condition.type !== "periodic" || condition.jump || boundary !== "periodic" || mirrors.length > 0,
  );
  if (stray >= 0)
    refuse(
      "the scheme sets the conditions of a cell; only a periodic one without mirrors takes 'periodic' faces, with no jump",
      ["conditions", stray],
    );
  const timed = (["duration", "steps", "firstStep", "record"] as const).find((key) => input[key] !== undefined);
  if (timed) refuse("only a cell with a 'strain' takes steps", ["analysis", timed]);
  requireCell(input, boundary, problem, laws);
  if (mirrors.some((axis) => axis >= model.grid.dimension))
    refuse("this geometry has no such axis", ["analysis", "symmetry"]);
  if (problem.initial) refuse("a linear cell has no initial state", ["initial"]);
  const u = model.unknowns.nodal.get(DISPLACEMENT);
  model.materials.forEach(({ path }, m) => {
    const law = laws.all[m];
    if (!law.isLinear || law.isWhole)
      refuse("these tensors need a linear elastic material; drive any other with a 'strain'", path);
    const isClassical = model.unknowns.nodal.size === 1 && u!.space.isInterpolatory && u!.declaration.derivatives === 1;
    if (!isClassical && (load ?? mirrors[0]) !== undefined)
      refuse("second order and mirrors need classical materials on ordinary cells", path);
    const broken = mirrors.find((axis) => !isMirrored(law, u!, axis));
    if (broken !== undefined)
      refuse(`this material is not symmetric in a plane normal to ${AXES[broken]}; mesh the whole cell`, path);
  });
}

/** What any cell needs, linear or driven. */
export function requireCell(input: Input, boundary: Boundary, problem: Problem, { model, all }: Laws): void {
  if (input.outer !== undefined && boundary === "periodic")
    refuse("a periodic cell has no outer faces; give it periodic conditions", ["analysis", "outer"]);
  const forced = Object.entries(problem.outputs ?? {}).find(([, output]) => "reaction" in output);
  if (forced) refuse("a cell has no reactions; use the mean of the stress", ["outputs", forced[0]]);
  const u = model.unknowns.nodal.get(DISPLACEMENT);
  model.materials.forEach(({ fields, path }, m) => {
    const isGrounded = all[m].conjugates.some(({ binding }) => binding.field === u && binding.derivative === 0);
    if (!fields.some(({ name, declaration }) => name === DISPLACEMENT && declaration.rank === 1) || isGrounded)
      refuse("a cell needs a displacement, and an energy that a translation does not change", path);
  });
}

/** Whether the stiffness couples no strain that a mirror negates with one that it keeps. */
function isMirrored({ tangent }: Law, u: Binding["field"], axis: number): boolean {
  const parity = ({ field, component, derivative }: Binding): boolean =>
    field === u && (component === axis) !== (derivative - 1 === axis);
  const largest = Math.max(...tangent.map(({ row, value }) => (row.field === u ? Math.abs(value.value ?? 0) : 0)));
  return tangent.every(
    ({ row, column, value }) => parity(row) === parity(column) || Math.abs(value.value ?? Infinity) <= 1e-10 * largest,
  );
}

export function requireSolid(cell: UnitCell, { boundary, load }: CellScheme): void {
  const open = boundary === "traction" && cell.boundary().find(({ isWhole }) => !isWhole);
  if (open)
    refuse(`a void meets the face ${open.name}, and cannot carry its traction; use the periodic scheme`, [
      "analysis",
      "scheme",
    ]);
  if (boundary === "affine" && load === "effective" && cell.window.solid < 1 - 1e-4) {
    const fact = `${brief(100 * (1 - cell.window.solid), 3)} % of the window is void, which cannot carry the body force`;
    refuse(`${fact}; use the lattice or the asymptotic scheme`, ["analysis", "scheme"]);
  }
}

/** A phase with less than this share of the cell's stiffness is soft. */
const SOFT = 0.1;

export async function cautionsOf(solver: CellSolver, C: readonly number[][]): Promise<Warning[]> {
  const { boundary, load, isCorrected } = solver.scheme;
  if (!load || load === "asymptotic") return [];
  const { min, max, centre } = solver.cell.window;
  const window = `${min.map((x, i) => brief(max[i] - x)).join(" x ")} around ${formatPoint(centre, min.length)}`;
  const trend =
    boundary === "affine" && load === "effective" && isCorrected
      ? "they converge as 1 / N with N cells a side, while the asymptotic scheme needs one cell"
      : "G grows as N^2 with N cells a side, and changes if the cell is shifted; use one irreducible cell";
  const warnings: Warning[] = [
    { code: "window", message: `analysis: M and G belong to the window of ${window}; ${trend}` },
  ];
  solver.cell.model.materials.forEach(({ fields }, m) => {
    const broken = fields.find(({ declaration }) => declaration.elementwise);
    const fact = `the body force makes '${broken?.name}' vary within each cell, so G converges slowly`;
    if (broken)
      warnings.push({ code: "coarse-mesh", message: `materials[${m}]: ${fact}; check it with refinement: true` });
  });
  if (load !== "effective") return warnings;
  const means = await solver.means((states) => {
    const shears = solver.strains.map((loadCase) => states.displaced((i, j) => unitStrain(loadCase, i, j)));
    return [
      ONE,
      sum(...shears.flatMap((state) => states.conjugatesIn(state).map((conjugate, k) => conjugate.times(state[k])))),
    ];
  });
  const whole = C.reduce((total, row, a) => total + row[a], 0);
  means.forEach(([share, stiffness], m) => {
    if (stiffness / share >= SOFT * whole) return;
    const fact = `this phase has ${brief((100 * stiffness) / share / whole, 2)} % of the cell's stiffness and carries the body force`;
    const advice = "G grows without bound as it gets softer; leave it unmeshed, and use the lattice scheme";
    warnings.push({ code: "material", message: `materials[${m}]: ${fact}, so ${advice}` });
  });
  return warnings;
}
