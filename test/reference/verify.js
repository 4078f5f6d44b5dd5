// Runs the drivers on the reference cases. docs/verification.md describes the arguments.
import { readdirSync, readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { compare } from "./compare.js";

const folder = new URL("cases/", import.meta.url);
const models = readdirSync(folder).map((file) => file.replace(/\.json$/, ""));

function refuse(message) {
  console.error(message);
  process.exit(2);
}

async function load(model) {
  if (!models.includes(model)) refuse(`no model '${model}'; choose from ${models.join(", ")}`);
  const { cases } = JSON.parse(readFileSync(new URL(`${model}.json`, folder), "utf8"));
  return { cases, drivers: (await import(`./drivers/${model}.js`)).default };
}

/** Prints one driver's outputs, and nothing else. */
async function runOne(name, file) {
  const [model, id] = name.split("/");
  const { cases, drivers } = await load(model);
  const found = cases.find((own) => own.id === id);
  if (!found) refuse(`no case '${id}'; choose from ${cases.map((own) => own.id).join(", ")}`);
  // npm runs scripts in the package's folder, so a relative path is taken from where it was called.
  process.chdir(process.env.INIT_CWD ?? ".");
  const parameters = file ? JSON.parse(readFileSync(file, "utf8")) : found.parameters;
  console.log(JSON.stringify(await drivers[id](parameters)));
}

const figure = (value) => (typeof value === "number" ? String(Number(value.toPrecision(7))) : String(value));
const line = (name, ...columns) => `  ${name.padEnd(46)}${columns.map((text) => text.padStart(15)).join("")}`;

/** The worst case of each model so far, for the table in docs/verification.md. */
const worst = new Map();

function note(model, id, tolerance, error) {
  const known = worst.get(model) ?? { count: 0, error: -1 };
  worst.set(model, { ...(error > known.error ? { id, tolerance, error } : known), count: known.count + 1 });
}

function printTable() {
  const percent = (share) => `${Number((100 * share).toPrecision(2))} %`;
  for (const [model, { count, error, tolerance, id }] of worst)
    console.log(`| \`${model}\` | ${count} | ${percent(error)} | ${percent(tolerance)} | \`${id}\` |`);
}

/** Returns whether the case holds. */
async function verify(model, { id, parameters, expected, ...judging }, driver) {
  const start = performance.now();
  try {
    const rows = compare(await driver(structuredClone(parameters)), expected, judging);
    const holds = rows.length > 0 && rows.every(({ error, tolerance }) => error <= tolerance);
    console.log(`${holds ? "ok  " : "MISS"} ${model}/${id}  ${((performance.now() - start) / 1000).toFixed(1)} s`);
    console.log(line("", "computed", "expected", "error", "tolerance"));
    for (const row of rows) {
      const columns = [figure(row.computed), figure(row.expected), row.error.toExponential(1), String(row.tolerance)];
      console.log(line(row.name, ...columns) + (row.error <= row.tolerance ? "" : "  <- miss"));
    }
    const { tolerance, error } = rows.reduce((a, b) => (b.error > a.error ? b : a));
    note(model, id, tolerance, error);
    return holds;
  } catch (error) {
    console.log(`FAIL ${model}/${id}: ${error.message}`);
    return false;
  }
}

const options = { quick: { type: "boolean" }, case: { type: "string" }, parameters: { type: "string" } };
const { values: flags, positionals } = parseArgs({ options, allowPositionals: true });
if (flags.parameters && !flags.case) refuse("--parameters goes with --case NAME/ID");

if (flags.case) await runOne(flags.case, flags.parameters);
else {
  const count = { passed: 0, failed: 0, skipped: 0 };
  for (const model of positionals.length > 0 ? positionals : models) {
    const { cases, drivers } = await load(model);
    for (const own of cases) {
      if (flags.quick && own.slow) console.log(`slow ${model}/${own.id}: left out by --quick`);
      count[flags.quick && own.slow ? "skipped" : (await verify(model, own, drivers[own.id])) ? "passed" : "failed"]++;
    }
  }
  printTable();
  console.log(`${count.passed} passed, ${count.failed} failed, ${count.skipped} skipped`);
  process.exitCode = count.failed > 0 ? 1 : 0;
}
