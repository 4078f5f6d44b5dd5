// Compression and base 64, with what browsers have built in.
import { InputError } from "../base/errors.js";

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(binary.length);
  for (let k = 0; k < bytes.length; k++) bytes[k] = binary.charCodeAt(k);
  return bytes;
}

/** In the alphabet that addresses need no escapes for. */
export function toBase64(bytes: Uint8Array): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

const collect = async (stream: ReadableStream): Promise<Uint8Array> =>
  new Uint8Array(await new Response(stream).arrayBuffer());

export const deflate = (content: string | Uint8Array): Promise<Uint8Array> =>
  collect(new Blob([content as BlobPart]).stream().pipeThrough(new CompressionStream("deflate")));

/** Stops as soon as the content is past `most` bytes. */
export function inflate(bytes: Uint8Array<ArrayBuffer>, most = Infinity): Promise<Uint8Array> {
  let length = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(piece, controller) {
      if ((length += piece.length) > most) throw new InputError("too-large", `this unpacks to over ${most} bytes`);
      controller.enqueue(piece);
    },
  });
  return collect(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit));
}
