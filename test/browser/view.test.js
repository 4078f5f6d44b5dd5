import { describe, expect, it } from "vitest";
import { parseProblem, solve } from "../../dist/index.js";
import { choose, example, HOSTILE, numbersIn, painted, pixelsOf, pointAt, readTip } from "./pages.js";
import { prescribed, probe, show, useViewer } from "./view-page.js";

/* global view, sceneFor */
const open = await useViewer();

const hole = parseProblem(example("hole"));
hole.mesh.cells = { radial: 20, around: 8 };

describe("a plane body", () => {
  it("is framed where its cells are small, and reads as the solver's probes do", async () => {
    const { page, stage, canvas } = await open(hole);
    expect((await pixelsOf(canvas)).colours).toBeGreaterThan(200);
    expect(await pointAt(stage, 0.05, 0.85)).toBeUndefined();
    const near = await pointAt(stage, 0.06, 0.4);
    expect(near.name).toBe("stress.xx");
    expect(Math.hypot(...near.at)).toBeLessThan(2.5);
    await choose(page, "Component", "von Mises");
    const mises = await pointAt(stage, 0.06, 0.4);
    await choose(page, "Field", "u");
    const magnitude = await pointAt(stage, 0.06, 0.4);
    const [a, b, c] = ["stress.xx", "mises(stress)", "norm(u)"].map((formula) => ({ probe: formula, at: near.at }));
    const exact = await probe(hole, { a, b, c });
    expect([near.value, mises.value, magnitude.value]).toEqual(
      Object.values(exact).map((value) => expect.closeTo(value, 3)),
    );

    await page.getByRole("button", { name: "Whole" }).click();
    expect((await pointAt(stage, 0.5, 0.5)).at).toEqual([expect.closeTo(30, -1), expect.closeTo(30, -1)]);
  });

  it("has the colours of its bar, which rise evenly in lightness", async () => {
    const { page, stage, canvas } = await open(prescribed("quad", 1, 2, "x"));
    await choose(page, "Deformation", "None");
    const bar = numbersIn(await page.locator(".bar").evaluate((element) => element.style.background));
    const stops = Array.from({ length: bar.length / 3 }, (_, k) => bar.slice(3 * k, 3 * k + 3));
    const light = (byte) => ((byte / 255 + 0.055) / 1.055) ** 2.4;
    const lightness = stops.map(([r, g, b]) => Math.cbrt(0.2126 * light(r) + 0.7152 * light(g) + 0.0722 * light(b)));
    const rises = lightness.slice(1).map((level, k) => level - lightness[k]);
    expect(Math.min(...rises)).toBeGreaterThan(0.6 * Math.max(...rises));
    for (const x of [0.35, 0.49, 0.65]) {
      const { value } = await pointAt(stage, x, 0.4);
      const k = Math.floor(value * (stops.length - 1));
      const share = (value * (stops.length - 1)) % 1;
      const { colour } = await pixelsOf(canvas, [x, 0.4]);
      stops[k].forEach((channel, i) =>
        expect(Math.abs(colour[i] - channel - share * (stops[k + 1][i] - channel))).toBeLessThan(5),
      );
    }
  });

  it("deforms, shows its mesh, and moves by mouse and keyboard", async () => {
    const { page, stage, canvas } = await open(prescribed("quad", 1, 2, "x / 100"));
    const middle = async () => (await pointAt(stage, 0.5, 0.5)).at;
    const magnified = await middle();
    const plain = await pixelsOf(canvas);
    await choose(page, "Deformation", "None");
    expect((await middle())[0] / magnified[0]).toBeCloseTo(1.1, 3);
    await choose(page, "Deformation", "× 10");
    await page.getByLabel("Mesh", { exact: true }).check();
    expect((await pixelsOf(canvas)).digest).not.toBe(plain.digest);

    await middle();
    await page.mouse.down();
    await pointAt(stage, 0.55, 0.6);
    await page.mouse.up();
    expect((await pointAt(stage, 0.551, 0.6)).at).toEqual(magnified.map((coordinate) => expect.closeTo(coordinate, 2)));
    const before = await pixelsOf(canvas);
    await page.mouse.wheel(0, 200);
    await expect.poll(async () => (await pixelsOf(canvas)).covered).toBeLessThan(0.5 * before.covered);

    await page.keyboard.press("Home");
    expect((await readTip(stage)).at).toEqual(magnified.map((coordinate) => expect.closeTo(coordinate, 2)));
    await page.keyboard.press("ArrowUp");
    expect((await readTip(stage)).at[1]).toBeGreaterThan(magnified[1] + 0.03);
  });

  it("reads a value at a tap, and zooms with two fingers", async () => {
    const phone = { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true };
    const { page, stage, canvas } = await open(prescribed("quad", 1, 2, "x"), phone);
    await stage.tap();
    const { value, at } = await readTip(stage);
    expect(value).toBeCloseTo(at[0], 4);
    const box = await stage.boundingBox();
    const before = await pixelsOf(canvas);
    const session = await page.context().newCDPSession(page);
    const fingers = (gap) => [-1, 1].map((side) => ({ x: 195, y: box.y + box.height / 2 + side * gap }));
    await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(80) });
    for (const gap of [60, 40])
      await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(gap) });
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    expect((await pixelsOf(canvas)).covered / before.covered).toBeCloseTo(0.25, 1);
  });
});

