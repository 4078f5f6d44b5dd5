import { requireWithin } from "../../base/limits.js";
import { CELL_TYPES, type CellType, type CellTypeName } from "../cell-types.js";
import { cellCount, cellNodes, FACE_WIDTH, type Mesh, type MeshSet } from "../mesh.js";
import { centreOf } from "../shapes.js";
import { axisCoordinates, cellsIn, type Layer, spansOf } from "./layers.js";
import { SetCollector } from "./sets.js";

const PRISMS: Partial<Record<CellTypeName, CellTypeName>> = {
  triangle: "wedge",
  triangle6: "wedge18",
  quad: "hexahedron",
  quad8: "hexahedron20",
  quad9: "hexahedron27",
};

/** The node above one of the section's, at a step of half a cell. */
type Lift = (node: number, step: number) => number;

/** Sweeps a generated 2D mesh along z from 0. Its sets come along, and those of the z axis are as in a box. */
export function extrude(section: Mesh, layers: readonly Layer[]): Mesh {
  const [base] = section.blocks;
  const type = CELL_TYPES[PRISMS[base.type.name]!];
  const count = cellCount(base);
  const levels = cellsIn(layers);
  const baseNodes = section.points.length / 3;
  requireWithin("cells", count * levels);
  requireWithin("generatedNodes", baseNodes * (type.order * levels + 1));

  const heights = axisCoordinates(0, layers);
  const points: number[] = [];
  const lifted = new Int32Array(baseNodes * heights.length).fill(-1);
  const lift: Lift = (node, step) => {
    const key = step * baseNodes + node;
    if (lifted[key] < 0) {
      lifted[key] = points.length / 3;
      points.push(section.points[3 * node], section.points[3 * node + 1], heights[step]);
    }
    return lifted[key];
  };
  const columns = nodeColumns(type, base.type);
  const nodes = Int32Array.from({ length: count * levels * columns.length }, (_, k) => {
    const cell = Math.floor(k / columns.length);
    const { foot, step } = columns[k % columns.length];
    return lift(base.nodes[(cell % count) * base.type.nodes.length + foot], 2 * Math.floor(cell / count) + step);
  });
  const sets = new SetCollector();
  for (const set of section.sets) sweepSet(sets, set, count, levels, lift);
  addLayerSets(sets, section, layers, lift);
  const { tile, remarks } = section;
  return {
    dimension: 3,
    points: Float64Array.from(points),
    blocks: [{ type, nodes }],
    sets: sets.finish(),
    tile,
    remarks,
  };
}

/** For each node of a prism, the node of its base that it stands above, and by how many half cells. */
function nodeColumns(prism: CellType, base: CellType): { foot: number; step: number }[] {
  const feet = base.nodes.map((vertices) => centreOf(base.shape, vertices).join());
  return prism.nodes.map((vertices) => {
    const [x, y, z] = centreOf(prism.shape, vertices);
    return { foot: feet.indexOf([x, y].join()), step: 2 * z };
  });
}

function sweepSet(
  sets: SetCollector,
  { name, kind, members }: MeshSet,
  count: number,
  levels: number,
  lift: Lift,
): void {
  for (let level = 0; level < levels; level++) {
    const below = 2 * level;
    const above = 2 * level + 2;
    for (let k = 0; k < members.length; k += kind === "cells" ? 1 : FACE_WIDTH) {
      const a = members[k];
      const b = members[k + 1];
      if (kind === "cells") sets.addCell([name], level * count + a);
      else sets.addFace([name], [lift(a, below), lift(b, below), lift(b, above), lift(a, above)]);
    }
  }
}

function addLayerSets(sets: SetCollector, { blocks: [base] }: Mesh, layers: readonly Layer[], lift: Lift): void {
  const count = cellCount(base);
  for (const { first, cells, cellSets, faceSets } of spansOf(layers, "z")) {
    for (let cell = first * count; cell < (first + cells) * count; cell++) sets.addCell(cellSets, cell);
    for (let cell = 0; cell < count; cell++) {
      const vertices = [...cellNodes(base, cell).subarray(0, base.type.shape.vertices.length)];
      const faceAt = (level: number): number[] => vertices.map((node) => lift(node, 2 * level));
      sets.addFace(faceSets[0], faceAt(first));
      sets.addFace(faceSets[1], faceAt(first + cells));
    }
  }
}
