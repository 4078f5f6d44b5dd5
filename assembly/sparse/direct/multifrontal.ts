// The multifrontal method (Duff and Reid, 1983): S A S = P' L D L' P, one dense front after another.
import { factoriseFront, Front, partnerOf } from "./front";
import { Doubles, Ints, Reals, Simd, reals } from "../../memory";
import { Subtrees, startsSubtree, takeSubtree } from "./subtrees";
import { Pattern } from "../pattern";
import { Tree } from "./tree";
import { runJob, Task } from "./tasks";

@unmanaged
export class Factor {
  pattern: Pattern;
  tree: Tree;
  /** 1 if the columns and updates are in single precision. */
  single: i32;
  /** Per equation: S, D and the order of pivots within each front. */
  scale: Doubles;
  diagonal: Doubles;
  subdiagonal: Doubles;
  order: Ints;
  /** The pivot columns of all fronts, and for an unsymmetric matrix their pivot rows, at the same offsets. */
  columns: Doubles;
  upper: Doubles;
  /** The offset in the whole factor at which those two arrays start. */
  windowStart: Ints;
  updates: Doubles;
  updateStart: Ints;
  /** Null without threads. */
  subtrees: Subtrees | null;
  /** Work space: the front in hand, the row of each equation in it, and those of a child's border. */
  front: Front;
  position: Ints;
  childRows: Ints;
  runEnd: Ints;
}

/** The front of a number, with its arrays in the factor's precision. */
export function selectFront<T>(factor: Factor, index: i32): Front {
  const tree = factor.tree;
  const first = tree.firstEquation[index];
  const front = factor.front;
  const start = tree.factorStart[index] - factor.windowStart[0];
  front.pivots = tree.pivots(index);
  front.rows = front.pivots + tree.border.size(index);
  front.columns = changetype<Doubles>(reals<T>(factor.columns).from(start));
  front.upper = factor.upper.from(start);
  front.update = changetype<Doubles>(reals<T>(factor.updates).from(factor.updateStart[index]));
  front.diagonal = factor.diagonal.from(first);
  front.subdiagonal = factor.subdiagonal.from(first);
  front.order = factor.order.from(first);
  return front;
}

/**
 * Factorises fronts from `index` up to `end`, until about `budget` operations are spent. Returns the next front, or -1
 * if the matrix was to be definite and is not. The operations done are added to spent[0].
 */
export function factoriseFronts(f: Factor, pivoting: i32, index: i32, end: i32, budget: f64, spent: Doubles): i32 {
  const limit = spent[0] + budget;
  f.front.pivoting = pivoting;
  const subtrees = f.subtrees;
  if (subtrees && index == 0) subtrees.taken = subtrees.count;
  while (index < end && spent[0] < limit) {
    let last = index;
    if (subtrees && startsSubtree(subtrees, index, end)) {
      if (!takeSubtree(f, subtrees, index, end)) return -1;
      last = subtrees.rootOf[index];
    } else if (!eliminateFront(f, index)) return -1;
    for (; index <= last; index++) spent[0] += f.tree.operations(index);
  }
  return index;
}

export function eliminateFront(factor: Factor, index: i32): bool {
  factor.front.job.factor = factor;
  return factor.single ? eliminate<f32>(factor, index) : eliminate<f64>(factor, index);
}

const PIECE_COLUMNS = 48;

function eliminate<T>(factor: Factor, index: i32): bool {
  const tree = factor.tree;
  const front = selectFront<T>(factor, index);
  const first = tree.firstEquation[index];
  const border = tree.border.list(index);
  for (let j = 0; j < front.pivots; j++) factor.position[first + j] = j;
  for (let j = front.pivots; j < front.rows; j++) factor.position[border[j - front.pivots]] = j;
  front.job.first = index;
  runJob(front, Task.StartColumns, 0, front.rows, PIECE_COLUMNS);
  for (let child = tree.firstChild[index]; child >= 0; child = tree.nextSibling[child]) {
    findRuns(factor, child);
    front.job.first = child;
    runJob(front, Task.AddChild, 0, tree.border.size(child), PIECE_COLUMNS);
  }
  return factoriseFront<T>(front);
}

