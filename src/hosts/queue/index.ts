// The entry point `mindlin/queue`: sweeps on many machines, through BullMQ. For Node, with bullmq and ioredis installed.
import type { GivenProblem } from "../../run/api.js";
import type { OptionsFor } from "../../run/inferred.js";
import type { Theory } from "../../theory/define.js";
import type { SweepOf, SweepOptions } from "../worker.js";
import { type QueueOptions, sweepOnQueue } from "./client.js";

export type { QueueOptions };
export { serveQueue, type ServeOptions } from "./server.js";

/** As `sweep` from `mindlin/worker`, but the points are solved by whoever serves the queue. */
export const sweep = sweepOnQueue as <Own extends Theory = never, const P = unknown>(
  problem: GivenProblem<Own, P>,
  options: OptionsFor<P, Omit<SweepOptions<Own>, "workerUrl"> & QueueOptions>,
) => Promise<SweepOf<P>>;
