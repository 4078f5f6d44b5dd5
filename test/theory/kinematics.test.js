import { describe, expect, it } from "vitest";
import { Kernel } from "../../src/kernel/kernel.js";
import { gradient, jacobian } from "../../src/symbolic/derivative.js";
import { demandsOf } from "../../src/symbolic/rules.js";
import { symbol } from "../../src/symbolic/scalar.js";
import { evaluateTable } from "../../src/symbolic/tape.js";
import { dot, identity, inverseDeformation, logarithmicStrain, logarithmicVolume } from "../../src/theory/index.js";
import { midStepIncrement, normSquared, polarIncrement, polarRotation, rotated } from "../../src/theory/index.js";
import { spatialGradient, sym, Tensor, transpose, volumeChange, zeros } from "../../src/theory/index.js";
import { expectClose } from "../support/problems.js";

// Constants fold as they are built, so the blocks work on plain numbers too.
const values = ({ entries }) => entries.map(({ value }) => value);
const diagonal = (list) => Tensor.from(2, (i, j) => (i === j ? list[i] : 0));
const about = (axis, angle) =>
  Tensor.from(2, (i, j) => {
    if (i === axis || j === axis) return Number(i === j);
    return i === j ? Math.cos(angle) : Math.sign(i - j) * Math.sin(angle);
  });
const R = dot(about(0, 2.1), about(2, -0.7));
const Q = dot(about(1, 0.4), about(2, 1.1));
const stretchOf = (stretches) => rotated(diagonal(stretches), Q);
const general = Tensor.from(2, (i, j) => 0.3 * Math.sin(1 + 5 * i + j * j));

describe("the polar decomposition", () => {
  it.each([
    [[1.3, 0.8, 1.05], 1e-14],
    [[2, 2, 0.25], 1e-14],
    [[3, 3, 3], 1e-14],
    [[10, 0.1, 1], 1e-12],
    [[10, 10, 0.1], 1e-12],
    [[10, 0.1, 0.1], 1e-11],
    [[100, 0.01, 1], 1e-6],
    [[100, 0.1, 0.1], 1e-6],
  ])("holds at the stretches %j", (stretches, tolerance) => {
    const H = dot(R, stretchOf(stretches)).minus(identity);
    const exact = stretchOf(stretches.map(Math.log));
    expectClose(values(logarithmicStrain(H)), values(exact), tolerance);
    expectClose(values(logarithmicStrain(transpose(H))), values(rotated(exact, R)), tolerance);
    expectClose(values(polarRotation(H)), values(R), (tolerance * Math.max(...stretches)) / Math.min(...stretches));
  });

  it("has two derivatives where stretches are equal", () => {
    const H = Tensor.from(2, () => symbol("H"));
    const forces = gradient(normSquared(logarithmicStrain(H)).over(2), H.entries);
    const rows = jacobian(forces.slice(0, 2), [H.at(0, 0), H.at(0, 1), H.at(1, 0)]);
    const outputs = [forces[0], rows[0].get(0), rows[1].get(1).plus(rows[1].get(2))];
    const stretches = [
      [1, 1, 1],
      [2, 2, 0.5],
      [3, 3, 3],
    ];
    const table = stretches.flatMap((s) => values(diagonal(s).minus(identity)));
    const curvature = (s) => (1 - Math.log(s)) / s ** 2;
    const exact = stretches.map(([s]) => [Math.log(s) / s, curvature(s), curvature(s)]);
    expectClose(Array.from(evaluateTable(new Kernel(), H.entries, outputs, table)), exact, 1e-12);
  });
});

it.each([1e-9, 1e-3, 0.039, 0.042, 2, -0.9])("keeps the digits of a strain of %d", (e) => {
  const H = stretchOf([e, 0, 0]);
  expectClose(volumeChange(H).value, e, 1e-14);
  expectClose(logarithmicVolume(H).value, Math.log1p(e), 1e-14);
  expectClose(values(logarithmicStrain(H)), values(stretchOf([Math.log1p(e), 0, 0])), 1e-13);
  expectClose(values(polarIncrement(H, zeros(2)).strain), values(logarithmicStrain(H)), 1e-13);
  expectClose(values(midStepIncrement(H, zeros(2)).strain), values(H.over(1 + e / 2)), 1e-14);
});

it("takes gradients in the deformed body, and refuses one that is inside out", () => {
  expectClose(values(spatialGradient(identity.plus(general), general)), values(identity), 1e-14);
  const holds = (H) => demandsOf(inverseDeformation(H).entries).map(({ holds }) => holds.value);
  expect([holds(general), holds(diagonal([-1.5, 0, 0]))]).toEqual([[], [0]]);
});

describe("increments", () => {
  const after = (step) => dot(step, identity.plus(general)).minus(identity);

  it.each([polarIncrement, midStepIncrement])("%o sees no strain in a rigid rotation", (increment) => {
    const { strain, rotation } = increment(after(Q), general);
    expectClose(values(strain), values(zeros(2)), 1e-14, 1);
    expectClose(values(rotation), values(Q), 1e-14);
  });

  it("turn with a rotation on top of a stretch", () => {
    const { strain, rotation } = polarIncrement(after(dot(R, stretchOf([2, 0.7, 1]))), general);
    expectClose(values(strain), values(rotated(stretchOf([2, 0.7, 1].map(Math.log)), R)), 1e-13);
    expectClose(values(rotation), values(R), 1e-13);
  });

  it.each([polarIncrement, midStepIncrement])("%o integrates the Jaumann rate in simple shear", (increment) => {
    const shear = (amount) => Tensor.from(2, (i, j) => (i === 0 && j === 1 ? amount : 0));
    let stress = zeros(2);
    for (let k = 0; k < 20; k++) {
      const { strain, rotation } = increment(shear((k + 1) / 20), shear(k / 20));
      stress = rotated(stress, rotation).plus(sym(strain).times(2));
    }
    expectClose([stress.at(0, 1).value, stress.at(0, 0).value], [Math.sin(1), 1 - Math.cos(1)], 0.03);
  });
});
