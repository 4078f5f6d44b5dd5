// Results and errors as plain data, and back.
import {
  InputError,
  type InputErrorCode,
  MindlinError,
  type Path,
  SolveError,
  type SolveErrorCode,
} from "../base/errors.js";
import { FieldSource } from "../result/field-source.js";
import { type Kept, Result, type Summary } from "../result/result.js";
import { type Packed, Packer } from "./pack.js";

export interface PackedResult {
  /** What later results of the run refer to, and so is sent once: the body, and each record. */
  lasting: Packed;
  rest: Packed;
}

interface Parts {
  summary: Summary;
  body: FieldSource["body"];
  data: Record<string, unknown>;
  /** What a result computes on demand, computed. */
  answers: Record<string, unknown>;
}

/** One end of the channel on which the results of one run travel, in order. */
export class ResultChannel {
  private readonly packer = new Packer();
  private source?: FieldSource;

  pack(result: Result): PackedResult {
    const { source, ...kept } = Result.keptBy(result);
    const parts: Parts = { summary: { ...result }, body: source.body, data: {}, answers: {} };
    for (const [key, member] of Object.entries(kept)) {
      if (typeof member === "function") parts.answers[key] = member();
      else parts.data[key] = member;
    }
    const fresh = [source.body, ...kept.records()].filter((record) => !this.packer.has(record));
    const lasting = this.packer.pack(fresh);
    this.packer.share(fresh);
    return { lasting, rest: this.packer.pack(parts) };
  }

  unpack({ lasting, rest }: PackedResult): Result {
    this.packer.share(this.packer.unpack(lasting));
    const { summary, body, data, answers } = this.packer.unpack<Parts>(rest);
    if (this.source?.body !== body) this.source = new FieldSource(body);
    const functions = Object.entries(answers).map(([key, answer]) => [key, constantly(answer)]);
    return new Result(summary, { ...data, ...Object.fromEntries(functions), source: this.source } as Kept);
  }
}

/** Apart, so that a result does not keep the channel and all that came over it. */
const constantly = (value: unknown) => (): unknown => value;

export interface PackedError {
  name: string;
  code: MindlinError["code"];
  reason: string;
  path: Path;
  offset?: number;
}

export function packError(error: unknown): PackedError {
  if (error instanceof MindlinError)
    return { name: error.name, code: error.code, reason: error.reason, path: error.path, offset: error.offset };
  const reason = `unexpected failure, please report it: ${String(error)}`;
  return { name: "SolveError", code: "internal", reason, path: [] };
}

export function unpackError({ name, code, reason, path, offset }: PackedError, options?: ErrorOptions): MindlinError {
  const error =
    name === "InputError"
      ? new InputError(code as InputErrorCode, reason, path, options)
      : new SolveError(code as SolveErrorCode, reason, path, options);
  return Object.assign(error, { offset });
}
