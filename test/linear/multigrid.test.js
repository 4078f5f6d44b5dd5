// Multigrid against the direct solver, and the iterations that it takes.
import { describe, expect, it } from "vitest";
import { check, solve } from "../../src/index.js";
import { dimensionOf, distortedBox, errorOf, expectClose, GEOMETRY } from "../support/problems.js";
import { MATERIALS } from "../support/materials.js";

const STEEL = { theory: "elasticity", E: 1, nu: 0.3 };
const box = (cells, more) => ({ generator: "box", size: cells.map(() => 1), cells, ...more });

/** Clamped at one end, and bent by its weight. */
const cantilever = (mesh, materials = [STEEL], dimension = mesh.size?.length ?? 3) => ({
  geometry: GEOMETRY[dimension],
  mesh,
  materials,
  conditions: [
    { type: "fix", where: "xmin", values: { u: 0 } },
    { type: "body-force", value: [1, -1, 0.3].slice(0, dimension) },
  ],
  outputs: { stretch: { mean: "u.x" } },
});

const iterated = (problem, options) => solve({ ...problem, solver: "iterative" }, options);

/** Returns the iterations. */
async function compare(problem, tolerance = 1e-8) {
  const direct = await solve({ ...problem, solver: "direct" });
  const result = await iterated(problem);
  expect(result.stats).toMatchObject({ solver: "iterative", fallbacks: 0, factorisations: 0 });
  expect(direct.stats.solver).toBe("direct");
  expectClose(Object.values(result.outputs), Object.values(direct.outputs), tolerance);
  expect(result.warnings.map(({ code }) => code)).toEqual(direct.warnings.map(({ code }) => code));
  return result.stats.linearIterations;
}

describe("meshes", () => {
  it.each([
    "line3",
    "triangle",
    "triangle6",
    "quad",
    "quad9",
    "tetra",
    "tetra10",
    "wedge18",
    "hexahedron",
    "hexahedron20",
  ])("solves on distorted cells of the type %s, of each order", async (cellType) => {
    const dimension = dimensionOf(cellType);
    for (const u of [1, 2, 3]) {
      const mesh = distortedBox(cellType, Math.ceil([0, 60, 18, 6][dimension] / u));
      expect(await compare(cantilever(mesh, [{ ...STEEL, orders: { u } }], dimension))).toBeLessThan(45);
    }
  });

  it.each([1, 2])("takes no more iterations on a finer mesh, at order %d", async (u) => {
    const counts = [];
    for (const side of [8, 24]) {
      const cells = Array(3).fill(side / u);
      const problem = cantilever(box(cells, { cellType: "hexahedron" }), [{ ...STEEL, orders: { u } }]);
      counts.push((await iterated(problem)).stats.linearIterations);
    }
    expect(counts[1]).toBeLessThan(1.35 * counts[0]);
    expect(counts[1]).toBeLessThan(22);
  });

  it.each([
    ["graded cells", cantilever(box([8, 6, 6], { grading: [30, 10, 1] })), 80],
    ["a slender beam", cantilever({ ...box([60, 2, 2]), size: [40, 1, 1] }), 60],
    [
      "a stiff inclusion",
      cantilever(box([8, 8, 8]), [{ ...STEEL, E: 1e5, where: { formula: "x > 0.5 and y < 0.5" } }, STEEL]),
      60,
    ],
    ["a mesh far from the origin", cantilever(box([6, 6, 6], { origin: [1e6, -1e6, 0] })), 22],
    ["splines", cantilever(box([10, 10]), [{ ...STEEL, splines: ["u"] }]), 60],
  ])("solves %s", async (_, problem, most) => expect(await compare(problem, 1e-7)).toBeLessThan(most));

  it("refines a solution that the rounding of the matrix would spoil", async () => {
    const problem = cantilever(box([8, 8]), [{ ...STEEL, E: 1e9, where: { formula: "x > 0.5" } }, STEEL]);
    await compare(problem, 1e-10);
  });

  const half = (E) => [{ ...STEEL, E, where: { formula: "x > 0.5" } }, STEEL];
  const clamp = (where, u) => ({ type: "fix", where, values: { u } });
  const pull = (where, size) => ({ type: "traction", where, value: [size, 0, 0] });

  it.each([
    ["a stiff grip that is moved", half(1e8), [clamp("xmin", 0), clamp("xmax", [0.01, 0, 0])]],
    ["a support that is shifted far", [STEEL], [clamp("xmin", [1e6, 0, 0]), pull("xmax", 1)]],
    ["a tiny load", [STEEL], [clamp("xmin", 0), pull("xmax", 1e-170)]],
  ])("gives the stresses and reactions under %s", async (_, materials, conditions) => {
    const outputs = { peak: { max: "stress.xx" }, force: { reaction: "u.x", where: "xmin" } };
    const problem = { geometry: "3d", mesh: box([4, 4, 4]), materials, conditions, outputs };
    const direct = await solve(problem);
    const found = await iterated(problem);
    for (const name of Object.keys(outputs)) expectClose(found.outputs[name], direct.outputs[name], 1e-6);
  });

  it("takes the same iterations in any units", async () => {
    const counts = [];
    for (const [length, stress] of [
      [1, 1],
      [1e-9, 1e11],
      [1e6, 1e-20],
    ]) {
      const material = { theory: "cosserat", E: stress, nu: 0.3, coupling: 0.3 * stress, length: 0.2 * length };
      counts.push(await compare(cantilever({ ...box([4, 4, 4]), size: [length, length, length] }, [material])));
    }
    expect(Math.max(...counts) - Math.min(...counts)).toBeLessThanOrEqual(2);
  });

  it("solves under inclined supports, whose constraints mix the components", async () => {
    const problem = {
      geometry: "plane-strain",
      mesh: {
        generator: "annulus",
        innerRadius: 1,
        radius: 2,
        cells: { radial: 10, around: 16 },
        symmetry: ["x", "y"],
      },
      materials: [STEEL],
      conditions: [
        { type: "symmetry", where: ["xmin", "outer"] },
        { type: "pressure", where: "inner", value: "1 + x" },
      ],
      outputs: { slide: { mean: "u.y" } },
    };
    expect(await compare(problem)).toBeLessThan(30);
  });
});

