// The pages of the manual, as trees of Markdown, and their blocks of code.
import { readdirSync, readFileSync } from "node:fs";
import { parsers } from "prettier/plugins/markdown";
import { inPackage } from "../support/command.js";

const descendants = (node) => [node, ...(node.children ?? []).flatMap(descendants)];

export const nodesOf = (tree, ...types) => descendants(tree).filter(({ type }) => types.includes(type));

export const wordsOf = (tree) =>
  nodesOf(tree, "text", "inlineCode")
    .map(({ value }) => value)
    .join("");

/** A block is a file if its first line is a comment that begins with a file's name. */
const FILE_NAME = /^(?:#!.*\n)?(?:\/\/|#|<!--) ([\w-]+\.\w+)(?=:| -->|\n)/;

function readPage(path) {
  const tree = parsers.markdown.parse(readFileSync(inPackage(path), "utf8"));
  const blocks = nodesOf(tree, "code").map(({ lang, meta, value, position }) => ({
    page: path,
    line: position.start.line,
    kind: [lang, meta].filter(Boolean).join(" "),
    code: `${value}\n`,
    name: FILE_NAME.exec(value)?.[1],
  }));
  return { path, tree, blocks };
}

const inDocs = readdirSync(inPackage("docs"), { recursive: true }).filter((name) => name.endsWith(".md"));

export const PATHS = ["README.md", ...inDocs.sort().map((name) => `docs/${name}`)];

const pages = new Map();

/** Undefined for a file that is no page. */
export function pageAt(path) {
  if (PATHS.includes(path) && !pages.has(path)) pages.set(path, readPage(path));
  return pages.get(path);
}

/** The one block of a page that is the file `mark`, or else that holds those words. */
export function blockOf(path, mark) {
  const { blocks } = pageAt(path);
  const files = blocks.filter(({ name }) => name === mark);
  const found = files.length > 0 ? files : blocks.filter(({ code }) => code.includes(mark));
  if (found.length !== 1) throw new Error(`${path} has ${found.length} blocks with '${mark}'`);
  return found[0];
}
