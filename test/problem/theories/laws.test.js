// The laws of a typed theory beyond its energy, each against a closed form.
import { describe, expect, it } from "vitest";
import { check, solve } from "../../../src/index.js";
import { errorOf, expectClose, outputsOf } from "../../support/problems.js";
import { bar, box, DISPLACEMENT, example } from "../../support/typed.js";

const stretched = (stroke, analysis = { steps: 4 }, outputs = {}) => ({
  conditions: [{ type: "fix", where: "xmax", values: { u: stroke } }],
  analysis,
  outputs: { force: { reaction: "u.x", where: "xmax" }, ...outputs },
});
const SPRING = { fields: DISPLACEMENT, let: { e: "grad(u).xx" }, energy: "e^2 / 2" };
const withLet = (theory, more) => ({ ...SPRING, ...theory, let: { ...SPRING.let, ...more } });

// Maxwell's body under a held strain: each backward step divides the stress by 1 + dt.
it.each([
  ["an explicit update", "(old(q) + dt * e) / (1 + dt)", {}],
  ["a root", "s", { s: { type: "root", residual: "s - old(q) - dt * (e - s)", low: -1, high: 2 } }],
  [
    "a system of a list",
    "s[0]",
    {
      drive: "s[1]",
      s: { type: "system", guess: "[old(q), 0]", residual: "[s[0] - old(q) - dt * drive, drive - e + s[0]]" },
    },
  ],
  [
    "a system of a tensor",
    "s.xx",
    {
      s: {
        type: "system",
        symmetric: true,
        guess: "zeros(2)",
        residual: "s - old(q) * identity - dt * (sym(grad(u)) - s)",
      },
    },
  ],
  ["a definite system", "s", { s: { type: "definite", guess: 0, residual: "s - old(q) - dt * (e - s)" } }],
  [
    "a bounded system",
    "old(q) + s[0] - s[1]",
    { s: { type: "bounded", guess: "[0, 0]", residual: "[s[0] - dt * (e - q), s[1] + dt * (e - q)]" } },
  ],
  [
    "one solve within another",
    "outer",
    {
      outer: { type: "root", residual: "outer - old(q) - dt * inner", low: -1, high: 2 },
      inner: { type: "definite", guess: 0, residual: "inner - e + outer" },
    },
  ],
  [
    "the derivative of the energy",
    "s",
    { s: { type: "root", residual: "s - old(q) + (t - old(t)) * conjugate(energy, q)", low: -1, high: 2 } },
  ],
  [
    "a derivative that holds old values fixed",
    "(old(q) + dt * (old(e) + conjugate((e - old(e))^2 / 2, e))) / (1 + dt)",
    {},
  ],
])("relaxes by %s, with the exact tangent", async (_, q, more) => {
  const theory = withLet({ history: { q: "scalar" }, update: { q }, energy: "(e - q)^2 / 2" }, more);
  const { outputs, stats } = await solve(bar(theory, {}, stretched(1)));
  expectClose(outputs.force, 1.25 ** -4, 1e-9);
  expect(stats.iterations).toBeLessThanOrEqual(8);
});

it("names the unknown of a local solve that fails", async () => {
  const theory = withLet(
    { history: { q: "scalar" }, update: { q: "s" }, energy: "e^2 + (e - q)^2" },
    { s: { type: "root", residual: "s - e", low: -1, high: 0.5 } },
  );
  const error = await errorOf(() => solve(bar(theory, {}, stretched("t"))));
  expect(error.message).toMatch(/from t = 0.5.*no solution for 's' was found/);
});

it("starts from initial values, and reads the old value of any formula, the time and the rates", async () => {
  const theory = withLet({
    parameters: { start: "real" },
    history: { path: "scalar", clock: "scalar", speed: "scalar" },
    initial: { path: "2 * start" },
    update: { path: "old(path) + abs(e - old(e))", clock: "t + dt + path", speed: "grad(rate(u)).xx" },
  });
  const read = Object.fromEntries(["path", "clock", "speed"].map((name) => [name, { mean: name }]));
  const outputs = await outputsOf(bar(theory, { start: 5 }, stretched("min(2 * t, 1.5 - t)", { steps: 4 }, read)));
  expectClose([outputs.path, outputs.clock], [11.5, 12.75], 1e-12);
  expectClose(outputs.speed, -1, 1e-12);
});

