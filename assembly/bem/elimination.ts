// Blocked L U of a full system with partial pivoting. Each column holds one equation, with its constant last, so the
// system is x' M + c' = 0. Eliminating c as one more row of L leaves a single substitution.
import { pack } from "../sparse/direct/lu";
import { addProduct } from "../dense/product";
import { addScaled, dot, largestEntry } from "../dense/vector";
import { Doubles, Ints } from "../memory";
import { JobKind, share } from "../threads";

export enum Elimination {
  /** Columns in a panel, and in a piece of its update. */
  Width = 48,
  /** What a thread needs for a packed piece and a tile. */
  Room = 2320,
}

@unmanaged
export class FullSystem {
  size: i32;
  entries: Doubles;
  pivots: Ints;
  /** The packed panel. */
  left: Doubles;
  rooms: Doubles;
  start: i32;

  @inline column(j: i32): Doubles {
    return this.entries.from(j * (this.size + 1));
  }
}

export function eliminatePanel(system: FullSystem, start: i32): void {
  const size = system.size;
  const end = min(start + Elimination.Width, size);
  system.start = start;
  for (let j = start; j < end; j++) {
    const column = system.column(j);
    applyPanel(system, column, j, size + 1);
    const pivot = j + largestEntry(column.from(j), size - j);
    system.pivots[j] = pivot;
    for (let k = 0; k <= j; k++) system.column(k).swap(j, pivot);
    for (let i = j + 1; i <= size; i++) column[i] /= column[j];
  }
  if (end == size) return;
  pack(system.left, system.column(start).from(end), 1, size + 1, size + 1 - end, end - start, 1);
  share(JobKind.Columns, changetype<usize>(system), (size - end + Elimination.Width - 1) / Elimination.Width);
}

/** Applies the panel's interchanges and columns before `end` to the rows of a column above `reach`. */
function applyPanel(system: FullSystem, column: Doubles, end: i32, reach: i32): void {
  for (let p = system.start; p < end; p++) column.swap(p, system.pivots[p]);
  for (let p = system.start; p < end; p++)
    addScaled(column.from(p + 1), -column[p], system.column(p).from(p + 1), reach - p - 1);
}

export function updateColumns(system: FullSystem, thread: i32, piece: i32): void {
  const depth: i32 = Elimination.Width;
  const height = system.size + 1;
  const end = system.start + depth;
  const first = end + piece * depth;
  const columns = min(depth, system.size - first);
  const room = system.rooms.from(thread * Elimination.Room);
  for (let j = 0; j < columns; j++) applyPanel(system, system.column(first + j), end, end);
  const top = system.column(first);
  pack(room, top.from(system.start), height, 1, columns, depth, -1);
  addProduct<f64>(top.from(end), height, height - end, columns, system.left, room, depth, room.from(depth * depth));
}

/** `x` has one entry more than there are unknowns, which becomes 1. */
export function substituteFull(system: FullSystem, x: Doubles): void {
  const size = system.size;
  x[size] = 1;
  for (let j = size - 1; j >= 0; j--) x[j] = -dot(system.column(j).from(j + 1), x.from(j + 1), size - j);
  for (let j = size - 1; j >= 0; j--) x.swap(j, system.pivots[j]);
}
