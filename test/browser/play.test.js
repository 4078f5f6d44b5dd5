import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { parseProblem, solve } from "../../dist/index.js";
import { inPackage, mindlin, scratchFolder } from "../support/command.js";
import { example, HOSTILE, pixelsOf, readTip, serveFiles, useBrowser } from "./pages.js";
import { BAR, download, drop, outputOf, packed, poll, press, rounded, servePlayground, share } from "./play-pages.js";

const { address, linkTo } = await servePlayground();
const openPage = useBrowser();
const folder = scratchFolder();
const site = await serveFiles((url) => {
  const path = join(folder, decodeURI(url));
  return existsSync(path) ? readFileSync(path) : undefined;
});

it("opens on the hole, whose concentration falls as the length is dragged", async () => {
  const page = await openPage(address, { viewport: { width: 1280, height: 720 } });
  const concentration = outputOf(page, "concentration");
  const solved = async (length) =>
    rounded((await solve(parseProblem(example("hole")), { parameters: { length } })).outputs.concentration);
  await poll(concentration).toBe(await solved(0.5));
  const canvas = page.locator("#result .stage canvas");
  const plot = page.locator("#trace .charts .plot");
  const before = await pixelsOf(canvas);
  const chart = await plot.boundingBox();
  const slider = await page.getByRole("slider", { name: "length" }).boundingBox();
  expect(chart.y + chart.height).toBeLessThan(720);

  await page.mouse.move(slider.x + slider.width / 2, slider.y + slider.height / 2);
  await page.mouse.down();
  await page.mouse.move(slider.x + slider.width + 20, slider.y + slider.height / 2, { steps: 12 });
  await page.mouse.up();
  await poll(concentration).toBe(await solved(5));
  expect((await pixelsOf(canvas)).digest).not.toBe(before.digest);

  await press(page, "Sweep");
  await page.getByRole("button", { name: "Sweep" }).waitFor();
  const trace = [];
  while (trace.at(-1)?.at[0] !== 5) trace.push((await plot.press("ArrowRight"), await readTip(plot)));
  expect(trace.length).toBeGreaterThanOrEqual(9);
  expect(trace[0]).toEqual({ name: "concentration", value: await solved(0.05), at: [0.05] });
  expect(trace.filter(({ value }, k) => k > 0 && value >= trace[k - 1].value)).toEqual([]);
  await plot.press("ArrowLeft");
  await plot.press("Enter");
  await poll(concentration).toBe(trace.at(-2).value);
});

it("takes a slider by keyboard, and carries the problem in links and downloads", async () => {
  const page = await openPage(linkTo(BAR), { viewport: { width: 360, height: 700 } });
  await poll(outputOf(page, "tip")).toBe(0.5);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  await page.getByRole("slider", { name: "pull" }).press("End");
  await poll(outputOf(page, "tip")).toBe(5);
  const text = BAR.replace("pull: 1", "pull: 10");
  const result = await solve(parseProblem(text));
  expect(await download(page, "fields.vtu")).toBe(Buffer.from(result.toVtu()).toString());
  expect(await download(page, "outputs.csv")).toBe(result.toCsv());
  expect(await download(page, "line-along.csv")).toBe(result.toCsv("along"));

  const other = await openPage(await share(page));
  await poll(outputOf(other, "tip")).toBe(5);
  expect(await download(other, "problem.yaml")).toBe(text);
});

it("cancels a solve that has gone stale", async () => {
  const endless = `${BAR.replace("E: 2,", "E: 2, n: 900000,").replace("[pull]", "[pull * t]")}analysis: { steps: n, record: [1] }\n`;
  const page = await openPage(linkTo(endless));
  await poll(() => page.locator("#status").textContent()).toMatch(/^Step \d+/);
  await page.getByLabel("Value of n").fill("3");
  await page.keyboard.press("Enter");
  await poll(() => page.locator("#status").textContent()).toMatch(/ 3 steps/);
  expect(await page.locator("#error").isVisible()).toBe(false);
});

it("shows an error beneath its line, as text, until it is mended", async () => {
  const page = await openPage(linkTo(`# ${HOSTILE}\n${BAR.replace("A bar", JSON.stringify(HOSTILE))}`));
  await poll(outputOf(page, "tip")).toBe(0.5);
  for (const part of ["h1", "#notes"]) expect(await page.locator(part).textContent()).toContain(HOSTILE);
  await press(page, "Edit the problem");
  await page.locator(".cm-line", { hasText: "clamp" }).click();
  await page.keyboard.press("End");
  await page.keyboard.insertText(`\n  - { type: clamp, where: "${HOSTILE}" }`);
  expect(await page.locator(".at-fault").getAttribute("data-error")).toContain(`no set '${HOSTILE}'`);
  expect(await page.locator(".at-fault").textContent()).toContain(HOSTILE);
  expect(await page.locator("#error").textContent()).toContain(`(line 10): no set '${HOSTILE}'`);
  expect(await page.locator("img:not(.cm-widgetBuffer, .example > img)").count()).toBe(0);
  await page.keyboard.press("Control+z");
  await page.locator("#error").waitFor({ state: "hidden" });
  expect(await page.locator(".at-fault").count()).toBe(0);
});

