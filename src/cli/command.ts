// What the commands share: their arguments, and problems and theories from disk.
import { readFileSync } from "node:fs";
import * as nodeModule from "node:module";
import { dirname, resolve } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { InputError, MindlinError } from "../base/errors.js";
import { listed, unknownName } from "../base/wording.js";
import { parseProblem } from "../problem/input/parse.js";
import type { Problem } from "../problem/schema/problem.js";
import type { SolveOptions } from "../run/solve.js";
import { isTheory, type Theory } from "../theory/define.js";

export interface Flag {
  type: "string" | "boolean";
  /** What stands for its value in the help. */
  value?: string;
  multiple?: boolean;
  required?: boolean;
  meaning: string;
}

type Flags = Readonly<Record<string, Flag>>;

/** The help, the reference page and the checks of the arguments all follow from this. */
export interface Command {
  name: string;
  /** The arguments beside the flags, in brackets if they may be left out. */
  operands: readonly string[];
  summary: string;
  flags: Flags;
  run(args: string[]): void | Promise<void>;
}

type Needed<F extends Flags> = {
  [Name in keyof F as F[Name] extends { required: true } ? Name : never]: F[Name] extends { multiple: true }
    ? string[]
    : string;
};
type Arguments<F extends Flags> = ReturnType<typeof parseArgs<{ options: F; allowPositionals: true }>> & {
  values: Needed<F>;
};

/** A file of the installed package. The bundle lies one folder down. */
export const packageFile = (name: string): URL => new URL(`../${name}`, import.meta.url);

export const spelling = (name: string, { value }: Flag): string => `--${name}${value ? ` ${value}` : ""}`;

export function usageOf({ name, operands, flags }: Command): string {
  const all = Object.entries(flags);
  const needed = all.filter(([, { required }]) => required).map(([flagName, flag]) => spelling(flagName, flag));
  return ["mindlin", name, ...operands, ...needed, ...(all.length > needed.length ? ["[flags]"] : [])].join(" ");
}

/** `options` are the command's own flags, which give their types to the values. */
export function readArguments<F extends Flags>(command: Command, args: string[], options: F): Arguments<F> {
  const refuse = (fault: string): never => {
    throw new InputError("syntax", `${fault}usage: ${usageOf(command)}; see mindlin ${command.name} --help`);
  };
  const names = Object.keys(options);
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const stray = tokens.find((token) => token.kind === "option" && !names.includes(token.name));
  if (stray?.kind === "option")
    throw unknownName(
      "flag",
      stray.rawName,
      names.map((name) => `--${name}`),
    );
  let parsed: Arguments<F>;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true }) as Arguments<F>;
  } catch (error) {
    return refuse(`${(error as Error).message.split("\n")[0]}; `);
  }
  const missing = names.filter((name) => options[name].required && !(name in parsed.values)).map((name) => `--${name}`);
  if (missing.length > 0) refuse(`${listed(missing)} ${missing.length > 1 ? "are" : "is"} needed; `);
  const count = parsed.positionals.length;
  const { operands } = command;
  if (count > operands.length || count < operands.filter((operand) => !operand.startsWith("[")).length) refuse("");
  return parsed;
}

export function countFlag(name: string, text: string | undefined): number | undefined {
  if (text === undefined || /^[1-9]\d*$/.test(text)) return text === undefined ? undefined : Number(text);
  throw new InputError("syntax", `--${name} takes a whole number from 1 up, not '${text}'`);
}

/** The first Ctrl-C ends the run in good order, and a second one at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ["SIGINT", "SIGTERM"] as const) process.once(name, () => controller.abort());
  return controller.signal;
}

const FILE_FAULTS: Record<string, string | undefined> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  EEXIST: "a file of that name exists already",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
  EDQUOT: "your quota on the disk is used up",
};

/** Runs a file operation, with a plain message if it fails. */
export function onDisk<T>(verb: string, path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof MindlinError) throw error;
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new InputError("missing-file", `cannot ${verb} '${path}': ${FILE_FAULTS[code] ?? message}`, [], {
      cause: error,
    });
  }
}

export const readBytes = (path: string): Uint8Array => onDisk("read", path, () => readFileSync(path));

export const PROBLEM_FLAGS = {
  set: { type: "string", multiple: true, value: "name=value", meaning: "Overrides a parameter" },
  theory: { type: "string", multiple: true, value: "FILE", meaning: "Loads the theories that a module exports" },
  json: { type: "boolean", meaning: "Prints only JSON, with numbers in full precision" },
} as const;

/** A problem file, with the files that it names taken from its folder. */
export async function loadProblem(
  path: string,
  flags: { set?: string[]; theory?: string[] },
): Promise<{ content: Uint8Array; problem: Problem; options: SolveOptions }> {
  const settings = (flags.set ?? []).map((setting) => {
    const [, name, value] = /^([^=]+)=(.+)$/s.exec(setting) ?? [];
    if (!name) throw new InputError("syntax", `--set takes name=value, not '${setting}'`);
    return [name.trim(), value];
  });
  const content = readBytes(path);
  const problem = parseProblem(content);
  const files = (name: string): Uint8Array => readBytes(resolve(dirname(path), name));
  return {
    content,
    problem,
    options: { files, parameters: Object.fromEntries(settings), theories: await loadTheories(flags.theory) },
  };
}

/** The theories that some modules export. */
export async function loadTheories(paths: readonly string[] = []): Promise<Theory[]> {
  if (paths.length > 0) shareThisPackage();
  const theories: Theory[] = [];
  for (const path of paths) {
    readBytes(path);
    const exported: object = await import(pathToFileURL(resolve(path)).href).catch((error: unknown) => {
      const reason = error instanceof MindlinError ? error.message : String(error);
      throw new InputError("invalid-theory", `cannot load '${path}': ${reason}`, [], { cause: error });
    });
    const found = Object.values(exported).flat().filter(isTheory);
    if (found.length === 0)
      throw new InputError("invalid-theory", `'${path}' exports no theory; export what defineTheory returns`);
    theories.push(...found);
  }
  return theories;
}

/** Lets a theory file in any folder import `mindlin/theory`, and get the copy that is running. */
function shareThisPackage(): void {
  const url = JSON.stringify(packageFile("dist/theory.js").href);
  const hook = `export const resolve = (name, context, next) => next(name === "mindlin/theory" ? ${url} : name, context);`;
  // Deno has no such hook, and finds the package through its own import map.
  if (!("Deno" in globalThis)) nodeModule.register(`data:text/javascript,${encodeURIComponent(hook)}`);
}
