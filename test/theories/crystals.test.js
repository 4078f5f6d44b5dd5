import { describe, expect, test } from "vitest";
import { packTheories, unpackTheories } from "../../src/hosts/tracing.js";
import { describeMaterial, solve } from "../../src/index.js";
import { randomTexture } from "../../src/problem/materials/textures.js";
import { crystalParameters, latticeConstants } from "../../src/theories/crystal/crystal.js";
import { defineTheory, inner, sym, vector } from "../../src/theory/index.js";
import { errorOf, expectClose, rows } from "../support/problems.js";

const copper = { C11: 168, C12: 121, C44: 75 };
const bare = defineTheory({
  name: "bare",
  parameters: crystalParameters,
  fields: { u: vector({ order: 1 }) },
  energy: ({ u }, { ownStiffness, lattice }) => {
    const strain = lattice.toCrystal(sym(u.grad));
    return inner(ownStiffness.stress(strain), strain).over(2);
  },
  constants: ({ lattice }) => latticeConstants(lattice),
});
const dot = (a, b) => a.reduce((sum, component, i) => sum + component * b[i], 0);

async function systemsOf(slipSystems, orientation) {
  const { constants } = await describeMaterial(
    { theory: "bare", ...copper, slipSystems, orientation },
    { theories: [bare] },
  );
  return rows(constants.slipDirections, 3).map((s, a) => [s, rows(constants.slipNormals, 3)[a]]);
}

// The S component of rolled metals, (123)[63-4], whose angles the textbooks list: z lies along [123], and x along [63-4].
const X = [6, 3, -4].map((c) => c / Math.sqrt(61));
const Z = [1, 2, 3].map((c) => c / Math.sqrt(14));
const Y = [0, 1, 2].map((i) => Z[(i + 1) % 3] * X[(i + 2) % 3] - Z[(i + 2) % 3] * X[(i + 1) % 3]);
const BUNGE = [58.98, 36.699, 26.565];
const MATRIX = [0, 1, 2].map((i) => [X[i], Y[i], Z[i]]);
const [half, plus, minus] = [BUNGE[1], BUNGE[0] + BUNGE[2], BUNGE[0] - BUNGE[2]].map(
  (degrees) => (degrees * Math.PI) / 360,
);
const QUATERNION = [
  Math.cos(half) * Math.cos(plus),
  Math.sin(half) * Math.cos(minus),
  Math.sin(half) * Math.sin(minus),
  Math.cos(half) * Math.sin(plus),
];
const RODRIGUES = QUATERNION.slice(1).map((component) => component / QUATERNION[0]);
const FORMS = [BUNGE, { quaternion: QUATERNION }, { rodrigues: RODRIGUES }, { matrix: MATRIX }];

/** 1 / E along a direction of a cubic crystal. */
function compliance([l, m, n], { C11, C12, C44 } = copper) {
  const S11 = (C11 + C12) / ((C11 - C12) * (C11 + 2 * C12));
  return S11 - (2 / (C11 - C12) - 1 / C44) * ((l * m) ** 2 + (m * n) ** 2 + (n * l) ** 2);
}

/** Unit cubes that do not touch, each under a unit stress along z. */
function loose(count, material, stem = "grain") {
  const corners = ["000", "100", "110", "010", "001", "101", "111", "011"].map((digits) => [...digits].map(Number));
  const each = (make) => Array.from({ length: count }, (_, k) => make(k));
  const fix = (point, values) => ({ type: "fix", where: { point }, values });
  return {
    geometry: "3d",
    mesh: {
      nodes: each((k) => corners.map(([x, y, z]) => [x + 2 * k, y, z])).flat(),
      cells: [{ type: "hexahedron", nodes: each((k) => corners.map((_, a) => 8 * k + a)) }],
      sets: Object.fromEntries(each((k) => [`${stem}${k + 1}`, { cells: [k] }])),
    },
    materials: [{ theory: "elasticity", orders: { u: 1 }, ...material }],
    conditions: [
      { type: "traction", where: "boundary", value: [0, 0, "nz"] },
      ...each((k) => [
        fix([2 * k, 0, 0], { u: 0 }),
        fix([2 * k + 1, 0, 0], { u: [null, 0, 0] }),
        fix([2 * k, 1, 0], { "u.z": 0 }),
      ]).flat(),
    ],
    outputs: { strains: { mean: "strain.zz", per: "grains" } },
  };
}

