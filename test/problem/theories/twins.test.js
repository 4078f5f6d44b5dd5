// Typed theories against the built-in ones that they spell out.
import { describe, expect, it } from "vitest";
import { Monitor } from "../../../src/base/monitor.js";
import { solve } from "../../../src/index.js";
import { prepare } from "../../../src/run/prepare.js";
import { distortedBox, expectClose } from "../../support/problems.js";
import { box, DISPLACEMENT, example } from "../../support/typed.js";

const withTheory = (problem, theory, more) => ({
  ...problem,
  materials: [{ ...problem.materials[0], theory, ...more }],
});

async function expectAlike(problem, twin, tolerance = 1e-9) {
  const typed = await solve(problem);
  const builtIn = await solve(twin);
  for (const [name, value] of Object.entries(builtIn.outputs))
    expectClose([typed.outputs[name]].flat(), [value].flat(), tolerance);
  expect(typed.stats.unknowns).toBe(builtIn.stats.unknowns);
  expect(typed.stats.iterations).toBeLessThanOrEqual(builtIn.stats.iterations + 1);
}

/** The instructions of the tape that gives the tangent. */
async function tapeLength(problem) {
  const { assembler } = await prepare(problem, {}, new Monitor());
  return assembler.laws.all[0].full.tape.code.length;
}

const TWINS = [
  ["cosserat", "cosserat"],
  ["j2", "j2"],
  ["gradient-plasticity", "gudmundson"],
];

const BODIES = {
  "1d": box(6),
  "plane-strain": distortedBox("triangle6", 3),
  axisymmetric: box(3, 3),
  "3d": box(2, 1, 1),
};

/** Pulled and sheared past yield, and pushed back. */
function cycled(problem, geometry) {
  const [from, to] = geometry === "axisymmetric" ? ["ymin", "ymax"] : ["xmin", "xmax"];
  const stroke = "0.01 * sin(4 * t)";
  const u = { "1d": [stroke], axisymmetric: [0, stroke], "3d": [stroke, stroke, 0] }[geometry] ?? [stroke, stroke];
  return {
    ...problem,
    geometry,
    mesh: BODIES[geometry],
    conditions: [
      { type: "clamp", where: from },
      { type: "fix", where: to, values: { u } },
    ],
    analysis: { steps: 6 },
    outputs: {
      force: { reaction: "u.x + u.y", where: to },
      energy: { integral: "energy" },
      stress: { mean: "mises(stress)" },
    },
  };
}

describe.each(TWINS)("the example typed-%s", (name, twin) => {
  it(`gives the numbers of ${twin}`, () => expectAlike(example(name), withTheory(example(name), twin)));

  it.each(Object.keys(BODIES))("does so in a cycle of load, in %s", (geometry) => {
    const problem = cycled(example(name), geometry);
    return expectAlike(problem, withTheory(problem, twin), 1e-7);
  });

  it("has a tape no longer than a tenth more", async () => {
    const problem = cycled(example(name), "3d");
    expect(await tapeLength(problem)).toBeLessThanOrEqual(1.1 * (await tapeLength(withTheory(problem, twin))));
  });
});

const loaded = (theory, material, geometry, more) => ({
  theories: { mine: theory },
  geometry,
  mesh: box(3, 3),
  materials: [{ theory: "mine", E: 1, nu: 0.3, ...material }],
  conditions: [
    { type: "clamp", where: "ymin" },
    { type: "traction", where: "ymax", value: ["0.05 * x", 0.2] },
  ],
  outputs: {
    tip: { probe: "u.y", at: [1, 1] },
    energy: { integral: "energy" },
    stress: { line: "stress.yy", from: [0, 0.5], to: [1, 0.5] },
  },
  ...more,
});

it.each(["plane-strain", "axisymmetric"])("takes the gradient of the strain, in %s", (geometry) => {
  const theory = {
    moduli: "isotropic",
    fields: { u: { type: "vector", order: 3, derivatives: 2 } },
    let: { e: "sym(grad(u))", "eta[ijk]": "grad(e)[ijk]" },
    energy: "hooke(e, lambda, mu) + 0.3^2 * (lambda / 2 * eta[iik] * eta[jjk] + mu * eta[ijk] * eta[ijk])",
  };
  const problem = loaded(theory, {}, geometry);
  const gradient = { model: "aifantis", length: 0.3 };
  return expectAlike(problem, withTheory(problem, "strain-gradient", { gradient, element: "spline" }));
});

it("holds at finite strain, with its follower loads and Cauchy's stress", () => {
  const theory = {
    moduli: "isotropic",
    fields: { ...DISPLACEMENT, p: { type: "scalar", order: 1, elementwise: true, reduced: true } },
    finiteStrain: true,
    let: { F: "deformationGradient(grad(u))", J: "volumeRatio(grad(u))" },
    energy: "mu / 2 * (J^(-2 / 3) * F[ij] * F[ij] - 3) + p^2 / (2 * K)",
    constraint: "-p * (J - 1 + p / K)",
  };
  const problem = loaded(theory, {}, "plane-strain", {
    conditions: [
      { type: "clamp", where: "ymin" },
      { type: "pressure", where: "xmax", value: "0.05 * t" },
    ],
    outputs: { tip: { probe: "u.x", at: [1, 1] }, stress: { mean: "cauchyStress.xx" } },
  });
  return expectAlike(problem, withTheory(problem, "neo-hookean"), 1e-8);
});

it("vibrates with the inertia that it states", () => {
  const { theories, parameters, materials } = example("cosserat");
  const kinetic = "density / 2 * (norm(rate(u))^2 + 0.01 * norm(rate(phi))^2)";
  const problem = {
    parameters,
    theories: { micropolar: { ...theories.micropolar, kinetic } },
    geometry: "plane-strain",
    mesh: box(3, 3),
    materials: [{ ...materials[0], density: 2 }],
    conditions: [{ type: "clamp", where: "ymin" }],
    analysis: { type: "modal", modes: 5 },
  };
  return expectAlike(problem, withTheory(problem, "cosserat", { inertiaLength: 0.1 }));
});
