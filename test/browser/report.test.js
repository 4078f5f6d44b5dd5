import { statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { parseProblem, solve } from "../../dist/index.js";
import { example, HOSTILE, numbersIn, pixelsOf, pointAt } from "./pages.js";
import { useReports } from "./report-page.js";

const report = useReports();

const valueOf = async (page, name) => numbersIn(await page.locator(`dt:text-is("${name}") + dd`).textContent())[0];

it("holds the fields, curves, outputs and inputs in one file that asks for no other", async () => {
  const { page, file, result } = await report("film", example("film"), ["--set", "length=0.2"]);
  expect(await page.title()).toBe("The size effect in a plastically sheared film");
  expect(await valueOf(page, "stress")).toBeCloseTo(result.outputs.stress, 6);
  expect(await valueOf(page, "length")).toBe(0.2);
  expect(await page.locator("#problem").textContent()).toBe(example("film"));
  expect(await page.locator("main").textContent()).toContain("mindlin run film.yaml --set length=0.2");
  expect(await page.locator(".charts figcaption b").allTextContents()).toEqual(["stress", "strain", "profile"]);
  expect((await pixelsOf(page.locator(".stage canvas"))).colours).toBeGreaterThan(200);

  await page.getByRole("slider", { name: "Step" }).fill("9");
  const { name, value, at } = await pointAt(page.locator(".stage"), 0.5, 0.3);
  const problem = { ...parseProblem(example("film")), outputs: { here: { probe: name, at } } };
  const { curves } = await solve(problem, { parameters: { length: 0.2 } });
  expect(value / curves.here[9]).toBeCloseTo(1, 3);
  expect(page.requested).toEqual([pathToFileURL(file).href]);
  expect(statSync(file).size).toBeLessThan(1.5e6);
  expect(await page.locator("details").textContent()).toMatch(/# three .*Permission.*# uplot .*Permission/s);
});

it("shows the converged steps of a failed run, and keeps names, warnings and the reason as text", async () => {
  const problem = {
    description: `</title>${HOSTILE}<!--`,
    geometry: "1d",
    mesh: {
      nodes: [[0], [0.5], [1]],
      cells: [
        {
          type: "line",
          nodes: [
            [0, 1],
            [1, 2],
          ],
        },
      ],
      sets: { [HOSTILE]: { cells: [0] } },
    },
    materials: [
      { theory: "j2", E: 100, nu: 0, yieldStress: "1 - 4 * p" },
      { theory: "elasticity", where: HOSTILE, E: 1e4, nu: 0 },
    ],
    conditions: [{ type: "fix", where: "boundary", values: { u: "t * x" } }],
    outputs: { [HOSTILE]: { probe: "strain.xx", at: [0.5] }, [`${HOSTILE}2`]: { line: "u.x", from: [0], to: [1] } },
  };
  const { page, result } = await report("limit", problem, [], { status: 3 });
  expect(await page.locator(".error").textContent()).toMatch(/stopped early.*cannot go on from t = /);
  expect(await page.locator(".player span").textContent()).toBe(`${result.times.length} / ${result.times.length}`);
  expect(await page.title()).toBe(problem.description);
  for (const part of ["h1", "dt", ".warning", ".charts figcaption b", "#problem"])
    expect(await page.locator(part).first().textContent(), part).toContain(HOSTILE);
  expect(await page.locator("img").count()).toBe(0);
  expect((await pixelsOf(page.locator(".profile canvas"))).covered).toBeGreaterThan(0.01);
});

it("gives its numbers without scripts, on a phone", async () => {
  const phone = { javaScriptEnabled: false, viewport: { width: 360, height: 700 } };
  const { page, result } = await report("layer", example("cosserat-layer"), [], phone);
  expect(await valueOf(page, "stress")).toBeCloseTo(result.outputs.stress, 4);
  expect(await page.locator("#waiting").textContent()).toMatch(/scripts, which are blocked/);
  for (const card of await page.locator(".card").all()) expect((await card.boundingBox()).width).toBeLessThan(360);
});

it("opens a band diagram on a mode that deforms, shades its gap, and shows the mode of a point on a click", async () => {
  const { page, result } = await report("crystal", example("phononic-crystal"));
  const label = page.locator(".player output b");
  const plot = page.locator(".charts .plot");
  expect(await label.textContent()).toMatch(/^band 1, k = 157, 157/);
  await plot.scrollIntoViewIfNeeded();
  const colourAt = async (y) => (await pixelsOf(plot.locator("canvas"), [0.3, y])).colour.join();
  expect(await colourAt(0.39)).not.toBe(await colourAt(0.81));

  const before = (await pixelsOf(page.locator(".stage canvas"))).digest;
  const { value } = await pointAt(plot, 0.2, 0.07);
  expect(value).toBeGreaterThan(result.outputs.gapEnd);
  await page.mouse.down();
  await page.mouse.up();
  await expect.poll(() => label.textContent()).toMatch(new RegExp(`^band 6, .* f = ${value}$`));
  expect((await pixelsOf(page.locator(".stage canvas"))).digest).not.toBe(before);
});
