// The parts of an iterative solver, on a matrix that has a pattern and no elimination tree.
import { describe, expect, it } from "vitest";
import { Monitor } from "../../src/base/monitor.js";
import { incidence } from "../../src/kernel/incidence.js";
import { Kernel } from "../../src/kernel/kernel.js";
import { chooseSolver, estimateSolver } from "../../src/linear/choose-solver.js";
import { conjugateGradients } from "../../src/linear/iterative/conjugate-gradients.js";
import { conjugateResiduals } from "../../src/linear/iterative/conjugate-residuals.js";
import { IterativeSolver } from "../../src/linear/iterative/iterative-solver.js";
import { iterate } from "../../src/linear/iterative/krylov.js";
import { SparseMatrix } from "../../src/linear/matrix.js";
import { countPattern } from "../../src/linear/pattern.js";
import { Scaling } from "../../src/linear/scaling.js";
import { factorOf } from "../../src/linear/solver.js";
import { errorOf, expectClose } from "../support/problems.js";

const N = 40;
const range = (count) => [...Array(count).keys()];

/** Nodes in a row, each two of which share a cell. */
function chain(kernel) {
  const starts = kernel.ints(range(N).map((cell) => 2 * cell));
  const groups = kernel.ints(range(N - 1).flatMap((cell) => [cell, cell + 1]));
  return { weights: kernel.ints(Array(N).fill(1)), groupsOfCell: incidence(kernel, starts, groups) };
}

/** Springs in a row, the first node of which is tied to the ground by one more. */
function assemble(matrix, stiffnessOf) {
  const rows = matrix.pattern.firstEquation;
  matrix.reset();
  for (const node of range(N)) {
    const k = stiffnessOf(node);
    if (node === 0) matrix.add([rows[0]], [k]);
    else matrix.add([rows[node - 1], rows[node]], [k, -k, -k, k]);
  }
}

const systemOf = (kernel, matrix, apply) => ({
  size: N,
  matrix,
  preconditioner: { apply },
  scale: kernel.doubles(Array(N).fill(1)),
});

/** Pulls the last node with a unit force, and compares with the sum of the compliances. Returns the iterations. */
async function pull(kernel, matrix, apply, stiffnessOf) {
  const rows = matrix.pattern.firstEquation;
  const force = kernel.doubles(N);
  const x = kernel.doubles(N);
  force.view[rows[N - 1]] = 1;
  const run = (limit) =>
    iterate(conjugateGradients(kernel, systemOf(kernel, matrix, apply), force, x), 1e-11, limit, new Monitor());
  const { end, iterations } = await run(10 * N);
  expect(end).toBe("converged");
  let total = 0;
  expectClose(
    range(N).map((node) => x.view[rows[node]]),
    range(N).map((node) => (total += 1 / stiffnessOf(node))),
    1e-9,
  );
  expect((await run(1)).end).toBe("stalled");
  return iterations;
}

const graded = (node) => 1 + node * node;

it.each([
  ["given", range(N)],
  ["shuffled", range(N).map((group) => (7 * group) % N)],
])("solves with Jacobi's preconditioner, in the %s order of the groups", async (_, order) => {
  const kernel = new Kernel();
  const pattern = countPattern(kernel, kernel, chain(kernel), kernel.ints(order)).fill();
  expect([...pattern.firstEquation]).toEqual(order);
  expect(pattern.entries).toBe(2 * N - 1);
  const matrix = new SparseMatrix(kernel, pattern);
  assemble(matrix, graded);
  const scaling = new Scaling(kernel, matrix);
  scaling.equilibrate();
  const apply = (x) => range(2).forEach(() => kernel.call.multiplyEach(x, x, scaling.factors, N));
  await pull(kernel, matrix, apply, graded);
});

it("solves a new matrix with the factor of an old one", async () => {
  const kernel = new Kernel();
  const plan = await chooseSolver(kernel, chain(kernel), {}, new Monitor());
  const old = new SparseMatrix(kernel, plan.pattern);
  const solver = plan.createSolver(kernel, old);
  assemble(old, graded);
  await solver.update(new Monitor());
  const apply = (x) => solver.factor.apply(x);

  // Two changed springs are a change of rank two.
  const changed = (node) => graded(node) * ({ 5: 0.1, 20: 3 }[node] ?? 1);
  const matrix = new SparseMatrix(kernel, plan.pattern);
  assemble(matrix, changed);
  expect(await pull(kernel, matrix, apply, changed)).toBeLessThanOrEqual(5);
});

