// A unit cell at each integration point of some cells of a body (van Nuland, Silva, Sridhar, Geers and Kouznetsova, 2019).
import { charge } from "../../base/budget.js";
import type { Monitor } from "../../base/monitor.js";
import { CellTask, type Doubles, type Ints, type List, type Struct } from "../../kernel/kernel.js";
import type { Rule } from "../../mesh/quadrature.js";
import type { Patch } from "../../model/grid/grid.js";
import { compileProgram, Sampler } from "../../model/grid/sampler.js";
import type { ExternalLaw } from "../../model/laws/laws.js";
import type { Model } from "../../model/state/model.js";
import { namedVectors, type StateVector } from "../../model/state/state-vector.js";
import { TimeHistory } from "../../model/state/time-history.js";
import { PAST } from "../../theory/symbols.js";
import type { CellTemplate } from "./cell-template.js";
import { inputSymbols } from "./response.js";

/** Of one call of the kernel: a few milliseconds for each thread. */
const BATCH_WORK = 1e7;

/** The inputs at all points, from some nodal values of the body. */
interface Reading {
  from: Doubles;
  sampler: Sampler;
  table: Doubles;
}

export class UnitCells implements ExternalLaw {
  private readonly count: number;
  private readonly struct: Struct<"Cells">;
  private readonly inputs: Reading;
  private readonly guesses: Reading[];
  private readonly states: TimeHistory;
  private readonly solvedFor: TimeHistory;
  private readonly isSolved: Ints;
  private readonly efforts: Doubles;
  /** What iterations overwrite, with its copy from the end of the last step. */
  private readonly trials: { live: Doubles; saved: Doubles }[];
  /** What only the end of a step changes. */
  private readonly settled: Doubles[];

  constructor(
    private readonly model: Model,
    private readonly material: number,
    private readonly domain: { patch: Patch; rule: Rule },
    private readonly template: CellTemplate,
  ) {
    const { scope, grid, unknowns, past } = model;
    const cell = template.model.unknowns;
    const count = (this.count = domain.patch.cells.length * domain.rule.points.length);
    const each = (length: number): Doubles => scope.doubles(count * length);
    const copiesOf = (record: Float64Array): Doubles => {
      const all = each(record.length);
      for (let k = 0, { view } = all; k < count; k++) view.set(record, k * record.length);
      return all;
    };
    const segments = (list: readonly Doubles[]): List<"Segment"> =>
      scope.list(list.map((values) => scope.struct("Segment", { values, length: values.length })));
    const [states, slopes] = [cell.state, template.affine].map(({ view }) => view.slice()).map(copiesOf);
    const solvedFor = each(template.inputs.length);
    const memory = each(template.memoryLength);
    const history = copiesOf(template.history);
    const rates = template.plan.motion ? [each(cell.nodalCount), each(cell.nodalCount)] : [];
    const responses = model.history[material].of(domain.patch);
    this.inputs = this.reading(unknowns.state);
    this.guesses = rates.length > 0 ? [0, 1, 2].map(() => this.reading(scope.doubles(unknowns.state.length))) : [];
    this.states = new TimeHistory(scope, states);
    this.solvedFor = new TimeHistory(scope, solvedFor);
    this.isSolved = scope.ints(count);
    this.efforts = each(1);
    this.trials = [slopes, memory, responses].map((live) => ({ live, saved: scope.doubles(live.length) }));
    this.settled = [history, ...rates];
    const guesses = segments(this.guesses.map(({ table }) => table));
    this.struct = scope.struct("Cells", {
      workspaces: template.workspaces,
      task: 0,
      first: 0,
      clock: grid.clock.values,
      inputs: this.inputs.table,
      solvedFor,
      oldInputs: this.solvedFor.old,
      isSolved: this.isSolved,
      states,
      past: segments(PAST.map((kind) => this.states[kind])),
      slopes,
      history,
      memory,
      rates:
        rates.length > 0 ? scope.struct("CellRates", { velocities: rates[0], accelerations: rates[1], guesses }) : null,
      responses,
      columns: model.history[material].columns,
      efforts: this.efforts,
    });
    this.read(this.inputs);
    if (rates.length > 0) this.read(this.guesses[1], past.oldRate);
    solvedFor.view.set(this.inputs.table.view);
    this.finish(CellTask.Start);
  }

  get stateVectors(): StateVector[] {
    return [
      ...this.states.stateVectors("cellStates", "points"),
      ...this.solvedFor.stateVectors("solvedFor", "points"),
      ...namedVectors("points", { trials: this.trials.map(({ saved }) => saved), settled: this.settled }),
    ];
  }

  begin(step: number, last: number): void {
    for (const past of [this.states, this.solvedFor]) {
      past.begin(step, last);
      past.extrapolate(last > 0 ? step / last : 0);
    }
    this.isSolved.view.fill(0);
  }

  predict(beta: number, gamma: number, step: number, guess: readonly Doubles[]): void {
    this.template.setScheme(beta, gamma, step);
    this.guesses.forEach((reading, k) => this.read(reading, guess[k]));
  }

  async respond(monitor: Monitor): Promise<void> {
    this.read(this.inputs);
    for (const done of this.batches(CellTask.Solve)) await monitor.advance(done / this.count, this.model.scope.pool);
  }

  keepAccelerations(): void {
    Array.from(this.batches(CellTask.Accelerate));
  }

  commit(): void {
    this.finish(CellTask.Commit);
  }

  rollBack(): void {
    for (const { live, saved } of this.trials) live.view.set(saved.view);
    this.states.rollBack();
    this.solvedFor.rollBack();
  }

  private finish(task: CellTask): void {
    Array.from(this.batches(task));
    for (const { live, saved } of this.trials) saved.view.set(live.view);
    this.states.commit();
    this.solvedFor.commit();
  }

  /** Yields the number of cells that are done. One assembly of each is charged beforehand, and the others afterwards. */
  private *batches(task: CellTask): Generator<number> {
    const { call } = this.model.scope;
    const { work, plan } = this.template;
    const size = plan.threads * Math.max(Math.floor(BATCH_WORK / work), plan.threads > 1 ? 2 : 1);
    for (let first = 0; first < this.count; first += size) {
      const count = Math.min(size, this.count - first);
      charge(count * work);
      call.runCells(this.struct, task, first, count);
      charge(work * this.efforts.part(first, count).view.reduce((more, effort) => more + Math.max(effort - 1, 0), 0));
      yield first + count;
    }
  }

  private reading(from: Doubles): Reading {
    const { model, material, domain, template } = this;
    const program = compileProgram(
      inputSymbols(model.materials[material], template.inputs),
      model.bindTo(material, from),
    );
    const sampler = new Sampler(model.scope, model.grid, domain.patch, domain.rule, program);
    return { from, sampler, table: model.scope.doubles(this.count * template.inputs.length) };
  }

  private read({ from, sampler, table }: Reading, values?: Doubles): void {
    if (values) from.view.set(values.view);
    sampler.table(table);
  }
}
