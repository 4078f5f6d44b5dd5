// The steps of the block Lanczos method for inverse(K - shift M) M, with a basis that is kept orthonormal in M.
import { Doubles, Ints } from "../memory";
import { Direct, solveWhole } from "../sparse/direct/direct";
import { addImage, Operator } from "../sparse/operator";
import { combine, Krylov, orthogonalise } from "./krylov";
import { dot, fillIrregular, multiplyEach, setScaled } from "../dense/vector";

export enum LanczosCount {
  /** The vectors that the operator has been applied to, and those in the basis. */
  Steps,
  Total,
  Seeds,
  /** 1 once the mass has turned out not to be positive. */
  Fault,
  /** What a shared piece is to reach: a number of steps, or of eigenvectors. */
  Goal,
  Length,
}

/** The mass, from which the equations without stiffness are eliminated if `stiffless` has their factor. */
@unmanaged
export class Mass {
  operator: Operator;
  stiffless: Direct | null;
  /** 1 for the equations with stiffness, for the others, and for those with stiffness and mass. */
  stiff: Doubles;
  loose: Doubles;
  active: Doubles;
  work: Doubles;
}

@unmanaged
export class Lanczos {
  krylov: Krylov;
  mass: Mass;
  /** Absent if the host solves with K - shift M. */
  shifted: Direct | null;
  rank: i32;
  block: i32;
  capacity: i32;
  counts: Ints;
  /** For each step j, the real and then the imaginary parts of the conjugates of v_i* M Op v_j. One more is scrap. */
  columns: Doubles;
  /** Room for a block of vectors, and for two more. */
  solved: Doubles;
  work: Doubles;
}

/** Eigenvectors from their weights on the basis, the real and then the imaginary parts for each. */
@unmanaged
export class RitzVectors {
  lanczos: Lanczos;
  count: i32;
  weights: Doubles;
  vectors: Doubles;
}

/** A new vector that keeps less than this share of its length adds nothing to the basis. */
const BREAKDOWN = 1e-13;

/** Takes whole blocks of steps up to the goal. A block is solved at once, so that each front is read once. */
export function advanceLanczos(l: Lanczos): void {
  while (l.counts[LanczosCount.Steps] < min(l.counts[LanczosCount.Goal], l.rank) && !l.counts[LanczosCount.Fault]) {
    const count = startBlock(l);
    solveWhole(changetype<Direct>(l.shifted), l.solved, count);
    finishBlock(l, count);
  }
}

/** Puts the next right-hand sides into `solved`, and returns how many. */
export function startBlock(l: Lanczos): i32 {
  fillBlock(l);
  const steps = l.counts[LanczosCount.Steps];
  const count = min(l.block, l.counts[LanczosCount.Total] - steps);
  l.solved.copy(l.krylov.images.from(steps * l.krylov.length), count * l.krylov.length);
  return count;
}

export function finishBlock(l: Lanczos, count: i32): void {
  for (let k = 0; k < count; k++) {
    fillBlock(l);
    const step = l.counts.next(LanczosCount.Steps);
    append(l, l.solved.from(k * l.krylov.length), max(step - l.block, 0), step);
  }
}

/** Leaves M times each vector, and with a factor goes on to solve with that, which fills in the entries without mass. */
export function findRitzVectors(r: RitzVectors): void {
  const l = r.lanczos;
  const steps = l.counts[LanczosCount.Steps];
  for (let k = 0; k < r.count; k++) {
    const real = r.weights.from(2 * k * steps);
    combine(l.krylov, steps, real, real.from(steps), 1, r.vectors.from(k * l.krylov.length));
  }
  const shifted = l.shifted;
  if (shifted) solveWhole(shifted, r.vectors, r.count);
}

function fillBlock(l: Lanczos): void {
  const counts = l.counts;
  const w = l.work.from(l.krylov.length);
  while (
    counts[LanczosCount.Total] < min(counts[LanczosCount.Steps] + l.block, l.rank) &&
    !counts[LanczosCount.Fault]
  ) {
    fillIrregular(w, l.krylov.length, counts.next(LanczosCount.Seeds) + 1);
    if (!append(l, w, 0, l.capacity)) counts[LanczosCount.Fault] = 1;
  }
}

/** Takes the basis out of w, first the vectors from `recent` on. Returns whether the rest has joined the basis. */
function append(l: Lanczos, w: Doubles, recent: i32, column: i32): bool {
  const k = l.krylov;
  const total = l.counts[LanczosCount.Total];
  const real = l.columns.from(2 * column * l.capacity);
  const imaginary = real.from(l.capacity);
  real.clear(2 * l.capacity);
  // The entries that M does not read would grow without bound.
  multiplyEach(w, w, l.mass.active, k.length);
  const removed = orthogonalise(k, recent, total, w, real, imaginary);
  let square: f64 = 0;
  for (let pass = 0, again: f64 = Infinity; pass < 3 && again > square; pass++) {
    again = orthogonalise(k, 0, total, w, real, imaginary);
    applyMass(l.mass, w, l.work, k.length);
    square = dot(w, l.work, k.length);
  }
  if (square < -BREAKDOWN * removed) l.counts[LanczosCount.Fault] = 1;
  if (!(total < l.rank && square > BREAKDOWN * BREAKDOWN * removed)) return false;
  real[total] = sqrt(square);
  setScaled(k.basis.from(total * k.length), 1 / real[total], w, k.length);
  setScaled(k.images.from(total * k.length), 1 / real[total], l.work, k.length);
  l.counts[LanczosCount.Total] = total + 1;
  return true;
}

function applyMass(m: Mass, x: Doubles, y: Doubles, length: i32): void {
  y.clear(length);
  addImage(m.operator, 1, x, y);
  const stiffless = m.stiffless;
  if (!stiffless) return;
  multiplyEach(m.work, y, m.loose, length);
  solveWhole(stiffless, m.work, 1);
  addImage(m.operator, -1, m.work, y);
  multiplyEach(y, y, m.stiff, length);
}
