import { describe, expect, it } from "vitest";
import { check, createHandler, solve } from "../../dist/index.js";
import { defineTheory, normSquared, scalar } from "../../dist/theory.js";
import { inPackage } from "../support/command.js";
import { bodyOf, GREEDY } from "../support/greedy.js";
import { bar, rejection, yielding } from "../support/hosted.js";
import { run } from "../support/install.js";

const post = (body, init) => new Request("http://localhost/", { method: "POST", body, duplex: "half", ...init });

async function answer(request, options) {
  const response = await createHandler(options)(request);
  return { status: response.status, ...(await response.json()) };
}

it.each(Object.keys(GREEDY))("answers a request for %s in bounded time", async (name) => {
  const request = post(bodyOf(GREEDY[name]()));
  const start = process.cpuUsage();
  const { status, error } = await answer(request, { limits: { work: 1e9 } });
  expect([status, error.message]).toEqual([413, expect.stringMatching(/work|memory|unknowns/)]);
  expect(process.cpuUsage(start).user / 1e6).toBeLessThan(8);
});

describe("limits of solve", () => {
  const limits = { work: 2e8 };

  async function stepsAfforded(options) {
    let steps = 0;
    const error = await rejection(solve(yielding(500), { limits, onStep: () => void steps++, ...options }));
    expect([error.code, error.result]).toEqual(["too-large", undefined]);
    return steps;
  }

  it("change no bit", async () => {
    expect((await solve(yielding(), { limits })).toVtu()).toEqual((await solve(yielding())).toVtu());
  });

  it("count a solve's own work only, whatever else runs", async () => {
    const alone = await stepsAfforded();
    expect(alone).toBeGreaterThan(10);
    const [first, second, free] = await Promise.all([
      stepsAfforded(),
      stepsAfforded({ onProgress() {} }),
      solve(yielding(200), { onStep() {} }),
    ]);
    expect([first, second, free.times.length]).toEqual([alone, alone, 200]);
  });

  it("hold to the unknown, in check too", async () => {
    expect((await solve(bar(1, 10), { limits: { unknowns: 21 } })).stats.unknowns).toBe(21);
    expect((await rejection(check(bar(1, 10), { limits: { unknowns: 20 } }))).message).toMatch(/^mesh: .* 20 unknowns/);
  });

  it.each([{ work: 0 }, { memory: "1" }, { unknowns: NaN }, { seconds: 1 }])("refuse %o", async (limits) => {
    const fault = { code: "invalid-value", path: ["limits", Object.keys(limits)[0]] };
    expect(await rejection(solve(bar(1), { limits }))).toMatchObject(fault);
    expect(() => createHandler({ limits })).toThrow(expect.objectContaining(fault));
  });
});

describe("the handler", () => {
  it("stops reading an endless body that claims to be short", async () => {
    let sent = 0;
    const body = new ReadableStream({
      pull: (controller) => (controller.enqueue(new Uint8Array(100)), void (sent += 100)),
    });
    const request = post(body, { headers: { "content-length": "10" } });
    expect((await answer(request, { limits: { bodyBytes: 1000 } })).status).toBe(413);
    expect(sent).toBeLessThan(2000);
  });

  it("takes a body of just the limit, byte by byte", async () => {
    const bytes = [...Buffer.from(bodyOf(bar(2)))].map((byte) => Uint8Array.of(byte));
    const sent = (bodyBytes) => answer(post(ReadableStream.from(bytes)), { limits: { bodyBytes } });
    expect([(await sent(bytes.length)).status, (await sent(bytes.length - 1)).status]).toEqual([200, 413]);
  });

  const form = (...names) => names.reduce((data, name) => (data.append(name, "text"), data), new FormData());
  it.each([
    [post(), /is empty/],
    [post(form("other")), /needs a part named 'problem'/],
    [post(form("problem", "problem")), /two parts/],
    [post("--a", { headers: { "content-type": "multipart/form-data; boundary=b" } }), /form is damaged/],
    [post(new ReadableStream({ pull: (controller) => controller.error(new Error("reset")) })), /broke off/],
  ])("says what is wrong with request %#", async (request, message) => {
    expect(await answer(request)).toMatchObject({ status: 400, error: { message: expect.stringMatching(message) } });
  });

  it("stops when the client has gone", async () => {
    const request = post(bodyOf(yielding(5000)), { signal: AbortSignal.timeout(100) });
    expect(await answer(request)).toMatchObject({ status: 499, error: { code: "cancelled" } });
  });

  it("offers the host's theories", async () => {
    const fields = { u: scalar({ order: 1 }) };
    const string = defineTheory({ name: "string", parameters: {}, fields, energy: ({ u }) => normSquared(u.grad) });
    const problem = { ...bar(1), materials: [{ theory: "string" }], outputs: { mean: { mean: "u" } } };
    expect((await answer(post(bodyOf(problem)), { theories: [string] })).outputs.mean).toBeCloseTo(0.5, 12);
  });

  it("keeps nothing of a thousand solves, good and bad", () => {
    // The code that the engine compiles as it warms up is on the heap too.
    const script = `import { getHeapCodeStatistics } from "node:v8";
      import { createHandler } from "./dist/index.js";
      import { bar } from "./test/support/hosted.js";
      const handle = createHandler(), sizes = [];
      for (let k = 1; k <= 1500; k++) {
        await (await handle(new Request("http://localhost/", { method: "POST", body: JSON.stringify(bar(k % 9)) }))).text();
        if (k % 1000 !== 500) continue;
        for (const _ of [0, 1]) await new Promise((resume) => setTimeout(resume, 20, gc()));
        const { heapUsed, external } = process.memoryUsage();
        sizes.push(heapUsed + external - getHeapCodeStatistics().code_and_metadata_size);
      }
      console.log(sizes[1] - sizes[0]);`;
    const growth = run(inPackage(""), process.execPath, "--expose-gc", "--input-type=module", "--eval", script);
    expect(JSON.parse(growth)).toBeLessThan(2e6);
  });
});
