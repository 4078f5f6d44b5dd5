// What all unit cells of a material share: one mesh, one pattern, the constant operators, and a workspace for each thread.
import type { Monitor } from "../../base/monitor.js";
import { CellStatus, type Doubles, type List, type Records, type Struct } from "../../kernel/kernel.js";
import { SparseMatrix } from "../../linear/matrix.js";
import { factorOf } from "../../linear/solver.js";
import type { Assembler } from "../../model/equations/assembler.js";
import { Operators } from "../../model/equations/operators.js";
import { type Program, Sampler } from "../../model/grid/sampler.js";
import type { Law } from "../../model/laws/law.js";
import type { Laws } from "../../model/laws/laws.js";
import { type MacroInput, macroInputs } from "../../model/state/affine-states.js";
import type { Model } from "../../model/state/model.js";
import { isFlux } from "../../theory/fields.js";
import { PAST } from "../../theory/symbols.js";
import type { UnitCell } from "../homogenization/unit-cell.js";
import { searchedFields } from "../nonlinear/newton.js";
import { TangentSystem } from "../system/tangent-system.js";
import { affineStates, liftsOf } from "./lifts.js";

/** The programs whose outputs are averaged over a cell after each step, one for each of the laws' placements. */
export type Measures = (laws: Laws) => Program[];

export interface CellTemplateOptions {
  cell: UnitCell;
  assembler: Assembler;
  measures: Measures;
  /** Left out for a cell without inertia. */
  motion?: { isLumped: boolean };
  threads: number;
  /** A length of step to check the cell's stiffness with. */
  step: number;
}

export class CellTemplate {
  readonly model: Model;
  readonly inputs: MacroInput[];
  readonly affine: Doubles;
  readonly workspaces: List<"CellWorkspace">;
  /** Why a cell fails, by its status. */
  readonly failures: string[] = [];
  /** What a cell starts with beside its state. */
  readonly history: Float64Array;
  readonly memoryLength: number;
  /** What one assembly and factorisation cost of a budget. */
  work = 0;
  private readonly lifts: Doubles;
  private readonly steady: { matrix: SparseMatrix; images: Doubles; scheme: Doubles };

  static async create(plan: CellTemplateOptions, monitor: Monitor): Promise<CellTemplate> {
    const { assembler, motion, step } = plan;
    const { laws, model } = assembler;
    laws.isSymmetric = !laws.all.some(({ isWhole }) => isWhole);
    const system = await TangentSystem.create(assembler, monitor, { needsFactor: true });
    const needs = motion && { stiffness: false, inertia: true, ...motion };
    const operators = needs && (await Operators.assemble(laws, needs, monitor));
    // The first factor shows whether some part of the cell is loose.
    model.clock.set(step, step, model.past.begin(step, 0));
    const { old, rateOffset } = model.past;
    system.added = [{ terms: [[operators?.mass, 1 / (step * step)]], origin: old, offset: rateOffset }];
    await system.assemble();
    await system.updateSolver();
    system.release();
    return monitor.during("model", () => new CellTemplate(plan, system, operators));
  }

  private constructor(
    readonly plan: CellTemplateOptions,
    private readonly system: TangentSystem,
    private readonly operators?: Operators,
  ) {
    const { laws, model } = plan.assembler;
    const { scope, grid } = (this.model = model);
    this.inputs = macroInputs(grid.dimension, Boolean(operators));
    this.affine = affineStates(plan.cell, this.inputs);
    this.lifts = liftsOf(system.equations, this.affine, this.inputs);
    this.steady = {
      matrix: new SparseMatrix(scope, system.equations.pattern),
      images: scope.doubles(this.lifts.length),
      scheme: scope.doubles(3),
    };
    this.failures[CellStatus.NotConverged] = "no equilibrium was found";
    this.failures[CellStatus.NotFinite] = "the equations are singular or not finite";
    this.failures[CellStatus.OutOfBounds] = "the conditions take a field past its bounds";
    for (const { failures } of laws.all) this.failures.push(...failures);
    this.history = Float64Array.from(laws.tables.history.flatMap(({ view }) => [...view]));
    this.memoryLength = laws.tables.memory.reduce((total, { length }) => total + length, model.unknowns.nodal.size);
    const all = Array.from({ length: plan.threads }, (_, thread) => (thread === 0 ? laws : laws.copy()));
    this.workspaces = scope.list(all.map((threadLaws) => this.describeWorkspace(threadLaws)));
  }

