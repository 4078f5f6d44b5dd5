// The multifrontal method for an unsymmetric matrix with a symmetric pattern: S A S = P' L U.
import { factoriseUnsymmetricFront } from "./lu";
import { addScaled, dot } from "../../dense/vector";
import { Doubles } from "../../memory";
import { Factor, selectFront } from "./multifrontal";

/** Like `factoriseFronts`. `upper` is the transpose of the matrix's upper triangle. */
export function factoriseUnsymmetricFronts(
  f: Factor,
  values: Doubles,
  upper: Doubles,
  index: i32,
  end: i32,
  budget: f64,
  spent: Doubles,
): i32 {
  const tree = f.tree;
  const limit = spent[0] + budget;
  for (; index < end && spent[0] < limit; index++) {
    const front = selectFront<f64>(f, index);
    startFront(f, values, upper, index);
    for (let child = tree.firstChild[index]; child >= 0; child = tree.nextSibling[child]) addChild(f, child);
    factoriseUnsymmetricFront(front);
    spent[0] += tree.operations(index);
  }
  return index;
}

function startFront(factor: Factor, values: Doubles, upper: Doubles, index: i32): void {
  const pattern = factor.pattern;
  const front = factor.front;
  const pivots = front.pivots;
  const first = factor.tree.firstEquation[index];
  const size = front.rows - pivots;
  for (let j = 0; j < pivots; j++) factor.position[first + j] = j;
  for (let j = 0; j < size; j++) factor.position[factor.tree.border.list(index)[j]] = pivots + j;
  front.columns.clear(pivots * front.rows);
  front.upper.clear(pivots * size);
  front.update.clear(size * size);
  for (let j = 0; j < pivots; j++) {
    const block = pattern.blockOfEquation[first + j];
    const rows = pattern.rows.list(block);
    const down = pattern.column(values, block, first + j);
    const across = pattern.column(upper, block, first + j);
    for (let k = first + j - rows[0]; k < pattern.rows.size(block); k++) {
      const i = factor.position[rows[k]];
      const scale = factor.scale[first + j] * factor.scale[rows[k]];
      if (i < pivots) front.column<f64>(i)[j] = scale * across[k];
      else front.upper[j * size + i - pivots] = scale * across[k];
      front.column<f64>(j)[i] = scale * down[k];
    }
  }
}

function addChild(factor: Factor, child: i32): void {
  const front = factor.front;
  const pivots = front.pivots;
  const height = front.rows - pivots;
  const size = factor.tree.border.size(child);
  const rows = factor.childRows;
  let leading = 0;
  for (let i = 0; i < size; i++) {
    rows[i] = factor.position[factor.tree.border.list(child)[i]];
    if (rows[i] < pivots) leading++;
  }
  for (let j = 0; j < size; j++) {
    const source = factor.updates.from(factor.updateStart[child] + j * size);
    const beyond = rows[j] - pivots;
    if (beyond >= 0) for (let i = 0; i < leading; i++) front.upper[rows[i] * height + beyond] += source[i];
    const target = beyond < 0 ? front.column<f64>(rows[j]) : front.update.from(beyond * height - pivots);
    for (let i = beyond < 0 ? 0 : leading; i < size; i++) target[rows[i]] += source[i];
  }
}

/** x <- inverse(L) P x, for fronts first..last. */
export function forwardUnsymmetric(factor: Factor, x: Doubles, first: i32, last: i32): void {
  for (let index = first; index < last; index++) {
    const front = selectFront<f64>(factor, index);
    const xPivots = x.from(factor.tree.firstEquation[index]);
    const border = factor.tree.border.list(index);
    const w = front.left;
    for (let j = 0; j < front.pivots; j++) w[j] = xPivots[front.order[j]];
    for (let i = front.pivots; i < front.rows; i++) w[i] = x[border[i - front.pivots]];
    for (let j = 0; j < front.pivots; j++) {
      xPivots[j] = w[j] / front.diagonal[j];
      addScaled(w.from(j + 1), -xPivots[j], front.column<f64>(j).from(j + 1), front.rows - j - 1);
    }
    for (let i = front.pivots; i < front.rows; i++) x[border[i - front.pivots]] = w[i];
  }
}

/** x <- inverse(U) x, for fronts last..first. */
export function backwardUnsymmetric(factor: Factor, x: Doubles, first: i32, last: i32): void {
  for (let index = last - 1; index >= first; index--) {
    const front = selectFront<f64>(factor, index);
    const xPivots = x.from(factor.tree.firstEquation[index]);
    const size = front.rows - front.pivots;
    const w = front.left;
    for (let i = 0; i < size; i++) w[i] = x[factor.tree.border.list(index)[i]];
    for (let j = 0; j < front.pivots; j++) xPivots[j] -= dot(front.upper.from(j * size), w, size);
    for (let j = front.pivots - 1; j > 0; j--) addScaled(xPivots, -xPivots[j], front.column<f64>(j), j);
  }
}
