import { it } from "vitest";
import { expectClose, outputsOf } from "../support/problems.js";
import { box } from "../support/two-scale.js";

const pulled = (dimension, material, stretch) => ({
  geometry: dimension === 1 ? "1d" : "3d",
  mesh: box(dimension, 1, 1),
  materials: [material],
  conditions: [
    { type: "symmetry", where: ["xmin", "ymin", "zmin"].slice(0, dimension) },
    { type: "fix", where: "xmax", values: { "u.x": `${stretch - 1} * t` } },
  ],
  analysis: { steps: 4 },
  outputs: Object.fromEntries(
    ["stress.xx", "cauchyStress.xx", "strain.xx", "strain.yy", "energy"].map((name) => [
      name.replace(".", ""),
      { mean: name },
    ]),
  ),
});

it.each([0.5, 1 + 2 ** -30, 3])("follows Rivlin's bar to a stretch of %s, in 1D and in 3D", async (s) => {
  const e = s - 1;
  const stress = (2 * e * (s * s + s + 1)) / (s * s);
  const exact = [stress, stress * s, (e * (s + 1)) / 2, -e / s / 2, (e * e * (s + 2)) / s];
  const solid = await outputsOf(pulled(3, { theory: "neo-hookean", E: 6, nu: 0.5 }, s));
  const bar = await outputsOf(pulled(1, { theory: "neo-hookean-bar", E: 6 }, s));
  exact.forEach((value, k) => [solid, bar].forEach((found) => expectClose(Object.values(found)[k], value, 1e-6)));
});

it("has the bulk modulus as the slope of the pressure over the volume", async () => {
  const { pressure } = await outputsOf({
    geometry: "3d",
    mesh: box(3, 1, 1),
    materials: [{ theory: "neo-hookean", K: 7, mu: 2 }],
    conditions: [{ type: "fix", where: "boundary", values: { u: ["-0.2 * x", "-0.2 * y", "-0.2 * z"] } }],
    outputs: { pressure: { mean: "-cauchyStress.yy" } },
  });
  expectClose(pressure, 7 * (1 - 0.8 ** 3), 1e-9);
});
