import { describe, expect, it } from "vitest";
import { incidence } from "../../src/kernel/incidence.js";
import { Kernel } from "../../src/kernel/kernel.js";
import { DirectSolver } from "../../src/linear/direct/direct-solver.js";
import { createIterative } from "../../src/linear/iterative/create.js";
import { SparseMatrix } from "../../src/linear/matrix.js";
import { analyse } from "../../src/linear/direct/symbolic-analysis.js";
import { Monitor } from "../../src/base/monitor.js";
import { expectClose } from "../support/problems.js";
import { seeded } from "../support/random.js";

/** Gaussian elimination with row pivoting. */
function solveDense(matrix, rhs) {
  const rows = matrix.map((row, i) => Float64Array.from([...row, rhs[i]]));
  const n = rows.length;
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k; i < n; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[best][k])) best = i;
    [rows[k], rows[best]] = [rows[best], rows[k]];
    for (let i = k + 1; i < n; i++) {
      const row = rows[i];
      const pivotRow = rows[k];
      const factor = rows[i][k] / rows[k][k];
      if (factor !== 0) for (let j = k; j <= n; j++) row[j] -= factor * pivotRow[j];
    }
  }
  const x = new Array(n);
  for (let i = n - 1; i >= 0; i--) {
    x[i] = rows[i][n];
    for (let j = i + 1; j < n; j++) x[i] -= rows[i][j] * x[j];
    x[i] /= rows[i][i];
  }
  return x;
}

/** Cells that couple groups up to `reach` apart. Each group is in two cells at least. */
function randomCells(random, groups, reach) {
  const near = (group) => (group + Math.floor(random() * reach)) % groups;
  return Array.from({ length: 2 * groups }, (_, c) => [...new Set([c % groups, near(c), near(c), near(c)])]);
}

/** The matrix of one cell, given which of its rows are multipliers. */
const kinds = {
  definite(random, n) {
    const root = Array.from({ length: n }, () => Array.from({ length: n }, () => random() - 0.5));
    return (i, j) => root[i].reduce((total, entry, k) => total + entry * root[j][k], i === j ? 0.01 : 0);
  },
  indefinite(random, n) {
    const any = Array.from({ length: n * n }, () => random() - 0.5);
    return (i, j) => any[i * n + j] + any[j * n + i];
  },
  "zero diagonal"(random, n) {
    const entry = kinds.indefinite(random, n);
    return (i, j) => (i === j ? 0 : entry(i, j));
  },
  "saddle point"(random, n, isMultiplier) {
    const entry = kinds.definite(random, n);
    return (i, j) => (isMultiplier[i] && isMultiplier[j] ? 0 : entry(i, j));
  },
  unsymmetric(random, n) {
    const any = Array.from({ length: n * n }, () => random() - 0.5);
    return (i, j) => any[i * n + j];
  },
  "unsymmetric saddle point"(random, n, isMultiplier) {
    const entry = kinds["saddle point"](random, n, isMultiplier);
    const other = kinds.unsymmetric(random, n);
    return (i, j) => entry(i, j) * (1 + other(i, j));
  },
  /** Every row sums to zero. */
  singular(random, n) {
    const weight = 0.5 + random();
    return (i, j) => weight * ((i === j ? n : 0) - 1);
  },
};

async function build({
  seed,
  groups,
  reach,
  kind,
  spread = 0,
  triesSingle,
  limit,
  shift = 0,
  threads,
  hasDense = true,
}) {
  const random = seeded(seed);
  const kernel = new Kernel(threads);
  const weights = Array.from({ length: groups }, () => 1 + Math.floor(random() * 4));
  const cells = randomCells(random, groups, reach);
  const starts = cells.reduce((list, cell) => [...list, list.at(-1) + cell.length], [0]);
  const groupsOfCell = incidence(kernel, kernel.ints(starts), kernel.ints(cells.flat()));
  const graph = { weights: kernel.ints(weights), groupsOfCell };
  const analysis = await analyse(kernel, kernel, graph, new Monitor());
  const pattern = analysis.fillPattern();
  const tree = analysis.fillTree();

  const n = pattern.equations;
  const units = Array.from({ length: n }, () => 10 ** (spread * (random() - 0.5)));
  const matrix = new SparseMatrix(kernel, pattern, !kind.startsWith("unsymmetric"));
  const dense = Array.from({ length: hasDense ? n : 0 }, () => new Array(n).fill(0));
  for (const cell of cells) {
    const equationsOf = (group) => Array.from({ length: weights[group] }, (_, k) => pattern.firstEquation[group] + k);
    const rows = cell.flatMap(equationsOf);
    const isMultiplier = cell.flatMap((group) => equationsOf(group).map(() => group % 6 === 5));
    const unshifted = kinds[kind](random, rows.length, isMultiplier);
    const entry = (i, j) => unshifted(i, j) + (i === j ? shift : 0);
    if (hasDense) rows.forEach((row, i) => rows.forEach((column, j) => (dense[row][column] += entry(i, j))));
    matrix.add(
      rows,
      rows.flatMap((row, i) => rows.map((column, j) => units[row] * entry(j, i) * units[column])),
    );
  }
  const solver = triesSingle
    ? createIterative(kernel, matrix, { tree, isSingle: true, limit })
    : new DirectSolver(kernel, matrix, tree, limit);
  await solver.update(new Monitor());
  kernel.pool.stop();
  return { kernel, solver, tree, dense, units, rhs: Array.from({ length: n }, random) };
}

