// Aggregation (Vaněk, Mandel and Brezina, Computing 56, 1996): sites are gathered into small clusters, on each of which the
// smooth modes become the coarse functions.
import { Doubles, Ints } from "../../memory";
import { Incidence } from "../incidence";
import { RowSum, storeRow } from "./products";
import { LANES, Tiles } from "./tiles";

/**
 * A coupling is strong unless it spans more than 2.6 times the distance to the nearest neighbours, as along stretched cells
 * and across a periodic face, or is far weaker than the strongest, as between a stiff phase and a soft one. Both are squared.
 */
const FARTHEST = 7;
const WEAKEST = 0.003;
/** A mode that keeps less than this share of its norm on an aggregate depends on the others there. */
const DEPENDENT = 1e-7;

@unmanaged
export class Aggregation {
  /** Both triangles. */
  matrix: Tiles;
  siteOfNode: Ints;
  nodesOfSite: Incidence;
  positions: Doubles;
  /** For each site, counted from 1. */
  aggregateOf: Ints;
  /** Work space for each site, and a flag for each tile. */
  nearest: Doubles;
  strongest: Doubles;
  queue: Ints;
  isQueued: Ints;
  isStrong: Ints;
}

@unmanaged
export class Tentative {
  nodesOfAggregate: Incidence;
  aggregateOfNode: Ints;
  side: i32;
  count: i32;
  /** [node][lane][mode] on both levels. An aggregate becomes as many nodes as hold a lane for each mode. */
  modes: Doubles;
  coarseModes: Doubles;
  nodesEach: i32;
}

function squaredDistance(a: Aggregation, s: i32, t: i32): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < 3; i++) {
    const gap = a.positions[3 * s + i] - a.positions[3 * t + i];
    sum += gap * gap;
  }
  return sum;
}

function squaredNorm(matrix: Tiles, k: i32): f64 {
  let sum: f32 = 0;
  for (let i = 0; i < matrix.side * matrix.side; i++) sum += matrix.tile(k)[i] * matrix.tile(k)[i];
  return sum;
}

function markStrong(a: Aggregation): void {
  const rows = a.matrix.rows;
  for (let pass = 0; pass < 2; pass++) {
    for (let i = 0; i < rows.count; i++) {
      const s = a.siteOfNode[i];
      for (let k = rows.start[i]; k < rows.start[i + 1]; k++) {
        const t = a.siteOfNode[rows.items[k]];
        if (t == s) continue;
        const distance = squaredDistance(a, s, t);
        const norm = squaredNorm(a.matrix, k);
        if (pass == 1) {
          const isNear = distance <= FARTHEST * max(a.nearest[s], a.nearest[t]);
          a.isStrong[k] = isNear && norm > WEAKEST * max(a.strongest[s], a.strongest[t]) ? 1 : 0;
        } else {
          if (distance > 0 && (a.nearest[s] == 0 || distance < a.nearest[s])) a.nearest[s] = distance;
          a.strongest[s] = max(a.strongest[s], norm);
        }
      }
    }
  }
}

/** Lists the sites breadth first, in which order aggregates pack tightly. Returns how many have nodes. */
function orderSites(a: Aggregation): i32 {
  const rows = a.matrix.rows;
  let end = 0;
  for (let node = 0, next = 0; node < rows.count; node++) {
    if (a.isQueued.next(a.siteOfNode[node]) == 0) a.queue[end++] = a.siteOfNode[node];
    for (; next < end; next++) {
      for (let n = 0; n < a.nodesOfSite.size(a.queue[next]); n++) {
        const i = a.nodesOfSite.list(a.queue[next])[n];
        for (let k = rows.start[i]; k < rows.start[i + 1]; k++) {
          if (a.isQueued.next(a.siteOfNode[rows.items[k]]) == 0) a.queue[end++] = a.siteOfNode[rows.items[k]];
        }
      }
    }
  }
  return end;
}

