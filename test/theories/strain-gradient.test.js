import { describe, expect, it } from "vitest";
import { describeMaterial, solve } from "../../src/index.js";
import { expectClose, outputsOf } from "../support/problems.js";
import { seeded } from "../support/random.js";
import reference from "../reference/cases/strain-gradient-mixed-elements.json";

const solid = (gradient, nu = 0.3, more = {}) => ({ theory: "strain-gradient", E: 1, nu, gradient, ...more });
const coupleStress = (length) => ({ model: "couple-stress", length });
const GENERAL = { form: "I", constants: [0.025, 0.0775, 0.0075, 0.035, 0.025] };

/** 720 cells or boxes, as in the paper. */
function hole(materials, cellType = "quad9") {
  return solve({
    geometry: "plane-strain",
    mesh: {
      generator: "plate-with-hole",
      radius: 1,
      size: 50,
      cells: { radial: 36, around: 20 },
      grading: 300,
      cellType,
    },
    materials: [materials].flat(),
    conditions: [
      { type: "symmetry", where: ["xmin", "ymin"] },
      { type: "traction", where: "xmax", value: [1, 0] },
    ],
    outputs: {
      peak: { probe: "stress.xx", at: [0, 1] },
      inside: { probe: "stress.xx", at: [0, 1.25] },
      opening: { probe: "u.x", at: [1, 0] },
    },
  });
}
const peak = async (...problem) => (await hole(...problem)).outputs.peak;

describe("the constants", () => {
  it("give one solution in all three forms", async () => {
    const expected = await peak(solid(GENERAL));
    expectClose(await peak(solid({ form: "II", constants: [0.02, 0.06, 0.03, 0.08, -0.02] })), expected, 1e-9);
    expectClose(
      await peak(solid({ form: "fleck-hutchinson", constants: [0.156, 0.0585, 0.1235, 0.6175, 0.468] })),
      expected,
      1e-9,
    );
  });

  it.each([
    ["aifantis", [1, 1 / 4, 3 / 8, 7 / 8 + 2, 1]],
    ["couple-stress", [0, 3 / 4, 5 / 8, 1 / 8, -1]],
    ["modified-couple-stress", [0, 3 / 8, 0, 0, 0]],
    ["stretch-gradient", [1, 0, 0, 0, 0]],
    ["dilatation-gradient", [0, 0, 0, 2, 0]],
    ["second-gradient", [1, 1, 1, 1, 0]],
    [
      ["couple-stress", "couple-stress-transposed"],
      [0, 3 / 2, 0, 0, 0],
    ],
  ])("of %s are those of Fleck and Hutchinson", async (models, c) => {
    const gradient = [models].flat().map((model) => ({ model, length: 3 }));
    const { constants } = await describeMaterial({ theory: "strain-gradient", lambda: 4, mu: 2, gradient });
    expectClose(
      constants.fleckHutchinson,
      c.map((constant) => 9 * constant),
      1e-14,
    );
  });

  it("may be semi-definite and rounded to seven digits", async () => {
    const rounded = { form: "fleck-hutchinson", constants: [0, 0.08333333, 0.06944444, 0.01388889, -0.1111111] };
    expectClose(await peak(solid(rounded)), await peak(solid(coupleStress(1 / 3))), 1e-6);
  });

  it("make modified couple stress theory that of half the length in plane strain", async () => {
    expectClose(
      await peak(solid({ model: "modified-couple-stress", length: 1 })),
      await peak(solid(coupleStress(0.5))),
      5e-4,
    );
  });

  it("give the classical element when they vanish", async () => {
    const zero = await hole(solid(coupleStress(0)));
    const classical = await hole({ theory: "elasticity", E: 1, nu: 0.3 });
    expect(zero.stats.unknowns).toBe(classical.stats.unknowns);
    expect(zero.outputs.peak).toBe(classical.outputs.peak);
  });

  it.each(["I", "II"])("as a full tensor of form %s store the energy of the five", async (form) => {
    const a = [0.02, 0.06, 0.03, 0.08, 0.01];
    const tuples = (rank) =>
      rank === 0 ? [[]] : tuples(rank - 1).flatMap((head) => [0, 1, 2].map((i) => [...head, i]));
    const random = seeded(3);
    const energy = async (gradient, grad, more) =>
      (await describeMaterial(solid(gradient, 0.3, more), { state: { psi: { grad } } })).quantities.energy;
    // The five products pair the indices of eta_ijk = u_k,ij, or of kappa_ijk = e_jk,i.
    const products = ([i, j, k], [l, m, n]) =>
      [
        i === j && k === l && m === n,
        j === k && i === l && m === n,
        i === j && l === m && k === n,
        i === l && j === m && k === n,
        i === n && j === m && k === l,
      ].reduce((sum, holds, term) => sum + holds * a[term], 0);
    const orders = ([p, q, r]) =>
      form === "I"
        ? [
            [q, r, p],
            [r, q, p],
          ]
        : [
            [r, p, q],
            [r, q, p],
          ];
    const G = Object.fromEntries(
      tuples(6).map((t) => {
        const terms = orders(t.slice(0, 3)).flatMap((x) =>
          orders(t.slice(3)).flatMap((y) => [products(x, y), products(y, x)]),
        );
        return [t.map((i) => "xyz"[i]).join(""), terms.toSorted().reduce((sum, term) => sum + term) / 4];
      }),
    );
    const any = Array.from({ length: 27 }, random);
    const grad = [0, 1, 2].map((i) =>
      [0, 1, 2].map((j) => [0, 1, 2].map((k) => any[9 * i + 3 * j + k] + any[9 * i + 3 * k + j])),
    );
    expectClose(
      await energy({ form, G }, grad, { orientation: [10, 40, 75] }),
      await energy({ form, constants: a }, grad),
      1e-12,
    );
  });

  it("couple the strain to its gradient through M", async () => {
    const grad = [0, 1, 2].map((i) => [0, 1, 2].map((j) => [0, 1, 2].map((k) => Number(i + j + k === 0))));
    const { stress } = (
      await describeMaterial(solid({ form: "II", G: { xxxxxx: 1 }, M: { yyxxx: 0.25 } }), {
        state: { psi: { grad } },
      })
    ).quantities;
    expectClose(stress, [0, 0, 0, 0, 0.25, 0, 0, 0, 0], 1e-14);
  });
});