it("interpolates every kind of cell exactly, on faces and in a filled section", async () => {
  const { page, stage } = await open();
  const cells = Object.entries({ triangle: 2, quad: 2, tetra: 3, wedge: 3, hexahedron: 3 });
  for (const [[cellType, dimension], order] of cells.flatMap((cell) => [1, 2].map((degree) => [cell, degree]))) {
    const label = `${cellType} of order ${order}`;
    const problem = prescribed(cellType, order, dimension, "(1 + x^2 + 2 * y^2 + 3 * z^2 + x * y * z) / 100");
    const exact = async (at) => (await probe(problem, { here: { probe: "u.x", at } })).here;
    await show(page, problem);
    const outer = await pointAt(stage, 0.47, 0.53);
    expect(outer.value / (await exact(outer.at)), label).toBeCloseTo(1, 3);
    if (dimension === 2) continue;
    expect(outer.at[2], label).toBe(1);
    await choose(page, "Section", "Across z");
    await page.getByRole("slider", { name: "Position of the section" }).fill("60");
    const inner = await pointAt(stage, 0.47, 0.53);
    expect(inner.at[2], label).toBeCloseTo(0.6, 4);
    expect(inner.value / (await exact(inner.at)), label).toBeCloseTo(1, 3);
  }
});

it("takes away the half of a 3D body that faces the viewer, wherever it is turned", async () => {
  const { page, stage, canvas } = await open(prescribed("hexahedron", 1, 3, "z / 100"));
  const whole = await pixelsOf(canvas);
  await choose(page, "Section", "Across z");
  const half = await pixelsOf(canvas);
  expect(half.covered / whole.covered).toBeCloseTo(0.75, 1);
  // The face is filled, in the colour of the middle of the scale.
  expect(half.colour[1]).toBeLessThan(0.8 * whole.colour[1]);
  expect(half.colour[3]).toBe(255);
  await page.locator(".area").focus();
  for (let k = 0; k < 20; k++) await page.keyboard.press("ArrowLeft");
  expect((await readTip(stage)).at[2]).toBeCloseTo(0.5, 4);
  await choose(page, "Section", "None");
  expect((await pointAt(stage, 0.5, 0.5)).at[2]).toBe(0);
});

