import { describe, expect, test } from "vitest";
import * as built from "../../dist/index.js";
import { check, solve } from "../../src/index.js";
import {
  defineTheory,
  dev,
  einsum,
  hooke,
  identity,
  normSquared,
  positive,
  scalar,
  sym,
  trace,
  vector,
} from "../../src/theory/index.js";
import { curveMesh, ellipse } from "../support/boundaries.js";
import { errorOf, expectClose, outputsOf } from "../support/problems.js";

const SOLID = {
  theory: "strain-gradient",
  E: 1,
  nu: 0.3,
  gradient: { form: "II", constants: [0.02, 0.26, 0.03, 0.03, -0.02] },
};
const METHOD = { type: "boundary-elements" };
const MIRRORS = { type: "symmetry", where: ["xmin", "ymin"] };
const PLANE = { geometry: "plane-strain", materials: [SOLID], method: METHOD };

const annulus = (around, radial = 1, radius = 2) => ({
  generator: "annulus",
  innerRadius: 1,
  radius,
  cells: { radial, around },
  symmetry: ["x", "y"],
});

const ring = (mesh, changes) => ({
  ...PLANE,
  mesh,
  conditions: [MIRRORS, { type: "pressure", where: "inner", value: "1 + nx^2" }],
  outputs: {
    u: { line: "u.x", from: [1, 0], to: [2, 0], points: 6 },
    stress: {
      probe: "stress.yy",
      at: [
        [1.001, 0],
        [1.2, 0.3],
        [0.2, 1.8],
      ],
    },
  },
  ...changes,
});

describe("conditions", () => {
  const outputs = {
    u: {
      probe: "u.x",
      at: [
        [1, 0],
        [1.5, 0.4],
      ],
    },
    v: {
      probe: "u.y",
      at: [
        [0, 2],
        [0.4, 1.2],
      ],
    },
  };

  // With a uniform strain R = 0, P = stress n and q = strain n, whichever of them are given.
  test.each([
    [0, 0],
    [0, 1],
    [1, 0],
    [1, 1],
  ])("x takes u: %i and q: %i, and y the others", async (hasU, hasQ) => {
    const lambda = 0.3 / 0.52;
    const mu = 1 / 2.6;
    const strain = [2, -1];
    const conditions = ["x", "y"].flatMap((x, i) => [
      hasU !== i
        ? { type: "fix", values: { [`u.${x}`]: `${strain[i]} * ${x}` } }
        : { type: "traction", value: [null, null].with(i, `${lambda + 2 * mu * strain[i]} * n${x}`) },
      ...(hasQ !== i ? [{ type: "slope", values: { [`u.${x}`]: `${strain[i]} * n${x}` } }] : []),
    ]);
    const all = [MIRRORS, ...conditions.map((condition) => ({ ...condition, where: ["inner", "outer"] }))];
    const { u, v } = await outputsOf(ring(annulus(6), { conditions: all, outputs }));
    expectClose([...u, ...v], [2, 3, -2, -1.2], 1e-3);
  });

  test.each([
    { u: "xy", q: "xz" },
    { u: "z", q: "yz" },
  ])("in 3D, $u take u and $q take q", async ({ u, q }) => {
    const lambda = 0.3 / 0.52;
    const mu = 1 / 2.6;
    const strain = [2, -1, 0.5];
    const conditions = [..."xyz"].flatMap((x, i) => [
      u.includes(x)
        ? { type: "fix", values: { [`u.${x}`]: `${strain[i]} * ${x}` } }
        : { type: "traction", value: [null, null, null].with(i, `${1.5 * lambda + 2 * mu * strain[i]} * n${x}`) },
      ...(q.includes(x) ? [{ type: "slope", values: { [`u.${x}`]: `${strain[i]} * n${x}` } }] : []),
    ]);
    const at = [[0.3, 0.4, 0.5], [2 / 7, 3 / 7, 6 / 7].map((cosine) => 0.9 * cosine)];
    const found = await outputsOf({
      ...PLANE,
      geometry: "3d",
      mesh: { generator: "sphere", radius: 1, cells: { radial: 1, around: 4 }, symmetry: ["x", "y", "z"] },
      conditions: [
        { type: "symmetry", where: ["xmin", "ymin", "zmin"] },
        ...conditions.map((condition) => ({ ...condition, where: "outer" })),
      ],
      outputs: Object.fromEntries([..."xyz"].map((x) => [x, { probe: `u.${x}`, at }])),
    });
    expectClose(
      Object.values(found),
      strain.map((stretch, i) => at.map((x) => stretch * x[i])),
      2e-3,
    );
  });

  test("the double traction that holds a slope gives that slope, and the reaction balances the load", async () => {
    const loads = [
      MIRRORS,
      { type: "fix", where: "outer", values: { u: 0 } },
      { type: "pressure", where: "inner", value: 1 },
    ];
    const held = await outputsOf(
      ring(annulus(6), {
        conditions: [...loads, { type: "slope", where: "inner", values: { u: ["0.1 * nx", "0.1 * ny"] } }],
        outputs: { R: { mean: "doubleTraction.x * nx + doubleTraction.y * ny", where: "inner" } },
      }),
    );
    const loaded = await outputsOf(
      ring(annulus(6), {
        conditions: [
          ...loads,
          { type: "double-traction", where: "inner", value: [`${held.R} * nx`, `${held.R} * ny`] },
        ],
        outputs: { q: { probe: "slope.x", at: [1, 0] } },
      }),
    );
    expectClose(loaded.q, -0.1, 1e-3);
    const { force } = await outputsOf({
      ...PLANE,
      mesh: { ...annulus(4), symmetry: ["y"] },
      conditions: [
        { type: "symmetry", where: "ymin" },
        { type: "clamp", where: "inner" },
        { type: "traction", where: ["inner", "outer"], value: [1, 0] },
      ],
      outputs: { force: { reaction: "u.x", where: "inner" } },
    });
    expectClose(force, -3 * Math.PI, 2e-3);
  });
});

