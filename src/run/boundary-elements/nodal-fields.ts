// The fields of a solution by boundary elements, for plots and files.
import type { Monitor } from "../../base/monitor.js";
import { combined, frameAt, shapesAt, sizeOf } from "../../bem/elements.js";
import { locate, type State, stateOnFace, statesAt } from "../../bem/fields.js";
import type { Body, Region } from "../../bem/region.js";
import { CELL_TYPES } from "../../mesh/cell-types.js";
import { cellCount, cellNodes, pointAt } from "../../mesh/mesh.js";
import { centreOf, type Point } from "../../mesh/shapes.js";
import type { ResultMesh } from "../../model/outputs/nodal-fields.js";
import type { StoredFields } from "../../result/field-source.js";
import { indexName, indexTuples } from "../../symbolic/tensor.js";
import type { Setting } from "./body.js";
import { quantitiesOf, valuesIn } from "./outputs.js";

/** The cells of one material, with nodes of their own. */
interface Piece {
  points: Point[];
  states: State[];
  blocks: Omit<ResultMesh["blocks"][0], "material">[];
}

/**
 * The thickness of the rind, over the size of the smallest element. A curve needs some to be seen. A surface does not, so
 * all its nodes lie as near to the wall as a probe on it must.
 */
const RIND = { plane: 0.25, solid: 1e-3 };

/** A thin cell behind each element, which has the values of the boundary all through. */
function rindOf(region: Region, dimension: number): Piece {
  const type = CELL_TYPES[dimension === 2 ? "quad9" : "hexahedron27"];
  const thickness = (dimension === 2 ? RIND.plane : RIND.solid) * Math.min(...region.elements.map(sizeOf));
  const nodes = region.elements.flatMap((element, e) =>
    type.nodes.map((vertices) => {
      const [s, t, up] = centreOf(type.shape, vertices);
      const frame = frameAt(element, [s, t], dimension);
      const normal = combined(element.normals, shapesAt([s, t], dimension, [0, 0.5, 1])[0]);
      return {
        x: combined([frame.x, normal], [1, -thickness * (dimension === 2 ? t : 1 - up)]),
        state: stateOnFace(region, e, frame, dimension),
      };
    }),
  );
  const blocks = nodes.length > 0 ? [{ type: type.name, nodes: Int32Array.from(nodes.keys()) }] : [];
  return { points: nodes.map(({ x }) => x), states: nodes.map(({ state }) => state), blocks };
}

async function volumeOf(
  { scope, mesh }: Setting,
  body: Body,
  material: number,
  materialOfCell: Int32Array,
  monitor: Monitor,
): Promise<Piece> {
  const numbers = new Map<number, number>();
  let cell = 0;
  const blocks = mesh.blocks.map((block) => {
    const cells = [...Array(cellCount(block)).keys()].filter(() => materialOfCell[cell++] === material);
    const nodes = cells.flatMap((index) => [...cellNodes(block, index)]);
    return {
      type: block.type.name,
      nodes: Int32Array.from(nodes, (node) => numbers.get(node) ?? numbers.set(node, numbers.size).size - 1),
    };
  });
  const points = [...numbers.keys()].map((node) => pointAt(mesh.points, node));
  const locations = points.map((x) => locate(body, body.regions[material], x));
  return {
    points,
    states: await statesAt(scope, body, locations, monitor),
    blocks: blocks.filter(({ nodes }) => nodes.length > 0),
  };
}

export async function nodalFieldsOn(
  setting: Setting,
  body: Body,
  materialOfCell: Int32Array,
  monitor: Monitor,
): Promise<StoredFields> {
  const { regions, dimension }: Body = body;
  const pieces: Piece[] = [];
  for (const [m, region] of regions.entries())
    pieces.push(
      setting.method.interior ? await volumeOf(setting, body, m, materialOfCell, monitor) : rindOf(region, dimension),
    );
  const blocks = pieces.flatMap((piece, material) => {
    const first = pieces.slice(0, material).reduce((total, { points }) => total + points.length, 0);
    return piece.blocks.map(({ type, nodes }) => ({ type, nodes: nodes.map((node) => node + first), material }));
  });
  const quantities = regions.map(({ solid }) => quantitiesOf(solid));
  const fields = [...quantities[0]].map(([name, { rank }]) => ({
    name,
    components: indexTuples(rank).map(indexName),
    values: Float64Array.from(
      pieces.flatMap(({ points, states }, m) => [
        ...valuesIn(setting, [...quantities[m].get(name)!.entries], points, states),
      ]),
    ),
  }));
  const points = Float64Array.from(pieces.flatMap((piece) => piece.points.flat()));
  const mesh = { dimension, points, blocks, isRind: !setting.method.interior };
  return { mesh, fields: points.length > 0 ? fields : [] };
}