it("solves on a mesh that is dropped or chosen, and puts a small one into the link", async () => {
  const page = await openPage(linkTo(BAR));
  await poll(outputOf(page, "tip")).toBe(0.5);
  await drop(page, "notes.msh", "no mesh");
  await poll(() => page.locator("#error").textContent()).toMatch(/notes.msh.*not a mesh/);

  const sample = readFileSync(inPackage("test/formats/meshes/blocks-linear-2.msh"), "utf8");
  const name = "<img onerror=alert(1)>.msh";
  const mesh = sample.replace(/"\w+"/, JSON.stringify(HOSTILE));
  await drop(page, name, mesh);
  await page.locator("dt", { hasText: "deflection" }).waitFor();
  const text = await download(page, "problem.yaml");
  const { deflection } = (await solve(parseProblem(text), { files: { [name]: mesh } })).outputs;
  expect(deflection).toBeGreaterThan(0);
  expect(await outputOf(page, "deflection")()).toBe(rounded(deflection));
  expect((await pixelsOf(page.locator("#result .stage canvas"))).covered).toBeGreaterThan(0.1);
  expect(await page.locator("#editor").textContent()).toContain(HOSTILE);
  expect(await page.locator("h1").textContent()).toContain(name);
  expect(await page.locator("img:not(.cm-widgetBuffer, .example > img)").count()).toBe(0);

  const other = await openPage(await share(page));
  await poll(outputOf(other, "deflection")).toBe(rounded(deflection));
  const [chooser] = await Promise.all([other.waitForEvent("filechooser"), press(other, "Open a mesh")]);
  await chooser.setFiles(inPackage("test/formats/meshes/brick.inp"));
  await poll(() => other.locator("h1").textContent()).toContain("brick.inp");
  expect(await outputOf(other, "deflection")()).toBeGreaterThan(0);
});

it("runs no code from a link or a dropped file, and says what is wrong with either", async () => {
  const code = `alert("ran")`;
  const page = await openPage(`${address}#example=${encodeURIComponent(`data:text/javascript,${code}`)}`);
  const error = () => page.locator("#error").textContent();
  await poll(error).toMatch(/no example 'data:/);
  await page.goto(`${address}#problem=${packed(example("voids"))}&file:voids.mjs=${packed(code)}&theory=voids.mjs`);
  await poll(error).toMatch(/no theory 'voids'/);
  await page.goto(linkTo(BAR).slice(0, -40));
  await poll(error).toMatch(/link is cut short/);
  await drop(page, "own.mjs", code);
  await poll(error).toMatch(/runs no code; type the theory .* under 'theories'.* typed-voids.*--theory own.mjs/);
  await page.goto(linkTo(`${BAR}${"#".repeat(5e6)}`));
  await poll(error).toMatch(/link is .* too large/);
  expect(page.requested.filter((url) => !url.startsWith(address) || url.includes("voids"))).toEqual([]);
});

it("builds to static files that work from any folder, with every example in the gallery", async () => {
  // A copy of the package, with one more example that has a table.
  for (const name of ["dist", "examples", "package.json"])
    cpSync(inPackage(name), join(folder, name), { recursive: true });
  const table = `tables: { load: { file: measured.csv } }\n${BAR.replace("[pull]", "[load(pull)]")}`;
  writeFileSync(join(folder, "examples/new one.yaml"), table);
  writeFileSync(join(folder, "examples/measured.csv"), "0,0\n2,6\n");
  const built = spawn(process.execPath, ["dist/cli.js", "play", "--out", "course/week-1"], { cwd: folder });
  expect((await once(built, "exit"))[0]).toBe(0);

  const page = await openPage(`${site}/course/week-1/index.html#example=voids`);
  await poll(outputOf(page, "stress")).toBeCloseTo(0.021777, 5);
  await press(page, "Examples");
  const names = readdirSync(join(folder, "examples")).flatMap((file) => /(.*)\.yaml$/.exec(file)?.[1] ?? []);
  expect((await page.locator(".example b").allTextContents()).sort()).toEqual(names.sort());
  expect(await page.locator("section:has(> h2:text-is('Inelastic solids')) b").allTextContents()).toContain("film");
  expect(await page.getByRole("link", { name: "new one" }).locator("img").count()).toBe(0);
  await page.getByRole("link", { name: "new one" }).press("Enter");
  await poll(outputOf(page, "tip")).toBe(1.5);
});

describe("the server", () => {
  const { port } = new URL(address);
  const ask = async (path, options) => {
    const [response] = await once(request({ host: "127.0.0.1", port, path, ...options }).end(), "response");
    return response.resume().statusCode;
  };

  it("serves its own files to its own address, and nothing else", async () => {
    expect(address).toBe(`http://127.0.0.1:${port}/`);
    expect([await ask("/?from=course"), await ask("/examples/hole.yaml")]).toEqual([200, 200]);
    for (const path of [
      "/cli.js",
      "/package.json",
      "/../package.json",
      "/examples/%2e%2e/package.json",
      "/examples/",
      "/%",
    ])
      expect(await ask(path), path).toBe(404);
    expect(await ask("/", { method: "POST" })).toBe(405);
    expect(await ask("/", { headers: { host: "elsewhere.test" } })).toBe(403);
  });

  it("says what is wrong with a port", () => {
    const refusal = (...flags) => (({ status, stderr }) => `${status} ${stderr}`)(mindlin(folder, "play", ...flags));
    expect(refusal("--port", port)).toMatch(/^2 error: cannot serve on port \d+: it is in use; choose another/);
    expect(refusal("--port", "70000")).toMatch(/^2 error: --port takes a number/);
  });
});
