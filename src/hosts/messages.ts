// What the caller's thread and the worker say to each other. A worker has one job at a time.
import type { Progress } from "../base/monitor.js";
import type { FileContent } from "../formats/text.js";
import type { Problem } from "../problem/schema/problem.js";
import type { SolveOptions } from "../run/solve.js";
import type { PackedError, PackedResult } from "./outcomes.js";
import type { Packed } from "./pack.js";

export interface Job {
  problem: Problem;
  options: Omit<SolveOptions, "files" | "theories" | "signal" | "onProgress" | "onStep">;
  theories?: Packed;
  wantsProgress: boolean;
  wantsSteps: boolean;
}

export type ToWorker =
  | { kind: "job"; job: Job }
  /** To a `file` or a `step`. With a fault, the solve stops. */
  | { kind: "reply"; content?: FileContent; fault?: PackedError }
  | { kind: "cancel" };

export type FromWorker =
  | { kind: "progress"; progress: Progress }
  | { kind: "file"; name: string }
  | { kind: "step"; result: PackedResult }
  | { kind: "end"; result?: PackedResult; fault?: PackedError };
