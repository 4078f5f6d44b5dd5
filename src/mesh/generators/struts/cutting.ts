// Cuts the tetrahedra of a grid at the surface of the struts, and keeps what is inside.
import { charge } from "../../../base/budget.js";
import { digitLists } from "../../shapes.js";
import { commonFaces, type GridCell, type Site, type Vertex, volumeOf } from "./grid.js";
import { between } from "./network.js";

/** The edges of a grid's cell, longest first. Neighbours agree on this order, and so on the cuts of their common face. */
const EDGES = digitLists("03 02 13 01 12 23");
/** The least share of an edge that a cut leaves. It binds only beside a vertex that could not be moved. */
const LEAST_SHARE = 0.03;

/** One value for each ordered pair. */
export class Pairs<Key, Value> {
  private readonly rows = new Map<Key, Map<Key, Value>>();

  get(a: Key, b: Key): Value | undefined {
    return this.rows.get(a)?.get(b);
  }

  ensure(a: Key, b: Key, create: () => Value): Value {
    const row = this.rows.get(a) ?? this.rows.set(a, new Map()).get(a)!;
    return row.get(b) ?? row.set(b, create()).get(b)!;
  }
}

/** Right-handed tetrahedra. */
export function cutCells(grid: readonly GridCell[]): Vertex[][] {
  const vertices = new Pairs<Vertex, Vertex>();
  const cuts = new Pairs<Site, { share: number; site: Site }>();
  let id = 0;
  const cutOf = (inner: Vertex, outer: Vertex): Vertex =>
    vertices.ensure(inner, outer, () => {
      const { share, site } = cuts.ensure(inner.site, outer.site, () => {
        const found = inner.solid.crossing(inner.x, outer.x) ?? 0;
        return { share: Math.max(LEAST_SHARE, found), site: { id: --id, side: 0 } };
      });
      return { x: between(inner.x, outer.x, share), faces: commonFaces([inner, outer]), solid: inner.solid, site };
    });
  const kept: Vertex[][] = [];
  const cut = (cell: readonly Vertex[]): void => {
    charge(3000, 200);
    if (cell.every(({ site }) => site.side >= 0)) return;
    const edge = EDGES.find(([a, b]) => cell[a].site.side * cell[b].site.side < 0);
    if (edge) {
      const [inner, outer] = edge.map((v) => cell[v]).sort((a, b) => a.site.side - b.site.side);
      for (const v of edge) cut(cell.with(v, cutOf(inner, outer)));
    } else kept.push(volumeOf(cell.map(({ x }) => x)) > 0 ? [...cell] : [cell[0], cell[2], cell[1], cell[3]]);
  };
  grid.forEach(cut);
  return kept;
}
