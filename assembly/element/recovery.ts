// Superconvergent patch recovery (Zienkiewicz and Zhu, 1992). A polynomial is fitted to the samples in the cells around
// each inner vertex. A node takes the mean of the patches that hold most of its cells, so a node on the boundary gets
// its value from the patch straight inwards.
import { cholesky, choleskySolve, forwardSubstitute } from "../dense/small";
import { addScaled, dot } from "../dense/vector";
import { Doubles, Ints } from "../memory";
import { Incidence } from "../sparse/incidence";

/** Holds back the terms of highest degree where the samples do not determine them, as across a strip one cell wide. */
const RIDGE = 1e-3;
/** Each sweep of refinement takes the ridge's bias on well determined terms to a higher power. */
const SWEEPS = 4;
/**
 * Terms of a raised degree are scaled alike in all directions, and held back for good. Across thin cells, as in a boundary
 * layer, they would only follow the samples' own errors.
 */
const RAISED_RIDGE = 1e-2;

@unmanaged
export class Recovery {
  dimension: i32;
  nodesOfCell: Incidence;
  cellsOfNode: Incidence;
  positions: Doubles;
  /** Cell c has rows sampleStart[c]..sampleStart[c + 1] of `samples`: x, y, z and `columns` values. */
  sampleStart: Ints;
  samples: Doubles;
  columns: i32;
  /** The monomials, as three exponents each, and how many there are below the degree, up to it, and in all. */
  exponents: Ints;
  termsOfDegree: Ints;
  /** The monomials of the patch in hand, those of its highest degree from `firstHighest` on. */
  terms: i32;
  firstHighest: i32;
  /** Per node: the sum of its patches' values, their number, and the rank of those patches. */
  values: Doubles;
  patches: Ints;
  rank: Ints;
  /** Work space: zeros per node and per cell, the patch's cells, and the fit. */
  shared: Ints;
  inPatch: Ints;
  patch: Ints;
  frame: Doubles;
  monomials: Doubles;
  normal: Doubles;
  moments: Doubles;
  coefficients: Doubles;
}

/** Ranks a patch around an inner vertex above any other. */
const INNER = 1 << 20;

/**
 * Fits the patches around the listed vertices. Those on the boundary (`inner` = 0) come last and serve only nodes that
 * no inner patch reached.
 */
export function fitPatches(r: Recovery, vertices: Ints, count: i32, inner: i32): void {
  for (let v = 0; v < count; v++) {
    let size = addCellsAround(r, vertices[v], 0);
    if (inner || hasUnreachedNode(r, size)) {
      if (!inner && size == 1) size = widen(r);
      chooseDegree(r, size, inner);
      chooseFrame(r, size);
      fit(r, size);
      offer(r, size, inner ? INNER : 0);
    }
    for (let c = 0; c < size; c++) r.inPatch[r.patch[c]] = 0;
  }
}

/** Divides each node's sum by its number of patches. */
export function averagePatches(r: Recovery): void {
  for (let node = 0; node < r.cellsOfNode.count; node++) {
    for (let j = 0; j < r.columns; j++) r.values[node * r.columns + j] /= r.patches[node];
  }
}

function addCellsAround(r: Recovery, node: i32, size: i32): i32 {
  for (let k = 0; k < r.cellsOfNode.size(node); k++) {
    const cell = r.cellsOfNode.list(node)[k];
    if (r.inPatch[cell]) continue;
    r.inPatch[cell] = 1;
    r.patch[size++] = cell;
  }
  return size;
}

/** Adds the neighbours of a patch of one cell. */
function widen(r: Recovery): i32 {
  const cell = r.patch[0];
  let size = 1;
  for (let k = 0; k < r.nodesOfCell.size(cell); k++) size = addCellsAround(r, r.nodesOfCell.list(cell)[k], size);
  return size;
}

function hasUnreachedNode(r: Recovery, size: i32): bool {
  for (let c = 0; c < size; c++) {
    const nodes = r.nodesOfCell.list(r.patch[c]);
    for (let k = 0; k < r.nodesOfCell.size(r.patch[c]); k++) if (r.rank[nodes[k]] < INNER) return true;
  }
  return false;
}

/**
 * The Gauss points of a whole ring of quadrilaterals or hexahedra determine one degree more than the cells' own. That cuts
 * the error severalfold where the fit is extrapolated to the boundary.
 */
function chooseDegree(r: Recovery, size: i32, inner: i32): void {
  const isRaised = inner && size >= 1 << r.dimension && r.termsOfDegree[2] > r.termsOfDegree[1] ? 1 : 0;
  r.firstHighest = r.termsOfDegree[isRaised];
  r.terms = r.termsOfDegree[isRaised + 1];
}

// Offsets in `frame`, which starts with the centre.
const SPREAD = 3;
const LOCAL = 12;
const RADIUS = 15;

