import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { MATERIALS } from "../support/materials.js";
import { errorOf, expectClose, mappedBox, outputsOf } from "../support/problems.js";

const square = (conditions, outputs, material = { theory: "elasticity", E: 1, nu: 0 }, cells = 3) => ({
  geometry: "plane-strain",
  mesh: { generator: "box", size: [1, 1], cells: [cells, cells] },
  materials: [material],
  conditions,
  outputs,
});
const rollers = { type: "symmetry", where: ["xmin", "ymin"] };
const aifantis = (length) => ({ theory: "strain-gradient", E: 1, nu: 0, gradient: { model: "aifantis", length } });
const microstructured = ["five constants", "couple stress", "cosserat", "general micromorphic"];

describe("symmetry", () => {
  it.each(microstructured)("gives %s the answer of the whole body", async (name) => {
    const run = (origin, cells, conditions) =>
      outputsOf({
        geometry: "3d",
        mesh: { generator: "box", origin: [0, origin, 0], size: [1, 1 - origin, 1], cells: [2, cells, 2] },
        materials: [MATERIALS[name]],
        conditions: [
          { type: "clamp", where: "xmin" },
          { type: "body-force", value: ["y^2", "y * z", "1 + y^2"] },
          ...conditions,
        ],
        outputs: {
          u: {
            probe: "u.x + 2 * u.y + 3 * u.z",
            at: [
              [1, 0, 1],
              [0.7, 0.6, 0.2],
            ],
          },
        },
      });
    expectClose((await run(0, 2, [{ type: "symmetry", where: "ymin" }])).u, (await run(-1, 4, [])).u, 1e-8);
  });

  describe.each([2, 3])("on slanted planes in %dD", (dimension) => {
    const c = Math.cos(0.5);
    const s = Math.sin(0.5);
    const d = Math.cos(0.8);
    const t = Math.sin(0.8);
    const turn = ([x, y, z]) =>
      dimension === 2
        ? [c * x - s * y, s * x + c * y]
        : [c * x - s * y, d * (s * x + c * y) - t * z, t * (s * x + c * y) + d * z];
    const run = (material, move) =>
      outputsOf({
        geometry: dimension === 2 ? "plane-strain" : "3d",
        mesh: mappedBox(dimension === 2 ? "quad9" : "hexahedron", 3, move),
        materials: [material],
        conditions: [
          { type: "symmetry", where: ["xmin", "zmin"].slice(0, dimension - 1) },
          { type: "fix", where: "ymin", values: { u: 0 } },
          { type: "pressure", where: "xmax", value: "x^2 + y^2 + z^2" },
        ],
        outputs: { energy: { integral: "energy" }, peak: { max: "mises(stress)" } },
      });

    it.each(microstructured)("gives %s the answer of the upright body", async (name) => {
      const upright = await run(MATERIALS[name], (x) => x);
      expectClose(Object.values(await run(MATERIALS[name], turn)), Object.values(upright), 1e-7);
      const rounded = await run(MATERIALS[name], (x) => turn(x).map((coordinate) => Number(coordinate.toFixed(6))));
      expectClose(Object.values(rounded), Object.values(upright), 1e-4);
    });
  });

  it("holds a wedge of a pressurised ring between planes at 30 degrees", async () => {
    const run = (angle, cells) =>
      outputsOf({
        geometry: "plane-strain",
        mesh: mappedBox("quad9", [12, cells], ([r, a]) => [
          (1 + r) * Math.cos(angle * a),
          (1 + r) * Math.sin(angle * a),
        ]),
        materials: [MATERIALS["five constants"]],
        conditions: [
          { type: "symmetry", where: ["ymin", "ymax"] },
          { type: "pressure", where: "xmin", value: 1 },
        ],
        outputs: { u: { probe: "u.x", at: [1, 0] } },
      });
    expectClose((await run(Math.PI / 6, 4)).u, (await run(Math.PI / 2, 12)).u, 1e-8);
  });
});

