import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { setTimeout as delay } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { inPackage } from "../support/command.js";
import { fingerprint, threadedPrint } from "../support/fingerprint.js";
import { useFirefox } from "./firefox.js";
import { serveFiles, useBrowser } from "./pages.js";

const PAGES = {
  "/page.html": `<!doctype html><link rel="icon" href="data:,"><script type="module" src="/page.js"></script>`,
  "/page.js": `import { solve } from "/dist/worker.js";
    import { fingerprint, threadedPrint } from "/test/support/fingerprint.js";
    const PRINTS = {
      "": fingerprint,
      "#apart": () => fingerprint(solve),
      "#threads": threadedPrint,
      "#worker": () => threadedPrint(undefined, solve),
    };
    const text = await PRINTS[location.hash]().then(JSON.stringify, String);
    document.body.append(Object.assign(document.createElement("pre"), { textContent: text }));`,
};

const ISOLATION = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };

const read = (url) =>
  /^\/(dist|test\/support)\/[\w-]+\.js$/.test(url) ? readFileSync(inPackage(url.slice(1))) : PAGES[url];
/** As on a slow network, a thread's script arrives when one thread alone would have finished. */
const readSlowly = (url) => delay(url === "/dist/thread.js" ? 2500 : 0, read(url));
const ordinary = await serveFiles(read);
const isolated = await serveFiles(readSlowly, ISOLATION);
const bits = await fingerprint();
const alone = await threadedPrint(1);

describe.each([
  ["Chromium", useBrowser],
  ["Firefox", useFirefox],
])("in %s", (_, use) => {
  const openPage = use();

  async function printOf(origin, hash) {
    const page = await openPage(`${origin}/page.html${hash}`);
    return JSON.parse(await page.textContent("pre", { timeout: 60_000 }));
  }

  it("gives the bits of Node on both threads, with no bundler and under a strict policy", async () => {
    expect(await printOf(ordinary, "")).toBe(bits);
    expect(await printOf(ordinary, "#apart")).toBe(bits);
  });

  it("uses threads in an isolated page only, from its worker too, and gives the same bits", async () => {
    const shared = { ...alone, isThreaded: availableParallelism() > 1 };
    expect(await printOf(ordinary, "#threads")).toEqual(alone);
    expect(await printOf(isolated, "#threads")).toEqual(shared);
    expect(await printOf(isolated, "#worker")).toEqual(shared);
  });
});
