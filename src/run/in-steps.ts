// A prepared problem on its way through time: what it has recorded, and its results and checkpoints.
import type { Monitor } from "../base/monitor.js";
import type { Warning } from "../base/warnings.js";
import { badCheckpoint, readCheckpoint } from "../formats/checkpoint.js";
import type { Doubles } from "../kernel/kernel.js";
import { coarseMeshWarnings, modelWarnings } from "../model/outputs/mesh-warnings.js";
import { FieldSource } from "../result/field-source.js";
import { type Kept, type Recorded, Result } from "../result/result.js";
import { Stepper, type StepperState } from "../solvers/stepping/stepper.js";
import type { Stepping } from "./analyses/static.js";
import { fingerprintOf } from "./fingerprint.js";
import type { Prepared } from "./prepare.js";
import { noteWarnings, summaryOf, type Tally } from "./stats.js";
import { watchCautions } from "./theory-warnings.js";

/** What a checkpoint holds beside the vectors. */
interface Header {
  /** Of all that the solution and the recorded values depend on. */
  fingerprint: string;
  standing: StepperState;
  records: Recorded[];
  warnings: Warning[];
  counts: Monitor["counts"];
  sizes: Tally["sizes"];
}

export class Run {
  private readonly stepper: Stepper;
  private readonly source: FieldSource;
  private records: Recorded[] = [];
  private warnings: Warning[];
  private sizes: Header["sizes"];
  private readonly fingerprint: () => string;
  private readonly cautionsAt: ReturnType<typeof watchCautions>;

  constructor(
    private readonly prepared: Prepared,
    private readonly stepping: Stepping,
    private readonly monitor: Monitor,
  ) {
    const { laws, conditionsAt, schedule, assembler, model } = prepared;
    this.stepper = new Stepper(laws, stepping.method, conditionsAt, schedule, monitor, assembler);
    this.source = new FieldSource(model.body);
    this.warnings = [...modelWarnings(laws), ...prepared.warnings, ...stepping.warnings];
    this.fingerprint = fingerprintOf(prepared);
    this.cautionsAt = watchCautions(prepared);
    if (schedule.evolves) monitor.position.duration = schedule.duration;
  }

  get isDone(): boolean {
    return this.stepper.isDone;
  }

  get hasSteps(): boolean {
    return this.stepper.standing.steps > 0;
  }

  /** Takes a step, and returns whether it was recorded. */
  async advance(): Promise<boolean> {
    const isRecorded = await this.stepper.advance();
    const { equations, factorEntries, operations } = this.stepper.sizes!;
    this.sizes = { equations, factorEntries, operations };
    noteWarnings(this.warnings, this.stepping.method.warnings.splice(0));
    // Nothing may interrupt this, or a checkpoint would lack the record of its own step.
    this.monitor.timed("outputs", () => {
      if (isRecorded) this.records.push(this.measure());
      this.warnings.push(...this.cautionsAt(this.stepper.standing.time, this.warnings));
      if (this.isDone) noteWarnings(this.warnings, coarseMeshWarnings(this.stepper.conditions!, true));
    });
    return isRecorded;
  }

  /** The last converged step. It stays valid as the run goes on. */
  result(): Result {
    const { model } = this.prepared;
    const { standing } = this.stepper;
    const records = this.records;
    const count = this.records.length;
    const last = records.at(-1)?.time === standing.time ? undefined : this.measure();
    const counts = { ...this.monitor.counts };
    const header = { standing, warnings: [...this.warnings], counts, sizes: this.sizes };
    const vectors = this.vectors.map((own) => own.view.slice());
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

  resume(checkpoint: Uint8Array): void {
    const { header, arrays } = readCheckpoint(checkpoint);
    const { fingerprint, standing, records, warnings, counts, sizes } = header as Header;
    const { vectors } = this;
    const fits = vectors.length === arrays.length && vectors.every(({ length }, k) => length === arrays[k].length);
    if (fingerprint !== this.fingerprint() || !fits) {
      throw badCheckpoint(
        "the checkpoint is of another problem, or its parameters, mesh, files or outputs have changed",
      );
    }
    vectors.forEach((own, k) => own.view.set(arrays[k]));
    this.records = records;
    this.warnings = warnings;
    this.sizes = sizes;
    Object.assign(this.monitor.counts, counts);
    this.stepper.resume(standing);
  }

  private get vectors(): Doubles[] {
    return [...this.prepared.model.solution, ...this.stepper.vectors];
  }

  private measure(): Recorded {
    const { outputs } = this.prepared;
    const { method } = this.stepping;
    method.settle();
    const values = outputs.evaluate(method.reactions, outputs.needsEnergies ? method.energies!() : undefined);
    noteWarnings(this.warnings, outputs.warnings.splice(0));
    const { time } = this.stepper.standing;
    return { time, outputs: outputs.complete({ ...values, ...method.outputs?.() }, time) };
  }
}

// A result keeps these functions, so they must not close over the run and its kernel.

const recordsUpTo = (records: Recorded[], count: number, last?: Recorded) => (): Recorded[] =>
  records.slice(0, count).concat(last ?? []);

const checkpointWriter =
  (header: object, fingerprint: () => string, records: () => Recorded[], vectors: Float64Array[]): Kept["checkpoint"] =>
  () => [{ ...header, fingerprint: fingerprint(), records: records() }, vectors];
