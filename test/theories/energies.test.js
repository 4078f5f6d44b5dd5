// What must hold for every elastic theory.
import { describe, it } from "vitest";
import { describeMaterial } from "../../src/index.js";
import { Monitor } from "../../src/base/monitor.js";
import { prepare } from "../../src/run/prepare.js";
import { Kernel } from "../../src/kernel/kernel.js";
import { evaluateTable } from "../../src/symbolic/tape.js";
import { placeSymbols } from "../../src/symbolic/place.js";
import { MATERIALS } from "../support/materials.js";
import { distortedBox, expectClose, GEOMETRY, outputsOf } from "../support/problems.js";
import { seeded } from "../support/random.js";
import { neoHooke } from "../support/theories.js";

const CELLS = [undefined, "line3", "triangle6", "hexahedron27"];
const withUser = { ...MATERIALS, "a user's neo-Hooke": { theory: "neo-hooke", mu: 1, nu: 0.3 } };

function prepared(material, dimension) {
  const problem = {
    geometry: GEOMETRY[dimension],
    mesh: distortedBox(CELLS[dimension], dimension === 3 ? 1 : 2),
    materials: [material],
    conditions: [{ type: "fix", where: "xmin", values: { u: 0 } }],
  };
  return prepare(problem, { theories: [neoHooke] }, new Monitor());
}

describe.each(Object.entries(withUser))("%s", (_, material) => {
  it.each([1, 2, 3])("has conjugates and a tangent that match finite differences in %dD", async (dimension) => {
    const { model, assembler } = await prepared(material, dimension);
    const { lagrangian, regularisation } = model.materials[0];
    const bindings = model.bindings[0];
    const law = assembler.laws.all[0];
    const inputs = [...bindings.keys()];
    const places = [...bindings.values()];
    const random = seeded(dimension);
    const state = inputs.map(() => 0.2 * (random() - 0.5));
    const kernel = new Kernel();
    const evaluate = (outputs, states) =>
      evaluateTable(
        kernel,
        [...placeSymbols, ...inputs],
        outputs,
        states.flatMap((x) => [...placeSymbols.map(() => 0.5), ...x]),
      );
    const step = 1e-4;
    const moved = (x, j, h) => x.with(j, x[j] + h);

    const conjugates = inputs.map(() => 0);
    const values = evaluate(
      law.conjugates.map(({ value }) => value),
      [state],
    );
    law.conjugates.forEach(({ input }, k) => (conjugates[inputs.indexOf(input)] = values[k]));
    const energies = evaluate(
      [lagrangian],
      inputs.flatMap((_, j) => [moved(state, j, step), moved(state, j, -step)]),
    );
    expectClose(
      conjugates,
      inputs.map((_, j) => (energies[2 * j] - energies[2 * j + 1]) / (2 * step)),
      1e-6,
    );

    const tangent = inputs.map(() => inputs.map(() => 0));
    const entries = evaluate(
      law.tangent.map(({ value }) => value),
      [state],
    );
    law.tangent.forEach(({ row, column }, k) => {
      const i = places.indexOf(row);
      const j = places.indexOf(column);
      tangent[i][j] = tangent[j][i] = entries[k];
    });
    const corners = (i, j) => [1, -1].flatMap((s) => [1, -1].map((t) => moved(moved(state, i, s * step), j, t * step)));
    const table = evaluate(
      [lagrangian.plus(regularisation)],
      inputs.flatMap((_, i) => inputs.flatMap((_, j) => corners(i, j))),
    );
    const second = (k) => (table[4 * k] - table[4 * k + 1] - table[4 * k + 2] + table[4 * k + 3]) / (4 * step * step);
    expectClose(
      tangent,
      tangent.flat().map((_, k) => second(k)),
      1e-6,
    );
  });
});

describe("a rigid rotation", () => {
  const spin = [
    [0, -0.3, 0.2],
    [0.3, 0, -0.1],
    [-0.2, 0.1, 0],
  ];
  const followers = {
    "strain-gradient": { psi: { value: spin } },
    micromorphic: { chi: { value: spin } },
    cosserat: { phi: { value: [0.1, 0.2, 0.3] } },
  };

  it.each(Object.entries(MATERIALS))("does not stress %s", async (_, material) => {
    const { quantities } = await describeMaterial(material, {
      state: { u: { grad: spin }, ...followers[material.theory] },
    });
    expectClose([quantities.energy, quantities.stress, quantities.totalStress], Array(19).fill(0), 1e-13, 1);
  });
});

describe("units", () => {
  /** The material with stresses times S and lengths times L. */
  const scaled = {
    "strain-gradient": (S, L) => ({
      gradient: { form: "II", constants: [0.02, 0.06, 0.03, 0.08, -0.02].map((a) => 7e4 * a * S * L * L) },
    }),
    cosserat: (S, L) => ({ coupling: 3e4 * S, length: 0.4 * L }),
    micromorphic: (S, L) => ({ coupling: 3e4 * S, length: 0.4 * L }),
    elasticity: () => ({}),
  };
  const cases = [...Object.keys(scaled).map((theory) => [theory, 0.3]), ["strain-gradient", 0.5]];

  it.each(cases)(
    "give %s (nu = %d) the same answer in pascals and metres as in MPa and microns",
    async (theory, nu) => {
      const run = (S, L) =>
        outputsOf({
          parameters: { S, L },
          geometry: "plane-strain",
          mesh: { generator: "plate-with-hole", radius: L, size: 8 * L, cells: { radial: 12, around: 8 } },
          materials: [{ theory, E: 7e4 * S, nu, ...scaled[theory](S, L) }],
          conditions: [
            { type: "symmetry", where: ["xmin", "ymin"] },
            { type: "fix", where: "xmax", values: { "u.x": "0.01 * L * (1 + (y / L)^2 / 64)" } },
            { type: "pressure", where: "wall", value: "20 * S" },
          ],
          outputs: {
            stress: { probe: "stress.xx / S", at: [0, L] },
            displacement: { probe: "u.y / L", at: [0, L] },
            force: { reaction: "u.x / (S * L)", where: "xmax" },
            energy: { integral: "energy / (S * L^2)" },
            peak: { max: "mises(stress) / S" },
          },
        });
      const micro = await run(1, 1);
      const si = await run(1e6, 1e-6);
      for (const name of Object.keys(micro)) expectClose(si[name], micro[name], 1e-9);
    },
  );
});
