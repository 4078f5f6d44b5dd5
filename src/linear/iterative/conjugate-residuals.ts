// The generalised conjugate residual method (Eisenstat, Elman and Schultz, SIAM J. Numer. Anal. 20, 1983), for indefinite and
// unsymmetric matrices. Like GMRES it minimises the equilibrated residual, here over a window of the latest directions.
import type { Doubles } from "../../kernel/kernel.js";
import { type KrylovMethod, vectorsOf } from "./krylov.js";

const WINDOW = 30;

export const conjugateResiduals: KrylovMethod = function* (scope, { size, matrix, preconditioner, scale }, b, x) {
  const { call } = scope;
  const residuals = scope.doubles(b.length);
  const [xs, rs, bs] = [x, residuals, b].map((all) => vectorsOf(all, size));
  const normOf = (vector: Doubles): number => Math.sqrt(call.dot(vector, vector, size));
  rs.forEach((r, v) => call.multiplyEach(r, bs[v], scale, size));
  const first = rs.map(normOf);
  x.view.fill(0);
  /** Directions p, and their images S A p, which are orthonormal. */
  const window: { directions: Doubles; images: Doubles }[] = [];
  for (;;) {
    const next =
      window.length > WINDOW
        ? window.shift()!
        : { directions: scope.doubles(b.length), images: scope.doubles(b.length) };
    const [ps, qs] = [next.directions, next.images].map((all) => vectorsOf(all, size));
    ps.forEach((p, v) => call.divideEach(p, rs[v], scale, size));
    preconditioner.apply(next.directions);
    matrix.multiply(next.directions, next.images);
    for (const [v, q] of qs.entries()) {
      call.multiplyEach(q, q, scale, size);
      for (const { directions, images } of window) {
        const overlap = call.dot(q, images.part(v * size), size);
        call.addScaled(q, -overlap, images.part(v * size), size);
        call.addScaled(ps[v], -overlap, directions.part(v * size), size);
      }
      const norm = normOf(q);
      for (const vector of [ps[v], q]) call.setScaled(vector, norm && 1 / norm, vector, size);
      const length = call.dot(rs[v], q, size);
      call.addScaled(xs[v], length, ps[v], size);
      call.addScaled(rs[v], -length, q, size);
    }
    window.push(next);
    yield Math.max(...rs.map((r, v) => first[v] && normOf(r) / first[v]));
  }
};
