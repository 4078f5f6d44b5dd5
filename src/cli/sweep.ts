import { basename, join } from "node:path";
import process from "node:process";
import { InputError } from "../base/errors.js";
import { brief, listed } from "../base/wording.js";
import { sweepOnQueue } from "../hosts/queue/client.js";
import { sweep } from "../hosts/studies.js";
import { describePoint } from "../study/points.js";
import type { Sweep } from "../study/sweep-result.js";
import type { SweepPlan, SweepRow } from "../study/sweep.js";
import { samplesOf, shownNames, sweepCharts, sweepCurves } from "../view/study-charts.js";
import { type Command, countFlag, loadProblem, readArguments, readBytes } from "./command.js";
import { earlierSweep } from "./earlier-files.js";
import { Journal, type Stored } from "./journal.js";
import { OutFolder } from "./out-folder.js";
import { release } from "./report.js";
import { STUDY_FLAGS, studyOptions, studyReport } from "./study.js";
import { aligned, bar, printable, say, tell, withStatus } from "./terminal.js";

const FLAGS = {
  vary: {
    type: "string",
    multiple: true,
    value: "name=VALUES",
    meaning: "0.1,0.2 or lin:FROM:TO:COUNT or log:FROM:TO:COUNT. Several make a grid",
  },
  points: {
    type: "string",
    value: "CSV",
    meaning: "A table with a row for each point and a column for each parameter",
  },
  seeds: {
    type: "string",
    value: "[name=]N",
    meaning: "Solves each point with the seeds 1 to N, in the parameter seed unless named",
  },
  curves: { type: "boolean", meaning: "Keeps every recorded step, for curves.csv and the report" },
  out: {
    type: "string",
    value: "DIR",
    meaning: "Writes sweep.csv and a report, and keeps each row so that the same command resumes",
  },
  restart: { type: "boolean", meaning: "Solves all anew, and deletes the earlier rows in the --out folder" },
  shard: { type: "string", value: "I/N", meaning: "Solves every N-th point from the I-th, into the --out folder" },
  merge: { type: "boolean", meaning: "Joins the shards in the --out folder, and solves nothing" },
  queue: { type: "string", value: "URL", meaning: "Hands the points to mindlin worker, through this Redis server" },
  ...STUDY_FLAGS,
} as const;
type Flags = ReturnType<typeof readArguments<typeof FLAGS>>["values"];

/** Further errors and warnings of points are not printed. */
const LISTED_NOTES = 2;
/** Of those in a report that have the same message. */
const NAMED_POINTS = 8;
const SOME_FAILED = 3;

export const sweepCommand: Command = {
  name: "sweep",
  operands: ["FILE"],
  summary: "Solves a problem at many values of its parameters",
  flags: FLAGS,
  async run(args) {
    const { values: flags, positionals } = readArguments(this, args, FLAGS);
    const { out, queue } = flags;
    const plan = planOf(flags);
    const { content, problem, options } = await loadProblem(positionals[0], flags);
    const role = flags.shard ? "shard" : flags.merge ? "merge" : "sweep";
    const folder = out === undefined ? undefined : await OutFolder.open(out, role);
    const { files, parameters, theories } = options;
    const all = {
      files,
      parameters,
      theories,
      ...studyOptions(flags),
      ...plan,
      ...(folder && keptIn(folder, flags.restart)),
    };
    const result = await withStatus(statusOf, (onProgress) => {
      const options = { ...all, onProgress };
      const onWaiting = (): void => tell("waiting: no worker is on the queue; start one with 'mindlin worker'");
      return queue === undefined ? sweep(problem, options) : sweepOnQueue(problem, { ...options, queue, onWaiting });
    });

    const { rows, resumed, statistics } = result;
    const { errors, warnings } = notesOf(result, flags, firstNotes);
    const failed = rows.filter(({ error }) => error).length;
    const effort = `${rows.length} point${rows.length === 1 ? "" : "s"}${failed > 0 ? `, ${failed} failed` : ""}`;
    const table = tableOf(result, !flags.shard);
    if (folder && !flags.shard) {
      const inputs = { path: positionals[0], content, problem, settings: flags.set, theories: flags.theory };
      const shown = {
        points: flags.points && basename(flags.points),
        vary: flags.vary,
        seeds: flags.seeds,
        curves: flags.curves,
        ignore: flags.ignore,
        decimal: flags.decimal,
      };
      const page = {
        command: "sweep",
        flags: shown,
        heading: "Outputs",
        effort,
        ...notesOf(result, flags, allNotes),
        table,
      };
      folder.replace(earlierSweep(folder.path), {
        "sweep.csv": result.toCsv(),
        ...(statistics.length > 0 && { "statistics.csv": result.statisticsToCsv() }),
        ...(flags.curves && { "curves.csv": result.curvesToCsv() }),
        "report.html": studyReport(inputs, {
          ...page,
          charts: [...sweepCharts(result), ...sweepCurves(result, problem)],
        }),
      });
    }
    const whole = flags.shard ? { warnings: [] } : { statistics, warnings: result.warnings };
    say(flags.json ? JSON.stringify({ rows, ...whole }) : aligned(table));
    for (const message of warnings) tell(`warning: ${printable(message)}`);
    for (const message of errors) tell(`error: ${printable(message)}`);
    tell(resumed > 0 ? `${effort}; ${resumed} from earlier runs` : effort);
    if (failed > 0) process.exitCode = SOME_FAILED;
  },
};

