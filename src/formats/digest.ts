// Short digests of data. Checkpoints and the rows of sweeps hold them, so they must stay as they are.

/** Two multiplicative hashes of 32 bits. They tell a slip from the real thing, and are no defence against forgery. */
export function digest(pieces: Iterable<string | ArrayBufferView>): string {
  let a = 0x811c9dc5;
  let b = 0x2545f491;
  for (const piece of pieces) {
    const bytes =
      typeof piece === "string"
        ? new TextEncoder().encode(piece)
        : new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength);
    for (let k = 0; k < bytes.length; k++) {
      a = Math.imul(a ^ bytes[k], 0x01000193);
      b = Math.imul((b << 5) ^ (b >>> 27) ^ bytes[k], 0x9e3779b1);
    }
  }
  return [a, b].map((hash) => (hash >>> 0).toString(16).padStart(8, "0")).join("");
}

/** Of plain data, whatever the order of its keys. */
export function digestOf(data: unknown): string {
  const text = JSON.stringify(data, (_, value: unknown) => {
    if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
    if (ArrayBuffer.isView(value)) return digest([value]);
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
  return digest([text]);
}
