// The viewer in other people's pages.
import { expect, it } from "vitest";
import { parseProblem } from "../../dist/index.js";
import { choose, example, numbersIn, painted, pixelsOf, pointAt, readTip } from "./pages.js";
import { prescribed, show, useViewer } from "./view-page.js";

/* global view */
const open = await useViewer();
const square = prescribed("quad", 1, 2, "x");

it("has a width wherever its content decides that, and still fits a phone", async () => {
  const { page, stage, canvas } = await open(square);
  const parents = [
    ["div", "display: flex"],
    ["div", "display: grid; place-items: center"],
    ["div", "display: flex; flex-direction: column; align-items: center"],
    ["div", "float: left"],
    ["dialog", ""],
  ];
  for (const [tag, style] of parents) {
    await page.evaluate(
      ([name, cssText]) => {
        const parent = Object.assign(document.createElement(name), { style: cssText });
        parent.append(view);
        document.body.replaceChildren(parent);
        parent.showModal?.();
      },
      [tag, style],
    );
    for (const width of [1000, 360]) {
      await page.setViewportSize({ width, height: 800 });
      const box = await stage.boundingBox();
      expect(box.width, `${tag} ${style}`).toBeGreaterThan(0.7 * width);
      expect(box.x + box.width, `${tag} ${style}`).toBeLessThan(width);
    }
    expect((await pixelsOf(canvas)).covered).toBeGreaterThan(0.3);
  }
});

it("draws any number of views, also after the page has used up the graphics contexts", async () => {
  const { page, canvas } = await open(square, { viewport: { width: 400, height: 500 } });
  const { digest } = await pixelsOf(canvas);
  await page.evaluate(() => {
    for (let k = 0; k < 19; k++)
      document.body.append(Object.assign(document.createElement("mindlin-view"), { scene: view.scene }));
  });
  expect(await canvas.count()).toBe(20);
  for (const k of [0, 19]) expect((await pixelsOf(canvas.nth(k))).digest).toBe(digest);

  await page.evaluate(() => {
    window.others = Array.from({ length: 17 }, () => document.createElement("canvas").getContext("webgl2"));
  });
  await page.getByRole("button", { name: "Zoom out" }).first().click();
  const smaller = await pixelsOf(canvas.nth(0));
  const same = await pixelsOf(canvas.nth(1));
  expect(smaller.covered / same.covered).toBeCloseTo(1 / 1.5 ** 2, 1);
});

it("leaves a section where it is when the view changes", async () => {
  const cavity = { ...parseProblem(example("cavity")), outputs: {} };
  cavity.mesh.cells = { radial: 6, around: 2 };
  cavity.materials = [{ theory: "elasticity", E: 1, nu: 0.3 }];
  const { page, stage } = await open(cavity);
  const slider = page.getByRole("slider", { name: "Position of the section" });
  await choose(page, "Section", "Across z");
  await slider.fill("30");
  const position = await slider.getAttribute("aria-valuetext");
  for (const name of ["Whole", "Detail", "Whole"]) {
    await page.getByRole("button", { name }).click();
    expect(await slider.getAttribute("aria-valuetext"), name).toBe(position);
  }
  expect(Number(await slider.inputValue())).toBeLessThan(10);
  const { at } = await pointAt(stage, 0.5, 0.5);
  expect(at[2]).toBeCloseTo(numbersIn(position)[0], 1);
});

it("reads an amplitude and a magnitude between nodes from the components there", async () => {
  const { page, stage } = await open();
  const showWave = (dimension) => {
    const points = Float64Array.of(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0).slice(0, 6 * dimension);
    const blocks = [
      { type: ["line", "quad"][dimension - 1], nodes: Int32Array.of(0, 1, 2, 3).slice(0, 2 * dimension) },
    ];
    const column = (left, right) => Float32Array.of(left, right, right, left).slice(0, 2 * dimension);
    // The tip of this vector runs round an ellipse with half axes |6 x - 3| and 1.
    const fields = [{ name: "w", values: { x: column(-3, 3) }, imaginary: { y: column(1, 1) } }];
    const quantity = { field: "w", component: "magnitude" };
    const frames = [{ label: "", fields }];
    view.scene = { mesh: { dimension, points, blocks }, kind: "frequencies", frames, charts: [], quantity };
  };
  await page.evaluate(showWave, 2);
  for (const x of [0.4, 0.51]) {
    const { name, value, at } = await pointAt(stage, x, 0.5);
    expect([name, value]).toEqual(["peak of |w|", expect.closeTo(Math.max(Math.abs(6 * at[0] - 3), 1), 3)]);
  }
  await page.evaluate(showWave, 1);
  await choose(page, "Component", "x");
  await painted(page);
  await page.locator(".profile .plot").press("ArrowRight");
  await page.keyboard.press("Shift+ArrowRight");
  const { value, at } = await readTip(page.locator(".profile"));
  expect([at, value]).toEqual([[0.625], 0.75]);
  await show(page, square);
  expect(await page.getByRole("combobox", { name: "Oscillation" }).count()).toBe(0);
});
