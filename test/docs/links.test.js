// Every link of the manual leads to a file, and to a heading in it.
import { existsSync } from "node:fs";
import { posix } from "node:path";
import { expect, it } from "vitest";
import { inPackage } from "../support/command.js";
import { nodesOf, pageAt, PATHS, wordsOf } from "./pages.js";

/** As GitHub makes them: lower case, without punctuation, and numbered where they repeat. */
function anchorsOf({ tree }) {
  const plain = nodesOf(tree, "heading").map((heading) =>
    wordsOf(heading)
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
  return plain.map((anchor, k) => {
    const earlier = plain.slice(0, k).filter((other) => other === anchor).length;
    return earlier > 0 ? `${anchor}-${earlier}` : anchor;
  });
}

const linksOf = ({ path, tree }) =>
  nodesOf(tree, "link", "image", "definition")
    .filter(({ url }) => !/^\w+:/.test(url))
    .map(({ url }) => {
      const [file, anchor] = url.split("#");
      return { url, anchor, target: file ? posix.join(posix.dirname(path), file) : path };
    });

const leads = ({ target, anchor }) =>
  anchor === undefined ? existsSync(inPackage(target)) : pageAt(target) && anchorsOf(pageAt(target)).includes(anchor);

it.each(PATHS)("the links of %s resolve", (path) => {
  expect(linksOf(pageAt(path)).flatMap((link) => (leads(link) ? [] : link.url))).toEqual([]);
});

it("the README leads to every page, and straight to those in docs/ itself", () => {
  const reached = new Set(["README.md"]);
  for (const path of reached) for (const { target } of linksOf(pageAt(path))) if (pageAt(target)) reached.add(target);
  const listed = linksOf(pageAt("README.md")).map(({ target }) => target);
  const isMissed = (path) => !reached.has(path) || (posix.dirname(path) === "docs" && !listed.includes(path));
  expect(PATHS.filter(isMissed)).toEqual([]);
});
