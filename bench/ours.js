// One solve in this process, from cold. Arguments: the problem file, the threads, and as JSON the parameters and any keys
// that replace the problem's. Prints one line of JSON. PACKAGE names the folder of another build.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { report } from "./measure.js";

const build = process.env.PACKAGE ? pathToFileURL(`${process.env.PACKAGE}/dist/index.js`).href : "../dist/index.js";
const { parseProblem, solve } = await import(build);
const [file, threads, parameters = "{}", keys = "{}"] = process.argv.slice(2);
const problem = { ...parseProblem(readFileSync(new URL(file, import.meta.url))), ...JSON.parse(keys) };
await report(() =>
  solve(problem, { threads: Number(threads), parameters: JSON.parse(parameters), files: readFileSync }),
);
