// The text in the editor is the problem: sliders edit it, and the result, the errors and the trace follow from it.
import { solve } from "../../hosts/worker.js";
import { InputError, MindlinError, parseProblem, type Problem, type Result, type SolveOptions } from "../../index.js";
import { SceneRecorder } from "../index.js";
import { Editor } from "./editor.js";
import { settingOf } from "./parameters.js";
import { Results } from "./results.js";
import { Runner } from "./runner.js";
import { MeshSets } from "./sets.js";
import { Sliders } from "./sliders.js";
import { Trace } from "./trace.js";
import { allFiles, contentOf, titleOf, type Work } from "./work.js";
import * as page from "./page.js";

/** Milliseconds of quiet before typed text is solved. */
const PAUSE = 500;
/** An example that solves within these seconds is swept at once. */
const QUICK = 2.5;
const SCENE_BYTES = 24e6;

export class Solving {
  private readonly runner = new Runner(page.showBusy);
  private readonly sets = new MeshSets();
  private readonly editor = new Editor(page.part("editor"), {
    onEdit: () => this.typed(),
    onSubmit: () => this.refresh(),
    sets: () => this.sets.of(this.problem, allFiles(this.work)),
  });
  private readonly results = new Results(() => this.editor.text);
  private readonly sliders = new Sliders(page.part("sliders"), (name, value) => this.set(name, value));
  private readonly trace = new Trace({
    sliders: this.sliders,
    settle: () => this.settle(),
    solve: (problem, signal) => solve(problem, { ...this.options, signal }),
    set: (name, value) => this.set(name, value),
  });
  private given: Omit<Work, "text"> = { files: new Map() };
  /** The last that could be read. */
  private problem?: Problem;
  private typing?: ReturnType<typeof setTimeout>;

  /** `onChange` hears of each edit at once. */
  constructor(private readonly onChange: (work: Work) => void) {
    page.part("trace").append(this.trace.element);
    this.results.clear();
  }

  get work(): Work {
    return { ...this.given, text: this.editor.text };
  }

  /** Forgets all of the problem before, but for the history of a text that stays. */
  begin(work: Work): void {
    this.given = work;
    this.problem = undefined;
    if (work.text !== this.editor.text) this.editor.open(work.text);
    this.runner.stop();
    for (const part of [this.sliders, this.trace, this.sets, this.results]) part.clear();
    page.showTitle(titleOf(work.text));
    page.showAbout("");
    this.refresh();
  }

  /** An edit that Ctrl-Z takes back. */
  rewrite(text: string): void {
    this.editor.change({ from: 0, to: this.editor.text.length, insert: text });
    this.onChange(this.work);
    this.refresh();
  }

  solveOrStop(): void {
    if (!this.runner.isBusy) return void this.refresh();
    this.runner.stop();
    return page.showStatus("Stopped");
  }

  private get options(): SolveOptions {
    const { work } = this;
    const files = allFiles(work);
    return {
      files: (path) => contentOf(files, path, "check its name, or drop it on this page"),
      theories: work.example?.theories,
    };
  }

  private typed(): void {
    this.onChange(this.work);
    this.results.review();
    this.trace.stop();
    clearTimeout(this.typing);
    this.typing = setTimeout(() => this.refresh(), PAUSE);
  }

  private set(name: string, value: number): void {
    if (value === this.sliders.get(name)?.value) return;
    const change = settingOf(this.editor.text, name, value);
    if (change) this.editor.change(change);
    this.onChange(this.work);
    this.trace.follow(name);
    const problem = this.refresh();
    if (problem && !change)
      page.showError(new InputError("invalid-value", `the slider cannot find '${name}: NUMBER'; set it in the editor`));
  }

  private async settle(): Promise<boolean> {
    if (!this.runner.isBusy && !this.results.isCurrent) this.refresh();
    await this.runner.idle();
    return this.results.isCurrent;
  }

  /** Returns the problem if the text is one. */
  private refresh(): Problem | void {
    clearTimeout(this.typing);
    this.results.review();
    const { text } = this.editor;
    try {
      const problem = (this.problem = parseProblem(text));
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
    const isFirst = this.results.isEmpty;
    const isExample = text === this.given.example?.text;
    page.showStatus("Solving…");
    try {
      const result = await solve(problem, { ...this.options, signal, onProgress: page.showProgress, onStep });
      if (signal.aborted) return;
      this.results.show({ result, text }, recorder, isExample);
      this.trace.add(problem, result);
      if (isFirst && isExample && this.results.isCurrent && result.stats.seconds.total < QUICK) void this.trace.sweep();
    } catch (error) {
      // The line of an error in an older text would point elsewhere.
      if (signal.aborted || text !== this.editor.text) return;
      this.fail(error as Error);
      const result = error instanceof MindlinError && error.result;
      if (result) this.results.show({ result, text, isPartial: true }, recorder);
    }
  }

  private fail(error: Partial<MindlinError>): void {
    page.showError(error, (place) => {
      page.showTab("edit");
      this.editor.goTo(place);
    });
    this.editor.markError(page.placeOf(error), error.reason);
    page.showStatus("");
  }
}
