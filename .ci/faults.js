// Runs the problem files of a folder, and compares each with what its expected.json says of it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseProblem, solve } from "../dist/index.js";

const [folder, ...only] = process.argv.slice(2);
const files = (name) => readFileSync(join(folder, name));

/** What is wrong with a result, if anything. */
function faultsOf(result, { outputs = {}, tolerance, warning, orWarning, mostIterations = Infinity }) {
  const warns = (pattern) => result.warnings.some(({ message }) => new RegExp(pattern).test(message));
  const isClose = (found, value) =>
    Array.isArray(value)
      ? found.length === value.length && value.every((entry, k) => isClose(found[k], entry))
      : Math.abs(found - value) <= tolerance * Math.abs(value);
  const missed = Object.entries(outputs).filter(([name, value]) => !isClose(result.outputs[name], value));
  return [
    ...(orWarning && warns(orWarning)
      ? []
      : missed.map(([name, value]) => `${name} is ${result.outputs[name]}, not ${value}`)),
    ...(warning && !warns(warning) ? [`no warning matches /${warning}/`] : []),
    ...(result.stats.iterations > mostIterations ? [`${result.stats.iterations} iterations`] : []),
  ];
}

const count = { passed: 0, failed: 0 };
for (const [file, expected] of Object.entries(JSON.parse(files("expected.json")).files)) {
  if (only.length > 0 && !only.includes(file)) continue;
  const faults = await solve(parseProblem(files(file)), { files }).then(
    (result) => faultsOf(result, expected),
    (error) => [error.message],
  );
  console.log(faults.length === 0 ? `ok   ${file}` : `MISS ${file}: ${faults.join("; ")}`);
  count[faults.length === 0 ? "passed" : "failed"]++;
}
console.log(`${count.passed} passed, ${count.failed} failed`);
process.exitCode = count.failed === 0 ? 0 : 1;
