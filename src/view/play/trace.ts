// An output against the parameter that is dragged, from all solves that differ in that parameter alone.
import { listed } from "../../base/wording.js";
import type { Problem, Result } from "../../index.js";
import { MOTION } from "../curves.js";
import { box, button, element, offer } from "../dom.js";
import type { Scene } from "../scene.js";
import { freeParameters, type Span, valueAt } from "./parameters.js";
import type { Sliders } from "./sliders.js";

interface Sample {
  parameters: NonNullable<Problem["parameters"]>;
  outputs: Result["outputs"];
}

export interface TraceHost {
  sliders: Sliders;
  /** Waits for the solve of the problem as it is now, and tells whether there is a result. */
  settle(): Promise<boolean>;
  solve(problem: Problem, signal: AbortSignal): Promise<Result>;
  set(name: string, value: number): void;
}

/** Shares of a slider's way, in an order that shows the whole curve early. */
const SWEEP = [4, 0, 8, 2, 6, 1, 3, 5, 7].map((eighths) => eighths / 8);
const MOST_SAMPLES = 2000;

export class Trace {
  private readonly output = element("select", { ariaLabel: "Output to trace", onchange: () => this.draw() });
  private readonly parameter = element("select", { ariaLabel: "Parameter to trace", onchange: () => this.follow() });
  private readonly toggle = button("Sweep", () => (this.sweeping ? this.stop() : void this.sweep()));
  private readonly note = element("p", { className: "quiet" });
  private readonly view = element("mindlin-view");
  readonly element = box(
    "trace",
    box("row", this.output, "against", this.parameter, this.toggle),
    this.view,
    this.note,
  );
  private samples: Sample[] = [];
  /** The last problem that was solved, and the values of the parameter that are drawn. */
  private problem?: Problem;
  private values: number[] = [];
  private sweeping?: AbortController;
  private isDrawing = false;

  constructor(private readonly host: TraceHost) {
    this.toggle.title = "Solve across the whole slider";
    this.view.addEventListener("framechange", () => {
      if (!this.isDrawing) host.set(this.parameter.value, this.values[this.view.frame]);
    });
    this.clear();
  }

  clear(): void {
    this.stop();
    this.samples = [];
    this.problem = undefined;
    this.element.hidden = true;
    for (const select of [this.output, this.parameter]) select.replaceChildren();
  }

  /** Traces the named parameter from now on. */
  follow(name = this.parameter.value): void {
    this.stop();
    this.parameter.value = name;
    this.draw();
  }

  add(problem: Problem, { outputs }: Result): void {
    const rest = (version?: Problem): string => JSON.stringify({ ...version, parameters: undefined });
    if (rest(problem) !== rest(this.problem)) this.samples = [];
    this.problem = problem;
    this.keep(problem, outputs);
    const scalars = Object.keys(outputs).filter((name) => !Array.isArray(outputs[name]));
    const names = freeParameters(problem).map(([name]) => name);
    const first = (choices: string[], ...liked: string[]): string =>
      [...liked, ...choices].find((name) => choices.includes(name))!;
    // A motion is mostly the one that is prescribed.
    const responses = scalars.filter((name) => !MOTION.test(name));
    offer(this.output, scalars, first(scalars, this.output.value, ...responses));
    offer(this.parameter, names, first(names, this.parameter.value, "length"));
    this.element.hidden = scalars.length === 0 || names.length === 0;
    this.draw();
  }

  /** Points of an earlier problem would not be drawn, so this waits for any solve. */
  async sweep(): Promise<void> {
    this.stop();
    const { signal } = (this.sweeping = new AbortController());
    this.toggle.textContent = "Stop";
    const isSolved = await this.host.settle();
    if (signal.aborted) return;
    if (isSolved) await this.fill(signal);
    else this.note.textContent = "A sweep needs a problem that is solved.";
    if (!signal.aborted) this.rest();
  }

  stop(): void {
    this.sweeping?.abort();
    this.note.textContent = "";
    this.rest();
  }

  private async fill(signal: AbortSignal): Promise<void> {
    const { problem } = this;
    const name = this.parameter.value;
    const span = this.host.sliders.get(name)?.span;
    if (!problem || !span || this.element.hidden) return;
    const failed: number[] = [];
    for (const value of new Set(SWEEP.map((share) => valueAt(span, share)))) {
      if (this.values.includes(value)) continue;
      const varied = { ...problem, parameters: { ...problem.parameters, [name]: value } };
      const result = await this.host.solve(varied, signal).catch(() => void failed.push(value));
      if (signal.aborted) return;
      if (result) this.keep(varied, result.outputs);
      else {
        const values = listed(failed.sort((a, b) => a - b).map(String), "or");
        this.note.textContent = `No solution at ${name} = ${values}. Drag there to see why.`;
      }
      this.draw();
    }
  }

  private rest(): void {
    this.sweeping = undefined;
    this.toggle.textContent = "Sweep";
  }

  private keep({ parameters = {} }: Problem, outputs: Result["outputs"]): void {
    this.samples = [...this.samples.slice(1 - MOST_SAMPLES), { parameters, outputs }];
  }

  private draw(): void {
    const name = this.parameter.value;
    const output = this.output.value;
    const span = this.host.sliders.get(name)?.span;
    if (!this.problem || !span || this.element.hidden) return;
    const others = (parameters?: object): string => JSON.stringify({ ...parameters, [name]: 0 });
    const wanted = others(this.problem.parameters);
    const fitting = this.samples.filter(({ parameters }) => others(parameters) === wanted);
    const points = new Map(
      fitting.map(({ parameters, outputs }) => [Number(parameters[name]), outputs[output] as number]),
    );
    const now = Number(this.problem.parameters![name]);
    const isOffered = (value: number): boolean => value === now || (span.kind === "log" ? value > 0 : !isNaN(value));
    this.values = [...points.keys()].filter(isOffered).sort((a, b) => a - b);
    const results = this.values.map((value) => points.get(value)!);
    this.isDrawing = true;
    this.view.update(sceneOfTrace(name, output, span, this.values, results));
    this.view.frame = this.values.indexOf(now);
    this.isDrawing = false;
  }
}

/** Each point is a frame, so that the viewer rings the present one and tells of a click on another. */
function sceneOfTrace(name: string, output: string, { low, high, kind }: Span, x: number[], y: number[]): Scene {
  return {
    frames: x.map((value) => ({ label: `${name} = ${value}`, fields: [] })),
    charts: [
      {
        title: "",
        x: { label: name, log: kind === "log", range: [low, high] },
        y: { label: output },
        series: [{ label: output, x, y, style: "both", frames: [...x.keys()] }],
      },
    ],
  };
}
