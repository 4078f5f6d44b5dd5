// The three elements of strain gradient elasticity, against exact solutions and each other.
import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { distortedBox, errorOf, expectClose, GEOMETRY, mappedBox, outputsOf } from "../support/problems.js";

const geometry = "plane-strain";
const solid = (element, length = 0.2, more = {}) => ({
  theory: "strain-gradient",
  E: 1,
  nu: 0.3,
  gradient: { model: "aifantis", length },
  element,
  ...more,
});
const cellOf = (element) => (element === "argyris" ? "triangle" : "quad");
const box = (element, size, cells) => ({ generator: "box", size, cells, cellType: cellOf(element) });
const SMOOTH = ["spline", "argyris"];

describe("the smooth elements of strain gradient elasticity", () => {
  it.each([
    ["spline", 1, { generator: "box", size: [1], cells: [3], grading: [3] }],
    ["spline", 2, { generator: "box", size: [1, 1], cells: [3, 2], grading: [3, 0.5] }],
    ["spline", 3, { generator: "box", size: [1, 1, 1], cells: [2, 1, 2] }],
    ["argyris", 2, distortedBox("triangle", 3)],
  ])("pass the patch test: %s in %iD", async (element, dimension, mesh) => {
    const pad = (first) => [first, 0, 0].slice(0, dimension);
    const { stress, force } = await outputsOf({
      geometry: GEOMETRY[dimension],
      mesh,
      materials: [solid(element)],
      conditions: [
        { type: "symmetry", where: ["xmin", "ymin", "zmin"].slice(0, dimension) },
        { type: "traction", where: "xmax", value: pad(2) },
      ],
      outputs: { stress: { probe: "stress.xx", at: pad(0.37) }, force: { reaction: "u.x", where: "xmin" } },
    });
    expectClose([stress, force], [2, -2], 1e-9);
  });

  // A clamped bar has the strain 1 - cosh((1 - x) / l) / cosh(1 / l).
  const bar = (element, cells, more) => ({
    geometry,
    mesh: box(element, [1, 1 / cells], [cells, 1]),
    materials: [solid(element, 0.2, { nu: 0 })],
    conditions: [
      { type: "clamp", where: "xmin" },
      { type: "periodic", between: ["ymin", "ymax"] },
      { type: "traction", where: "xmax", value: [1, 0] },
    ],
    outputs: { error: { mean: "(strain.xx - 1 + cosh(5 - 5 * x) / cosh(5))^2" } },
    ...more,
  });

  it.each([
    ["spline", 3],
    ["argyris", 5],
  ])("converge with their order in a boundary layer: %s", async (element, order) => {
    const coarse = await outputsOf(bar(element, 6));
    const fine = await outputsOf(bar(element, 12));
    expect(Math.log2(coarse.error / fine.error) / 2).toBeGreaterThan(order - 0.4);
  });

  it.each([
    ["spline", 2, 3],
    ["argyris", 1, 2],
  ])("warn of cells too deep for that layer: %s", async (element, coarse, fine) => {
    const codes = async (cells) => (await solve(bar(element, cells))).warnings.map(({ code }) => code);
    expect([await codes(coarse), await codes(fine)]).toEqual([["coarse-mesh"], []]);
  });

  it.each(SMOOTH)("meet a classical material with a kink, and hold no slope in it: %s", async (element) => {
    const { inner, outer } = await outputsOf({
      geometry,
      mesh: box(element, [[1, 1], 1], [1, 1]),
      materials: [solid(element, 0.6, { nu: 0, where: "xlayer2" }), { theory: "elasticity", E: 4, nu: 0 }],
      conditions: [
        { type: "clamp", where: "xmin" },
        { type: "traction", where: "xmax", value: [1, 0] },
      ],
      outputs: { inner: { probe: "strain.xx", at: [0.99, 0.3] }, outer: { probe: "u.x", at: [2, 1] } },
    });
    expectClose([inner, outer], [0.25, 1.25], 1e-9);
  });

  /** A block of two materials, with a coupling of the strain to its gradient. */
  const block = (element, cells, [length, stress] = [1, 1]) => {
    const M = { xxxxx: 0.03 * stress * length, xxxyx: 0.02 * stress * length };
    const gradient = [
      { model: "aifantis", length: 0.3 * length },
      { form: "II", G: { xyxxyx: 0.01 * stress * length ** 2 }, M },
    ];
    const at = [0.75 * length, 0.4 * length];
    return outputsOf({
      geometry,
      mesh: { ...box(element, [[0.5 * length, 0.5 * length], length], [cells, 2 * cells]) },
      materials: [
        solid(element, 0.2 * length, { E: 3 * stress, where: "xlayer1" }),
        solid(element, 0, { E: stress, gradient }),
      ],
      conditions: [
        { type: "clamp", where: "xmin" },
        { type: "fix", where: "ymin", values: { "u.y": `0.1 * x^2 / ${length}` } },
        { type: "traction", where: "xmax", value: [stress, 0.5 * stress] },
        { type: "double-traction", where: "ymax", value: [0.05 * stress * length, 0] },
      ],
      outputs: {
        u: { probe: `u.x / ${length}`, at },
        stress: { probe: `stress.xx / ${stress}`, at },
        moment: { reaction: `(x * u.y - y * u.x) / ${stress * length ** 2}`, where: ["xmin", "ymin"] },
        energy: { mean: `energy / ${stress}` },
      },
    }).then(Object.values);
  };

  it("agree with the mixed element, in any units", async () => {
    const mixed = await block("mixed", 10);
    for (const [element, cells] of [
      ["spline", 6],
      ["argyris", 2],
    ]) {
      const found = await block(element, cells);
      expectClose(found, mixed, 3e-3);
      expectClose(await block(element, cells, [1e-7, 2e11]), found, 1e-8);
    }
  });

  it("agree with it at a re-entrant corner", async () => {
    const corners = [-1, 0, 0, 1, 1, -1].map((x, k) => [x, [-1, -1, 0, 0, 1, 1][k]]);
    const outline = { type: "polygon", corners };
    const shaped = (size, cellType) => ({
      generator: "shapes",
      outline,
      cellSize: `${size} * (0.02 + sqrt(x^2 + y^2))`,
      cellType,
    });
    const bracket = (mesh, ...materials) =>
      outputsOf({
        geometry,
        mesh,
        materials,
        conditions: [
          { type: "clamp", where: { formula: "y < -0.999999 and x < 1e-6" } },
          { type: "traction", where: { formula: "x > 0.999999 and y > -1e-6" }, value: [0, 1] },
        ],
        outputs: { tip: { probe: "u.y", at: [1, 0.5] }, corner: { probe: "stress.xx", at: [0, 0] } },
      });
    const mixed = await bracket(shaped(0.15, "quad9"), solid("mixed"));
    // Splines need a box, so a quarter of it is all but void.
    const halves = [1, 1];
    const grading = [1 / 400, 400];
    const filled = {
      generator: "box",
      origin: [-1, -1],
      size: [halves, halves],
      cells: [10, 10],
      grading: [grading, grading],
    };
    const hollow = solid("spline", 0.2, { E: 1e-8, where: { formula: "x > 0 and y < 0" } });
    for (const found of [
      await bracket(shaped(0.5, "triangle"), solid("argyris")),
      await bracket(filled, solid("spline"), hollow),
    ]) {
      expectClose(found.tip, mixed.tip, 0.01);
      expectClose(found.corner, mixed.corner, 0.02);
    }
  });

  it("mirror Argyris triangles in a slanted face", async () => {
    const half = async (angle, cells, mirrors) => {
      const c = Math.cos(angle);
      const s = Math.sin(angle);
      const turn = ([x, y]) => [c * x - s * y, s * x + c * y];
      const { along, across } = await outputsOf({
        geometry,
        mesh: mappedBox("triangle", [cells, 3], ([x, y]) => turn([1 - (cells / 3) * (1 - x), y])),
        materials: [solid("argyris")],
        conditions: [
          ...mirrors,
          { type: "fix", where: "ymin", values: { u: 0 } },
          { type: "pressure", where: "ymax", value: `(${c} * x + ${s} * y)^2` },
        ],
        outputs: {
          along: { probe: `${c} * u.x + ${s} * u.y`, at: turn([0.3, 1]) },
          across: { probe: `${c} * u.y - ${s} * u.x`, at: turn([0, 1]) },
        },
      });
      return [along, across];
    };
    const mirror = [{ type: "symmetry", where: "xmin" }];
    const slanted = await half(0.6, 3, mirror);
    expectClose(slanted, await half(0, 3, mirror), 1e-9);
    expectClose(slanted, await half(0, 6, []), 1e-3);
  });

  const beside = (other) => [solid("spline"), { ...other, where: { formula: "x < 0.5 and y < 0.5" } }];
  it.each([
    [[solid("argyris")], /need a plane mesh of triangles/],
    [[solid("spline", 0.2, { nu: 0.5 })], /element: this element has no pressure field/],
    [beside(solid("mixed")), /mixed element cannot be joined/],
    [beside(solid("argyris")), /both a spline and on Argyris/],
    [beside({ theory: "elasticity", E: 1, nu: 0 }), /kink on whole planes only/],
  ])("refuse %#", async (materials, message) => {
    const problem = { geometry, mesh: box("spline", [1, 1], [2, 2]), materials };
    expect((await errorOf(() => solve(problem))).message).toMatch(message);
  });
});
