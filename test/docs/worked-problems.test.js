// The worked problems of the manual, against closed forms and other routes.
import { expect, it } from "vitest";
import { parseProblem, solve } from "../../dist/index.js";
import { expectClose } from "../support/problems.js";
import { blockOf } from "./pages.js";

const codeOf = (name) => blockOf("docs/worked-problems.md", name).code;

it("a cantilever is as stiff as the couple stress beam, and without a length as the classical one", async () => {
  const problem = parseProblem(codeOf("cantilever.yaml"));
  const { E, nu, length } = problem.parameters;
  const beam = (h, l) => (3 * ((E * h ** 3) / (12 * (1 - nu ** 2)) + (E / (2 + 2 * nu)) * h * l ** 2)) / (20 * h) ** 3;
  const stiffness = async (parameters, changes) =>
    (await solve({ ...problem, ...changes }, { parameters })).outputs.stiffness;
  for (const h of [10, 20, 40, 80]) expectClose(await stiffness({ h }), beam(h, length), 0.01);
  expectClose(await stiffness({ length: 0 }), beam(20, 0), 0.01);

  const materials = [{ ...problem.materials[0], gradient: { model: "couple-stress", length } }];
  expectClose(await stiffness({}, { materials }), beam(20, 2 * length), 0.02);
  const conditions = [{ type: "fix", where: "xmin", values: { u: 0 } }, problem.conditions[1]];
  expect((await stiffness({}, { conditions })) / (await stiffness({}))).toBeCloseTo(0.92, 2);
});

/** The modified Bessel function of the first kind, by its series. */
function bessel(order, x) {
  const factorial = (n) => (n > 1 ? n * factorial(n - 1) : 1);
  const term = (_, k) => (x / 2) ** (2 * k + order) / (factorial(k) * factorial(k + order));
  return Array.from({ length: 30 }, term).reduce((sum, value) => sum + value);
}

it("a wire has the elastic slope, the classical limit torque and the exact hardening", async () => {
  const definition = /^const problem = [^]*?^};/m.exec(codeOf("wire.mjs"))[0];
  const { problem } = await import(`data:text/javascript,export ${encodeURIComponent(definition)}`);
  const { E, nu, yieldStress } = problem.materials[0];
  const { diameter, length } = problem.parameters;
  const mu = E / (2 + 2 * nu);
  const classical = await solve(problem, { parameters: { length: 0 } });
  const thin = await solve(problem);
  expectClose(thin.times, [0.1, 0.3, 0.6, 1], 1e-12);
  for (const { curves } of [classical, thin]) expectClose(curves.torque[0], (Math.PI / 2) * mu * 0.001, 1e-3);
  expectClose(classical.outputs.torque, (2 * Math.PI * yieldStress) / (3 * Math.sqrt(3)), 2e-3);

  // With the twist k, the plastic shear g(r) grows by k r - g + length^2 (g'' + g' / r - g / r^2) / 2 = 0 and g'(a) = 0.
  const x = diameter / (Math.SQRT2 * length);
  const slope = (Math.PI * mu * (2 / x ** 2) * bessel(2, x)) / (bessel(0, x) - bessel(1, x) / x);
  expectClose(thin.curves.torque[3] - thin.curves.torque[2], 0.004 * slope, 0.01);
});

it("a cell has its gap, in which no wave travels, and long waves have the speeds of the homogenized solid", async () => {
  const cell = parseProblem(codeOf("crosses.yaml"));
  const by = (analysis) => solve({ ...cell, analysis });
  const { gaps } = (await solve(cell)).outputs;
  expectClose(gaps, [[78e3, 143e3]], 0.005);
  const frequencies = [0.99, 1.01].map((share) => share * gaps[0][0]);
  const { attenuations } = (await by({ type: "wave-numbers", frequencies, roots: 1 })).outputs;
  expect(attenuations.map(([least]) => least > 0)).toEqual([false, true]);

  const { C } = (await by({ type: "homogenization" })).outputs;
  const steel = 2 * 0.7 * 0.3 - 0.3 ** 2;
  const speeds = [C[2][2], C[0][0]].map((modulus) => Math.sqrt(modulus / (7800 * steel + 1180 * (1 - steel))));
  const { angularFrequencies } = (await by({ type: "bands", bands: 2, waveVectors: [[1, 0]] })).outputs;
  expectClose(angularFrequencies[0], speeds, 1e-4);
});
