// As much of XML as VTK writes. Text is not copied, and parsing stops at appended data, which are not XML.
import { requireWithin } from "../../base/limits.js";
import { Allowance } from "../allowance.js";
import { quoted, type Scanner } from "../scanner.js";

export interface XmlElement {
  name: string;
  attributes: Map<string, string>;
  children: XmlElement[];
  /** Where its tag begins. */
  at: number;
  /** Its first run of text that is not blank. */
  text?: { start: number; end: number };
}

const QUOTE = 34;
const APOSTROPHE = 39;
const LESS = 60;
const GREATER = 62;
const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));

export const childrenNamed = (parent: XmlElement | undefined, name: string): XmlElement[] =>
  parent?.children.filter((child) => child.name === name) ?? [];

/** The root element. */
export function parseXml(file: Scanner): XmlElement {
  const open: XmlElement[] = [{ name: "", attributes: new Map(), children: [], at: 0 }];
  const document = open[0];
  const tags = new Allowance("headings");
  while (open.length > 1 || document.children.length === 0) {
    const parent = open.at(-1)!;
    const next = file.peek();
    file.mark = file.at;
    if (next === undefined) throw file.fault(`the file ends before </${parent.name || "VTKFile"}>; it is cut off`);
    if (next !== LESS) readText(file, parent);
    else if (file.sees("<!--")) skipPast(file, "-->");
    else if (file.sees("<?")) skipPast(file, "?>");
    else if (file.sees("<!")) throw file.fault("document types and CDATA are not supported");
    else if (file.sees("</")) close(file, open.pop()!);
    else {
      tags.spend();
      const { element, isEmpty } = readOpeningTag(file);
      parent.children.push(element);
      if (!isEmpty) requireWithin("nesting", open.push(element) - 1);
      if (element.name === "AppendedData" && file.sees("_")) {
        element.text = { start: file.at + 1, end: file.bytes.length };
        break;
      }
    }
  }
  return document.children[0];
}

function readText(file: Scanner, parent: XmlElement): void {
  const end = file.find("<");
  file.at = end < 0 ? file.bytes.length : end;
  parent.text ??= { start: file.mark, end: file.at };
}

function skipPast(file: Scanner, closing: string): void {
  const at = file.find(closing);
  if (at < 0) throw file.fault(`this has no closing '${closing}'; is the file cut off?`);
  file.at = at + closing.length;
}

/** What stands between the angle brackets. */
function readTag(file: Scanner): string {
  const { bytes, at: start } = file;
  for (let at = start, quote = 0; at < bytes.length; at++) {
    if (quote === 0 && bytes[at] === GREATER) return file.text(start + 1, (file.at = at + 1) - 1);
    if (quote === 0 && (bytes[at] === QUOTE || bytes[at] === APOSTROPHE)) quote = bytes[at];
    else if (bytes[at] === quote) quote = 0;
  }
  throw file.fault("this tag has no closing '>'; is the file cut off?");
}

function close(file: Scanner, { name }: XmlElement): void {
  const found = readTag(file).slice(1).trim();
  if (found !== name || name === "") throw file.fault(`expected </${name}>, but found ${quoted(`</${found}>`)}`);
}

function readOpeningTag(file: Scanner): { element: XmlElement; isEmpty: boolean } {
  const at = file.at;
  const tag = readTag(file);
  const [name] = /^[^\s/]*/.exec(tag)!;
  const attributes = new Map<string, string>();
  let end = name.length;
  for (const [all, key, value] of tag.slice(end).matchAll(/\s*([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/gy)) {
    attributes.set(key, unescaped(value.slice(1, -1)));
    end += all.length;
  }
  const rest = tag.slice(end).trim();
  if (rest !== "" && rest !== "/") throw file.fault(`expected an attribute, but found ${quoted(rest)}`);
  return { element: { name, attributes, children: [], at }, isEmpty: rest === "/" };
}

function unescaped(text: string): string {
  return text.replace(/&(#?)(\w+);/g, (all, isNumeric: string, name: string) => {
    if (!isNumeric) return ENTITIES.get(name) ?? all;
    const code = Number(`0${name}`);
    return Number.isInteger(code) && code <= 0x10ffff ? String.fromCodePoint(code) : all;
  });
}
