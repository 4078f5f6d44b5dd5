// The files of the playground: its page, the bundles that it loads, and all examples with a catalogue of them.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, MindlinError } from "../base/errors.js";
import { parseProblem } from "../problem/input/parse.js";
import type { Problem } from "../problem/schema/problem.js";
import { builtInTheories } from "../theories/index.js";
import type { Theory } from "../theory/define.js";
import type { Example } from "../view/play/example.js";
import { packageFile } from "./command.js";

/** Contents by their paths. */
export type Site = Map<string, Uint8Array | string>;

/** Those that no other file names in full. */
const ROOTS = ["play.js", "play.css", "theory.js", "thread.js", "problem.schema.json", "NOTICES.txt"];

export function playgroundFiles(): Site {
  const site: Site = new Map([["index.html", readFileSync(packageFile("dist/play.html"))]]);
  const bundles = readdirSync(packageFile("dist"));
  const add = (name: string): void => {
    const text = readFileSync(packageFile(`dist/${name}`), "utf8");
    site.set(name, text);
    for (const other of bundles) if (!site.has(other) && text.includes(`"./${other}"`)) add(other);
  };
  ROOTS.forEach(add);

  const files = readExamples();
  for (const [name, content] of files) {
    if (name.endsWith(".mjs")) site.set(`examples/${forPage(name)}`, withPaths(name, String(content)));
    else site.set(`examples/${name}`, content);
  }
  const examples = [...files.keys()].filter((name) => name.endsWith(".yaml")).map((name) => describe(name, files));
  return site.set("examples.json", JSON.stringify(examples));
}

/** Many servers do not know that .mjs is a script, and a browser then refuses it. */
const forPage = (module: string): string => module.replace(/\.mjs$/, ".js");

/** A browser knows no package by its name. */
function withPaths(name: string, source: string): string {
  const theory = `${"../".repeat(name.split("/").length)}theory.js`;
  const pathOf = (path: string): string => (path === "mindlin/theory" ? theory : forPage(path));
  return source.replace(/(?<=\bfrom\s*["'])(mindlin\/theory|\.[^"']*)(?=["'])/g, pathOf);
}

function readExamples(): Map<string, Buffer> {
  const folder = fileURLToPath(packageFile("examples"));
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => statSync(join(folder, name)).isFile())
    .sort();
  return new Map(names.map((name) => [name.replaceAll(sep, "/"), readFileSync(join(folder, name))]));
}

function describe(file: string, files: ReadonlyMap<string, Buffer>): Example {
  const name = file.slice(0, -".yaml".length);
  const content = files.get(file)!;
  const problem = parseExample(file, content);
  const theory = files.has(`${name}.mjs`) ? forPage(`${name}.mjs`) : undefined;
  const picture = `pictures/${name}.webp`;
  const isData = (other: string): boolean => other.startsWith(`${name}.`) || content.includes(other);
  return {
    name,
    description: problem.description ?? name,
    group: (theory ?? problem.theories) ? "Your own theory" : groupOf(problem),
    tags: [problem.geometry, ...new Set(problem.materials.map((material) => material.theory))],
    about: /^(#.*\n)*/.exec(String(content))![0].replace(/[#\s]+/g, " "),
    picture: files.has(picture) ? picture : undefined,
    theory,
    files: [...files.keys()].filter((other) => !/\.(yaml|mjs)$/.test(other) && isData(other)),
  };
}

function parseExample(file: string, content: Buffer): Problem {
  try {
    return parseProblem(content);
  } catch (cause) {
    if (!(cause instanceof MindlinError)) throw cause;
    throw new InputError("invalid-value", `in the example '${file}', ${cause.message}`, [], { cause });
  }
}

/** By the kind of analysis, and a static one by whether its materials remember. */
function groupOf({ analysis, materials }: Problem): string {
  const type: string = analysis?.type ?? "static";
  if (type === "transient") return "Waves";
  if (type === "homogenization") return "Homogenization";
  if (type !== "static") return "Vibrations, bands and dispersion";
  const theories: readonly Theory[] = builtInTheories;
  const laws = materials.map(({ theory }) => theories.find(({ name }) => name === theory)?.definition);
  return laws.some((law) => law?.history ?? law?.dissipation) ? "Inelastic solids" : "Elastic solids";
}
