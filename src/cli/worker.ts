import { InputError } from "../errors.js";
import { serveQueue } from "../hosts/queue/server.js";
import { describePoint } from "../study/points.js";
import { type Command, countFlag, interruption, readArguments } from "./command.js";
import { printable, tell } from "./terminal.js";

const FLAGS = { queue: { type: "string" }, workers: { type: "string" }, lease: { type: "string" } } as const;

export const workerCommand: Command = {
  usage: "worker --queue redis://HOST:PORT [--workers N] [--lease SECONDS]",
  summary:
    "Solves the points that 'mindlin sweep --queue' puts on a queue, until it is stopped. " +
    "The points of a worker that has died go to another once their lease has run out.",
  async run(args) {
    const { values: flags } = readArguments(this, args, FLAGS, [0, 0]);
    if (flags.queue === undefined) throw new InputError("syntax", `--queue is needed; usage: mindlin ${this.usage}`);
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
