// Which problem is open, and how another takes its place without loss.
import { type Draft, newId } from "./drafts.js";
import { isJson, isTable, receive } from "./drop.js";
import type { Example } from "./example.js";
import { Keeper, type Opened } from "./keeper.js";
import * as page from "./page.js";
import { Solving } from "./solving.js";
import { withTable } from "./starter.js";
import { isOwn, titleOf } from "./work.js";

export class Playground {
  private readonly solving = new Solving((work) => this.keeper.save(work));
  private readonly keeper: Keeper;
  private opening = 0;

  constructor(examples: readonly Example[]) {
    this.keeper = new Keeper(examples, () => (page.part("unsaved").hidden = false));
  }

  /** Opens what the address names. If that fails, the problem before stays. */
  async open(): Promise<void> {
    const turn = ++this.opening;
    const opened = await this.keeper.read();
    if (turn === this.opening) page.showNotices(this.replace(opened));
  }

  async openDraft(draft: Draft): Promise<void> {
    page.showNotices(this.navigate(await this.keeper.readDraft(draft)));
  }

  async take(given: readonly File[]): Promise<void> {
    let before = this.solving.work;
    const { work, unused } = await receive(given, () => (before = this.solving.work));
    const overwritten = [...before.files.keys()].filter((name) => work.files.get(name) !== before.files.get(name));
    const notices = unused.map((name) => this.noticeOfUnused(name));
    page.showTab("edit");
    if (work.text !== before.text) notices.unshift(...this.navigate({ work, id: newId() }));
    else if (overwritten.length > 0) notices.unshift(...this.navigate({ work, id: newId() }, overwritten.join(", ")));
    else {
      this.keeper.save(work);
      this.solving.begin(work);
    }
    page.showNotices(notices);
  }

  solveOrStop(): void {
    this.solving.solveOrStop();
  }

  async share(): Promise<void> {
    await page.showLink(await this.keeper.follow(this.solving.work));
  }

  /** In a new entry of the browser's history, so that Back returns too. */
  private navigate(opened: Opened, replaced?: string): page.Notice[] {
    this.opening++;
    history.pushState(null, "");
    const notices = this.replace(opened, replaced);
    if (isOwn(opened.work)) this.keeper.save(opened.work);
    return notices;
  }

  /** Returns the offer to undo it, if anything of the visitor's own has gone from view. */
  private replace({ work, id }: Opened, replaced?: string): page.Notice[] {
    const before: Opened = { work: this.solving.work, id: this.keeper.id };
    this.keeper.switchTo(id);
    this.keeper.followSoon(work);
    this.solving.begin(work);
    if (!isOwn(before.work) || before.id === id) return [];
    const text = `“${replaced ?? titleOf(before.work.text)}” was replaced.`;
    return [{ text, action: ["Undo", () => page.showNotices(this.navigate(before, replaced))] }];
  }

  private noticeOfUnused(file: string): page.Notice {
    const text = `The problem does not name ${file}.`;
    if (isTable(file)) return { text, action: ["Add it as a table", () => this.addTable(file)] };
    const key = isJson(file) ? "give a material homogenized" : "write mesh";
    return /\.ya?ml$/i.test(file)
      ? { text: `${file} was not opened; drop one problem at a time.` }
      : { text: `${text} To use it, ${key}: { file: ${file} }` };
  }

  private addTable(file: string): void {
    const { text, name } = withTable(this.solving.work.text, file);
    this.solving.rewrite(text);
    page.showNotices([{ text: `Any formula can now call the table, as in ${name}(t).` }]);
  }
}
