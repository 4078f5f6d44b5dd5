// A lattice in space: grid -> vertices moved to the surface -> cells cut at it -> edges bent onto it.
import { charge } from "../../../base/budget.js";
import type { CellType } from "../../cell-types.js";
import type { Mesh } from "../../mesh.js";
import { type Point, tetrahedron } from "../../shapes.js";
import { SetCollector } from "../sets.js";
import { curvedEdges } from "./curving.js";
import { cutCells, Pairs } from "./cutting.js";
import { commonFaces, fittedGrid, type Vertex } from "./grid.js";
import type { Network } from "./network.js";

export function solidStruts(network: Network, cellSize: number, type: CellType): Mesh {
  const counts = network.size.map((side) => 4 * Math.ceil((side / cellSize / 4) * (1 - 1e-9)));
  const cells = cutCells(fittedGrid(network, counts));
  const points: number[] = [];
  const addPoint = (x: Point): number => points.push(...x) / 3 - 1;
  const numbers = new Map<Vertex, number>();
  for (const cell of cells)
    for (const vertex of cell) if (!numbers.has(vertex)) numbers.set(vertex, addPoint(vertex.x));
  const numberOf = (vertex: Vertex): number => numbers.get(vertex)!;

  const sets = new SetCollector();
  const wall = new Map<string, Vertex[]>();
  cells.forEach((cell) => {
    charge(10_000, 500);
    for (const face of tetrahedron.sides.map((side) => side.map((v) => cell[v]))) {
      const ends = commonFaces(face);
      const axis = ends.findIndex(Boolean);
      if (axis >= 0) sets.addFace(["xyz"[axis] + (ends[axis] < 0 ? "min" : "max")], face.map(numberOf));
      else if (face.every(({ site }) => site.side === 0)) {
        const key = face.map(numberOf).sort().join();
        if (!wall.delete(key)) wall.set(key, face);
      }
    }
  });
  for (const face of wall.values()) sets.addFace(["wall"], face.map(numberOf));

  const middle = curvedEdges(cells, type.order === 2 ? [...wall.values()] : [], network);
  const middles = new Pairs<Vertex, number>();
  const nodeOn = (a: Vertex, b: Vertex): number =>
    numberOf(a) > numberOf(b) ? nodeOn(b, a) : middles.ensure(a, b, () => addPoint(middle(a, b)));
  const nodes = cells.flatMap((cell) =>
    type.nodes.map(([a, b]) => (b === undefined ? numberOf(cell[a]) : nodeOn(cell[a], cell[b]))),
  );
  const blocks = [{ type, nodes: Int32Array.from(nodes) }];
  return { dimension: 3, points: Float64Array.from(points), blocks, sets: sets.finish() };
}