it("keeps a field within its bounds", async () => {
  const theory = withLet({
    parameters: { most: "positive" },
    fields: { ...DISPLACEMENT, d: { type: "scalar", order: 1, bounds: { minIncrement: 0, max: "most / 2" } } },
    energy: "e^2 / 2 + (d - e)^2 / 2 + norm(grad(d))^2",
  });
  const run = (most) =>
    outputsOf(bar(theory, { most }, stretched("min(2 * t, 2 - 2 * t)", { steps: 4 }, { d: { mean: "d" } })));
  expectClose([(await run(4)).d, (await run(1)).d], [1, 0.5], 1e-9);
});

it("enforces a constraint by a multiplier that exists only when it is wanted", async () => {
  const theory = {
    parameters: { volume: { type: "choice", words: ["kept", "free"] } },
    fields: {
      ...DISPLACEMENT,
      p: {
        type: "scalar",
        order: 1,
        elementwise: true,
        reduced: true,
        penalty: "1e4 * cellSize^0",
        when: "volume == 'kept'",
      },
    },
    energy: "norm(sym(grad(u)))^2",
    constraint: "if(given(p), -p * trace(grad(u)), 0)",
  };
  const pulled = (volume) => ({
    theories: { mine: theory },
    geometry: "plane-strain",
    mesh: box(2, 2),
    materials: [{ theory: "mine", volume }],
    conditions: [
      { type: "symmetry", where: ["xmin", "ymin"] },
      { type: "traction", where: "xmax", value: [1, 0] },
    ],
    outputs: { along: { probe: "u.x", at: [1, 1] }, across: { probe: "u.y", at: [1, 1] } },
  });
  expectClose(Object.values(await outputsOf(pulled("kept"))), [0.25, -0.25], 1e-9);
  expectClose(Object.values(await outputsOf(pulled("free"))), [0.5, 0], 1e-9);
});

it("has a surface with parameters, history and the normal, which sees the volume's definitions", async () => {
  const surface = {
    parameters: { k: "positive" },
    requires: { "k is too soft": "k > 0.1" },
    history: { slip: "scalar" },
    let: { gap: "u[i] * normal[i] * nx" },
    update: { slip: "old(slip) + dt" },
    energy: "doubled * k / 2 * (gap - slip)^2",
  };
  const theory = withLet({ moduli: "isotropic", surface }, { doubled: "2 * E" });
  const pressed = (k) =>
    bar(
      theory,
      { E: 1, nu: 0 },
      { conditions: [{ type: "surface", where: "xmax", law: { k } }], outputs: { end: { probe: "u.x", at: [1] } } },
    );
  expectClose((await outputsOf(pressed(1.5))).end, 0.75, 1e-9);
  expect((await errorOf(() => solve(pressed(0.01)))).message).toMatch(/^conditions\[1\].law: k is too soft/);
});

it("damps a harmonic motion", async () => {
  const theory = withLet({ kinetic: "1e-12 * density * norm(rate(u))^2", damping: "3 / 2 * grad(rate(u)).xx^2" });
  const analysis = { type: "harmonic", frequencies: [1 / (2 * Math.PI)] };
  const changes = {
    conditions: [{ type: "traction", where: "xmax", value: 1 }],
    analysis,
    outputs: { end: { probe: "u.x", at: [1] } },
  };
  const { outputs } = await solve(bar(theory, { density: 1 }, changes));
  expectClose([outputs.end].flat(2).slice(0, 1), [1 / Math.sqrt(10)], 1e-9);
});

