// The script of the playground's page.
import { showDrafts } from "./draft-list.js";
import type { Draft } from "./drafts.js";
import { listenForDrops } from "./drop.js";
import type { Example } from "./example.js";
import { filterGallery, galleryOf, listExamples } from "./gallery.js";
import { part, setUpPage, showError } from "./page.js";
import { Playground } from "./playground.js";

const attempt = (action: Promise<void>): void => void action.catch(showError);

function setUpGallery(examples: readonly Example[], playground: Playground): void {
  const gallery = part<HTMLDialogElement>("gallery");
  const search = part<HTMLInputElement>("search");
  const filter = (): void => filterGallery(gallery, search.value);
  const open = (draft: Draft): void => {
    gallery.close();
    attempt(playground.openDraft(draft));
  };
  part("groups").append(...galleryOf(examples));
  // The address lags behind the work. A link to the one that it still shows would keep the entry of the history, and its draft.
  part("groups").onclick = (event) => {
    const card = (event.target as Element).closest("a");
    if (!card || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    gallery.close();
    history.pushState(null, "", card.href);
    attempt(playground.open());
  };
  search.oninput = filter;
  part("examples-button").onclick = () => {
    showDrafts(part("drafts"), open, filter);
    gallery.showModal();
    search.select();
  };
}

async function start(): Promise<void> {
  showError();
  setUpPage();
  const examples = await listExamples();
  const playground = new Playground(examples);
  const picker = part<HTMLInputElement>("file");
  setUpGallery(examples, playground);
  part("solve").onclick = () => playground.solveOrStop();
  part("share-button").onclick = () => attempt(playground.share());
  part("download-button").onclick = () => part<HTMLDialogElement>("download").showModal();
  part("open").onclick = () => picker.click();
  picker.onchange = () => {
    if (picker.files!.length > 0) attempt(playground.take([...picker.files!]));
    // Otherwise the same file could not be chosen twice.
    picker.value = "";
  };
  listenForDrops(part("veil"), (files) => attempt(playground.take(files)));
  // Unlike hashchange, this also comes between two entries of one address.
  addEventListener("popstate", () => attempt(playground.open()));
  await playground.open();
}

attempt(start());
