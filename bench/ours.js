// One solve in this process, from cold. Arguments: the problem file, the threads, as JSON the parameters and any keys that
// replace the problem's, and the folder of another build. Prints one line of JSON.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { report } from "./measure.js";

const [file, threads, parameters = "{}", keys = "{}", build] = process.argv.slice(2);
const { parseProblem, solve } = await import(build ? pathToFileURL(`${build}/dist/index.js`).href : "../dist/index.js");
const problem = { ...parseProblem(readFileSync(new URL(file, import.meta.url))), ...JSON.parse(keys) };
await report(() =>
  solve(problem, { threads: Number(threads), parameters: JSON.parse(parameters), files: readFileSync }),
);
