// Preconditioned conjugate gradients (Hestenes and Stiefel, 1952), for a symmetric positive definite matrix. They break down
// if it is not. The error is measured by sqrt(r . inverse(M) r), which is its energy norm as far as M is near A.
import { type KrylovMethod, vectorsOf } from "./krylov.js";

export const conjugateGradients: KrylovMethod = function* (scope, { size, matrix, preconditioner }, b, x) {
  const { call } = scope;
  const residuals = scope.doubles(b.length);
  const directions = scope.doubles(b.length);
  const work = scope.doubles(b.length);
  const [xs, rs, ps, ws] = [x, residuals, directions, work].map((all) => vectorsOf(all, size));
  residuals.view.set(b.view);
  x.view.fill(0);
  for (let first: number[] | undefined, last = xs.map(() => Infinity); ;) {
    work.view.set(residuals.view);
    preconditioner.apply(work);
    const energies = rs.map((r, v) => call.dot(r, ws[v], size));
    if (!energies.every((energy) => energy >= 0)) return;
    ps.forEach((p, v) => call.setSum(p, ws[v], energies[v] && energies[v] / last[v], p, 0, p, size));
    matrix.multiply(directions, work);
    for (const [v, energy] of energies.entries()) {
      const length = energy && energy / call.dot(ps[v], ws[v], size);
      if (!(length >= 0 && length < Infinity)) return;
      call.addScaled(xs[v], length, ps[v], size);
      call.addScaled(rs[v], -length, ws[v], size);
    }
    // The energies are those before this step, which is trusted to have gained half as many digits as the one before.
    const errorOf = (energy: number, v: number): number =>
      energy && (first ? Math.sqrt((energy / first[v]) * Math.min(1, Math.sqrt(energy / last[v]))) : 1);
    yield Math.max(...energies.map(errorOf));
    first ??= energies;
    last = energies;
  }
};
