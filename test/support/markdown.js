// The pieces of generated pages.
import { format, resolveConfig } from "prettier";

export const code = (text) => `\`${text}\``;

/** Plain text, in which only `code` keeps its meaning. */
export const escaped = (text) => text.replace(/`[^`]*`|[*<_]/g, (match) => (match.length > 1 ? match : `\\${match}`));

/** A heading that ends in a colon aligns its column to the right. */
export function table(headings, rows) {
  const head = [
    headings.map((heading) => heading.replace(/:$/, "")),
    headings.map((heading) => (heading.endsWith(":") ? "-:" : "-")),
  ];
  return [...head, ...rows]
    .map((row) => `| ${row.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`)
    .join("\n");
}

/** The text of a page from its blocks, as `npm run format` would leave it. */
export async function page(blocks) {
  const options = await resolveConfig(new URL(import.meta.url));
  return format(blocks.flat(Infinity).filter(Boolean).join("\n\n"), { ...options, parser: "markdown" });
}