  /** M / (beta dt^2) + gamma C / (beta dt), which is the same for all cells. */
  setScheme(beta: number, gamma: number, dt: number): void {
    const { matrix, images, scheme } = this.steady;
    const { nodalCount } = this.model.unknowns;
    if ([beta, gamma, dt].every((value, k) => value === scheme.view[k])) return;
    scheme.view.set([beta, gamma, dt]);
    const { mass, damping } = this.operators!;
    const terms = [[mass, 1 / (beta * dt * dt)] as const, [damping, gamma / (beta * dt)] as const];
    this.system.equations.set(matrix, terms);
    images.view.fill(0);
    for (let at = 0; at < images.length; at += nodalCount)
      for (const [operator, weight] of terms) operator?.addTo(images.part(at), this.lifts.part(at), weight);
  }

  private describeWorkspace(laws: Laws): Struct<"CellWorkspace"> {
    const { model, tables } = laws;
    const { unknownOfEquation, assembler } = this.system;
    const { scope, grid, unknowns, past } = model;
    const { state, nodalCount: nodal } = unknowns;
    const { equations, entries } = this.system.equations.pattern;
    const segments = (list: readonly Doubles[]): List<"Segment"> =>
      scope.list(list.map((values) => scope.struct("Segment", { values, length: values.length })));
    const translations = this.inputs.filter(({ derivative }) => derivative === 0).length;
    const scales = scope.doubles(unknowns.nodal.size);
    const residual = scope.doubles(state.length);
    const magnitude = scope.doubles(state.length);
    const condensed = scope.doubles(state.length);
    const change = scope.doubles(state.length);
    return scope.struct("CellWorkspace", {
      ...this.describePasses(laws),
      ...this.describeMatrix(translations),
      history: segments(tables.history),
      memory: segments([...tables.memory, scales]),
      clock: grid.clock.values,
      volume: scope.doubles([this.plan.cell.window.volume]),
      size: state.length,
      nodal,
      equations,
      inputs: this.inputs.length,
      translations,
      unknownOfEquation,
      state,
      past: segments(laws.evolves ? PAST.map((kind) => past[kind]) : []),
      lifts: this.lifts,
      prescribed: assembler.reduction.prescribed,
      loads: assembler.conditions.force,
      newmark: this.describeNewmark(model),
      steadyValues: this.steady.matrix.values,
      matrixEntries: entries,
      steadyImages: this.steady.images,
      norms: this.describeNorms(scales),
      bounds: this.describeBounds(laws),
      momentumRates: scope.doubles(translations),
      residual,
      magnitude,
      condensed,
      change,
      force: scope.doubles(equations),
      step: scope.doubles(equations),
    });
  }

  private describePasses(laws: Laws): Pick<Records["CellWorkspace"], "passes" | "statuses" | "measures"> {
    const { scope, grid } = laws.model;
    const { equations, assembler } = this.system;
    const { operations, factorEntries } = equations.plan.sizes;
    const passes = laws.integrators.map((integrator) =>
      integrator.describePass(scope, assembler.laws.isSymmetric, assembler.mostTerms),
    );
    const algebra = operations / 4 + (40 + 4 * this.inputs.length) * factorEntries;
    this.work = passes.reduce((total, { work }) => total + work, 2000 + algebra);
    const firstStatus = (law: Law): number =>
      laws.all
        .slice(0, laws.all.indexOf(law))
        .reduce((total, { failures }) => total + failures.length, CellStatus.Count);
    const measures = this.plan
      .measures(laws)
      .flatMap((program, p) =>
        laws.placements[p].domains.map(({ patch, rule }) => new Sampler(scope, grid, patch, rule, program).sweep),
      );
    return {
      passes: scope.list(passes.map(({ pass }) => pass)),
      statuses: scope.ints(laws.integrators.map(({ law }) => firstStatus(law))),
      measures: scope.list(measures),
    };
  }

