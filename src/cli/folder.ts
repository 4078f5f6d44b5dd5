// The files of `run --out`.
import { existsSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../base/errors.js";
import { brief } from "../base/wording.js";
import { writePvd } from "../formats/pvd-writer.js";
import type { Result } from "../result/result.js";
import { SceneRecorder } from "../view/record.js";
import { readBytes } from "./command.js";
import { namesIn } from "./disk.js";
import { earlierRun } from "./earlier-files.js";
import { CHECKPOINT, frameFile, frameIndex, lineFiles } from "./file-names.js";
import type { OutFolder } from "./out-folder.js";
import { type Inputs, type Sequel, writeReport } from "./report.js";
import { printable, tell } from "./terminal.js";

/** Milliseconds between checkpoints while a run goes well. */
const CHECKPOINT_INTERVAL = 2000;

const stepFile = (index: number): string => frameFile("steps", index);

const realPath = (path: string): string => (existsSync(path) ? realpathSync(path) : path);

export class Folder {
  private lastCheckpoint = -Infinity;
  private isResumed = false;
  private hasBegun = false;
  private readonly inputPaths = new Set<string>();
  private readonly recorder: SceneRecorder;

  constructor(
    private readonly out: OutFolder,
    private readonly inputs: Inputs,
  ) {
    this.recorder = new SceneRecorder({ problem: inputs.problem });
  }

  get path(): string {
    return this.out.path;
  }

  /** Returns the checkpoint. The steps up to it will stay. */
  resume(): Uint8Array {
    this.isResumed = true;
    const names = namesIn(this.path);
    const aside = names.findLast((name) => /^unfinished-\d+$/.test(name));
    if (aside && !names.includes(CHECKPOINT)) {
      const advice = `an unfinished run was set aside, and goes on with --out ${join(this.path, aside)}`;
      throw new InputError("missing-file", `'${this.path}' has no checkpoint; ${advice}`);
    }
    return readBytes(join(this.path, CHECKPOINT));
  }

  /** A file that the problem names stays, though an earlier run wrote it, as with the `material.json` of a cell. */
  spare(name: string): void {
    this.inputPaths.add(realPath(resolve(dirname(this.inputs.path), name)));
  }

  /** Adds a step to the series, and now and then a checkpoint. */
  writeStep(step: Result): void {
    this.begin(step);
    this.out.write(stepFile(step.stats.records - 1), step.toVtu(), false);
    this.recorder.add(step);
    if (performance.now() - this.lastCheckpoint > CHECKPOINT_INTERVAL) this.writeSeries(step);
  }

  /** Adds a mode, or the response at a frequency. The modes of bands would be too many. */
  writeShape(shape: Result): void {
    if (this.inputs.problem.analysis?.type === "bands") return;
    this.begin(shape);
    this.out.write(frameFile("shapes", shape.stats.records - 1), shape.toVtu(), false);
  }

  /** Returns the names of the files. */
  writeResult(result: Result, isSeries: boolean, failure?: string): string[] {
    const { out } = this;
    const lines = Object.keys(result.lines);
    const fields = result.fieldNames.length > 0 ? result.toVtu() : undefined;
    this.begin(result);
    if (isSeries) out.write(stepFile(result.stats.records - 1), fields!);
    return [
      ...(isSeries ? this.writeSeries(result) : []),
      out.write("result.json", `${JSON.stringify(result, null, 2)}\n`),
      out.write("outputs.csv", result.toCsv()),
      ...lineFiles(lines).map((name, k) => out.write(name, result.toCsv(lines[k]))),
      ...(result.homogenized ? [out.write("material.json", `${JSON.stringify(result.homogenized, null, 2)}\n`)] : []),
      ...(result.spectrum && !result.homogenized ? [out.write("curves.csv", result.curvesToCsv())] : []),
      ...(fields ? [out.write("fields.vtu", fields)] : []),
      this.writeReport(result, { failure }),
    ];
  }

  /** Returns the name of the file. */
  writeReport(result: Result, sequel: Sequel): string {
    this.recorder.add(result);
    return this.out.write("report.html", writeReport(this.inputs, result, this.recorder.scene(), sequel));
  }

  /** The earlier run makes room only when this one has something to write, so that a mistyped command loses nothing. */
  private begin(first: Result): void {
    if (this.hasBegun) return;
    const { files: all, unfinished } = earlierRun(this.path);
    const files = all.filter((name) => !this.inputPaths.has(realPath(join(this.path, name))));
    if (this.isResumed) this.keepSeries(files, first.stats.records);
    else if (unfinished) this.setAside(files, unfinished.time);
    else this.out.clear(files);
    this.hasBegun = true;
  }

  private keepSeries(files: readonly string[], records: number): void {
    const stays = (name: string): boolean =>
      [CHECKPOINT, "fields.pvd", "curves.csv"].includes(name) ||
      (name.startsWith("steps/") && (frameIndex(name) ?? records) < records);
    this.out.claim(files.filter(stays));
    this.out.clear(files.filter((name) => !stays(name)));
  }

  private setAside(files: readonly string[], time?: number): void {
    const aside = this.out.setAside(files, "unfinished");
    const fact = `'${this.path}' held an unfinished run${time === undefined ? "" : `, at t = ${brief(time)}`}`;
    const advice = `to go on with it, repeat its command with --resume --out ${aside}`;
    tell(printable(`note: ${fact}, which is now in '${aside}'; ${advice}`));
  }

  private writeSeries(step: Result): string[] {
    const written = [
      this.out.write(CHECKPOINT, step.checkpoint()),
      this.out.write("fields.pvd", writePvd(step.times.map((time, k) => ({ time, file: stepFile(k) })))),
      this.out.write("curves.csv", step.curvesToCsv()),
    ];
    this.lastCheckpoint = performance.now();
    return written;
  }
}
