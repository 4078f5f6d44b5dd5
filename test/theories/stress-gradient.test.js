import { describe, expect, it } from "vitest";
import { describeMaterial, solve } from "../../src/index.js";
import { distortedBox, errorOf, expectClose, GEOMETRY, mappedBox, outputsOf } from "../support/problems.js";

const solid = (length, E = 2.6) => ({ theory: "stress-gradient", E, nu: 0.3, length });
const pin = (point, values) => ({ type: "fix", where: { point }, values });
/** Six supports that take no load. */
const PINS = [pin([0, 0, 0], { u: 0 }), pin([1, 0, 0], { "u.y": 0, "u.z": 0 }), pin([0, 1, 0], { "u.z": 0 })];
const cube = { geometry: "3d", mesh: { generator: "box", size: [1, 1, 1], cells: [1, 1, 1] }, materials: [solid(0.3)] };

it("splits Psi into a displacement and 15 components of Phi", async () => {
  const names = ["xx", "xy", "xz", "yy", "yz", "zz"].flatMap((pair) => [..."xyz"].map((axis) => pair + axis));
  let trace = 0;
  for (const name of names) {
    const [i, j, k] = [...name].map((axis) => "xyz".indexOf(axis));
    const unit = (a, b, c) => Number(c === k && ((a === i && b === j) || (a === j && b === i)));
    const value = [0, 1, 2].map((a) => [0, 1, 2].map((b) => [0, 1, 2].map((c) => unit(a, b, c))));
    const { Phi } = (await describeMaterial(solid(1), { state: { Psi: { value } } })).quantities;
    for (const row of Phi) expect(row[0][0] + row[1][1] + row[2][2]).toBeCloseTo(0, 14);
    trace += Phi[i][j][k];
  }
  expect(trace).toBeCloseTo(15, 12);
});

it.each(["hexahedron", "hexahedron27", "tetra10"])(
  "keeps an even stress on distorted %s cells, with Phi = 0",
  async (type) => {
    const value = { xx: 1, yy: -2, zz: 0.5, xy: 0.7, yz: -0.3, xz: 0.4 };
    const errors = Object.entries(value).map(([name, formula]) => `abs(stress.${name} - ${formula})`);
    const outputs = await outputsOf({
      ...cube,
      mesh: distortedBox(type, 2),
      materials: [{ ...solid(0.3), orders: { Psi: type === "hexahedron" ? 1 : 2 } }],
      conditions: [{ type: "stress", where: "boundary", value }, ...PINS],
      outputs: { stress: { max: errors.join(" + ") }, Phi: { max: "norm(Phi)" } },
    });
    expect(Math.max(outputs.stress, outputs.Phi)).toBeLessThan(1e-9);
  },
);

it("has six motions without energy, and no more", async () => {
  const load = { type: "body-force", value: [0, 0, 1] };
  const solved = await solve({
    ...cube,
    conditions: [...PINS, load],
    outputs: { force: { reaction: "u.z", where: "zmin" } },
  });
  expectClose(solved.outputs.force, -1, 1e-9);
  const held = [
    ...["u.x", "u.y", "u.z"].map((name) => pin([0, 0, 0], { [name]: 0 })),
    ...["u.y", "u.z"].map((name) => pin([1, 0, 0], { [name]: 0 })),
    PINS[2],
  ];
  for (const k of held.keys()) {
    const error = await errorOf(() => solve({ ...cube, conditions: [...held.toSpliced(k, 1), load] }));
    expect(error.message).toMatch(/can still (move|rotate)/);
  }
});

it.each([0, 0.6])("slips at the walls of a clamped slab, turned by %s", async (angle) => {
  const c = Math.cos(angle);
  const s = Math.sin(angle);
  const length = 0.3;
  const f = 2;
  const turn = ([x, y]) => [c * x - s * y, s * x + c * y];
  const face = (along, at) => ({
    formula: `abs(${along ? `${c} * y - ${s} * x` : `${c} * x + ${s} * y`} - ${at}) < 1e-9`,
  });
  const { slip, force } = await outputsOf({
    geometry: "plane-strain",
    mesh: mappedBox("quad9", 2, turn),
    materials: [solid(length)],
    conditions: [
      { type: "periodic", between: [face(1, 0), face(1, 1)] },
      { type: "clamp", where: [face(0, 0), face(0, 1)] },
      { type: "body-force", value: turn([0, f]) },
    ],
    outputs: {
      slip: { probe: `${c} * u.y - ${s} * u.x`, at: [turn([0, 0.4]), turn([0.5, 0.4])] },
      force: { reaction: `${c} * u.y - ${s} * u.x`, where: [face(0, 0), face(0, 1)] },
    },
  });
  expectClose(slip, [1.5 * f * length ** 2, (f * (0.25 + 3 * length ** 2)) / 2], 1e-9);
  expectClose(force, -f, 1e-9);
});

