// Keeps the visitor's work in two places: at once as a draft, which the entry of the browser's history names, and after a
// pause in the address, for links and bookmarks.
import { type Draft, filesOfDraft, findDraft, newId, saveDraft } from "./drafts.js";
import type { Example } from "./example.js";
import { FIRST_EXAMPLE, loadExample } from "./gallery.js";
import { type Link, readLink, writeLink } from "./link.js";
import { namedFiles, type Work } from "./work.js";

/** Work, and the draft that it is kept as. */
export interface Opened {
  work: Work;
  id: string;
}

/** Milliseconds of quiet before the address follows. Browsers limit how often it may change. */
const PAUSE = 500;

export class Keeper {
  id = newId();
  /** What this page last saw in the draft. */
  private storedText?: string;
  private timer?: ReturnType<typeof setTimeout>;
  private turn = 0;

  constructor(
    private readonly examples: readonly Example[],
    private readonly onRefusal: () => void,
  ) {}

  /** What the present entry of the history holds. Its draft may be newer than its address, and has the large files. */
  async read(): Promise<Opened> {
    this.pause();
    const draft = findDraft(history.state?.draft);
    if (draft) return this.readDraft(draft);
    const { text, files, example: named } = await readLink(location.hash);
    if (text !== undefined) return { id: newId(), work: { text, files, example: await this.exampleIfAny(named) } };
    const example = await loadExample(this.examples, named ?? FIRST_EXAMPLE);
    return { id: newId(), work: { text: example.text, files, example } };
  }

  async readDraft(draft: Draft): Promise<Opened> {
    const [example, files] = await Promise.all([this.exampleIfAny(draft.example), filesOfDraft(draft)]);
    return { id: draft.id, work: { text: draft.text, example, files } };
  }

  /** From now on, changes go to this draft. */
  switchTo(id: string): void {
    this.pause();
    this.id = id;
    this.storedText = findDraft(id)?.text;
  }

  save(work: Work): void {
    // Another tab has changed the draft, and both versions are to stay.
    if (findDraft(this.id)?.text !== this.storedText) this.id = newId();
    saveDraft(this.id, work).catch(this.onRefusal);
    this.storedText = findDraft(this.id)?.text;
    // If the browser had no room, the address is newer than the draft.
    const draft = this.storedText === work.text ? this.id : undefined;
    if (history.state?.draft !== draft) history.replaceState({ draft }, "");
    this.followSoon(work);
  }

  followSoon(work: Work): void {
    this.pause();
    this.timer = setTimeout(() => void this.follow(work), PAUSE);
  }

  /** Writes the address now. It holds only the files that the problem names. */
  async follow({ text, example, files }: Work): Promise<Link> {
    const turn = this.pause();
    const link = await writeLink({
      example: example?.name,
      text: text === example?.text ? undefined : text,
      files: namedFiles(text, files),
    });
    if (turn === this.turn) history.replaceState(history.state, "", link.hash);
    return link;
  }

  /** Gives up any address that is yet to be written. */
  private pause(): number {
    clearTimeout(this.timer);
    return ++this.turn;
  }

  /** A problem outlives the example that it began as. */
  private async exampleIfAny(name?: string): Promise<Work["example"]> {
    return this.examples.some((example) => example.name === name) ? loadExample(this.examples, name!) : undefined;
  }
}
