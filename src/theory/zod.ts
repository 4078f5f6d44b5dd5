// The part of zod that schemas are written in. Zod's own methods bring every kind of check and the writer of JSON Schemas
// into the bundle, so this gives the few that are used to its functional form.
import * as z from "zod/mini";

export type { core, input } from "zod/mini";

export interface Methods {
  optional(): z.ZodMiniOptional<this & z.ZodMiniType> & Methods;
  describe(text: string): this;
  /** Of a number's value, or the length of a list or a text. */
  min(bound: number): this;
  max(bound: number): this;
  length(count: number): this;
}

export type Schema<T = unknown> = z.ZodMiniType<T, T>;
export type Shape = z.core.$ZodShape;
export type ObjectSchema<S extends Shape, Keys extends z.core.$ZodObjectConfig> = z.ZodMiniObject<S, Keys> & Methods;

const checking = (check: (value: never, type: string) => z.core.$ZodCheck<never>) =>
  function (this: z.ZodMiniType, value: never): unknown {
    return withMethods(this.check(check(value, this.type) as z.core.$ZodCheck<unknown>));
  };

/** Schemas are slow to build, and a few of them make up most optional keys. */
const optionals = new WeakMap<z.ZodMiniType, unknown>();

const METHODS = {
  optional(this: z.ZodMiniType): unknown {
    return optionals.get(this) ?? optionals.set(this, optional(this)).get(this);
  },
  describe: checking((text) => z.describe(text)),
  min: checking((bound, type) => (type === "number" ? z.gte(bound) : z.minLength(bound))),
  max: checking((bound, type) => (type === "number" ? z.lte(bound) : z.maxLength(bound))),
  length: checking((count) => z.length(count)),
};

const withMethods = <T extends object>(schema: T): T & Methods => Object.assign(schema, METHODS as Methods);

const lifted =
  <Given extends unknown[], T extends object>(create: (...given: Given) => T) =>
  (...given: Given): T & Methods =>
    withMethods(create(...given));

export const string = lifted(() => z.string());
export const number = lifted(() => z.number());
export const int = lifted(() => z.int());
export const boolean = lifted(() => z.boolean());
export const unknown = lifted(z.unknown);
const empty = lifted(z.null);
export const literal = lifted(<const T extends z.core.util.Literal>(value: T) => z.literal(value));
const words = lifted(<const T extends readonly string[]>(values: T) => z.enum(values));
export { empty as null, words as enum };

export const optional = lifted(z.optional);
export const array = lifted(<T extends z.core.SomeType>(entry: T) => z.array(entry));
export const record = lifted(z.record);
export const union = lifted(z.union);
export const discriminatedUnion = lifted(z.discriminatedUnion);
export const strictObject = lifted(z.strictObject);

export const described = <T extends z.ZodMiniType>(schema: T, text: string): T => schema.check(z.describe(text));

/** An object that keeps unknown keys, with a check that runs even if its known ones fail. */
export function looseObject<S extends Shape>(
  shape: S,
  check: (value: object, context: z.core.$RefinementCtx) => void,
): ObjectSchema<S, z.core.$loose> {
  const when = ({ value }: { value: unknown }): boolean => typeof value === "object" && value !== null;
  return withMethods(z.looseObject(shape).check(z.superRefine(check, { when })));
}
