// One solve in this process, from cold. Arguments: the problem file, the threads, and parameters as JSON.
// Prints one line of JSON.
import { readFileSync } from "node:fs";
import { parseProblem, solve } from "../dist/index.js";

const [file, threads, parameters = "{}"] = process.argv.slice(2);
const problem = parseProblem(readFileSync(new URL(file, import.meta.url)));
const start = performance.now();
const { outputs, expected, stats } = await solve(problem, {
  threads: Number(threads),
  parameters: JSON.parse(parameters),
});
const seconds = (performance.now() - start) / 1000;
console.log(JSON.stringify({ ...outputs, expected, stats, seconds, bytes: 1024 * process.resourceUsage().maxRSS }));
