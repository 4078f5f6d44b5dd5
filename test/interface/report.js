// All that programs and problem files may rely on: one fact to a line, sorted, and without descriptions.
import { COMMANDS, EXIT } from "../../src/cli/commands.js";
import { spelling } from "../../src/cli/command.js";
import { entryPoints, exportLines } from "./exports.js";
import { definitionOf, keysOf, objectsIn, SHAPES, tagOf, THEORIES, typeOf } from "./shapes.js";

const STYLE = { word: (word) => JSON.stringify(word), shape: (name) => `<${name}>`, isExact: true };

/** Where there are several objects, a path says which by its tag or by the keys that it requires. */
function keyLines(objects) {
  return objects.flatMap(({ object, path }) => {
    const variant = objects.length > 1 ? `{${tagOf(object)?.value ?? object.required?.join(",") ?? ""}}` : "";
    return keysOf({ object, path: path + variant }).flatMap((key) => [
      `${key.path}: ${key.isRequired ? "required" : "optional"} ${typeOf(key.node, STYLE)}`,
      ...keyLines(key.objects),
    ]);
  });
}

const shapeLines = ([name, node]) =>
  [`<${name}> = ${definitionOf(node, STYLE)}`, ...keyLines(objectsIn(node, `<${name}>`))].map(
    (line) => `schema ${line}`,
  );

const theoryLines = ({ name, parameters, surface, geometries }) =>
  [
    ...(geometries ?? ["the usual geometries"]).map((geometry) => `${name} in ${geometry}`),
    ...keyLines(objectsIn(parameters, name)),
    ...keyLines(surface ? objectsIn(surface, `${name}(surface law)`) : []),
  ].map((line) => `theory ${line}`);

const commandLines = ({ name, operands, flags }) => [
  ["command", name, ...operands].join(" "),
  ...Object.entries(flags).map(
    ([flagName, flag]) =>
      `command ${name} ${spelling(flagName, flag)}${flag.required ? " required" : ""}${flag.multiple ? " repeatable" : ""}`,
  ),
];

export function report() {
  const lines = [
    ...COMMANDS.flatMap(commandLines),
    ...Object.entries(EXIT).map(([name, status]) => `exit ${status} ${name}`),
    ...exportLines(entryPoints()),
    ...Object.entries(SHAPES).flatMap(shapeLines),
    ...THEORIES.flatMap(theoryLines),
  ];
  const head =
    "# Written by `npm run generate`. A line that goes or changes may break a user's program or problem file.";
  return `${[head, ...[...new Set(lines)].sort()].join("\n")}\n`;
}
