// The work on one front, in ranges of rows or columns that threads can share.
import { Front, packRight, solveRows, subtractRows } from "./front";
import { Doubles } from "../../memory";
import { JobKind, share } from "../../threads";
import { Subtrees } from "./subtrees";
import { addChild, Factor, startColumns } from "./multifrontal";

export enum Task {
  StartColumns,
  AddChild,
  SolveRows,
  PackRight,
  SubtractRows,
}

/** A task on the factor's front in hand, over the rows or columns start..end in pieces of `step`. */
@unmanaged
export class Job {
  /** 1 if there are other threads. */
  shared: i32;
  factor: Factor | null;
  values: Doubles | null;
  task: i32;
  start: i32;
  end: i32;
  step: i32;
  /** The task's own arguments. */
  first: i32;
  last: i32;
  corner: i32;
  width: i32;
}

/** Fronts with fewer rows are done before another thread has woken. */
const SHARED_ROWS = 320;

export function runJob(front: Front, task: i32, start: i32, end: i32, step: i32): void {
  const job = front.job;
  job.task = task;
  job.start = start;
  job.end = end;
  job.step = step;
  const pieces = (end - start + step - 1) / step;
  if (job.shared && pieces > 1 && front.rows >= SHARED_ROWS) share(JobKind.Front, changetype<usize>(job), pieces);
  else for (let piece = 0; piece < pieces; piece++) runRange(job, 0, piece);
}

/** Other threads than the first borrow the work space that they have for subtrees. */
export function runRange(job: Job, thread: i32, piece: i32): void {
  const factor = changetype<Factor>(job.factor);
  const workspace = thread == 0 ? factor.front : changetype<Subtrees>(factor.subtrees).spaces[thread].front;
  if (factor.single) runTask<f32>(job, workspace, piece);
  else runTask<f64>(job, workspace, piece);
}

function runTask<T>(job: Job, workspace: Front, piece: i32): void {
  const factor = changetype<Factor>(job.factor);
  const front = factor.front;
  // The lowest rows of a product are the longest, so they go first.
  const rank = job.task == Task.SubtractRows ? (job.end - job.start - 1) / job.step - piece : piece;
  const from = job.start + rank * job.step;
  const to = min(from + job.step, job.end);
  // prettier-ignore
  switch (job.task) {
    case Task.StartColumns: startColumns<T>(factor, changetype<Doubles>(job.values), job.first, from, to); break;
    case Task.AddChild: addChild<T>(factor, job.first, from, to); break;
    case Task.SolveRows: solveRows<T>(front, workspace, job.first, job.last, from, to); break;
    case Task.PackRight: packRight<T>(front, job.first, job.last, job.corner, from, to); break;
    default: subtractRows<T>(front, workspace, job.first, job.last, job.corner, job.width, from, to);
  }
}
