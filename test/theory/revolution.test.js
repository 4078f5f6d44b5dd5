// The gradients of a field of revolution against those of the same field in Cartesian axes.
import { expect, it } from "vitest";
import { gradient, substitute } from "../../src/symbolic/derivative.js";
import { position } from "../../src/symbolic/place.js";
import { inAxes } from "../../src/theory/orientation.js";
import {
  constant,
  einsum,
  positionGradient,
  scalar,
  sin,
  sqrt,
  Tensor,
  tensor,
  vector,
} from "../../src/theory/index.js";
import { assemble, symbolicFields } from "../../src/theory/symbols.js";
import { expectClose } from "../support/problems.js";

const [x, y, z] = position.entries;
const at = (formulas, point) =>
  substitute(formulas, new Map(position.entries.map((coordinate, i) => [coordinate, constant(point[i])]))).map(
    ({ value }) => value,
  );
const gradientOf = (entries) => entries.flatMap((entry) => gradient(entry, position.entries));

/** The first three gradients of a field whose components are formulas. */
function gradientsAt(field, formulas, point) {
  const partials = formulas.map((formula) =>
    field.derivatives.map((axes) => axes.reduce((derivative, i) => gradient(derivative, position.entries)[i], formula)),
  );
  const given = new Map(field.symbols.flatMap((row, c) => row.map((symbol, d) => [symbol, partials[c][d]])));
  const { grad } = field.value;
  return [grad, grad.grad, grad.grad.grad].map(({ entries }) => at(substitute(entries, given), point));
}

function expectGradients(field, formulas, cartesian, point) {
  for (const computed of gradientsAt(field, formulas, point)) {
    cartesian = gradientOf(cartesian);
    expectClose(computed, at(cartesian, point), 1e-12);
  }
}

const declare = (kind, options) => symbolicFields({ f: kind({ derivatives: 3, ...options }) }, "axisymmetric")[0];

it.each([
  ["a scalar", scalar, {}],
  ["a vector", vector, {}],
  ["an axial vector", vector, { axial: true }],
  ["a symmetric, traceless tensor", tensor, { symmetric: true, traceless: true }],
  ["an axial tensor", tensor, { axial: true }],
])("differentiates %s", (_, kind, options) => {
  const field = declare(kind, options);
  const formulas = (r) => field.components.map((_, c) => sin(r.times(c + 1).plus(y.times(r).times(0.7))));
  const r = sqrt(x.squared().plus(z.squared()));
  const axes = [
    [x.over(r), 0, z.negated().over(r)],
    [0, 1, 0],
    [z.over(r), 0, x.over(r)],
  ];
  const local = assemble(field, formulas(r));
  const turn = Tensor.from(2, (i, j) => axes[i][j]);
  expectGradients(field, formulas(x), local instanceof Tensor ? inAxes(local, turn).entries : [local], [0.8, 0.3, 0]);
});

it.each([0, 0.6])("differentiates a smooth tensor of rank 3 at the radius %f", (radius) => {
  const field = declare(tensor, { rank: 3 });
  const a = position.times(sin(x.squared().plus(z.squared()).plus(y)));
  const b = Tensor.from(2, (i, j) =>
    position
      .at(i)
      .times(Number(j === 1))
      .plus(Number(i === j)),
  );
  const whole = einsum("i,jk->ijk", a, b);
  const formulas = field.components.map(
    ({ indices }) => substitute([whole.at(...indices)], new Map([[z, constant(0)]]))[0],
  );
  expectGradients(field, formulas, whole.entries, [radius, 0.3, 0]);
});

it("holds the hoop strain fixed in the gradient of a parameter", () => {
  const { value, symbols } = declare(vector, {});
  const slopes = positionGradient(value.grad.at(2, 2).times(x.squared())).entries;
  expectClose(
    at(substitute(slopes, new Map(symbols.flat().map((symbol) => [symbol, constant(3)]))), [2, 0, 0]),
    [6, 0, 0],
    1e-14,
  );
});

it("keeps the components that decouple in a plane", () => {
  const names = declare(tensor, { without: ["zz"] }).components.map(({ name }) => name);
  expect(names).toEqual(["xx", "xy", "yx", "yy", "zz"]);
});