const refusal = (problem, options) => errorOf(() => solve(problem, options));
const strainsOf = async (problem, options) => (await solve(problem, options)).outputs.strains;
const textured = (orientations, count = 2) => loose(count, { ...copper, grains: { orientations } });
const ALONG_123 = compliance(Z);
const ALONG_100 = compliance([1, 0, 0]);

describe("an orientation", () => {
  test.each(FORMS)("%j gives the modulus along [123], and its Schmid factors", async (...given) => {
    const orientation = given.length > 1 ? given : given[0];
    expectClose(await strainsOf(loose(1, { ...copper, orientation })), [ALONG_123], 2e-5);
    // (h + k + l)(h - l) and so on, over sqrt(6) (1 + 4 + 9). The largest is the 0.467 of the textbooks.
    const expected = [-12, -6, -6, 0, 0, 0, 6, -4, 10, -12, -16, 4].map((numerator) => numerator / 14 / Math.sqrt(6));
    const factors = (await systemsOf("fcc", orientation)).map(([s, n]) => s[2] * n[2]);
    expectClose(factors, expected, 5e-5);
    // The inverse turn would put another axis along z.
    expect(Math.abs(compliance(MATRIX[2]) / ALONG_123 - 1)).toBeGreaterThan(0.01);
  });

  test("that is rounded is made exact, and one that is no rotation is refused", async () => {
    const matrix = MATRIX.map((row) => row.map((entry) => Number(entry.toFixed(3))));
    for (const [s, n] of await systemsOf("fcc", { matrix })) expectClose([dot(s, s), dot(s, n)], [1, 0], 1e-14);
    const faultOf = async (orientation) => (await refusal(loose(1, { ...copper, orientation }))).message;
    expect(await faultOf({ quaternion: [1, 1, 0, 0] })).toMatch(/length 1.41/);
    expect(await faultOf({ matrix: [X, Z, Y] })).toMatch(/left-handed/);
    expect(await faultOf({ matrix: [X, X, Y] })).toMatch(/orthogonal/);
  });
});

test("slip systems are distinct, with unit directions in their planes", async () => {
  for (const [name, count] of Object.entries({ fcc: 12, bcc: 12, "bcc-24": 24, "bcc-48": 48 })) {
    const systems = await systemsOf(name);
    for (const [s, n] of systems) {
      expectClose([dot(s, s), dot(n, n), dot(s, n)], [1, 1, 0], 1e-14);
      expect(systems.filter(([t, m]) => Math.abs(dot(s, t) * dot(n, m)) > 0.999)).toHaveLength(1);
    }
    expect(systems).toHaveLength(count);
  }
  const turned = [0.5, Math.sqrt(0.75), 0, -Math.sqrt(0.75), 0.5, 0];
  expectClose((await systemsOf({ angles: [40] }, [20, 0, 0])).flat(2), turned, 1e-14);
  expectClose((await systemsOf([{ direction: [2, 0, 0], normal: [0, 3, 0] }], [60, 0, 0])).flat(2), turned, 1e-14);
  await expect(systemsOf([{ direction: [1, 1, 0], normal: [1, 1, 1] }])).rejects.toThrow(/must lie in the plane/);
});

