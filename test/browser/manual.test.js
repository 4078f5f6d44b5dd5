// The blocks of the manual that need a page, but for the slider of web.test.js.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { blockOf } from "../docs/pages.js";
import { inPackage } from "../support/command.js";
import { yielding } from "../support/hosted.js";
import { example, pixelsOf, serveFiles, useBrowser } from "./pages.js";

const DIST = "/node_modules/mindlin/dist/";
const pageWith = (script) =>
  `<!doctype html><mindlin-view></mindlin-view><script type="module" src="${script}"></script>`;

const FILES = {
  "/favicon.ico": "",
  "/hole.yaml": example("hole"),
  "/picture.html": blockOf("docs/web.md", "picture.html").code,
  "/picture.js": blockOf("docs/web.md", "picture.js").code,
  "/readme.html": pageWith("readme.js"),
  "/readme.js": `${blockOf("README.md", "dist/worker.js").code} window.outputs = outputs;`,
  "/viewer.html": pageWith("viewer.js"),
  "/viewer.js": `const problem = ${JSON.stringify(yielding(4))};
    ${blockOf("docs/viewer.md", "SceneRecorder").code.replace(/"mindlin\/(\w+)"/g, `"${DIST}$1.js"`)}
    window.recorded = view.scene.frames.length;
    const result = await solve(${JSON.stringify({ ...yielding(1), analysis: { steps: 1 } })});
    const [x, y, lag] = [1, 2, 3].map((value) => new Float32Array(result.field("u").values.length / 3).fill(value));
    window.showOwn = () => { ${blockOf("docs/viewer.md", "kind:").code} };`,
};
const origin = await serveFiles((url) =>
  url.startsWith(DIST) ? readFileSync(inPackage(`dist/${url.slice(DIST.length)}`)) : FILES[url],
);
const openPage = useBrowser();

it("the README's page solves", async () => {
  const page = await openPage(`${origin}/readme.html`);
  await page.waitForFunction(() => window.outputs);
  expect(await page.evaluate(() => window.outputs.concentration)).toBeCloseTo(2.34, 2);
});

it("the tutorial's picture is drawn", async () => {
  const page = await openPage(`${origin}/picture.html`);
  expect((await pixelsOf(page.locator(".stage canvas"))).colours).toBeGreaterThan(20);
});

it("the viewer's page shows recorded steps, and a scene of its own", async () => {
  const page = await openPage(`${origin}/viewer.html`);
  await page.waitForFunction(() => "showOwn" in window);
  expect(await page.evaluate(() => window.recorded)).toBe(4);
  await page.evaluate(() => window.showOwn());
  await page.getByText("ω = 2.1").first().waitFor();
  await page.getByText("Bands").first().waitFor();
});
