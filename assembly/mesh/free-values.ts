// The nodal values that no constraint determines.
import { Doubles, Ints } from "../memory";
import { Incidence } from "../sparse/incidence";

/** Gives each free value its row of T, which is one on the diagonal. `groupOfFree` is -1 for the other values. */
export function writeFreeRows(terms: Incidence, factor: Doubles, groupOfFree: Ints, count: i32): void {
  for (let index = 0; index < count; index++) {
    if (groupOfFree[index] < 0) continue;
    terms.items[terms.start[index]] = index;
    factor[terms.start[index]] = 1;
  }
}

/**
 * Puts the free values of a field, `width` at each of `count` nodes, into the groups of their nodes, and counts them in
 * `weights`. A node whose group is -1 opens a new one. Returns the number of groups, which was `groups` before.
 */
export function groupFreeValues(
  groupOfFree: Ints,
  count: i32,
  width: i32,
  groupOfNode: Ints,
  weights: Ints,
  groups: i32,
): i32 {
  for (let node = 0; node < count; node++) {
    for (let index = node * width; index < (node + 1) * width; index++) {
      if (groupOfFree[index] < 0) continue;
      if (groupOfNode[node] < 0) groupOfNode[node] = groups++;
      groupOfFree[index] = groupOfNode[node];
      weights.next(groupOfNode[node]);
    }
  }
  return groups;
}

/** Numbers the free values of each group on from its entry in `next`. The other values get the equation -1. */
export function numberFreeValues(groupOfFree: Ints, count: i32, next: Ints, equationOf: Ints, valueOf: Ints): void {
  for (let index = 0; index < count; index++) {
    equationOf[index] = groupOfFree[index] < 0 ? -1 : next.next(groupOfFree[index]);
    if (equationOf[index] >= 0) valueOf[equationOf[index]] = index;
  }
}
