// What the formulas of a theory compute.
import { describe, expect, it } from "vitest";
import { solve } from "../../../src/index.js";
import { FORMS } from "../../../src/problem/theories/forms.js";
import { LAW_FUNCTIONS } from "../../../src/problem/theories/functions.js";
import { FUNCTIONS } from "../../../src/symbolic/formula-operations.js";
import * as api from "../../../src/theory/index.js";
import { expectClose } from "../../support/problems.js";
import { bar, DISPLACEMENT, H, valueOf } from "../../support/typed.js";

const AXES = [0, 1, 2];
const over = (term) => AXES.reduce((total, i) => total + term(i), 0);
const trace = over((i) => H[i][i]);
const square = over((i) => over((j) => H[i][j] ** 2));
const LET = {
  a: "grad(u)",
  "b[ij]": "a[ik] * a[kj]",
  "turned[ji]": "a[ij]",
  "axial[i]": "permutation[ijk] * a[kj] / 2",
  "twice(v)": "2 * v",
  "mix(v, w)": "twice(v) - w",
  "outer(a, b)[ij]": "a[i] * b[j]",
  v: "7",
};
const holds = async (formula, expected) => expectClose(await valueOf(formula, { let: LET }), expected, 1e-12, 1);

describe("indices", () => {
  it.each([
    ["a[ii]", trace],
    ["a[ij] * a[ij]", square],
    ["a[ij] * a[ji]", over((i) => over((j) => H[i][j] * H[j][i]))],
    ["b.xy", over((k) => H[0][k] * H[k][1])],
    ["turned.xy", H[1][0]],
    ["axial.z", (H[1][0] - H[0][1]) / 2],
    ["a[xj] * a[jy]", over((k) => H[0][k] * H[k][1])],
    ["a[yx]", H[1][0]],
    ["a[kk]^2 + a[kk]", trace ** 2 + trace],
    ["(a[kk]) * (a[kk])", trace ** 2],
    [
      "-(a[ij] - 2 * a[ji] + identity[ij] * a[kk]) * a[ij] / 4",
      -over((i) => over((j) => (H[i][j] - 2 * H[j][i]) * H[i][j])) / 4 - trace ** 2 / 4,
    ],
    ["permutation[ijk] * a[xi] * a[yj] * a[zk] - det(a)", 0],
    ["einsum('ik,kj->ij', a, a).xy - b.xy + contract('ii', a)", trace],
  ])("%s", holds);
});

describe("functions and lists", () => {
  it.each([
    ["mix(3, v)", -1],
    ["outer(tensor([1, 2, 3]), tensor([4, 5, 6])).yz", 12],
    ["max([1, 4], 2) + min(range(3))", 4],
    ["if(a.xx < 0, a, 0).xy", 0],
    ["div(u) + div(outer(position, u)).y", trace + trace / 2 + over((j) => H[1][j]) / 2],
    ["twice(a).xz", 2 * H[0][2]],
    ["sum(each(k, range(4), k^2))", 14],
    ["product([2, 3], 4) + sum(range(0))", 24],
    ["sum(a, a).xy", 2 * H[0][1]],
    ["[1, a, 3][1].yy + size([1, 2])", H[1][1] + 2],
    ["tensor([[1, 2, 3], [4, 5, 6], [7, 8, 9]]).yz", 6],
    ["tensor([axial, 2 * axial, zeros(1)]).yz", H[1][0] - H[0][1]],
    ["if(a.xx > 0, a, 2 * a).xy + if(a.xx < 0, a, 2 * a).xy", 3 * H[0][1]],
    ["if(1 < 2, 5, no_such_name)", 5],
    ["x + 2 * position.y + cellSize", 2.5],
    ["polarIncrement(a, zeros(2)).rotation.xy - polarRotation(a).xy", 0],
    ["(-2 * norm(a) / 3)^2", (4 / 9) * square],
    ["norm(a)^4 + abs(a.yy)^2 + norm(a)^3", square ** 2 + H[1][1] ** 2 + square ** 1.5],
  ])("%s", holds);
});

describe("derivatives", () => {
  it.each([
    ["conjugate(b[ii], a).xy", 2 * H[1][0]],
    ["conjugate(energy, grad(u)).zx", 2 * H[2][0]],
    ["conjugate(v^3, v)", 147],
    ["conjugate(conjugate(v^3, v), v)", 42],
    ["conjugate(a.xy + grad(u).xy, a).xy", 1],
    ["grad(u.x * y).y", H[0][1] / 2 + over((j) => H[0][j]) / 2],
    ["grad(2 * u + position).xx", 2 * H[0][0] + 1],
    ["grad(x^2).x", 1],
  ])("%s", holds);
});

it.each(["norm(grad(u))^2", "(2 * norm(grad(u)))^2 / 4", "size^2", "pow(size, 2)", "abs(grad(u).xx)^2"])(
  "%s is linear, and has a stiffness at rest",
  async (energy) => {
    const pulled = {
      conditions: [{ type: "traction", where: "xmax", value: 1 }],
      outputs: { end: { probe: "u.x", at: [1] } },
    };
    const { outputs, stats } = await solve(
      bar({ fields: DISPLACEMENT, let: { size: "norm(grad(u))" }, energy }, {}, pulled),
    );
    expectClose(outputs.end, 0.5, 1e-12);
    expect(stats.steps).toBe(1);
  },
);

it("has every function of mindlin/theory and of other formulas, or another spelling for it", () => {
  const spelt = {
    operators: "constant equal less lessOrEqual select Tensor",
    names: "identity permutation",
    keys: "defineTheory scalar vector motion isotropicElasticity isotropicInputs isotropicModuli",
    parameters:
      "real positive nonNegative between curve choice optional withDefault list group oneOf byName orientation mapped derived",
    solves: "findRoot solveLocally solveBounded solveDefinite",
    // A pressure field and its two terms are written out.
    volume: "volumeLaw pointwiseLambda",
  };
  const others = Object.values(spelt).flatMap((names) => names.split(" "));
  const lacking = [...Object.keys(api), ...FUNCTIONS.keys()].filter(
    (name) => !LAW_FUNCTIONS.has(name) && !FORMS.has(name),
  );
  expect(lacking.sort()).toEqual(others.sort());
});
