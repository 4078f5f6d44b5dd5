// Pages as a user meets them, in an engine other than V8. The bits of whole fields are in same-bits.test.js.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { expect, it, onTestFinished } from "vitest";
import { parseProblem, solve } from "../../dist/index.js";
import { blockOf } from "../docs/pages.js";
import { inPackage } from "../support/command.js";
import { END_KEY, useFirefox } from "./firefox.js";
import { example, numbersIn, serveFiles } from "./pages.js";

const DIST = "/node_modules/mindlin/dist/";
const FILES = Object.fromEntries(
  ["index.html", "main.js"].map((name) => [`/${name}`, blockOf("docs/web.md", name).code]),
);
const origin = await serveFiles((url) =>
  url.startsWith(DIST) ? readFileSync(inPackage(`dist/${url.slice(DIST.length)}`)) : FILES[url],
);
const openPage = useFirefox();

const poll = (read) => expect.poll(read, { timeout: 60_000 });
const outputsOf = async (name, parameters) => (await solve(parseProblem(example(name)), { parameters })).outputs;

it("the manual's page solves in a worker, and follows its slider", async () => {
  const page = await openPage(`${origin}/index.html`);
  const expectShown = async (length) => {
    const { concentration } = await outputsOf("hole", { length });
    await poll(() => page.textContent("output")).toBe(`Stress concentration ${concentration.toFixed(2)}`);
  };
  await expectShown(0.5);
  await page.type("input", END_KEY);
  await expectShown(1);
});

it("the playground solves its first example, and a link with a theory as formulas", async () => {
  const server = spawn(process.execPath, [inPackage("dist/cli.js"), "play", "--port", "0"]);
  onTestFinished(() => server.kill());
  const [address] = /http\S+/.exec(await once(server.stdout, "data"));
  const link = `${address}#problem=${deflateSync(example("typed-cosserat")).toString("base64url")}`;
  for (const [url, name] of [
    [address, "hole"],
    [link, "typed-cosserat"],
  ]) {
    const page = await openPage(url);
    const [first] = Object.values(await outputsOf(name));
    await poll(async () => numbersIn(await page.textContent("#outputs dd"))[0]).toBe(Number(first.toPrecision(5)));
    await page.textContent("#error[hidden]");
  }
});
