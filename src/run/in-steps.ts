// Runs an analysis in steps, with its records, results and checkpoints.
import { isOverBudget } from "../base/budget.js";
import { InputError, MindlinError } from "../base/errors.js";
import type { Monitor } from "../base/monitor.js";
import { onDemand } from "../base/on-demand.js";
import type { Warning } from "../base/warnings.js";
import { badCheckpoint, readCheckpoint } from "../formats/checkpoint.js";
import { Form } from "../kernel/kernel.js";
import type { SolverNeeds } from "../linear/solver.js";
import type { Laws } from "../model/laws/laws.js";
import { coarseMeshWarnings } from "../model/outputs/boundary-layers.js";
import { watchElementErrors } from "../model/outputs/error-shares.js";
import { modelWarnings } from "../model/outputs/mesh-warnings.js";
import type { StateVector } from "../model/state/state-vector.js";
import { FieldSource } from "../result/field-source.js";
import { type Kept, type Recorded, Result } from "../result/result.js";
import type { StepScheme } from "../solvers/stepping/scheme.js";
import { Stepper, type StepperState } from "../solvers/stepping/stepper.js";
import type { Analysis, RunHooks } from "./analyses/kind.js";
import type { Discretisation } from "./discretise.js";
import { fingerprintOf } from "./fingerprint.js";
import { requireRoomForSteps } from "./result-size.js";
import { sizeOf } from "./size.js";
import { noteWarnings, summaryOf, type Tally } from "./stats.js";
import { watchStrainRange } from "./strain-range.js";
import { watchCautions } from "./theory-warnings.js";

const migration = onDemand(() => import("./migration.js"));

/** How the steps of a run are taken. */
export interface Stepping {
  scheme: StepScheme;
  /** Of a scheme that is only conditionally stable. */
  criticalStep?: number;
  /** For the choice of a solver. */
  needs?: SolverNeeds;
  warnings?: Warning[];
}

/** An analysis from the function that checks its input and makes its scheme. */
export function inSteps<Input>(
  read: (input: Input, prepared: Discretisation, monitor: Monitor) => Promise<Stepping>,
): Analysis<Input> {
  const start: typeof read = (input, prepared, monitor) => {
    requireLinearRelaxation(prepared.laws);
    return read(input, prepared, monitor);
  };
  return {
    async size(input, prepared, monitor) {
      const { criticalStep, needs, warnings } = await start(input, prepared, monitor).finally(() =>
        prepared.model.scope.pool.stop(),
      );
      const resultBytes = requireRoomForSteps(prepared);
      return sizeOf(
        prepared,
        { assembler: prepared.assembler, form: Form.Real, criticalStep, ...needs, warnings, resultBytes },
        monitor,
      );
    },
    run: async (input, prepared, monitor, hooks) =>
      finish(new Run(prepared, await start(input, prepared, monitor), monitor), hooks),
  };
}

function requireLinearRelaxation({ model, all }: Laws): void {
  const odd = model.materials.find(
    ({ relaxation }, m) => relaxation.length > 0 && (!all[m].isLinear || all[m].evolves),
  );
  if (odd)
    throw new InputError("invalid-value", "only a linear elastic material can relax", [...odd.path, "relaxation"]);
}

async function finish(run: Run, { onStep, resume }: RunHooks): Promise<Result> {
  if (resume) await run.resume(resume);
  try {
    while (!run.isDone) if ((await run.advance()) && onStep) await onStep(run.result());
  } catch (error) {
    // A budget may run out anywhere, even while a step is half committed.
    if (isOverBudget(error)) throw error;
    if (error instanceof MindlinError && run.hasSteps && error.path[0] !== "outputs") error.result = run.result();
    throw error;
  }
  return run.result();
}

/** What a checkpoint holds beside the vectors. */
interface Header {
  /** Of all that the solution and the recorded values depend on. */
  fingerprint: string;
  /** Format 1 has this name for it. */
  standing: StepperState;
  records: Recorded[];
  warnings: Warning[];
  counts: Monitor["counts"];
  sizes: Tally["sizes"];
}

class Run {
  private readonly stepper: Stepper;
  private readonly source: FieldSource;
  private records: Recorded[] = [];
  private warnings: Warning[];
  private sizes: Header["sizes"];
  private readonly fingerprint: () => string;
  /** Each lists the warnings about the present state that have not been given. */
  private readonly watches: ((time: number, given: readonly Warning[]) => Warning[])[];