it.each(Object.keys(MATERIALS))("solves the material '%s'", async (name) => {
  await compare(cantilever(box([8, 8]), [MATERIALS[name]]), 1e-7);
});

describe("analyses", () => {
  const composite = [
    { ...STEEL, E: 20, density: 3, where: { formula: "max(x, y) < 0.5" } },
    { ...STEEL, density: 1 },
  ];

  it.each([{}, { scheme: "asymptotic" }, { scheme: "traction" }])("homogenizes a cell: %j", async (scheme) => {
    const analysis = { type: "homogenization", ...scheme };
    await compare({ geometry: "3d", mesh: box([4, 4, 4]), materials: composite, analysis });
  });

  it.each([
    ["held", [{ type: "fix", where: "xmin", values: { u: 0 } }]],
    ["free", []],
  ])("finds the modes of a %s body", async (_, conditions) => {
    const analysis = { type: "modal", modes: 9 };
    await compare({ geometry: "3d", mesh: box([4, 4, 2]), materials: composite, conditions, analysis });
  });

  it.each([{ steps: 6 }, { scheme: "runge-kutta" }])("follows a motion: %j", async (more) => {
    await compare({ ...cantilever(box([4, 4]), composite), analysis: { type: "transient", duration: 0.3, ...more } });
  });

  it.each([0, "t^2"])("follows a part with 1e-12 of the energy, beside a support at %s", async (lift) => {
    const weak = "if(x < 0.5, 1, 1e-12)";
    const problem = {
      ...cantilever(box([24, 12]), [{ ...STEEL, E: weak, density: weak }]),
      conditions: [
        { type: "fix", where: "xmin", values: { u: [0, lift] } },
        { type: "traction", where: "ymax", value: ["if(x < 0.5, 1, 0)", 0] },
      ],
      analysis: { type: "transient", duration: 10, steps: 20 },
      outputs: { tip: { probe: "u.y", at: [1, 1] } },
    };
    await compare(problem);
  });

  it("solves an indefinite matrix, above the first resonances", async () => {
    await compare({ ...cantilever(box([12, 12]), composite), analysis: { type: "harmonic", frequencies: [0.3] } });
  });

  it("says so where it does not apply", async () => {
    const problem = { ...cantilever(box([4, 4]), composite), analysis: { type: "modal", modes: 2, near: 0.3 } };
    const { stats, warnings } = await iterated(problem);
    expect(stats.solver).toBe("direct");
    expect(await check({ ...problem, solver: "iterative" })).toMatchObject({
      solver: "direct",
      warnings: [{ code: "solver" }],
    });
    expect(warnings).toContainEqual({ code: "solver", message: expect.stringMatching(/does not apply/) });
  });

  it("falls back where it stalls", async () => {
    const problem = { ...cantilever(box([16, 16]), composite), analysis: { type: "harmonic", frequencies: [4] } };
    const { stats, outputs, warnings } = await iterated(problem);
    expect(stats).toMatchObject({ solver: "direct", fallbacks: 1 });
    expect(outputs).toEqual((await solve(problem)).outputs);
    expect(warnings).toContainEqual({ code: "solver", message: expect.stringMatching(/has stalled/) });
  });
});