test("the error of a ring falls on refinement", async () => {
  const constants = [13.86e6, 11.24e6, 7.226e6, 8.252e6, 4.31e6];
  const errors = [];
  for (const around of [4, 8]) {
    const { u } = await outputsOf({
      ...PLANE,
      mesh: { ...annulus(around, 1, 2.1), innerRadius: 1.05 },
      materials: [{ ...SOLID, E: 4e9, nu: 0.4, gradient: { form: "II", constants } }],
      conditions: [
        MIRRORS,
        { type: "pressure", where: "inner", value: 1e5 },
        { type: "pressure", where: "outer", value: 2e5 },
      ],
      outputs: { u: { probe: "u.x", at: [1.5, 0] } },
    });
    errors.push(Math.abs(u / -5.764363e-5 - 1));
  }
  expect(errors[0]).toBeLessThan(2e-3);
  expect(errors[1]).toBeLessThan(errors[0] / 4);
});

describe("regions", () => {
  const layers = (second, around, radial) => ({
    mesh: annulus(around, [radial, radial], [1.5, 2]),
    materials: [{ ...SOLID, where: "layer1" }, second],
  });

  test("a ring split by a circle gives the answer of one region", async () => {
    const whole = await outputsOf(ring(annulus(6)));
    const split = await outputsOf(ring(undefined, layers(SOLID, 6, 1)));
    expectClose(split.u, whole.u, 1e-3);
    expectClose(split.stress, whole.stress, 2e-3);
  });

  test("two materials agree with finite elements", async () => {
    const stiff = { ...SOLID, E: 3, gradient: { model: "aifantis", length: 0.2 } };
    const finite = await outputsOf(ring(undefined, { ...layers(stiff, 16, 6), method: undefined }));
    expectClose((await outputsOf(ring(undefined, layers(stiff, 6, 1)))).u, finite.u, 5e-3);
  });
});

