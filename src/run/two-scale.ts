// From the `unitCell` of a material to a unit cell at each of its points.
import { InputError, type Path, placed } from "../base/errors.js";
import type { Scope } from "../kernel/kernel.js";
import type { Laws } from "../model/laws/laws.js";
import { coarseMeshWarnings } from "../model/outputs/boundary-layers.js";
import { modelWarnings } from "../model/outputs/mesh-warnings.js";
import { Quantities } from "../model/outputs/quantities.js";
import type { Region } from "../model/spaces/unknowns.js";
import { isTimed } from "../problem/conditions/lifetime.js";
import type { ParameterScope } from "../problem/input/parameters.js";
import { formulaIn } from "../problem/outputs/formulas.js";
import type { NestedInput } from "../problem/schema/problem.js";
import { CellTemplate, type Measures } from "../solvers/two-scale/cell-template.js";
import { atFiniteStrain, withResponse } from "../solvers/two-scale/response.js";
import { UnitCells } from "../solvers/two-scale/unit-cells.js";
import { abs, less } from "../symbolic/functions.js";
import { type Scalar, ZERO } from "../symbolic/scalar.js";
import type { Tensor } from "../symbolic/tensor.js";
import { DISPLACEMENT, isBounded } from "../theory/fields.js";
import type { Formula } from "../theory/schema.js";
import type { Discretisation } from "./discretise.js";
import { type CellContext, problemOfNested, withinCell } from "./homogenized-materials.js";
import { prepare } from "./prepare.js";
import { durationOf } from "./schedule.js";

/** The regions with their cells' response, and the function that then gives the laws their cells. */
export interface Nesting {
  regions: Region[];
  attach(laws: Laws): void;
}

function refuse(reason: string, path: Path): never {
  throw new InputError("invalid-value", reason, path);
}

export async function nestCells(given: readonly Region[], scope: Scope, context: CellContext): Promise<Nesting> {
  const regions = [...given];
  const templates = new Map<number, CellTemplate>();
  for (const [m, { unitCell: cell, ...material }] of context.problem.materials.entries()) {
    if (!cell) continue;
    const path = ["materials", m, "unitCell"];
    const doubled = ["density", "damping", "relaxation"].find((key) => key in material);
    if (doubled) refuse("this would count twice; give it to the materials of the cell", ["materials", m, doubled]);
    const taken = [
      ...given[m].material.quantities.keys(),
      "u",
      "velocity",
      "kineticEnergy",
      "momentumRate",
      "cauchyStress",
    ];
    const clash = Object.keys(cell.means ?? {}).find((name) => taken.includes(name) || !/^[a-z]\w*$/i.test(name));
    if (clash)
      refuse("name this with letters and digits, and unlike the material's own quantities", [...path, "means", clash]);
    const { template, cautions, isFiniteStrain } = await withinCell(path, () => buildTemplate(cell, m, scope, context));
    const means = { cautions: cautions.map(({ text }) => text), names: Object.keys(cell.means ?? {}) };
    const responding = withResponse(given[m].material, template.inputs, template.failures, means);
    regions[m] = { ...given[m], material: isFiniteStrain ? atFiniteStrain(responding) : responding };
    templates.set(m, template);
  }
  const attach = ({ model, externalLaws }: Laws): void =>
    templates.forEach((template, m) =>
      externalLaws.push(...model.domainsOf(m).map((domain) => new UnitCells(model, m, domain, template))),
    );
  return { regions, attach };
}

interface Caution {
  material: number;
  text: string;
  condition: Scalar;
}

