// The command `mindlin`.
import { readFileSync } from "node:fs";
import process from "node:process";
import { InputError, MindlinError } from "../errors.js";
import { unknownName } from "../wording.js";
import { checkCommand } from "./check.js";
import { type Command, packageFile } from "./command.js";
import { fitCommand } from "./fit.js";
import { meshCommand } from "./mesh.js";
import { newCommand } from "./new.js";
import { playCommand } from "./play.js";
import { runCommand } from "./run.js";
import { sweepCommand } from "./sweep.js";
import { printable, say, tell } from "./terminal.js";
import { theoriesCommand } from "./theories.js";
import { workerCommand } from "./worker.js";

const COMMANDS = new Map<string, Command>([
  ["run", runCommand],
  ["check", checkCommand],
  ["sweep", sweepCommand],
  ["fit", fitCommand],
  ["worker", workerCommand],
  ["mesh", meshCommand],
  ["theories", theoriesCommand],
  ["new", newCommand],
  ["play", playCommand],
]);

const EXIT = { badInput: 2, failed: 3 };

const helpFor = ({ usage, summary }: Command): string => `mindlin ${usage}\n    ${summary}`;

async function main([name = "--help", ...args]: string[]): Promise<void> {
  if (["--help", "-h", "help"].includes(name)) {
    return say(
      ["Finite elements for materials with a length scale.", ...[...COMMANDS.values()].map(helpFor)].join("\n\n"),
    );
  }
  if (name === "--version") return say(JSON.parse(readFileSync(packageFile("package.json"), "utf8")).version);
  const command = COMMANDS.get(name);
  if (!command) throw unknownName("command", name, COMMANDS.keys());
  return args.includes("--help") || args.includes("-h") ? say(helpFor(command)) : command.run(args);
}

// A reader that has seen enough, such as `head`, is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : EXIT.failed));

main(process.argv.slice(2)).catch((error: unknown) => {
  const message =
    error instanceof MindlinError ? error.message : `unexpected failure, please report it: ${String(error)}`;
  tell(`error: ${printable(message)}`);
  process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failed;
});
