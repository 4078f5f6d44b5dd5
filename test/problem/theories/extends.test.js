// Theories that add to others, as text and in JavaScript.
import { describe, expect, it } from "vitest";
import { describeMaterial, solve } from "../../../src/index.js";
import { Monitor } from "../../../src/base/monitor.js";
import { prepare } from "../../../src/run/prepare.js";
import { defineTheory, normSquared, positive, product, real, scalar, sum, trace } from "../../../src/theory/index.js";
import { errorOf, expectClose, GEOMETRY, outputsOf } from "../../support/problems.js";
import { SAMPLES } from "../../support/samples.js";
import { bar, box, example } from "../../support/typed.js";

const pulled = {
  conditions: [{ type: "fix", where: "xmax", values: { u: "0.01 * t" } }],
  outputs: { force: { reaction: "u.x", where: "xmax" }, stress: { mean: "stress.xx" }, energy: { mean: "energy" } },
};
const PARALLEL = { parameters: { k: "positive" }, energy: "k * mu / 2 * grad(u).xx^2" };

it.each([
  ["elasticity", {}],
  ["elasticity", { nu: 0.495 }],
  ["micromorphic", { coupling: 1, length: 0.1 }],
  ["strain-gradient", { gradient: { model: "aifantis", length: 0.1 } }],
  ["j2", { yieldStress: 0.001, hardening: 0.1 }],
  ["gudmundson", { yieldStress: 0.001, hardening: 0.1, length: 0.1 }],
])("adds a spring to the force, the stress and the energy of %s", async (base, constants) => {
  const material = { E: 2.6, nu: 0.3, ...constants };
  const mu = material.E / (2 + 2 * material.nu);
  const plain = await outputsOf(bar({ extends: base }, material, pulled));
  const { outputs, warnings } = await solve(bar({ extends: base, ...PARALLEL }, { ...material, k: 3 }, pulled));
  const gains = ["force", "stress", "energy"].map((name) => outputs[name] - plain[name]);
  expectClose([gains[0], gains[1], 200 * gains[2]], Array(3).fill(0.03 * mu), 1e-6);
  expect(warnings.map(({ code }) => code)).not.toContain("state");
});

const EXTENSIBLE = Object.entries(SAMPLES).filter(
  ([, { material }]) => !material.unitCell && material.theory !== "neo-hooke",
);

it.each(EXTENSIBLE)("leaves the tapes and quantities of %s as they are, if it adds nothing", async (_, sample) => {
  const { material, held = { u: 0 }, conditions = [], dimensions = [1], mesh } = sample;
  const traced = async (theory) => {
    const problem = {
      theories: { heir: { extends: material.theory } },
      geometry: GEOMETRY[dimensions[0]],
      mesh: mesh ?? box(...Array(dimensions[0]).fill(2)),
      materials: [{ ...material, theory }],
      conditions: [{ type: "fix", where: "xmin", values: held }, ...conditions],
    };
    const { laws, model } = await prepare(problem, {}, new Monitor());
    const [{ quantities, potential, stateCautions }] = model.materials;
    expect([...stateCautions.keys()].join()).not.toMatch(/leave out the force/);
    return [laws.all.map(({ full, advance }) => [full.tape, advance.tape]), [...quantities.keys()], Boolean(potential)];
  };
  expect(await traced("heir")).toEqual(await traced(material.theory));
});

it("extends a typed theory, in any order, and sees its constants", async () => {
  const theories = {
    third: { extends: "second", energy: "doubled / 2 * grad(u).xx^2" },
    second: { extends: "elasticity", ...PARALLEL, constants: { doubled: "2 * k" } },
  };
  const { force } = await outputsOf({ ...bar({}, { theory: "third", E: 2, nu: 0, k: 3 }, pulled), theories });
  expectClose(force, 0.01 * (2 + 3 + 6), 1e-12);
});

it("may use the names that the base derives for itself, and hide the base's parameters on a surface", async () => {
  const theory = {
    extends: "elasticity",
    parameters: { stiffness: "positive" },
    requires: { "too soft": "stiffness > mu" },
    energy: "stiffness / 2 * grad(u).xx^2",
    surface: { parameters: { E: "positive" }, energy: "E * mu / 2 * u.x^2" },
  };
  const conditions = [
    { type: "surface", where: "xmax", law: { E: 7 } },
    { type: "traction", where: "xmax", value: 1 },
  ];
  const { end } = await outputsOf(
    bar(theory, { E: 4, nu: 0, stiffness: 3 }, { conditions, outputs: { end: { probe: "u.x", at: [1] } } }),
  );
  expectClose(end, 1 / (4 + 3 + 7 * 2), 1e-12);
});

it("adds history that follows the base's, and calls the base's curve", async () => {
  const theory = {
    extends: "j2",
    history: { work: "scalar" },
    update: { work: "old(work) + yieldStress(p) * (p - old(p))" },
  };
  const outputs = await outputsOf(
    bar(
      theory,
      { E: 1, nu: 0.3, yieldStress: 0.002 },
      { ...pulled, outputs: { work: { mean: "work" }, p: { mean: "p" } } },
    ),
  );
  expect(outputs.p).toBeGreaterThan(0.004);
  expectClose(outputs.work, 0.002 * outputs.p, 1e-12);
});

