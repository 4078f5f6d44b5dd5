import { unknownName } from "../base/wording.js";
import { theoriesWith } from "../problem/materials/materials.js";
import type { Theory } from "../theory/define.js";
import { type Command, loadTheories, PROBLEM_FLAGS, readArguments } from "./command.js";
import { aligned, say } from "./terminal.js";

const FLAGS = {
  theory: PROBLEM_FLAGS.theory,
} as const;

export const theoriesCommand: Command = {
  name: "theories",
  operands: ["[NAME]"],
  summary: "Lists the theories, or the parameters of one",
  flags: FLAGS,
  async run(args) {
    const { values: flags, positionals } = readArguments(this, args, FLAGS);
    const theories = await theoriesWith(await loadTheories(flags.theory));
    const [name] = positionals;
    if (name === undefined)
      return say(aligned([...theories.values()].map((theory) => [theory.name, theory.definition.description ?? ""])));
    if (!theories.has(name)) throw unknownName("theory", name, theories.keys());
    return say(page(theories.get(name)!));
  },
};

function page({ name, parameters, definition: { description, source } }: Theory): string {
  const rows = Object.entries(parameters)
    .filter(([, { schema }]) => schema)
    .flatMap(([key, parameter]) =>
      parameter.description.split("\n").map((line, k) => [k === 0 ? `  ${key}` : "", line]),
    );
  const heading = [description ? `${name}: ${description}` : name, ...(source ? [`Source: ${source}`] : [])];
  return [...heading, "", "Parameters:", aligned(rows)].join("\n");
}