/** Clears some columns of a front's lower triangle, and enters the matrix's own. */
export function startColumns<T>(factor: Factor, values: Doubles, index: i32, from: i32, to: i32): void {
  const pattern = factor.pattern;
  const front = factor.front;
  const first = factor.tree.firstEquation[index];
  const size = front.rows - front.pivots;
  for (let j = max(from - front.pivots, 0); j < to - front.pivots; j++)
    clearShort<T>(reals<T>(front.update).from(j * size + j), size - j);
  for (let j = from; j < min(to, front.pivots); j++) {
    const block = pattern.blockOfEquation[first + j];
    const rows = pattern.rows.list(block);
    const source = pattern.column(values, block, first + j);
    const target = front.column<T>(j);
    const scale = factor.scale;
    const position = factor.position;
    const columnScale = scale[first + j];
    clearShort<T>(target.from(j), front.rows - j);
    for (let k = first + j - rows[0], end = pattern.rows.size(block); k < end; k++) {
      target[position[rows[k]]] = <T>(columnScale * source[k] * scale[rows[k]]);
    }
  }
}

/** Faster than a bulk fill, which calls out of the module, for the lengths of columns. */
function clearShort<T>(x: Reals<T>, count: i32): void {
  let i = 0;
  for (; i + Simd.width<T>() <= count; i += Simd.width<T>()) x.setVector(i, v128.splat<T>(0));
  for (; i < count; i++) x[i] = 0;
}

/** The front's row for each row of a child's border, and where the run of consecutive rows that holds it ends. */
function findRuns(factor: Factor, child: i32): void {
  const size = factor.tree.border.size(child);
  const border = factor.tree.border.list(child);
  const rows = factor.childRows;
  for (let i = size - 1; i >= 0; i--) {
    rows[i] = factor.position[border[i]];
    factor.runEnd[i] = i + 1 < size && rows[i + 1] == rows[i] + 1 ? factor.runEnd[i + 1] : i + 1;
  }
}

/** Adds some columns of a child's update matrix to the front in hand. */
export function addChild<T>(factor: Factor, child: i32, from: i32, to: i32): void {
  const front = factor.front;
  const size = factor.tree.border.size(child);
  const update = reals<T>(factor.updates).from(factor.updateStart[child]);
  const rows = factor.childRows;
  const runEnd = factor.runEnd;
  const lanes = Simd.width<T>();
  for (let j = from; j < to; j++) {
    const beyond = rows[j] - front.pivots;
    const column =
      beyond < 0
        ? front.column<T>(rows[j])
        : reals<T>(front.update).from(beyond * (front.rows - front.pivots) - front.pivots);
    const source = update.from(j * size);
    for (let i = j; i < size;) {
      const target = column.from(rows[i] - i);
      const end = runEnd[i];
      for (; i + lanes <= end; i += lanes) target.setVector(i, v128.add<T>(target.vector(i), source.vector(i)));
      for (; i < end; i++) target[i] += source[i];
    }
  }
}

/** The smallest pivot's magnitude; for a 2 x 2 pivot, that of its off-diagonal entry. */
export function smallestPivot(factor: Factor): f64 {
  let smallest: f64 = Infinity;
  for (let j = 0; j < factor.pattern.equations; j++) {
    const partner = partnerOf(factor.subdiagonal, j);
    smallest = min(smallest, abs(partner == j ? factor.diagonal[j] : factor.subdiagonal[min(j, partner)]));
  }
  return smallest;
}

/** The negative eigenvalues of D. A 2 x 2 pivot has one. */
export function negativePivots(factor: Factor): i32 {
  let count = 0;
  for (let j = 0; j < factor.pattern.equations; j++) {
    const partner = partnerOf(factor.subdiagonal, j);
    if (partner == j ? factor.diagonal[j] < 0 : partner > j) count++;
  }
  return count;
}
