// Problems whose return mappings have corners that a tangent cannot see. None of them may need a cut.
import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { Bracket } from "../../src/solvers/nonlinear/line-search.js";

/** A square of graded quadrilaterals, clamped at one end and moved at the other. */
const square = (material, grading, u, wall) => ({
  geometry: "plane-strain",
  mesh: { generator: "box", size: [1, 1], cells: [8, 8], grading: [grading, grading], cellType: "quad" },
  materials: [{ E: 200e3, nu: 0.3, yieldStress: 200, ...material }],
  conditions: [
    { type: "fix", where: "xmin", values: { u: 0 } },
    { type: "fix", where: "xmax", values: { u } },
    { type: "microhard", where: wall },
  ],
  analysis: { steps: 6 },
});

async function expectUncut(problem, mostIterations) {
  const { stats, warnings } = await solve(problem, { threads: 1 });
  expect(stats.cutbacks).toBe(0);
  expect(warnings.map(({ code }) => code)).not.toContain("slow-convergence");
  expect(stats.iterations).toBeLessThanOrEqual(mostIterations);
}

describe("Newton's method at the corners of a return mapping", () => {
  it("passes points whose strength the gradient has taken to zero", async () => {
    const metal = { theory: "aifantis-plasticity", hardening: 910, length: 0.065 };
    await expectUncut(square(metal, 4.5, ["0.024 * sin(2 * pi * t)", "0.048 * sin(2 * pi * t)"], "xmin"), 170);
  });

  it("reverses the load on grains that hardly harden", async () => {
    const grains = { theory: "viscoplastic-grains", hardening: 37, length: 1.4, gradientHardening: 180e3 };
    await expectUncut(square(grains, 200, ["0.068 * sin(2 * pi * t)", "0.034 * sin(2 * pi * t)"], "xmin"), 130);
  });

  it("holds a load on thin cells, whose points all stay at yield", async () => {
    const grains = { theory: "viscoplastic-grains", hardening: 4500, length: 1.4, gradientHardening: 60e3 };
    await expectUncut(square(grains, 660, [0, "0.014 * sin(2 * pi * t)"], "boundary"), 180);
  });

  it("takes the lower minimum where a viscous plastic strain passes through zero", async () => {
    const viscosity = { rate: 0.0024, stress: 3.5, exponent: 5 };
    const metal = { E: 200e3, nu: 0.2, yieldStress: 343, hardening: 11800, length: 0.136, viscosity };
    const bar = {
      geometry: "1d",
      mesh: { generator: "box", size: [1], cells: [16], grading: [12.2] },
      materials: [{ theory: "scalar-gradient-bar", model: "jebahi-forest", ...metal }],
      conditions: [
        { type: "fix", where: "xmin", values: { u: 0 } },
        { type: "fix", where: "xmax", values: { u: "0.005 * min(3 * t, 2 - 3 * t)" } },
        { type: "microhard", where: "xmin" },
      ],
      analysis: { steps: 12 },
    };
    await expectUncut(bar, 100);
  });
});

describe("the line search", () => {
  it("goes past a corner that blocks the step", () => {
    const corner = 0.3;
    const ratioAt = (share) => 1 - share - 30 * Math.max(share - corner, 0);
    const bracket = new Bracket();
    let share = 1;
    for (let count = 0; count < 12 && !bracket.accepts(ratioAt(share)); count++)
      share = bracket.next(share, ratioAt(share));
    expect(share).toBeGreaterThan(corner);
    expect(bracket.accepts(ratioAt(share))).toBe(true);
  });
});