it("slips at the walls of a clamped slab in 3D, with no face along an axis", async () => {
  const length = 0.3;
  const f = 2;
  const axes = [
    [2, 3, 6],
    [3, -6, 2],
    [6, 2, -3],
  ].map((axis) => axis.map((component) => component / 7));
  const turn = (x) => [0, 1, 2].map((i) => axes.reduce((sum, axis, k) => sum + x[k] * axis[i], 0));
  const along = (k, prefix = "") => axes[k].map((cosine, i) => `(${cosine}) * ${prefix}${"xyz"[i]}`).join(" + ");
  const faces = (k) => [0, 1].map((at) => ({ formula: `abs(${along(k)} - ${at}) < 1e-9` }));
  const at = [0, 0.5].map((x) => turn([x, 0.4, 0.7]));
  const { u0, u1, u2 } = await outputsOf({
    geometry: "3d",
    mesh: mappedBox("hexahedron27", [2, 1, 1], turn),
    materials: [solid(length)],
    conditions: [
      ...[1, 2].map((k) => ({ type: "periodic", between: faces(k) })),
      { type: "clamp", where: faces(0) },
      { type: "body-force", value: turn([0, 0.6 * f, 0.8 * f]) },
    ],
    outputs: Object.fromEntries([0, 1, 2].map((k) => [`u${k}`, { probe: along(k, "u."), at }])),
  });
  const slip = [1.5 * f * length ** 2, (f * (0.25 + 3 * length ** 2)) / 2];
  expectClose(
    [u0, u1, u2],
    [0, 0.6, 0.8].map((share) => slip.map((component) => share * component)),
    1e-9,
  );
});

it("mirrors in slanted planes as in those of the axes", async () => {
  const run = (angle) => {
    const c = Math.cos(angle);
    const s = Math.sin(angle);
    const turn = ([x, y]) => [c * x - s * y, s * x + c * y];
    const x = `(${c} * x + ${s} * y)`;
    const y = `(${c} * y - ${s} * x)`;
    return outputsOf({
      geometry: "plane-strain",
      mesh: mappedBox("quad9", 3, turn),
      materials: [solid(0.3)],
      conditions: [
        { type: "symmetry", where: [{ formula: `${x} < 1e-9` }, { formula: `${y} < 1e-9` }] },
        { type: "pressure", where: { formula: `${x} > 1 - 1e-9` }, value: `1 - ${y}^2` },
      ],
      outputs: { energy: { integral: "energy" }, u: { probe: "norm(u)", at: turn([0.7, 0.2]) } },
    });
  };
  expectClose(Object.values(await run(0.7)), Object.values(await run(0)), 1e-9);
});

describe("between materials", () => {
  const layers = (dimension, materials, conditions, outputs) => ({
    geometry: GEOMETRY[dimension],
    mesh: { generator: "box", size: [[0.5, 0.5], 1, 1].slice(0, dimension), cells: [[2, 2], 1, 1].slice(0, dimension) },
    materials: [{ ...materials[0], where: "xlayer1" }, materials[1]],
    conditions,
    outputs,
  });

  it.each([2, 3])("the displacement jumps with the length in %dD, and the stress does not", async (dimension) => {
    const sides = ["xlayer1", "xlayer2"].map((where) => ({
      probe: "u.y",
      at: [0.5, 0.3, 0.3].slice(0, dimension),
      where,
    }));
    const conditions = [
      ...["y", "z"]
        .slice(0, dimension - 1)
        .map((axis) => ({ type: "periodic", between: [`${axis}min`, `${axis}max`] })),
      { type: "clamp", where: "xmin" },
      { type: "body-force", value: [0, 1, 0].slice(0, dimension) },
    ];
    const outputs = {
      left: sides[0],
      right: sides[1],
      stress: { probe: "stress.xy", at: [0.7, 0, 0].slice(0, dimension) },
    };
    const { left, right, stress } = await outputsOf(
      layers(dimension, [solid(0.3), solid(0.1, 5.2)], conditions, outputs),
    );
    // u.y / 2 + Phi.xyx is continuous, with Phi.xyx = -3 f l^2 / (4 mu) on either side.
    expectClose([left, right, stress], [0.375 + 1.5 * 0.09, 0.375 + (1.5 * 0.01) / 2, 0.3], 1e-9);
  });

  it("a classical one is refused", async () => {
    const problem = layers(
      2,
      [solid(0.3), { theory: "elasticity", E: 1, nu: 0.3 }],
      [{ type: "clamp", where: "boundary" }],
    );
    expect((await errorOf(() => solve(problem))).message).toMatch(/materials\[1\]: this has no field 'Psi'/);
  });
});

