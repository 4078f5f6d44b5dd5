// The container of a checkpoint: a line that names the format, a line of JSON, arrays of little-endian doubles, and a
// checksum of all that.
import { InputError } from "../base/errors.js";
import { digest } from "./digest.js";

const SIGNATURE = "mindlin checkpoint";
const FORMAT = 1;
const NEWLINE = 10;

const DIGEST_LENGTH = 16;

export function writeCheckpoint(header: object, arrays: readonly Float64Array[]): Uint8Array {
  const text = `${SIGNATURE} ${FORMAT}\n${JSON.stringify({ ...header, lengths: arrays.map(({ length }) => length) })}\n`;
  const pieces = [
    new TextEncoder().encode(text),
    ...arrays.map((array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength)),
  ];
  pieces.push(new TextEncoder().encode(digest(pieces)));
  const file = new Uint8Array(pieces.reduce((total, { length }) => total + length, 0));
  pieces.reduce((end, piece) => (file.set(piece, end), end + piece.length), 0);
  return file;
}

export const badCheckpoint = (reason: string): InputError =>
  new InputError("invalid-checkpoint", `cannot resume: ${reason}`);

export function readCheckpoint(file: Uint8Array): { header: unknown; arrays: Float64Array[] } {
  const text = (start: number, end: number): string => new TextDecoder().decode(file.subarray(start, end));
  const [, format] = new RegExp(`^${SIGNATURE} (\\d+)\n`).exec(text(0, 40)) ?? [];
  if (!format) throw badCheckpoint("this is not a checkpoint");
  if (Number(format) !== FORMAT)
    throw badCheckpoint(`the checkpoint has format ${format}, which needs a later version of mindlin`);
  const end = Math.max(0, file.length - DIGEST_LENGTH);
  if (digest([file.subarray(0, end)]) !== text(end, file.length))
    throw badCheckpoint("the checkpoint is damaged or cut short");
  const start = file.indexOf(NEWLINE) + 1;
  let next = file.indexOf(NEWLINE, start) + 1;
  const { lengths, ...header } = JSON.parse(text(start, next)) as { lengths: number[] };
  const arrays = lengths.map(
    (length) => new Float64Array(Uint8Array.from(file.subarray(next, (next += 8 * length))).buffer),
  );
  return { header, arrays };
}
