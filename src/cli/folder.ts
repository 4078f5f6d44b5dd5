// The files of `--out`.
import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writePvd } from "../formats/pvd-writer.js";
import type { Result } from "../result/result.js";
import { SceneRecorder } from "../view/record.js";
import { onDisk, readBytes } from "./command.js";
import { type Inputs, writeReport } from "./report.js";

const CHECKPOINT = "checkpoint.bin";
/** Milliseconds between checkpoints while a run goes well. */
const CHECKPOINT_INTERVAL = 2000;

const numbered = (folder: string, index: number): string =>
  `${folder}/fields-${String(index + 1).padStart(4, "0")}.vtu`;

const stepFile = (index: number): string => numbered("steps", index);

/** File names for users' names: safe on every system, and distinct even where case is not told apart. */
function fileNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    const base = name.replace(/[^\p{L}\p{N}_-]/gu, "_").slice(0, 50);
    let unique = base;
    for (let k = 2; taken.has(unique.toLowerCase()); k++) unique = `${base}-${k}`;
    taken.add(unique.toLowerCase());
    return unique;
  });
}

export class Folder {
  private lastCheckpoint = -Infinity;
  private readonly recorder: SceneRecorder;

  /** Makes the folder at once, since one that cannot be made should not cost a solve. */
  constructor(
    readonly path: string,
    private readonly inputs: Inputs,
  ) {
    this.recorder = new SceneRecorder({ problem: inputs.problem });
    this.make("");
  }

  readCheckpoint(): Uint8Array {
    return readBytes(join(this.path, CHECKPOINT));
  }

  /** Adds a step to the series, and now and then a checkpoint. */
  writeStep(step: Result): void {
    this.make("steps");
    this.write(stepFile(step.stats.records - 1), step.toVtu());
    this.recorder.add(step);
    if (performance.now() - this.lastCheckpoint > CHECKPOINT_INTERVAL) this.writeSeries(step);
  }

  /** Adds a mode, or the response at a frequency. The modes of bands would be too many. */
  writeShape(shape: Result): void {
    if (this.inputs.problem.analysis?.type === "bands") return;
    this.make("shapes");
    this.write(numbered("shapes", shape.stats.records - 1), shape.toVtu());
  }

  /** Returns the names of the files. */
  writeResult(result: Result, isSeries: boolean, failure?: string): string[] {
    const lines = Object.keys(result.lines);
    const fields = result.fieldNames.length > 0 ? result.toVtu() : undefined;
    if (isSeries) this.make("steps");
    if (isSeries) this.write(stepFile(result.stats.records - 1), fields!);
    return [
      ...(isSeries ? this.writeSeries(result) : []),
      this.write("result.json", `${JSON.stringify(result, null, 2)}\n`),
      this.write("outputs.csv", result.toCsv()),
      ...fileNames(lines).map((name, k) => this.write(`line-${name}.csv`, result.toCsv(lines[k]))),
      ...(result.homogenized ? [this.write("material.json", `${JSON.stringify(result.homogenized, null, 2)}\n`)] : []),
      ...(result.spectrum && !result.homogenized ? [this.write("curves.csv", result.curvesToCsv())] : []),
      ...(fields ? [this.write("fields.vtu", fields)] : []),
      this.write("report.html", this.report(result, failure)),
    ];
  }

  private report(result: Result, failure?: string): string {
    this.recorder.add(result);
    return writeReport(this.inputs, result, this.recorder.scene(), failure);
  }

  private writeSeries(step: Result): string[] {
    const written = [
      this.write("fields.pvd", writePvd(step.times.map((time, k) => ({ time, file: stepFile(k) })))),
      this.write("curves.csv", step.curvesToCsv()),
      this.replace(CHECKPOINT, step.checkpoint()),
    ];
    this.lastCheckpoint = performance.now();
    return written;
  }

  private make(name: string): void {
    onDisk("make the folder", join(this.path, name), () => mkdirSync(join(this.path, name), { recursive: true }));
  }

  private write(name: string, content: string | Uint8Array): string {
    onDisk("write", join(this.path, name), () => writeFileSync(join(this.path, name), content));
    return name;
  }

  /** Whenever the run is cut off, the file is either the old one or the new one, whole. */
  private replace(name: string, content: Uint8Array): string {
    const path = join(this.path, name);
    const draft = join(this.path, `${name}.part`);
    onDisk("write", path, () => {
      const file = openSync(draft, "w");
      try {
        writeFileSync(file, content);
        fsyncSync(file);
      } finally {
        closeSync(file);
      }
      renameSync(draft, path);
    });
    return name;
  }
}
