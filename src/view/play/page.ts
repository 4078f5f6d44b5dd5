// The parts of page.html that only show things, or only concern the page itself.
import type { MindlinError, Progress, Result } from "../../index.js";
import { button, element } from "../dom.js";
import { formatNumber } from "../numbers.js";
import { outputRows, tensorTables } from "../summary.js";
import type { Place } from "./editor.js";
import type { Link } from "./link.js";

export const part = <T extends HTMLElement = HTMLElement>(id: string): T => document.getElementById(id) as T;

const TABS = ["explore", "edit"] as const;

export function showTab(name: (typeof TABS)[number]): void {
  document.body.dataset.tab = name;
  for (const tab of TABS) {
    part(tab).hidden = tab !== name;
    part(`${tab}-tab`).ariaPressed = String(tab === name);
  }
}

export function setUpPage(): void {
  for (const name of TABS) part(`${name}-tab`).onclick = () => showTab(name);
  showTab("explore");
  for (const dialog of document.querySelectorAll("dialog")) {
    // The dialog itself is hit only on its backdrop.
    dialog.onclick = ({ target }) => void ((target === dialog || (target as Element).closest("a")) && dialog.close());
  }
  part("theme").onclick = () => {
    const { style } = document.documentElement;
    const isDark = style.colorScheme
      ? style.colorScheme === "dark"
      : matchMedia("(prefers-color-scheme: dark)").matches;
    style.colorScheme = isDark ? "light" : "dark";
  };
}

export function showTitle(title: string): void {
  part("title").textContent = title;
  document.title = `${title} · mindlin`;
}

/** The comment at the top of a problem. Its indented lines are formulas, and the others run on. */
export function showAbout(text: string): void {
  const comment = /^(#.*\n)*/.exec(text)![0].replace(/^# (yaml-language-server.*\n)?|^#/gm, "");
  const paragraphs = (comment.match(/^ .*|(^\S.*\n)+/gm) ?? []).map((paragraph) =>
    element(
      "p",
      { className: paragraph.startsWith(" ") ? "formula" : "" },
      paragraph.startsWith(" ") ? paragraph.trim().replace(/ {3,}/g, "\n") : paragraph,
    ),
  );
  part("notes").replaceChildren(...paragraphs);
  part("about").hidden = paragraphs.length === 0;
}

export function showStatus(text: string): void {
  part("status").textContent = text;
}

export function showBusy(isBusy: boolean): void {
  document.body.classList.toggle("busy", isBusy);
  part("solve").textContent = isBusy ? "Stop" : "Solve";
  part("result").ariaBusy = String(isBusy);
  part<HTMLProgressElement>("progress").removeAttribute("value");
}

export function showProgress({ time, duration, step }: Progress): void {
  if (duration === undefined) return;
  part<HTMLProgressElement>("progress").value = time / duration;
  showStatus(`Step ${step}, t = ${formatNumber(time)}`);
}

/** With no result, empties the page of the last one. */
export function showResult(result?: Result, compare = false): void {
  const rows = (result ? outputRows(result, 5, compare) : []).map(({ name, value, remark }) =>
    element("div", {}, element("dt", {}, name), element("dd", {}, value), element("dd", {}, remark.split(",")[0])),
  );
  part("outputs").replaceChildren(...rows);
  const warnings = (result?.warnings ?? []).map(({ message }) =>
    element("p", { className: "warning" }, element("b", {}, "Warning: "), message),
  );
  const tables = result && tensorTables(result);
  part("warnings").replaceChildren(
    ...warnings,
    ...(tables ? [element("pre", { className: "tensors", tabIndex: 0 }, tables)] : []),
  );
}

/** Dims a result that is not that of the text, and says why it is shown. With no reason, it is current. */
export function markStale(reason?: string): void {
  document.body.classList.toggle("stale", reason !== undefined);
  for (const label of document.querySelectorAll(".staleness")) label.textContent = reason ?? "";
}

/** A remark on what has just happened, with what can be done about it. */
export interface Notice {
  text: string;
  action?: [label: string, run: () => void];
}

/** These take the place of any before. */
export function showNotices(notices: readonly Notice[]): void {
  const rowOf = ({ text, action }: Notice): HTMLElement => {
    const row = element("p", {}, element("span", {}, text), action && button(...action));
    row.append(button("×", () => row.remove(), "Dismiss"));
    return row;
  };
  part("notices").replaceChildren(...notices.map(rowOf));
}

export const placeOf = ({ line, column }: Partial<MindlinError> = {}): Place | undefined =>
  line === undefined ? undefined : { line, column };

export function showError(error?: Partial<MindlinError>, goTo?: (place: Place) => void): void {
  const message = error?.message ?? "";
  const place = placeOf(error);
  const jump = place && goTo ? [button(`Go to line ${place.line}`, () => goTo(place))] : [];
  part("error").hidden = !error;
  part("error").replaceChildren(element("span", {}, element("b", {}, "Error: "), message), ...jump);
}

export async function showLink({ hash, held, omitted }: Link): Promise<void> {
  const field = part<HTMLInputElement>("link");
  field.value = new URL(hash, location.href).href;
  part("link-contents").textContent =
    `The link holds the problem${held.length > 0 ? `, and with it: ${held.join(", ")}` : ", and none of your files"}.`;
  part("link-note").textContent = "";
  part("link-omitted").hidden = omitted.length === 0;
  part("link-omitted").textContent = `Too large for a link, so send along: ${omitted.join(", ")}`;
  part<HTMLDialogElement>("share").showModal();
  field.select();
  // Pages that are not served securely have no clipboard, and others may be refused it.
  const isCopied = await navigator.clipboard?.writeText(field.value).then(
    () => true,
    () => false,
  );
  part("link-note").textContent = isCopied ? "Copied to the clipboard." : "Copy it from here.";
}
