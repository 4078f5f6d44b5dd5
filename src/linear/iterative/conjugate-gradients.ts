// Preconditioned conjugate gradients (Hestenes and Stiefel, 1952), for a symmetric positive definite matrix.
// The error is measured by sqrt(r . inverse(M) r), which is its energy norm as far as M is near A.
import type { KrylovMethod } from "./krylov.js";

export const conjugateGradients: KrylovMethod = (scope, { matrix, preconditioner }, b, x, stopping) =>
  scope.temporary((scratch) => {
    const { call } = scratch;
    const n = b.length;
    const residual = scratch.doubles(n);
    const direction = scratch.doubles(n);
    const work = scratch.doubles(n);
    residual.view.set(b.view);
    x.view.fill(0);
    for (let step = 0, first = 0, last = Infinity; step < stopping.maximumIterations; step++) {
      work.view.set(residual.view);
      preconditioner.apply(work);
      const energy = call.dot(residual, work, n);
      if (!(energy > 0)) return energy === 0;
      call.setScaled(direction, energy / last, direction, n);
      call.addScaled(direction, 1, work, n);
      matrix.multiply(direction, work);
      const length = energy / call.dot(direction, work, n);
      call.addScaled(x, length, direction, n);
      call.addScaled(residual, -length, work, n);
      if (step > 0 && stopping.isDone(Math.sqrt(energy / first), Math.sqrt(energy / last))) return true;
      first ||= energy;
      last = energy;
    }
    return false;
  });
