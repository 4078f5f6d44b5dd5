// The assembled tangent of every theory against finite differences of its residual, in a state well past yield.
import { describe, expect, it } from "vitest";
import { TangentSystem } from "../../src/solvers/system/tangent-system.js";
import { Monitor } from "../../src/base/monitor.js";
import { prepare } from "../../src/run/prepare.js";
import { builtInTheories } from "../../src/theories/index.js";
import { distortedBox, expectClose, GEOMETRY } from "../support/problems.js";
import { seeded } from "../support/random.js";
import { SAMPLES } from "../support/samples.js";
import { neoHooke } from "../support/theories.js";

it("has a sample of every built-in theory", () => {
  const tested = new Set(Object.values(SAMPLES).map(({ material }) => material.theory));
  expect(builtInTheories.map(({ name }) => name).filter((name) => !tested.has(name))).toEqual([]);
});

const CELLS = [undefined, "line3", "quad9", "hexahedron27"];

describe.each(Object.entries(SAMPLES))(
  "%s",
  (_, { material, held = { u: 0 }, conditions = [], dimensions = [1, 2, 3], isSymmetric = true, mesh }) => {
    it.each(dimensions)("has the tangent of its residual in %dD", async (dimension) => {
      const problem = {
        geometry: GEOMETRY[dimension],
        mesh: mesh ?? distortedBox(CELLS[dimension], dimension === 3 ? 1 : 2),
        materials: [material],
        conditions: [{ type: "fix", where: "xmin", values: held }, ...conditions],
      };
      const monitor = new Monitor();
      const random = seeded(dimension);
      const { model, laws, assembler } = await prepare(problem, { theories: [neoHooke] }, monitor);
      const system = await TangentSystem.create(assembler, monitor);
      const { scope, change, force } = system;
      const direction = () => scope.doubles(Array.from(force.view, () => 0.02 * (random() - 0.5)));
      const move = (along, share) => {
        scope.call.expand(assembler.reduction.struct, along, change);
        system.move(share);
      };
      // One step leaves a history behind, and the second is the one that is tested.
      for (const time of [0.5, 1]) {
        if (time === 1) laws.commit();
        model.clock.set(time, 0.5, model.past.begin(0.5, time - 0.5));
        move(direction(), 1);
      }
      // An estimate of the direction of flow is exact once the state has stopped changing.
      for (let pass = 0; pass < 3; pass++) await system.assemble();
      expect(laws.isSymmetric || !isSymmetric).toBe(true);

      const along = direction();
      const product = scope.doubles(force.length);
      const step = 1e-6;
      system.matrix.multiply(along, product);
      const residuals = [];
      for (const share of [step, -2 * step]) {
        move(along, share);
        await system.assembleResidual();
        residuals.push(force.view.slice());
      }
      for (const field of model.unknowns.nodal.values()) {
        const equations = [...force.view.keys()].filter(
          (e) => model.locateUnknown(system.unknownOfEquation.view[e]).field === field,
        );
        const differences = equations.map((e) => (residuals[0][e] - residuals[1][e]) / (2 * step));
        if (equations.length > 0)
          expectClose(
            equations.map((e) => product.view[e]),
            differences,
            1e-5,
          );
      }
    });
  },
);