async function buildTemplate(
  input: NestedInput,
  m: number,
  scope: Scope,
  { problem, parameters, options, monitor, warnings }: CellContext,
): Promise<{ template: CellTemplate; cautions: Caution[]; isFiniteStrain: boolean }> {
  const { analysis } = problem;
  const motion = analysis?.type === "transient" ? { isLumped: analysis.mass === "lumped" } : undefined;
  const cellOptions = { ...options, tracer: options.tracer?.cell(m), scope: scope.alone() };
  const prepared = await prepare(problemOfNested(problem, input), cellOptions, monitor);
  requireSteady(prepared, motion !== undefined);
  const { laws, assembler, driver, model } = prepared;
  const found = [...modelWarnings(laws), ...prepared.warnings, ...coarseMeshWarnings(assembler.conditions, false)];
  warnings.push(
    ...found.map(({ code, message }) => ({ code, message: placed(message, ["materials", m, "unitCell"]) })),
  );
  const cautions = model.materials.flatMap(({ stateCautions }, material) =>
    [...stateCautions].map(([text, condition]) => ({ material, text: `in its cell, ${text}`, condition })),
  );
  const measures = measuresOf(input.means ?? {}, cautions, parameters);
  const step = durationOf((analysis ?? {}) as { duration?: Formula }, parameters) / 1000;
  const plan = { cell: driver!.cell!, assembler, measures, motion, threads: scope.pool.size, step };
  const isFiniteStrain = model.materials.some((material) => material.isFiniteStrain);
  return { template: await CellTemplate.create(plan, monitor), cautions, isFiniteStrain };
}

function requireSteady({ problem, model, assembler }: Discretisation, moves: boolean): void {
  const timed = problem.conditions?.findIndex(isTimed) ?? -1;
  if (timed >= 0 || assembler.conditions.histories.some((history) => history.value === undefined))
    refuse("the conditions of a cell cannot change in time", ["conditions", ...(timed < 0 ? [] : [timed])]);
  for (const { relaxation, kinetic, fields, path } of model.materials) {
    if (fields.some((field) => field.name === DISPLACEMENT && isBounded(field)))
      refuse("the displacement of a cell cannot have bounds", [...path, "theory"]);
    if (relaxation.length > 0) refuse("a cell at each point cannot relax; give it 'damping'", [...path, "relaxation"]);
    if (moves && !kinetic) refuse("a transient analysis needs a density here", path);
  }
}

/** In the order that `withResponse` reads them. A surface has only its energy. */
function measuresOf(
  means: Record<string, Formula>,
  cautions: readonly Caution[],
  parameters: ParameterScope,
): Measures {
  return (laws) => {
    const { model, placements } = laws;
    const materialQuantities = model.materials.map((_, material) => new Quantities(model, material));
    const asked = Object.entries(means).map(([name, text]) =>
      meanOf(text, ["means", name], materialQuantities, parameters),
    );
    return placements.map((placement) => {
      const { material, traced, isSurface } = placement;
      if (isSurface) return laws.programOf(placement, [traced.stored]);
      const stress = model.materials[material].quantities.get("stress") as Tensor;
      const warned = cautions.map((caution) =>
        caution.material === material ? less(0, abs(caution.condition)) : ZERO,
      );
      const all = [
        traced.stored,
        model.materials[material].energy,
        stress.at(1, 1),
        stress.at(2, 2),
        ...warned,
        ...asked.map((byMaterial) => byMaterial[material]),
      ];
      const program = materialQuantities[material].raw(all);
      const unkept = [model.multiplier, model.active];
      if (program.inputs.some((input) => "field" in input && unkept.includes(input.field.values)))
        refuse("a cell does not keep the multipliers and the active set of its bounds", ["means"]);
      return program;
    });
  };
}

/** For each material. One that lacks a name of the formula counts as zero, like a void. */
function meanOf(
  text: Formula,
  path: Path,
  materialQuantities: readonly Quantities[],
  parameters: ParameterScope,
): Scalar[] {
  const faults: InputError[] = [];
  const values = materialQuantities.map((quantities) => {
    try {
      return formulaIn(quantities, [quantities], parameters, text, path, "time");
    } catch (error) {
      if (!(error instanceof InputError) || error.code !== "unknown-name") throw error;
      return (faults.push(error), ZERO);
    }
  });
  if (faults.length === materialQuantities.length) throw faults[0];
  return values;
}
