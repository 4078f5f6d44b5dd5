// The pieces that the schemas of problems and of theories' parameters are made of, and messages for what fails them.
import { InputError, type Path } from "../base/errors.js";
import { requireWithin } from "../base/limits.js";
import { listed, suggestion, unknownName } from "../base/wording.js";
import * as z from "./zod.js";

/** A number, or a formula for one. */
export const formula = z.union([z.number(), z.string()], { error: "a number or a formula" });
export type Formula = number | string;

/** An object whose unknown keys are errors with a suggestion. */
export function object<Shape extends z.Shape>(shape: Shape): z.ObjectSchema<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `no key '${issue.keys[0]}'; ${suggestion(issue.keys[0], Object.keys(shape))}`
        : undefined,
  });
}

/** An object with further keys, which depend on the value of `key`. Without that, only its misspelling can be told. */
export function openObject<Shape extends z.Shape>(
  key: keyof Shape & string,
  shape: Shape,
): z.ObjectSchema<Shape, z.core.$loose> {
  return z.looseObject(shape, (value, context) => {
    const error = key in value ? undefined : misspelling(Object.keys(value), [key], []);
    if (error) context.addIssue({ code: "unrecognized_keys", keys: error.path.map(String), message: error.reason });
  });
}

/** The value if it fits the schema. Otherwise throws for the fault that most likely caused the others. */
export function validate<T>(schema: z.Schema<T>, value: unknown, path: Path = []): T {
  requireOrdinary(value, path);
  const result = schema.safeParse(value, { reportInput: true, error: () => "" });
  if (result.success) return result.data;
  throw explain(result.error.issues, path);
}

/** Refuses what zod would drop without a word, or follow without end. */
function requireOrdinary(value: unknown, path: Path): void {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return;
  requireWithin("nesting", path.length, path.slice(0, 3));
  if (Object.hasOwn(value, "__proto__"))
    throw new InputError("invalid-value", "JavaScript reserves this name; choose another", [...path, "__proto__"]);
  for (const [key, child] of Array.isArray(value) ? value.entries() : Object.entries(value))
    if (typeof child === "object") requireOrdinary(child, [...path, key]);
}

type Issue = z.core.$ZodIssue;

const KINDS: Record<string, string> = {
  array: "a list",
  tuple: "a list",
  object: "keys with values",
  record: "keys with values",
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
};

function shown(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (typeof value === "object" && value !== null) return "keys with values";
  return typeof value === "string" ? `'${value.slice(0, 60)}'` : value === null ? "an empty value" : String(value);
}

/** Whether an alternative fails on the kind of the value itself, and so is not the one that was meant. */
function isOtherKind([issue]: Issue[]): boolean {
  if (issue.path.length > 0) return false;
  if (issue.code === "invalid_value") return typeof issue.input === "object" && issue.input !== null;
  return issue.code === "invalid_union" ? issue.errors.every(isOtherKind) : issue.code === "invalid_type";
}

const isAbsent = (issue: Issue): boolean => issue.input === undefined && issue.path.length === 1;

const unknownKeys = (issue: Issue): string[] =>
  issue.code === "unrecognized_keys" && issue.path.length === 0 ? issue.keys : [];

const isSuggestion = (message: string): boolean => message.includes("did you mean");

/** Whether the key that tells variants apart is missing. */
const lacksVariant = (issue: Issue): boolean =>
  issue.code === "invalid_union" &&
  issue.errors.length === 0 &&
  issue.path.length === 1 &&
  !Object.hasOwn(issue.input as object, issue.path[0]);

/** How far a value is from an alternative: its unknown keys count most, then its missing ones. */
function distance(issues: Issue[]): number {
  const cost = (issue: Issue): number => {
    if (issue.code === "unrecognized_keys" && issue.path.length === 0) {
      return issue.keys.length * (isSuggestion(issue.message) ? 3 : 4);
    }
    // Without its variant, the keys of an alternative go unchecked, and so must all count as unknown.
    if (lacksVariant(issue)) return 2 + 4 * Object.keys(issue.input as object).length;
    return isAbsent(issue) ? 2 : 0.01;
  };
  return issues.reduce((total, issue) => total + cost(issue), 0);
}

