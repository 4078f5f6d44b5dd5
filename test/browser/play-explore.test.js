// Sliders, the trace and the gallery, and whether a result is that of the problem beside it.
import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { inPackage } from "../support/command.js";
import { readTip, useBrowser } from "./pages.js";
import { BAR, goToEndOf, outputOf, poll, press, servePlayground, textOf } from "./play-pages.js";

const { linkTo } = await servePlayground();
const openPage = useBrowser();

const STEPPED = `${BAR.replace("E: 2,", "E: 2, n: 2,").replace("[pull]", "[pull * t]")}analysis: { steps: n, record: [1] }\n`;

async function enter(page, name, value) {
  await page.getByLabel(`Value of ${name}`).fill(String(value));
  await page.keyboard.press("Enter");
}

/** How the page presents its result. */
const presentation = (page) =>
  page.evaluate(() => ({
    isDimmed: getComputedStyle(document.querySelector("#outputs")).opacity < 0.5,
    label: document.querySelector(".staleness").textContent,
    hasResults: document.querySelector("#downloads").textContent.includes("outputs.csv"),
  }));
const CURRENT = { isDimmed: false, label: "", hasResults: true };
const STALE = { isDimmed: true, label: "Out of date: the problem has changed", hasResults: false };

it("marks old numbers and withholds their files during a solve, after Stop and after an error", async () => {
  const page = await openPage(linkTo(STEPPED));
  const shown = () => presentation(page);
  await poll(outputOf(page, "tip")).toBe(0.5);
  expect(await shown()).toEqual(CURRENT);
  await enter(page, "n", 900_000);
  await poll(textOf(page, "#status")).toMatch(/^Step \d+/);
  await poll(shown).toEqual(STALE);
  await page.locator("#solve").click();
  await poll(textOf(page, "#solve")).toBe("Solve");
  expect(await textOf(page, "#status")()).toBe("Stopped");
  expect(await shown()).toEqual(STALE);
  await enter(page, "n", 3);
  await poll(shown).toEqual(CURRENT);
  await goToEndOf(page, "geometry");
  await page.keyboard.type("d");
  await page.locator(".at-fault").waitFor();
  await poll(shown).toEqual(STALE);
  await page.keyboard.press("Backspace");
  await poll(shown).toEqual(CURRENT);
});

it("sweeps the new problem if asked during its solve", async () => {
  const page = await openPage(linkTo(BAR));
  await poll(outputOf(page, "tip")).toBe(0.5);
  // In one task, so that no solve can end in between.
  await page.evaluate(() => {
    const pull = document.querySelector("[aria-label='Value of pull']");
    const traced = document.querySelector("[aria-label='Parameter to trace']");
    Object.assign(pull, { value: "4" }).dispatchEvent(new Event("change"));
    Object.assign(traced, { value: "E" }).dispatchEvent(new Event("change"));
    document.querySelector("#trace button").click();
  });
  await page.getByRole("button", { name: "Sweep" }).waitFor();
  const plot = page.locator("#trace .charts .plot");
  await plot.press("ArrowRight");
  expect(await readTip(plot)).toEqual({ name: "tip", value: 20, at: [0.2] });
});

it("offers no negative values for a length that is set to zero", async () => {
  const text = BAR.replace("pull: 1", "pull: 1, length: 0.5").replace("E: E,", "E: E + length,");
  const page = await openPage(linkTo(text));
  const endOf = async (key) => {
    await page.getByRole("slider", { name: "length" }).press(key);
    return page.getByLabel("Value of length").inputValue();
  };
  await enter(page, "length", 0);
  expect([await endOf("End"), await endOf("Home")]).toEqual(["5", "0"]);
  await page.reload();
  expect([await endOf("End"), await endOf("Home")]).toEqual(["1", "0"]);
});

it("has a picture of each example, typed theories among one's own, and a search", async () => {
  const page = await openPage(linkTo(BAR));
  await poll(outputOf(page, "tip")).toBe(0.5);
  expect(page.requested.filter((url) => /webp|schema/.test(url))).toEqual([]);
  await press(page, "Examples");
  const names = readdirSync(inPackage("examples")).flatMap((file) => /(.*)\.yaml$/.exec(file)?.[1] ?? []);
  const pictured = await page.locator(".example:has(img) b").allTextContents();
  expect(pictured.sort(), "npm run pictures draws those that are missing").toEqual(names.sort());
  await poll(() =>
    page
      .locator(".example img")
      .first()
      .evaluate((image) => image.naturalWidth),
  ).toBe(300);
  const grouped = await page.locator("section:has(> h2:text-is('Your own theory')) b").allTextContents();
  expect(grouped.sort()).toEqual(names.filter((name) => /^typed-|^voids$/.test(name)));

  const found = () => page.locator(".example:visible b").allTextContents();
  await page.keyboard.type("COSSERAT own");
  expect(await found()).toEqual(["typed-cosserat"]);
  expect(await page.locator("#groups h2:visible").allTextContents()).toEqual(["Your own theory"]);
  expect(await page.locator("#no-match").isVisible()).toBe(false);
  await page.getByRole("searchbox").fill("triples");
  expect(await found()).toContain("hole");
  await page.keyboard.type("qq");
  await page.keyboard.press("Enter");
  expect(await page.locator("#no-match").isVisible()).toBe(true);
});

const OVERLOADED = `geometry: plane-strain
mesh: { generator: box, size: [1, 1], cells: [1, 1] }
materials:
  - { theory: j2, yieldStress: 0.6, E: 2, nu: 0 }
conditions:
  - { type: symmetry, where: [xmin, ymin] }
  - { type: traction, where: xmax, value: [t, 0] }
analysis: { steps: 4 }
`;

it("labels the steps before a failure as such, and gives their files", async () => {
  const page = await openPage(linkTo(OVERLOADED));
  await poll(() => presentation(page)).toEqual({
    isDimmed: true,
    label: "Only the steps before the error",
    hasResults: true,
  });
  expect(await page.locator("#error").isVisible()).toBe(true);
});
