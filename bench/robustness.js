// Counts the iterations and cuts of Newton's method on seeded plastic problems. The counts are the same on every machine.
import { solve, SolveError } from "../dist/index.js";
import { plasticProblem, THEORIES } from "./plastic-problems.js";

async function attempt(seed) {
  const problem = plasticProblem(seed);
  const { theory } = problem.materials[0];
  try {
    return { seed, theory, isFinished: true, ...(await solve(problem, { threads: 1 })).stats };
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    return { seed, theory, isFinished: false };
  }
}

/** The iterations include those of attempts that were cut, in the runs that finished. */
function row(name, runs) {
  const finished = runs.filter(({ isFinished }) => isFinished);
  const uncut = finished.filter(({ cutbacks }) => cutbacks === 0);
  const total = (key) => finished.reduce((sum, run) => sum + run[key], 0);
  const worst = Math.max(...finished.map(({ iterations, steps }) => iterations / steps));
  const mean = total("iterations") / total("steps");
  console.log(
    `| ${[name, runs.length, finished.length, uncut.length, mean.toFixed(1), worst.toFixed(1)].join(" | ")} |`,
  );
}

export async function robustness(count) {
  const runs = [];
  for (let seed = 0; seed < count; seed++) runs.push(await attempt(seed));
  console.log("| Theory | Problems | Finished | With no cut | Iterations a step | In the worst run |");
  for (const name of THEORIES)
    row(
      `\`${name}\``,
      runs.filter(({ theory }) => theory === name),
    );
  row("All", runs);
  const seedsOf = (test) =>
    runs
      .filter(test)
      .map(({ seed }) => seed)
      .join(", ") || "none";
  console.log(
    `seeds with cuts: ${seedsOf((run) => run.cutbacks > 0)}; unfinished: ${seedsOf((run) => !run.isFinished)}`,
  );
}