/** The nearest strong neighbour that is in an aggregate, or -1. With a `label`, all strong neighbours join that one. */
function visitNeighbours(a: Aggregation, s: i32, label: i32): i32 {
  const rows = a.matrix.rows;
  let best = -1;
  for (let n = 0; n < a.nodesOfSite.size(s); n++) {
    const i = a.nodesOfSite.list(s)[n];
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++) {
      const t = a.siteOfNode[rows.items[k]];
      if (!a.isStrong[k]) continue;
      if (label > 0) a.aggregateOf[t] = label;
      else if (a.aggregateOf[t] > 0 && (best < 0 || squaredDistance(a, s, t) < squaredDistance(a, s, best))) best = t;
    }
  }
  return best;
}

/** Gives each node its aggregate and each aggregate the mean position of its sites. Returns how many there are. */
export function aggregate(a: Aggregation, aggregateOfNode: Ints, centres: Doubles): i32 {
  markStrong(a);
  const sites = orderSites(a);
  let count = 0;
  for (let q = 0; q < sites; q++) {
    const s = a.queue[q];
    if (a.aggregateOf[s] > 0 || visitNeighbours(a, s, 0) >= 0) continue;
    a.aggregateOf[s] = ++count;
    visitNeighbours(a, s, count);
  }
  // The rest join a neighbour. Negative labels keep others from joining them in turn.
  const members = a.isQueued;
  members.fill(0, count);
  for (let q = 0; q < sites; q++) {
    const s = a.queue[q];
    if (a.aggregateOf[s] == 0) a.aggregateOf[s] = -a.aggregateOf[visitNeighbours(a, s, 0)];
    const label = abs(a.aggregateOf[s]) - 1;
    const size = members.next(label) + 1;
    for (let i = 0; i < 3; i++) centres[3 * label + i] += (a.positions[3 * s + i] - centres[3 * label + i]) / size;
    for (let n = 0; n < a.nodesOfSite.size(s); n++) aggregateOfNode[a.nodesOfSite.list(s)[n]] = label;
  }
  return count;
}

/** modes = Q R on each aggregate, by Gram and Schmidt. Q takes the place of the modes, and R is the coarse ones. */
export function orthonormaliseModes(t: Tentative): void {
  for (let a = 0; a < t.nodesOfAggregate.count; a++) {
    const r = t.coarseModes.from(a * t.nodesEach * t.side * t.count);
    for (let m = 0; m < t.count; m++) {
      const before = productOfModes(t, a, m, m);
      for (let l = 0; l < m; l++) {
        r[l * t.count + m] = productOfModes(t, a, l, m);
        combineModes(t, a, m, 1, l, -r[l * t.count + m]);
      }
      const after = productOfModes(t, a, m, m);
      const norm = after > DEPENDENT * DEPENDENT * before ? sqrt(after) : 0;
      r[m * t.count + m] = norm;
      combineModes(t, a, m, norm > 0 ? 1 / norm : 0, m, 0);
    }
  }
}

function productOfModes(t: Tentative, a: i32, l: i32, m: i32): f64 {
  let sum: f64 = 0;
  for (let n = 0; n < t.nodesOfAggregate.size(a); n++) {
    const node = t.modes.from(t.nodesOfAggregate.list(a)[n] * t.side * t.count);
    for (let at = 0; at < t.side * t.count; at += t.count) sum += node[at + l] * node[at + m];
  }
  return sum;
}

/** mode m <- kept times itself, plus weight times mode l */
function combineModes(t: Tentative, a: i32, m: i32, kept: f64, l: i32, weight: f64): void {
  for (let n = 0; n < t.nodesOfAggregate.size(a); n++) {
    const node = t.modes.from(t.nodesOfAggregate.list(a)[n] * t.side * t.count);
    for (let at = 0; at < t.side * t.count; at += t.count) node[at + m] = kept * node[at + m] + weight * node[at + l];
  }
}

/** Q as tiles. With `fill` = 0 they are only counted. */
export function tileModes(t: Tentative, sum: RowSum, result: Tiles, fill: i32): void {
  for (let i = 0; i < result.rows.count; i++) {
    for (let lane = 0; lane < t.side; lane++) {
      for (let m = 0; m < t.count; m++) {
        const value = <f32>t.modes[(i * t.side + lane) * t.count + m];
        if (value != 0) sum.at(t.aggregateOfNode[i] * t.nodesEach + m / t.side)[LANES * lane + (m % t.side)] = value;
      }
    }
    storeRow(sum, result, i, fill);
  }
}