describe("a body that is not held", () => {
  const pin = { type: "fix", where: { point: [0, 0, 0] }, values: { u: 0 } };
  const pulled = [
    { type: "traction", where: "xmax", value: ["t", 0, 0] },
    { type: "traction", where: "xmin", value: ["-t", 0, 0] },
  ];
  const axle = {
    geometry: "3d",
    mesh: box([5, 5, 5]),
    conditions: [pin, { ...pin, where: { point: [1, 0, 0] } }, ...pulled],
  };
  const image = Array.from({ length: 12 }, (_, j) => Array.from({ length: 12 }, (_, i) => Number(i < 11 === j < 11)));
  const phases = [{ name: "pore", void: true }, { name: "solid" }];

  it.each([
    ["can turn about an axis, under loads that balance", { ...axle, materials: [STEEL] }],
    ["is plastic too", { ...axle, materials: [{ theory: "j2", E: 1, nu: 0.3, yieldStress: 2 }] }],
    [
      "has one unloaded voxel on a hinge",
      {
        ...cantilever({ generator: "voxels", size: [12, 12], image, phases }, [{ ...STEEL, orders: { u: 1 } }]),
        conditions: [
          { type: "fix", where: "xmin", values: { u: 0 } },
          { type: "pressure", where: "ymin", value: 1 },
        ],
      },
    ],
  ])("gets the direct solver's message if it %s", async (_, problem) => {
    const direct = await errorOf(() => solve(problem));
    const error = await errorOf(() => iterated(problem));
    expect(error.code).toBe("unconstrained");
    expect(error.message).toBe(direct.message);
  });
});

describe("the choice", () => {
  const large = cantilever(box([14, 14, 14]));

  it.each([
    ["a large solid", large, "iterative"],
    ["a small one", cantilever(box([4, 4, 4])), "direct"],
    ["a plate", cantilever(box([30, 30, 1])), "direct"],
    ["one that asks for it", { ...large, solver: "direct" }, "direct"],
    [
      "many steps",
      {
        ...cantilever(box([14, 14, 14]), [{ ...STEEL, density: 1 }]),
        analysis: { type: "transient", duration: 1, steps: 500 },
      },
      "direct",
    ],
  ])("for %s", async (_, problem, solver) => expect((await check(problem)).solver).toBe(solver));

  it("is the one that is made, in about the memory that check gives", async () => {
    const { memory } = await check(large);
    expect((await solve(large, { limits: { memory: 1.25 * memory } })).stats.solver).toBe("iterative");
    expect((await errorOf(() => solve(large, { limits: { memory: 0.75 * memory } }))).code).toBe("too-large");
  });

  it("is charged to the budget", async () => {
    const stiff = cantilever(box([16, 16]), [{ ...STEEL, nu: 0.5 }]);
    const limits = { work: 1e8 };
    await solve(stiff, { limits });
    expect((await errorOf(() => iterated(stiff, { limits }))).code).toBe("too-large");
  });
});

it("gives the same bits on any number of threads", async () => {
  const built = await import("../../dist/index.js");
  const problem = {
    ...cantilever(box([24, 24, 24], { cellType: "hexahedron" }), [{ ...STEEL, orders: { u: 1 } }]),
    solver: "iterative",
  };
  for (const given of [problem, { ...cantilever(box([8, 8, 8]), [MATERIALS.cosserat]), solver: "iterative" }]) {
    const one = await built.solve(given, { threads: 1 });
    const two = await built.solve(given, { threads: 2 });
    expect(two.stats.isThreaded).toBe(true);
    expect(Buffer.from(two.checkpoint()).equals(Buffer.from(one.checkpoint()))).toBe(true);
  }
});
