// Draws the gallery's pictures with the built package: each example is solved, and shown by the viewer in Chromium.
// They are kept in examples/pictures/, since solving all examples takes minutes.
//   npm run pictures              those that are missing
//   npm run pictures -- NAME...   those of these examples
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { parseProblem, solve } from "../../dist/index.js";
import { sceneOf } from "../../dist/view.js";

const SIZE = { width: 300, height: 170 };
const pathOf = (name) => `examples/pictures/${name}.webp`;

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const path = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!path) throw new Error("install Chromium, or give its path in CHROMIUM");
  return path;
}

/** Scenes of one picture each, the most telling first. */
async function scenesOf(name) {
  const problem = parseProblem(readFileSync(`examples/${name}.yaml`));
  const exported = existsSync(`examples/${name}.mjs`) ? await import(`../../examples/${name}.mjs`) : {};
  const theories = Object.values(exported).flat();
  const result = await solve(problem, { theories, files: (file) => readFileSync(`examples/${file}`) });
  const scene = sceneOf(result, { problem });
  const field = scene.mesh ? [{ ...scene, charts: [] }] : [];
  const frames = scene.frames.map(({ label }) => ({ label, fields: [] }));
  const charts = scene.charts.slice(0, 1).map((chart) => ({ frames, charts: [chart] }));
  const isOfCurves = scene.mesh?.dimension === 1 || (result.spectrum && result.spectrum.type !== "modal");
  return isOfCurves ? [...charts, ...field] : [...field, ...charts];
}

/** Runs in the page. `colours` tells a field that varies from a uniform one. */
async function draw([scene, { width, height }]) {
  const view = document.createElement("mindlin-view");
  view.style.cssText = `width: ${width}px; --mindlin-height: ${height}px; --mindlin-chart-height: ${height}px`;
  document.body.replaceChildren(view);
  view.scene = scene;
  const mesh = view.shadowRoot.querySelector(".controls [type=checkbox]");
  if (mesh?.checked) mesh.click();
  for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
  const drawn = [...view.shadowRoot.querySelectorAll("canvas")].find((canvas) => canvas.checkVisibility());
  const copy = Object.assign(document.createElement("canvas"), { width, height });
  const context = copy.getContext("2d");
  const scale = Math.min(width / drawn.width, height / drawn.height);
  const size = [scale * drawn.width, scale * drawn.height];
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  context.drawImage(drawn, (width - size[0]) / 2, (height - size[1]) / 2, ...size);
  const counts = new Map();
  for (const pixel of new Uint32Array(context.getImageData(0, 0, width, height).data.buffer))
    counts.set(pixel, (counts.get(pixel) ?? 0) + 1);
  const colours = [...counts.values()].filter((count) => count > 40).length;
  return { colours, base64: copy.toDataURL("image/webp", 0.7).split(",")[1] };
}

const all = readdirSync("examples").flatMap((file) => /(.*)\.yaml$/.exec(file)?.[1] ?? []);
const names = process.argv.length > 2 ? process.argv.slice(2) : all.filter((name) => !existsSync(pathOf(name)));
const browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu"] });
try {
  const page = await browser.newPage({ deviceScaleFactor: 2, colorScheme: "light" });
  await page.addScriptTag({ path: "dist/view.js", type: "module" });
  await page.waitForFunction("customElements.get('mindlin-view')");
  mkdirSync("examples/pictures", { recursive: true });
  for (const name of names) {
    const [first, second] = await scenesOf(name);
    if (!first) throw new Error(`the example '${name}' has neither a field nor a chart`);
    let picture = await page.evaluate(draw, [first, SIZE]);
    if (first.mesh && second && picture.colours < 8) picture = await page.evaluate(draw, [second, SIZE]);
    writeFileSync(pathOf(name), Buffer.from(picture.base64, "base64"));
    console.log(pathOf(name));
  }
} finally {
  await browser.close();
}
