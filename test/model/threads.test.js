// Passes over the cells give the same bits on any number of threads.
import { Worker as NodeWorker } from "node:worker_threads";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { Monitor } from "../../src/base/monitor.js";
import { solve } from "../../src/index.js";
import { Kernel } from "../../src/kernel/kernel.js";
import { prepare } from "../../src/run/prepare.js";
import { TangentSystem } from "../../src/solvers/system/tangent-system.js";

/** The sources have no file that a thread could run, so theirs come from the build. */
class BuiltWorker {
  static started = 0;
  addEventListener() {}
  postMessage(workerData) {
    BuiltWorker.started++;
    this.worker = new NodeWorker(new URL("../../dist/thread.js", import.meta.url), { workerData, execArgv: [] });
  }
  terminate() {
    void this.worker.terminate();
  }
}

beforeEach(() => {
  BuiltWorker.started = 0;
  vi.stubGlobal("Worker", BuiltWorker);
});
afterEach(() => vi.unstubAllGlobals());

const plate = (material, cells = 31) => ({
  geometry: "plane-strain",
  mesh: { generator: "box", size: [1, 1], cells: [cells, cells], grading: [2, 0.7] },
  materials: [material],
  conditions: [
    { type: "periodic", between: ["ymin", "ymax"] },
    { type: "fix", where: "xmin", values: { u: [0, 0] } },
    { type: "fix", where: "xmax", values: { u: ["0.01 * t", 0] } },
    { type: "body-force", value: ["t * sin(x)", "t * y"] },
  ],
  analysis: { steps: 2 },
});

const metal = { E: 400, nu: 0.3, yieldStress: 1, hardening: 10 };
const plastic = { theory: "gudmundson", ...metal, length: 0.1, orders: { plasticStrain: 2 } };
const unsymmetric = {
  theory: "borg",
  E: 400,
  nu: 0.3,
  yieldStress: 1,
  referenceRate: 0.01,
  rateSensitivity: 0.1,
  dissipativeLength: 0.1,
};
const bits = (...vectors) => vectors.map(({ view }) => Buffer.from(view.slice().buffer).toString("base64"));
const fill = ({ view }, valueAt) => view.forEach((_, i) => (view[i] = valueAt(i)));

/**
 * What `observe` returns in an irregular state, after `act`. With threads, that is repeated from the same state until
 * the others have run a good number of its pieces.
 */
async function outcome(problem, threads, { amplitude = 1e-4, act, observe }) {
  const monitor = new Monitor();
  const scope = new Kernel(threads);
  const { laws, model, assembler } = await prepare(problem, { scope }, monitor);
  const system = await TangentSystem.create(assembler, monitor);
  const context = { laws, model, assembler, system, monitor, scope };
  model.clock.set(0.5, 0.5, 2);
  scope.pool.startFor(Infinity, 1);
  try {
    for (let attempt = 0; attempt < 500; attempt++) {
      fill(model.unknowns.state, (i) => amplitude * Math.sin(i * i));
      for (const table of Object.values(laws.tables).flat()) table.view.fill(0);
      const before = scope.pool.helped;
      const result = await act(context);
      if (threads === 1 || scope.pool.helped > before + 8) return observe(context, result);
    }
    throw new Error("the other threads took no part");
  } finally {
    scope.pool.stop();
  }
}

/** Returns the outcome on one thread. */
async function expectSame(problem, experiment) {
  const alone = await outcome(problem, 1, experiment);
  for (const threads of [2, 3]) expect(await outcome(problem, threads, experiment)).toEqual(alone);
  return alone;
}

const forcesOf = ({ system: { forces } }) => bits(forces.residual, forces.magnitude);
const isUsed = (tables) => tables.some(({ view }) => view.some((value) => value !== 0));

describe("threads change no bit", () => {
  it("of the forces", async () => {
    await expectSame(plate(plastic), { act: ({ system }) => system.assembleResidual(), observe: forcesOf });
  });

  it("of the matrix, with a lift, element-wise fields and the memory of the points", async () => {
    await expectSame(plate(plastic), {
      act({ system }) {
        fill(system.change, (i) => (i % 7 === 0 ? 1e-3 : 0));
        return system.assemble(system.change);
      },
      observe(context) {
        const { system, laws } = context;
        expect(laws.inCells[0].condensationBytes).toBeGreaterThan(0);
        expect(isUsed(laws.tables.memory)).toBe(true);
        return [...forcesOf(context), ...bits(system.matrix.values, system.force, ...laws.tables.memory)];
      },
    });
  });

  it("of an unsymmetric matrix", async () => {
    await expectSame(plate(unsymmetric), {
      act: ({ system }) => system.assemble(),
      observe: ({ system: { matrix } }) => bits(matrix.values, matrix.upper),
    });
  });

  it("of products with the cells' matrices", async () => {
    await expectSame(plate(plastic), {
      async act({ scope, model, assembler, system }) {
        const { length } = model.unknowns.state;
        const images = scope.doubles(length);
        const fields = { count: 1, length, vectors: model.unknowns.state, images, transposedImages: null };
        assembler.products = scope.struct("Products", fields);
        await system.assemble();
        return images;
      },
      observe(_, images) {
        expect(isUsed([images])).toBe(true);
        return bits(images);
      },
    });
  });

  it("of the history", async () => {
    await expectSame(plate({ theory: "j2", ...metal }), {
      act: ({ laws }) => laws.inCells[0].advance(),
      observe({ laws }) {
        expect(isUsed(laws.tables.history)).toBe(true);
        return bits(...laws.tables.history);
      },
    });
  });

  it("of a load that depends on time", async () => {
    await expectSame(plate(plastic), {
      act: ({ assembler }) => assembler.updateLoads(),
      observe({ assembler: { conditions } }) {
        expect(isUsed([conditions.force])).toBe(true);
        return bits(conditions.force);
      },
    });
  });

  it("of an integral", async () => {
    const act = ({ laws }) => laws.storedEnergy();
    expect(await expectSame(plate(plastic), { act, observe: (_, energy) => energy })).toBeGreaterThan(0);
  });

  it("of the first point that fails, nor of what was added before it", async () => {
    const softening = { theory: "j2", E: 400, nu: 0.3, yieldStress: "1 - 1000 * p * (y > 0.6)" };
    const [message] = await expectSame(plate(softening), {
      amplitude: 1e-3,
      act: ({ system }) => system.assemble().catch((error) => error),
      observe: (context, error) => [error.message, ...forcesOf(context), ...bits(context.system.matrix.values)],
    });
    expect(message).toMatch(/the flow stress has fallen to zero in cell \d{3} /);
  });
});

it("starts threads for the laws of a large problem, and not of a small one", async () => {
  const run = (cells) => solve(plate({ theory: "j2", ...metal }, cells), { scope: new Kernel(2) });
  await run(11);
  expect(BuiltWorker.started).toBe(0);
  const scope = new Kernel(2);
  const monitor = new Monitor();
  const { assembler } = await prepare(plate(plastic, 90), { scope }, monitor);
  expect(BuiltWorker.started).toBe(0);
  await assembler.residual(
    { residual: scope.doubles(assembler.model.unknowns.state.length), magnitude: null },
    monitor,
  );
  scope.pool.stop();
  expect(BuiltWorker.started).toBe(1);
});