describe("steps", () => {
  it("move a profile along steady axes, by slider, by playing and by a click on a curve", async () => {
    const { page } = await open({ ...prescribed("line", 2, 1, "t * x^2"), analysis: { steps: 10 } });
    const profile = page.locator(".profile .plot");
    const curve = page.locator(".charts .plot");
    const readEnd = async () => {
      await profile.focus();
      for (let k = 0; k < 5; k++) await page.keyboard.press("Shift+ArrowRight");
      return [await readTip(profile), (await profile.locator(".dot").boundingBox()).y];
    };
    const [last, top] = await readEnd();
    expect(last).toEqual({ name: "u.x", value: 1, at: [1] });
    await page.getByRole("slider", { name: "Step" }).fill("4");
    const [half, lower] = await readEnd();
    expect(half.value).toBe(0.5);
    expect(lower - top).toBeGreaterThan(100);
    const between = await pointAt(profile, 0.63, 0.7);
    expect(between.value).toBeCloseTo(0.5 * between.at[0] ** 2, 4);

    const { at } = await pointAt(curve, 0.8, 0.25);
    await page.mouse.down();
    await page.mouse.up();
    expect(await page.locator(".player b").textContent()).toBe(`t = ${at[0]}`);
    await page.getByRole("button", { name: "Play" }).click();
    await page.waitForFunction(() => view.frame < 3);
    await page.getByRole("button", { name: "Pause" }).click();
    const paused = await page.evaluate(() => view.frame);
    await page.waitForTimeout(500);
    expect(await page.evaluate(() => view.frame)).toBe(paused);
  });

  it("plot one output against another, and keep the user's choices on an update", async () => {
    const film = { ...parseProblem(example("film")), analysis: { steps: 4 } };
    const { page } = await open(film);
    const { curves } = await solve(film);
    const figure = page.locator(".charts figure").first();
    const readFirst = async () => (await figure.locator(".plot").press("ArrowLeft"), readTip(figure));
    expect(await readFirst()).toEqual({ name: "stress", value: expect.closeTo(curves.stress[0], 4), at: [0.005] });
    await choose(figure, "against", "t");
    await choose(page, "Field", "energy");
    await page.getByRole("slider", { name: "Step" }).fill("1");
    await page.evaluate(async (problem) => view.update(await sceneFor(problem)), film);
    expect((await readFirst()).at).toEqual([0.25]);
    expect([await page.locator(".legend b").textContent(), await page.evaluate(() => view.frame)]).toEqual([
      "energy",
      1,
    ]);
  });
});

it("zooms into a chart by a drag, and back by a double click", async () => {
  const { page } = await open(prescribed("line", 2, 1, "x"));
  const plot = page.locator(".profile .plot");
  const whole = await pixelsOf(plot.locator("canvas"));
  const [from] = (await pointAt(plot, 0.3, 0.65)).at;
  await page.mouse.down();
  await pointAt(plot, 0.4, 0.55);
  await pointAt(plot, 0.5, 0.45);
  await page.mouse.up();
  expect((await pointAt(plot, 0.3, 0.65)).at[0]).toBeGreaterThan(from + 0.02);
  await plot.dblclick();
  expect((await pixelsOf(plot.locator("canvas"))).digest).toBe(whole.digest);
});

/** Two modes of one square, of which the first is purely imaginary, and a band diagram that picks them. */
function showModes(label) {
  const mesh = {
    dimension: 2,
    points: Float64Array.of(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0),
    blocks: [{ type: "quad", nodes: Int32Array.of(0, 1, 2, 3) }],
  };
  const x = Float32Array.of(0, 0, 2, 2);
  const frames = [{ values: {}, imaginary: { x } }, { values: { x } }].map((field, k) => ({
    label: `${label} ${k}`,
    fields: [
      { name: "u", ...field },
      { name: label, ...field },
    ],
  }));
  const ticks = [0, 1].map((at) => ({ at, label }));
  const series = [1, 100].map((y, k) => ({ label: `${label} ${k}`, x: [0.5], y: [y], style: "points", frames: [k] }));
  const bands = [{ from: 5, to: 20, label }];
  const charts = [{ title: label, x: { label, ticks }, y: { label, log: true }, series, bands }];
  view.scene = { mesh, kind: "modes", frames, charts, notes: [label] };
}

