// A solution on a mesh of linear or quadratic cells, for plots and files.
import { unknownName } from "../../base/wording.js";
import { type CellTypeName, completeType } from "../../mesh/cell-types.js";
import { Scalar } from "../../symbolic/scalar.js";
import { indexName, indexTuples } from "../../symbolic/tensor.js";
import { sampleNodes } from "../grid/sampler.js";
import type { NodalSpace } from "../spaces/nodal-space.js";
import type { Model } from "../state/model.js";
import { Quantities } from "./quantities.js";

/** Each material has nodes of its own, so that values can jump between materials. */
export interface ResultMesh {
  dimension: number;
  /** x, y and z of each node. */
  points: Float64Array;
  /** Cells in the node order of meshio. `material` is the position in the problem's list. */
  blocks: { type: CellTypeName; nodes: Int32Array; material: number }[];
  /** Set where boundary elements are shown as a thin rind of cells, whose values hold on its wall alone. */
  isRind?: boolean;
}

export interface NodalValues {
  name: string;
  /** Always those of three dimensions: `xx`, `xy`, ... A scalar has one, with an empty name. */
  components: string[];
  /** A row for each node of the result's mesh. Zero in materials that lack the quantity. */
  values: Float64Array;
  /** Of a complex solution: the same for its imaginary part. */
  imaginary?: Float64Array;
}

export class NodalFields {
  private readonly regions: { quantities: Quantities; space: NodalSpace; firstNode: number }[] = [];
  private readonly count: number = 0;

  constructor(private readonly model: Model) {
    for (const material of model.materials.keys()) {
      const space = model.space(model.partsOf(material), Math.min(model.orderOf(material), 2));
      this.regions.push({ quantities: new Quantities(model, material), space, firstNode: this.count });
      this.count += space.count;
    }
  }

  mesh(): ResultMesh {
    const points = new Float64Array(3 * this.count);
    const blocks = this.regions.flatMap(({ space, firstNode }, material) => {
      points.set(space.positions.view, 3 * firstNode);
      return [...space.parts].map(([{ type }, { nodes }]) => ({
        type: completeType(type.shape, space.order).name,
        nodes: nodes.view.map((node) => node + firstNode),
        material,
      }));
    });
    return { dimension: this.model.grid.dimension, points, blocks };
  }

  field(name: string): NodalValues {
    const { grid, scope } = this.model;
    const found = this.regions
      .map(({ quantities }) => quantities.values.get(name))
      .map((value) => value && (value instanceof Scalar ? { rank: 0, entries: [value] } : value));
    const rank = found.find(Boolean)?.rank;
    if (rank === undefined)
      throw unknownName(
        "field",
        name,
        this.regions.flatMap(({ quantities }) => [...quantities.values.keys()]),
      );
    const components = indexTuples(rank).map(indexName);
    const values = new Float64Array(this.count * components.length);
    this.regions.forEach(({ quantities, space, firstNode }, material) => {
      if (found[material]?.rank !== rank) return;
      const program = quantities.smooth(found[material].entries);
      scope.temporary((scratch) => {
        const table = scratch.doubles(space.count * components.length);
        for (const part of space.parts.keys()) sampleNodes(grid, space, part, program, table);
        values.set(table.view, firstNode * components.length);
      });
    });
    return { name, components, values };
  }
}
