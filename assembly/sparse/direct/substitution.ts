// The triangular solves with a symmetric factor. They are bound by memory, so they take four columns at a time.
import { divideByPivot, Front, partnerOf } from "./front";
import { Doubles, Reals, Simd, reals } from "../../memory";
import { Factor, selectFront } from "./multifrontal";

/** Longer columns are streams that the processor follows by itself. */
const FETCHED_ROWS = 1024;

/** x <- inverse(D) inverse(L) P x, for fronts first..last. */
export function forwardFronts(factor: Factor, x: Doubles, first: i32, last: i32): void {
  for (let index = first; index < last; index++) {
    if (factor.single) forwardFront<f32>(factor, x, index);
    else forwardFront<f64>(factor, x, index);
  }
}

/** x <- P' inverse(L') x, for fronts last..first. */
export function backwardFronts(factor: Factor, x: Doubles, first: i32, last: i32): void {
  for (let index = last - 1; index >= first; index--) {
    if (factor.single) backwardFront<f32>(factor, x, index);
    else backwardFront<f64>(factor, x, index);
  }
}

function forwardFront<T>(factor: Factor, x: Doubles, index: i32): void {
  const front = selectFront<T>(factor, index);
  const pivots = front.pivots;
  const xPivots = x.from(factor.tree.firstEquation[index]);
  const border = factor.tree.border.list(index).from(-pivots);
  const w = reals<T>(front.left);
  if (front.rows < FETCHED_ROWS) front.column<T>(0).fetch(pivots * front.rows);
  for (let j = 0; j < pivots; j++) w[j] = <T>xPivots[front.order[j]];
  for (let i = pivots, end = front.rows; i < end; i++) w[i] = 0;
  for (let j = 0; j < pivots; j += 4) {
    const count = min(4, pivots - j);
    for (let p = j; p < j + count; p++) for (let i = p + 1; i < j + count; i++) w[i] -= w[p] * front.column<T>(p)[i];
    subtractColumns<T>(front, w, j, count);
  }
  for (let i = pivots, end = front.rows; i < end; i++) x[border[i]] += w[i];
  for (let j = 0; j < pivots; j++) {
    const partner = partnerOf(front.subdiagonal, j);
    xPivots[j] = divideByPivot(front.diagonal, front.subdiagonal, j, partner, w[j], w[partner]);
  }
}

/** w -= L w in the rows below up to four columns. Missing columns repeat the first, with a factor of zero. */
function subtractColumns<T>(front: Front, w: Reals<T>, j: i32, count: i32): void {
  const c0 = front.column<T>(j);
  const c1 = front.column<T>(count > 1 ? j + 1 : j);
  const c2 = front.column<T>(count > 2 ? j + 2 : j);
  const c3 = front.column<T>(count > 3 ? j + 3 : j);
  const f0 = v128.splat<T>(w[j]);
  const f1 = v128.splat<T>(count > 1 ? w[j + 1] : 0);
  const f2 = v128.splat<T>(count > 2 ? w[j + 2] : 0);
  const f3 = v128.splat<T>(count > 3 ? w[j + 3] : 0);
  // The last register may run past the rows, into entries of w that nothing reads.
  for (let i = j + count, end = front.rows; i < end; i += Simd.width<T>()) {
    const first = Simd.addProduct<T>(v128.mul<T>(f0, c0.vector(i)), f1, c1.vector(i));
    const second = Simd.addProduct<T>(v128.mul<T>(f2, c2.vector(i)), f3, c3.vector(i));
    w.setVector(i, v128.sub<T>(w.vector(i), v128.add<T>(first, second)));
  }
}

function backwardFront<T>(factor: Factor, x: Doubles, index: i32): void {
  const front = selectFront<T>(factor, index);
  const pivots = front.pivots;
  const xPivots = x.from(factor.tree.firstEquation[index]);
  const border = factor.tree.border.list(index).from(-pivots);
  const w = reals<T>(front.left);
  if (front.rows < FETCHED_ROWS) front.column<T>(0).fetch(pivots * front.rows);
  for (let j = 0; j < pivots; j++) w[j] = <T>xPivots[j];
  for (let i = pivots, end = front.rows; i < end; i++) w[i] = <T>x[border[i]];
  for (let j = (pivots - 1) & ~3; j >= 0; j -= 4) {
    const count = min(4, pivots - j);
    subtractRows<T>(front, w, j, count);
    for (let p = j + count - 1; p >= j; p--)
      for (let i = p + 1; i < j + count; i++) w[p] -= w[i] * front.column<T>(p)[i];
  }
  for (let j = 0; j < pivots; j++) xPivots[front.order[j]] = w[j];
}

/** w -= L' w for up to four columns, from the rows below them. */
function subtractRows<T>(front: Front, w: Reals<T>, j: i32, count: i32): void {
  const c0 = front.column<T>(j);
  const c1 = front.column<T>(count > 1 ? j + 1 : j);
  const c2 = front.column<T>(count > 2 ? j + 2 : j);
  const c3 = front.column<T>(count > 3 ? j + 3 : j);
  const end = front.rows;
  // prettier-ignore
  let s0 = v128.splat<T>(0), s1 = s0, s2 = s0, s3 = s0;
  let i = j + count;
  for (; i + Simd.width<T>() <= end; i += Simd.width<T>()) {
    const known = w.vector(i);
    s0 = Simd.addProduct<T>(s0, known, c0.vector(i));
    s1 = Simd.addProduct<T>(s1, known, c1.vector(i));
    s2 = Simd.addProduct<T>(s2, known, c2.vector(i));
    s3 = Simd.addProduct<T>(s3, known, c3.vector(i));
  }
  for (; i < end; i++) for (let p = j; p < j + count; p++) w[p] -= w[i] * front.column<T>(p)[i];
  w[j] -= Simd.total<T>(s0);
  if (count > 1) w[j + 1] -= Simd.total<T>(s1);
  if (count > 2) w[j + 2] -= Simd.total<T>(s2);
  if (count > 3) w[j + 3] -= Simd.total<T>(s3);
}
