// docs/reference/commands.md: every command and flag.
import { spelling, usageOf } from "../../src/cli/command.js";
import { COMMANDS, EXIT, meaningOf } from "../../src/cli/commands.js";
import { code, escaped, page, table } from "../support/markdown.js";
import { generatedNote } from "./problem-page.js";

function commandSection(command) {
  const rows = Object.entries(command.flags).map(([flagName, flag]) => [
    code(spelling(flagName, flag)),
    escaped(meaningOf(flag)),
  ]);
  return [
    `## ${command.name}`,
    `${code(usageOf(command))}\n\n${escaped(command.summary)}.`,
    rows.length > 0 && table(["Flag", "Meaning"], rows),
  ];
}

export const commandsPage = () =>
  page([
    generatedNote("the declarations in src/cli"),
    "# Commands",
    "`mindlin COMMAND --help` prints the same, and `mindlin --version` the release. Warnings and errors go to standard " +
      `error. The exit status is 0 when done, ${EXIT.badInput} for bad input and ${EXIT.failed} when a solve failed.`,
    "The manual has more on [running](../running.md), [sweeps and fits](../studies.md), [mesh files](../mesh-files.md) " +
      "and the [playground](../playground.md).",
    COMMANDS.map(commandSection),
  ]);
