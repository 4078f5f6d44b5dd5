// The parts of an iterative solver, on a matrix that has a pattern and no elimination tree.
import { expect, it } from "vitest";
import { Monitor } from "../../src/base/monitor.js";
import { incidence } from "../../src/kernel/incidence.js";
import { Kernel } from "../../src/kernel/kernel.js";
import { chooseSolver, estimateSolver } from "../../src/linear/choose-solver.js";
import { conjugateGradients } from "../../src/linear/iterative/conjugate-gradients.js";
import { SparseMatrix } from "../../src/linear/matrix.js";
import { countPattern } from "../../src/linear/pattern.js";
import { Scaling } from "../../src/linear/scaling.js";
import { factorOf } from "../../src/linear/solver.js";
import { expectClose } from "../support/problems.js";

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

/** Pulls the last node with a unit force, and compares with the sum of the compliances. Returns the iterations. */
function pull(kernel, matrix, preconditioner, stiffnessOf) {
  const rows = matrix.pattern.firstEquation;
  const force = kernel.doubles(N);
  const x = kernel.doubles(N);
  force.view[rows[N - 1]] = 1;
  let iterations = 1;
  const stopping = { maximumIterations: 10 * N, isDone: (error) => (iterations++, error < 1e-11) };
  expect(conjugateGradients(kernel, { matrix, preconditioner }, force, x, stopping)).toBe(true);
  let total = 0;
  expectClose(
    range(N).map((node) => x.view[rows[node]]),
    range(N).map((node) => (total += 1 / stiffnessOf(node))),
    1e-9,
  );
  expect(conjugateGradients(kernel, { matrix, preconditioner }, force, x, { ...stopping, maximumIterations: 1 })).toBe(
    false,
  );
  return iterations;
}

const graded = (node) => 1 + node * node;

it.each([
  ["given", range(N)],
  ["shuffled", range(N).map((group) => (7 * group) % N)],
])("solves with Jacobi's preconditioner, in the %s order of the groups", (_, order) => {
  const kernel = new Kernel();
  const pattern = countPattern(kernel, kernel, chain(kernel), kernel.ints(order)).fill();
  expect([...pattern.firstEquation]).toEqual(order);
  expect(pattern.entries).toBe(2 * N - 1);
  const matrix = new SparseMatrix(kernel, pattern);
  assemble(matrix, graded);
  const scaling = new Scaling(kernel, matrix);
  scaling.equilibrate();
  const apply = (x) => range(2).forEach(() => kernel.call.multiplyEach(x, x, scaling.factors, N));
  pull(kernel, matrix, { apply }, graded);
});

it("solves a new matrix with the factor of an old one", async () => {
  const kernel = new Kernel();
  const plan = await chooseSolver(kernel, chain(kernel), {}, new Monitor());
  const old = new SparseMatrix(kernel, plan.pattern);
  const solver = plan.createSolver(kernel, old);
  assemble(old, graded);
  await solver.update(new Monitor());
  const apply = (x) => solver.solve(kernel.doubles(x.view.slice()), x);

  // Two changed springs are a change of rank two.
  const changed = (node) => graded(node) * ({ 5: 0.1, 20: 3 }[node] ?? 1);
  const matrix = new SparseMatrix(kernel, plan.pattern);
  assemble(matrix, changed);
  expect(pull(kernel, matrix, { apply }, changed)).toBeLessThanOrEqual(5);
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
  expect(await memoryOf({ isSolvedOnce: true })).toBe(whole - 4 * size * size);
  expect(await memoryOf({ isSolvedOnce: true, needsFactor: true })).toBe(whole);

  const plan = await chooseSolver(kernel, dense, { isSolvedOnce: true }, new Monitor());
  const solver = plan.createSolver(kernel, new SparseMatrix(kernel, plan.pattern));
  expect(() => factorOf(solver)).toThrow(/needs a factor/);
});