describe("fix and clamp in a mixed element", () => {
  // A layer between walls that are sheared: u' = gamma everywhere if they only fix u, and u' = 0 at them if they clamp.
  const layer = (type) =>
    outputsOf({
      geometry: "plane-strain",
      mesh: { generator: "box", size: [1, 1], cells: [1, 200] },
      materials: [aifantis(0.2)],
      conditions: [
        { type: "periodic", between: ["xmin", "xmax"] },
        { type, where: ["ymin", "ymax"], values: { u: ["0.01 * y", 0] } },
      ],
      outputs: { force: { reaction: "u.x", where: "ymax" } },
    });

  it("leave the normal derivative free, or hold it", async () => {
    expectClose((await layer("fix")).force, 0.005, 1e-9);
    expectClose((await layer("clamp")).force, 0.005 / (1 - Math.tanh(2.5) / 2.5), 3e-4);
  });

  it("give psi the tangential derivative of the formula", async () => {
    const conditions = [{ type: "fix", where: "ymin", values: { u: ["x^2", "sin(x)"] } }];
    const { xx, yx } = await outputsOf(
      square(
        conditions,
        { xx: { probe: "psi.xx", at: [1 / 3, 0] }, yx: { probe: "psi.yx", at: [1 / 3, 0] } },
        aifantis(0.2),
      ),
    );
    expectClose([xx, yx], [2 / 3, Math.cos(1 / 3)], 1e-12);
  });

  it.each(["quad9", "quad"])(
    "do not clamp the node where a curved support of %s cells meets a mirror",
    async (cellType) => {
      const { ends } = await outputsOf({
        geometry: "plane-strain",
        mesh: { generator: "plate-with-hole", radius: 1, size: 3, cells: { radial: 12, around: 12 }, cellType },
        materials: [aifantis(0.5)],
        conditions: [
          rollers,
          { type: "fix", where: "wall", values: { u: 0 } },
          { type: "pressure", where: "outer", value: -1 },
        ],
        outputs: {
          ends: {
            probe: "trace(psi)",
            at: [
              [1, 0],
              [Math.SQRT1_2, Math.SQRT1_2],
              [0, 1],
            ],
          },
        },
      });
      expectClose(ends, [ends[1], ends[1], ends[1]], 0.1);
    },
  );
});

describe("ties", () => {
  it.each(["five constants", "cosserat", "short micromorphic"])(
    "make a periodic cell of %s shear uniformly",
    async (name) => {
      const conditions = [
        { type: "periodic", between: ["xmin", "xmax"] },
        { type: "periodic", between: ["ymin", "ymax"], jump: { "u.x": 0.01 } },
        { type: "fix", where: { point: [1, 1] }, values: { u: [0, 0] } },
      ];
      const outputs = {
        least: { min: "stress.xy" },
        most: { max: "stress.xy" },
        force: { reaction: "u.x", where: "ymax" },
      };
      expectClose(
        Object.values(await outputsOf(square(conditions, outputs, MATERIALS[name]))),
        [0.01, 0.01, 0.01],
        1e-9,
      );
    },
  );

  it("spread a point force over a rigid platen", async () => {
    const conditions = [
      rollers,
      { type: "tie", where: "ymax", components: ["u.y"] },
      { type: "point-force", at: [0.3, 1], value: [0, 2] },
    ];
    const outputs = { least: { min: "stress.yy" }, most: { max: "stress.yy" } };
    expectClose(Object.values(await outputsOf(square(conditions, outputs, aifantis(0.2)))), [2, 2], 1e-8);
  });

  it("resolve however they nest, in any order", async () => {
    const at = (x) => ({ component: "u", at: [x] });
    const conditions = [
      { type: "equation", terms: [at(1), { ...at(0.5), factor: -3 }], value: 1 },
      { type: "equation", terms: [at(0.5), { ...at(0.2), factor: -2 }] },
      { type: "equation", terms: [at(1), { ...at(0.2), factor: -6 }], value: 1 },
      { type: "equation", terms: [at(0.2), { ...at(0), factor: -1 }], value: 0.25 },
      { type: "fix", where: "xmin", values: { u: 0.5 } },
    ];
    for (const list of [conditions, conditions.toReversed()]) {
      const { u } = await outputsOf({
        ...square(list, { u: { probe: "u.x", at: [[0], [0.2], [0.5], [1]] } }),
        geometry: "1d",
        mesh: { generator: "box", size: [1], cells: [4] },
      });
      expectClose(u, [0.5, 0.75, 1.5, 5.5], 1e-12);
    }
  });

  it("report a contradiction with both conditions and the place", async () => {
    const fix = (where, value) => ({ type: "fix", where, values: { "u.x": value } });
    const direct = await errorOf(() => solve(square([fix("xmin", 0), fix("ymin", 1)])));
    expect(direct.message).toMatch(
      /^conditions\[1\]: this contradicts conditions\[0\]: u.x at \(0, 0\) cannot be both 1 and 0/,
    );
    const nested = await errorOf(() =>
      solve(square([fix("xmin", 0), fix("xmax", 1), { type: "periodic", between: ["xmin", "xmax"] }])),
    );
    expect([nested.code, nested.path]).toEqual(["contradiction", ["conditions", 2]]);
    expect((await errorOf(() => solve(square([rollers, fix("xmin", 1e-12)])))).code).toBe("contradiction");
  });

  it("take values that agree but for rounding as the same", async () => {
    const conditions = [
      rollers,
      { type: "fix", where: "xmax", values: { "u.y": "sin(pi * x) * (1 + y)" } },
      { type: "pressure", where: "xmax", value: -1 },
    ];
    expectClose((await outputsOf(square(conditions, { u: { probe: "u.x", at: [1, 1] } }))).u, 1, 1e-12);
  });

  it("refuse faces that do not match", async () => {
    const mesh = mappedBox("quad", 3, ([x, y]) => [x, y + 0.3 * x * y * (1 - y)]);
    const error = await errorOf(() => solve({ ...square([{ type: "periodic", between: ["xmin", "xmax"] }]), mesh }));
    expect(error.message).toMatch(/the node of 'u' at \(1, 0\.\d+\) has no partner a shift of \(1, 0\) away/);
  });

  it("refuse to change the volume of an incompressible solid", async () => {
    const conditions = [{ type: "fix", where: "boundary", values: { u: ["0.01 * x", 0] } }];
    expect((await errorOf(() => solve(square(conditions, {}, MATERIALS.incompressible)))).message).toMatch(
      /no way to meet the constraint that 'pressure' enforces/,
    );
  });
});

