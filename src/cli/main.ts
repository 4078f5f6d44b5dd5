// The command `mindlin`.
import { readFileSync } from "node:fs";
import process from "node:process";
import { InputError, MindlinError } from "../base/errors.js";
import { unknownName } from "../base/wording.js";
import { packageFile } from "./command.js";
import { COMMANDS, EXIT, helpFor, overview } from "./commands.js";
import { printable, say, tell } from "./terminal.js";

async function main([name = "--help", ...args]: string[]): Promise<void> {
  if (["--help", "-h", "help"].includes(name)) return say(overview());
  if (name === "--version") return say(JSON.parse(readFileSync(packageFile("package.json"), "utf8")).version);
  const byName = new Map(COMMANDS.map((command) => [command.name, command]));
  const command = byName.get(name);
  if (!command) throw unknownName("command", name, byName.keys());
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
