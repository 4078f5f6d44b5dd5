import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { defineTheory, normSquared, positive, scalar } from "../../src/theory/index.js";
import { distortedBox, errorOf, expectClose, mappedBox, outputsOf } from "../support/problems.js";

/** A plate with no Poisson's ratio: stiffness lap lap u = load. */
const plate = defineTheory({
  name: "plate",
  parameters: { stiffness: positive("force") },
  fields: { u: scalar({ order: 3, derivatives: 2 }) },
  energy: ({ u }, { stiffness }) => normSquared(u.grad.grad).times(stiffness).times(0.5),
  quantities: ({ u }) => ({ curvature: u.grad.grad }),
});
const theories = [plate];
const square = (cells) => ({ generator: "box", size: [1, 1], cells: [cells, cells], cellType: "triangle" });
const problem = (mesh, conditions, outputs, more) => ({
  geometry: "plane-strain",
  mesh,
  materials: [{ theory: "plate", stiffness: 1 }],
  conditions,
  outputs,
  ...more,
});
const run = (...given) => outputsOf(problem(...given), { theories });
const centre = { centre: { probe: "u", at: [0.5, 0.5] } };
const supported = { type: "fix", where: "boundary", values: { u: 0 } };
const pressed = { type: "body-force", value: 1 };

