// The faces of a deck's elements, in Abaqus's order.
import { FACE_WIDTH, paddedFace } from "../../mesh/mesh.js";
import { firstRowsAlike } from "../../mesh/rows.js";
import { intList } from "../list.js";
import type { RecordsBuilder } from "../records-builder.js";
import { FACES } from "./elements.js";

const MOST_VERTICES = 8;

export const facesOf = (mesh: RecordsBuilder, element: number): number[][] =>
  FACES[mesh.typeOf(element).shape.name] ?? [];

export function faceOf(mesh: RecordsBuilder, element: number, face: number): number[] {
  const nodes = mesh.nodesOf(element);
  return paddedFace(facesOf(mesh, element)[face].map((vertex) => nodes[vertex]));
}

/** For the elements from `start` on, the faces that no other cell has, as bits. */
export function freeFaces(mesh: RecordsBuilder, start: number): Uint8Array {
  const rows = intList();
  const cellOfRow = intList();
  const cells = cellsOf(mesh, start);
  cells.forEach((cell, k) => {
    for (const face of facesOf(mesh, start + k).keys()) {
      for (const node of faceOf(mesh, start + k, face)) rows.push(node);
      cellOfRow.push(cell);
    }
  });
  const first = firstRowsAlike(rows.toArray(), FACE_WIDTH);
  const isShared = new Uint8Array(first.length);
  first.forEach((original, row) => (isShared[original] |= Number(cellOfRow.data[row] !== cellOfRow.data[original])));
  const free = new Uint8Array(mesh.elementCount);
  for (let element = start, row = 0; element < mesh.elementCount; element++) {
    for (const face of facesOf(mesh, element).keys()) if (!isShared[first[row++]]) free[element] |= 1 << face;
  }
  return free;
}

/** A number for each element from `start` on, which is the same for those that are laid over each other. */
function cellsOf(mesh: RecordsBuilder, start: number): Int32Array {
  const rows = new Int32Array(MOST_VERTICES * (mesh.elementCount - start)).fill(-1);
  for (let element = start; element < mesh.elementCount; element++) {
    const { vertices } = mesh.typeOf(element).shape;
    rows.set(mesh.nodesOf(element).subarray(0, vertices.length), MOST_VERTICES * (element - start));
  }
  return firstRowsAlike(rows, MOST_VERTICES);
}