it("lets modes oscillate with their imaginary parts, and picks them from a band diagram", async () => {
  const { page, stage } = await open();
  await page.evaluate(showModes, "mode");
  const largest = await pointAt(stage, 0.5, 0.5);
  expect(largest).toMatchObject({ name: "amplitude of u.x", value: expect.closeTo(2 * largest.at[1], 3) });
  await choose(page, "Oscillation", "At a phase");
  expect(await pointAt(stage, 0.5, 0.5)).toMatchObject({ name: "u.x at phase 0°", value: 0 });
  const plot = page.locator(".charts .plot");
  // On a logarithmic axis the gap lies halfway between the two points.
  const shade = async (y) => (await pixelsOf(plot.locator("canvas"), [0.7, y])).colour;
  expect((await shade(0.41))[0]).toBeGreaterThan(200);
  expect((await shade(0.15))[0]).toBeLessThan(200);
  expect(await pointAt(plot, 0.52, 0.1)).toMatchObject({ name: "mode", value: 100 });
  await plot.press("Enter");
  const still = await pointAt(stage, 0.5, 0.5);
  expect(still.value).toBeCloseTo(2 * still.at[1], 3);

  await page.getByRole("slider", { name: "Mode" }).fill("0");
  await page.getByRole("button", { name: "Play" }).click();
  const value = async () => (await pointAt(stage, 0.5, 0.5)).value;
  await expect.poll(value, { timeout: 20_000 }).toBeLessThan(-0.5);
  await expect.poll(value, { timeout: 20_000 }).toBeGreaterThan(0.5);
});

it("keeps every text of a scene as text", async () => {
  const { page, stage } = await open();
  await page.evaluate(showModes, HOSTILE);
  await choose(page, "Field", HOSTILE);
  await pointAt(stage, 0.5, 0.5);
  for (const part of [".tip:visible", ".legend b", ".player b", ".notes", ".charts figcaption", ".charts .key"])
    expect(await page.locator(part).textContent(), part).toContain(HOSTILE);
  await pointAt(page.locator(".charts .plot"), 0.52, 0.1);
  expect(await page.locator(".charts .tip").textContent()).toContain(HOSTILE);
  expect(await page.locator("img").count()).toBe(0);
});

it("says what is missing without WebGL, and still gives the range and the curves", async () => {
  const before = () => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return kind.startsWith("webgl") ? null : getContext.call(this, kind, ...rest);
    };
  };
  const { page } = await open(hole, { before });
  expect(await page.getByRole("alert").textContent()).toMatch(/no WebGL 2.*ParaView/);
  const { peak } = await probe(hole, { peak: { max: "stress.xx" } });
  expect(numbersIn(await page.locator(".caption span").textContent())[1]).toBeCloseTo(peak, 2);
  expect((await pixelsOf(page.locator(".charts canvas"))).covered).toBeGreaterThan(0.01);
});

it("follows the page's colour scheme, survives a move, and refuses a faulty scene", async () => {
  const { page, canvas } = await open(hole);
  const chart = page.locator(".charts canvas");
  const picture = await pixelsOf(canvas);
  const light = await pixelsOf(chart);
  await page.evaluate(() => void (document.documentElement.style.colorScheme = "dark"));
  await expect.poll(async () => (await pixelsOf(chart)).digest).not.toBe(light.digest);
  await page.evaluate(() => document.body.append(view));
  await painted(page);
  expect((await pixelsOf(canvas)).digest).toBe(picture.digest);

  // An element of another document is not yet a viewer, as one is before the module has loaded.
  await page.evaluate(() => {
    const early = document.implementation.createHTMLDocument().createElement("mindlin-view");
    view.replaceWith(Object.assign(early, { scene: view.scene }));
    window.view = early;
  });
  const faults = await page.evaluate(() => {
    const { scene } = view;
    const short = [{ label: "", fields: [{ name: "u", values: { x: new Float32Array(3) } }] }];
    const attempts = [{ scene: { outputs: {} } }, { scene: { ...scene, frames: short } }, { frame: 1 }];
    return attempts.map((attempt) => {
      try {
        return Object.assign(view, attempt) && "taken";
      } catch ({ name, code, message }) {
        return `${name} ${code} ${message}`;
      }
    });
  });
  expect(faults).toEqual([
    expect.stringMatching(/^InputError invalid-value scene: .*sceneOf/),
    expect.stringMatching(/^InputError invalid-value scene.frames\[0\].fields\[0\]: .*Float32Array/),
    expect.stringMatching(/^InputError invalid-value there is no frame 1/),
  ]);
  expect((await pixelsOf(canvas)).digest).toBe(picture.digest);
});
