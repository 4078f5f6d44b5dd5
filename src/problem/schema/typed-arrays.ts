// Typed arrays in place of lists of numbers, for problems that a program builds.
import { pipe, transform } from "zod/mini";
import type * as z from "../../theory/zod.js";

type NumberArray =
  | Uint8Array
  | Uint8ClampedArray
  | Int8Array
  | Uint16Array
  | Int16Array
  | Uint32Array
  | Int32Array
  | Float32Array
  | Float64Array;

const asList = (value: unknown): unknown => (ArrayBuffer.isView(value) ? Array.from(value as NumberArray) : value);

/** Validation turns it into a list, so that it has the checks, the digest and the JSON Schema of one. */
export const orTypedArray = <T>(list: z.Schema<T>): z.Schema<T | NumberArray> =>
  pipe(transform(asList), list as z.Schema) as z.Schema<T | NumberArray>;
