// Turns traced theories, meshes and results into a flat list that can be posted, and back. It knows kinds of object and
// no keys. Without typed arrays, the list also survives JSON.
import { InputError } from "../base/errors.js";
import { CELL_TYPES } from "../mesh/cell-types.js";
import * as place from "../symbolic/place.js";
import { ONE, Scalar, ZERO } from "../symbolic/scalar.js";
import { Tensor } from "../symbolic/tensor.js";

/** A primitive; or in brackets, an object's index (negative for one that both sides know) or a value that JSON lacks. */
type Cell = string | number | boolean | null | [number | string];
type Kind = keyof typeof PROTOTYPES | "array" | "map" | "set" | "absent";
type Entry = [Kind, ...Cell[]] | ArrayBufferView;

/** The first entry is a list of the value alone. Being flat, it needs no deep stack for a deep expression. */
export type Packed = Entry[];

const PROTOTYPES = { object: Object.prototype, scalar: Scalar.prototype, tensor: Tensor.prototype };

/** Objects that are told by their identity, and that each side has its own of. */
const SINGLETONS: readonly object[] = [
  ZERO,
  ONE,
  ...Object.keys(place)
    .sort()
    .flatMap((name) => place[name as keyof typeof place])
    .flatMap((value) => (value instanceof Tensor ? value.entries : value)),
  ...Object.values(CELL_TYPES).flatMap((type) => [type, type.shape]),
];

/** Stands for a function, or an object of another class. Tracing has taken from those all that a solve needs. */
function absent(): never {
  throw new InputError("invalid-theory", "this needs code of the theory in the worker; use solve from 'mindlin'");
}

function contentOf(value: object): [Kind, unknown[]] {
  if (Array.isArray(value)) return ["array", value];
  if (value instanceof Map) return ["map", [...value].flat()];
  if (value instanceof Set) return ["set", [...value]];
  const prototype = Object.getPrototypeOf(value) ?? Object.prototype;
  const kind = Object.entries(PROTOTYPES).find(([, candidate]) => candidate === prototype)?.[0] as Kind | undefined;
  return kind ? [kind, Object.entries(value).flat()] : ["absent", []];
}

function emptyOf(kind: Kind): object {
  if (kind === "absent") return absent;
  if (kind === "array") return [];
  return kind === "map" ? new Map() : kind === "set" ? new Set() : Object.create(PROTOTYPES[kind]);
}

function fill(target: object, content: unknown[]): void {
  if (Array.isArray(target)) return content.forEach((item) => target.push(item));
  if (target instanceof Set) return content.forEach((item) => target.add(item));
  for (let k = 0; k < content.length; k += 2) {
    const key = content[k];
    const value = content[k + 1];
    if (target instanceof Map) target.set(key, value);
    // Unlike an assignment, this cannot reach the prototype.
    else Object.defineProperty(target, key as string, { value, writable: true, enumerable: true, configurable: true });
  }
}

function primitiveCell(value: unknown): Cell {
  if (Object.is(value, -0)) return ["-0"];
  const isOdd = value === undefined || (typeof value === "number" && !Number.isFinite(value));
  return isOdd ? [String(value)] : (value as Cell);
}

/** One end of a channel. Both ends must `share` the same objects in the same order. */
export class Packer {
  private readonly known: object[] = [];
  private readonly indices = new Map<object, number>();

  constructor() {
    this.share(SINGLETONS);
  }

  has(value: object): boolean {
    return this.indices.has(value);
  }

  /** From now on these travel as references. */
  share(values: readonly object[]): void {
    for (const value of values) this.indices.set(value, -this.known.push(value));
  }

  pack(root: unknown): Packed {
    const found = new Map<object, number>([[[root], 0]]);
    const cellOf = (value: unknown): Cell => {
      if (Object(value) !== value) return primitiveCell(value);
      const object = value as object;
      return [this.indices.get(object) ?? found.get(object) ?? found.set(object, found.size).size - 1];
    };
    // The iteration also visits what is found on the way.
    return Array.from(found.keys(), (value): Entry => {
      if (ArrayBuffer.isView(value)) return value;
      const [kind, content] = contentOf(value);
      return [kind, ...Array.from(content, cellOf)];
    });
  }

  unpack<T>(entries: Packed): T {
    const objects = entries.map((entry) => (Array.isArray(entry) ? emptyOf(entry[0]) : entry));
    const valueOf = (cell: Cell): unknown => {
      if (!Array.isArray(cell)) return cell;
      const [reference] = cell;
      if (typeof reference === "string") return reference === "undefined" ? undefined : Number(reference);
      return reference < 0 ? this.known[-reference - 1] : objects[reference];
    };
    entries.forEach((entry, k) => Array.isArray(entry) && fill(objects[k], entry.slice(1).map(valueOf)));
    return (objects[0] as [T])[0];
  }
}
