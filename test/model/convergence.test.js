// Manufactured solutions: the error must fall at the rate of the element.
import { describe, expect, it } from "vitest";
import { dimensionOf, GEOMETRY, mappedBox, outputsOf } from "../support/problems.js";

const lambda = 1.5;
const mu = 1;

/**
 * u = a sin(k.x), with a neither along nor across k. Classically, b = (mu |k|^2 a + (lambda + mu) (k.a) k) sin(k.x).
 * In the Aifantis solid, the operator 1 - l^2 laplacian multiplies that by 1 + l^2 |k|^2.
 */
function wave(dimension, length = 0) {
  const [k, a] = [
    [2, 1.5, 1],
    [0.3, -0.7, 0.5],
  ].map((row) => row.slice(0, dimension));
  const dot = (p, q) => p.reduce((sum, c, i) => sum + c * q[i], 0);
  const phase = `${k.map((c, i) => `${c} * ${"xyz"[i]}`).join(" + ")} + 0.3`;
  const factor = 1 + length * length * dot(k, k);
  const axes = [..."xyz".slice(0, dimension)];
  const slopes = axes.flatMap((p, i) => axes.map((q, j) => [`${p}${q}`, `${a[i] * k[j]} * cos(${phase})`]));
  const u = a.map((c) => `${c} * sin(${phase})`);
  return {
    u,
    psi: Object.fromEntries(slopes.map(([name, value]) => [`psi.${name}`, value])),
    force: a.map((c, i) => `${factor * (mu * dot(k, k) * c + (lambda + mu) * dot(k, a) * k[i])} * sin(${phase})`),
    outputs: {
      value: { integral: axes.map((axis, i) => `(u.${axis} - ${u[i]})^2`).join(" + ") },
      slope: { integral: slopes.map(([name, value]) => `(grad(u).${name} - ${value})^2`).join(" + ") },
      recovered: { max: `(grad(u).xx - ${slopes[0][1]})^2` },
    },
  };
}

/** A smooth map, so that cells are curved and not parallel. */
const bend = (x) => x.map((c, i) => c + 0.06 * Math.sin(2.5 * x[(i + 1) % x.length] + c));

async function rates(material, cellType, cells, length) {
  const dimension = dimensionOf(cellType);
  const { u, psi, force, outputs } = wave(dimension, length);
  const conditions = [
    { type: "fix", where: "boundary", values: { u, ...(length && psi) } },
    { type: "body-force", value: force },
  ];
  const errors = [];
  for (const n of [cells, 2 * cells]) {
    const mesh = mappedBox(cellType, n, bend);
    errors.push(await outputsOf({ geometry: GEOMETRY[dimension], mesh, materials: [material], conditions, outputs }));
  }
  return Object.fromEntries(
    Object.keys(outputs).map((name) => [name, Math.log2(errors[0][name] / errors[1][name]) / 2]),
  );
}

describe("classical elasticity", () => {
  const plane = ["line", "triangle", "quad"].flatMap((cellType) => [1, 2, 3].map((order) => [cellType, order, 8]));
  const solid = [
    ["tetra", 1, 5],
    ["hexahedron", 1, 5],
    ["tetra10", 2, 3],
    ["wedge18", 2, 3],
    ["hexahedron20", 2, 3],
    ["tetra", 3, 2],
  ];

  it.each([...plane, ["triangle6", 2, 8], ["quad8", 2, 8], ["quad9", 3, 6], ...solid])(
    "converges on %s cells at order %d",
    async (cellType, order, cells) => {
      const { value, slope } = await rates({ theory: "elasticity", lambda, mu, orders: { u: order } }, cellType, cells);
      expect(Math.abs(value - (order + 1))).toBeLessThan(0.2);
      expect(Math.abs(slope - order)).toBeLessThan(0.2);
    },
  );

  it.each([
    ["quad", 1],
    ["quad9", 2],
  ])("recovers gradients on %s cells an order faster, up to the corners", async (cellType, order) => {
    const { recovered } = await rates({ theory: "elasticity", lambda, mu, orders: { u: order } }, cellType, 16);
    expect(recovered).toBeGreaterThan(order + 0.7);
  });
});

describe("strain gradient elasticity", () => {
  const material = { theory: "strain-gradient", lambda, mu, gradient: { model: "aifantis", length: 0.3 } };

  // The linear psi limits both errors to second order.
  it.each([
    ["line3", 8],
    ["quad9", 8],
    ["triangle6", 8],
    ["hexahedron27", 4],
  ])("converges at second order on %s cells", async (cellType, cells) => {
    const { value, slope } = await rates(material, cellType, cells, 0.3);
    expect(value).toBeGreaterThan(1.85);
    expect(slope).toBeGreaterThan(1.85);
  });

  it("converges at third order with cubic u, quadratic psi and a stiff penalty", async () => {
    const { value, slope } = await rates(
      { ...material, penalty: 1000, orders: { u: 3, psi: 2, multiplier: 1 } },
      "quad9",
      5,
      0.3,
    );
    expect(value).toBeGreaterThan(2.8);
    expect(slope).toBeGreaterThan(2.8);
  });
});

it.each([
  [{ theory: "elasticity", K: 1667, mu: "1 / 3 + 1e-9 * x" }, 0.01],
  [{ theory: "cosserat", E: 1, nu: 0.4999, coupling: 0.3, length: 0.5 }, 0.01],
  [{ theory: "stress-gradient", E: 1, nu: 0.4999, length: 0.3 }, 0.02],
])("recovers the pressure at the bore of a coarse tube, and in its corner: %j", async (material, tolerance) => {
  const radial = "(x^2 * stress.xx + 2 * x * y * stress.xy + y^2 * stress.yy) / (x^2 + y^2)";
  const outputs = await outputsOf({
    geometry: "plane-strain",
    mesh: { generator: "annulus", innerRadius: 1, radius: 2, cells: { radial: 6, around: 8 }, symmetry: ["x", "y"] },
    materials: [material],
    conditions: [
      { type: "symmetry", where: ["xmin", "ymin"] },
      { type: "pressure", where: "inner", value: 1 },
    ],
    outputs: {
      corner: { probe: "stress.xx", at: [1, 0] },
      middle: { probe: radial, at: [Math.SQRT1_2, Math.SQRT1_2] },
    },
  });
  expect(Math.abs(outputs.corner + 1)).toBeLessThan(tolerance);
  expect(Math.abs(outputs.middle + 1)).toBeLessThan(0.02);
});