test("boundary and finite elements agree on an elliptical hole", async () => {
  const a = 1.5;
  const b = 1;
  const around = 16;
  const radial = 20;
  const outputs = {
    opening: { probe: "u.y", at: [0, b] },
    closing: { probe: "u.x", at: [a, 0] },
    stress: {
      probe: "stress.yy",
      at: [
        [a, 0],
        [a + 0.3, 0],
        [1.5, 1.5],
      ],
    },
  };
  const boundary = await outputsOf({
    ...PLANE,
    method: { ...METHOD, symmetry: ["x", "y"], exterior: { stress: { yy: 1 } } },
    mesh: curveMesh([["wall", 16, ellipse(a, b)]]),
    outputs,
  });
  // Confocal ellipses, out to 70 times the hole.
  const focus = Math.sqrt(a * a - b * b);
  const first = Math.atanh(b / a);
  const width = 2 * around + 1;
  const nodes = Array.from({ length: (2 * radial + 1) * width }, (_, k) => {
    const s = Math.floor(k / width) / (2 * radial);
    const level = first + Math.log(70) * (0.2 * s + 0.8 * s * s);
    return ellipse(focus * Math.cosh(level), focus * Math.sinh(level))((k % width) / (width - 1));
  });
  const quad = [0, 2 * width, 2 * width + 2, 2, width, 2 * width + 1, width + 2, 1, width + 1];
  const cells = Array.from({ length: radial * around }, (_, k) =>
    quad.map((node) => node + 2 * width * Math.floor(k / around) + 2 * (k % around)),
  );
  const finite = await outputsOf({
    ...PLANE,
    method: undefined,
    mesh: {
      nodes,
      cells: [{ type: "quad9", nodes: cells }],
      sets: { outer: { nodes: [...nodes.keys()].slice(-width) } },
    },
    conditions: [
      { type: "symmetry", where: [{ formula: "x < 1e-9" }, { formula: "y < 1e-9" }] },
      { type: "stress", where: "outer", value: { yy: 1 } },
    ],
    outputs,
  });
  for (const name of Object.keys(outputs)) expectClose(boundary[name], finite[name], 0.01);
});

test("a result has fields, on the boundary or at all nodes", async () => {
  const stretched = { conditions: [MIRRORS, { type: "fix", where: "boundary", values: { u: ["x", 0] } }] };
  for (const interior of [false, true]) {
    const result = await solve(ring(annulus(4, 2), { ...stretched, method: { ...METHOD, interior } }));
    expect(result.fieldNames).toEqual(["u", "strain", "stress"]);
    const { values } = result.field("strain");
    expect(values.length).toBe(9 * (interior ? 45 : 72));
    expectClose(
      [...values],
      [...values].map((_, k) => Number(k % 9 === 0)),
      0.01,
    );
    expect(result.toVtu().length).toBeGreaterThan(1000);
  }
});

test("threads change no bit", async () => {
  const mesh = curveMesh([["wall", 42, (s) => ellipse(1.5, 1)(4 * s)]]);
  mesh.cells[0].nodes.at(-1)[1] = 0;
  const method = { ...METHOD, exterior: { stress: { xy: 1 } } };
  const problem = { ...PLANE, method, mesh, outputs: { u: { probe: "u.x", at: [0, 1.5] } } };
  const one = await built.solve(problem, { threads: 1 });
  const two = await built.solve(problem, { threads: 2 });
  expect(one.outputs.u).toBeGreaterThan(1);
  expect(two.outputs).toEqual(one.outputs);
});

