// Solves a problem at many points, and takes over the rows of an earlier sweep where nothing has changed.
import { InputError } from "../base/errors.js";
import { listed } from "../base/wording.js";
import {
  describePoint,
  invalid,
  keyOf,
  type Point,
  type PointOptions,
  pointsOf,
  requireCount,
  seedOf,
} from "./points.js";
import { type Fingerprint, type History, forEachConcurrently, type StudyRunner } from "./runner.js";
import { Sweep } from "./sweep-result.js";

/** Raise it when stored rows change, and keep reading the earlier ones. */
const ROW_FORMAT = 1;

/** Plain data, which survives JSON. */
export interface SweepRow extends History {
  format: number;
  /** Those that the sweep varies. */
  parameters: Point;
  fingerprint: Fingerprint;
}

export interface SweepPlan extends PointOptions {
  /** Keeps each output at every recorded step, and not only at the last. */
  curves?: boolean;
  /** `[i, n]`: only every n-th point, from the i-th. i counts from 1. */
  shard?: readonly [number, number];
  /** Rows of earlier sweeps or of shards. Their points are not solved again. */
  resume?: readonly SweepRow[];
  /** Solves nothing, and rejects if `resume` lacks a point. */
  merge?: boolean;
  /** Called with each new row, as it is finished. The sweep waits for a promise. */
  onRow?: (row: SweepRow) => void | Promise<void>;
  onProgress?: (progress: { done: number; failed: number; total: number }) => void;
  signal?: AbortSignal;
}

const CHANGES: Record<keyof Fingerprint, string> = {
  problem: "the problem or a setting",
  files: "a file that it reads",
  theories: "a theory of yours",
};

export async function runSweep(runner: StudyRunner, plan: SweepPlan): Promise<Sweep> {
  const points = shardOf(pointsOf(plan, runner.parameters, runner.held), plan.shard);
  const rows = await earlierRows(runner, points, plan);
  const resumed = rows.size;
  const open = points.filter((point) => !rows.has(point));
  if (plan.merge && open.length > 0) {
    const lack = `${open.length} of ${points.length} points have no row, the first at ${describePoint(open[0])}`;
    throw invalid(`${lack}; run their shards again, or sweep without merging to solve them here`);
  }
  let failed = [...rows.values()].filter(({ error }) => error).length;
  const report = (): void => plan.onProgress?.({ done: rows.size, failed, total: points.length });
  report();
  await forEachConcurrently(open, runner.width, plan.signal, async (parameters, signal) => {
    const outcome = await runner.solve(parameters, signal);
    const fingerprint = await runner.fingerprint(parameters);
    const row = { format: ROW_FORMAT, parameters, ...outcome, fingerprint };
    await plan.onRow?.(row);
    rows.set(parameters, row);
    if (outcome.error) failed++;
    report();
  });
  return new Sweep(
    points.map((point) => rows.get(point)!),
    resumed,
    seedOf(plan),
  );
}

/** Shards take turns, since the cost of a point often grows along a sweep. */
function shardOf(points: Point[], shard: SweepPlan["shard"]): Point[] {
  if (!shard) return points;
  const index = shard[0];
  const count = requireCount(shard[1], "shard");
  if (!Number.isInteger(index) || index < 1 || index > count)
    throw invalid(`shards are counted from 1 to ${count}, and there is no shard ${index}`, "shard");
  return points.filter((_, k) => k % count === index - 1);
}

async function earlierRows(
  runner: StudyRunner,
  points: readonly Point[],
  plan: SweepPlan,
): Promise<Map<Point, SweepRow>> {
  const stored = new Map<string, SweepRow[]>();
  for (const row of plan.resume ?? []) {
    const key = keyOf(requireRow(row).parameters);
    stored.set(key, [...(stored.get(key) ?? []), row]);
  }
  const rows = new Map<Point, SweepRow>();
  for (const point of points) {
    const earlier = stored.get(keyOf(point));
    if (!earlier) continue;
    const now = await runner.fingerprint(point);
    const changesOf = ({ fingerprint }: SweepRow): string[] =>
      (Object.keys(CHANGES) as (keyof Fingerprint)[]).flatMap((key) =>
        fingerprint[key] === now[key] ? [] : CHANGES[key],
      );
    const same = earlier.filter((row) => changesOf(row).length === 0);
    if (same.length === 0) {
      const change = `${listed(changesOf(earlier[0]))} changed since the row at ${describePoint(point)} was solved`;
      throw new InputError("invalid-checkpoint", `${change}; undo that, or start afresh (--restart)`);
    }
    // A worker that died says nothing about the point, so that is tried again, as is a row that lacks its curves.
    const row =
      same.find(({ error, curves }) => (error ? error.code !== "internal" : !plan.curves || curves)) ??
      (plan.merge ? same.find(({ error }) => error) : undefined);
    if (row) rows.set(point, { ...row, parameters: point });
  }
  return rows;
}

function requireRow(row: SweepRow): SweepRow {
  if (row?.format > ROW_FORMAT) {
    const reason = `a stored row is in format ${row.format}, and this mindlin reads format ${ROW_FORMAT}; update mindlin`;
    throw new InputError("invalid-checkpoint", reason);
  }
  const parts = [row?.parameters, row?.outputs, row?.fingerprint];
  if (row?.format === ROW_FORMAT && parts.every((part) => Object(part) === part) && Array.isArray(row.warnings))
    return row;
  throw new InputError("invalid-checkpoint", "a stored row is damaged, or not from a sweep; start afresh (--restart)");
}
