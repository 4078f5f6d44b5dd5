// The playground's state. The text in the editor is the problem: sliders edit it, and everything else follows from it.
import { solve } from "../../hosts/worker.js";
import { InputError, MindlinError, parseProblem, type Problem, type Result, type SolveOptions } from "../../index.js";
import { SceneRecorder } from "../index.js";
import { downloadButtons } from "./downloads.js";
import { receive } from "./drop.js";
import { Editor } from "./editor.js";
import type { Example } from "./example.js";
import { type Loaded, loadExample } from "./gallery.js";
import { readLink, writeLink } from "./link.js";
import * as page from "./page.js";
import { settingOf } from "./parameters.js";
import { Runner } from "./runner.js";
import { Sliders } from "./sliders.js";
import { Trace } from "./trace.js";

export const FIRST_EXAMPLE = "hole";
/** Milliseconds of quiet before typed text is solved, and before the address follows it. */
const PAUSE = 500;
/** An example that solves within these seconds is swept at once. */
const QUICK = 2.5;
const SCENE_BYTES = 24e6;

export class Playground {
  private readonly view = document.querySelector("mindlin-view")!;
  private readonly runner = new Runner(page.showBusy);
  private readonly editor = new Editor(
    page.part("editor"),
    () => this.typed(),
    () => this.refresh(),
  );
  private readonly sliders = new Sliders(page.part("sliders"), (name, value) => this.set(name, value));
  private readonly trace = new Trace({
    sliders: this.sliders,
    solve: (problem, signal) => solve(problem, { ...this.options, signal }),
    set: (name, value) => this.set(name, value),
  });
  private example?: Loaded;
  /** Those that the user brought. */
  private files = new Map<string, Uint8Array>();
  private result?: Result;
  private timers: Partial<Record<"typing" | "address", ReturnType<typeof setTimeout>>> = {};
  private opening = 0;

  constructor(private readonly examples: readonly Example[]) {
    page.part("trace").append(this.trace.element);
  }

  /** Opens what the address names. */
  async open(): Promise<void> {
    const turn = ++this.opening;
    clearTimeout(this.timers.address);
    const { text, files, example: named } = await readLink(location.hash);
    const name = named ?? (text === undefined ? FIRST_EXAMPLE : undefined);
    const example = name === undefined ? undefined : await loadExample(this.examples, name);
    if (turn !== this.opening) return;
    this.example = example;
    this.files = files;
    this.editor.open(text ?? example!.text);
    this.begin();
  }

  async take(given: readonly File[]): Promise<void> {
    const { files, text } = await receive(given, this.editor.text);
    this.files = new Map([...this.files, ...files]);
    // The old problem can be had back with Undo.
    if (text !== undefined) this.editor.change({ from: 0, to: this.editor.text.length, insert: text });
    page.showTab("edit");
    this.begin();
  }

  solveOrStop(): void {
    if (!document.body.classList.contains("busy")) return void this.refresh();
    this.runner.stop();
    page.markStale(true);
    return page.showStatus("Stopped");
  }

  async share(): Promise<void> {
    await page.showLink(await this.updateAddress());
  }

  listDownloads(): void {
    page.part("downloads").replaceChildren(...downloadButtons(() => this.editor.text, this.result));
  }

  private get options(): SolveOptions {
    return {
      files: Object.fromEntries([...(this.example?.files ?? []), ...this.files]),
      theories: this.example?.theories,
    };
  }

  private get isUnchanged(): boolean {
    return this.editor.text === this.example?.text;
  }

  /** Forgets all of the problem before. */
  private begin(): void {
    this.runner.stop();
    this.sliders.clear();
    this.trace.clear();
    this.view.scene = this.result = undefined;
    page.showResult();
    page.showTitle("Your problem");
    page.showAbout("");
    this.refresh();
  }

  private typed(): void {
    this.trace.stop();
    clearTimeout(this.timers.typing);
    this.timers.typing = setTimeout(() => this.refresh(), PAUSE);
  }

  private set(name: string, value: number): void {
    if (value === this.sliders.get(name)?.value) return;
    const change = settingOf(this.editor.text, name, value);
    if (change) this.editor.change(change);
    this.trace.follow(name);
    const problem = this.refresh();
    if (problem && !change)
      page.showError(new InputError("invalid-value", `the slider cannot find '${name}: NUMBER'; set it in the editor`));
  }

  /** Returns the problem if the text is one. */
  private refresh(): Problem | void {
    clearTimeout(this.timers.typing);
    clearTimeout(this.timers.address);
    this.timers.address = setTimeout(() => void this.updateAddress(), PAUSE);
    const { text } = this.editor;
    try {
      const problem = parseProblem(text);
      page.showTitle(problem.description ?? "Your problem");
      page.showAbout(text);
      this.sliders.show(problem);
      page.showError();
      this.editor.markError();
      this.runner.request((signal) => this.solve(problem, text, signal));
      return problem;
    } catch (error) {
      this.runner.stop();
      return this.fail(error as Error);
    }
  }

  private async solve(problem: Problem, text: string, signal: AbortSignal): Promise<void> {
    const recorder = new SceneRecorder({ problem, bytes: SCENE_BYTES });
    const analysis = problem.analysis ?? {};
    const isInTime = Object.hasOwn(analysis, "strain") || [undefined, "static", "transient"].includes(analysis.type);
    const onStep = isInTime ? (step: Result) => recorder.add(step) : undefined;
    const watch: SolveOptions = { signal, onProgress: page.showProgress, onStep };
    const isFirst = !this.result;
    if (isFirst) page.showStatus("Solving…");
    try {
      const result = await solve(problem, { ...this.options, ...watch });
      this.show(result, recorder, text === this.example?.text);
      this.trace.add(problem, result);
      if (isFirst && this.isUnchanged && result.stats.seconds.total < QUICK) void this.trace.sweep();
    } catch (error) {
      // The line of an error in an older text would point elsewhere.
      if (signal.aborted || text !== this.editor.text) return;
      this.fail(error as Error);
      if (error instanceof MindlinError && error.result) this.show(error.result, recorder, false);
    }
  }

  private show(result: Result, recorder: SceneRecorder, compare: boolean): void {
    recorder.add(result);
    const scene = recorder.scene();
    this.view.className = !scene.mesh ? "only-charts" : scene.charts.length === 0 ? "only-field" : "";
    this.view.update(scene);
    page.showResult((this.result = result), compare);
  }

  private fail(error: Partial<MindlinError>): void {
    page.showError(error, (line) => {
      page.showTab("edit");
      this.editor.goTo(line);
    });
    this.editor.markError(error.line, error.reason);
    page.showStatus(this.result ? "The last result that was solved" : "");
    page.markStale(true);
  }

  /** Returns the names of the files that the address cannot hold. */
  private async updateAddress(): Promise<string[]> {
    const { text } = this.editor;
    const turn = this.opening;
    const files = new Map([...this.files].filter(([name]) => text.includes(name) || /\.inp$/i.test(name)));
    const { hash, omitted } = await writeLink({
      example: this.example?.name,
      text: this.isUnchanged ? undefined : text,
      files,
    });
    if (turn === this.opening) history.replaceState(null, "", hash);
    return omitted;
  }
}
