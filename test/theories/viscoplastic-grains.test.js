// Runesson, Ekh and Larsson (2017), and the conditions on a flux.
import { describe, expect, it } from "vitest";
import { check, solve } from "../../src/index.js";
import { expectClose } from "../support/problems.js";

const metal = { E: 200e3, nu: 0.3, yieldStress: 1000, hardening: 1e4 };
const viscosity = { rate: 1 / 5, stress: 1000 };
const grains = { theory: "viscoplastic-grains", ...metal, gradientHardening: 1e7, length: 0.01, viscosity };
const WALLS = { type: "microhard", where: "grain-boundaries" };
const around = (type) => ({ type, where: "boundary" });
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

const boxOf = (x, y, cells = 2) => ({ generator: "box", size: [x, y], cells: [cells, cells] });
const sample = (mesh, scheme, conditions, material = grains, strain = { xy: "0.0025 * t" }, steps = 1) => ({
  geometry: "plane-strain",
  mesh,
  materials: [material],
  conditions,
  analysis: { type: "homogenization", scheme, strain, duration: 10, steps },
});
const tauOf = async (...settings) => (await solve(sample(...settings))).outputs.macroStress[2];
const FOUR = boxOf([0.75, 1.25], [1.25, 0.75]);

describe("a bar without viscosity", () => {
  const lengths = [0.2, 1, 1];
  const width = 0.01 * Math.sqrt(1e3);
  const filled = (d) => d * (1 - Math.tanh(d / (2 * width)) / (d / (2 * width)));
  const bar = (scheme, conditions) =>
    solve({
      geometry: "1d",
      mesh: { generator: "box", size: [lengths], cells: [20] },
      materials: [{ ...grains, theory: "viscoplastic-grains-bar", viscosity: undefined }],
      conditions,
      analysis: { type: "homogenization", scheme, strain: { xx: 0.05 }, steps: 1 },
    });
  const hard = filled(0.2) + 2 * filled(1);
  const free = filled(0.4) / 2 + filled(1) + filled(2) / 2;
  const joined = filled(1.2) + filled(1);

  it.each([
    ["microhard ends", "affine", [WALLS, around("microhard")], hard],
    ["microfree ends", "traction", [WALLS, around("microfree")], free],
    ["ends that are microfree unless told", "affine", [WALLS], free],
    ["microtied ends", "affine", [WALLS, around("microtied")], joined],
    ["periodic ends", "periodic", [WALLS], joined],
    ["a wall in one periodic end", "periodic", [WALLS, { type: "microhard", where: "xmin" }], hard],
    [
      "one microfree wall",
      "affine",
      [
        { type: "microhard", where: "xinterface1" },
        { type: "microfree", where: "xinterface2" },
      ],
      filled(0.4) / 2 + filled(2) / 2 + 1,
    ],
    [
      "one split",
      "affine",
      [
        { type: "microhard", where: "xinterface1" },
        { type: "split", where: "xinterface2" },
      ],
      filled(0.4) / 2 + filled(2) / 2 + 1,
    ],
  ])("has the closed form with %s", async (_, scheme, conditions, flowing) => {
    const result = await bar(scheme, conditions);
    const compliance = flowing / 2.2 / 1e4;
    expectClose(result.outputs.macroStress[0], (0.05 + 1000 * compliance) / (1 / 200e3 + compliance), 1e-5);
    expect(result.warnings).toEqual([]);
  });
});