describe("a material is known by its energy", () => {
  const MU = 1 / 2.6;
  const LAMBDA = 0.3 / 0.52;
  /** Aifantis's model, with whatever else is given. */
  const theoryWith = ({ more = () => 0, ...rest }) =>
    defineTheory({
      name: "mine",
      geometries: ["plane-strain", "3d"],
      parameters: { length: positive("length") },
      fields: { u: vector({ order: 3, derivatives: 2 }) },
      energy(fields, { length }) {
        const { u } = fields;
        const kappa = einsum("ijk->jik", u.grad.grad).plus(u.grad.grad).over(2);
        const gradient = normSquared(einsum("iik->k", kappa))
          .times(LAMBDA / 2)
          .plus(normSquared(kappa).times(MU));
        return hooke(sym(u.grad), LAMBDA, MU).plus(gradient.times(length.squared())).plus(more(fields));
      },
      ...rest,
    });
  const mine = [{ theory: "mine", length: 0.4 }];
  const aifantis = [{ ...SOLID, gradient: { model: "aifantis", length: 0.4 } }];
  const sphere = {
    ...PLANE,
    geometry: "3d",
    mesh: { generator: "sphere", radius: 1, cells: { radial: 1, around: 4 }, symmetry: ["x", "y", "z"] },
    conditions: [
      { type: "symmetry", where: ["xmin", "ymin", "zmin"] },
      { type: "pressure", where: "outer", value: "1 + nx^2" },
    ],
    outputs: { u: { probe: "u.x", at: [0.5, 0.2, 0.1] }, stress: { probe: "stress.zz", at: [0.5, 0.2, 0.1] } },
  };

  test.each([
    ["in the plane", ring(annulus(4)), {}],
    ["in space", sphere, {}],
    [
      "though it reports other constants",
      ring(annulus(4)),
      { constants: () => ({ lambda: 1, mu: 1, formII: [0, 1, 0, 1, 0] }) },
    ],
  ])("so a user's theory gives the results of its built-in twin, %s", async (_, problem, changes) => {
    const twin = await solve({ ...problem, materials: aifantis });
    const { outputs } = await solve({ ...problem, materials: mine }, { theories: [theoryWith(changes)] });
    // The singular integrals turn a change in the last bit of a length into one of up to 1e-6.
    for (const name of ["u", "stress"]) expectClose(outputs[name], twin.outputs[name], 1e-5);
  });

  test.each([
    { nu: 0.499 },
    { element: "argyris" },
    { stabilisation: 0 },
    { E: 2e11, gradient: { model: "aifantis", length: 1e-6 } },
  ])("so the element and the units do not matter: %j", async (changes) => {
    const { unknowns } = await check(ring(annulus(4), { materials: [{ ...SOLID, ...changes }] }));
    expect(unknowns).toBe((await check(ring(annulus(4)))).unknowns);
  });

  test.each([
    ["is anisotropic", { more: ({ u }) => u.grad.at(0, 0).squared().times(1e-6) }],
    ["has an anisotropic gradient", { more: ({ u }) => u.grad.grad.at(0, 0, 0).squared().times(1e-6) }],
    ["couples strain and gradient", { more: ({ u }) => u.grad.grad.at(0, 0, 0).times(trace(u.grad)).times(1e-6) }],
    ["is not linear", { more: ({ u }) => normSquared(dev(sym(u.grad))).squared() }],
    ["has an eigenstrain", { more: ({ u }) => trace(u.grad) }],
    ["resists rotation", { more: ({ u }) => normSquared(u.grad).times(1e-6) }],
    ["lies on a foundation", { more: ({ u }) => normSquared(u) }],
    [
      "has a further field",
      { fields: { u: vector({ order: 3, derivatives: 2 }), v: scalar({ order: 1 }) }, more: ({ v }) => v.squared() },
    ],
    ["has another stress", { quantities: ({ u }) => ({ stress: identity.times(trace(u.grad)) }) }],
  ])("and refused if it %s", async (_, changes) => {
    const error = await errorOf(() =>
      check(ring(annulus(4), { materials: mine }), { theories: [theoryWith(changes)] }),
    );
    expect(error.message).toMatch(/^materials\[0\]: .*energy or stress is not that of isotropic strain gradient/);
  });
});

describe("refusals", () => {
  const surface = { mesh: curveMesh([["wall", 4, ellipse(1, 1)]]), conditions: [], outputs: {} };
  test.each([
    [
      { mesh: { generator: "box", size: [1, 1], cells: [2, 2] }, conditions: [MIRRORS] },
      /corner at \(1, 1\).*round it/,
    ],
    [{ materials: [{ ...SOLID, gradient: { model: "couple-stress", length: 1 } }] }, /couple stress.*finite elements/],
    [{ materials: [{ theory: "elasticity", E: 1, nu: 0.3 }] }, /^materials\[0\].theory: .*classical/],
    [{ materials: [{ ...SOLID, nu: 0.5 }] }, /incompressible/],
    [{ materials: [{ theory: "j2", E: 1, nu: 0.3, yieldStress: 1 }] }, /inelastic/],
    [{ materials: [{ ...SOLID, E: "1 + x" }] }, /varies in space/],
    [{ mesh: { ...annulus(4), symmetry: ["y"] }, conditions: [{ type: "symmetry", where: "ymin" }] }, /move along x/],
    [{ conditions: [MIRRORS, { type: "body-force", value: [1, 0] }] }, /no 'body-force'/],
    [{ outputs: { a: { probe: "u.x", at: [0.5, 0.1] } } }, /outside the body/],
    [{ outputs: { a: { probe: "u.x", at: [-1.5, 0.1] } } }, /outside the body/],
    [{ outputs: { a: { probe: "traction.x", at: [1.5, 0.1] } } }, /not on the boundary/],
    [surface, /is open at/],
    [
      { ...surface, method: { ...METHOD, symmetry: ["x", "y"], exterior: { stress: { xy: 1 } } } },
      /breaks the symmetry/,
    ],
  ])("%#", async (changes, message) => {
    expect((await errorOf(() => check(ring(annulus(4), changes)))).message).toMatch(message);
  });
});
