// Finds what a command wrote into a folder before. A name is no proof, so a file counts by its content or by that of the
// result beside it. That needs no list of files, and so holds for folders that were copied, or written by any release.
// Each list ends with the files that vouch for the others, so that a kill while they are removed leaves none unknown.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { readCheckpoint } from "../formats/checkpoint.js";
import type { Recorded, Summary } from "../result/result.js";
import { DRAFT, namesIn } from "./disk.js";
import { CHECKPOINT, FRAME_FOLDERS, frameIndex, lineFiles } from "./file-names.js";

interface Checkpoint {
  standing: { time: number; steps: number };
  records: Recorded[];
}

export interface EarlierRun {
  files: string[];
  /** Of a checkpoint that is not known to be at the end of its run. A damaged one has no time. */
  unfinished?: { time?: number };
}

const BRAND = '<span class="brand">mindlin</span>';

/** Undefined for a file that is missing, or is not what `parse` reads. */
function read<T>(folder: string, name: string, parse: (bytes: Buffer) => T): T | undefined {
  try {
    return parse(readFileSync(join(folder, name)));
  } catch {
    return undefined;
  }
}

const textOf = (folder: string, name: string): string => read(folder, name, String) ?? "";

function jsonWith<T>(folder: string, name: string, keys: readonly string[]): T | undefined {
  return read(folder, name, (bytes) => {
    const value = JSON.parse(String(bytes));
    return keys.every((key) => Object.hasOwn(value, key)) ? value : undefined;
  });
}

const thoseThatHold = (tests: Record<string, unknown>): string[] => Object.keys(tests).filter((name) => tests[name]);

/** What a kill has left half written. */
const drafts = (folder: string, names: readonly string[]): string[] =>
  names.map((name) => name + DRAFT).filter((name) => existsSync(join(folder, name)));

const framesIn = (folder: string): string[] =>
  FRAME_FOLDERS.flatMap((inner) => namesIn(join(folder, inner)).map((name) => `${inner}/${name}`)).filter(
    (name) => frameIndex(name.endsWith(DRAFT) ? name.slice(0, -DRAFT.length) : name) !== undefined,
  );

/** Whether the table begins as the curves of that result or checkpoint do. */
function isCurves(text: string, result?: Summary, checkpoint?: Checkpoint): boolean {
  const [along, first] = text.split("\n", 2).map((row) => row.split(",", 1)[0]);
  if (along === "t") return checkpoint !== undefined && first === String(checkpoint.records[0]?.time ?? first);
  return along === result?.spectrum?.along && first === String(result.spectrum.values[0]);
}

/** A run writes its report last, and says there if it stopped early. */
const hasEnded = (report: string, result?: Summary, checkpoint?: Checkpoint): boolean =>
  result !== undefined &&
  result.time === checkpoint?.standing.time &&
  result.stats.steps === checkpoint.standing.steps &&
  report.includes('<pre tabindex="0">mindlin run ') &&
  !report.includes("<b>The run stopped early.</b>");

export function earlierRun(folder: string): EarlierRun {
  const result = jsonWith<Summary>(folder, "result.json", ["outputs", "lines", "expected", "stats"]);
  const checkpoint = read(folder, CHECKPOINT, (bytes) => readCheckpoint(bytes).header as Checkpoint);
  const report = textOf(folder, "report.html");
  const lines = lineFiles(Object.keys(result?.lines ?? {}));
  const tests = {
    ...Object.fromEntries(lines.map((name) => [name, textOf(folder, name).startsWith("distance,x,y,z,")])),
    "outputs.csv": result && textOf(folder, "outputs.csv").startsWith("output,value\n"),
    "material.json":
      result?.homogenized && isDeepStrictEqual(jsonWith(folder, "material.json", []), result.homogenized),
    "curves.csv": isCurves(textOf(folder, "curves.csv"), result, checkpoint),
    "fields.vtu": result && read(folder, "fields.vtu", (bytes) => bytes.includes('Name="material"')),
    "fields.pvd": textOf(folder, "fields.pvd").includes('file="steps/fields-0001.vtu"'),
    "report.html": report.includes(BRAND),
    "result.json": result,
    [CHECKPOINT]: checkpoint ?? read(folder, CHECKPOINT, (bytes) => bytes.indexOf("mindlin checkpoint") === 0),
  };
  const files = [...framesIn(folder), ...drafts(folder, Object.keys(tests)), ...thoseThatHold(tests)];
  const isUnfinished = tests[CHECKPOINT] && !hasEnded(report, result, checkpoint);
  return { files, unfinished: isUnfinished ? { time: checkpoint?.standing.time } : undefined };
}

/** What is made from the rows, which are not among these. */
export function earlierSweep(folder: string): string[] {
  const headerOf = (name: string): string[] => textOf(folder, name).split("\n", 1)[0].split(",");
  const header = headerOf("sweep.csv");
  const isSweep = header.slice(-2).join() === "error,warnings";
  const curves = headerOf("curves.csv");
  const time = curves.indexOf("t");
  const tests = {
    "statistics.csv": isSweep && /(^|,)count(,"?mean\.|$)/.test(headerOf("statistics.csv").join()),
    "curves.csv": isSweep && time > 0 && curves.slice(0, time).join() === header.slice(0, time).join(),
    "report.html": textOf(folder, "report.html").includes(BRAND),
    "sweep.csv": isSweep,
  };
  return [...drafts(folder, Object.keys(tests)), ...thoseThatHold(tests)];
}

/** The trials are not among these. */
export function earlierFit(folder: string): string[] {
  const fit = jsonWith(folder, "fit.json", ["values", "standardErrors", "solves"]);
  const tests = {
    "best.json": jsonWith(folder, "best.json", ["trials", "values", "residual"]),
    "fit.csv": fit && textOf(folder, "fit.csv").split("\n", 1)[0].endsWith("output,measured,fitted"),
    "report.html": textOf(folder, "report.html").includes(BRAND),
    "fit.json": fit,
  };
  return [...drafts(folder, Object.keys(tests)), ...thoseThatHold(tests)];
}
