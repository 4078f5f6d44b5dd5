// From a triangulation to cells with their nodes and sets.
import type { CellType } from "../../cell-types.js";
import type { Mesh } from "../../mesh.js";
import type { Point } from "../../shapes.js";
import { contactSets, type InterfaceNaming, type Phase, SetCollector } from "../sets.js";
import { between } from "./curves.js";
import { edgesOf, nextEdge, triangleOf, type Triangulation } from "./triangulation.js";

/** Places in a triangle are barycentric coordinates in 24ths, which are whole for all nodes. */
const WHOLE = 24;
type Weights = readonly number[];

/** The corners of the cells in a triangle: itself, or three quadrilaterals that meet at its centre. */
function cornersIn({ shape }: CellType): Weights[][] {
  if (shape.name === "triangle")
    return [
      [
        [24, 0, 0],
        [0, 24, 0],
        [0, 0, 24],
      ],
    ];
  const quadrilateral = [
    [24, 0, 0],
    [12, 12, 0],
    [8, 8, 8],
    [12, 0, 12],
  ];
  return [0, 1, 2].map((turn) => quadrilateral.map((weights) => weights.map((_, k) => weights[(k + 3 - turn) % 3])));
}

export function cellsOf(mesh: Triangulation, type: CellType, naming: InterfaceNaming): Mesh {
  const templates = cornersIn(type).map((corners) => ({
    places: type.nodes.map((vertices) =>
      [0, 1, 2].map((k) => vertices.reduce((sum, v) => sum + corners[v][k], 0) / vertices.length),
    ),
    // For each side, the edge of the triangle that it lies in, or -1.
    edges: type.shape.sides.map((side) => [0, 1, 2].findIndex((k) => side.every((v) => corners[v][(k + 2) % 3] === 0))),
  }));
  const numbering = new Numbering(mesh, type.order);
  const nodes: number[] = [];
  const sets = new SetCollector();
  mesh.solidPhases().forEach((phase, t) => {
    if (!phase) return;
    for (const { places, edges } of templates) {
      const cellNodes = places.map((weights) => numbering.nodeAt(t, weights));
      sets.addCell([phase.name], nodes.length / cellNodes.length);
      nodes.push(...cellNodes);
      type.shape.sides.forEach(([a, b], side) => {
        if (edges[side] >= 0)
          sets.addFace(edgeSets(mesh, 3 * t + edges[side], phase, naming), [cellNodes[a], cellNodes[b]]);
      });
    }
  });
  const blocks = [{ type, nodes: Int32Array.from(nodes) }];
  return { dimension: 2, points: Float64Array.from(numbering.points), blocks, sets: sets.finish() };
}

function edgeSets(mesh: Triangulation, e: number, phase: Phase, naming: InterfaceNaming): readonly string[] {
  const piece = mesh.segments.get(e)?.piece;
  if (!piece) return [];
  return contactSets(
    { phase, other: piece.phases[mesh.isForward(e) ? 1 : 0] ?? piece.beyond, sides: piece.sides },
    naming,
  );
}

class Numbering {
  readonly points: number[] = [];
  private readonly nodeOfKey = new Map<number, number>();

  constructor(
    private readonly mesh: Triangulation,
    private readonly order: number,
  ) {}

  nodeAt(t: number, weights: Weights): number {
    const key = this.keyOf(t, weights);
    if (!this.nodeOfKey.has(key)) {
      this.nodeOfKey.set(key, this.nodeOfKey.size);
      this.points.push(...positionIn(this.mesh, t, weights, this.order), 0);
    }
    return this.nodeOfKey.get(key)!;
  }

  /** A corner goes by its point, and a node on an edge by the later of the two triangles there. */
  private keyOf(t: number, weights: Weights): number {
    const { starts, opposite } = this.mesh;
    if (weights.includes(WHOLE)) return -1 - starts[3 * t + weights.indexOf(WHOLE)];
    const key = (triangle: number, shares: Weights): number => (triangle * WHOLE + shares[0]) * WHOLE + shares[1];
    const k = (weights.indexOf(0) + 1) % 3;
    const twin = opposite[3 * t + k];
    if (!weights.includes(0) || twin < 3 * t) return key(t, weights);
    const seen = [0, 0, 0];
    seen[twin % 3] = weights[(k + 1) % 3];
    seen[nextEdge(twin) % 3] = weights[k];
    return key(triangleOf(twin), seen);
  }
}

/**
 * The straight triangle, plus the bulge of each arc blended in (Szabó and Babuška, 1991), which is exact on the arcs.
 * An arc that ends in a sharp corner is a single line or parabola, lest its halves cross the other side of a cusp.
 */
function positionIn(mesh: Triangulation, t: number, weights: Weights, order: number): Point {
  const corners = edgesOf(t).map((e) => mesh.position(mesh.starts[e]));
  const shares = weights.map((weight) => weight / WHOLE);
  const base = corners[weights.indexOf(Math.max(...weights))];
  const x = base.map((c, axis) => corners.reduce((sum, corner, k) => sum + shares[k] * (corner[axis] - c), c));
  edgesOf(t).forEach((e, k) => {
    const next = (k + 1) % 3;
    if (order === 1 && mesh.isAtTip(e)) return;
    const along = mesh.isAtTip(e) ? 0.5 : (1 + shares[next] - shares[k]) / 2;
    const onArc = shares[k] * shares[next] > 0 && mesh.onArc(e, along);
    if (!onArc) return;
    const blend = (shares[k] * shares[next]) / (along * (1 - along));
    between(corners[k], corners[next], along).forEach((c, axis) => (x[axis] += blend * (onArc[axis] - c)));
  });
  return x;
}