describe("grains in shear", () => {
  it("converge quadratically", async () => {
    const residuals = new Set();
    const onProgress = ({ residual }) => void residuals.add(residual);
    await solve(sample(FOUR, "affine", [WALLS]), { onProgress });
    const falling = [...residuals].filter((residual) => residual < 0.1 && residual > 0);
    expect(falling.length).toBeGreaterThan(2);
    falling.slice(1).forEach((residual, k) => expect(residual).toBeLessThan(Math.max(10 * falling[k] ** 2, 1e-13)));
  });

  it("are harder when smaller, and local as the length vanishes", async () => {
    const withLength = (length) => tauOf(FOUR, "affine", [WALLS], { ...grains, length });
    const local = await tauOf(FOUR, "affine", [], { theory: "j2", ...metal, viscosity });
    const halved = await tauOf(boxOf([0.375, 0.625], [0.625, 0.375]), "affine", [WALLS]);
    expect(halved).toBeGreaterThan(1.2 * (await withLength(0.01)));
    expectClose(halved, await withLength(0.02), 1e-9);
    expectClose(await withLength(1e-5), local, 1e-4);
    expectClose(await withLength(0), local, 1e-9);
  });

  it("have ordered potentials around an embedded grain, in any units", async () => {
    const potentialOf = async (scheme, outer, size = 1, stress = 1) => {
      const corner = [0.25 * size, 0.25 * size];
      const mesh = {
        generator: "shapes",
        outline: { type: "rectangle", size: [2 * size, 2 * size] },
        shapes: [{ type: "rectangle", origin: corner, size: [1.25 * size, size] }],
        cellSize: 0.5 * size,
      };
      const moduli = ["E", "yieldStress", "hardening", "gradientHardening"].map((key) => [key, grains[key] * stress]);
      const material = {
        ...grains,
        ...Object.fromEntries(moduli),
        length: 0.01 * size,
        viscosity: { ...viscosity, stress: viscosity.stress * stress },
      };
      const result = await solve(sample(mesh, scheme, [WALLS, around(outer)], material));
      expect(codesOf(result)).toEqual([]);
      return result.outputs.potential / stress;
    };
    const least = await potentialOf("traction", "microfree");
    const most = await potentialOf("affine", "microtied");
    for (const between of [await potentialOf("traction", "microtied"), await potentialOf("affine", "microfree")]) {
      expect(between).toBeGreaterThan(1.001 * least);
      expect(between).toBeLessThan(most / 1.001);
    }
    expectClose(await potentialOf("affine", "microtied", 1e-6, 1e6), most, 1e-8);
  });

  it.each(["affine", "traction"].flatMap((scheme) => ["microfree", "microtied"].map((outer) => [scheme, outer])))(
    "have the macro stress as the slope of their potential around an embedded grain: %s, %s",
    async (scheme, outer) => {
      const mesh = boxOf([0.25, 1.25, 0.5], [0.25, 1, 0.75], 1);
      const frame = { formula: "abs(max(abs(x - 0.875) - 0.625, abs(y - 0.75) - 0.5)) < 1e-9" };
      const conditions = [{ ...WALLS, where: frame }, around(outer)];
      const at = async (shear) =>
        (await solve(sample(mesh, scheme, conditions, grains, { xy: `${shear / 20} * t` }))).outputs;
      const { macroStress } = await at(0.05);
      const above = await at(0.05 + 1e-6);
      const below = await at(0.05 - 1e-6);
      expectClose((above.potential - below.potential) / 2e-6, macroStress[2], 1e-6);
    },
  );

  it("respond alike wherever the faces of a periodic cell cut them", async () => {
    const inFaces = await tauOf(boxOf([1], [1], 4), "periodic", [around("microhard")]);
    expectClose(await tauOf(boxOf([0.5, 0.5], [0.5, 0.5]), "periodic", [WALLS]), inFaces, 1e-9);
    const hardEnds = { type: "microhard", where: "ymax" };
    expectClose(await tauOf(boxOf([0.5, 0.5], [1], 2), "periodic", [WALLS, hardEnds]), inFaces, 0.02);
  });

  it("flow without a deviator where the flux alone drives them", async () => {
    // A soft grain is joined to one that is kept from straining, and drags its p along.
    const { outputs } = await solve({
      geometry: "1d",
      mesh: { generator: "box", size: [[1, 1]], cells: [10] },
      materials: [{ ...grains, theory: "viscoplastic-grains-bar", length: 1, viscosity: undefined }],
      conditions: [
        { type: "fix", where: "xlayer1", values: { u: 0 } },
        { type: "fix", where: "xmax", values: { u: ["0.1 * t"] } },
      ],
      analysis: { steps: 1 },
      outputs: { p: { mean: "p", where: "xlayer1" }, stress: { mean: "abs(stress.xx)", where: "xlayer1" } },
    });
    // With p uniform, the strained grain's stress E (0.1 - p) balances twice the flow stress.
    expectClose(outputs.p, (200e3 * 0.1 - 2000) / (200e3 + 2e4), 1e-2);
    expect(outputs.stress).toBe(0);
  });
});

