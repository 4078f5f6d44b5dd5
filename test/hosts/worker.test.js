import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { InputError, parseProblem, solve as solveHere, SolveError } from "../../dist/index.js";
import * as theory from "../../dist/theory.js";
import { solve } from "../../dist/worker.js";
import { inPackage, scratchFolder } from "../support/command.js";
import { bar, collapsing, example, exampleText, rejection, yielding } from "../support/hosted.js";

const folder = scratchFolder();

/** All that a result tells, but for times on the clock, of which a worker that has the problem prepared skips some. */
const contentOf = (result) => ({
  ...result.toJSON(),
  stats: { ...result.stats, seconds: result.stats.seconds.total > 0 },
  mesh: result.mesh,
  files: [result.toVtu(), result.checkpoint()].map((bytes) => Buffer.from(bytes).toString("base64")),
  tables: [result.toCsv(), result.curvesToCsv()],
});

async function expectSame(problem, options) {
  const [there, here] = await Promise.all([solve(problem, options), solveHere(problem, options)]);
  expect(contentOf(there)).toEqual(contentOf(here));
  return there;
}

async function expectSameError(problem, options) {
  const [there, here] = await Promise.all([solve, solveHere].map((solver) => rejection(solver(problem, options))));
  const told = (error) => ({ ...error, message: error.message, result: error.result && contentOf(error.result) });
  expect(there.constructor).toBe(here.constructor);
  expect(told(there)).toEqual(told(here));
  return there;
}

describe("results", () => {
  it("of a spectrum bring their shapes", async () => {
    const [there, here] = await Promise.all([solve, solveHere].map((solver) => solver(example("shaken-block"))));
    expect([there.outputs, there.spectrum]).toEqual([here.outputs, here.spectrum]);
    expect(there.shape(3).field("u")).toEqual(here.shape(3).field("u"));
  });

  it.each(["hole", "bimaterial", "composite", "heated-film", "eight-grains"])(
    "are those of this thread for %s",
    async (name) => {
      await expectSame(example(name));
    },
  );

  it("come step by step, stay valid, and resume", async () => {
    const there = [];
    const here = [];
    const whole = await solve(yielding(), { onStep: async (step) => void there.push(step) });
    await solveHere(yielding(), { onStep: (step) => void here.push(step) });
    expect(there).toHaveLength(4);
    expect(there.map(contentOf)).toEqual(here.map(contentOf));
    expect((await solve(yielding(), { resume: there[1].checkpoint() })).curves).toEqual(whole.curves);
  });

  it("are each caller's own, when more solves start than there are workers", async () => {
    const moduli = Array.from({ length: 20 }, (_, k) => k + 1);
    const results = await Promise.all(moduli.map((E) => solve(bar(E))));
    results.forEach(({ outputs }, k) => expect(outputs.force).toBeCloseTo(moduli[k], 10));
  });

  it("come from a problem behind a proxy, as reactive frameworks make them", async () => {
    const problem = new Proxy({ ...bar(3), parameters: { a: 1 } }, {});
    expect((await solve(problem, { parameters: new Proxy({ a: 2 }, {}) })).parameters).toEqual({ a: 2 });
  });
});

describe("files", () => {
  const problem = { ...bar(1), geometry: "3d", mesh: { file: "brick.inp" }, outputs: {} };
  problem.conditions = [{ type: "fix", where: { formula: "1" }, values: { u: ["x", 0, 0] } }];
  const content = readFileSync(inPackage("test/formats/meshes/brick.inp"));

  it("come from an object or a function", async () => {
    await expectSame(problem, { files: { "brick.inp": content } });
    await expectSame(problem, { files: async () => content.toString() });
    expect((await expectSameError(problem, { files: {} })).code).toBe("missing-file");
  });

  it("fail with what the function throws", async () => {
    const fault = new TypeError("offline");
    expect(await rejection(solve(problem, { files: () => Promise.reject(fault) }))).toBe(fault);
    await expectSameError(problem, { files: () => Promise.reject(new InputError("missing-file", "gone")) });
  });
});

describe("errors", () => {
  it("keep their type, place and line", async () => {
    const error = await expectSameError(parseProblem(exampleText("hole").replace("ymin", "ymni")));
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/^conditions\[0\].*\(line \d+\).*did you mean 'ymin'/);
  });

  it("hold the steps that converged", async () => {
    const error = await expectSameError(collapsing);
    expect(error).toBeInstanceOf(SolveError);
    expect(error.result.time).toBeCloseTo(0.5, 1);
  });

  it("come from limits, and from callbacks as they were thrown", async () => {
    expect((await expectSameError(yielding(), { limits: { work: 1e7 } })).code).toBe("too-large");
    const fault = new RangeError("mine");
    const fail = () => {
      throw fault;
    };
    expect(await rejection(solve(yielding(), { onStep: fail }))).toBe(fault);
    expect(await rejection(solve(yielding(), { onProgress: fail }))).toBe(fault);
    await expectSame(bar(2));
  });
});

