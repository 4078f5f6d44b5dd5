// The visitor's drafts, above the examples in the gallery.
import { box, button, element } from "../dom.js";
import { deleteDraft, type Draft, listDrafts } from "./drafts.js";
import { titleOf } from "./work.js";

function rowOf(draft: Draft, onOpen: (draft: Draft) => void, onDeleted: () => void): HTMLElement {
  const title = titleOf(draft.text);
  const time = new Date(draft.time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const details = [time, ...draft.files.map(([name]) => name)].join(" · ");
  const open = element(
    "button",
    { type: "button", onclick: () => onOpen(draft) },
    element("b", {}, title),
    element("span", { className: "quiet" }, details),
  );
  // Nothing brings it back, so it takes a second press.
  const remove = button("Delete", () => {
    remove.textContent = "Delete for good";
    remove.onclick = () => void deleteDraft(draft).finally(onDeleted);
  });
  return box("draft", open, remove);
}

export function showDrafts(parent: HTMLElement, onOpen: (draft: Draft) => void, onChange: () => void): void {
  const onDeleted = (): void => showDrafts(parent, onOpen, onChange);
  parent.replaceChildren(...listDrafts().map((draft) => rowOf(draft, onOpen, onDeleted)));
  onChange();
}
