// What goes into a paper: a chosen range, files, and the printed page.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { parseProblem } from "../../dist/index.js";
import { choose, example, HOSTILE, numbersIn, pixelsOf, pointAt } from "./pages.js";
import { prescribed, useViewer } from "./view-page.js";

/* global view */
const open = await useViewer();
const square = prescribed("quad", 1, 2, "x");
const film = { ...parseProblem(example("film")), analysis: { steps: 3 } };
film.mesh.cells = [1, 10];

async function download(page, button) {
  const [file] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

/** The texts of an SVG file by their places, and the points of its first curve. */
const readSvg = (page, bytes) =>
  page.evaluate((text) => {
    const root = new DOMParser().parseFromString(text, "image/svg+xml");
    const place = (node) => ["x", "y"].map((axis) => Number(node.getAttribute(axis)));
    return {
      faults: root.querySelectorAll("parsererror, img, script").length,
      texts: [...root.querySelectorAll("text")].map((node) => [node.textContent, ...place(node)]),
      curve: root.querySelector("g path").getAttribute("d"),
    };
  }, String(bytes));

const isDark = ([red, green, blue]) => red < 110 && green < 60 && blue > 70;
const isBright = ([red, green, blue]) => red > 200 && green > 200 && blue < 110;

it("takes a colour range, says what it clips, and refuses one that is upside down", async () => {
  const { page, stage, canvas } = await open(square);
  const [low, high] = await page.getByRole("spinbutton").all();
  const automatic = await pixelsOf(canvas, [0.6, 0.4]);
  await high.fill("0.5");
  expect([automatic.colour, (await pixelsOf(canvas, [0.6, 0.4])).colour].map(isBright)).toEqual([false, true]);
  expect(await page.locator(".bar span").last().textContent()).toBe("0.5");
  expect(await page.locator(".caption span").textContent()).toBe("min 0 · max 1 · colours clipped to the bar");
  expect((await pointAt(stage, 0.6, 0.4)).value).toBeGreaterThan(0.6);
  await page.evaluate(() => view.update({ ...view.scene }));
  expect(await page.locator(".bar span").last().textContent()).toBe("0.5");

  await low.fill("2");
  expect(await page.locator(".limits").textContent()).toContain("low must be below high");
  expect((await pixelsOf(canvas)).digest).toBe(automatic.digest);
  await choose(page, "Field", "stress");
  expect([await low.inputValue(), await high.inputValue()]).toEqual(["", ""]);
});

it("saves the picture as a large PNG on white, with its colour bar", async () => {
  const { page } = await open(square, { colorScheme: "dark" });
  const { name, bytes } = await download(page, page.getByRole("button", { name: "Save the picture as PNG" }));
  const { width, colours } = await page.evaluate(async (base64) => {
    const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${base64}`)).blob());
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    const at = ([x, y]) => [...context.getImageData(x * image.width, y * image.height, 1, 1).data];
    // A corner, the two sides of the body, and the two ends of the bar.
    const places = [0.01, 0.01, 0.29, 0.4, 0.71, 0.4, 0.02, 0.888, 0.98, 0.888];
    return { width: image.width, colours: [0, 2, 4, 6, 8].map((k) => at(places.slice(k))) };
  }, bytes.toString("base64"));
  expect([name, width, colours[0]]).toEqual(["u-x.png", 2400, [255, 255, 255, 255]]);
  expect(colours.slice(1).map(isDark), String(colours)).toEqual([true, false, true, false]);
  expect(isBright(colours[4])).toBe(true);
});

it("draws a stress-strain curve from its origin, and saves it as SVG with each point in its place", async () => {
  const { page } = await open(film);
  const figure = page.locator(".charts figure").first();
  const { name, bytes } = await download(page, figure.getByRole("button", { name: "Save the chart as SVG" }));
  const { faults, texts, curve } = await readSvg(page, bytes);
  expect([name, faults]).toEqual(["stress.svg", 0]);
  const [[, left], [, , bottom]] = texts.filter(([text]) => text === "0");
  const [, right] = texts.find(([text]) => text === "0.02");
  const [, , tick] = texts.find(([text]) => text === "0.4");
  const pixels = numbersIn(curve);
  const { x, y } = await page.evaluate(() => view.scene.charts[0].series[0]);
  // The label of a tick on y stands 4 pixels below it.
  const read = pixels.map((at, k) =>
    k % 2 ? (0.4 * (at + 4 - bottom)) / (tick - bottom) : (0.02 * (at - left)) / (right - left),
  );
  expect(read).toEqual([0, 0, ...x.flatMap((at, k) => [at, y[k]])].map((value) => expect.closeTo(value, 3)));
  // The chart on the screen has that line too.
  const before = await pixelsOf(figure.locator("canvas"));
  await page.evaluate(() =>
    view.update({
      ...view.scene,
      charts: [{ ...view.scene.charts[0], series: [{ ...view.scene.charts[0].series[0], fromOrigin: false }] }],
    }),
  );
  expect((await pixelsOf(figure.locator("canvas"))).digest).not.toBe(before.digest);
});

it("keeps the texts of a saved chart as text", async () => {
  const { page } = await open();
  await page.evaluate((label) => {
    const series = [1, 2].map((y) => ({ label: `${label}\u0001${y}`, x: [0, 1], y: [0, y] }));
    view.scene = { frames: [], charts: [{ title: label, x: { label }, y: { label }, series }] };
  }, HOSTILE);
  const { faults, texts } = await readSvg(
    page,
    (await download(page, page.getByRole("button", { name: "SVG" }))).bytes,
  );
  expect([faults, texts.filter(([text]) => text.startsWith(HOSTILE)).length]).toEqual([0, 5]);
});

it("prints the picture with its colour bar and all charts, within the page and without controls", async () => {
  const { page } = await open(film);
  await page.evaluate(() => {
    view.scene = { ...view.scene, charts: Array(7).fill(view.scene.charts[0]) };
    addEventListener("beforeprint", () => (window.printed = view.shadowRoot.querySelector(".paper").childElementCount));
  });
  await page.pdf();
  expect([await page.evaluate(() => window.printed), await page.locator(".paper > *").count()]).toEqual([8, 0]);

  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await page.emulateMedia({ media: "print" });
  await page.setViewportSize({ width: 700, height: 800 });
  const plate = page.locator("canvas:visible");
  expect(isBright((await pixelsOf(plate, [0.98, 0.888])).colour)).toBe(true);
  expect((await plate.boundingBox()).width).toBeLessThan(700);
  expect([
    await page.locator("svg:visible").count(),
    await page.locator(":is(button, select):visible").count(),
  ]).toEqual([7, 0]);
});
