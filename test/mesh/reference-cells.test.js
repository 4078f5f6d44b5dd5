import { describe, it } from "vitest";
import { geometryBasis, lagrange, monomialExponents } from "../../src/mesh/basis.js";
import { CELL_TYPES } from "../../src/mesh/cell-types.js";
import { cellRule, sideRule } from "../../src/mesh/quadrature.js";
import { hexahedron, line, quadrilateral, sideFrame, tetrahedron, triangle, wedge } from "../../src/mesh/shapes.js";
import { expectClose } from "../support/problems.js";

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
const monomial = (exponents, x) => exponents.reduce((value, exponent, i) => value * x[i] ** exponent, 1);
const integrate = ({ points, weights }, f) => points.reduce((sum, x, q) => sum + weights[q] * f(x), 0);

/** Over each simplex, the integral of x^a y^b is a! b! / (a + b + dimension)!. */
function exactIntegral({ factors }, exponents) {
  const rest = [...exponents];
  return factors.reduce((value, size) => {
    const powers = rest.splice(0, size);
    return (value * powers.reduce((p, e) => p * factorial(e), 1)) / factorial(powers.reduce((s, e) => s + e, size));
  }, 1);
}

/** A basis is nodal, and reproduces polynomials of its order with their derivatives. */
function checkBasis(basis, dimension, order) {
  basis.nodes.forEach((x, a) =>
    expectClose(
      basis.evaluate(x)[0],
      basis.nodes.map((_, b) => Number(a === b)),
      1e-13,
    ),
  );
  const x = [0.21, 0.34, 0.17].slice(0, dimension);
  for (const exponents of monomialExponents(dimension, order)) {
    const sums = basis
      .evaluate(x)
      .map((row) => row.reduce((s, n, a) => s + n * monomial(exponents, basis.nodes[a]), 0));
    const value = monomial(exponents, x);
    expectClose(sums, [value, ...x.map((c, i) => (exponents[i] * value) / c)], 1e-13, 1);
  }
}

describe.each([line, triangle, quadrilateral, tetrahedron, wedge, hexahedron])("the $name", (shape) => {
  it("has rules that are exact to their degree", () => {
    for (let degree = 0; degree <= 8; degree++) {
      for (const exponents of monomialExponents(shape.dimension, degree)) {
        expectClose(
          integrate(cellRule(shape, degree), (x) => monomial(exponents, x)),
          exactIntegral(shape, exponents),
          1e-13,
        );
      }
    }
  });

  it("has sides that satisfy the divergence theorem", () => {
    for (let i = 0; i < shape.dimension; i++) {
      const flux = (side) =>
        sideFrame(shape, side).normal[i] * integrate(sideRule(shape, side, 2), (x) => (1 + x[i]) ** 2);
      const total = shape.sides.reduce((sum, _, side) => sum + flux(side), 0);
      expectClose(
        total,
        integrate(cellRule(shape, 1), (x) => 2 * (1 + x[i])),
        1e-14,
      );
    }
  });

  it.each([1, 2, 3])("has a Lagrange basis of order %d", (order) =>
    checkBasis(lagrange(shape, order), shape.dimension, order),
  );
});

it.each(["quad8", "wedge15", "hexahedron20"])("%s has a quadratic basis", (name) => {
  checkBasis(geometryBasis(CELL_TYPES[name]), CELL_TYPES[name].shape.dimension, 2);
});