  /** A translation strains nothing, so only the lifts after those meet the laws' matrices. */
  private describeMatrix(
    translations: number,
  ): Pick<Records["CellWorkspace"], "target" | "direct" | "images" | "transposedImages"> {
    const { scope, unknowns } = this.model;
    const { equations, assembler } = this.system;
    const { matrix, solver } = equations.createSolver(scope, assembler.laws.isSymmetric);
    const { values, upper } = matrix;
    const images = scope.doubles(this.lifts.length);
    const first = translations * unknowns.nodalCount;
    const transposed = upper && scope.doubles(images.length);
    const products = scope.struct("Products", {
      count: this.inputs.length - translations,
      length: unknowns.nodalCount,
      vectors: this.lifts.part(first),
      images: images.part(first),
      transposedImages: transposed && transposed.part(first),
    });
    const place = { pattern: matrix.pattern.struct, values, upper, reduction: assembler.reduction.struct };
    return {
      target: scope.struct("Target", { ...place, lift: null, products }),
      direct: factorOf(solver).describeWhole(),
      images,
      transposedImages: transposed ?? images,
    };
  }

  private describeNewmark({ scope, unknowns, velocity }: Model): Struct<"NewmarkState"> | null {
    if (!this.operators) return null;
    const nodal = (): Doubles => scope.doubles(unknowns.nodalCount);
    return scope.struct("NewmarkState", {
      mass: this.operators.mass!.struct,
      damping: this.operators.damping?.struct ?? null,
      origin: nodal(),
      guessedVelocity: nodal(),
      guessedAcceleration: nodal(),
      velocity: velocity!,
      acceleration: nodal(),
      scheme: this.steady.scheme,
    });
  }

  private describeBounds({ bounds, model: { scope } }: Laws): Struct<"ActiveBounds"> | null {
    if (!bounds) return null;
    const count = this.system.equations.size;
    const [low, high, values, diagonal, mask, gap, work] = Array.from({ length: 7 }, () => scope.doubles(count));
    const box = scope.struct("Box", { count, low, high, values, diagonal, mask, gap });
    return scope.struct("ActiveBounds", { limits: bounds.limits, box, work });
  }

  private describeNorms(scales: Doubles): Struct<"ResidualNorms"> {
    const { scope, unknowns } = this.model;
    const { system } = this;
    const searched = scope.doubles(unknowns.state.length);
    for (const field of searchedFields(this.model))
      searched.part(field.first, field.width * field.space.count).view.fill(isFlux(field) ? -1 : 1);
    const fields = scales.length;
    return scope.struct("ResidualNorms", {
      fields,
      starts: scope.ints([...[...unknowns.nodal.values()].map(({ first }) => first), unknowns.nodalCount]),
      fieldOfEquation: system.equations.fieldOfEquation(),
      sizes: scope.doubles(fields),
      scales,
      floors: scope.doubles(fields),
      searched,
      isNonSmooth: Number(system.assembler.laws.all.some(({ isNonSmooth }) => isNonSmooth)),
      hasCorners: Number(system.assembler.laws.all.some(({ hasCorners }) => hasCorners)),
      lastSearch: scope.doubles([1, 0]),
      noise: scope.doubles(system.equations.size),
      sums: scope.doubles(2 * fields),
    });
  }
}