describe("loads", () => {
  it("are balanced by the reactions, in force and in moment", async () => {
    for (const name of ["isotropic", "five constants"]) {
      const conditions = [
        { type: "clamp", where: "xmin" },
        { type: "body-force", value: [0, "-2 * x"] },
        { type: "traction", where: "xmax", value: ["y", 0] },
        { type: "pressure", where: "ymax", value: 3 },
        { type: "point-force", at: [0.45, 0.8], value: [1, 0] },
        { type: "point-force", where: { point: [1, 0] }, value: [0, 5] },
      ];
      const outputs = Object.fromEntries(
        ["u.x", "u.y", "x * u.y - y * u.x"].map((reaction) => [reaction, { reaction, where: "xmin" }]),
      );
      const moment = -2 / 3 - 1 / 3 - 1.5 - 0.8 + 5;
      expectClose(
        Object.values(await outputsOf(square(conditions, outputs, MATERIALS[name]))),
        [-1.5, -1, -moment],
        1e-8,
      );
    }
  });

  it("include a double traction, which decays into a bar", async () => {
    // E (u' - l^2 u''') = 0 with E l^2 u'' = r at the end gives u' = r / (E l) exp((x - 1) / l).
    const { end, strain } = await outputsOf({
      geometry: "1d",
      mesh: { generator: "box", size: [1], cells: [200], grading: [0.05] },
      materials: [aifantis(0.05)],
      conditions: [
        { type: "fix", where: "xmin", values: { u: 0 } },
        { type: "double-traction", where: "xmax", value: [0.002] },
      ],
      outputs: { end: { probe: "u.x", at: [1] }, strain: { probe: "strain.xx", at: [1] } },
    });
    expectClose(end, 0.002, 1e-6);
    expectClose(strain, 0.04, 1e-3);
  });

  it("act on other fields: a couple bends a Cosserat beam", async () => {
    const conditions = [
      { type: "clamp", where: "xmin" },
      { type: "traction", where: "xmax", field: "phi", value: 0.5 },
    ];
    const outputs = { moment: { reaction: "x * u.y - y * u.x + phi.z", where: "xmin" } };
    expectClose((await outputsOf(square(conditions, outputs, MATERIALS.cosserat))).moment, -0.5, 1e-10);
  });
});

describe("selectors", () => {
  it.each(["quad", "triangle", "quad9"])("give a formula the effect of the set on %s cells", async (cellType) => {
    const run = (left, right) =>
      outputsOf({
        ...square(
          [
            { type: "clamp", where: left },
            { type: "traction", where: right, value: [0, 1] },
          ],
          { u: { probe: "u.y", at: [1, 0.3] } },
          aifantis(0.2),
        ),
        mesh: { generator: "box", size: [1, 1], cells: [3, 3], cellType },
      });
    expectClose(
      (await run({ formula: "x < 1e-9 or y > 1 - 1e-9" }, { formula: "x > 0.999" })).u,
      (await run(["xmin", "ymax"], "xmax")).u,
      1e-9,
    );
  });

  it("solve a body whose every node is fixed", async () => {
    const problem = square(
      [{ type: "fix", where: "all", values: { u: ["x * y", 0] } }],
      { e: { integral: "strain.xx" } },
      aifantis(0.2),
    );
    const { outputs, stats } = await solve(problem);
    expect(stats.equations).toBe(0);
    expectClose(outputs.e, 0.5, 1e-12);
  });
});