describe.each([
  ["conjugate gradients", conjugateGradients, [2, -1, -1]],
  ["conjugate residuals on an indefinite matrix", conjugateResiduals, [0.05, 1, 1]],
  ["conjugate residuals on an unsymmetric matrix", conjugateResiduals, [2, -1.7, 0.4]],
])("%s", (_, method, [diagonal, below, above]) => {
  function tridiagonal(kernel) {
    const pattern = countPattern(kernel, kernel, chain(kernel), kernel.ints(range(N))).fill();
    const matrix = new SparseMatrix(kernel, pattern, below === above);
    for (const node of range(N - 1)) matrix.add([node, node + 1], [diagonal, below, above, diagonal]);
    return matrix;
  }

  it("solves for several vectors at once, of any sizes and a zero among them", async () => {
    const kernel = new Kernel();
    const matrix = tridiagonal(kernel);
    const sizes = [1, 0, 1e-40, 1e30];
    const expected = sizes.map((size, v) => range(N).map((i) => size * Math.cos(v + i * i)));
    const b = kernel.doubles(sizes.length * N);
    const x = kernel.doubles(b.length);
    matrix.multiply(kernel.doubles(expected.flat()), b);
    const steps = method(
      kernel,
      systemOf(kernel, matrix, () => undefined),
      b,
      x,
    );
    expect((await iterate(steps, 1e-12, 100 * N, new Monitor())).end).toBe("converged");
    sizes.forEach((size, v) => expectClose([...x.part(v * N, N).view], expected[v], 1e-9, size || 1e-300));
  });
});

it("conjugate gradients break down on an indefinite matrix", async () => {
  const kernel = new Kernel();
  const matrix = new SparseMatrix(kernel, countPattern(kernel, kernel, chain(kernel), kernel.ints(range(N))).fill());
  assemble(matrix, (node) => (node === 20 ? -0.1 : 1));
  const steps = conjugateGradients(
    kernel,
    systemOf(kernel, matrix, () => undefined),
    kernel.doubles(range(N)),
    kernel.doubles(N),
  );
  expect((await iterate(steps, 1e-11, 10 * N, new Monitor())).end).toBe("broke-down");
});

describe("a preconditioner that is too weak", () => {
  async function weakSolver(hasFallback) {
    const kernel = new Kernel();
    const monitor = new Monitor();
    const plan = await chooseSolver(kernel, chain(kernel), {}, monitor);
    const matrix = new SparseMatrix(kernel, plan.pattern);
    assemble(matrix, graded);
    const direct = plan.createSolver(kernel, matrix);
    const build = async () => (direct.scaling.equilibrate(), { apply: () => undefined });
    const kinds = [{ cost: 5, limit: 10, isMultigrid: true, build }];
    const fallback = hasFallback ? { solver: direct, cost: 5 } : undefined;
    const solver = new IterativeSolver(kernel, { matrix, scaling: direct.scaling, kinds, fallback, isNonlinear: true });
    const x = kernel.doubles(N);
    const solve = async (options) => {
      await solver.update(monitor, options);
      await solver.solve(kernel.doubles(range(N).map((e) => Number(e === plan.pattern.firstEquation[0]))), x, monitor);
      return [...x.view];
    };
    return { solve, counts: monitor.counts };
  }

  it("gives way to a factor, which serves the rest of the step and no more", async () => {
    const { solve, counts } = await weakSolver(true);
    for (const isNear of [false, true]) expectClose(await solve({ isNear }), Array(N).fill(1), 1e-10);
    expect(counts).toMatchObject({ fallbacks: 1, factorisations: 1 });
    await solve();
    expect(counts).toMatchObject({ fallbacks: 2, factorisations: 2 });
  });

  it("gives no solution where a factor has no room", async () => {
    const error = await errorOf((await weakSolver(false)).solve);
    expect(error.code).toBe("not-converged");
    expect(error.message).toMatch(/has stalled.*would not fit in memory/);
  });
});

it("takes single precision for one large solution, unless a factor is needed", async () => {
  const kernel = new Kernel();
  const size = 2000;
  const dense = {
    weights: kernel.ints([size]),
    groupsOfCell: incidence(kernel, kernel.ints([0, 1]), kernel.ints([0])),
    centres: { coordinates: kernel.doubles(3), dimension: 3 },
  };
  const memoryOf = async (needs) => (await estimateSolver(kernel, dense, needs, new Monitor())).memory;
  const whole = await memoryOf({});
  expect(await memoryOf({ solutions: 1 })).toBe(whole - 4 * size * size);
  expect(await memoryOf({ solutions: 1, needsFactor: true })).toBe(whole);

  const plan = await chooseSolver(kernel, dense, { solutions: 1 }, new Monitor());
  const solver = plan.createSolver(kernel, new SparseMatrix(kernel, plan.pattern));
  expect(() => factorOf(solver)).toThrow(/needs a factor/);
});