describe("a Voronoi sample", () => {
  const voronoi = {
    generator: "voronoi",
    size: [2, 2],
    grains: [
      [0.5, 0.3],
      [1.5, 0.7],
      [0.9, 1.5],
    ],
    cellSize: 1,
  };
  const material = { ...grains, orders: { momentStress: 1 } };

  it.each([
    ["traction", "microtied"],
    ["periodic", undefined],
  ])("has a symmetric tangent and a potential that agree with differences: %s", async (scheme, outer) => {
    const mesh = { ...voronoi, ...(!outer && { periodic: ["x", "y"] }) };
    const run = async (more) => {
      const strain = { xx: `0.001 * t + ${more} * max(t / 5 - 1, 0)`, yy: "-0.002 * min(t, 5)", xy: "0.0002 * t^2" };
      return (await solve(sample(mesh, scheme, outer ? [WALLS, around(outer)] : [WALLS], material, strain, 2))).outputs;
    };
    const { macroStress, C } = await run(0);
    const above = await run(1e-7);
    const below = await run(-1e-7);
    expectClose((above.potential - below.potential) / 2e-7, macroStress[0], 1e-6);
    expectClose(
      above.macroStress.map((stress, a) => (stress - below.macroStress[a]) / 2e-7),
      C[0],
      1e-5,
    );
    expectClose(
      C.map((row) => row[0]),
      C[0],
      1e-9,
    );
  });
});

describe("the conditions", () => {
  const halves = { materials: [{ ...grains, where: "xlayer1" }, grains] };

  it.each([
    ["grains with no walls", {}, [around("microhard")], ["joined-grains"]],
    ["one grain with no walls", { mesh: boxOf(1, 1) }, [], ["joined-grains"]],
    ["materials with no wall between them", halves, [{ ...WALLS, where: "yinterface1" }], ["joined-grains"]],
    ["tied faces that meet a wall", {}, [WALLS, around("microtied")], ["mesh-dependent"]],
    ["nothing in one grain with walls", { mesh: boxOf(1, 1) }, [around("microhard")], []],
    ["nothing in grains with walls", halves, [WALLS], []],
  ])("warn of %s", async (_, change, conditions, codes) =>
    expect(codesOf(await check({ ...sample(FOUR, "affine", conditions), ...change }))).toEqual(codes),
  );

  it.each([
    ["affine", [{ ...WALLS, from: 1 }], "must last the whole run"],
    ["affine", [{ ...WALLS, where: "xlayer1" }], "on faces only"],
    ["affine", [{ ...WALLS, where: { point: [0, 0] } }], "on faces only"],
    ["affine", [{ ...WALLS, type: "microtied" }], "inside the body"],
    ["affine", [around("microhard"), { type: "microfree", where: "xmin" }], "microhard by conditions[0]"],
    ["periodic", [around("microfree")], "are periodic"],
  ])("refuse, under the %s scheme, %j", (scheme, conditions, message) =>
    expect(check(sample(FOUR, scheme, conditions))).rejects.toThrow(message),
  );

  it("mean the same for a plastic field and for a flux", async () => {
    const { yieldStress, hardening, E, nu } = metal;
    const length = Math.sqrt((1e3 * 2 * (1 + nu)) / E);
    const primal = { theory: "aifantis-plasticity", E, nu, yieldStress, hardening, length, orders: { microStrain: 2 } };
    const layers = async (material, outer) => {
      const mesh = { generator: "box", size: [[0.2, 1]], cells: [20] };
      const problem = sample(mesh, "affine", [WALLS, around(outer)], material, { xx: 0.05 });
      return (await solve({ ...problem, geometry: "1d", outputs: { p: { mean: "p" } } })).outputs.p;
    };
    for (const outer of ["microfree", "microtied", "microhard"])
      expectClose(await layers(primal, outer), await layers({ ...grains, viscosity: undefined }, outer), 1e-3);
  });

  it("make a clamp microhard, and the border with an elastic phase so by that phase's name", async () => {
    const sheared = async (conditions, materials = [grains]) => {
      const problem = {
        geometry: "plane-strain",
        mesh: { generator: "box", size: [0.1, [1, 1]], cells: [1, 6] },
        materials,
        conditions: [{ type: "periodic", between: ["xmin", "xmax"] }, ...conditions],
        analysis: { steps: 1 },
        outputs: { tau: { mean: "stress.xy" } },
      };
      return (await solve(problem)).outputs.tau;
    };
    const ends = (type) => [0, 1].map((k) => ({ type, where: k ? "ymax" : "ymin", values: { u: [0.1 * k, 0] } }));
    const hard = (where) => ({ type: "microhard", where });
    expectClose(await sheared(ends("clamp")), await sheared([...ends("fix"), hard(["ymin", "ymax"])]), 1e-9);
    const phases = [{ theory: "elasticity", E: 200e3, nu: 0.3, where: "ylayer2" }, grains];
    const named = await sheared([...ends("fix"), hard("ylayer2")], phases);
    expectClose(named, await sheared([...ends("fix"), hard("yinterface1")], phases), 1e-9);
    expect(named).toBeGreaterThan(1.1 * (await sheared(ends("fix"), phases)));
  });
});