describe("Argyris triangles", () => {
  const quintic = { u: "x^5 + 2 * x^2 * y^3 - y^4", x: "5 * x^4 + 4 * x * y^3", y: "6 * x^2 * y^2 - 4 * y^3" };
  const held = (where, { u, x, y }) => [
    { type: "fix", where, values: { u } },
    { type: "slope", where, values: { u: `(${x}) * nx + (${y}) * ny` } },
  ];
  const errorOfQuintic = { error: { integral: `(u - (${quintic.u}))^2` } };
  const load = { type: "body-force", value: "120 * x + 48 * y - 24" };

  it.each([
    ["distorted", distortedBox("triangle", 3)],
    ["mirrored and sheared", mappedBox("triangle", 3, ([x, y]) => [0.4 * y - x, y + 0.2 * x])],
    ["thin", mappedBox("triangle", 3, ([x, y]) => [x, y ** 5])],
  ])("hold a quintic on %s cells", async (_, mesh) => {
    expect((await run(mesh, [...held("boundary", quintic), load], errorOfQuintic)).error).toBeLessThan(1e-18);
  });

  it("take a formula throughout cells, a region of nodes, and as a start", async () => {
    const mesh = distortedBox("triangle", 4);
    for (const where of ["all", { formula: "x < 0.6" }]) {
      const conditions = [...held("boundary", quintic), { type: "fix", where, values: { u: quintic.u } }];
      const { inside } = await run(mesh, conditions, { inside: { probe: `u - (${quintic.u})`, at: [0.3, 0.4] } });
      expect(Math.abs(inside)).toBeLessThan(1e-12);
    }
    const kept = [{ type: "hold", where: "all", components: ["u"] }];
    const { error } = await run(mesh, kept, errorOfQuintic, { initial: { values: { u: quintic.u } } });
    expect(error).toBeLessThan(1e-22);
  });

  it("converge with the sixth power of the size", async () => {
    const u = "sin(pi * x) * sin(pi * y)";
    const conditions = [supported, { type: "body-force", value: `4 * pi^4 * ${u}` }];
    const error = async (cells) => (await run(square(cells), conditions, { e: { integral: `(u - ${u})^2` } })).e;
    expect(Math.log2((await error(4)) / (await error(8))) / 2).toBeGreaterThan(5.8);
  });

  it("clamp a square, and give the forces of its supports", async () => {
    const outputs = {
      ...centre,
      force: { reaction: "u", where: "boundary" },
      moment: { reaction: "x^2 * u", where: "boundary" },
    };
    const found = await run(square(8), [{ type: "clamp", where: "boundary" }, pressed], outputs);
    expectClose(found.centre, 0.00126532, 1e-5);
    expectClose([found.force, found.moment], [-1, -1 / 3], 1e-10);
  });

  it("take a force at a vertex or anywhere, and an equation", async () => {
    const forced = async (place, at) =>
      (await run(square(8), [supported, { type: "point-force", ...place, value: 1 }], { u: { probe: "u", at } })).u;
    expectClose(await forced({ where: { point: [0.5, 0.5] } }, [0.5, 0.5]), 0.0116008, 2e-3);
    const a = [0.31, 0.43];
    const b = [0.62, 0.77];
    expectClose(await forced({ at: a }, b), await forced({ at: b }, a), 1e-9);
    const lifted = { type: "equation", terms: [{ component: "u", at: a }], value: 2 };
    expectClose((await run(square(3), [supported, lifted], { u: { probe: "u", at: a } })).u, 2, 1e-9);
  });

  it("tie an edge, and keep its slope free", async () => {
    const conditions = [
      { type: "clamp", where: "xmin" },
      { type: "tie", where: "xmax", components: ["u"] },
      { type: "point-force", at: [1, 0.9], value: 3 },
    ];
    const { tip } = await run(distortedBox("triangle", 2), conditions, { tip: { probe: "u", at: [1, 0.2] } });
    expectClose(tip, 1, 1e-9);
  });

  it("let the curvature jump between materials", async () => {
    const materials = [
      { theory: "plate", stiffness: 1, where: { formula: "x > 0.5" } },
      { theory: "plate", stiffness: 5 },
    ];
    const conditions = [
      { type: "clamp", where: "xmin" },
      { type: "double-traction", where: "xmax", value: 1 },
    ];
    const outputs = { tip: { probe: "u", at: [1, 0.3] }, bent: { probe: "curvature.xx", at: [0.49, 0.5] } };
    expectClose(Object.values(await run(square(2), conditions, outputs, { materials })), [0.2, 0.2], 1e-9);
  });

  it("let it jump at a clamp inside the body", async () => {
    const mesh = { ...square(1), size: [[1, 1], 1] };
    const bent = (where) => [
      { type: "clamp", where },
      { type: "double-traction", where: "xmax", value: 1 },
    ];
    const { ends } = await run(mesh, bent("xinterface1"), { ends: { line: "u", from: [0, 0], to: [2, 0], points: 2 } });
    expectClose(ends, [0, 0.5], 1e-10);
    const unnamed = problem(square(2), bent({ formula: "abs(x - 0.5) < 1e-9" }));
    expect((await errorOf(() => solve(unnamed, { theories }))).message).toMatch(/make these faces a set/);
  });

  describe("on a polygon that stands for a circle", () => {
    const disc = (around, symmetry) => ({
      generator: "disc",
      radius: 1,
      cells: { radial: 3, around },
      symmetry,
      cellType: "triangle",
    });
    const deflection = async (mesh, conditions) =>
      (await run(mesh, [...conditions, pressed], { u: { probe: "u", at: [0, 0] } })).u;
    const rim = { type: "fix", where: "outer", values: { u: 0 } };

    // Held as a polygon, the simply supported plate would tend to 3 / 64.
    it.each([
      ["supported", rim, 5 / 64],
      ["clamped", { type: "clamp", where: "outer" }, 1 / 64],
    ])("tend to the %s round plate", async (_, support, exact) => {
      const mirrors = { type: "symmetry", where: ["xmin", "ymin"] };
      const error = async (around) =>
        Math.abs((await deflection(disc(around, ["x", "y"]), [support, mirrors])) / exact - 1);
      const coarse = await error(6);
      const fine = await error(12);
      expect(fine).toBeLessThan(0.008);
      expect(coarse / fine).toBeGreaterThan(3.3);
    });

    it("follow a formula of the normal round the curve", async () => {
      const conditions = [
        { type: "fix", where: "outer", values: { u: "nx * ny" } },
        { type: "slope", where: "outer", values: { u: "2 * nx * ny" } },
      ];
      expectClose((await run(disc(6), conditions, { u: { probe: "u", at: [0.6, 0.5] } })).u, 0.3, 5e-3);
    });

    it("warn of curved cells and of a lone bend, and refuse a curved mirror", async () => {
      const warnings = async (mesh, support) =>
        (await solve(problem(mesh, [support, pressed]), { theories })).warnings.map(({ message }) => message).join();
      expect(await warnings(disc(4), rim)).toBe("");
      expect(await warnings({ ...disc(4), cellType: "triangle6" }, rim)).toMatch(/taken as straight, as Argyris/);
      const roof = mappedBox("triangle", 4, ([x, y]) => [x, y * (1 - 0.2 * Math.abs(x - 0.5))]);
      expect(await warnings(roof, supported)).toMatch(/bend at \(0.5, 1\) is held as a corner/);
      const mirrored = problem(disc(4), [{ type: "symmetry", where: "outer" }]);
      expect((await errorOf(() => solve(mirrored, { theories }))).message).toMatch(/plane faces only/);
    });
  });

  const periodic = ["x", "y"].map((axis) => ({ type: "periodic", between: [`${axis}min`, `${axis}max`] }));

  it("continue across periodic faces, with a jump that varies", async () => {
    const u = "x^2 * y + sin(2 * pi * x + 1) / 10";
    const conditions = [
      { ...periodic[0], jump: { u: "(2 * x - 1) * y" } },
      ...held(["ymin", "ymax"], { u, x: "0", y: "x^2" }),
      { type: "body-force", value: "1.6 * pi^4 * sin(2 * pi * x + 1)" },
    ];
    expect((await run(square(6), conditions, { e: { integral: `(u - (${u}))^2` } })).e).toBeLessThan(1e-11);
  });

  const heavy = [{ theory: "plate", stiffness: 1, density: 1 }];

  it("vibrate, and carry Bloch waves", async () => {
    const modal = { materials: heavy, analysis: { type: "modal", modes: 2 } };
    const { frequencies } = await run(square(4), [supported], {}, modal);
    expectClose(frequencies, [Math.PI, 2.5 * Math.PI], 1e-4);
    const analysis = { type: "bands", waveVectors: [[1, 2]], bands: 2 };
    const bands = await run(square(3), periodic, {}, { materials: heavy, analysis });
    expectClose(
      bands.frequencies,
      [5, 1 + (2 * Math.PI - 2) ** 2].map((value) => value / (2 * Math.PI)),
      1e-4,
    );
  });

  it.each([
    [{ materials: [{ theory: "plate", stiffness: 1, orders: { u: 4 } }] }, /have the order 5/],
    [{ conditions: [{ type: "slope", where: "boundary", values: { u: 0 } }, pressed] }, /nothing holds u/],
    [{ conditions: [{ type: "fix", where: "xmin", values: { u: "sqrt(y)" } }] }, /or its derivative, is not finite/],
    [{ conditions: [supported, { type: "fix", where: "xmin", values: { u: 1 } }] }, /contradicts/],
    [{ materials: heavy, analysis: { type: "modal", modes: 1, mass: "lumped" } }, /leave the mass consistent/],
  ])("refuse %#", async (more, message) => {
    const given = problem(square(2), [supported], {}, more);
    expect((await errorOf(() => solve(given, { theories }))).message).toMatch(message);
  });
});
