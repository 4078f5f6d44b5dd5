// The handler of the manual, from the installed package, in real runtimes.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, inject, it, onTestFinished } from "vitest";
import { solve } from "../../dist/index.js";
import { inPackage } from "../support/command.js";
import { fingerprint } from "../support/fingerprint.js";
import { bodyOf, GREEDY } from "../support/greedy.js";
import { bar, collapsing, example, exampleText, rejection, yielding } from "../support/hosted.js";
import { COMMANDS, serve } from "../support/servers.js";

const { folder } = inject("user");

const PRINTING = `${readFileSync(inPackage("test/support/fingerprint.js"), "utf8")
  .replace("../../dist/index.js", "mindlin")
  .replace("../../dist/theory.js", "mindlin/theory")}
  export default { fetch: async ({ method }) => new Response(method === "POST" ? await fingerprint() : "ready") };`;
writeFileSync(join(folder, "printing.mjs"), PRINTING);

const bits = await fingerprint();
const hole = await solve(example("hole"));
const typed = await solve(example("typed-cosserat"));
const plastic = await solve(yielding());

const onBrick = {
  ...bar(1),
  geometry: "3d",
  mesh: { file: "blocks.msh" },
  tables: { f: { file: "data/f.csv" } },
  conditions: [{ type: "fix", where: "all", values: { u: ["f(1) * x", 0, 0] } }],
  outputs: { strain: { mean: "strain.xx" } },
};

describe.each(Object.keys(COMMANDS))("in %s", (runtime) => {
  let server;
  beforeAll(async () => (server = await serve(runtime, "app.mjs")));
  afterAll(() => server?.stop());

  async function post(given, init) {
    const response = await fetch(server.url, { method: "POST", body: bodyOf(given), ...init });
    return { status: response.status, ...(await response.json()) };
  }

  it("solves YAML and JSON to the same bits", async () => {
    expect(await post(exampleText("hole"))).toMatchObject({ status: 200, outputs: hole.outputs });
    expect(await post(yielding())).toMatchObject({ status: 200, curves: plastic.curves });
  });

  it("gives the same bits in all fields, linear and nonlinear", async () => {
    const printing = await serve(runtime, "printing.mjs");
    onTestFinished(printing.stop);
    expect(await (await fetch(printing.url, { method: "POST" })).text()).toBe(bits);
  });

  it("solves with a theory that the request gives as formulas, to the same bits", async () => {
    expect(await post(exampleText("typed-cosserat"))).toMatchObject({ status: 200, outputs: typed.outputs });
  });

  it("gives the line and the column of a fault in such a formula", async () => {
    const text = exampleText("typed-cosserat").replace("length^2 * curvature", "length^2 * curvatrue");
    const { status, error } = await post(text);
    expect([status, error.code, error.path]).toEqual([400, "unknown-name", ["theories", "micropolar", "energy"]]);
    expect(text.split("\n")[error.line - 1].slice(error.column - 1)).toMatch(/^curvatrue/);
  });

  it("reads the files of a form, and none of the host", async () => {
    const form = bodyOf({ problem: onBrick, "data/f.csv": "0,0\n2,0.5\n" });
    form.set("blocks.msh", new Blob([readFileSync(inPackage("test/formats/meshes/blocks-linear-4-binary.msh"))]));
    expect((await post("", { body: form })).outputs.strain).toBeCloseTo(0.25, 12);
    for (const file of ["package.json", join(folder, "package.json"), server.url, "constructor"])
      expect(await post({ ...bar(1), mesh: { file } })).toMatchObject({ status: 400, error: { code: "missing-file" } });
  });

  it("answers bad input with 400, a failed solve with 422, and a GET with 405", async () => {
    const { status, error } = await post(exampleText("hole").replace("ymin", "ymni"));
    expect([status, error.name, error.code, error.path[0]]).toEqual([400, "InputError", "unknown-name", "conditions"]);
    expect(exampleText("hole").split("\n")[error.line - 1]).toContain("ymin");
    const failed = await post(collapsing);
    expect(failed).toMatchObject({ status: 422, error: { name: "SolveError", code: "not-converged" } });
    expect(failed.result.time).toBeCloseTo(0.5, 1);
    const response = await fetch(server.url);
    expect([response.status, response.headers.get("allow")]).toEqual([405, "POST"]);
  });

  it("answers 413 past each limit", async () => {
    const body = new Blob([`#${"-".repeat(1 << 20)}`]).stream();
    const answers = [
      [await post("", { body, duplex: "half" }), "bytes in a request"],
      [await post(bar(1, 30_000)), "50000 unknowns"],
      [await post(GREEDY["a dense factor"]()), "bytes of memory"],
    ];
    for (const [answer, unit] of answers)
      expect(answer).toMatchObject({
        status: 413,
        error: { code: "too-large", message: expect.stringContaining(unit) },
      });
  });

  it("gives each their own answer while requests overlap, fail, run out of work and leave", async () => {
    const left = rejection(post(yielding(60), { signal: AbortSignal.timeout(30) }));
    const moduli = Array.from({ length: 12 }, (_, k) => k + 1);
    const [long, failed, short, ...bars] = await Promise.all(
      [yielding(5000), collapsing, yielding(), ...moduli.map((E) => bar(E))].map((problem) => post(problem)),
    );
    expect([(await left).name, long.status, failed.status]).toEqual(["TimeoutError", 413, 422]);
    expect(long.error.message).toContain("units of work");
    expect(short.curves).toEqual(plastic.curves);
    bars.forEach(({ outputs }, k) => expect(outputs.force).toBeCloseTo(moduli[k], 10));
    expect((await post(yielding())).curves).toEqual(plastic.curves);
  });

  it("keeps its memory flat over a thousand solves", async () => {
    const fresh = await serve(runtime, "app.mjs");
    onTestFinished(fresh.stop);
    const sizes = [];
    for (let k = 1; k <= 1200; k++) {
      const { outputs } = await (await fetch(fresh.url, { method: "POST", body: JSON.stringify(bar(k)) })).json();
      expect(outputs.force / k).toBeCloseTo(1, 10);
      if (k % 1000 === 200) sizes.push(fresh.megabytes());
    }
    // Engines enlarge their young heap by steps of some 20 MB. A leak of kernels would add twice this bound.
    expect(sizes[1] - sizes[0]).toBeLessThan(80);
  });
});
