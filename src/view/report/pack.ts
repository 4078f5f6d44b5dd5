// A scene as bytes: the length of a JSON text, that text, and the arrays that it refers to.
import type { Scene } from "../scene.js";

const TYPES = { Float32Array, Float64Array, Int32Array };
type Numbers = InstanceType<(typeof TYPES)[keyof typeof TYPES]>;

/** Stands for a typed array or a list of numbers, by its place after the text. */
interface Token {
  $type: keyof typeof TYPES;
  at: number;
  bytes: number;
  isList: boolean;
}

/** Reads a table of bytes by its columns. Like bytes of neighbouring numbers are alike, and compress well together. */
function transposed(bytes: Uint8Array, columns: number): Uint8Array<ArrayBuffer> {
  const turned = new Uint8Array(bytes.length);
  const rows = bytes.length / columns;
  for (let column = 0; column < columns; column++)
    for (let row = 0; row < rows; row++) turned[column * rows + row] = bytes[row * columns + column];
  return turned;
}

const isList = (value: unknown): value is number[] =>
  Array.isArray(value) && value.length > 0 && value.every((entry) => typeof entry === "number");

/** The pieces, to be joined in order. An array that occurs many times is stored once. */
export function packScene(scene: Scene): Uint8Array[] {
  const tokens = new Map<unknown, Token>();
  const pieces: Uint8Array[] = [];
  let at = 0;
  const json = JSON.stringify(scene, (_, value: unknown) => {
    if (tokens.has(value) || !(ArrayBuffer.isView(value) || isList(value))) return tokens.get(value) ?? value;
    const array = Array.isArray(value) ? Float64Array.from(value) : (value as Numbers);
    tokens.set(value, { $type: array[Symbol.toStringTag], at, bytes: array.byteLength, isList: array !== value });
    pieces.push(transposed(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), array.BYTES_PER_ELEMENT));
    at += array.byteLength;
    return tokens.get(value);
  });
  const text = new TextEncoder().encode(json);
  return [new Uint8Array(Uint32Array.of(text.length).buffer), text, ...pieces];
}

export function unpackScene(packed: Uint8Array): Scene {
  const start = 4 + new DataView(packed.buffer, packed.byteOffset).getUint32(0, true);
  const arrays = new Map<string, Numbers | number[]>();
  return JSON.parse(new TextDecoder().decode(packed.subarray(4, start)), (_, token?: Token) => {
    if (!token?.$type) return token;
    const Type = TYPES[token.$type];
    const { at, bytes } = token;
    const key = `${at} ${bytes}`;
    if (!arrays.has(key)) {
      const stored = packed.subarray(start + at, start + at + bytes);
      const array = new Type(transposed(stored, bytes / Type.BYTES_PER_ELEMENT).buffer);
      arrays.set(key, token.isList ? Array.from(array) : array);
    }
    return arrays.get(key);
  });
}
