// Screens the faces on a boundary for those that may lie on each other.
import { Doubles, Ints } from "../memory";
import { BOX, boxesAround, BoxTree } from "./box-tree";

/** The cosine between the normals of faces that may lie on each other, on a coarsely meshed curve too. */
const OPPOSED = -0.7;

@unmanaged
export class Faces {
  coordinates: Doubles;
  /** Four for each face, padded with -1. */
  vertices: Ints;
  /** 1 or -1: what turns the normal of the vertices outwards. That of a single vertex is along x. */
  signs: Ints;
  centres: Doubles;
  normals: Doubles;
  /** A length, or the root of twice an area. */
  sizes: Doubles;
  boxes: Doubles;
}

/** Sets the faces' centres, normals and sizes, and their boxes with a margin: a share of the size, or `leastGap`. */
export function measureFaces(faces: Faces, count: i32, share: f64, leastGap: f64): void {
  for (let face = 0; face < count; face++) {
    const vertices = faces.vertices.from(4 * face);
    let corners = 4;
    while (vertices[corners - 1] < 0) corners--;
    faces.sizes[face] = setNormal(faces, face, corners);
    const margin = max(share * faces.sizes[face], leastGap);
    const box = faces.boxes.from(BOX * face);
    for (let i = 0; i < 3; i++) {
      let sum: f64 = 0;
      box[i] = Infinity;
      box[3 + i] = -Infinity;
      for (let a = 0; a < corners; a++) {
        const x = faces.coordinates[3 * vertices[a] + i];
        sum += x;
        box[i] = min(box[i], x - margin);
        box[3 + i] = max(box[3 + i], x + margin);
      }
      faces.centres[3 * face + i] = sum / corners;
    }
  }
}

/** That of a polygon is the cross product of its diagonals. Returns the face's size. */
function setNormal(faces: Faces, face: i32, corners: i32): f64 {
  const vertices = faces.vertices.from(4 * face);
  const a = faces.coordinates.from(3 * vertices[0]);
  const b = faces.coordinates.from(3 * vertices[1 % corners]);
  const c = faces.coordinates.from(3 * vertices[2 % corners]);
  const d = faces.coordinates.from(3 * vertices[3 % corners]);
  const n = faces.normals.from(3 * face);
  n[0] = corners == 1 ? 1 : b[1] - a[1];
  n[1] = a[0] - b[0];
  for (let i = 0; corners > 2 && i < 3; i++) {
    const j = (i + 1) % 3;
    const k = (i + 2) % 3;
    n[i] = (c[j] - a[j]) * (d[k] - b[k]) - (c[k] - a[k]) * (d[j] - b[j]);
  }
  const length = sqrt(n[0] * n[0] + n[1] * n[1] + n[2] * n[2]);
  for (let i = 0; i < 3; i++) n[i] = (n[i] / length) * faces.signs[face];
  return corners > 2 ? sqrt(length) : corners == 2 ? length : 0;
}

/** Lists the faces near one whose normals oppose its own. Returns their number, or -1 if one has the same centre. */
export function opposedFaces(faces: Faces, tree: BoxTree, face: i32, leastGap: f64, found: Ints): i32 {
  let count = 0;
  for (let k = 0, near = boxesAround(tree, face, found); k < near; k++) {
    const other = found[k];
    let cosine: f64 = 0;
    let distance: f64 = 0;
    for (let i = 0; i < 3; i++) {
      cosine += faces.normals[3 * face + i] * faces.normals[3 * other + i];
      distance = max(distance, abs(faces.centres[3 * face + i] - faces.centres[3 * other + i]));
    }
    if (distance <= leastGap) return -1;
    if (cosine < OPPOSED) found[count++] = other;
  }
  return count;
}
