// The coarsest level, for the direct solver. Each site is a group of equations, and each pair of coupled sites is a cell.
import { Doubles, Ints } from "../../memory";
import { Incidence } from "../incidence";
import { Pattern } from "../pattern";
import { LANES, Tiles } from "./tiles";

@unmanaged
export class Coarsest {
  /** Both triangles. */
  matrix: Tiles;
  siteOfNode: Ints;
  nodesOfSite: Incidence;
  positions: Doubles;
  /** For each site, its group. */
  groupOf: Ints;
}

/** Numbers the sites that have nodes, sets their weights, and returns how many there are. */
export function groupSites(c: Coarsest, weights: Ints): i32 {
  let groups = 0;
  for (let s = 0; s < c.nodesOfSite.count; s++) {
    c.groupOf[s] = groups;
    if (c.nodesOfSite.size(s) > 0) weights[groups++] = c.nodesOfSite.size(s) * c.matrix.side;
  }
  return groups;
}

/** Lists the pairs with their middles, or only counts them without `pairs`. A site that is coupled to none is a cell alone. */
export function pairSites(c: Coarsest, mark: Ints, pairs: Incidence | null, middles: Doubles | null): i32 {
  const rows = c.matrix.rows;
  let count = 0;
  for (let s = 0; s < c.nodesOfSite.count; s++) {
    let isAlone = c.nodesOfSite.size(s) > 0;
    for (let n = 0; n < c.nodesOfSite.size(s); n++) {
      const i = c.nodesOfSite.list(s)[n];
      for (let k = rows.start[i]; k < rows.start[i + 1]; k++) {
        const t = c.siteOfNode[rows.items[k]];
        if (t != s) isAlone = false;
        if (t <= s || mark[t] == s + 1) continue;
        mark[t] = s + 1;
        addPair(c, s, t, count++, pairs, middles);
      }
    }
    if (isAlone) addPair(c, s, s, count++, pairs, middles);
  }
  return count;
}

function addPair(c: Coarsest, s: i32, t: i32, cell: i32, pairs: Incidence | null, middles: Doubles | null): void {
  if (!pairs || !middles) return;
  pairs.list(cell)[0] = c.groupOf[s];
  pairs.list(cell)[t == s ? 0 : 1] = c.groupOf[t];
  pairs.start[cell + 1] = pairs.start[cell] + (t == s ? 1 : 2);
  for (let i = 0; i < 3; i++) middles[3 * cell + i] = (c.positions[3 * s + i] + c.positions[3 * t + i]) / 2;
}

/** Sets the first equation of each node, and the lane of each equation, from the first equation of each group. */
export function numberLanes(c: Coarsest, firstOfGroup: Ints, firstOfNode: Ints, lanes: Ints): void {
  const side = c.matrix.side;
  for (let s = 0; s < c.nodesOfSite.count; s++) {
    for (let n = 0; n < c.nodesOfSite.size(s); n++) {
      const i = c.nodesOfSite.list(s)[n];
      firstOfNode[i] = firstOfGroup[c.groupOf[s]] + n * side;
      for (let lane = 0; lane < side; lane++) lanes[firstOfNode[i] + lane] = LANES * i + lane;
    }
  }
}

/** Copies the tiles into a sparse matrix. A lane that is not in use gets 1 on the diagonal. */
export function untile(a: Tiles, firstOfNode: Ints, pattern: Pattern, values: Doubles, position: Ints): void {
  for (let i = 0; i < a.rows.count; i++) {
    const e = firstOfNode[i];
    const block = pattern.blockOfEquation[e];
    for (let k = 0; k < pattern.rows.size(block); k++) position[pattern.rows.list(block)[k]] = k;
    for (let k = a.rows.start[i]; k < a.rows.start[i + 1]; k++) {
      const row = firstOfNode[a.rows.items[k]];
      for (let c = 0; row >= e && c < a.side; c++) {
        const column = pattern.column(values, block, e + c).from(position[row]);
        for (let r = 0; r < a.side; r++) column[r] = a.tile(k)[c * a.side + r];
        if (row == e && column[c] == 0) column[c] = 1;
      }
    }
  }
}