function explain(issues: Issue[], parent: Path): InputError {
  // A misspelt key also shows as a missing one.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const path = [...parent, ...(issue.path as Path)];
  if (issue.code === "unrecognized_keys")
    return new InputError("unknown-name", issue.message, [...path, issue.keys[0]]);
  if (issue.code === "invalid_union" && issue.errors.length === 0) return unknownVariant(issue, path);
  if (issue.input === undefined && path.length > 0) {
    return new InputError("invalid-value", `'${path.at(-1)}' is missing`, path.slice(0, -1));
  }
  if (issue.code === "invalid_union" && !issue.errors.every(isOtherKind)) {
    const meant = issue.errors.filter((errors) => !isOtherKind(errors));
    return explainUnion(meant, path, issue.input);
  }
  if (issue.code === "invalid_value") return notAmong(issue.input, issue.values, path);
  return new InputError("invalid-value", fault(issue), path);
}

/** Objects are told apart by their keys. If these point to none, the key that would is missing or misspelt. */
function explainUnion(alternatives: Issue[][], path: Path, value: unknown): InputError {
  const wanted = alternatives.map((issues) => issues.find((issue) => isAbsent(issue) || lacksVariant(issue))?.path[0]);
  if (alternatives.length > 1 && wanted.every((key) => typeof key === "string")) {
    const keys = Object.keys(value as object);
    const refused = alternatives.map((issues) => (issues.some(lacksVariant) ? keys : issues.flatMap(unknownKeys)));
    const isTelling = (key: string): boolean => refused.filter((unknown) => !unknown.includes(key)).length === 1;
    const strays = keys.filter((key) => refused.every((unknown) => unknown.includes(key)));
    // The variants' own keys are unchecked, so a stray key may well be one of them.
    if (!keys.some(isTelling) || (strays.length > 0 && alternatives.flat().some(lacksVariant))) {
      const reason = `expected one of the keys ${listed([...new Set(wanted)], "or")}`;
      return misspelling(strays, wanted, path) ?? new InputError("invalid-value", reason, path);
    }
  }
  return explain(alternatives.toSorted((a, b) => distance(a) - distance(b))[0], path);
}

/** An error for the first of the keys that resembles a wanted one. */
function misspelling(keys: readonly string[], wanted: readonly string[], path: Path): InputError | undefined {
  const given = keys.find((key) => isSuggestion(suggestion(key, wanted)));
  return given === undefined ? undefined : unknownName("key", given, wanted, [...path, given]);
}

function unknownVariant(issue: Issue, path: Path): InputError {
  const { options: all, discriminator } = issue as unknown as {
    options: (string | undefined)[];
    discriminator: string;
  };
  // A variant that is the default is listed a second time, as undefined.
  const options = all.filter((option) => option !== undefined);
  const given = (issue.input as Record<string, unknown>)[discriminator];
  if (given !== undefined) return notAmong(given, options, path);
  const reason = `'${discriminator}' is missing; choose from ${listed(options, "or")}`;
  const holder = path.slice(0, -1);
  return (
    misspelling(Object.keys(issue.input as object), [discriminator], holder) ??
    new InputError("invalid-value", reason, holder)
  );
}

function notAmong(given: unknown, choices: readonly unknown[], path: Path): InputError {
  if (typeof given === "string" && choices.map(String).includes(given))
    return new InputError("invalid-value", `write ${given} without quotes`, path);
  const advice = suggestion(typeof given === "string" ? given : "", choices.map(String));
  // Under these keys of a theory, a word is short for a type.
  const kind =
    path[0] === "theories" && /^(parameters|history|ways)$/.test(String(path.at(-2))) ? "short type" : path.at(-1);
  const fault = typeof given === "object" ? `this is ${shown(given)}` : `no ${String(kind)} ${shown(given)}`;
  return new InputError("unknown-name", `${fault}; ${advice}`, path);
}

function expectation(issue: Issue): string[] {
  if (issue.code === "invalid_type") return [KINDS[issue.expected] ?? issue.expected];
  if (issue.code === "invalid_value") return issue.values.map(String);
  if (issue.code !== "invalid_union") return [];
  return issue.message ? [issue.message] : issue.errors.flatMap(([first]) => expectation(first));
}

function fault(issue: Issue): string {
  if (issue.code === "too_small" || issue.code === "too_big") {
    const [word, bound] = issue.code === "too_small" ? ["least", issue.minimum] : ["most", issue.maximum];
    const limit = `${issue.exact ? "" : `at ${word} `}${bound}`;
    if (!Array.isArray(issue.input)) return `expected ${limit}, not ${shown(issue.input)}`;
    return `expected ${limit} ${bound === 1 ? "entry" : "entries"}, not ${issue.input.length}`;
  }
  if (typeof issue.input === "number" && !Number.isFinite(issue.input)) return `${issue.input} is not a finite number`;
  const expected = [...new Set(expectation(issue))];
  return expected.length > 0 ? `expected ${listed(expected, "or")}, not ${shown(issue.input)}` : issue.message;
}