it("gives its cautions, and the warning about coarse cells", async () => {
  const theory = withLet({ cautions: { "the bar has cracked": "e > 0.6", "the bar is crushed": "e < 0" } });
  const { warnings } = await solve(bar(theory, {}, stretched("t")));
  expect(warnings).toEqual([{ code: "state", message: expect.stringMatching(/has cracked \(first at t = 0.75/) }]);
  const codesOf = async (length) =>
    (await check(example("cosserat"), { parameters: { length } })).warnings.map(({ code }) => code);
  expect([await codesOf(0.1), await codesOf(0.001)]).toEqual([[], ["coarse-mesh"]]);
});

it("serves in the cell of a homogenized material", async () => {
  const theories = { mine: { moduli: "isotropic", fields: DISPLACEMENT, energy: "hooke(sym(grad(u)), lambda, mu)" } };
  const layered = (theory, more) => ({
    ...bar(undefined, {}, stretched(1, undefined)),
    theories,
    materials: [
      { theory: "elasticity", homogenized: { mesh: box(2), materials: [{ theory, E: "if(x < 0.5, 1, 3)", nu: 0 }] } },
    ],
    ...more,
  });
  expectClose((await outputsOf(layered("mine"))).force, 1.5, 1e-9);
  const error = await errorOf(() => solve(layered("mine", { theories: { mine: { ...theories.mine, energy: "mo" } } })));
  expect(error.path).toEqual(["theories", "mine", "energy"]);
});

it("resumes from a checkpoint with the same bits, and not with another formula", async () => {
  const problem = example("j2");
  let resume;
  const whole = await solve(problem, {
    onStep: (step) => void (step.stats.steps === 7 && (resume = step.checkpoint())),
  });
  expect((await solve(problem, { resume })).curves).toEqual(whole.curves);
  const other = { ...problem, theories: { mises: { ...problem.theories.mises, constraint: "-pressure * trace(e)" } } };
  expect((await errorOf(() => solve(other, { resume }))).code).toBe("invalid-checkpoint");
});

describe("history that does not fit its declaration", () => {
  const stored = (declared, update, u = ["0.1 * t * x", "0.1 * t * (x + y)"]) => ({
    theories: {
      mine: {
        fields: DISPLACEMENT,
        history: { a: { type: "tensor", ...declared } },
        update: { a: update },
        energy: "norm(grad(u))^2",
      },
    },
    geometry: "plane-strain",
    mesh: box(2, 2),
    materials: [{ theory: "mine" }],
    conditions: [{ type: "fix", where: "boundary", values: { u } }],
    analysis: { steps: 2 },
    outputs: { size: { mean: "norm(a)" } },
  });
  const inclined = "grad(u).xx * tensor([[0, 0, 1], [0, 0, 0], [1, 0, 0]])";

  it.each([
    [{ symmetric: true }, "grad(u)", /the new 'a' is declared symmetric, and is not/],
    [{ traceless: true }, "old(a) + grad(u)", /the new 'a' is declared traceless, and has a trace/],
    [{}, inclined, /'a' needs allComponents: true/],
  ])("is refused: %j", async (declared, update, message) => {
    expect((await errorOf(() => solve(stored(declared, update)))).message).toMatch(message);
  });

  it("is kept with all its components", async () => {
    expectClose(
      (await outputsOf(stored({ symmetric: true, allComponents: true }, inclined))).size,
      0.1 * Math.SQRT2,
      1e-12,
    );
  });

  it("is not told by rounding, where nothing else is left", async () => {
    const swelling =
      "dev(trace(grad(u)) / 7 * identity + dot(transpose(grad(u)), 0.3 * grad(u)) - dot(0.3 * transpose(grad(u)), grad(u)))";
    expect((await outputsOf(stored({ symmetric: true, traceless: true }, swelling))).size).toBeLessThan(1e-15);
  });
});

it("warns of a rotation that is not axial, and so is held in a plane problem", async () => {
  const problem = example("cosserat");
  const { micropolar } = problem.theories;
  const fields = { ...micropolar.fields, phi: { type: "vector", order: 1 } };
  const warningsOf = async (theory) => (await solve({ ...problem, theories: { micropolar: theory } })).warnings;
  expect(await warningsOf({ ...micropolar, fields })).toMatchObject([
    { message: expect.stringMatching(/components of 'phi' .* axial: true/) },
  ]);
  expect(await warningsOf(micropolar)).toEqual([]);
});

describe("a viscosity", () => {
  // Under a load that grows as t, the strain of Kelvin's body is t - 1 + exp(-t).
  const creeping = (theory) =>
    solve(
      bar(
        withLet(theory, { speed: "grad(rate(u)).xx" }),
        {},
        {
          conditions: [{ type: "traction", where: "xmax", value: "t" }],
          analysis: { steps: 100 },
          outputs: { end: { probe: "u.x", at: [1] }, stress: { mean: "stress.xx" } },
        },
      ),
    );

  it.each(["dt / 2 * speed^2", "work(speed, e)"])(
    "has its full size as %s, and is missed in the stress",
    async (dissipation) => {
      const { outputs, warnings } = await creeping({ dissipation });
      expectClose(outputs.end, Math.exp(-1), 2e-4);
      expect(warnings).toMatchObject([
        { code: "state", message: expect.stringMatching(/leave out the force of the dissipation/) },
      ]);
    },
  );

  it("is in the stress through history", async () => {
    const quantities = { stress: "(e + viscous) * identity" };
    const { outputs, warnings } = await creeping({
      dissipation: "dt / 2 * speed^2",
      history: { viscous: "scalar" },
      update: { viscous: "speed" },
      quantities,
    });
    expectClose(outputs.stress, 1, 1e-9);
    expect(warnings).toEqual([]);
  });
});
