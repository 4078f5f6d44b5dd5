import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { describeMaterial, parseProblem, solve } from "../../src/index.js";
import { expectClose, outputsOf } from "../support/problems.js";

/** The strains under a unit stress along x. */
async function pull(material, geometry) {
  const z = geometry === "3d" ? [1] : [];
  return outputsOf({
    geometry,
    mesh: { generator: "box", size: [1, 1, ...z], cells: [1, 1, ...z] },
    materials: [{ theory: "elasticity", ...material }],
    conditions: [
      { type: "traction", where: ["xmin", "xmax"], value: ["nx", 0, ...z.map(() => 0)] },
      { type: "fix", where: { point: [0, 0, 0] }, values: { u: 0 } },
      { type: "fix", where: { point: [1, 0, 0] }, values: { u: [null, 0, ...z.map(() => 0)] } },
      ...z.map(() => ({ type: "fix", where: { point: [0, 1, 0] }, values: { "u.z": 0 } })),
    ],
    outputs: Object.fromEntries(["xx", "yy", "zz", "xy", "xz"].map((name) => [name, { mean: `strain.${name}` }])),
  });
}

describe("classical elasticity", () => {
  it.each([
    ["3d", 0.3, [1, -0.3, -0.3]],
    ["3d", 0.5, [1, -0.5, -0.5]],
    ["plane-stress", 0.3, [1, -0.3, -0.3]],
    ["plane-stress", 0.5, [1, -0.5, -0.5]],
    ["plane-strain", 0.3, [0.91, -0.39, 0]],
    ["plane-strain", 0.49, [0.7599, -0.7301, 0]],
    ["plane-strain", 0.5, [0.75, -0.75, 0]],
  ])("follows Hooke's law in %s at nu = %d", async (geometry, nu, expected) => {
    const { xx, yy, zz } = await pull({ E: 2, nu }, geometry);
    expectClose(
      [xx, yy, zz],
      expected.map((strain) => strain / 2),
      1e-10,
    );
  });

  it("takes any of four pairs of constants", async () => {
    const { constants } = await describeMaterial({ theory: "elasticity", E: 2.6, nu: 0.3 });
    expectClose([constants.lambda, constants.mu, constants.K], [1.5, 1, 1.5 + 2 / 3], 1e-14);
    for (const names of [
      ["mu", "nu"],
      ["lambda", "mu"],
      ["K", "mu"],
    ]) {
      const other = await describeMaterial({
        theory: "elasticity",
        ...Object.fromEntries(names.map((name) => [name, constants[name]])),
      });
      expectClose(Object.values(other.constants), Object.values(constants), 1e-14);
    }
  });

  const C11 = 168;
  const C12 = 121;
  const C44 = 75;
  const orientation = [25, 40, 70];

  it("gives a cubic crystal the modulus of the direction that Bunge's angles put along x", async () => {
    const [[c1, c, c2], [s1, s, s2]] = [Math.cos, Math.sin].map((f) =>
      orientation.map((angle) => f((angle * Math.PI) / 180)),
    );
    const [a, b, d] = [c1 * c2 - s1 * s2 * c, -c1 * s2 - s1 * c2 * c, s1 * s].map((cosine) => cosine * cosine);
    const S11 = (C11 + C12) / ((C11 - C12) * (C11 + 2 * C12));
    const compliance = S11 - (2 / (C11 - C12) - 1 / C44) * (a * b + b * d + d * a);
    expectClose((await pull({ C11, C12, C44, orientation }, "3d")).xx, compliance, 1e-10);
  });

  it("gives a general stiffness in plane stress the strains of three dimensions", async () => {
    const C = [0, 1, 2, 3, 4, 5].map((a, _, all) => all.map((b) => (a === b ? 10 + a : 1 / (1 + a + b))));
    expectClose(
      Object.values(await pull({ C, orientation }, "plane-stress")),
      Object.values(await pull({ C, orientation }, "3d")),
      1e-10,
    );
    const shear = [
      [0, 0, 0],
      [0, 0, 1],
      [0, 0, 0],
    ];
    const { stress } = (await describeMaterial({ theory: "elasticity", C }, { state: { u: { grad: shear } } }))
      .quantities;
    expectClose([stress[0][0], stress[1][2], stress[0][2], stress[0][1]], [C[0][3], C[3][3], C[4][3], C[5][3]], 1e-14);
  });

  it("takes constants that vary in space", async () => {
    const { end } = await outputsOf({
      geometry: "1d",
      mesh: { generator: "box", size: [1], cells: [40] },
      materials: [{ theory: "elasticity", E: "1 + x", nu: 0 }],
      conditions: [
        { type: "clamp", where: "xmin" },
        { type: "point-force", where: "xmax", value: 1 },
      ],
      outputs: { end: { probe: "u.x", at: [1] } },
    });
    expectClose(end, Math.LN2, 1e-8);
  });
});

