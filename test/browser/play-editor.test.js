// The editor, under real key presses: errors, completion, and a theory that is typed.
import { expect, it } from "vitest";
import { example, useBrowser } from "./pages.js";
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

const { address, linkTo } = await servePlayground();
const openPage = useBrowser();

const offered = (page) => () => page.locator(".cm-completionLabel").allTextContents();

/** The list ignores keys in the first moments after it opens, so the choice is made with the mouse. */
const pick = (page, label) => page.getByRole("option", { name: label, exact: true }).click();

it("keeps the line break when a line that shows an error is typed on", async () => {
  const hole = example("hole").replace("radial: 40, around: 24", "radial: 4, around: 2");
  const page = await openPage(linkTo(hole));
  await goToEndOf(page, "E: 1");
  await page.keyboard.press("Backspace");
  const message = () => page.locator(".at-fault").evaluate((line) => getComputedStyle(line, "::after").content);
  expect(await message()).toContain("not an empty value");
  await page.keyboard.type("200");
  await page.locator("#error").waitFor({ state: "hidden" });
  expect(await download(page, "problem.yaml")).toBe(hole.replace("E: 1\n", "E: 200\n"));

  await goToEndOf(page, "nu: 0.3");
  await page.keyboard.type(" *");
  await page.locator(".at-fault").waitFor();
  await page.keyboard.type(" 1");
  expect(await editorText(page)).toContain("\n    nu: 0.3 * 1\n    gradient:");
});

it("words a slip of YAML plainly, on its line", async () => {
  const page = await openPage(linkTo(BAR));
  await goToEndOf(page, "mesh:");
  await page.keyboard.press("Backspace");
  expect(await page.locator(".at-fault").getAttribute("data-error")).toBe("a { here is never closed; add its }");
  expect(await page.locator(".at-fault").textContent()).toMatch(/^mesh:/);
});

it("has an editor that works after a bad link", async () => {
  const page = await openPage(linkTo(BAR).slice(0, -40));
  await poll(textOf(page, "#error")).toMatch(/link is cut short/);
  await press(page, "Edit the problem");
  await page.locator(".cm-content").click();
  await page.keyboard.insertText(BAR);
  await poll(outputOf(page, "tip")).toBe(0.5);
  expect(await page.locator("#error").isVisible()).toBe(false);
});

it("completes keys, their values and the sets of a generated mesh, and describes them", async () => {
  const page = await openPage(linkTo(BAR));
  await poll(outputOf(page, "tip")).toBe(0.5);
  await goToEndOf(page, "traction");
  await page.keyboard.press("Enter");
  await page.keyboard.press("Shift+Home");
  await page.keyboard.type("  - { ty");
  await pick(page, "type");
  await page.keyboard.type("tract");
  await pick(page, "traction");
  await page.keyboard.type(", wh");
  await poll(offered(page)).toEqual(["where"]);
  await poll(textOf(page, ".cm-completionInfo")).toBe("Where it applies");
  await pick(page, "where");
  await poll(offered(page)).toEqual(["all", "boundary", "xmax", "xmin"]);
  await page.keyboard.type("xma");
  await poll(textOf(page, ".cm-completionInfo")).toBe("A set of faces (1)");
  await pick(page, "xmax");
  await page.keyboard.type(", value: [2] }");
  await poll(outputOf(page, "tip")).toBe(1.5);
});

it("completes the sets of a mesh file", async () => {
  const page = await openPage(linkTo(barOn("strip.inp").replace("where: Right", "where: Rihgt")));
  await openFiles(page, { "strip.inp": stripDeck([0, 1]) });
  await poll(textOf(page, "#error")).toMatch(/no set 'Rihgt'/);
  await goToEndOf(page, "clamp");
  for (const key of ["ArrowLeft", "ArrowLeft", "Control+Backspace", "Control+Space"]) await page.keyboard.press(key);
  await poll(async () => (await offered(page)()).sort()).toEqual(["Left", "Right", "all", "boundary"]);
});

// A bar on an elastic bed, pulled at its end: u(1) = tanh(1 / length) length / E, where length^2 = E / bed.
const BEDDED = `geometry: 1d
mesh: { generator: box, size: [1], cells: [20] }
materials: [{ theory: bedded, E: 1, bed: 4 }]
conditions: [{ type: clamp, where: xmin }, { type: traction, where: xmax, value: [1] }]
outputs: { tip: { probe: u.x, at: [1] } }
`;
const THEORY = [
  "theories:",
  "  bedded:",
  "    parameters: { E: positive, bed: positive }",
  "    fields: { u: { type: vector, order: 2 } }",
  "    energy: E / 2 * norm(grad(u))^2 + bde / 2 * norm(u)^2",
];

it("takes a typed theory, marks a fault at its column, and keeps the theory in a link and through a reload", async () => {
  const page = await openPage(linkTo(BEDDED));
  await goToEndOf(page, "outputs");
  for (const line of THEORY) {
    for (const key of ["Escape", "Enter", "Shift+Home"]) await page.keyboard.press(key);
    await page.keyboard.type(line);
  }
  const column = THEORY[4].indexOf("bde") + 1;
  await poll(textOf(page, "#error")).toContain(`(line 10, column ${column})`);
  expect(await page.locator(".at-column").textContent()).toBe("bde");

  await press(page, "Explore");
  await press(page, "Go to line 10");
  for (const key of ["Delete", "Delete", "Delete"]) await page.keyboard.press(key);
  await page.keyboard.type("bed");
  const tip = Math.tanh(2) / 2;
  await poll(outputOf(page, "tip")).toBeCloseTo(tip, 4);
  const link = await share(page);
  expect(link.startsWith(`${address}#problem=`)).toBe(true);
  await page.reload();
  await poll(outputOf(page, "tip")).toBeCloseTo(tip, 4);
  await poll(outputOf(await openPage(link), "tip")).toBeCloseTo(tip, 4);
});
