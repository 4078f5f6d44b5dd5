// Requests and answers as text. Unlike plain JSON, it keeps typed arrays and the sign of zero.
import { readFileSync } from "node:fs";
import { deflateSync, inflateSync } from "node:zlib";
import { type Packed, Packer } from "../pack.js";

export const QUEUE_NAME = "mindlin";

/** Both ends must be of one release, whose bits and traced theories may differ from another's. */
export interface JobData {
  release: string;
  order: string;
}

/** The bundle lies one folder down in the package. */
export const ownRelease = (): string =>
  JSON.parse(readFileSync(new URL(["..", "package.json"].join("/"), import.meta.url), "utf8")).version;

const ARRAYS = { Uint8Array, Int8Array, Uint16Array, Int16Array, Uint32Array, Int32Array, Float32Array, Float64Array };
type Stored = { type: keyof typeof ARRAYS; base64: string };

export function encode(value: unknown): string {
  const entries = new Packer().pack(value).map((entry) => {
    if (Array.isArray(entry)) return entry;
    const base64 = Buffer.from(entry.buffer, entry.byteOffset, entry.byteLength).toString("base64");
    return { type: (entry as Uint8Array)[Symbol.toStringTag], base64 };
  });
  return deflateSync(JSON.stringify(entries), { level: 1 }).toString("base64");
}

export function decode<T>(text: string): T {
  const entries: (Extract<Packed[number], unknown[]> | Stored)[] = JSON.parse(
    inflateSync(Buffer.from(text, "base64")).toString(),
  );
  const arrayOf = ({ type, base64 }: Stored): ArrayBufferView =>
    new ARRAYS[type](new Uint8Array(Buffer.from(base64, "base64")).buffer);
  return new Packer().unpack(entries.map((entry) => (Array.isArray(entry) ? entry : arrayOf(entry))));
}
