// Files that are brought, and what the browser keeps of the visitor's work.
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { inPackage } from "../support/command.js";
import { example, pixelsOf, useBrowser } from "./pages.js";
import {
  BAR,
  barOn,
  download,
  editorText,
  goToEndOf,
  openFiles,
  outputOf,
  poll,
  press,
  servePlayground,
  share,
  stripDeck,
  textOf,
} from "./play-pages.js";

const { linkTo } = await servePlayground();
const openPage = useBrowser();

const filesIn = (link) => [...new URLSearchParams(new URL(link).hash).keys()].filter((key) => key.startsWith("file:"));

it("links only the files that the problem names or includes, and lists them", async () => {
  const page = await openPage(linkTo(`# not on a.inp or b.inp\n${BAR}`));
  for (const name of ["a.inp", "b.inp"]) {
    await openFiles(page, { [name]: stripDeck([0, 1]) });
    await poll(textOf(page, "h1")).toBe(`${name} under its own weight`);
  }
  const deck = "*HEADING\n** *INCLUDE, INPUT=a.inp\n*INCLUDE, INPUT=parts/nodes.inp\n";
  await openFiles(page, { "c.inp": deck });
  await poll(textOf(page, "#error")).toMatch(/no file 'parts\/nodes.inp' here; drop it together with 'c.inp'/);
  await openFiles(page, { "nodes.inp": stripDeck([0, 1, 2]), "c.inp": deck });
  await poll(textOf(page, "h1")).toBe("c.inp under its own weight");
  const link = await share(page);
  expect(filesIn(link)).toEqual(["file:c.inp", "file:nodes.inp"]);
  expect(await page.locator("#link-contents").textContent()).toMatch(/with it: c.inp, nodes.inp\.$/);
  await poll(outputOf(await openPage(link), "deflection")).toBe(await outputOf(page, "deflection")());
});

it("keeps edits through a reload, and gives them back after a mesh or an example", async () => {
  const page = await openPage(linkTo(BAR));
  await goToEndOf(page, "description");
  await page.keyboard.type(" of mine");
  await page.reload();
  const mine = BAR.replace("A bar", "A bar of mine");
  const isBack = async () => {
    await poll(textOf(page, "h1")).toBe("A bar of mine");
    await press(page, "Edit the problem");
    await poll(() => editorText(page)).toBe(mine);
  };
  await isBack();

  await openFiles(page, { "strip.inp": stripDeck([0, 1]) });
  await poll(textOf(page, "#notices")).toContain("“A bar of mine” was replaced.");
  await press(page, "Undo");
  await isBack();

  const openExample = async () => {
    await press(page, "Examples");
    await page.locator(".example:has(b:text-is('bimaterial'))").click();
    await poll(textOf(page, "h1")).toBe(/description: (.*)/.exec(example("bimaterial"))[1]);
  };
  await openExample();
  await press(page, "Undo");
  await isBack();
  // As in the moment after Undo, before the address has followed.
  await page.evaluate('history.replaceState(history.state, "", "#example=bimaterial")');
  await openExample();
  await page.goBack();
  await isBack();

  await openExample();
  await page.reload();
  await poll(textOf(page, "h1")).not.toBe("Playground");
  await press(page, "Examples");
  expect(await page.locator(".draft b").allTextContents()).toEqual(["A bar of mine", "strip.inp under its own weight"]);
  await page.locator(".draft").last().getByRole("button", { name: "Delete" }).click();
  await press(page, "Delete for good");
  await poll(() => page.locator(".draft").count()).toBe(1);
  await page.locator(".draft b").click();
  await isBack();
});

it("keeps a mesh that is too large for a link, and asks for one in the page's own terms", async () => {
  const page = await openPage(linkTo(barOn("large.inp")));
  const advice = /no file 'large.inp' here; check its name, or drop it on this page/;
  await poll(textOf(page, "#error")).toMatch(advice);
  await openFiles(page, { "large.inp": `** ${randomBytes(70_000).toString("base64")}\n${stripDeck([0, 3])}` });
  await poll(outputOf(page, "tip")).toBe(1.5);
  expect(filesIn(await share(page))).toEqual([]);
  expect(await page.locator("#link-omitted").textContent()).toMatch(/send along: large.inp/);
  await page.reload();
  await poll(outputOf(page, "tip")).toBe(1.5);

  await openFiles(page, { "large.inp": stripDeck([0, 5]) });
  await poll(outputOf(page, "tip")).toBe(2.5);
  await press(page, "Undo");
  await poll(outputOf(page, "tip")).toBe(1.5);
});

it("says so if the browser keeps nothing, and still undoes", async () => {
  const before = () => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  };
  const page = await openPage(linkTo(BAR), { before });
  await poll(outputOf(page, "tip")).toBe(0.5);
  expect(await page.locator("#unsaved").isVisible()).toBe(false);
  await openFiles(page, { "strip.inp": stripDeck([0, 1]) });
  await page.locator("#unsaved").waitFor();
  await press(page, "Undo");
  await poll(outputOf(page, "tip")).toBe(0.5);
});

it("takes a named .json as data, and tells how to use a file that is not named", async () => {
  const text = example("coupled-bar");
  const material = readFileSync(inPackage("examples/coupled-bar.json"));
  const page = await openPage(linkTo(text));
  await poll(textOf(page, "#error")).toMatch(/no file '.*\.json' here/);
  await openFiles(page, { "coupled-bar.json": material, "other.json": material });
  await page.locator("#outputs dt").first().waitFor();
  expect(await download(page, "problem.yaml")).toBe(text);
  expect(await page.locator("#notices").textContent()).toContain("homogenized: { file: other.json }");

  await openFiles(page, { "bar.yaml": BAR.replace("[pull]", "[measured(pull)]") });
  await poll(textOf(page, "#error")).toMatch(/measured/);
  await openFiles(page, { "measured.csv": "0,0\n2,6\n" });
  await press(page, "Add it as a table");
  await poll(outputOf(page, "tip")).toBe(1.5);
});

it("opens a dropped mesh whole, wherever its cells are finest", async () => {
  const page = await openPage(linkTo(BAR));
  const xs = [...Array(20).keys(), ...Array.from({ length: 21 }, (_, k) => 20 + k / 20)];
  await openFiles(page, { "graded.inp": stripDeck(xs, [0, 0.5, 1]) });
  await page.locator("dt", { hasText: "deflection" }).waitFor();
  const digest = async () => (await pixelsOf(page.locator("#result .stage canvas"))).digest;
  const first = await digest();
  await press(page, "Detail");
  expect(await digest()).not.toBe(first);
  await press(page, "Whole");
  expect(await digest()).toBe(first);
});

it("opens a link as the first release wrote it", async () => {
  const stored = (name) => readFileSync(inPackage(`test/stored/format-1/${name}`), "utf8");
  const table = new URL(linkTo(stored("history.csv"))).hash.replace("#problem", "file%3Ahistory.csv");
  const page = await openPage(`${linkTo(stored("strip.yaml"))}&${table}`);
  const [[name, value]] = Object.entries(JSON.parse(stored("outputs.json")).strip);
  await poll(async () => (await outputOf(page, name)()) / value).toBeCloseTo(1, 3);
});
