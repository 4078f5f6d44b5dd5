// The values of outputs.
import { InputError, type Path } from "../../base/errors.js";
import { unknownName } from "../../base/wording.js";

/** A number, or lists of them. */
export type Values = number | Values[];

export const flattened = (value: Values): number[] => (Array.isArray(value) ? value.flatMap(flattened) : [value]);

/** The numbers with their names, such as `gaps[0][1]`. */
export const spread = (name: string, value: Values): [string, number][] =>
  Array.isArray(value) ? value.flatMap((entry, k) => spread(`${name}[${k}]`, entry)) : [[name, value]];

/** Checks such a name against those of the lists and of single numbers. Returns the function that looks it up. */
export function entryOf(
  text: string,
  names: readonly string[],
  singles: readonly string[],
  path: Path,
): (lists: Record<string, Values>) => Values {
  if (singles.length > 0 && !text.includes("[")) {
    if (!singles.includes(text)) throw unknownName("number", text, singles, path);
    return (lists) => {
      if (text in lists) return lists[text];
      throw new InputError("invalid-value", "the data do not determine this", path);
    };
  }
  const [, name, indices] = /^\s*([^[]*?)\s*((?:\[\d+\])+)\s*$/.exec(text) ?? [];
  if (!indices) throw new InputError("invalid-value", 'name a list and positions from 0, as in "frequencies[0]"', path);
  if (!names.includes(name)) throw unknownName("list", name, names, path);
  return (lists) =>
    indices.match(/\d+/g)!.reduce((list: Values | undefined, index) => {
      if (Array.isArray(list) && Number(index) < list.length) return list[Number(index)];
      const fact = Array.isArray(list) ? `the list has ${list.length} entries` : "that is no list";
      throw new InputError("invalid-value", `there is no entry ${index}, since ${fact}`, path);
    }, lists[name])!;
}
