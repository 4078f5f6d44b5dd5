// Comparisons and copies by content.

const isPlain = (value: object): boolean => Object.getPrototypeOf(value) === Object.prototype;

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

function haveSameItems(a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean {
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (!haveSameContent(a[k], b[k])) return false;
  return true;
}

function haveSameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}

/** Of plain data without cycles, bit for bit and in order. A function or an instance of a class equals only itself. */
export function haveSameContent(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  if (Array.isArray(a)) return haveSameItems(a, b as unknown[]);
  if (ArrayBuffer.isView(a)) return haveSameBytes(bytesOf(a), bytesOf(b as ArrayBufferView));
  if (a instanceof Map || a instanceof Set) return haveSameItems([...a], [...(b as Iterable<unknown>)]);
  return isPlain(a) && haveSameItems(Object.entries(a), Object.entries(b));
}

/** A shallow copy, of the same class, with some other members. */
export const copyWith = <T extends object>(original: T, members: object): T =>
  Object.assign(Object.create(Object.getPrototypeOf(original)), original, members);
