// Uniform refinement: every cell is halved along each of its edges.
import { requireWithin } from "../base/limits.js";
import { type CellBlock, cellCount, cellNodes, type Mesh, refinedCount, totalCells } from "./mesh.js";
import { refineSets } from "./refine-sets.js";
import { DIAGONALS, type Parent, type Site, subdivisionOf } from "./subdivision.js";

/**
 * Nodes keep their numbers. The children of a cell follow each other, and have its type, orientation and label.
 * A file's periodic links are dropped, since they would leave the new nodes unpaired.
 */
export function refineMesh(mesh: Mesh, times = 1): Mesh {
  if (times === 0) return mesh;
  requireWithin("cells", refinedCount(totalCells(mesh.blocks), mesh.dimension, times), ["mesh"]);
  const nodes = new FineNodes(mesh);
  const parents = mesh.blocks.map((block) =>
    Array.from({ length: cellCount(block) }, (_, cell) => split(block, cell, nodes)),
  );
  const blocks = mesh.blocks.map((block, b) => childrenOf(block, parents[b]));
  const sets = refineSets(mesh, parents.flat());
  return refineMesh({ ...mesh, points: Float64Array.from(nodes.points), blocks, sets, periodic: undefined }, times - 1);
}

function split(block: CellBlock, cell: number, fine: FineNodes): Parent {
  const { type } = block;
  const nodes = cellNodes(block, cell);
  const { sites, ways } = subdivisionOf(type);
  const children = ways[ways.length > 1 ? shortestDiagonal(nodes, fine.points) : 0];
  const nodeAt = new Int32Array(sites.length).fill(-1);
  for (const child of children)
    for (const site of child) if (nodeAt[site] < 0) nodeAt[site] = fine.at(sites[site], nodes);
  return { type, nodes, nodeAt, children };
}

/** Cutting along the shortest diagonal keeps tetrahedra from flattening as they are refined again and again. */
function shortestDiagonal(nodes: Int32Array, points: readonly number[]): number {
  const lengths = DIAGONALS.map((vertices) => {
    const [a, b, c, d] = vertices.map((v) => 3 * nodes[v]);
    const along = [0, 1, 2].map((i) => points[a + i] + points[b + i] - points[c + i] - points[d + i]);
    return along.reduce((sum, x) => sum + x * x, 0);
  });
  return lengths.indexOf(Math.min(...lengths));
}

function childrenOf({ type, nodes: coarse, labels }: CellBlock, parents: readonly Parent[]): CellBlock {
  const { dimension } = type.shape;
  const nodes = new Int32Array(coarse.length << dimension);
  let next = 0;
  for (const { children, nodeAt } of parents)
    for (const child of children) for (const site of child) nodes[next++] = nodeAt[site];
  const inherited =
    labels && Array.from({ length: parents.length << dimension }, (_, cell) => labels[cell >> dimension]);
  return { type, nodes, labels: inherited };
}

/** The nodes of the fine mesh. Cells find a node that they share by the weights of the coarse vertices in it. */
class FineNodes {
  readonly points: number[];
  /** Filed under the least vertex, since one map holds too few entries for the largest meshes. */
  private readonly shared = Array.from({ length: 64 }, () => new Map<string, number>());

  constructor({ points, blocks }: Mesh) {
    this.points = Array.from(points);
    // Nodes that exist come first, so that a linear cell takes up those of a quadratic neighbour.
    for (const block of blocks) {
      const existing = subdivisionOf(block.type).sites.filter(({ same }) => same >= block.type.shape.vertices.length);
      for (let cell = 0; cell < cellCount(block); cell++)
        for (const site of existing) this.at(site, cellNodes(block, cell));
    }
  }

  /** The node at a site of the cell that has these nodes. */
  at(site: Site, nodes: Int32Array): number {
    const isShared = site.support.length > 1 && site.around.length < nodes.length;
    if (!isShared) return this.place(site, nodes);
    const terms = site.support.map(({ vertex, weight }) => 16 * nodes[vertex] + weight).sort((a, b) => a - b);
    const known = this.shared[(terms[0] >> 4) % this.shared.length];
    const key = terms.join();
    if (!known.has(key)) known.set(key, this.place(site, nodes));
    return known.get(key)!;
  }

  private place({ same, around, shares }: Site, nodes: Int32Array): number {
    if (same >= 0) return nodes[same];
    const { points } = this;
    for (let i = 0; i < 3; i++) {
      // Summing offsets keeps a coordinate exact where it is constant along an edge or a face.
      const origin = points[3 * nodes[around[0]] + i];
      points.push(origin + around.reduce((sum, a) => sum + shares[a] * (points[3 * nodes[a] + i] - origin), 0));
    }
    requireWithin("nodes", points.length / 3, ["mesh"]);
    return points.length / 3 - 1;
  }
}
