// The result that is shown and offered for download, and whether it is that of the text in the editor.
import type { Result } from "../../index.js";
import type { SceneRecorder } from "../index.js";
import { effortOf } from "../summary.js";
import { downloadButtons } from "./downloads.js";
import * as page from "./page.js";

export interface Solved {
  result: Result;
  /** The problem that it comes from. */
  text: string;
  /** Set if the solve failed after these steps. */
  isPartial?: boolean;
}

const NOTES = {
  stale: [
    "Out of date: the problem has changed",
    "The problem as it is now has not been solved, so it has no results yet.",
  ],
  partial: ["Only the steps before the error", "These results end at the last step before the error."],
};

export class Results {
  private readonly view = document.querySelector("mindlin-view")!;
  private solved?: Solved;

  constructor(private readonly text: () => string) {}

  get isEmpty(): boolean {
    return this.solved === undefined;
  }

  get isCurrent(): boolean {
    return this.solved?.text === this.text() && !this.solved.isPartial;
  }

  clear(): void {
    this.view.scene = this.solved = undefined;
    page.showResult();
    page.showStatus("");
    this.review();
  }

  /** With `compare`, outputs are shown beside what the problem expects. */
  show(solved: Solved, recorder: SceneRecorder, compare = false): void {
    recorder.add(solved.result);
    const scene = recorder.scene();
    this.solved = solved;
    this.view.className = !scene.mesh ? "only-charts" : scene.charts.length === 0 ? "only-field" : "";
    this.view.update(scene);
    page.showResult(solved.result, compare);
    page.showStatus(effortOf(solved.result));
    this.review();
  }

  /** To be called whenever the text changes. */
  review(): void {
    const { solved } = this;
    const text = this.text();
    const fits = solved?.text === text;
    const [label, note] = !fits ? NOTES.stale : solved.isPartial ? NOTES.partial : [];
    page.markStale(solved && label);
    page.part("downloads").replaceChildren(...downloadButtons(text, fits ? solved.result : undefined));
    Object.assign(page.part("download-note"), { hidden: !note, textContent: note });
  }
}
