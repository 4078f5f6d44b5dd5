// The page of the manual, from the installed package, with no bundler and with Vite, under the strict policy.
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, createServer, preview } from "vite";
import { afterAll, beforeAll, describe, expect, inject, it } from "vitest";
import { sweep } from "../../dist/worker.js";
import { inPackage } from "../support/command.js";
import { fingerprint } from "../support/fingerprint.js";
import { exampleText, yielding } from "../support/hosted.js";
import { run } from "../support/install.js";
import { plate } from "../support/studies.js";
import { pixelsOf, serveFiles, useBrowser } from "./pages.js";

const { folder } = inject("user");
const at = (name) => join(folder, name);
const openPage = useBrowser();
const bits = await fingerprint();
/** The manual's script solves the same problem, for the lengths 0.25, 0.5 and 1. */
const shown = run(folder, process.execPath, "hole.mjs")
  .split("\n", 3)
  .map((line) => `Stress concentration ${Number(line.split(" ")[1]).toFixed(2)}`);

/** Hands the entry points to the tests. */
const ALL = `import { solve } from "../../dist/index.js";
  import { solve as solveApart, sweep } from "../../dist/worker.js";
  import { sceneOf } from "../../dist/view.js";
  import { fingerprint } from "./fingerprint.js";
  window.api = { solve, solveApart, sweep, sceneOf, fingerprint };`;

const SOURCES = {
  "/index.html": readFileSync(at("index.html"), "utf8"),
  "/main.js": readFileSync(at("main.js"), "utf8").replace("./node_modules/mindlin/dist/", "../../dist/"),
  "/picture.html": readFileSync(at("picture.html"), "utf8"),
  "/picture.js": readFileSync(at("picture.js"), "utf8").replaceAll("./node_modules/mindlin/dist/", "../../dist/"),
  "/hole.yaml": exampleText("hole"),
  "/all.html": `<!doctype html><mindlin-view></mindlin-view><script type="module" src="./all.js"></script>`,
  "/all.js": ALL,
  "/fingerprint.js": readFileSync(inPackage("test/support/fingerprint.js"), "utf8"),
  "/favicon.ico": "",
};

copyFileSync(at("node_modules/mindlin/dist/solver.js"), at("copy.js"));

const plain = await serveFiles((url) =>
  url in SOURCES
    ? SOURCES[url].replaceAll("../../dist/", "./node_modules/mindlin/dist/")
    : existsSync(at(url))
      ? readFileSync(at(url))
      : undefined,
);

function viteProject(name) {
  const root = at(name);
  mkdirSync(join(root, "public"), { recursive: true });
  const byName = (_, entry) => (entry === "index" ? "mindlin" : `mindlin/${entry}`);
  for (const [url, text] of Object.entries(SOURCES))
    writeFileSync(
      join(root, url === "/favicon.ico" ? "public" : "", url),
      text.replace(/\.\.\/\.\.\/dist\/(\w+)\.js/g, byName),
    );
  copyFileSync(at("copy.js"), join(root, "public/copy.js"));
  const serving = {
    host: "127.0.0.1",
    port: 0,
    headers: { "content-security-policy": "script-src 'self' 'wasm-unsafe-eval'" },
  };
  const input = ["index.html", "picture.html", "all.html"].map((page) => join(root, page));
  return {
    root,
    cacheDir: join(root, "node_modules/.vite"),
    configFile: false,
    logLevel: "error",
    server: serving,
    preview: serving,
    build: { rollupOptions: { input } },
  };
}

const HOSTS = {
  "no bundler": () => ({ resolvedUrls: { local: [`${plain}/`] }, close() {} }),
  "Vite in dev": async () => (await createServer(viteProject("dev"))).listen(),
  async "a Vite build"() {
    const config = viteProject("built");
    await build(config);
    return preview(config);
  },
};

/* global api */
describe.each(Object.keys(HOSTS))("with %s", (host) => {
  let server;
  beforeAll(async () => void (server = await HOSTS[host]()));
  afterAll(() => server?.close());

  async function open(name) {
    const page = await openPage(server.resolvedUrls.local[0] + name);
    if (name === "all.html") await page.waitForFunction(() => window.api);
    return page;
  }

  it("the manual's page follows its slider", async () => {
    const page = await open("index.html");
    await page.getByText(shown[1]).waitFor();
    await page.getByRole("slider").fill("0.25");
    await page.getByRole("slider").fill("1");
    await page.getByText(shown[2]).waitFor();
  });

  it("the manual's picture finds its problem file", async () => {
    const page = await open("picture.html");
    expect((await pixelsOf(page.locator(".stage canvas"))).colours).toBeGreaterThan(20);
  });

  it("both threads give the bits of Node, with a user's theory", async () => {
    const page = await open("all.html");
    expect(await page.evaluate(() => Promise.all([api.solve, api.solveApart].map(api.fingerprint)))).toEqual([
      bits,
      bits,
    ]);
    expect(page.workers()).toHaveLength(1);
  });

  it("a sweep has the rows of Node", async () => {
    const page = await open("all.html");
    const vary = { E: "log:1:100:3", radius: [1, -1] };
    const rows = await page.evaluate(
      async ([problem, vary]) => (await api.sweep(problem, { vary })).rows,
      [plate, vary],
    );
    expect(rows).toEqual((await sweep(plate, { vary })).rows);
    expect(rows.filter(({ error }) => !error)).toHaveLength(3);
  });

  it("a copy of the worker solves, is cancelled, and leaves steps that the viewer shows", async () => {
    const page = await open("all.html");
    const code = await page.evaluate(async (problem) => {
      const controller = new AbortController();
      const onStep = ({ times }) => void (times.length === 3 && controller.abort());
      const workerUrl = "copy.js";
      const error = await api
        .solveApart(problem, { signal: controller.signal, onStep, workerUrl })
        .catch((reason) => reason);
      document.querySelector("mindlin-view").scene = api.sceneOf(error.result);
      return error.code;
    }, yielding(5000));
    expect([code, page.workers()[0].url()]).toEqual(["cancelled", expect.stringMatching(/copy\.js$/)]);
    expect((await pixelsOf(page.locator(".stage canvas"))).colours).toBeGreaterThan(20);
  });
});
