// The tetrahedra of a grid around the struts, with the vertices that are close to their surface moved onto it.
//
// Each box is split round the diagonal from its even to its odd corner. Such a grid has all mirror planes of a cube, and
// the creases of cubic lattices lie in those. No choice depends on the numbering, so the mesh is as symmetric as the lattice.
import { charge } from "../../../base/budget.js";
import { cross, difference, digitLists, dotProduct, lengthOf, type Point } from "../../shapes.js";
import { stridesOf } from "../lattice.js";
import { imagesOf, type Network, Solid } from "./network.js";

export interface Vertex {
  x: Point;
  /** Per axis: -1 or 1 on the least or the greatest face of the box, and otherwise 0. */
  faces: readonly number[];
  /** The struts that matter along its edges. */
  solid: Solid;
  site: Site;
}

/** What a vertex shares with its periodic images. */
export interface Site {
  id: number;
  /** -1 in the solid, 0 on its surface, 1 outside. */
  side: number;
}

export interface GridVertex extends Vertex {
  site: Site & { move?: Point };
}

/** Its vertices have 0, 1, 2 and 3 odd indices, in that order, which may be left-handed. */
export type GridCell = readonly GridVertex[];

/** Of the spacing: how far a vertex may move. */
const REACH = 0.31;
/** The share of its volume that a cell must keep. */
const LEAST_VOLUME = 0.23;
const PATHS = digitLists("0137 0157 0237 0267 0457 0467");

export const volumeOf = ([a, b, c, d]: readonly Point[]): number =>
  dotProduct(cross(difference(b, a), difference(c, a)), difference(d, a)) / 6;

/** The face of the box that holds all these vertices, as in `Vertex.faces`. */
export const commonFaces = (vertices: readonly Vertex[]): number[] =>
  vertices[0].faces.map((face, i) => (vertices.every(({ faces }) => faces[i] === face) ? face : 0));

/** `counts` are the boxes along each side of the whole cell, in multiples of four. */
export function fittedGrid(network: Network, counts: readonly number[]): GridCell[] {
  const grid = new Grid(network, counts);
  for (let spoilt; (spoilt = [...grid.cells.filter(isFlattened), ...loneContacts(grid.cells)]).length > 0;) {
    const farthest = spoilt.map((cell) => {
      const moves = cell.map(({ site: { move } }) => (move ? Math.round((1e6 * lengthOf(move)) / network.radius) : -1));
      return cell[moves.indexOf(Math.max(...moves))];
    });
    for (const { site } of farthest) site.move = undefined;
  }
  for (const vertex of grid.vertices.values()) {
    vertex.x = moved(vertex);
    if (vertex.site.move) vertex.site.side = 0;
  }
  return grid.cells;
}

const moved = ({ x, site: { move } }: GridVertex): Point => (move ? x.map((c, i) => c + move[i]) : x);

function isFlattened(cell: GridCell): boolean {
  const count = cell.filter(({ site }) => site.move).length;
  charge(count > 0 ? 3000 : 200);
  if (count === 0 || count === 4) return count === 4;
  return volumeOf(cell.map(moved)) / volumeOf(cell.map(({ x }) => x)) < LEAST_VOLUME;
}

/** The vertices, edges and triangles at which the surface would touch the box without entering it, so with no periodic partner. */
function loneContacts(cells: readonly GridCell[]): GridVertex[][] {
  const touching = new Map<string, GridVertex[]>();
  const entering = new Set<string>();
  for (const cell of cells) {
    const onBox = cell.filter(({ site, faces }) => site.move && faces.some(Boolean));
    const inside = cell.filter(({ site }) => site.side < 0 && !site.move);
    charge(300 + 3000 * onBox.length);
    for (let subset = 1; inside.length > 0 && subset < 1 << onBox.length; subset++) {
      const contact = onBox.filter((_, k) => (subset >> k) & 1);
      const ends = commonFaces(contact);
      if (!ends.some(Boolean)) continue;
      const key = contact.map(({ site }) => site.id).join();
      touching.set(key, contact);
      if (inside.some(({ faces }) => ends.every((end, i) => end === 0 || end === faces[i]))) entering.add(key);
    }
  }
  return [...touching].filter(([key]) => !entering.has(key)).map(([, contact]) => contact);
}

class Grid {
  readonly cells: GridCell[] = [];
  readonly vertices = new Map<number, GridVertex>();
  private readonly sites = new Map<number, GridVertex["site"]>();
  private readonly first: Point;
  private readonly strides: Point;
  private readonly spacing: Point;

  constructor(
    private readonly network: Network,
    private readonly counts: readonly number[],
  ) {
    this.first = counts.map((count, i) => (network.isHalved[i] ? count / 2 : 0));
    this.strides = stridesOf(counts.map((count) => count + 1));
    this.spacing = counts.map((count, i) => network.size[i] / count);
    const { radius } = network;
    this.fill(this.first, counts, new Solid(imagesOf(network, radius + 2 * lengthOf(this.spacing)), radius));
  }

  private placeOf(at: Point): Point {
    return at.map((k, i) => (k / this.counts[i]) * this.network.size[i]);
  }

  /** Halves a block of boxes until it is one, or is clear of the struts. */
  private fill(low: Point, high: Point, around: Solid): void {
    charge(3000);
    const widths = difference(high, low);
    const centre = this.placeOf(low.map((k, i) => k + widths[i] / 2));
    const reach = lengthOf(this.placeOf(widths)) / 2;
    const solid = around.near(centre, reach + 2 * lengthOf(this.spacing));
    if (solid.level(centre) > 1.01 * reach) return;
    const axis = widths.indexOf(Math.max(...widths));
    if (widths[axis] === 1) return this.addBox(low, solid);
    const middle = low[axis] + Math.floor(widths[axis] / 2);
    this.fill(low, high.with(axis, middle), solid);
    this.fill(low.with(axis, middle), high, solid);
  }

  private addBox(low: Point, solid: Solid): void {
    charge(20_000, 3000);
    const corners = Array.from({ length: 8 }, (_, odd) =>
      this.vertex(
        low.map((k, i) => k + ((k ^ (odd >> i)) & 1)),
        solid,
      ),
    );
    for (const path of PATHS) {
      const cell = path.map((corner) => corners[corner]);
      if (cell.some(({ site }) => site.side < 0)) this.cells.push(cell);
    }
  }

  private vertex(at: Point, solid: Solid): GridVertex {
    const key = dotProduct(at, this.strides);
    if (this.vertices.has(key)) return this.vertices.get(key)!;
    const x = this.placeOf(at);
    const faces = at.map((k, i) => Number(k === this.counts[i]) - Number(k === this.first[i]));
    const wrapped = at.map((k, i) => (this.network.isHalved[i] ? k : k % this.counts[i]));
    const id = dotProduct(wrapped, this.strides);
    if (!this.sites.has(id)) {
      const move = solid.moveToSurface(x, REACH * Math.min(...this.spacing), faces.map(Boolean));
      this.sites.set(id, { id, side: solid.level(x) < 1e-9 * solid.radius ? -1 : 1, move });
    }
    return this.vertices.set(key, { x, faces, solid, site: this.sites.get(id)! }).get(key)!;
  }
}