it("warns that an energy in the base's history does not harden it", async () => {
  const { warnings } = await solve(
    bar({ extends: "j2", energy: "p^2" }, { E: 1, nu: 0.3, yieldStress: 0.002 }, pulled),
  );
  expect(warnings).toEqual([
    { code: "state", message: expect.stringMatching(/depends on 'p', which 'j2' updates without that term/) },
  ]);
});

it("adds to the kinetic energy of the displacement", async () => {
  const lowest = async (theory) =>
    (await outputsOf(bar(theory, { E: 1, nu: 0, density: 1 }, { analysis: { type: "modal", modes: 1 } })))
      .frequencies[0];
  const heavy = await lowest({ extends: "elasticity", kinetic: "3 * density / 2 * norm(rate(u))^2" });
  expectClose(heavy, (await lowest({ extends: "elasticity" })) / 2, 1e-9);
});

it("keeps plane stress for a surface law, and not for a term in the volume unless told", async () => {
  const sheet = (theory) => ({
    ...bar({ extends: "elasticity", ...theory }, { E: 1, nu: 0.3 }),
    geometry: "plane-stress",
    mesh: box(1, 1),
  });
  await solve(sheet({ surface: { energy: "norm(u)^2" } }));
  await solve(sheet({ energy: "norm(u)^2", geometries: ["plane-stress"] }));
  expect((await errorOf(() => solve(sheet({ energy: "norm(u)^2" })))).reason).toMatch(/no form for plane-stress/);
});

it.each([
  [{ extends: "elastcity" }, /^theories.mine.extends: no theory 'elastcity'; did you mean 'elasticity'/],
  [{ extends: "mine" }, /in a circle: mine -> mine/],
  [{ extends: "two-scale" }, /^theories.mine.extends: the law of 'two-scale' is that of its cell/],
  [{ extends: "elasticity", parameters: { E: "real" } }, /^theories.mine.parameters.E: 'elasticity' has 'E' already/],
  [{ extends: "elasticity", moduli: "isotropic" }, /^theories.mine.moduli: /],
  [
    { extends: "elasticity", fields: { u: { type: "vector", order: 1 } } },
    /^theories.mine.fields.u: 'elasticity' has 'u' already/,
  ],
  [{ extends: "elasticity", let: { u: 1 }, energy: "u" }, /^theories.mine.let.u: the base has a field/],
  [{ extends: "elasticity", finiteStrain: true }, /^theories.mine.finiteStrain: .* follows from the base/],
  [{ extends: "elasticity", energy: "stiffness" }, /no name 'stiffness'/],
  [{ extends: "mindlin-rod", geometries: ["3d"] }, /'mindlin-rod' has no form for 3d/],
])("refuses %j", async (theory, message) => {
  expect((await errorOf(() => solve(bar(theory, { E: 1, nu: 0.3 })))).message).toMatch(message);
});

describe("in JavaScript", () => {
  const voids = defineTheory({
    name: "with-voids",
    extends: "elasticity",
    parameters: { alpha: positive("force"), beta: real("stress"), xi: positive("stress") },
    fields: { fraction: scalar({ order: 2 }) },
    energy: ({ u, fraction }, { alpha, beta, xi }) =>
      sum(
        product(beta, fraction, trace(u.grad)),
        product(0.5, xi, fraction, fraction),
        product(0.5, alpha, normSquared(fraction.grad)),
      ),
  });
  const problem = { ...example("voids"), theories: undefined };

  it("gives the numbers of the text", async () => {
    expectClose(
      (await outputsOf(problem, { theories: [voids] })).fraction,
      (await outputsOf(example("voids"))).fraction,
      1e-12,
    );
  });

  it("extends a theory of the user's, and sees the moduli that were not given", async () => {
    const stiffer = defineTheory({
      name: "stiffer",
      extends: voids,
      energy: ({ u }, { mu }) => mu.times(normSquared(u.grad)),
    });
    const material = { theory: "stiffer", E: 2, nu: 0, alpha: 1, beta: 0, xi: 1 };
    const state = {
      u: {
        grad: [
          [1, 0, 0],
          [0, 0, 0],
          [0, 0, 0],
        ],
      },
    };
    const { quantities, constants } = await describeMaterial(material, { theories: [stiffer], state });
    expect([quantities.stress[0][0], quantities.energy, constants.mu]).toEqual([4, 2, 1]);
  });

  it("refuses an unknown base", async () => {
    const orphan = defineTheory({ name: "with-voids", extends: "cosserrat" });
    expect((await errorOf(() => solve(problem, { theories: [orphan] }))).message).toMatch(
      /'with-voids', no built-in theory 'cosserrat'; did you mean 'cosserat'/,
    );
    expect(() => defineTheory({ name: "a", extends: {} })).toThrow(/'extends' is the name of a built-in theory/);
  });
});
