// The encodings of VTK's binary data: raw bytes, base64 and zlib.
import { Unzlib, unzlibSync } from "fflate";
import { InputError } from "../../base/errors.js";
import { isBlank } from "../scanner.js";

/** Gives the next `count` bytes. */
export type Stream = (count: number) => Uint8Array;

const damaged = (reason: string): InputError => new InputError("invalid-mesh", reason);
const endsEarly = (): InputError => damaged("the data of this array end early; is the file cut off?");

export function rawStream(bytes: Uint8Array): Stream {
  let at = 0;
  return (count) => {
    if (count > bytes.length - at) throw endsEarly();
    return bytes.subarray(at, (at += count));
  };
}

const PADDING = 61;
const SEXTETS = new Int8Array(256).fill(-1);
[..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"].forEach(
  (letter, value) => (SEXTETS[letter.charCodeAt(0)] = value),
);

/** Some writers encode an array's header apart from its data, so padding may come anywhere. */
export function base64Stream(text: Uint8Array): Stream {
  const state = { at: 0, bits: 0, held: 0 };
  return (count) => {
    if (count > text.length - state.at) throw endsEarly();
    const bytes = new Uint8Array(count);
    let { at, bits, held } = state;
    for (let filled = 0; filled < count; at++) {
      if (at >= text.length) throw endsEarly();
      const sextet = SEXTETS[text[at]];
      if (sextet >= 0) {
        bits = (bits << 6) | sextet;
        held += 6;
        if (held >= 8) bytes[filled++] = bits >> (held -= 8);
      } else if (text[at] === PADDING) held = 0;
      else if (!isBlank(text[at])) throw damaged("the data of this array are not base64, or end early");
    }
    Object.assign(state, { at, bits, held });
    return bytes;
  };
}

/** Deflate packs no more bytes than this into one. */
export const HIGHEST_RATIO = 1032;
/** Packed bytes per step, so that a block that is longer than it says is stopped early. */
const STEP = 65_536;

/** Unpacks a zlib block, which must fill `target` exactly. */
export function inflate(packed: Uint8Array, target: Uint8Array): void {
  let length: number;
  try {
    // A stream costs too much to set up for each of many short blocks.
    length = packed.length > STEP ? inflateInSteps(packed, target) : unzlibSync(packed, { out: target }).length;
  } catch {
    length = -1;
  }
  // fflate does not look at the checksum, which also shows that a block was cut short to fit.
  const checksum = packed.subarray(-4).reduce((value, byte) => 256 * value + byte, 0);
  if (length !== target.length || checksum !== adler32(target))
    throw damaged("the compressed data of this array are damaged");
}

function inflateInSteps(packed: Uint8Array, target: Uint8Array): number {
  let filled = 0;
  const stream = new Unzlib((chunk) => {
    target.set(chunk, filled);
    filled += chunk.length;
  });
  for (let at = 0; at < packed.length; at += STEP)
    stream.push(packed.subarray(at, at + STEP), at + STEP >= packed.length);
  return filled;
}

function adler32(bytes: Uint8Array): number {
  let sum = 1;
  let sumOfSums = 0;
  // Runs this short keep both sums below 2^31.
  for (let start = 0; start < bytes.length; start += 2048) {
    for (let k = start, end = Math.min(start + 2048, bytes.length); k < end; k++) sumOfSums += sum += bytes[k];
    sum %= 65521;
    sumOfSums %= 65521;
  }
  return 65536 * sumOfSums + sum;
}