const block = (name) => parseProblem(readFileSync(new URL(`../../bench/${name}.yaml`, import.meta.url)));

describe("the micromorphic block", () => {
  it.each([
    ["block-2d", 16, 3334, 0.52900960098],
    ["block-3d", 4, 3312, 0.52516525276],
  ])("%s has the compliance that FEniCSx finds with %d cells a side", async (name, cells, unknowns, compliance) => {
    const { outputs, stats } = await solve(block(name), { parameters: { cells } });
    expect(stats.unknowns).toBe(unknowns);
    expectClose(outputs.compliance, compliance, 1e-10);
  });

  const compliance = async (material, cells = 3, name = "block-3d") =>
    (await outputsOf({ ...block(name), materials: [{ lambda: 1.5, mu: 1, ...material }] }, { parameters: { cells } }))
      .compliance;

  it("is the same in Mindlin's constants", async () => {
    const general = await compliance({ theory: "micromorphic", mindlin: { b2: 100, a10: 0.01 } }, 16, "block-2d");
    expectClose(general, 0.52900960098, 1e-10);
  });

  it("is a Cosserat block when only the rotation of the microstructure is tied and stiff", async () => {
    // |skew gamma|^2 = (gamma_ij gamma_ij - gamma_ij gamma_ji) / 2, and likewise for the last two indices of kappa.
    // What is left on the symmetric part acts on nothing else, and keeps it determined.
    const mindlin = { b2: 3 + 1e-9, b3: -3 + 1e-9, a10: 0.02 + 1e-9, a13: -0.02 + 1e-9 };
    const cosserat = await compliance({ theory: "cosserat", coupling: 3, length: 0.2 });
    expectClose(await compliance({ theory: "micromorphic", mindlin }), cosserat, 1e-7);
  });

  it("tends to the strain gradient block of Mindlin's reduction as the coupling stiffens", async () => {
    const a = {
      a1: 0.003,
      a2: 0.002,
      a3: 0.02,
      a4: 0.03,
      a5: 0.004,
      a8: 0.01,
      a10: 0.09,
      a11: 0.005,
      a13: 0.02,
      a14: 0.01,
      a15: 0.015,
    };
    // With kappa_ijk = eta_ijk symmetric in i and j, the eleven products fall into the five of form I.
    const constants = [
      a.a1 + a.a2,
      a.a4 / 2 + a.a5 + a.a8 / 2,
      a.a3 / 2,
      (a.a10 + a.a14) / 2,
      a.a11 + (a.a13 + a.a15) / 2,
    ];
    const stiff = await compliance(
      { theory: "micromorphic", mindlin: { b2: 8000, ...a }, orders: { u: 3, chi: 2 } },
      24,
      "block-2d",
    );
    expectClose(
      stiff,
      await compliance({ theory: "strain-gradient", gradient: { form: "I", constants } }, 64, "block-2d"),
      2e-3,
    );
  });
});