/** With `restart`, the earlier rows go when the first new one comes, so that a mistyped command loses none. */
function keptIn(folder: OutFolder, restart = false): Pick<SweepPlan, "resume" | "onRow"> {
  const journal = new Journal<SweepRow>(join(folder.path, "rows"));
  let isStale = restart;
  const onRow = (row: SweepRow): void => {
    if (isStale) {
      folder.clear(earlierSweep(folder.path));
      journal.clear();
    }
    isStale = false;
    journal.add(row);
  };
  return { resume: restart ? [] : journal.read(), onRow };
}

const statusOf: (progress: Parameters<NonNullable<SweepPlan["onProgress"]>>[0]) => string = ({ done, failed, total }) =>
  `${bar(total ? done / total : 1)}  ${done} of ${total} points${failed > 0 ? `, ${failed} failed` : ""}`;

function planOf(flags: Flags): SweepPlan {
  const modes = (["restart", "shard", "merge"] as const).flatMap((name) =>
    flags[name] === undefined ? [] : `--${name}`,
  );
  if (modes.length > 1) throw new InputError("syntax", `${listed(modes)} do not go together`);
  if (modes.length > 0 && flags.out === undefined) throw new InputError("syntax", `${modes[0]} needs an --out folder`);
  const vary = new Map<string, string>();
  for (const text of flags.vary ?? []) {
    const [, name, values] = /^\s*([^=]+?)\s*=(.+)$/s.exec(text) ?? [];
    if (!name) throw new InputError("syntax", `--vary takes name=values, not '${text}'`);
    if (vary.has(name)) throw new InputError("syntax", `--vary has '${name}' twice; list all its values in one`);
    vary.set(name, values);
  }
  const [, seedParameter, seeds] = /^(?:([^=]+)=)?(.*)$/s.exec(flags.seeds ?? "")!;
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(flags.shard ?? "") ?? [];
  if (flags.shard !== undefined && !index) throw new InputError("syntax", `--shard takes I/N, not '${flags.shard}'`);
  return {
    vary: Object.fromEntries(vary),
    points: flags.points === undefined ? undefined : readBytes(flags.points),
    seeds: flags.seeds === undefined ? undefined : countFlag("seeds", seeds),
    seedParameter,
    shard: index ? [Number(index), Number(count)] : undefined,
    curves: flags.curves,
    merge: flags.merge,
  };
}

/** A message, and the point that it is about. */
type Note = { at: string; message: string };

function firstNotes(notes: Note[]): string[] {
  const first = notes.slice(0, LISTED_NOTES).map(({ at, message }) => `at ${at}: ${message}`);
  const rest = notes.length - LISTED_NOTES;
  return rest > 0 ? [...first, `and ${rest} more, which sweep.csv or --json give`] : first;
}

/** Each message once, with its points. */
function allNotes(notes: Note[]): string[] {
  const points = new Map<string, string[]>();
  for (const { at, message } of notes) (points.get(message) ?? points.set(message, []).get(message)!).push(at);
  return [...points].map(([message, all]) => {
    const rest =
      all.length > NAMED_POINTS ? ` and ${all.length - NAMED_POINTS} more points, which sweep.csv gives` : "";
    return `at ${all.slice(0, NAMED_POINTS).join("; ")}${rest}: ${message}`;
  });
}

function notesOf(
  { rows, warnings }: Sweep,
  flags: Flags,
  word: (notes: Note[]) => string[],
): { errors: string[]; warnings: string[] } {
  const ofRows = (messagesOf: (row: Stored<SweepRow>) => string[]): string[] =>
    word(rows.flatMap((row) => messagesOf(row).map((message) => ({ at: describePoint(row.parameters), message }))));
  const now = release();
  const others = [...new Set(rows.map((row: Stored<SweepRow>) => row.release ?? now))].filter(
    (release) => release !== now,
  );
  const mixed = `rows were solved by mindlin ${listed(others)}, and this is ${now}; --restart solves them again`;
  return {
    errors: ofRows(({ error }) => (error ? [error.message] : [])),
    warnings: [
      ...(flags.shard ? [] : warnings.map(({ message }) => message)),
      ...(others.length > 0 ? [mixed] : []),
      ...ofRows((row) => row.warnings.map(({ message }) => message)),
    ],
  };
}

/** With seeds, the mean and the standard deviation. */
function tableOf(result: Sweep, isWhole: boolean): string[][] {
  const names = shownNames(result);
  const hasMeans = isWhole && result.statistics.length > 0;
  const samples = hasMeans ? result.statistics : samplesOf(result);
  const varied = Object.keys(samples[0]?.parameters ?? {});
  const rows = samples.map(({ parameters, mean, deviation }, r) => [
    ...varied.map((name) => brief(parameters[name], 7)),
    ...(hasMeans ? [String(result.statistics[r].count)] : []),
    ...names.map((name) => {
      const value = mean[name];
      const spread = deviation?.[name];
      if (value === undefined) return Object.keys(mean).length === 0 ? "failed" : "";
      return spread === undefined ? brief(value, 7) : `${brief(value, 7)} ± ${brief(spread, 3)}`;
    }),
  ]);
  return [[...varied, ...(hasMeans ? ["seeds"] : []), ...names], ...rows];
}
