// A function from a request with a problem to a response with its outputs, for servers and serverless hosts.
import { type Limits, readLimits, withLimits } from "../base/budget.js";
import { InputError, MindlinError, SolveError } from "../base/errors.js";
import { parseProblem } from "../problem/input/parse.js";
import { requireTheories } from "../problem/materials/materials.js";
import type { Result } from "../result/result.js";
import { solve } from "../run/solve.js";
import type { Theory } from "../theory/define.js";
import { readUpload, type Upload } from "./request.js";
import { takingTurns } from "./turns.js";

export interface HandlerOptions {
  /** For each request, but `solves` is how many run at a time. The defaults suit a host with 128 MB of memory. */
  limits?: Limits & { bodyBytes?: number; solves?: number };
  /** Theories beside the built-in ones, and those that a request defines as formulas. */
  theories?: readonly Theory[];
}

const MIB = 1024 * 1024;
const DEFAULT_LIMITS = { bodyBytes: MIB, unknowns: 50_000, memory: 48 * MIB, work: 1e10, solves: 1 };

/** 499 is what proxies log for a client that has gone. */
const STATUS: Partial<Record<MindlinError["code"], number>> = { "too-large": 413, cancelled: 499, internal: 500 };

const json = (status: number, body: unknown, headers: Record<string, string> = {}): Response =>
  Response.json(body, { status, headers: { "x-content-type-options": "nosniff", ...headers } });

function refusal(error: MindlinError, status?: number, headers?: Record<string, string>): Response {
  const { name, code, message, path, line, column, result } = error;
  status ??= STATUS[code] ?? (error instanceof InputError ? 400 : 422);
  return json(status, { error: { name, code, message, path, line, column }, result }, headers);
}

/** A file that a problem names is looked for among the parts of the request, and nowhere else. */
const filesOf =
  ({ files }: Upload) =>
  (name: string): Upload["problem"] => {
    if (Object.hasOwn(files, name)) return files[name];
    throw new InputError("missing-file", `there is no file '${name}'; send a form that has it as a part of that name`);
  };

/** Returns a `fetch` handler. It answers a POST of a problem with the result, or with the typed error. */
export function createHandler(options: HandlerOptions = {}): (request: Request) => Promise<Response> {
  const { bodyBytes, solves, ...limits } = readLimits(options.limits ?? {}, DEFAULT_LIMITS);
  const { theories } = options;
  requireTheories(theories);
  const inTurn = takingTurns(solves);
  return async (request) => {
    if (request.method !== "POST")
      return refusal(new InputError("syntax", "POST a problem, as JSON or YAML"), 405, { allow: "POST" });
    try {
      const upload = await readUpload(request, bodyBytes);
      const settings = { files: filesOf(upload), theories, signal: request.signal };
      const solved = (): Promise<Result> => withLimits(limits, () => solve(parseProblem(upload.problem), settings));
      return json(200, await inTurn(request.signal, solved));
    } catch (error) {
      if (error instanceof MindlinError) return refusal(error);
      // The details are for the host's log, and not for whoever sent the request.
      console.error(error);
      return refusal(new SolveError("internal", "unexpected failure; please report it, with the problem"));
    }
  };
}
