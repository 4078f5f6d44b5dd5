// Drives the viewer's pages in Chromium. A test fails if its page logs an error or breaks its content policy.
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { inPackage } from "../support/command.js";
import { findProgram } from "./programs.js";

/** Text that would show as an element, and run, wherever it is taken for markup. */
export const HOSTILE = "</script><img src=x onerror=alert(1)>";

export const example = (name) => readFileSync(inPackage(`examples/${name}.yaml`), "utf8");

const findChromium = () => findProgram("Chromium", ["chromium", "chromium-browser", "google-chrome"]);

/** Returns a function that opens a page, in one browser for the whole test file. */
export function useBrowser() {
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  let browser;
  beforeAll(async () => void (browser = await chromium.launch({ executablePath: findChromium(), args })));
  afterAll(() => browser.close());
  return async (url, { before, ...options } = {}) => {
    const page = await browser.newPage({ viewport: { width: 1000, height: 800 }, ...options });
    const faults = [];
    const requests = [];
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("dialog", (dialog) => (faults.push(`dialog: ${dialog.message()}`), dialog.stop()));
    page.on("request", (request) => requests.push(request.url()));
    await page.addInitScript(() =>
      addEventListener("securitypolicyviolation", (event) => console.error(`blocked ${event.blockedURI}`)),
    );
    if (before) await page.addInitScript(before);
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return Object.assign(page, { requested: requests });
  };
}

/** Serves what `read` returns for a path, under the strict policy, until the test file ends. */
export async function serveFiles(read, headers = {}) {
  const types = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };
  const server = createServer(async ({ url }, response) => {
    const content = await read(url);
    response.writeHead(content === undefined ? 404 : 200, {
      "content-type": types[extname(url)] ?? "text/plain",
      "content-security-policy": "script-src 'self' 'wasm-unsafe-eval'",
      ...headers,
    });
    response.end(content);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  afterAll(() => server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

export const painted = (page) =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

/** The share of a canvas that is drawn on, its number of colours, a digest, and the colour at a place in it. */
export async function pixelsOf(canvas, place = [0.5, 0.5]) {
  await canvas.waitFor();
  await painted(canvas.page());
  return canvas.evaluate((element, [x, y]) => {
    const context = new OffscreenCanvas(element.width, element.height).getContext("2d");
    context.drawImage(element, 0, 0);
    const pixels = new Uint32Array(context.getImageData(0, 0, element.width, element.height).data.buffer);
    return {
      covered: pixels.filter(Boolean).length / pixels.length,
      colours: new Set(pixels).size,
      digest: pixels.reduce((sum, pixel) => (Math.imul(sum, 31) + pixel) | 0, 0),
      colour: [...context.getImageData(x * element.width, y * element.height, 1, 1).data],
    };
  }, place);
}

export const numbersIn = (text) => (text.replaceAll("−", "-").match(/-?\d[\d.]*(e-?\d+)?/g) ?? []).map(Number);

/** What the note in a picture says: the name, the value and the place. */
export async function readTip(scope) {
  await painted(scope.page());
  const [first, second] = await scope.locator(".tip:visible div").allTextContents();
  if (first === undefined) return undefined;
  const [name, value] = first.split(" = ");
  return { name, value: numbersIn(value)[0], at: numbersIn(second) };
}

/** Points at a place in a picture, given in shares of its width and height. */
export async function pointAt(scope, x, y) {
  await scope.scrollIntoViewIfNeeded();
  await painted(scope.page());
  const box = await scope.boundingBox();
  await scope.page().mouse.move(box.x + x * box.width, box.y + y * box.height);
  return readTip(scope);
}

export const choose = (scope, name, label) => scope.getByRole("combobox", { name }).selectOption({ label });
