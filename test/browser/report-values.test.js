// What a report shows is what the solver gives.
import { expect, it } from "vitest";
import { parseProblem, solve } from "../../dist/index.js";
import { choose, example, numbersIn, pixelsOf, pointAt } from "./pages.js";
import { useReports } from "./report-page.js";

const report = useReports();
const probe = async (problem, outputs) => (await solve({ ...problem, outputs })).outputs;

it("shows the amplitude of a harmonic response, and names the phase of any instant", async () => {
  const block = parseProblem(example("shaken-block"));
  const problem = { ...block, analysis: { type: "harmonic", frequencies: [0.1, 0.25, 0.4] } };
  const { page } = await report("block", { ...problem, outputs: { top: block.outputs.top, lag: block.outputs.lag } });
  const stage = page.locator(".stage");
  const partAt = async (at, part) => (await probe(problem, { u: { probe: "u.y", at, part } })).u[1];
  expect(await page.locator(".player b").textContent()).toBe("f = 0.25");
  const largest = await pointAt(stage, 0.5, 0.4);
  expect(largest.name).toBe("amplitude of u.y");
  expect(largest.value / (await partAt(largest.at, "amplitude"))).toBeCloseTo(1, 3);
  expect(await page.locator(".caption small").textContent()).toMatch(/^deformation × .* at phase 8[5-9]°$/);

  expect(await page.getByRole("combobox", { name: "Field" }).locator("option").allTextContents()).not.toContain(
    "energy",
  );
  expect(await page.locator(".notes").textContent()).toMatch(/has an amplitude: .*energy/);

  await choose(page, "Oscillation", "At a phase");
  await page.getByRole("slider", { name: "Phase" }).fill("60");
  const { name, value, at } = await pointAt(stage, 0.5, 0.4);
  expect([name, await page.locator(".legend b").textContent()]).toEqual(Array(2).fill("u.y at phase 60°"));
  const exact = (await partAt(at, "real")) / 2 - ((await partAt(at, "imaginary")) * Math.sqrt(3)) / 2;
  expect(value / exact).toBeCloseTo(1, 3);
  expect((await pointAt(page.locator(".charts .plot").nth(1), 0.55, 0.45)).name).toBe("lag (phase in degrees)");
});

it("keeps the energy of a mode while its stress changes sign", async () => {
  const block = { ...parseProblem(example("vibrating-block")), outputs: {}, analysis: { type: "modal", modes: 1 } };
  const { page } = await report("modes", block);
  await choose(page, "Deformation", "None");
  const readBoth = async () => {
    const tips = [];
    for (const phase of ["0", "180"]) {
      await page.getByRole("slider", { name: "Phase" }).fill(phase);
      tips.push(await pointAt(page.locator(".stage"), 0.3, 0.5));
    }
    return tips;
  };
  await choose(page, "Field", "stress");
  await choose(page, "Component", "xx");
  const [forth, back] = await readBoth();
  expect([forth.name, back.name, back.value / forth.value]).toEqual(["stress.xx", "stress.xx at phase 180°", -1]);
  await choose(page, "Field", "energy");
  const [first, second] = await readBoth();
  expect(second).toEqual(first);
  expect(first.value).toBeGreaterThan(0);
});

it.each([
  ["boundary-cavity", "stress.xx", 1],
  ["boundary-ring", "stress.yy", 2.1],
])("reads the boundary of %s where its values hold", async (name, formula, radius) => {
  const given = parseProblem(example(name));
  const problem = { ...given, method: { ...given.method, interior: false }, outputs: {} };
  problem.mesh.cells = { radial: 1, around: 4 };
  const { page } = await report(name, problem);
  await choose(page, "Component", formula.slice(-2));
  await choose(page, "Deformation", "None");
  await page.getByRole("button", { name: "Whole" }).click();
  // The first place down the middle of the picture that is drawn on lies within the rind, or on its back.
  let tip;
  for (let y = 0.1; !tip && y < 1; y += 0.04) tip = await pointAt(page.locator(".stage"), 0.5, y);
  expect(Math.hypot(...tip.at)).toBeCloseTo(radius, 2.5);
  expect(tip.value / (await probe(problem, { here: { probe: formula, at: tip.at } })).here).toBeCloseTo(1, 2);
  expect(await page.locator(".stage .tip").textContent()).toContain("on the boundary at");
  expect(await page.locator(".notes").textContent()).toMatch(/Only the boundary is drawn/);
});

