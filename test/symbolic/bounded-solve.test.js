import { expect, test } from "vitest";
import { Kernel } from "../../src/kernel/kernel.js";
import { jacobian } from "../../src/symbolic/derivative.js";
import { demandsOf } from "../../src/symbolic/rules.js";
import { symbol, ZERO } from "../../src/symbolic/scalar.js";
import { evaluateTable } from "../../src/symbolic/tape.js";
import { exp, solveBounded, sum } from "../../src/theory/index.js";
import { expectClose, rows } from "../support/problems.js";
import { seeded } from "../support/random.js";

const kernel = new Kernel();

/** For each row of loads: the solution, its residuals, whether it was found, and its derivatives by the first load. */
function solved(residualsOf, loads, where) {
  const b = loads[0].map(() => symbol("b"));
  const x = solveBounded({ residuals: (z) => residualsOf(z, b), guess: b.map(() => 0), where, failure: "none" });
  const slopes = jacobian(x, b).map((row) => row.get(0) ?? ZERO);
  const outputs = [...x, ...residualsOf(x, b), ...slopes, demandsOf(x)[0].holds];
  return rows(evaluateTable(kernel, b, outputs, loads.flat()), outputs.length).map((row) => {
    const [x, r, slopes] = rows(row, b.length);
    return { x, r, slopes, holds: row.at(-1) };
  });
}

const linear = (A) => (x, b) => A.map((row, i) => sum(...row.map((entry, j) => x[j].times(entry))).minus(b[i]));

test.each([1, 2, 5, 13])("%d unknowns meet their conditions, with the derivatives of differences", (n) => {
  const random = seeded(n);
  const table = (height) => Array.from({ length: height }, () => Array.from({ length: n }, () => 2 * random() - 1));
  const G = table(n);
  const S = table(n);
  const loads = table(150);
  // Of rank 3 but for a small diagonal, and then with a skew part.
  const gram = G.map((a, i) =>
    G.map((b, j) => a.slice(0, 3).reduce((s, entry, k) => s + entry * b[k], i === j ? 0.01 : 0)),
  );
  const skewed = gram.map((row, i) => row.map((entry, j) => entry + 0.002 * (S[i][j] - S[j][i])));
  const curved = (x, b) => linear(gram)(x, b).map((residual, i) => residual.plus(exp(x[i].times(0.3)).minus(1)));
  for (const residuals of [linear(gram), linear(skewed), curved]) {
    const moved = (step) =>
      solved(
        residuals,
        loads.map(([first, ...rest]) => [first + step, ...rest]),
      );
    const [here, above, below] = [0, 1e-6, -1e-6].map(moved);
    expect(here.every(({ x, holds }) => holds === 1 && Math.min(...x) >= 0)).toBe(true);
    expect(
      Math.max(...here.flatMap(({ x, r }) => x.map((unknown, i) => Math.abs(Math.min(unknown, r[i]))))),
    ).toBeLessThan(1e-11);
    const differences = above.map(({ x }, p) => x.map((unknown, i) => (unknown - below[p].x[i]) / 2e-6));
    expectClose(
      here.map(({ slopes }) => slopes),
      differences,
      1e-6,
    );
    expect(solved(residuals, [loads[77]])[0]).toEqual(here[77]);
  }
});

test("a semidefinite problem is solved, one without a minimum fails, and `where` skips a point", () => {
  const dependent = linear([
    [1, 0, 0.6],
    [0, 1, 0.6],
    [0.6, 0.6, 0.72],
  ]);
  const [{ x, holds }] = solved(dependent, [[2, 1, 1.9]]);
  expectClose([...x, holds], [5 / 6, 0, 35 / 18, 1], 1e-12);
  expect(
    solved(
      linear([
        [1, -1],
        [-1, 1],
      ]),
      [[1, 1]],
    )[0].holds,
  ).toBe(0);
  expect(solved(dependent, [[2, 1, 1.9]], 0)[0]).toMatchObject({ x: [0, 0, 0], holds: 1 });
});
