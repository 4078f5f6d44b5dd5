import { brief } from "../base/wording.js";
import { check } from "../run/solve.js";
import { type Command, loadProblem, PROBLEM_FLAGS, readArguments } from "./command.js";
import { aligned, grouped, say, warn, withProgress } from "./terminal.js";

export const checkCommand: Command = {
  name: "check",
  operands: ["FILE"],
  summary: "Checks a problem, and reports its size and memory without solving it",
  flags: PROBLEM_FLAGS,
  async run(args) {
    const { values: flags, positionals } = readArguments(this, args, PROBLEM_FLAGS);
    const { problem, options } = await loadProblem(positionals[0], flags);
    const size = await withProgress((onProgress) => check(problem, { ...options, onProgress }));
    warn(size.warnings);
    const rows = [
      ["cells", grouped(size.cells)],
      ["unknowns", `${grouped(size.unknowns)}, in ${grouped(size.equations)} real equations`],
      ["solver", size.solver === "direct" ? "direct" : "iterative, with multigrid, in the place of this factor"],
      ["factor", `${grouped(size.factorEntries)} entries, ${brief(size.factorOperations / 1e9, 3)} GFlop`],
      ["memory", `about ${grouped(Math.ceil(size.memory / 1e6))} MB`],
      ...(size.criticalStep === undefined ? [] : [["critical step", brief(size.criticalStep, 5)]]),
    ];
    say(flags.json ? JSON.stringify(size) : aligned(rows));
  },
};
