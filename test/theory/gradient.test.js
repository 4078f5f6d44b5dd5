// The gradient of an expression against the gradients of fields.
import { expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { defineTheory, dev, einsum, grad, norm, normSquared, sym, tensor, vector } from "../../src/theory/index.js";
import { expectClose } from "../support/problems.js";

const theory = defineTheory({
  name: "probe",
  parameters: {},
  fields: { u: vector({ order: 3, derivatives: 2 }), a: tensor({ order: 2, symmetric: true, traceless: true }) },
  energy: ({ u, a }) =>
    normSquared(u.grad)
      .plus(normSquared(sym(u.grad).minus(a)))
      .plus(normSquared(a.grad)),
  quantities({ u, a }) {
    const pairs = [
      [grad(sym(u.grad).times(2)), u.grad.grad.plus(einsum("jik->ijk", u.grad.grad))],
      [grad(dev(a).negated()), a.grad.negated()],
      [grad(normSquared(u)), einsum("i,ik->k", u, u.grad).times(2)],
      [grad(einsum("ij,j->i", a, u)), einsum("ijk,j->ik", a.grad, u).plus(einsum("ij,jk->ik", a, u.grad))],
    ];
    return Object.fromEntries(
      pairs.flatMap(([found, known], k) => [
        [`miss${k}`, norm(found.minus(known))],
        [`size${k}`, norm(known)],
      ]),
    );
  },
});

it.each(["plane-strain", "axisymmetric"])("follows the chain rule in %s", async (geometry) => {
  const names = [0, 1, 2, 3].flatMap((k) => [`miss${k}`, `size${k}`]);
  const problem = {
    geometry,
    mesh: { generator: "box", size: [1, 1], cells: [2, 2] },
    materials: [{ theory: "probe" }],
    conditions: [
      { type: "fix", where: "ymin", values: { u: 0 } },
      { type: "body-force", value: ["x * y", "1 + x^2"] },
    ],
    outputs: Object.fromEntries(names.map((name) => [name, { line: name, from: [0, 0.6], to: [1, 0.8] }])),
  };
  const { outputs } = await solve(problem, { theories: [theory] });
  for (const k of [0, 1, 2, 3]) {
    const size = Math.max(...outputs[`size${k}`]);
    expect(size).toBeGreaterThan(1e-3);
    expectClose(
      outputs[`miss${k}`],
      outputs[`miss${k}`].map(() => 0),
      1e-12,
      size,
    );
  }
});
