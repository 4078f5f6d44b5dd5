// What the element-wise fields that are there for accuracy alone achieve.
import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { MATERIALS } from "../support/materials.js";
import { expectClose, outputsOf } from "../support/problems.js";

describe("the double stress along a free surface", () => {
  const run = (cellType, cells, element) =>
    solve({
      geometry: "plane-strain",
      mesh: { generator: "box", size: [1, 1], cells, cellType, grading: [1, 0.3] },
      materials: [{ ...MATERIALS["five constants"], element, orders: element && { u: 5 } }],
      conditions: [
        { type: "symmetry", where: ["xmin", "xmax", "ymin"] },
        { type: "body-force", value: ["sin(pi * x)", 0] },
      ],
      outputs: {
        double: { probe: "doubleStress.yxy", at: [0.25, 1] },
        energy: { probe: "energy", at: [0.25, 1] },
        total: { integral: "energy" },
      },
    });

  // Without the cost on the curl of psi, it is 18 % off.
  it("is that of splines, in mixed quadrilaterals", async () => {
    const mixed = await run("quad", [16, 16]);
    const smooth = await run("quad", [6, 6], "spline");
    expectClose(mixed.outputs.double, smooth.outputs.double, 0.05);
    expectClose(mixed.outputs.energy, smooth.outputs.energy, 0.01);
    expect(mixed.warnings).toEqual([]);
  });

  it("gets a warning in mixed triangles", async () => {
    const { warnings } = await run("triangle", [6, 8]);
    expect(warnings.map(({ message }) => message.split(":")[0])).toEqual(["outputs.double", "outputs.energy"]);
  });
});

describe("the pressure of plastic triangles", () => {
  const metal = { theory: "j2", E: 1000, nu: 0.3, yieldStress: 1 };

  it("leaves a beam its stiffness", async () => {
    const stiffness = (material) =>
      outputsOf({
        geometry: "plane-strain",
        mesh: { generator: "box", size: [4, 1], cells: [4, 1], cellType: "triangle6" },
        materials: [material],
        conditions: [
          { type: "clamp", where: "xmin" },
          { type: "fix", where: "xmax", values: { "u.y": 1e-3 } },
        ],
        outputs: { force: { reaction: "u.y", where: "xmax" } },
      });
    expectClose(
      (await stiffness(metal)).force,
      (await stiffness({ theory: "elasticity", E: 1000, nu: 0.3 })).force,
      1e-8,
    );
  });

  it.each([
    [0.3, 4, 2e-3],
    [0.499, 8, 0.025],
  ])("does not lock a sphere at its limit load, for nu = %f", async (nu, cells, tolerance) => {
    const { pressure } = await outputsOf({
      geometry: "axisymmetric",
      mesh: {
        generator: "annulus",
        innerRadius: 1,
        radius: 2,
        cells: { radial: cells, around: cells },
        symmetry: ["x", "y"],
        cellType: "triangle6",
      },
      materials: [{ ...metal, nu }],
      conditions: [
        { type: "symmetry", where: "ymin" },
        { type: "fix", where: "inner", values: { u: ["0.2 * x * t", "0.2 * y * t"] } },
      ],
      analysis: { steps: 3 },
      outputs: { pressure: { reaction: "(x * u.x + y * u.y) / (2 * pi)", where: "inner" } },
    });
    expectClose(pressure, 2 * Math.LN2, tolerance);
  });
});
