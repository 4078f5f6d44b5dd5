// Hands a picture to the user as a file.
import { element } from "./dom.js";

/** Milliseconds that the browser has to start a download. */
const PATIENCE = 60_000;

export function save(title: string, ending: string, content: Blob): void {
  const stem = title.match(/[\p{L}\p{N}]+/gu)?.join("-") ?? "figure";
  const href = URL.createObjectURL(content);
  element("a", { href, download: `${stem.slice(0, 80)}.${ending}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), PATIENCE);
}
