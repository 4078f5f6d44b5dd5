// The script of the playground's page.
import { listenForDrops } from "./drop.js";
import { galleryOf, listExamples } from "./gallery.js";
import { part, setUpPage, showError } from "./page.js";
import { FIRST_EXAMPLE, Playground } from "./playground.js";

const attempt = (action: Promise<void>): void => void action.catch(showError);

async function start(): Promise<void> {
  showError();
  setUpPage();
  const examples = await listExamples();
  const playground = new Playground(examples);
  const picker = part<HTMLInputElement>("file");
  part("groups").append(...galleryOf(examples, FIRST_EXAMPLE));
  part("solve").onclick = () => playground.solveOrStop();
  part("share-button").onclick = () => attempt(playground.share());
  part("download-button").onclick = () => {
    playground.listDownloads();
    part<HTMLDialogElement>("download").showModal();
  };
  part("open").onclick = () => picker.click();
  picker.onchange = () => {
    if (picker.files!.length > 0) attempt(playground.take([...picker.files!]));
    // Otherwise the same file could not be chosen twice.
    picker.value = "";
  };
  listenForDrops(part("veil"), (files) => attempt(playground.take(files)));
  addEventListener("hashchange", () => attempt(playground.open()));
  await playground.open();
}

attempt(start());