it("opens a homogenization on its first case, and gives each case a scale of its own", async () => {
  const cell = parseProblem(example("fibre-cell"));
  const { page } = await report("cell", { ...cell, mesh: { ...cell.mesh, cellSize: 0.15 } });
  expect(await page.locator(".player b").textContent()).toBe("unit strain xx");
  await page.getByRole("slider", { name: "Load case" }).fill("8");
  expect(await page.locator(".player b").textContent()).toBe("unit strain gradient xy,x");
  const [, most] = numbersIn(await page.locator(".caption span").textContent());
  const [top] = numbersIn(await page.locator(".bar span").last().textContent());
  expect(top).toBeLessThanOrEqual(most);
  expect((await pixelsOf(page.locator(".stage canvas"))).colours).toBeGreaterThan(200);
});

it("gives what --refine found", async () => {
  const hole = parseProblem(example("hole"));
  hole.mesh.cells = { radial: 8, around: 4 };
  const outputs = { peak: { max: "stress.xx" } };
  const { page, stdout } = await report("hole", { ...hole, outputs }, ["--refine", "--json"]);
  const { outputs: given, refined } = JSON.parse(stdout);
  const [name, ...cells] = await page.locator("#refined td").allTextContents();
  const [coarse, fine, , percent] = numbersIn(cells.join(" "));
  expect([name, coarse, fine]).toEqual([
    "peak",
    expect.closeTo(given.peak, 5),
    expect.closeTo(refined.outputs.peak, 5),
  ]);
  expect(percent / (100 * refined.changes.peak.relative)).toBeCloseTo(1, 1);
  expect(await page.locator("main").textContent()).toContain("mindlin run hole.yaml --refine");
});

it("tells all curves of a large sweep apart, and explains every failure", async () => {
  const bar = {
    parameters: { E: 1, pull: 1 },
    geometry: "1d",
    mesh: { generator: "box", size: [1], cells: [1] },
    materials: [{ theory: "elasticity", E: "E", nu: 0 }],
    conditions: [{ type: "fix", where: "boundary", values: { u: "pull * t * x" } }],
    analysis: { steps: 2 },
    outputs: { stress: { mean: "stress.xx" }, strain: { mean: "strain.xx" } },
  };
  const failing = [-1, -2, -3, -4, -5, -6, -7, -8];
  const moduli = [1, 1.00001, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13];
  const flags = ["--vary", `E=${[...moduli, ...failing]}`, "--curves", "--workers", "1"];
  const { page } = await report("bars", bar, flags, { command: "sweep", status: 3 });
  const explained = (await page.locator(".error").allTextContents()).join("\n");
  for (const E of failing) expect(explained).toMatch(new RegExp(`E = ${E}\\b.*materials\\[0\\]`));
  expect(await page.locator("main").textContent()).toContain("--curves");

  const figure = page.locator(".charts figure").last();
  expect(await figure.locator(".key span").allTextContents()).toEqual(moduli.map((E) => `E = ${E}`));
  const colours = await figure
    .locator(".key path")
    .evaluateAll((all) => all.map((path) => path.getAttribute("stroke")));
  expect(new Set(colours).size).toBe(moduli.length);
  await figure.locator(".plot").press("ArrowUp");
  expect(await figure.locator(".tip div").allTextContents()).toEqual(["stress = 0.5", "strain = 0.5", "E = 1"]);
});
