import { check } from "../problem/solve.js";
import { brief } from "../wording.js";
import { type Command, loadProblem, PROBLEM_FLAGS, readArguments } from "./command.js";
import { aligned, grouped, say, warn, withProgress } from "./terminal.js";

export const checkCommand: Command = {
  usage: "check FILE [--set name=value]... [--theory FILE]... [--json]",
  summary: "Checks a problem, and reports its size and the memory that it needs, without solving it.",
  async run(args) {
    const { values: flags, positionals } = readArguments(this, args, PROBLEM_FLAGS, [1, 1]);
    const { problem, options } = await loadProblem(positionals[0], flags);
    const report = await withProgress((onProgress) => check(problem, { ...options, onProgress }));
    warn(report.warnings);
    const rows = [
      ["cells", grouped(report.cells)],
      ["unknowns", `${grouped(report.unknowns)}, in ${grouped(report.equations)} real equations`],
      ["factor", `${grouped(report.factorEntries)} entries, ${brief(report.factorOperations / 1e9, 3)} GFlop`],
      ["memory", `about ${grouped(Math.ceil(report.bytes / 1e6))} MB`],
      ...(report.criticalStep === undefined ? [] : [["critical step", brief(report.criticalStep, 5)]]),
    ];
    say(flags.json ? JSON.stringify(report) : aligned(rows));
  },
};
