// Writes src/kernel/generated/: the compiled module as text, and TypeScript declarations of its functions,
// records and enumerations, so that the two languages cannot disagree about an argument or a layout.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import ts from "typescript";

const here = new URL(".", import.meta.url);
const target = new URL("../src/kernel/generated/", here);
const binary = readFileSync(new URL("../build/kernel.wasm", here));
const exported = new Set(WebAssembly.Module.exports(new WebAssembly.Module(binary)).map(({ name }) => name));

// The byte after the import's name and kind says whether the memory has a maximum, and whether it is shared.
const memoryImport = Buffer.from("\x03env\x06memory\x02");
const sharingFlag = binary.indexOf(memoryImport) + memoryImport.length;
if (binary[sharingFlag] !== 1) throw new Error("expected the import of a memory with a maximum");

const declarations = readdirSync(here, { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .sort()
  .map((file) => ts.createSourceFile(file, readFileSync(new URL(file, here), "utf8"), ts.ScriptTarget.Latest, true))
  .flatMap((source) => [...source.statements]);

const plain = { i32: "number", usize: "number", f64: "number", bool: "number", void: "void", null: "null" };

function translate(type) {
  const list = /^List<(\w+)>$/.exec(type);
  if (list) return `List<"${list[1]}">`;
  if (type.includes("|")) return type.split(" | ").map(translate).join(" | ");
  return plain[type] ?? (type === "Ints" || type === "Doubles" ? type : `Struct<"${type}">`);
}

const typed = (node) => `${node.name.text}: ${translate(node.type.getText())}`;

const callable = declarations.filter((node) => ts.isFunctionDeclaration(node) && exported.has(node.name.text));

// A budget is charged for the argument that tells how many items a function loops over.
const isCount = ({ name, type }) => ["count", "cells", "equations"].includes(name.text) && type.getText() === "i32";
const countArguments = Object.fromEntries(
  callable.map((node) => [node.name.text, node.parameters.findIndex(isCount)]).filter(([, at]) => at >= 0),
);

const functions = callable.map(
  (node) => `  ${node.name.text}(${node.parameters.map(typed).join(", ")}): ${translate(node.type.getText())};`,
);

const records = declarations
  .filter(ts.isClassDeclaration)
  .map((node) => ({ name: node.name.text, fields: node.members.filter(ts.isPropertyDeclaration) }))
  .filter(({ fields }) => fields.length > 0);

for (const { name, fields } of records) {
  const odd = fields.find((field) => ["f64", "bool"].includes(field.type.getText()));
  if (odd) throw new Error(`${name}.${odd.name.text}: a record holds 32-bit integers and addresses only`);
}

const layouts = Object.fromEntries(records.map(({ name, fields }) => [name, fields.map((field) => field.name.text)]));

const settings = declarations
  .filter((node) => node.getSourceFile().fileName === "newton-settings.ts")
  .flatMap((node) =>
    node.declarationList.declarations.map(({ name, initializer }) => `${name.text}: ${initializer.text}`),
  );

mkdirSync(target, { recursive: true });
writeFileSync(
  new URL("binary.ts", target),
  // Base64 would hide the module's repetitions from gzip, and to inflate it here would slow the start.
  `export const hex: string = "${binary.toString("hex")}";\nexport const sharingFlag = ${sharingFlag};\n`,
);
writeFileSync(
  new URL("bindings.ts", target),
  [
    `import type { Doubles, Ints, List, Struct } from "../block.js";`,
    `export interface Functions {\n${functions.join("\n")}\n}`,
    `export interface Records {`,
    ...records.map(({ name, fields }) => `  ${name}: { ${fields.map(typed).join("; ")} };`),
    `}`,
    `export const layouts: Record<keyof Records, string[]> = ${JSON.stringify(layouts)};`,
    `export const countArguments: Record<string, number | undefined> = ${JSON.stringify(countArguments)};`,
    `export const NEWTON = { ${settings.join(", ")} };`,
    ...declarations.filter(ts.isEnumDeclaration).map((node) => node.getText()),
  ].join("\n"),
);
