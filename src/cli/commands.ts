// The commands, and their help.
import { checkCommand } from "./check.js";
import { type Command, type Flag, spelling, usageOf } from "./command.js";
import { fitCommand } from "./fit.js";
import { meshCommand } from "./mesh.js";
import { newCommand } from "./new.js";
import { playCommand } from "./play.js";
import { runCommand } from "./run.js";
import { sweepCommand } from "./sweep.js";
import { aligned } from "./terminal.js";
import { theoriesCommand } from "./theories.js";
import { workerCommand } from "./worker.js";

export const COMMANDS: readonly Command[] = [
  runCommand,
  checkCommand,
  sweepCommand,
  fitCommand,
  workerCommand,
  meshCommand,
  theoriesCommand,
  newCommand,
  playCommand,
];

export const EXIT = { badInput: 2, failed: 3 };

export const meaningOf = ({ meaning, multiple }: Flag): string => (multiple ? `${meaning}; may be repeated` : meaning);

export function overview(): string {
  const rows = COMMANDS.map(({ name, operands, summary }) => [["mindlin", name, ...operands].join(" "), summary]);
  const more = "mindlin COMMAND --help lists the flags of a command, and mindlin --version gives the release.";
  return ["Finite elements for materials with a length scale.", aligned(rows), more].join("\n\n");
}

export function helpFor(command: Command): string {
  const rows = Object.entries(command.flags).map(([name, flag]) => [`  ${spelling(name, flag)}`, meaningOf(flag)]);
  return [usageOf(command), `${command.summary}.`, ...(rows.length > 0 ? [aligned(rows)] : [])].join("\n\n");
}
