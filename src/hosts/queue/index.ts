// The entry point `mindlin/queue`: sweeps on many machines, through BullMQ. For Node, with bullmq and ioredis installed.
import type { Problem } from "../../run/api.js";
import type { Sweep } from "../../study/sweep-result.js";
import type { Theory } from "../../theory/define.js";
import type { SweepOptions } from "../worker.js";
import { type QueueOptions, sweepOnQueue } from "./client.js";

export type { QueueOptions };
export { serveQueue, type ServeOptions } from "./server.js";

/** As `sweep` from `mindlin/worker`, but the points are solved by whoever serves the queue. */
export const sweep: <Own extends Theory = never>(
  problem: Problem<NoInfer<Own>>,
  options: Omit<SweepOptions<Own>, "workerUrl"> & QueueOptions,
) => Promise<Sweep> = sweepOnQueue;
