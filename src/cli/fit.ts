import { basename } from "node:path";
import { InputError } from "../base/errors.js";
import { brief } from "../base/wording.js";
import { writeCsv } from "../formats/csv-writer.js";
import { fit } from "../hosts/studies.js";
import type { Fit, FitPlan } from "../study/fit.js";
import { numberFrom } from "../study/points.js";
import { fitCharts } from "../view/study-charts.js";
import { type Command, loadProblem, readArguments, readBytes } from "./command.js";
import { earlierFit } from "./earlier-files.js";
import { FitProgress } from "./fit-progress.js";
import { OutFolder } from "./out-folder.js";
import { entry, markup } from "./report.js";
import { STUDY_FLAGS, studyOptions, studyReport } from "./study.js";
import { aligned, say, warn } from "./terminal.js";

const FLAGS = {
  data: {
    type: "string",
    required: true,
    value: "CSV",
    meaning: "The measurements, in columns named after parameters and outputs",
  },
  free: {
    type: "string",
    multiple: true,
    required: true,
    value: "name[=LOW:HIGH],...",
    meaning: "The parameters to find, with their bounds",
  },
  along: {
    type: "string",
    value: "COLUMN",
    meaning: "The output that gives the place of each datum on a curve; a column t unless given",
  },
  relative: { type: "boolean", meaning: "Divides each residual by its measured value" },
  out: {
    type: "string",
    value: "DIR",
    meaning: "Writes fit.json, fit.csv and a report, and keeps each trial so that the same command resumes",
  },
  ...STUDY_FLAGS,
} as const;

export const fitCommand: Command = {
  name: "fit",
  operands: ["FILE"],
  summary: "Finds the parameters for which the outputs come closest to measurements",
  flags: FLAGS,
  async run(args) {
    const { values: flags, positionals } = readArguments(this, args, FLAGS);
    const { out, along, relative, free } = flags;
    const plan = { ...freeOf(free), data: readBytes(flags.data), along, relative, ...studyOptions(flags) };
    const { content, problem, options } = await loadProblem(positionals[0], flags);
    const folder = out === undefined ? undefined : await OutFolder.open(out, "fit");
    const { files, parameters, theories } = options;
    const result = await new FitProgress(folder).follow(
      (hooks) => fit(problem, { files, parameters, theories, ...plan, ...hooks }),
      flags.json,
    );

    const rows = Object.entries(result.values).map(([name, value]) => {
      const error = result.standardErrors[name];
      return {
        name,
        value: brief(value, 6),
        remark: error === undefined ? "no standard error" : `± ${brief(error, 2)}`,
      };
    });
    const effort = `${result.data.length} measurements, residual ${brief(result.residual, 3)}, ${result.solves} solves`;
    if (folder) {
      const inputs = { path: positionals[0], content, problem, settings: flags.set, theories: flags.theory };
      const table = tableOf(result);
      const report = studyReport(inputs, {
        command: "fit",
        flags: { data: basename(flags.data), free, along, relative, ignore: flags.ignore, decimal: flags.decimal },
        effort,
        warnings: result.warnings.map(({ message }) => message),
        lead: markup`<section class="card"><h2>Values and standard errors</h2><dl class="values">${rows.map(entry)}</dl></section>`,
        heading: "Fit against data",
        charts: fitCharts(result),
        table: table.map((row) => row.map((cell) => (typeof cell === "number" ? brief(cell, 6) : cell))),
      });
      folder.replace(earlierFit(folder.path), {
        "fit.json": `${JSON.stringify(result, null, 2)}\n`,
        "fit.csv": writeCsv(table),
        "report.html": report,
      });
    }
    warn(result.warnings);
    say(flags.json ? JSON.stringify(result) : `${aligned(rows.map(Object.values))}\n\n${effort}`);
  },
};

/** `length=0:10,sigmaY`. A bound that is left out is infinite. */
function freeOf(texts: readonly string[]): Pick<FitPlan, "free" | "bounds"> {
  const free = [] as string[];
  const bounds = new Map<string, [number, number]>();
  for (const text of texts.flatMap((list) => list.split(","))) {
    const [, name, low, high] = /^\s*([^=]+?)\s*(?:=([^:]*):([^:]*))?$/.exec(text) ?? [];
    if (!name) throw new InputError("syntax", `--free takes name or name=LOW:HIGH, not '${text}'`);
    free.push(name);
    const bound = (limit: string, open: number): number =>
      limit.trim() === "" ? open : numberFrom(limit, "bounds", name);
    if (low !== undefined) bounds.set(name, [bound(low, -Infinity), bound(high, Infinity)]);
  }
  return { free, bounds: Object.fromEntries(bounds) };
}

function tableOf({ data, along }: Fit): (string | number)[][] {
  const names = Object.keys(data[0].specimen);
  return [
    [...names, ...(along === undefined ? [] : [along]), "output", "measured", "fitted"],
    ...data.map(({ specimen, at, output, measured, fitted }) => [
      ...names.map((name) => specimen[name]),
      ...(at === undefined ? [] : [at]),
      output,
      measured,
      fitted,
    ]),
  ];
}
