import { serveQueue } from "../hosts/queue/server.js";
import { describePoint } from "../study/points.js";
import { type Command, countFlag, interruption, readArguments } from "./command.js";
import { STUDY_FLAGS } from "./study.js";
import { printable, tell } from "./terminal.js";

const FLAGS = {
  queue: { type: "string", required: true, value: "URL", meaning: "The Redis server, as redis://HOST:PORT" },
  workers: STUDY_FLAGS.workers,
  lease: {
    type: "string",
    value: "SECONDS",
    meaning: "How long a dead worker keeps its points from the others; 30 unless given",
  },
} as const;

export const workerCommand: Command = {
  name: "worker",
  operands: [],
  summary: "Solves the points that sweeps put on a queue, until it is stopped",
  flags: FLAGS,
  async run(args) {
    const { values: flags } = readArguments(this, args, FLAGS);
    await serveQueue({
      queue: flags.queue,
      workers: countFlag("workers", flags.workers),
      lease: countFlag("lease", flags.lease),
      signal: interruption(),
      onReady: () => tell("waiting for points"),
      onPoint: (parameters) => tell(`solving ${printable(describePoint(parameters))}`),
    });
  },
};
