// What the tests of the playground share.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { afterAll, expect } from "vitest";
import { inPackage } from "../support/command.js";
import { numbersIn } from "./pages.js";

/** Serves the playground until the test file ends. */
export async function servePlayground() {
  const server = spawn(process.execPath, [inPackage("dist/cli.js"), "play", "--port", "0"]);
  afterAll(() => server.kill());
  const [address] = /http\S+/.exec(await once(server.stdout, "data"));
  return { address, linkTo: (text) => `${address}#problem=${packed(text)}` };
}

export const poll = (read) => expect.poll(read, { timeout: 30_000, interval: 30 });
export const outputOf = (page, name) => async () =>
  numbersIn(await page.locator(`#outputs dt:text-is("${name}") + dd`).textContent())[0];
export const rounded = (value) => Number(value.toPrecision(5));
export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const packed = (text) => deflateSync(text).toString("base64url");

export const BAR = `description: A bar
parameters: { E: 2, pull: 1 } # pull: 7
geometry: 1d
mesh: { generator: box, size: [1], cells: [4] }
materials:
  - { theory: elasticity, E: E, nu: 0 }
conditions:
  - { type: clamp, where: xmin }
  - { type: traction, where: xmax, value: [pull] }
outputs:
  tip: { probe: u.x, at: [1] }
  along: { line: u.x, from: [0], to: [1], points: 3 }
`;

export async function download(page, name) {
  await press(page, "Download");
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  await page.keyboard.press("Escape");
  expect(file.suggestedFilename()).toBe(name);
  return readFileSync(await file.path(), "utf8");
}

export async function drop(page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], fileName));
      return transfer;
    },
    [name, [...Buffer.from(content)]],
  );
  await page.dispatchEvent("h1", "dragover", { dataTransfer });
  expect(await page.locator("#veil").isVisible()).toBe(true);
  await page.dispatchEvent("h1", "drop", { dataTransfer });
}

export async function share(page) {
  await press(page, "Share");
  await page.locator("#share[open]").waitFor();
  return page.locator("#link").inputValue();
}

export const textOf = (page, selector) => () => page.locator(selector).first().textContent();

/** The editor draws only the lines in view, which is all of a short problem. */
export const editorText = async (page) => (await page.locator(".cm-line").allTextContents()).join("\n");

/** Puts the cursor at the end of the first line that has the text. */
export async function goToEndOf(page, text) {
  await press(page, "Edit the problem");
  await page
    .locator(".cm-line", { hasText: text })
    .first()
    .click({ position: { x: 8, y: 8 } });
  await page.keyboard.press("End");
}

/** Chooses files, given as contents by name, in the browser's own dialog. */
export async function openFiles(page, files) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.locator("#open").click()]);
  await chooser.setFiles(
    Object.entries(files).map(([name, content]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) })),
  );
}

/** An Abaqus deck of a strip of quadrilaterals between these abscissae, with the node sets Left and Right. */
export function stripDeck(xs, ys = [0, 1]) {
  const node = (i, j) => 1 + i * ys.length + j;
  const nodes = xs.flatMap((x, i) => ys.map((y, j) => [node(i, j), x, y]));
  const corners = (i, j) => [node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)];
  const cells = xs.slice(1).flatMap((_, i) => ys.slice(1).map((_, j) => [node(i, j), ...corners(i, j)]));
  const ends = (name, i) => [`*NSET, NSET=${name}`, ...ys.map((_, j) => node(i, j))];
  const lines = [
    "*NODE",
    ...nodes,
    "*ELEMENT, TYPE=CPE4",
    ...cells,
    ...ends("Left", 0),
    ...ends("Right", xs.length - 1),
  ];
  return `${lines.join("\n")}\n`;
}

/** The bar, on a strip from a file. Its tip moves by half of the strip's length. */
export const barOn = (file) => `description: A strip
geometry: plane-strain
mesh: { file: ${file} }
materials:
  - { theory: elasticity, E: 2, nu: 0 }
conditions:
  - { type: clamp, where: Left }
  - { type: traction, where: Right, value: [1, 0] }
outputs:
  tip: { max: u.x }
`;