describe("orientations by grain", () => {
  test("come from a list, and survive refinement", async () => {
    const problem = textured([...FORMS, [0, 0, 0]], 5);
    const expected = [...FORMS.map(() => ALONG_123), ALONG_100];
    for (const refine of [0, 1]) expectClose(await strainsOf(problem, { refine }), expected, 2e-5);
  });

  test("come from a table, in any form, unit and order", async () => {
    const tables = [
      [{ form: "bunge", columns: ["id", "a", "b", "c"] }, `a;b;c;id\n0;0;0;2\n${BUNGE.join(";")};1`],
      [
        { form: "bunge", unit: "radians", columns: [1, 2, 3] },
        `${BUNGE.map((degrees) => (degrees * Math.PI) / 180)}\n0,0,0`,
      ],
      [{ form: "quaternion", columns: [1, 2, 3, 4] }, `${QUATERNION}\n0,1,0,0`],
      [{ form: "rodrigues", inverse: true, columns: [1, 2, 3] }, `${RODRIGUES.map((component) => -component)}\n0,0,0`],
      [{ form: "matrix", columns: [1, 2, 3, 4, 5, 6, 7, 8, 9] }, `${MATRIX.flat()}\n1,0,0,0,1,0,0,0,1`],
    ];
    for (const [settings, file] of tables) {
      const strains = await strainsOf(textured({ file: "file", ...settings }), { files: { file } });
      expectClose(strains, [ALONG_123, ALONG_100], 2e-5);
    }
  });

  test.each([
    ["1,0.1,0.2,0.3\n2,1,2,3", /give unit: radians/],
    ["1,10,20,30\n1,10,20,30", /line 2: grain 1 has come before/],
    ["0,10,20,30\n1,10,20,30", /line 1: 0 is no grain/],
    ["1,10,20,30\n3,10,20,30", /nothing for grain 2/],
  ])("are not guessed from %j", async (file, message) => {
    const problem = textured({ file: "file", form: "bunge", columns: [1, 2, 3, 4] });
    expect((await refusal(problem, { files: { file } })).message).toMatch(message);
  });

  test("come from Neper, whose words for the conventions changed with version 2.3", async () => {
    const base = textured("mesh", 1);
    const fromMesh = (version, descriptor, values) => {
      const sections = {
        MeshFormat: "2.2 0 8",
        ...(version && { MeshVersion: version }),
        Nodes: `8\n${base.mesh.nodes.map((x, a) => `${a + 1} ${x.join(" ")}`).join("\n")}`,
        Elements: "1\n1 5 3 1 1 0 1 2 3 4 5 6 7 8",
        PhysicalNames: "1\n3 1 poly1",
        ElsetOrientations: `1 ${descriptor}\n1 ${values.join(" ")}`,
      };
      const text = Object.entries(sections).map(([name, body]) => `$${name}\n${body}\n$End${name}\n`);
      return strainsOf({ ...base, mesh: { file: "a.msh" } }, { files: { "a.msh": text.join("") } });
    };
    const [a, b, c] = BUNGE;
    const size = Math.hypot(...RODRIGUES);
    for (const given of [
      ["2.3", "rodrigues:passive", RODRIGUES],
      ["2.2.3", "rodrigues:active", RODRIGUES],
      ["2.3", "rodrigues:active", RODRIGUES.map((component) => -component)],
      ["2.2.3", "euler-bunge:passive", [-c, -b, -a]],
      [undefined, "quaternion", QUATERNION],
      [undefined, "rodrigues:active", RODRIGUES],
      [undefined, "euler-bunge:passive", [-c, -b, -a]],
      ["2.3", "rotmat", MATRIX.flat()],
      ["2.3", "euler-kocks", [a - 90, b, 90 - c]],
      ["2.3", "euler-roe", [a - 90, b, c + 90]],
      ["2.3", "axis-angle", [...RODRIGUES.map((component) => component / size), (360 / Math.PI) * Math.atan(size)]],
    ])
      expectClose(await fromMesh(...given), [ALONG_123], 2e-5);
    await expect(fromMesh("new", "rodrigues:active", RODRIGUES)).rejects.toThrow(/MeshVersion/);
  });

  test("are uniform if random, and follow from the seed and the number", async () => {
    // On the sphere in four dimensions, the mean of q_i q_j is delta_ij / 4, and that of q_i^4 is 1 / 8.
    const texture = randomTexture(20_000, 1);
    const mean = (of) => texture.reduce((sum, q) => sum + of(q), 0) / texture.length;
    const moments = [0, 1, 2, 3].flatMap((i) => [
      mean((q) => q[i] ** 2),
      mean((q) => q[i] ** 4),
      mean((q) => q[i] * q[(i + 1) % 4]),
    ]);
    expectClose(
      moments,
      Array(4)
        .fill([1 / 4, 1 / 8, 0])
        .flat(),
      0.02,
    );
    const strains = await strainsOf(textured({ random: 1 }));
    expectClose(strains, await strainsOf(textured(texture.slice(0, 2).map((quaternion) => ({ quaternion })))), 1e-12);
    expect(await strainsOf(textured({ random: 2 }))).not.toEqual(strains);
  });

  test("reach a user's theory that was traced on another thread", async () => {
    const problem = textured([BUNGE, [0, 0, 0]]);
    Object.assign(problem.materials[0], { theory: "bare", slipSystems: "fcc" });
    const tracer = unpackTheories(structuredClone(await packTheories(problem, { theories: [bare] })));
    expectClose(await strainsOf(problem, { tracer }), [ALONG_123, ALONG_100], 2e-5);
  });
});