  constructor(
    private readonly prepared: Discretisation,
    private readonly stepping: Stepping,
    private readonly monitor: Monitor,
  ) {
    const { laws, conditionsAt, schedule, assembler, model } = prepared;
    requireRoomForSteps(prepared);
    this.stepper = new Stepper(laws, stepping.scheme, conditionsAt, schedule, monitor, assembler);
    this.source = new FieldSource(model.body);
    this.warnings = [...modelWarnings(laws), ...prepared.warnings, ...(stepping.warnings ?? [])];
    this.fingerprint = fingerprintOf(prepared);
    this.watches = [watchCautions(prepared), watchStrainRange(prepared), watchElementErrors(model)];
    if (schedule.evolves) monitor.position.duration = schedule.duration;
  }

  get isDone(): boolean {
    return this.stepper.isDone;
  }

  get hasSteps(): boolean {
    return this.stepper.state.steps > 0;
  }

  /** Takes a step, and returns whether it was recorded. */
  async advance(): Promise<boolean> {
    const isRecorded = await this.stepper.advance();
    this.sizes = this.stepper.sizes;
    noteWarnings(this.warnings, this.stepping.scheme.warnings.splice(0));
    // Nothing may interrupt this, or a checkpoint would lack the record of its own step.
    this.monitor.timed("outputs", () => {
      if (isRecorded) this.records.push(this.measure());
      for (const watch of this.watches) this.warnings.push(...watch(this.stepper.state.time, this.warnings));
      if (this.isDone) noteWarnings(this.warnings, coarseMeshWarnings(this.stepper.conditions!, true));
    });
    return isRecorded;
  }

  /** The last converged step. It stays valid as the run goes on. */
  result(): Result {
    const { model } = this.prepared;
    const { state: standing } = this.stepper;
    const records = this.records;
    const count = this.records.length;
    const last = records.at(-1)?.time === standing.time ? undefined : this.measure();
    const counts = { ...this.monitor.counts };
    const header = { standing, warnings: [...this.warnings], counts, sizes: this.sizes };
    const vectors = this.stateVectors.map(({ values }) => values.view.slice());
    const { fingerprint } = this;
    const tally = {
      ...header,
      steps: standing.steps,
      records: count + Number(last !== undefined),
      criticalStep: this.stepping.criticalStep,
    };
    const { outputs } = last ?? records[count - 1];
    const summary = { outputs, time: standing.time, ...summaryOf(this.prepared, this.monitor, tally) };
    return new Result(summary, {
      source: this.source,
      solution: vectors.slice(0, model.solution.length),
      records: recordsUpTo(records, count, last),
      checkpoint: checkpointWriter(header, fingerprint, recordsUpTo(records, count), vectors),
    });
  }

  async resume(checkpoint: Uint8Array): Promise<void> {
    const { header, arrays } = readCheckpoint(checkpoint);
    const { fingerprint, standing, records, warnings, counts, sizes } = header as Header;
    const vectors = this.stateVectors;
    const fits = (vector: StateVector, k: number): boolean => vector.values.length === arrays[k].length;
    // The element-wise values, which come last among the unknowns, may be those of an earlier element.
    const isUsable =
      vectors.length === arrays.length && vectors.every((vector, k) => fits(vector, k) || vector.at === "unknowns");
    if (fingerprint !== this.fingerprint() || !isUsable) {
      throw badCheckpoint(
        "the checkpoint is of another problem, or its parameters, mesh, files or outputs have changed",
      );
    }
    if (vectors.every(fits)) vectors.forEach(({ values }, k) => values.view.set(arrays[k]));
    else
      warnings.push(await (await migration()).migrateElements(this.prepared, vectors, arrays, standing, this.monitor));
    this.records = records;
    this.warnings = warnings;
    this.sizes = sizes;
    Object.assign(this.monitor.counts, counts);
    this.stepper.resume(standing);
  }

  /** A checkpoint stores them in this order, without their names. */
  private get stateVectors(): StateVector[] {
    return [...this.prepared.model.stateVectors, ...this.stepper.stateVectors];
  }

  private measure(): Recorded {
    const { outputs } = this.prepared;
    const { scheme } = this.stepping;
    scheme.settle();
    const values = outputs.evaluate(scheme.reactions, outputs.needsEnergies ? scheme.energies!() : undefined);
    noteWarnings(this.warnings, outputs.warnings.splice(0));
    const { time } = this.stepper.state;
    return { time, outputs: outputs.complete({ ...values, ...scheme.outputs?.() }, time) };
  }
}

// A result keeps these functions, so they must not close over the run and its kernel.

const recordsUpTo = (records: Recorded[], count: number, last?: Recorded) => (): Recorded[] =>
  records.slice(0, count).concat(last ?? []);

const checkpointWriter =
  (header: object, fingerprint: () => string, records: () => Recorded[], vectors: Float64Array[]): Kept["checkpoint"] =>
  () => [{ ...header, fingerprint: fingerprint(), records: records() }, vectors];
