// Bounds on nodal values, with a user's theory: a string under a load, between obstacles.
import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { defineTheory, normSquared, optional, real, scalar, withDefault, work } from "../../src/theory/index.js";
import { errorOf, expectClose } from "../support/problems.js";

const limit = optional(real("length"));
const string = defineTheory({
  name: "string",
  parameters: {
    min: limit,
    max: limit,
    minIncrement: limit,
    maxIncrement: limit,
    wind: withDefault(real("number"), 0),
  },
  fields: ({ min, max, minIncrement, maxIncrement }) => ({
    u: scalar({ order: 1, bounds: { min, max, minIncrement, maxIncrement } }),
  }),
  energy: ({ u }) => normSquared(u.grad).over(2),
  constraint: ({ u }, { wind }) => (wind.value === 0 ? 0 : work(wind.times(u.grad.at(0)), u)),
});

const run = (problem, options) => solve(problem, { theories: [string], ...options });
const ENDS = { type: "fix", where: ["xmin", "xmax"], values: { u: 0 } };

const loaded = (material, load, conditions = [ENDS], more = {}) => ({
  geometry: "1d",
  mesh: { generator: "box", size: [1], cells: [40] },
  materials: [{ theory: "string", ...material }],
  conditions: [...conditions, { type: "body-force", value: load }],
  outputs: Object.fromEntries(
    ["u", "uMultiplier", "uActive"].map((name) => [name, { line: name, from: [0], to: [1], points: 41 }]),
  ),
  ...more,
});

const NODES = Array.from({ length: 41 }, (_, k) => k / 40);
/** Under the load 2 it meets a floor at the depth a^2 at x = a, with no slope. */
const sag = (x, a) => Math.min(x, 1 - x, a) * (2 * a - Math.min(x, 1 - x, a));

describe("a string", () => {
  it.each([
    ["a floor", { min: -0.09 }, -1],
    ["a ceiling", { max: 0.09 }, 1],
  ])("leaves %s along a tangent, and that carries the load", async (_, bounds, sign) => {
    const { outputs, stats } = await run(loaded(bounds, 2 * sign));
    expectClose(
      outputs.u,
      NODES.map((x) => sign * sag(x, 0.3)),
      1e-12,
    );
    expect(outputs.uActive.map(Math.round)).toEqual(NODES.map((x) => Number(x > 0.29 && x < 0.71)));
    const pressures = NODES.map((_, k) => -sign * (k === 12 || k === 28 ? 1 : k > 12 && k < 28 ? 2 : 0));
    expectClose(outputs.uMultiplier, pressures, 1e-9);
    expect(stats.cutbacks).toBe(0);
  });

  it("wraps round an obstacle that varies in space, in splines too", async () => {
    // The tangent from the end touches the parabola at x = 0.3.
    const material = { min: "0.16 - (x - 0.5)^2" };
    const exact = NODES.map((x) => Math.min(x, 1 - x)).map((x) => (x < 0.3 ? 0.4 * x : 0.16 - (x - 0.5) ** 2));
    expectClose((await run(loaded(material, 0))).outputs.u, exact, 1e-12);
    const smooth = await run(loaded({ ...material, splines: ["u"], orders: { u: 3 } }, 0));
    expectClose(smooth.outputs.u, exact, 2e-3);
  });

  it("meets the conditions with an unsymmetric tangent", async () => {
    // -u'' + 3 u' = -2 has u = u' = 0 where it leaves the floor, at a distance d from each end.
    const above = (s) => (2 / 9) * (Math.exp(3 * s) - 1 - 3 * s);
    const { outputs } = await run(loaded({ min: -above(0.2), wind: 3 }, -2));
    const right = NODES.map((x, k) => [outputs.u[k], above(Math.max(x - 0.8, 0)) - above(0.2)]).slice(20);
    expectClose(
      right.map(([first]) => first),
      right.map(([, exact]) => exact),
      2e-3,
    );
    expectClose(outputs.uMultiplier[20], 2, 1e-9);
  });

  it("ratchets, and creeps no faster than it may", async () => {
    const steps = { analysis: { duration: 2, steps: 8 } };
    const { curves } = await run(loaded({ minIncrement: 0 }, "8 * cycle(t / 4)", [ENDS], steps));
    expectClose(
      curves.u.map((profile) => profile[20]),
      [0.25, 0.5, 0.75, 1, 1, 1, 1, 1],
      1e-12,
    );
    expectClose(curves.uMultiplier.at(-1)[20], 8, 1e-9);
    const slow = await run(loaded({ maxIncrement: 0.01 }, 800, [ENDS], steps));
    expectClose(
      slow.curves.u.map((profile) => profile[20]),
      slow.times.map((t) => 0.04 * t),
      1e-12,
    );
  });

  it("passes its bounds on through periodic faces, ties and levers", async () => {
    const ring = [
      { type: "periodic", between: ["xmin", "xmax"] },
      { type: "fix", where: { point: [0.5] }, values: { u: 0 } },
    ];
    const { outputs } = await run(loaded({ min: -0.09 }, -2, ring));
    expectClose(
      outputs.u,
      NODES.map((x) => -sag((x + 0.5) % 1, 0.3)),
      1e-12,
    );
    expectClose([outputs.uMultiplier[0], outputs.uMultiplier[40]], [2, 2], 1e-9);

    const tied = [ENDS, { type: "tie", where: { formula: "abs(x - 0.5) < 0.21" }, components: ["u"] }];
    const platen = await run(loaded({ min: "-0.2 + 0.1 * x" }, -20, tied));
    expectClose(platen.outputs.u.slice(12, 29), Array(17).fill(-0.13), 1e-12);

    const terms = [
      { component: "u", at: [0] },
      { component: "u", at: [1], factor: 2 },
    ];
    for (const order of [terms, terms.toReversed()]) {
      const lever = await run(loaded({ min: -0.1 }, 50, [{ type: "equation", terms: order, value: 0.3 }]));
      expectClose([lever.outputs.u[0], lever.outputs.u[40]], [0.5, -0.1], 1e-12);
    }
  });
});

