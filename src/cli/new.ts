import { constants, copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../base/errors.js";
import { unknownName } from "../base/wording.js";
import { parseProblem } from "../problem/input/parse.js";
import { type Command, onDisk, packageFile, readArguments } from "./command.js";
import { aligned, say } from "./terminal.js";

const example = (file: string): URL => packageFile(`examples/${file}`);

export const newCommand: Command = {
  name: "new",
  operands: ["[EXAMPLE]", "[FOLDER]"],
  summary: "Copies an example to start from, or lists the examples",
  flags: {},
  run(args) {
    const [name, folder = "."] = readArguments(this, args, {}).positionals;
    const all = readdirSync(example("")).sort();
    const names = all.filter((file) => file.endsWith(".yaml")).map((file) => file.slice(0, -".yaml".length));
    const summary = (exampleName: string): string =>
      parseProblem(readFileSync(example(`${exampleName}.yaml`))).description ?? "";
    if (name === undefined) return say(aligned(names.map((exampleName) => [exampleName, summary(exampleName)])));
    if (!names.includes(name)) throw unknownName("example", name, names);

    // An example's mesh and theory have its name.
    const files = all.filter((file) => file.startsWith(`${name}.`));
    const taken = files.map((file) => join(folder, file)).find(existsSync);
    if (taken) throw new InputError("invalid-value", `'${taken}' exists already; name another folder, or move it away`);
    onDisk("make the folder", folder, () => mkdirSync(folder, { recursive: true }));
    for (const file of files)
      onDisk("write", join(folder, file), () =>
        copyFileSync(example(file), join(folder, file), constants.COPYFILE_EXCL),
      );
    const theory = files.includes(`${name}.mjs`) ? ` --theory ${join(folder, `${name}.mjs`)}` : "";
    return say(`wrote ${files.join(", ")}; solve it with: mindlin run ${join(folder, `${name}.yaml`)}${theory}`);
  },
};
