// eslint-disable-next-line mindlin/layers -- The public type of an error names the result that it carries.
import type { Result } from "../result/result.js";

/** Where in a problem a fault lies: keys and list positions from the top. */
export type Path = readonly (string | number)[];

export type InputErrorCode =
  | "syntax"
  | "invalid-value"
  | "unknown-name"
  | "missing-file"
  | "invalid-mesh"
  | "folded-cell"
  | "invalid-theory"
  | "unstable-material"
  | "contradiction"
  | "unconstrained"
  | "outside-mesh"
  | "invalid-checkpoint"
  | "too-large";

export type SolveErrorCode = "not-converged" | "not-finite" | "point-failed" | "cancelled" | "internal";

/** `materials[0].nu` */
export function formatPath(path: Path): string {
  return path.map((key, i) => (typeof key === "number" ? `[${key}]` : i === 0 ? key : `.${key}`)).join("");
}

/** Puts the place, if there is one, in front of a message. */
export function placed(reason: string, path: Path, line?: number, column?: number): string {
  const lineText = `line ${line}${column ? `, column ${column}` : ""}`;
  const place = [formatPath(path), line === undefined ? "" : path.length > 0 ? `(${lineText})` : lineText];
  return path.length === 0 && line === undefined ? reason : `${place.join(" ").trim()}: ${reason}`;
}

/** Every error that the package throws. */
export abstract class MindlinError extends Error {
  abstract readonly code: InputErrorCode | SolveErrorCode;
  /** The line of the problem file, if the problem was read from one. */
  line?: number;
  /** The column there, counted from 1, for a fault within a formula of a theory. */
  column?: number;
  /** @internal The same place, as an index into the text at `path`. */
  offset?: number;
  /** The last step that converged, with the curves up to it, if a run had begun. */
  result?: Result;

  constructor(
    /** The message without its place. */
    readonly reason: string,
    readonly path: Path = [],
    options?: ErrorOptions,
  ) {
    super(placed(reason, path), options);
  }

  /** Adds the line to the message. */
  atLine(line: number | undefined, column?: number): this {
    this.line = line;
    this.column = column;
    this.message = placed(this.reason, this.path, line, column);
    return this;
  }
}

/** The problem, its mesh or its theory is at fault. */
export class InputError extends MindlinError {
  override readonly name = "InputError";

  constructor(
    readonly code: InputErrorCode,
    reason: string,
    path?: Path,
    options?: ErrorOptions,
  ) {
    super(reason, path, options);
  }
}

/** The problem is valid, but no solution was reached. */
export class SolveError extends MindlinError {
  override readonly name = "SolveError";

  constructor(
    readonly code: SolveErrorCode,
    reason: string,
    path?: Path,
    options?: ErrorOptions,
  ) {
    super(reason, path, options);
  }
}

/** Runs `action`, and gives the path to any input error that has none. */
export function within<T>(path: Path, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError) || error.path.length > 0) throw error;
    throw new InputError(error.code, error.reason, path, { cause: error.cause });
  }
}
