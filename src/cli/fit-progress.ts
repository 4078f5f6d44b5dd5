// Follows a fit: shows how far it is, and keeps its trials and its best point.
import { join } from "node:path";
import process from "node:process";
import { brief } from "../base/wording.js";
import type { FitPlan } from "../study/fit.js";
import type { FitTrial } from "../study/trials.js";
import { earlierFit } from "./earlier-files.js";
import { Journal } from "./journal.js";
import type { OutFolder } from "./out-folder.js";
import { release } from "./report.js";
import { printable, say, tell, withStatus } from "./terminal.js";

type Hooks = Pick<FitPlan, "onProgress" | "onTrial" | "resume">;
type Best = Parameters<NonNullable<Hooks["onProgress"]>>[0];

/** A log gets a line when the residual has fallen to this share. */
const NOTABLE = 0.99;

const statusOf = ({ trials, values, residual }: Best): string =>
  printable(
    [
      `trial ${trials}`,
      `residual ${brief(residual, 4)}`,
      ...Object.entries(values).map(([name, value]) => `${name} = ${brief(value, 5)}`),
    ].join("  "),
  );

export class FitProgress {
  private readonly journal?: Journal<FitTrial>;
  private best?: Best;
  /** The trials that this command has solved. */
  private solved = 0;
  private logged = Infinity;
  private isCleared = false;

  constructor(private readonly folder?: OutFolder) {
    this.journal = folder && new Journal(join(folder.path, "trials"));
  }

  /** Runs a fit. If that stops early, tells its best point, as JSON too if `isJson`. */
  async follow<T>(action: (hooks: Hooks) => Promise<T>, isJson = false): Promise<T> {
    // Differences between the residuals of two releases would spoil the derivatives.
    const now = release();
    const resume = this.journal?.read().filter((trial) => trial?.release === now);
    const onTrial = (trial: FitTrial): void => {
      this.journal?.add(trial);
      this.solved++;
    };
    const result = await withStatus(statusOf, (draw) =>
      action({ resume, onTrial, onProgress: (best) => (this.note(best), draw?.(best)) }),
    ).catch((error: unknown) => {
      if (this.best) this.tellBest(this.best, isJson);
      throw error;
    });
    const resumed = (this.best?.trials ?? 0) - this.solved;
    if (resumed > 0) tell(`${resumed} of ${this.best!.trials} trials from earlier runs`);
    return result;
  }

  private note(best: Best): void {
    this.best = best;
    if (this.solved === 0) return;
    this.keep(best);
    if (process.stderr.isTTY || !(best.residual < NOTABLE * this.logged)) return;
    this.logged = best.residual;
    tell(statusOf(best));
  }

  private keep(best: Best): void {
    const { folder } = this;
    if (!folder) return;
    if (!this.isCleared) folder.clear(earlierFit(folder.path));
    this.isCleared = true;
    folder.write("best.json", `${JSON.stringify(best, null, 2)}\n`);
  }

  private tellBest(best: Best, isJson: boolean): void {
    const settings = Object.entries(best.values).map(([name, value]) => `--set ${name}=${value}`);
    const advice = this.folder
      ? `the same command goes on from the trials in '${this.folder.path}'`
      : `to start from there, add ${settings.join(" ")}; with --out DIR, a fit resumes by itself`;
    say(isJson ? JSON.stringify(best) : `best so far: ${statusOf(best)}`);
    tell(printable(`note: ${advice}`));
  }
}
