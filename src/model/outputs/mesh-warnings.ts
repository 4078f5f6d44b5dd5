// Warnings about a mesh that cannot show what the theory predicts.
import type { Warning } from "../../base/warnings.js";
import { cellNodes, meanPoint, pointAt } from "../../mesh/mesh.js";
import { cross, difference, dotProduct, lengthOf } from "../../mesh/shapes.js";
import { DISPLACEMENT, isFlux } from "../../theory/fields.js";
import type { Laws } from "../laws/laws.js";
import { constrainsVolume, isBox } from "../spaces/unknowns.js";
import type { Model } from "../state/model.js";

/** What is worth a warning before any condition is known. */
export function modelWarnings({ model, cautions: onFaces }: Laws): Warning[] {
  const cautions = new Set([...model.materials.flatMap((material) => material.cautions), ...onFaces]);
  const ofMaterials = [...cautions].map((message): Warning => ({ code: "material", message }));
  return [...ofMaterials, ...omissionWarnings(model), ...straighteningWarnings(model), ...lockingWarnings(model)];
}

/**
 * Linear displacements cannot keep the volume at every point, as plastic flow does. A box can in the mean, with a
 * pressure. A triangle or a tetrahedron has one strain, and so no freedom to spare even then.
 */
function lockingWarnings({ grid, unknowns, materials }: Model): Warning[] {
  for (const { type, material } of grid.dimension > 1 ? grid.parts : []) {
    const [first, ...others] = unknowns.ofMaterial[material];
    if ((unknowns.nodal.get(DISPLACEMENT) ?? first).space.order > 1) continue;
    if (others.some((field) => field.declaration.plastic && !isFlux(field) && field.width > 1)) {
      const fact = "the strain of linear displacements jumps between cells, so a continuous plastic strain locks them";
      return [{ code: "locking", message: `materials[${material}].orders: ${fact}; leave the order at 2` }];
    }
    const hasPressure = others.some(constrainsVolume);
    if (hasPressure ? isBox(type.shape) : !materials[material].quantities.has("plasticStrain")) continue;
    const fact = `linear displacements on cells of the type ${type.name} lock where the volume is kept, as in plastic flow`;
    const boxes = `use quadrilaterals or hexahedra${hasPressure ? "" : " with 'dilatation: mean', if the theory has that"}`;
    const message = `materials[${material}].orders: ${fact}; leave the order at 2, or ${boxes}`;
    return [{ code: "locking", message }];
  }
  return [];
}

function omissionWarnings({ body: { mesh } }: Model): Warning[] {
  if (!mesh.omitted?.length) return [];
  const fact = `the elements of type ${mesh.omitted.join(", ")} have a lower dimension than the cells, and carry no load`;
  return [{ code: "omitted-elements", message: `mesh: ${fact}; model them as cells if they matter` }];
}

/** A warning if cells with curved edges are taken as straight. */
function straighteningWarnings({ grid, isStraight, unknowns }: Model): Warning[] {
  const { points } = grid.mesh;
  for (const part of isStraight ? grid.parts.filter(({ type }) => type.order > 1) : []) {
    const edges = [...part.type.nodes.entries()].filter(([, vertices]) => vertices.length === 2);
    for (let index = 0; index < part.count; index++) {
      const nodes = cellNodes(part, index);
      const isBent = edges.some(([middle, [a, b]]) => {
        const bulge = difference(pointAt(points, nodes[middle]), meanPoint(points, [nodes[a], nodes[b]]));
        const edge = difference(pointAt(points, nodes[a]), pointAt(points, nodes[b]));
        return lengthOf(cross(bulge, edge)) > 1e-4 * dotProduct(edge, edge);
      });
      if (!isBent) continue;
      const cell = grid.describeCell(part.cells[index]);
      const cause = [...unknowns.nodal.values()].some(({ space }) => space.hasDerivativeNodes)
        ? "as Argyris triangles are; keep the edges on curves short"
        : "since the fields are linear; raise their order to keep the curves";
      const message = `curved cells such as ${cell} are taken as straight, ${cause}`;
      return [{ code: "straightened-cells", message }];
    }
  }
  return [];
}
