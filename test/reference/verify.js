// Runs the drivers on the reference cases. docs/verification.md describes the arguments.
import { readFileSync, writeFileSync } from "node:fs";
import { register } from "node:module";
import { parseArgs } from "node:util";
import { casesOf, MODELS } from "./cases.js";
import { compare } from "./compare.js";
import { casesPage, PAGE, PAGE_URL, recordedErrors, shownError } from "./page.js";

function refuse(message) {
  console.error(message);
  process.exit(2);
}

async function load(model) {
  if (!MODELS.includes(model)) refuse(`no model '${model}'; choose from ${MODELS.join(", ")}`);
  return { cases: casesOf(model), drivers: (await import(`./drivers/${model}.js`)).default };
}

/** Prints one driver's outputs, and nothing else. */
async function runOne(name, file) {
  const [model, id] = name.split("/");
  const { cases, drivers } = await load(model);
  const found = cases.find((testCase) => testCase.id === id);
  if (!found) refuse(`no case '${id}'; choose from ${cases.map((testCase) => testCase.id).join(", ")}`);
  // npm runs scripts in the package's folder, so a relative path is taken from where it was called.
  process.chdir(process.env.INIT_CWD ?? ".");
  const parameters = file ? JSON.parse(readFileSync(file, "utf8")) : found.parameters;
  console.log(JSON.stringify(await drivers[id](parameters)));
}

const figure = (value) => (typeof value === "number" ? String(Number(value.toPrecision(7))) : String(value));
const line = (name, ...columns) => `  ${name.padEnd(46)}${columns.map((text) => text.padStart(15)).join("")}`;

/** Returns whether the case holds, and its largest error as the page would show it. */
async function verify(name, { parameters, expected, ...judging }, driver) {
  const start = performance.now();
  try {
    const rows = compare(await driver(structuredClone(parameters)), expected, judging);
    const holds = rows.length > 0 && rows.every(({ error, tolerance }) => error <= tolerance);
    console.log(`${holds ? "ok  " : "MISS"} ${name}  ${((performance.now() - start) / 1000).toFixed(1)} s`);
    console.log(line("", "computed", "expected", "error", "tolerance"));
    for (const row of rows) {
      const columns = [figure(row.computed), figure(row.expected), row.error.toExponential(1), String(row.tolerance)];
      console.log(line(row.name, ...columns) + (row.error <= row.tolerance ? "" : "  <- miss"));
    }
    return { holds, error: shownError(Math.max(...rows.map(({ error }) => error))) };
  } catch (error) {
    console.log(`FAIL ${name}: ${error.message}`);
    return { holds: false, error: "failed" };
  }
}

/** Returns whether the page has the errors of this run. */
function matchesPage(errors) {
  const recorded = recordedErrors();
  const moved = [...errors].filter(([name, error]) => recorded.get(name) !== error);
  for (const [name, error] of moved)
    console.log(`${name}: ${error} in this run, ${recorded.get(name) ?? "absent"} on the page`);
  if (moved.length > 0) console.log(`${PAGE} differs; if that is meant, run this again with --write and commit it`);
  return moved.length === 0;
}

function reportSolves(model) {
  console.log(
    `${model}: ${Object.entries(tally)
      .map(([name, count]) => `${name} ${count}`)
      .join(", ")}`,
  );
  for (const name of Object.keys(tally)) tally[name] = 0;
}

async function runModels(models, { quick, write, solver }) {
  const count = { passed: 0, failed: 0, skipped: 0 };
  const errors = new Map();
  for (const model of models) {
    const { cases, drivers } = await load(model);
    for (const testCase of cases) {
      const name = `${model}/${testCase.id}`;
      if (quick && testCase.slow) {
        console.log(`slow ${name}: left out by --quick`);
        count.skipped++;
        continue;
      }
      const { holds, error } = await verify(name, testCase, drivers[testCase.id]);
      count[holds ? "passed" : "failed"]++;
      errors.set(name, error);
    }
    if (tally) reportSolves(model);
  }
  if (write) writeFileSync(PAGE_URL, await casesPage(new Map([...recordedErrors(), ...errors])));
  const isRecorded = solver !== undefined || matchesPage(errors);
  console.log(`${count.passed} passed, ${count.failed} failed, ${count.skipped} skipped`);
  process.exitCode = count.failed === 0 && isRecorded ? 0 : 1;
}

const flag = { type: "boolean" };
const text = { type: "string" };
const options = { quick: flag, write: flag, case: text, parameters: text, solver: text };
const { values: flags, positionals } = parseArgs({ options, allowPositionals: true });
if (flags.parameters && !flags.case) refuse("--parameters goes with --case NAME/ID");
if (flags.write && flags.case) refuse("--write takes whole models, and not --case");

if (flags.solver && !["direct", "iterative"].includes(flags.solver)) refuse("--solver is direct or iterative");
if (flags.solver && flags.write) refuse("the page holds the errors without --solver");

const standIn = flags.solver && new URL(`forced-solver.js?solver=${flags.solver}`, import.meta.url).href;
const { tally } = standIn ? await import(standIn) : {};
if (standIn) register(standIn);

if (flags.case) await runOne(flags.case, flags.parameters);
else await runModels(positionals.length > 0 ? positionals : MODELS, flags);