describe("values by grain", () => {
  const mesh = { generator: "voronoi", size: [3, 1], grains: { grid: [3, 1] }, cellSize: 0.6, periodic: [] };
  const layers = { theory: "elasticity", E: "modulus", nu: 0, grains: { values: { modulus: [1, 2, "2 * 2"] } } };
  const bar = {
    geometry: "plane-strain",
    mesh,
    materials: [layers],
    conditions: [
      { type: "fix", where: "xmin", values: { u: 0 } },
      { type: "traction", where: "xmax", value: ["t", 0] },
    ],
    analysis: { steps: 2 },
    outputs: {
      strains: { mean: "strain.xx", per: "grains" },
      moduli: { integral: "modulus", per: ["grain3", "grain1"] },
      near: {
        probe: "strain.xx",
        at: [
          [0.99, 0.5],
          [1.01, 0.5],
        ],
      },
      last: { probe: "grain", at: [2.5, 0.5] },
    },
  };

  test("are read by laws and outputs, and nothing is averaged across grains", async () => {
    const result = await solve(bar);
    expectClose(Object.values(result.outputs).flat(), [1, 0.5, 0.25, 4, 1, 1, 0.5, 3], 1e-9);
    expect(result.toCsv()).toMatch(/^strains\[2\],0\.2[45]/m);
    const shown = new Set(Array.from(result.field("modulus").values, (modulus) => modulus.toFixed(6)));
    expect([...shown].map(Number).sort()).toEqual([1, 2, 4]);
    expect(result.warnings).toEqual([]);
  });

  test("are part of what a checkpoint belongs to", async () => {
    const materials = [{ ...layers, grains: { values: { modulus: { file: "e", columns: [1, 2] } } } }];
    const problem = { ...bar, materials };
    const files = { e: "3,4\n1,1\n2,2" };
    const steps = [];
    const { outputs } = await solve(problem, { files, onStep: (step) => void steps.push(step.checkpoint()) });
    expect((await solve(problem, { files, resume: steps[0] })).outputs).toEqual(outputs);
    const changed = await refusal(problem, { files: { e: "3,5\n1,1\n2,2" }, resume: steps[0] });
    expect(changed.message).toMatch(/another problem/);
  });

  test("reach unit cells, solved once or at every point", async () => {
    const cell = { mesh: { ...mesh, periodic: ["x", "y"] }, materials: [layers] };
    const part = {
      ...bar,
      mesh: { generator: "box", size: [1, 1], cells: [1, 1] },
      outputs: { strains: { mean: "strain.xx" } },
    };
    for (const material of [
      { theory: "elasticity", homogenized: cell },
      { theory: "two-scale", unitCell: cell },
    ])
      expectClose([await strainsOf({ ...part, materials: [material] })], [1.75 / 3], 1e-8);
  });

  test("keep the numbers of the grains where a material has only some", async () => {
    const materials = [
      { ...layers, where: ["grain1", "grain3"] },
      { theory: "elasticity", E: 9, nu: 0 },
    ];
    const outputs = { perGrain: { mean: "modulus", per: "grains", where: ["grain1", "grain3"] } };
    const result = await solve({ ...bar, materials, outputs });
    expectClose(result.outputs.perGrain, [1, 0, 4], 1e-12);
    expect(result.warnings.map(({ code }) => code)).toEqual(["empty-grains"]);
  });

  test.each([
    [{ values: { modulus: [1, -2, 3] } }, /materials\[0\].E: at \(1\..*-2 is not positive/],
    [{ values: { modulus: [1, 2] } }, /nothing for grain 3/],
    [{ values: { modulus: [1, 2, 3], x: [1] } }, /'x' has another meaning/],
    [{ values: { modulus: [1, 2, 3], stress: [1] } }, /'stress' is a result/],
    [{ values: { modulus: [1, 2] }, sets: ["grain1", "grain2"] }, /in no grain/],
    [{ values: { modulus: [1, 2] }, sets: ["grain1", "all"] }, /share cells/],
    [{ values: { modulus: [1] }, sets: "part*" }, /finds no numbered sets/],
    [{ values: { modulus: [1, 2, 3] }, orientations: "mesh" }, /no orientations/],
  ])("are checked: %j", async (grains, message) => {
    expect((await refusal({ ...bar, materials: [{ ...layers, grains }] })).message).toMatch(message);
  });
});