/** Coordinates in which the patch's nodes have zero mean and unit covariance, however thin or slanted it is. */
function chooseFrame(r: Recovery, size: i32): void {
  const n = r.dimension;
  const centre = r.frame;
  const spread = r.frame.from(SPREAD);
  const origin = r.positions.from(3 * r.nodesOfCell.list(r.patch[0])[0]);
  r.frame.clear(LOCAL);
  let count = 0;
  for (let c = 0; c < size; c++) {
    for (let k = 0; k < r.nodesOfCell.size(r.patch[c]); k++, count++) {
      const x = r.positions.from(3 * r.nodesOfCell.list(r.patch[c])[k]);
      for (let i = 0; i < n; i++) {
        centre[i] += x[i] - origin[i];
        for (let j = 0; j <= i; j++) spread[i * n + j] += (x[i] - origin[i]) * (x[j] - origin[j]);
      }
    }
  }
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) spread[i * n + j] = (spread[i * n + j] - (centre[i] * centre[j]) / count) / count;
  }
  for (let i = 0; i < n; i++) centre[i] = origin[i] + centre[i] / count;
  let trace: f64 = 0;
  for (let i = 0; i < n; i++) trace += spread[i * n + i];
  r.frame[RADIUS] = sqrt(trace);
  cholesky(spread, n);
}

/** The monomials at x, weighted by roots of multinomial coefficients so that the ridge has no preferred axes. */
function evaluateMonomials(r: Recovery, x: Doubles): void {
  const local = r.frame.from(LOCAL);
  for (let i = 0; i < r.dimension; i++) local[i] = x[i] - r.frame[i];
  forwardSubstitute(r.frame.from(SPREAD), r.dimension, local);
  for (let t = 0; t < r.terms; t++) {
    if (t == r.termsOfDegree[1]) for (let i = 0; i < r.dimension; i++) local[i] = (x[i] - r.frame[i]) / r.frame[RADIUS];
    let value: f64 = 1;
    let multinomial = 1;
    for (let i = 0, degree = 0; i < r.dimension; i++) {
      for (let power = 1; power <= r.exponents[3 * t + i]; power++) {
        value *= local[i];
        multinomial = (multinomial * ++degree) / power;
      }
    }
    r.monomials[t] = multinomial == 1 ? value : value * sqrt(<f64>multinomial);
  }
}

/** Least squares by the normal equations, with an iterated ridge. */
function fit(r: Recovery, size: i32): void {
  const n = r.terms;
  r.normal.clear(n * n);
  r.moments.clear(n * r.columns);
  for (let c = 0; c < size; c++) {
    for (let s = r.sampleStart[r.patch[c]]; s < r.sampleStart[r.patch[c] + 1]; s++) {
      const sample = r.samples.from(s * (3 + r.columns));
      evaluateMonomials(r, sample);
      for (let i = 0; i < n; i++) addScaled(r.normal.from(i * n), r.monomials[i], r.monomials, i + 1);
      for (let j = 0; j < r.columns; j++) addScaled(r.moments.from(j * n), sample[3 + j], r.monomials, n);
    }
  }
  const isRaised = n > r.termsOfDegree[1];
  const ridge = (isRaised ? RAISED_RIDGE : RIDGE) * r.normal[0];
  const sweeps = isRaised ? 1 : SWEEPS;
  for (let i = r.firstHighest; i < n; i++) r.normal[i * n + i] += ridge;
  cholesky(r.normal, n);
  for (let j = 0; j < r.columns; j++) {
    const a = r.coefficients.from(j * n);
    for (let sweep = 0; sweep < sweeps; sweep++) {
      for (let i = 0; i < n; i++) a[i] = r.moments[j * n + i] + (sweep > 0 && i >= r.firstHighest ? ridge * a[i] : 0);
      choleskySolve(r.normal, n, a);
    }
  }
}

/** Gives the fit to each node of the patch that has no patch of higher rank. */
function offer(r: Recovery, size: i32, baseRank: i32): void {
  for (let c = 0; c < size; c++) {
    for (let k = 0; k < r.nodesOfCell.size(r.patch[c]); k++) r.shared.next(r.nodesOfCell.list(r.patch[c])[k]);
  }
  for (let c = 0; c < size; c++) {
    for (let k = 0; k < r.nodesOfCell.size(r.patch[c]); k++) {
      const node = r.nodesOfCell.list(r.patch[c])[k];
      if (r.shared[node] > 0) offerToNode(r, node, baseRank + r.shared[node]);
      r.shared[node] = 0;
    }
  }
}

function offerToNode(r: Recovery, node: i32, rank: i32): void {
  if (rank < r.rank[node]) return;
  if (rank > r.rank[node]) r.patches[node] = 0;
  r.rank[node] = rank;
  evaluateMonomials(r, r.positions.from(3 * node));
  const values = r.values.from(node * r.columns);
  const isFirst = r.patches.next(node) == 0;
  for (let j = 0; j < r.columns; j++) {
    values[j] = (isFirst ? 0 : values[j]) + dot(r.coefficients.from(j * r.terms), r.monomials, r.terms);
  }
}
