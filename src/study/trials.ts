// The trials of a fit: all specimens are solved once for each set of values, unless an earlier fit has done that.
import { InputError, MindlinError, SolveError } from "../base/errors.js";
import { digestOf } from "../formats/digest.js";
import { type Measurement, predicted } from "./measurements.js";
import { describePoint, type Point } from "./points.js";
import { type History, forEachConcurrently, type StudyRunner } from "./runner.js";

/** Plain data, which survives JSON. */
export interface FitTrial {
  /** Of the free parameters. */
  values: Point;
  /** The weighted differences, or null if the problem fails at these values. */
  residuals: number[] | null;
  /** A digest of the values, the data, the problem and all that it reads. */
  fingerprint: string;
}

export interface TrialPlan {
  /** The parameters to find. They start from the problem's values. */
  free: readonly string[];
  /** Trials of earlier fits. Those of the same problem and data are not solved again, and the others are ignored. */
  resume?: readonly FitTrial[];
  /** Called with each new trial. The fit waits for a promise. */
  onTrial?: (trial: FitTrial) => void | Promise<void>;
  /** Called after each trial, with the best values so far. */
  onProgress?: (progress: { trials: number; values: Point; residual: number }) => void;
  signal?: AbortSignal;
}

type Residuals = FitTrial["residuals"];

export const rms = (residuals: readonly number[]): number =>
  Math.sqrt(residuals.reduce((sum, residual) => sum + residual * residual, 0) / residuals.length);

export const atSpecimen = ([{ specimen }]: readonly Measurement[], message: string): string =>
  Object.keys(specimen).length > 0 ? `at ${describePoint(specimen)}: ${message}` : message;

/** The search is deterministic, so a fit that resumes retraces the earlier one without a solve, to the same bits. */
export class Trials {
  private readonly known = new Map<string, Residuals>();
  private readonly earlier: Map<string, Residuals>;
  private readonly dataDigest: string;
  /** Without histories if it was resumed. */
  private best?: { values: readonly number[]; residual: number; histories?: History[] };

  constructor(
    private readonly runner: StudyRunner,
    private readonly plan: TrialPlan,
    private readonly specimens: readonly Measurement[][],
    private readonly along?: string,
  ) {
    const count = specimens.flat().length;
    const isWhole = (residuals: Residuals): boolean =>
      residuals === null || (Array.isArray(residuals) && residuals.filter(Number.isFinite).length === count);
    const usable = (plan.resume ?? []).filter((trial) => isWhole(trial?.residuals));
    this.earlier = new Map(usable.map(({ fingerprint, residuals }) => [fingerprint, residuals]));
    this.dataDigest = digestOf({ specimens, along });
  }

  get count(): number {
    return this.known.size;
  }

  named(values: readonly number[]): Point {
    return Object.fromEntries(this.plan.free.map((name, i) => [name, values[i]]));
  }

  async solve(values: readonly number[]): Promise<History[]> {
    if (this.best?.histories && this.best.values.join() === values.join()) return this.best.histories;
    const histories: History[] = [];
    const points = this.pointsAt(values);
    await forEachConcurrently([...points.keys()], this.runner.width, this.plan.signal, async (s, signal) => {
      histories[s] = await this.runner.solve(points[s], signal);
      const { error } = histories[s];
      if (error?.code === "internal") throw new SolveError("internal", error.message);
    });
    return histories;
  }

  /** The first call is with the start, where a fault is the user's to mend. Later, it only rules the values out. */
  async residuals(values: readonly number[]): Promise<number[] | undefined> {
    const key = values.join();
    if (!this.known.has(key)) {
      const { residuals, histories } = await this.attempt(values);
      this.known.set(key, residuals);
      if (residuals && (!this.best || rms(residuals) < this.best.residual))
        this.best = { values, histories, residual: rms(residuals) };
      this.plan.onProgress?.({
        trials: this.count,
        values: this.named(this.best!.values),
        residual: this.best!.residual,
      });
    }
    return this.known.get(key) ?? undefined;
  }

  private async attempt(values: readonly number[]): Promise<{ residuals: Residuals; histories?: History[] }> {
    const fingerprint = await this.fingerprintAt(values);
    const stored = this.earlier.get(fingerprint);
    if (stored || (stored === null && this.best)) return { residuals: stored };
    const histories = await this.solve(values);
    let residuals: Residuals = null;
    try {
      residuals = this.differences(histories);
    } catch (error) {
      if (!this.best || !(error instanceof MindlinError)) throw error;
    }
    await this.plan.onTrial?.({ values: this.named(values), residuals, fingerprint });
    return { residuals, histories };
  }

  private differences(histories: readonly History[]): number[] {
    return this.specimens.flatMap((measurements, s) => {
      const { error } = histories[s];
      if (error) throw cannotStart(error, measurements);
      return predicted(histories[s], measurements, this.along).map(
        (value, k) => (value - measurements[k].measured) / measurements[k].scale,
      );
    });
  }

  private pointsAt(values: readonly number[]): Point[] {
    return this.specimens.map(([{ specimen }]) => ({ ...specimen, ...this.named(values) }));
  }

  private async fingerprintAt(values: readonly number[]): Promise<string> {
    const parts: unknown[] = [this.dataDigest, this.named(values)];
    for (const point of this.pointsAt(values)) parts.push(await this.runner.fingerprint(point));
    return digestOf(parts);
  }
}

function cannotStart({ code, message }: NonNullable<History["error"]>, measurements: readonly Measurement[]): Error {
  const reason = `the fit cannot start: ${atSpecimen(measurements, message)}`;
  const isSolving = code === "not-converged" || code === "not-finite" || code === "point-failed";
  return isSolving ? new SolveError(code, reason) : new InputError(code as InputError["code"], reason);
}
