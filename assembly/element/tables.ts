// Products with a table of shape functions. It has a row for each point, padded with zeros to `stride`, a multiple of 4.
// The loops advance addresses, since engines fold only a constant offset into a load.
import { Doubles, Simd } from "../memory";

class Pairs {
  /** sum + factor (the two entries at an address) */
  @inline static add(sum: v128, factor: v128, address: usize): v128 {
    return Simd.addProduct<f64>(sum, factor, v128.load(address));
  }
  /** The sum of the entries of a, and that of b. */
  @inline static totals(a: v128, b: v128): v128 {
    return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
  }
  @inline static accumulate(sums: Doubles, sizes: Doubles, a: i32, terms: v128): void {
    sums.setVector(a, f64x2.add(sums.vector(a), terms));
    sizes.setVector(a, f64x2.add(sizes.vector(a), f64x2.abs(terms)));
  }
}

/** values_q = sum over a of table_qa nodal_a. If `functions` is odd, `nodal` must end with a zero. */
export function multiplyTable(
  values: Doubles,
  table: Doubles,
  rows: i32,
  stride: i32,
  nodal: Doubles,
  functions: i32,
): void {
  const step = (<usize>stride) << 3;
  const end = nodal.at(functions);
  const zero = f64x2.splat(0);
  let q = 0;
  for (; q + 4 <= rows; q += 4) {
    // prettier-ignore
    let s0 = zero, s1 = zero, s2 = zero, s3 = zero;
    let entry = table.at(q * stride);
    let a = nodal.at(0);
    do {
      const pair = v128.load(a);
      s0 = Pairs.add(s0, pair, entry);
      s1 = Pairs.add(s1, pair, entry + step);
      s2 = Pairs.add(s2, pair, entry + 2 * step);
      s3 = Pairs.add(s3, pair, entry + 3 * step);
      entry += 16;
    } while ((a += 16) < end);
    values.setVector(q, Pairs.totals(s0, s1));
    values.setVector(q + 2, Pairs.totals(s2, s3));
  }
  for (; q < rows; q++) {
    let sum = zero;
    for (let a = 0; a < functions; a += 2) sum = Pairs.add(sum, nodal.vector(a), table.at(q * stride + a));
    values[q] = Simd.total<f64>(sum);
  }
}

/** sums_a += t_a and sizes_a += |t_a|, where t_a = sum over q of weights_q table_qa, for all a below `stride`. */
export function addWeightedRows(
  sums: Doubles,
  sizes: Doubles,
  table: Doubles,
  rows: i32,
  stride: i32,
  weights: Doubles,
): void {
  const step = (<usize>stride) << 3;
  const end = weights.at(rows);
  const zero = f64x2.splat(0);
  for (let a = 0; a < stride; a += 4) {
    // prettier-ignore
    let low = zero, high = zero;
    let entry = table.at(a);
    let q = weights.at(0);
    do {
      const weight = v128.load_splat<f64>(q);
      low = Simd.addProduct<f64>(low, weight, v128.load(entry));
      high = Simd.addProduct<f64>(high, weight, v128.load(entry, 16));
      entry += step;
    } while ((q += 8) < end);
    Pairs.accumulate(sums, sizes, a, low);
    Pairs.accumulate(sums, sizes, a + 2, high);
  }
}

export class Rows {
  /**
   * target = f a + g b + h c on one row, added to what is there if `keep`. Only the first `terms` count. Inlined with a
   * constant for those, the others leave no trace.
   */
  @inline static combine(
    terms: i32,
    keep: bool,
    target: Doubles,
    stride: i32,
    f: f64,
    a: Doubles,
    g: f64,
    b: Doubles,
    h: f64,
    c: Doubles,
  ): void {
    // prettier-ignore
    const fs = f64x2.splat(f), gs = f64x2.splat(g), hs = f64x2.splat(h);
    const end = (<usize>stride) << 3;
    let k: usize = 0;
    do {
      let low = f64x2.mul(fs, v128.load(a.at(0) + k));
      let high = f64x2.mul(fs, v128.load(a.at(0) + k, 16));
      if (terms > 1) low = Simd.addProduct<f64>(low, gs, v128.load(b.at(0) + k));
      if (terms > 1) high = Simd.addProduct<f64>(high, gs, v128.load(b.at(0) + k, 16));
      if (terms > 2) low = Simd.addProduct<f64>(low, hs, v128.load(c.at(0) + k));
      if (terms > 2) high = Simd.addProduct<f64>(high, hs, v128.load(c.at(0) + k, 16));
      if (keep) low = f64x2.add(low, v128.load(target.at(0) + k));
      if (keep) high = f64x2.add(high, v128.load(target.at(0) + k, 16));
      v128.store(target.at(0) + k, low);
      v128.store(target.at(0) + k, high, 16);
    } while ((k += 32) < end);
  }

  /** target = f a, added to what is there if `keep`. */
  @inline static scale(keep: bool, target: Doubles, stride: i32, f: f64, a: Doubles): void {
    Rows.combine(1, keep, target, stride, f, a, 0, a, 0, a);
  }
}
