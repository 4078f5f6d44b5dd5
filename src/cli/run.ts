import { InputError, MindlinError } from "../base/errors.js";
import type { Progress } from "../base/monitor.js";
import { brief } from "../base/wording.js";
import { type Files, findFile } from "../formats/files.js";
import { flattened, type Values } from "../problem/outputs/values.js";
import type { Result } from "../result/result.js";
import { solve } from "../run/solve.js";
import { tensorTables } from "../view/summary.js";
import { type Command, countFlag, interruption, loadProblem, PROBLEM_FLAGS, readArguments } from "./command.js";
import { Folder } from "./folder.js";
import { OutFolder } from "./out-folder.js";
import { compareRefined, type Refined, refinementReport } from "./refinement.js";
import { aligned, grouped, printable, say, tell, warn, withProgress } from "./terminal.js";

const FLAGS = {
  ...PROBLEM_FLAGS,
  out: { type: "string", value: "DIR", meaning: "Also writes the outputs, the fields and report.html there" },
  resume: { type: "boolean", meaning: "Goes on from the checkpoint in the --out folder" },
  threads: { type: "string", value: "N", meaning: "The most threads to use, which changes no bit of the result" },
  refine: { type: "boolean", meaning: "Solves again with every cell halved, and reports how far each output moved" },
} as const;

/** Longer lists are shown by their range. */
const LISTED_VALUES = 12;

export const runCommand: Command = {
  name: "run",
  operands: ["FILE"],
  summary: "Solves a problem and prints its outputs",
  flags: FLAGS,
  async run(args) {
    const { values: flags, positionals } = readArguments(this, args, FLAGS);
    const { out } = flags;
    const threads = countFlag("threads", flags.threads);
    if (flags.resume && out === undefined)
      throw new InputError("syntax", "--resume needs the --out folder of the earlier run");
    const { content, problem, options } = await loadProblem(positionals[0], flags);
    const inputs = { path: positionals[0], content, problem, settings: flags.set, theories: flags.theory };
    const folder = out === undefined ? undefined : new Folder(await OutFolder.open(out, "run"), inputs);
    const files: Files = (name) => (folder?.spare(name), findFile(options.files, name));
    const common = { ...options, files, threads, signal: interruption() };
    let isSeries = flags.resume ?? false;

    const show = (result: Result, isWhole: boolean, refined?: Refined): void => {
      const { outputs, stats, times, curves } = result;
      if (flags.json) return say(JSON.stringify({ outputs, stats, ...(isSeries && { times, curves }), refined }));
      // What a problem expects holds at its end, and for its own parameters only.
      say(report(result, isWhole && !flags.set));
      return refined && say(refinementReport(refined, shown));
    };
    const keep = (result: Result, failure?: string): void => {
      warn(result.warnings);
      if (!folder) return;
      try {
        tell(`wrote ${folder.writeResult(result, isSeries, failure).join(", ")} to ${printable(folder.path)}`);
      } catch (error) {
        // What cannot be written is at least printed.
        show(result, failure === undefined);
        throw error;
      }
    };
    const solveAsGiven = (draw?: (progress: Progress) => void): Promise<Result> =>
      solve(problem, {
        ...common,
        isWritten: out !== undefined || flags.json,
        resume: flags.resume ? folder!.resume() : undefined,
        onStep:
          folder &&
          ((step) =>
            (step.frequency ?? step.loadCase) !== undefined
              ? folder.writeShape(step)
              : isSeries
                ? folder.writeStep(step)
                : undefined),
        onProgress(progress) {
          isSeries ||= progress.duration !== undefined;
          draw?.(progress);
        },
      });

    const result = await withProgress(solveAsGiven).catch((error: unknown) => {
      if (!(error instanceof MindlinError) || !error.result) throw error;
      keep(error.result, error.message);
      show(error.result, false);
      throw error;
    });
    keep(result);
    if (!flags.refine) return show(result, true);
    const finer = await withProgress((onProgress) => solve(problem, { ...common, onProgress, refine: 1 })).catch(
      (error: unknown) => {
        if (error instanceof MindlinError) folder?.writeReport(result, { refined: error.message });
        throw error;
      },
    );
    const refined = compareRefined(result, finer);
    show(result, true, refined);
    folder?.writeReport(result, { refined });
  },
};

function shown(value: Values): string {
  if (!Array.isArray(value)) return brief(value, 7);
  const sorted = flattened(value).sort((a, b) => a - b);
  const inner = (entry: Values): string => (Array.isArray(entry) ? `[${shown(entry)}]` : shown(entry));
  if (sorted.length <= LISTED_VALUES) return value.map(inner).join(", ") || "none";
  return `${sorted.length} values between ${brief(sorted[0])} and ${brief(sorted.at(-1)!)}`;
}

function report(result: Result, compare: boolean): string {
  const { outputs, expected, stats, time, spectrum } = result;
  const tables = tensorTables(result);
  const rows = Object.entries(outputs)
    .filter(([name]) => !tables || !["C", "M", "G"].includes(name))
    .map(([name, value]) => {
      if (!compare || !Object.hasOwn(expected, name) || Array.isArray(value)) return [name, shown(value)];
      const error = expected[name] === 0 ? "" : `, off by ${brief(100 * Math.abs(value / expected[name] - 1), 2)} %`;
      return [name, shown(value), `(expected ${brief(expected[name], 7)}${error})`];
    });
  const steps = stats.steps > 1 && !spectrum ? ` to t = ${brief(time)} in ${grouped(stats.steps)} steps and` : " in";
  const size = `${grouped(stats.unknowns)} unknowns in ${grouped(stats.cells)} cells, solved${steps} ${stats.seconds.total.toFixed(2)} s`;
  const isShortened = Object.values(outputs).some((value) => flattened(value).length > LISTED_VALUES);
  const hint = spectrum && !tables && isShortened && "--json lists all values, and --out DIR draws them";
  return [tables, aligned(rows), spectrum?.type !== "dispersion" && size, hint].filter(Boolean).join("\n\n");
}
