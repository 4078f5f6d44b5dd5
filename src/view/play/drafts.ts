// The visitor's problems, kept in the browser. Their texts are in localStorage, which is written before the next event,
// so that no reload comes too soon.
import { deleteFile, storedFile, storeFile } from "./file-store.js";
import type { FileMap, Work } from "./work.js";

export interface Draft {
  id: string;
  text: string;
  example?: string;
  /** The name of each file, and its key in the file store. */
  files: [string, string][];
  /** Of the last change, in milliseconds since 1970. */
  time: number;
}

const MOST_DRAFTS = 50;
/** Playgrounds in two folders of a site have other examples, and so other drafts. */
const PREFIX = `mindlin-draft:${new URL(".", document.baseURI).pathname}:`;

export const newId = (): string => crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);

/** Nothing if there is none, if it is damaged, or if the browser refuses storage. */
export function findDraft(id: string): Draft | undefined {
  try {
    const draft: Draft = JSON.parse(localStorage.getItem(PREFIX + id)!);
    return typeof draft.text === "string" && draft.files.every(Array.isArray) ? draft : undefined;
  } catch {
    return undefined;
  }
}

/** The newest first. */
export function listDrafts(): Draft[] {
  try {
    const ids = Object.keys(localStorage).flatMap((key) => (key.startsWith(PREFIX) ? key.slice(PREFIX.length) : []));
    return ids.flatMap((id) => findDraft(id) ?? []).sort((a, b) => b.time - a.time);
  } catch {
    return [];
  }
}

/** Drafts that share a file store it once. */
const fileKeys = new WeakMap<Uint8Array, string>();

const keysIn = (drafts: readonly Draft[]): string[] => drafts.flatMap(({ files }) => files.map(([, key]) => key));

/** Rejects if the browser has no room, or refuses storage. */
export async function saveDraft(id: string, { text, example, files }: Work): Promise<void> {
  const before = findDraft(id);
  const stored = new Set(keysIn(before ? [before] : listDrafts()));
  const keyed = [...files].map(([name, content]) => ({ name, content, key: keyOf(content) }));
  const entries = keyed.map(({ name, key }): [string, string] => [name, key]);
  const draft: Draft = { id, text, example: example?.name, files: entries, time: Date.now() };
  localStorage.setItem(PREFIX + id, JSON.stringify(draft));
  const writes = keyed.filter(({ key }) => !stored.has(key)).map(({ key, content }) => storeFile(key, content));
  await Promise.all([...writes, ...(before ? [] : listDrafts().slice(MOST_DRAFTS).map(deleteDraft))]);
}

function keyOf(content: Uint8Array): string {
  if (!fileKeys.has(content)) fileKeys.set(content, newId());
  return fileKeys.get(content)!;
}

/** Its files go with it, unless another draft has them. */
export async function deleteDraft({ id, files }: Draft): Promise<void> {
  localStorage.removeItem(PREFIX + id);
  const used = new Set(keysIn(listDrafts()));
  await Promise.all(files.filter(([, key]) => !used.has(key)).map(([, key]) => deleteFile(key)));
}

/** A file that the browser has lost is left out, and the solve then asks for it. */
export async function filesOfDraft(draft: Draft): Promise<FileMap> {
  const files = new Map<string, Uint8Array>();
  for (const [name, key] of draft.files) {
    const content = await storedFile(key).catch(() => undefined);
    if (!content) continue;
    files.set(name, content);
    fileKeys.set(content, key);
  }
  return files;
}