describe("the hole in a couple stress solid", () => {
  const exact = { 0: 2.169143, 0.5: 2.475658 };

  it.each([
    ["QU34L4", "quad9", { psi: 1, multiplier: 0 }],
    ["QU54L16", "quad9", { psi: 2, multiplier: 1 }],
    ["TU24L4", "triangle6", { psi: 1, multiplier: 0 }],
    ["TU36L12", "triangle6", { psi: 2, multiplier: 1 }],
  ])("is met by the pairing %s", async (_, cellType, orders) => {
    expectClose(await peak(solid(coupleStress(0.5), 0, { orders }), cellType), exact[0], 0.015);
  });

  it("is met by the paper's own element, without stabilisation", async () => {
    const { outputs } = await hole(solid(coupleStress(0.5), 0.3, { stabilisation: 0, penalty: 1e4 }));
    expectClose(outputs.peak, 2.335597, 0.015);
    expectClose([outputs.inside, outputs.opening], [1.840323, 2.125393], 0.003);
  });

  it.each([0, 0.5])("is met at nu = %d by the blend of QU34L4 with QU34L16 at the wall", async (nu) => {
    const blend = solid(coupleStress(0.5), nu);
    expectClose(
      await peak([{ ...blend, where: { formula: "x^2 + y^2 < 1.15^2" }, orders: { multiplier: 1 } }, blend]),
      exact[nu],
      0.015,
    );
  });

  it("tends to 3 when it is large", async () => {
    for (const nu of [0, 0.5]) expectClose(await peak(solid(coupleStress(1e-3), nu)), 3, 0.005);
  });

  it("is nearly the same at nu = 0.4999 as at 0.5", async () => {
    expectClose(await peak(solid(coupleStress(0.5), 0.4999)), await peak(solid(coupleStress(0.5), 0.5)), 1e-4);
  });
});

it.each([coupleStress(0.5), GENERAL])(
  "moves the peak by less than half a per cent as the penalty rises to 1e6: %j",
  async (gradient) => {
    const stiffest = await peak(solid(gradient, 0.3, { penalty: 1e6 }));
    expectClose(await peak(solid(gradient, 0.3, { penalty: 1e4 })), stiffest, 0.005);
    expectClose(await peak(solid(gradient)), stiffest, 0.005);
  },
);

it("warns that an incompressible solid with a stretch gradient has a singular pressure", async () => {
  expect((await hole(solid(GENERAL, 0.5))).warnings.map(({ code }) => code)).toEqual(["material"]);
  expect((await hole(solid(coupleStress(1), 0.5))).warnings).toEqual([]);
});

it("keeps the shear strain continuous across an interface, and the total stress uniform", async () => {
  const gradient = { model: "second-gradient", length: 1 };
  const { below, above, total } = await outputsOf({
    geometry: "plane-strain",
    mesh: { generator: "box", origin: [0, -20], size: [1, [20, 20]], cells: [1, 50], grading: [1, [1 / 30, 30]] },
    materials: [2, 1].map((mu, k) => ({ theory: "strain-gradient", mu, nu: 0.3, gradient, where: `ylayer${k + 1}` })),
    conditions: [
      { type: "periodic", between: ["xmin", "xmax"] },
      { type: "fix", where: "ymin", values: { u: 0 } },
      { type: "traction", where: "ymax", value: [1, 0] },
    ],
    outputs: {
      below: { probe: "strain.xy", at: [0, 0], where: "ylayer1" },
      above: { probe: "strain.xy", at: [0, 0], where: "ylayer2" },
      total: { line: "totalStress.xy", from: [0, -3], to: [0, 3], points: 7 },
    },
  });
  expectClose([below, above], [1 / 3, 1 / 3], 0.005);
  expectClose(total, Array(7).fill(1), 1e-6);
});

it.each([
  ["hole-couple-stress", "fields", "couple-stress"],
  ["hole-general-mindlin", "general"],
  ["hole-general-mindlin", "aifantis", "aifantis"],
  ["spherical-cavity", "general"],
  ["spherical-cavity-axisymmetric", "general"],
])("every form in which the case %s gives '%s' is one material", async (id, set, model) => {
  const { parameters } = reference.cases.find((testCase) => testCase.id === id);
  const { E, nu, l, form_I, form_II, canonical_c } = { ...parameters, ...parameters[set] };
  const forms = [
    { form: "I", constants: form_I },
    { form: "II", constants: form_II },
    { form: "fleck-hutchinson", constants: canonical_c },
    ...(model ? [{ model, length: l }] : []),
  ];
  for (const gradient of forms)
    expectClose((await describeMaterial(solid(gradient, nu, { E }))).constants.formI, form_I, 1e-6);
});
