// The level of linear functions, which keeps the nodes at the vertices of the mesh, and the smooth modes on it.
import { Doubles, Ints } from "../../memory";
import { Reduction } from "../reduction";
import { Packing } from "./finest";
import { RowSum, storeRow } from "./products";
import { LANES, Tiles } from "./tiles";

/** What a multigrid is told about the equations. */
@unmanaged
export class CoarseSpace {
  /** For each equation, its site: the point at which a linear function has that value. -1 if there is none. */
  sites: Ints;
  positions: Doubles;
  /** Each equation's value in a linear function, from those that have sites. */
  interpolation: Reduction;
  /** For each equation, its row in `polynomials`. */
  components: Ints;
  modes: i32;
  /** [component][mode]: the constant, and the slopes along x, y and z. */
  polynomials: Doubles;
}

/** Numbers the nodes that have sites, gives the others -1, and returns how many there are. */
export function keepVertices(packing: Packing, space: CoarseSpace, kept: Ints, siteOfKept: Ints): i32 {
  let count = 0;
  for (let e = 0; e < packing.pattern.equations; e++) {
    if (packing.lanes[e] % LANES > 0) continue;
    kept[packing.lanes[e] / LANES] = space.sites[e] < 0 ? -1 : count;
    if (space.sites[e] >= 0) siteOfKept[count++] = space.sites[e];
  }
  return count;
}

/** The interpolation from the kept nodes, between equilibrated unknowns. With `fill` = 0 its tiles are only counted. */
export function interpolateVertices(
  packing: Packing,
  space: CoarseSpace,
  kept: Ints,
  sum: RowSum,
  result: Tiles,
  fill: i32,
): void {
  const terms = space.interpolation.terms;
  const lanes = packing.lanes;
  for (let e = 0; e < terms.count; e++) {
    for (let k = terms.start[e]; k < terms.start[e + 1]; k++) {
      const source = terms.items[k];
      if (space.sites[source] < 0) continue;
      const weight = (space.interpolation.factor[k] * packing.scale[source]) / packing.scale[e];
      const tile = sum.at(kept[lanes[source] / LANES]);
      tile[LANES * (lanes[e] % LANES) + (lanes[source] % LANES)] += <f32>weight;
    }
    if (e + 1 == terms.count || lanes[e + 1] % LANES == 0) storeRow(sum, result, lanes[e] / LANES, fill);
  }
}

/** The modes on the kept nodes, as [node][lane][mode]. */
export function sampleModes(packing: Packing, space: CoarseSpace, kept: Ints, modes: Doubles): void {
  for (let e = 0; e < packing.pattern.equations; e++) {
    if (space.sites[e] < 0) continue;
    const lane = packing.lanes[e];
    const x = space.positions.from(3 * space.sites[e]);
    const row = modes.from((kept[lane / LANES] * packing.side + (lane % LANES)) * space.modes);
    for (let m = 0; m < space.modes; m++) {
      const p = space.polynomials.from(4 * (space.components[e] * space.modes + m));
      // About the first site, since the mesh may be far from the origin.
      let value = p[0];
      for (let i = 0; i < 3; i++) value += p[1 + i] * (x[i] - space.positions[i]);
      row[m] = value / packing.scale[e];
    }
  }
}
