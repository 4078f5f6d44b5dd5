// The files that a visitor can take away, named as `mindlin run --out` names them.
import type { Result } from "../../index.js";
import { button, element } from "../dom.js";

type Download = [name: string, content: () => string | Uint8Array];

/** Milliseconds that the browser has to start a download. */
const PATIENCE = 60_000;

function save(name: string, content: string | Uint8Array): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), PATIENCE);
}

function filesOf(result: Result): Download[] {
  const curves: Download[] =
    result.times.length > 1 || result.spectrum ? [["curves.csv", () => result.curvesToCsv()]] : [];
  const lines = Object.keys(result.lines).map((name): Download => [
    `line-${name.replace(/[^\p{L}\p{N}_-]/gu, "_").slice(0, 50)}.csv`,
    () => result.toCsv(name),
  ]);
  const fields: Download[] = result.fieldNames.length > 0 ? [["fields.vtu", () => result.toVtu()]] : [];
  return [...fields, ["outputs.csv", () => result.toCsv()], ...curves, ...lines];
}

export function downloadButtons(text: string, result?: Result): HTMLElement[] {
  const all: Download[] = [...(result ? filesOf(result) : []), ["problem.yaml", () => text]];
  return all.map(([name, content]) => button(name, () => save(name, content())));
}
