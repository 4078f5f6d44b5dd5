// Compiles the embedded kernel. It is a file of its own in the package, so that the build for workerd can replace it.
import { hex, sharingFlag } from "./generated/binary.js";

/** The module for a shared memory differs from the plain one in one bit of the memory's type. */
export function compile(shared: boolean): WebAssembly.Module {
  const bytes = decode(hex);
  if (shared) bytes[sharingFlag] |= 2;
  return new WebAssembly.Module(bytes);
}

function decode(text: string): Uint8Array<ArrayBuffer> {
  // The loop runs before the engine has optimised it, so Node's own decoder saves milliseconds.
  if (typeof Buffer === "function") return Buffer.from(text, "hex");
  const bytes = new Uint8Array(text.length / 2);
  for (let i = 0; i < bytes.length; i++) {
    const high = text.charCodeAt(2 * i);
    const low = text.charCodeAt(2 * i + 1);
    // A digit's value is the end of its code, and 9 more for a letter.
    bytes[i] = (((high & 15) + 9 * (high >> 6)) << 4) | ((low & 15) + 9 * (low >> 6));
  }
  return bytes;
}
