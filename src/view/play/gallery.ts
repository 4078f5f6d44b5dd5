// The examples: their list, and their files.
import { unknownName } from "../../base/wording.js";
import { InputError, type SolveOptions } from "../../index.js";
import { box, element } from "../dom.js";
import type { Example } from "./example.js";

export const FIRST_EXAMPLE = "hole";

/** An example with all that it needs to be solved. */
export interface Loaded {
  name: string;
  text: string;
  files: Map<string, Uint8Array>;
  theories: NonNullable<SolveOptions["theories"]>;
}

const addressOf = (path: string): string =>
  new URL(path.split("/").map(encodeURIComponent).join("/"), document.baseURI).href;

export async function download(path: string): Promise<Response> {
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

function cardOf({ name, description, tags, group, about, picture }: Example): HTMLElement {
  const card = element(
    "a",
    { className: "example", href: `#${new URLSearchParams({ example: name })}` },
    picture && element("img", { loading: "lazy", alt: "", src: addressOf(`examples/${picture}`) }),
    element("b", {}, name),
    element("span", {}, description),
    box("tags", ...tags.map((tag) => element("span", {}, tag))),
  );
  card.dataset.words = `${group} ${about}`;
  return card;
}

/** Without case, accents and hyphens, so that "strain gradient" finds strain-gradient. */
const plain = (text: string): string => text.normalize("NFD").replace(/\p{M}/gu, "").replaceAll("-", " ").toLowerCase();

/** Leaves the cards that have all words of the query. */
export function filterGallery(gallery: HTMLElement, query: string): void {
  const words = plain(query).split(/\s+/);
  for (const card of gallery.querySelectorAll<HTMLElement>(".example, .draft")) {
    const text = plain(`${card.textContent} ${card.dataset.words ?? ""}`);
    card.hidden = !words.every((word) => text.includes(word));
  }
}

/** A card for each example, under the heading of its group. The group of the first leads, and then the largest. */
export function galleryOf(examples: readonly Example[]): HTMLElement[] {
  const sorted = examples.toSorted((a, b) => Number(b.name === FIRST_EXAMPLE) - Number(a.name === FIRST_EXAMPLE));
  const [lead, ...others] = [...new Set(sorted.map(({ group }) => group))].map((group) =>
    sorted.filter((example) => example.group === group),
  );
  return [lead, ...others.sort((a, b) => b.length - a.length)].map((members) =>
    element("section", {}, element("h2", {}, members[0].group), box("examples", ...members.map(cardOf))),
  );
}