describe("refuses", () => {
  const floor = { min: -0.1 };
  const mean = {
    type: "equation",
    terms: [0.25, 0.5, 0.75].map((x, k) => ({ component: "u", at: [x], factor: k ? 1 : 2 })),
    value: -1,
  };
  const moving = (analysis) => loaded(floor, 1, [ENDS], { analysis });
  it.each([
    ["functions that are negative", loaded({ ...floor, orders: { u: 2 } }, 1), /must not be negative/],
    [
      "a support beyond a bound",
      loaded(floor, 0, [{ ...ENDS, values: { u: -1 } }]),
      /^conditions\[0\].*u at \(0\) past its bounds/,
    ],
    ["an equation that breaks one", loaded(floor, 0, [ENDS, mean]), /^conditions\[1\].*past its bounds/],
    [
      "bounds that cross",
      loaded({ min: "0.1 - 4 * (x - 0.5)^2", max: 0 }, 0),
      /no value of u at .* meets all its bounds/,
    ],
    ["a bound that is no number", loaded({ min: "-sqrt(x - 0.5)" }, 0), /'min' of u at \(0\) is no number/],
    ["inertia without a law of impact", loaded({ ...floor, density: 1 }, 1), /no law of impact/],
    ["modes", moving({ type: "modal", modes: 1 }), /has bounds on a field/],
    ["explicit steps", moving({ type: "transient", duration: 1, scheme: "runge-kutta" }), /has bounds on a field/],
  ])("%s", async (_, problem, message) => {
    expect((await errorOf(() => run(problem))).message).toMatch(message);
  });

  it.each([
    [{ bounds: { minimum: 0 } }, /no bound 'minimum'/],
    [{ bounds: { min: 0 }, elementwise: true }, /neither elementwise nor traceless/],
  ])("the declaration %o", async (options, message) => {
    const fields = { u: scalar({ order: 1 }), q: scalar({ order: 1, ...options }) };
    const odd = defineTheory({ name: "string", parameters: {}, fields, energy: ({ q }) => q.squared() });
    expect((await errorOf(() => solve(loaded({}, 0), { theories: [odd] }))).message).toMatch(message);
  });
});
