import { Ints } from "../memory";
import { Incidence } from "../sparse/incidence";
import { Reduction } from "../sparse/reduction";
import { Domain, listIndices } from "./domain";

/** Builds, for each cell, the list of the groups of free unknowns that its matrix reaches. */
@unmanaged
export class Coupled {
  reduction: Reduction;
  groupOfFree: Ints;
  /** The last cell that listed each group, counted from 1. */
  mark: Ints;
  indices: Ints;
  lists: Incidence;
}

/**
 * Appends the lists of a domain's cells, which are numbered from `offset`. With `fill` = 0 only their starts are set.
 * Returns the greatest number of terms in one cell.
 */
export function listGroups(domain: Domain, cells: i32, nodal: i32, offset: i32, c: Coupled, fill: i32): i32 {
  const terms = c.reduction.terms;
  let most = 0;
  for (let cell = 0; cell < cells; cell++) {
    listIndices(domain, cell, c.indices);
    let end = c.lists.start[offset + cell];
    let total = 0;
    for (let i = 0; i < nodal; i++) {
      total += terms.size(c.indices[i]);
      for (let k = 0; k < terms.size(c.indices[i]); k++) {
        const group = c.groupOfFree[terms.list(c.indices[i])[k]];
        if (c.mark[group] == offset + cell + 1) continue;
        c.mark[group] = offset + cell + 1;
        if (fill) c.lists.items[end] = group;
        end++;
      }
    }
    c.lists.start[offset + cell + 1] = end;
    most = max(most, total);
  }
  return most;
}
