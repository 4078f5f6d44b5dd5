// The formulas of a theory as trees, with their names, and errors that point into them.
import { InputError, type InputErrorCode, type Path } from "../../base/errors.js";
import { type Node, parseFormula } from "../../symbolic/formula-syntax.js";
import type { Formula } from "../../theory/schema.js";
import type { SolveInput } from "../schema/theories.js";

export class Expression {
  readonly root: Node;
  private readonly text: string;

  constructor(
    formula: Formula,
    readonly path: Path,
  ) {
    this.text = String(formula);
    const dialect = { hasBrackets: true, fault: (reason: string, at: number) => this.fault(reason, at, "syntax") };
    this.root = this.placing(0, () => parseFormula(this.text, dialect));
  }

  /** The excerpt is for problems that come from no file. */
  fault(reason: string, at: number, code: InputErrorCode = "invalid-theory"): InputError {
    const rest = this.text.slice(at).replace(/\s+/g, " ").trimEnd();
    const excerpt = rest.length > 24 ? `${rest.slice(0, 21)}...` : rest;
    const error = new InputError(code, excerpt ? `at '${excerpt}': ${reason}` : reason, this.path);
    return Object.assign(error, { offset: at });
  }

  /** Runs `action`, and gives this place to an input error that has none. */
  placing<T>(at: number, action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw error instanceof InputError && error.path.length === 0 ? this.fault(error.reason, at, error.code) : error;
    }
  }
}

/** A key and its formula: `a`, `a[ij]`, `f(a, b)` or `f(a, b)[ij]`. */
export interface Definition {
  name: string;
  path: Path;
  letters?: string;
  operands?: string[];
  /** Of a local solve, its residual. */
  formula: Expression;
  solve?: Omit<SolveInput, "residual" | "guess" | "where"> & {
    failure?: string;
    symmetric?: boolean;
    parts: Partial<Record<SolvePart, Expression>>;
  };
}

const SOLVE_PARTS = ["low", "high", "guess", "where", "improve"] as const;
export type SolvePart = (typeof SOLVE_PARTS)[number];

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
const HEAD = new RegExp(String.raw`^(${NAME})(?:\( *(${NAME}(?: *, *${NAME})*) *\))?(?:\[([a-wA-Z]+)\])?$`, "u");

function readDefinition(key: string, given: Formula | SolveInput, path: Path, mayCall: boolean): Definition {
  const [, name, list, letters] = HEAD.exec(key) ?? [];
  const operands = list?.split(/ *, */);
  const isSolve = typeof given === "object";
  const repeats = (names: ArrayLike<string> & Iterable<string> = []): boolean => new Set(names).size < names.length;
  if (!name || repeats(letters) || repeats(operands) || (operands && !mayCall) || (isSolve && key !== name)) {
    const forms = isSolve
      ? ""
      : `, or one with different indices as in e[ij]${mayCall ? ", or a function as in f(a, b)" : ""}`;
    throw new InputError("syntax", `write a name of letters, digits and _${forms}`, path);
  }
  if (!isSolve) return { name, path, letters, operands, formula: new Expression(given, path) };
  const parts = SOLVE_PARTS.flatMap((part) => {
    const formula = (given as Partial<Record<SolvePart, Formula>>)[part];
    return formula === undefined ? [] : [[part, new Expression(formula, [...path, part])]];
  });
  const formula = new Expression(given.residual, [...path, "residual"]);
  return { name, path, formula, solve: { ...given, parts: Object.fromEntries(parts) } };
}

/** The formulas under one key of a theory. */
export function readDefinitions(
  given: Record<string, Formula | SolveInput> = {},
  path: Path,
  mayCall = false,
): Definition[] {
  const names = new Set<string>();
  return Object.entries(given).map(([key, formula]) => {
    const definition = readDefinition(key, formula, [...path, key], mayCall);
    if (names.has(definition.name))
      throw new InputError("invalid-theory", `'${definition.name}' is defined twice; keep one`, definition.path);
    names.add(definition.name);
    return definition;
  });
}

function operandsOf(node: Node): readonly Node[] {
  if ("operands" in node) return node.operands;
  if (node.kind === "chain") return [node.of, ...node.links.map(({ operand }) => operand)];
  if (node.kind === "power") return [node.of, node.exponent];
  return node.kind === "index" ? [node.of, node.index] : "of" in node ? [node.of] : [];
}

/** The names that some trees mention, called or not, and those that the definitions of these do. */
export function namesBehind(
  roots: readonly Node[],
  definitionOf?: (name: string) => Definition | undefined,
): Set<string> {
  const names = new Set<string>();
  const pending = [...roots];
  for (let node; (node = pending.pop());) {
    for (const operand of operandsOf(node)) pending.push(operand);
    if ((node.kind !== "name" && node.kind !== "call") || names.has(node.name)) continue;
    names.add(node.name);
    const { formula, solve } = definitionOf?.(node.name) ?? {};
    if (formula) pending.push(...[formula, ...Object.values(solve?.parts ?? {})].map(({ root }) => root));
  }
  return names;
}
