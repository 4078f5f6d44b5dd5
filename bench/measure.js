// Runs the contenders of a benchmark in turn, each in a new process, and keeps the fastest run of each.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL(".", import.meta.url));

/** Settings of OpenBLAS are dropped, so that it picks its best kernel for the machine. */
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("OPENBLAS_"))),
  OMP_NUM_THREADS: "1",
  OPENBLAS_NUM_THREADS: "1",
};

export const node = (...args) => [process.execPath, ...args];
export const python = (...args) => [process.env.PYTHON ?? "/usr/bin/python3", ...args];
export const ours = (file, threads = 1, parameters = {}, keys = {}) =>
  node("ours.js", file, threads, JSON.stringify(parameters), JSON.stringify(keys));

/** In a contender's process: times a solve, and prints what `run` reads. */
export async function report(solve) {
  const start = performance.now();
  const { outputs, expected, stats } = await solve();
  const seconds = (performance.now() - start) / 1000;
  console.log(JSON.stringify({ ...outputs, expected, stats, seconds, bytes: 1024 * process.resourceUsage().maxRSS }));
}

const launch = ([program, ...args]) => spawnSync(program, args.map(String), { cwd: folder, env, encoding: "utf8" });

export const succeeds = (command) => launch(command).status === 0;

/** The last line that the command prints, as JSON, and the `lifetime` of its process in seconds. */
function run(command) {
  const start = performance.now();
  const { status, stdout, stderr } = launch(command);
  const lifetime = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command.join(" ")} failed:\n${stderr}`);
  return { ...JSON.parse(stdout.trim().split("\n").at(-1) || "{}"), lifetime };
}

/** Takes named commands, and returns their fastest runs by the same names. */
export function bestOf(runs, commands, timeOf = ({ seconds }) => seconds) {
  const best = {};
  for (let round = 0; round < runs; round++) {
    for (const [name, command] of Object.entries(commands)) {
      const result = run(command);
      if (!best[name] || timeOf(result) < timeOf(best[name])) best[name] = result;
    }
  }
  return best;
}

export function requireAgreement(what, value, other, tolerance) {
  if (!(Math.abs(value / other - 1) <= tolerance)) throw new Error(`${what}: ${value} differs from ${other}`);
}