async function compare(options) {
  const { kernel, solver, dense, units, rhs } = await build(options);
  const x = kernel.doubles(rhs.length);
  expect(await solver.findNullVector(x, new Monitor())).toBe(false);
  await solver.solve(kernel.doubles(rhs.map((value, i) => value * units[i])), x, new Monitor());
  const expected = solveDense(dense, rhs);
  const error = Math.max(...expected.map((value, i) => Math.abs(x.view[i] * units[i] - value)));
  expect(error / Math.max(...expected.map(Math.abs)), JSON.stringify(options)).toBeLessThan(1e-10);
  return solver;
}

async function solutionOf({ kernel, solver, rhs }) {
  const x = kernel.doubles(rhs.length);
  await solver.solve(kernel.doubles(rhs), x, new Monitor());
  return Array.from(x.view);
}

// The last shape has a front of several hundred pivots, which crosses every block size of the dense kernel.
const shapes = [
  { groups: 7, reach: 3 },
  { groups: 40, reach: 6 },
  { groups: 200, reach: 4 },
  { groups: 150, reach: 30 },
  { groups: 260, reach: 260 },
];

describe.each(["definite", "indefinite", "zero diagonal", "saddle point", "unsymmetric", "unsymmetric saddle point"])(
  "a random %s matrix",
  (kind) => {
    it.each(shapes)("matches a dense solver with $groups groups and reach $reach", async (shape) => {
      for (let seed = 1; seed <= 4; seed++) {
        const solver = await compare({ ...shape, seed, kind });
        expect(solver.isIndefinite).toBe(kind !== "definite");
      }
    });

    it("matches it when the units of the unknowns span 16 orders of magnitude", async () => {
      for (let seed = 1; seed <= 4; seed++) await compare({ groups: 120, reach: 12, seed, kind, spread: 16 });
    });

    it("gives the same bits when the factor has to wait outside the kernel's memory", async () => {
      for (const triesSingle of [false, true]) {
        const options = { groups: 400, reach: 20, seed: 1, kind, triesSingle };
        const inside = await build(options);
        const outside = await build({ ...options, limit: 0 });
        expect(outside.kernel.bytes).toBeLessThan(inside.kernel.bytes);
        expect(await solutionOf(outside)).toEqual(await solutionOf(inside));
      }
    });
  },
);

it.each(shapes)("finds the null vector of a singular matrix with $groups groups and reach $reach", async (shape) => {
  for (let seed = 1; seed <= 6; seed++) {
    const { kernel, solver, rhs } = await build({ ...shape, seed, kind: "singular" });
    const z = kernel.doubles(rhs.length);
    expect(await solver.findNullVector(z, new Monitor())).toBe(true);
    for (const value of z.view) expect(value / z.view[0]).toBeCloseTo(1, 8);
  }
});

it.each([
  { kind: "definite" },
  { kind: "definite", triesSingle: true, limit: 0 },
  { kind: "zero diagonal" },
  { kind: "saddle point", limit: 0 },
])("gives the same bits when it is cut into work for threads: %j", async (options) => {
  const large = { groups: 5000, reach: 170, seed: 1, hasDense: false, ...options };
  const alone = await build(large);
  const shared = await build({ ...large, threads: 3 });
  expect(shared.tree.operations).toBeGreaterThan(1e9);
  expect(await solutionOf(shared)).toEqual(await solutionOf(alone));
});

describe("single precision", () => {
  it.each(shapes)("is as accurate as double with $groups groups and reach $reach", async (shape) => {
    for (const spread of [0, 60]) {
      const solver = await compare({ ...shape, seed: 1, kind: "definite", triesSingle: true, spread });
      expect(solver.iteratesToRounding).toBe(true);
    }
  });

  it.each(["indefinite", "saddle point", "unsymmetric"])("gives way to double for a %s matrix", async (kind) => {
    expect((await compare({ ...shapes[3], seed: 1, kind, triesSingle: true })).iteratesToRounding).toBe(false);
  });

  it.each([1e-2, 1e-4, 1e-6, 1e-7, 1e-8, 1e-10])(
    "loses nothing to a matrix that is %d from singular",
    async (shift) => {
      const options = { ...shapes[3], seed: 1, kind: "singular", shift };
      const single = await build({ ...options, triesSingle: true });
      const double = await build(options);
      expectClose(await solutionOf(single), await solutionOf(double), 1e-10 + 1e-14 / shift);
      if (shift === 1e-2 || shift === 1e-10) expect(single.solver.iteratesToRounding).toBe(shift === 1e-2);
    },
  );

  it.each(shapes)("does not hide a singular matrix with $groups groups and reach $reach", async (shape) => {
    for (let seed = 1; seed <= 6; seed++) {
      const { kernel, solver, rhs } = await build({ ...shape, seed, kind: "singular", triesSingle: true });
      expect(await solver.findNullVector(kernel.doubles(rhs.length), new Monitor())).toBe(true);
    }
  });
});