it("makes a whole bar softer as it shrinks, with no stress at its surface", async () => {
  const bessel = (order, x) => {
    let term = order ? x / 2 : 1;
    let total = 0;
    for (let k = 1; k < 60; total += term, term *= (x * x) / 4 / (k * (k + order)), k++);
    return total;
  };
  const found = [];
  for (const length of [0.05, 0.1, 0.2]) {
    const outputs = await outputsOf({
      geometry: "axisymmetric",
      mesh: { generator: "box", size: [1, 10], cells: [14, 20], grading: [0.1, 1] },
      materials: [{ ...solid(length), nu: 0 }],
      conditions: [
        { type: "clamp", where: "ymin" },
        { type: "stress", where: "ymax", value: { yy: 1 } },
      ],
      outputs: {
        u: { probe: "u.y", at: [4.5, 5.5].map((y) => [0.5, y]) },
        surface: { probe: "norm(stress)", at: [1, 5] },
      },
    });
    const x = 1 / (Math.SQRT2 * length);
    found.push(1 / (2.6 * (outputs.u[1] - outputs.u[0])));
    expectClose(found.at(-1), 1 - (2 * bessel(1, x)) / (x * bessel(0, x)), 1e-3);
    expect(outputs.surface).toBeLessThan(0.02);
  }
  expect(found).toEqual(found.toSorted((a, b) => b - a));
});

describe("the whole stress at a free surface tends to zero", () => {
  const surfaceShare = async (mesh, jump, supports, where) => {
    const { surface, peak } = await outputsOf({
      geometry: "3d",
      mesh,
      materials: [solid(0.2)],
      conditions: [{ type: "periodic", between: ["zmin", "zmax"], jump: { u: jump } }, ...supports],
      outputs: { surface: { max: "norm(stress)", where }, peak: { max: "norm(stress)" } },
    });
    return surface / peak;
  };
  const square = (n) =>
    surfaceShare(
      { generator: "box", size: [1, 1, 0.2], cells: [3 * n, 3 * n, 1], grading: [0.3, 0.3, 1] },
      [0, 0, 1],
      [{ type: "symmetry", where: ["xmin", "ymin"] }, pin([0, 0, 0], { "u.z": 0 })],
      ["xmax", "ymax"],
    );
  const twisted = (n) =>
    surfaceShare(
      {
        generator: "cylinder",
        radius: 1,
        length: 0.2,
        cells: { radial: 2 * n, around: 2 * n, axial: 1 },
        grading: { radial: 0.5 },
      },
      ["-y", "x", 0],
      [pin([0, 0, 0], { u: 0 }), pin([1, 0, 0], { "u.y": 0 })],
      "outer",
    );

  it.each([
    ["on a square bar in tension", square],
    ["on a cylinder in torsion", twisted],
  ])("%s", async (_, share) => {
    const coarse = await share(1);
    const fine = await share(2);
    expect(fine).toBeLessThan(Math.min(coarse / 3, 0.02));
  });
});

it("gives an ordinary solid the traction of a stress, and refuses components that a geometry lacks", async () => {
  const problem = (value) => ({
    geometry: "plane-strain",
    mesh: { generator: "box", size: [1, 1], cells: [2, 2] },
    materials: [{ theory: "elasticity", E: 1, nu: 0.3 }],
    conditions: [{ type: "stress", where: "boundary", value }, pin([0, 0], { u: 0 }), pin([1, 0], { "u.y": 0 })],
    outputs: { shear: { mean: "stress.xy" }, along: { mean: "stress.yy" } },
  });
  expectClose(Object.values(await outputsOf(problem({ xy: 2, yy: 3 }))), [2, 3], 1e-10);
  expect((await errorOf(() => solve(problem({ xz: 1 })))).message).toMatch(/conditions\[0\].value.xz/);
});
