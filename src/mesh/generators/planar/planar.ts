// Meshes a plane region: figures -> arrangement of pieces -> border of segments -> triangles -> cells.
import { charge } from "../../../base/budget.js";
import { InputError } from "../../../base/errors.js";
import { requireWithin } from "../../../base/limits.js";
import { brief, formatPoint } from "../../../base/wording.js";
import type { CellType } from "../../cell-types.js";
import type { Mesh } from "../../mesh.js";
import type { Point } from "../../shapes.js";
import { combinations } from "../lattice.js";
import type { InterfaceNaming } from "../sets.js";
import { arrange, type Layout, topPhase } from "./arrangement.js";
import { Border } from "./border.js";
import { cellsOf } from "./cells.js";
import { Frame, RESOLUTION, type SizeField } from "./frame.js";
import { wrapped } from "./images.js";
import { type SizeCriteria, refine, trianglesIn } from "./refinement.js";
import { smoothed } from "./smoothing.js";

export interface PlanarRegion extends Layout {
  cellSize: SizeField;
  naming: InterfaceNaming;
  cellType: CellType;
}

const SMOOTHINGS = 2;
/** Places along each axis at which the number of cells is first estimated. */
const SAMPLES = 16;

export function planarMesh(region: PlanarRegion): Mesh {
  const frame = new Frame(region.outline.figure.bounds);
  const layout = wrapped(region, frame);
  const criteria = criteriaOf(region, frame);
  criteria.requireCount(fewestTriangles(layout, frame, criteria.sizeAt));
  const arrangement = arrange(layout, frame);
  if (arrangement.pieces.length === 0) throw new InputError("invalid-value", "the voids leave nothing to mesh");

  const border = new Border(arrangement, frame, layout, criteria.sizeAt);
  let free: Point[] = [];
  let mesh = refine(border, free, criteria);
  for (let pass = 0; pass < SMOOTHINGS; pass++) {
    free = smoothed(mesh, free.length);
    mesh = refine(border, free, criteria);
  }
  return { ...cellsOf(mesh, region.cellType, region.naming), ...tileOf(layout, frame) };
}

function tileOf({ outline, regions, isPeriodic }: Layout, { origin, size }: Frame): Pick<Mesh, "tile"> {
  const isTile = isPeriodic.includes(true) && !outline.figure.pairs && regions.some(({ phase }) => phase.isVoid);
  return isTile ? { tile: { origin, size, isPeriodic } } : {};
}

/** Triangles that are to be split into three quadrilaterals are twice the size of these. */
function criteriaOf({ cellSize, cellType }: PlanarRegion, { extent }: Frame): SizeCriteria {
  const [cells, scale] = cellType.shape.name === "triangle" ? [1, 1] : [3, 2];
  const checked = (size: number, place: Point): number => {
    if (size >= RESOLUTION * extent) return scale * Math.min(size, extent);
    const fault = `the cell size is ${Number.isNaN(size) ? "not a number" : brief(size)} at ${formatPoint(place, 2)}`;
    const advice = `it must be at least ${brief(RESOLUTION * extent)} everywhere, so bound it with max(...)`;
    throw new InputError("invalid-value", `${fault}; ${advice}`);
  };
  return {
    sizeAt: (places) => Float64Array.from(cellSize(places), (size, k) => checked(size, places[k])),
    requireCount: (triangles) => {
      requireWithin("cells", Math.round(cells * triangles));
      requireWithin(
        "generatedNodes",
        Math.round((triangles * (cellType.order * scale) * (cellType.order * scale)) / 2),
      );
    },
  };
}

/** The triangles that fill the solid at the largest size found in it. */
function fewestTriangles(layout: Layout, { origin, size }: Frame, sizeAt: SizeField): number {
  const along = size.map((length, axis) =>
    Array.from({ length: SAMPLES }, (_, k) => origin[axis] + (length * (k + 0.5)) / SAMPLES),
  );
  charge(30 * SAMPLES * SAMPLES * layout.outline.figure.sides.length);
  const solid = combinations(along).filter(
    (x) => layout.outline.figure.contains(x) && !topPhase(layout, (figure) => figure.contains(x)).isVoid,
  );
  if (solid.length === 0) return 0;
  return trianglesIn((size[0] * size[1] * solid.length) / (SAMPLES * SAMPLES), Math.max(...Array.from(sizeAt(solid))));
}
