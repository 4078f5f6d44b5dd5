// What Cloudflare's runtime asks of the handler beyond the others. It is bundled by `npx esbuild`, with worker.capnp.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, it, onTestFinished } from "vitest";
import { solve } from "../../dist/index.js";
import { bodyOf, GREEDY } from "../support/greedy.js";
import { bar, example, exampleText, yielding } from "../support/hosted.js";
import { serve } from "../support/servers.js";
import { peakMegabytes, SMALL_HEAP } from "../support/workerd.js";

const app = `import { createHandler } from "mindlin"; export default { fetch: createHandler() };`;
writeFileSync(join(inject("user").folder, "defaults.mjs"), app);

async function start(v8Flags) {
  const server = await serve("workerd", "defaults.mjs", v8Flags);
  onTestFinished(server.stop);
  const post = async (given, init) => {
    const response = await fetch(server.url, { method: "POST", body: bodyOf(given), ...init });
    return { status: response.status, ...(await response.json()) };
  };
  return { ...server, post };
}

it("the manual's bundle solves the hole within the default limits", async () => {
  const { post } = await start();
  expect((await post(exampleText("hole"))).outputs).toEqual((await solve(example("hole"))).outputs);
});

it.each(["long lines", "many frequencies", "high splines"])("stays within 128 MB for %s", async (name) => {
  const { post, pid } = await start(SMALL_HEAP);
  expect((await post(GREEDY[name]())).error.message).toContain("bytes of memory");
  expect(peakMegabytes(pid)).toBeLessThan(128);
});

it("stays within 128 MB for requests that come at once, and each fill the limit", async () => {
  const { post, pid } = await start(SMALL_HEAP);
  const answers = await Promise.all(Array.from({ length: 6 }, () => post(GREEDY["slow multigrid"]())));
  for (const { error } of answers) expect(error.message).toContain("bytes of memory");
  expect(peakMegabytes(pid)).toBeLessThan(128);
});

it("goes on after clients have left, in their turn and before it", async () => {
  const { post } = await start();
  const leaving = [0, 1].map(() => post(yielding(10_000), { signal: AbortSignal.timeout(300) }).catch(() => "left"));
  expect(await Promise.all(leaving)).toEqual(["left", "left"]);
  expect((await post(bar(3))).outputs.force).toBeCloseTo(3, 10);
});
