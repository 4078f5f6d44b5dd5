// A scene as bytes: the length of a JSON text, that text, and the arrays that it refers to.
import type { Scene } from "../scene.js";

const TYPES = { Float32Array, Float64Array, Int32Array };
type Numbers = InstanceType<(typeof TYPES)[keyof typeof TYPES]>;

/** Stands for an array, by its place after the text, or for a number that JSON cannot spell. */
type Token = { $array: keyof typeof TYPES; at: number; bytes: number } | { $number: string };

/** Reads a table of bytes by its columns. Like bytes of neighbouring numbers are alike, and compress well together. */
function transposed(bytes: Uint8Array, columns: number): Uint8Array<ArrayBuffer> {
  const [turned, rows] = [new Uint8Array(bytes.length), bytes.length / columns];
  for (let column = 0; column < columns; column++)
    for (let row = 0; row < rows; row++) turned[column * rows + row] = bytes[row * columns + column];
  return turned;
}

/** The pieces, to be joined in order. */
export function packScene(scene: Scene): Uint8Array[] {
  const tokens = new Map<unknown, Token>();
  const pieces: Uint8Array[] = [];
  let at = 0;
  const json = JSON.stringify(scene, (_, value: unknown) => {
    if (typeof value === "number" && !Number.isFinite(value)) return { $number: String(value) };
    if (!ArrayBuffer.isView(value)) return value;
    if (!tokens.has(value)) {
      const { buffer, byteOffset, byteLength, BYTES_PER_ELEMENT, [Symbol.toStringTag]: type } = value as Numbers;
      tokens.set(value, { $array: type, at, bytes: byteLength });
      pieces.push(transposed(new Uint8Array(buffer, byteOffset, byteLength), BYTES_PER_ELEMENT));
      at += byteLength;
    }
    return tokens.get(value);
  });
  const text = new TextEncoder().encode(json);
  return [new Uint8Array(Uint32Array.of(text.length).buffer), text, ...pieces];
}

export function unpackScene(packed: Uint8Array): Scene {
  const start = 4 + new DataView(packed.buffer, packed.byteOffset).getUint32(0, true);
  const arrays = new Map<number, Numbers>();
  return JSON.parse(new TextDecoder().decode(packed.subarray(4, start)), (_, value: Token | null) => {
    if (typeof value !== "object" || value === null) return value;
    if ("$number" in value) return Number(value.$number);
    if (!("$array" in value)) return value;
    const [Type, { at, bytes }] = [TYPES[value.$array], value];
    if (bytes === 0) return new Type();
    const stored = packed.subarray(start + at, start + at + bytes);
    if (!arrays.has(at)) arrays.set(at, new Type(transposed(stored, bytes / Type.BYTES_PER_ELEMENT).buffer));
    return arrays.get(at);
  });
}
