// The examples: their list, and their files.
import { unknownName } from "../../base/wording.js";
import { InputError, type SolveOptions } from "../../index.js";
import { box, element } from "../dom.js";
import type { Example } from "./example.js";

/** An example with all that it needs to be solved. */
export interface Loaded {
  name: string;
  text: string;
  files: Map<string, Uint8Array>;
  theories: NonNullable<SolveOptions["theories"]>;
}

const addressOf = (path: string): string =>
  new URL(path.split("/").map(encodeURIComponent).join("/"), document.baseURI).href;

async function download(path: string): Promise<Response> {
  const response = await fetch(addressOf(path)).catch(() => undefined);
  if (response?.ok) return response;
  throw new InputError("missing-file", `cannot fetch '${path}'; check the connection, and load the page again`);
}

export const listExamples = async (): Promise<Example[]> => (await download("examples.json")).json();

/** The name may come from a link, so it only ever picks an entry of the list. */
export async function loadExample(examples: readonly Example[], name: string): Promise<Loaded> {
  const example = examples.find((candidate) => candidate.name === name);
  if (!example)
    throw unknownName(
      "example",
      name,
      examples.map((candidate) => candidate.name),
    );
  const bytesOf = async (file: string): Promise<[string, Uint8Array]> => [
    file,
    new Uint8Array(await (await download(`examples/${file}`)).arrayBuffer()),
  ];
  const [text, files, exported] = await Promise.all([
    download(`examples/${example.name}.yaml`).then((response) => response.text()),
    Promise.all(example.files.map(bytesOf)),
    example.theory ? import(addressOf(`examples/${example.theory}`)) : {},
  ]);
  const isTheory = (value: unknown): value is Loaded["theories"][number] => "definition" in Object(value);
  const theories = Object.values(exported).flat().filter(isTheory);
  return { name, text, files: new Map(files), theories };
}

/** A card for each example, under the heading of its group. The group of `first` leads, and then the largest. */
export function galleryOf(examples: readonly Example[], first: string): HTMLElement[] {
  const card = ({ name, description, tags }: Example): HTMLElement =>
    element(
      "a",
      { className: "example", href: `#${new URLSearchParams({ example: name })}` },
      element("b", {}, name),
      element("span", {}, description),
      box("tags", ...tags.map((tag) => element("span", {}, tag))),
    );
  const sorted = examples.toSorted((a, b) => Number(b.name === first) - Number(a.name === first));
  const [lead, ...others] = [...new Set(sorted.map(({ group }) => group))].map((group) =>
    sorted.filter((example) => example.group === group),
  );
  return [lead, ...others.sort((a, b) => b.length - a.length)].map((members) =>
    element("section", {}, element("h2", {}, members[0].group), box("examples", ...members.map(card))),
  );
}
