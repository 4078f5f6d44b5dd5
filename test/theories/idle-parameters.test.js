// What a theory cannot use is refused, and never ignored.
import { expect, it } from "vitest";
import { describeMaterial } from "../../src/index.js";
import { errorOf } from "../support/problems.js";

const relaxation = [{ share: 0.5, time: 1 }];
const heat = { theory: "heat", temperature: 1, heatCapacity: 1, conductivity: 1 };
const gradient = { theory: "strain-gradient", E: 1, nu: 0.3, gradient: { model: "aifantis", length: 1 } };
const porous = { theory: "porous", E: 1, nu: 0.3, porosity: 0.1, cellRadius: 1 };
const wire = { theory: "stress-gradient", E: 1, nu: 0.3, length: 1 };
const grains = { theory: "viscoplastic-grains", E: 1, nu: 0.3, yieldStress: 1, gradientHardening: 1, length: 1 };

const described = (material) => describeMaterial(material, { geometry: "plane-strain" });

it.each([
  [{ ...heat, damping: { mass: 1 } }, /no key 'damping'/],
  [{ ...heat, relaxation }, /no key 'relaxation'/],
  [{ ...wire, damping: { mass: 1 } }, /no key 'damping'/],
  [{ ...gradient, element: "spline", penalty: 10 }, /penalty: only the mixed element/],
  [{ ...porous, element: "argyris", stabilisation: 0 }, /stabilisation: only the mixed element/],
  [{ ...porous, strength: 1, relaxation }, /strength: the failure index does not follow/],
  [{ ...grains, viscosity: { rate: 1, stress: 1, exponent: 3 } }, /no key 'exponent'/],
  [grains, /give a hardening or a viscosity/],
])("refuses %j", async (material, message) => {
  expect((await errorOf(() => described(material))).message).toMatch(message);
});

it("reports no stress gradient that would not relax", async () => {
  expect((await described(wire)).quantities).toHaveProperty("stressGradient");
  expect((await described({ ...wire, relaxation })).quantities).not.toHaveProperty("stressGradient");
});