describe("cancellation", () => {
  it("keeps the steps that converged, after reports of progress", async () => {
    const controller = new AbortController();
    const phases = new Set();
    const onProgress = ({ phase, step }) => (phases.add(phase), step === 3 && controller.abort("enough"));
    const error = await rejection(solve(yielding(5000), { signal: controller.signal, onProgress, onStep() {} }));
    expect(error).toMatchObject({ code: "cancelled", cause: "enough" });
    expect(error.result.times.length).toBeGreaterThanOrEqual(2);
    expect([...phases]).toEqual(expect.arrayContaining(["mesh", "assembly", "factorisation"]));
    await expectSame(yielding());
  });

  it("ends a worker that is stuck, and calls that wait for one", async () => {
    const workerUrl = join(folder, "stuck.mjs");
    writeFileSync(workerUrl, "for (;;);");
    const signal = AbortSignal.timeout(100);
    const start = performance.now();
    const errors = await Promise.all(Array.from({ length: 9 }, () => rejection(solve(bar(1), { signal, workerUrl }))));
    expect(new Set(errors.map(({ code }) => code))).toEqual(new Set(["cancelled"]));
    expect(performance.now() - start).toBeLessThan(3000);
    expect((await rejection(solve(bar(1), { signal }))).code).toBe("cancelled");
    await expectSame(bar(2));
  });
});

describe("workerUrl", () => {
  it("takes a copy of the one file", async () => {
    copyFileSync(inPackage("dist/solver.js"), join(folder, "copy.mjs"));
    await expectSame(bar(2), { workerUrl: pathToFileURL(join(folder, "copy.mjs")) });
  });

  it("is named where the file is missing", async () => {
    const error = await rejection(solve(bar(2), { workerUrl: join(folder, "none.mjs") }));
    expect(error).toBeInstanceOf(SolveError);
    expect(error.message).toMatch(/none\.mjs.*'workerUrl'/);
  });
});

describe("a user's theory", () => {
  const { curve, defineTheory, findRoot, normSquared, positive, product, scalar, work } = theory;
  const creeping = defineTheory({
    name: "creeping",
    parameters: { k: positive("stress"), drag: curve("w", "stress", "Resistance") },
    fields: { w: scalar({ order: 2 }) },
    history: { slip: scalar() },
    update: ({ w }, _, { old, dt }) => ({
      slip: findRoot({
        residual: (slip) =>
          slip
            .minus(old.slip)
            .plus(product(dt, slip, slip, slip))
            .minus(dt.times(w)),
        low: -10,
        high: 10,
        failure: "no creep rate",
      }),
    }),
    energy: ({ w, slip }, { k }, { position }) =>
      product(0.5, k, normSquared(w.grad)).plus(product(slip, w, position.at(0))),
    dissipation: ({ w }, { drag }, { rate }) => work(drag(w).times(rate.w), w),
    surface: { parameters: { spring: positive("stress") }, energy: ({ w }, { spring }) => product(0.5, spring, w, w) },
  });
  const problem = (k, spring) => ({
    tables: { drag: { file: "drag.csv" } },
    geometry: "plane-strain",
    mesh: { generator: "box", size: [1, 1], cells: [3, 2] },
    materials: [{ theory: "creeping", k, drag: "drag(w)" }],
    conditions: [
      { type: "fix", where: "xmin", values: { w: "t" } },
      { type: "surface", where: "xmax", law: { spring } },
    ],
    analysis: { steps: 3 },
    outputs: { tip: { probe: "w", at: [1, 0] }, creep: { mean: "slip" } },
  });
  const options = { theories: [creeping], files: { "drag.csv": "0,1\n0.5,2\n1,2.5\n" } };

  it("travels with its local solve, history, table and surface law", async () => {
    const { outputs } = await expectSame(problem("1 + x", 2), options);
    expect(Math.min(outputs.tip, outputs.creep)).toBeGreaterThan(0.01);
  });

  it.each([
    [-1, 2, /^materials\[0\].k: -1 is not positive/],
    ["x - 0.5", 2, /^materials\[0\].k: at .* is not positive/],
    [1, 0, /^conditions\[1\].law.spring: 0 is not positive/],
    [1, "y - 0.5", /^conditions\[1\].law.spring: at .* is not positive/],
  ])("reports k = %s and a spring of %s as on this thread", async (k, spring, message) => {
    expect((await expectSameError(problem(k, spring), options)).message).toMatch(message);
  });
});

it("takes a user's theory into the unit cells of a material", async () => {
  const spring = theory.defineTheory({
    name: "spring",
    parameters: {},
    fields: { u: theory.vector({ order: 1 }) },
    energy: ({ u }, _, { position }) => theory.cosh(u.grad.at(0, 0)).times(position.at(0).plus(1)),
  });
  const mesh = { generator: "box", size: [1], cells: [3] };
  const problem = {
    geometry: "1d",
    mesh,
    materials: [{ theory: "two-scale", unitCell: { mesh, materials: [{ theory: "spring" }] } }],
    conditions: [
      { type: "clamp", where: "xmin" },
      { type: "traction", where: "xmax", value: "t" },
    ],
    analysis: { steps: 2 },
    outputs: { end: { probe: "u.x", at: [1] } },
  };
  expect((await expectSame(problem, { theories: [spring] })).outputs.end).toBeGreaterThan(0.5);
});
