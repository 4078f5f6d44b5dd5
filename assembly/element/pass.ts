// Assembly. A batch of cells is first formed in a slot: its law, its forces and its matrices. Slots are then added to the
// vectors and the sparse matrix, in the order of the cells. Threads form one round of batches while they add the round
// before, each to other entries, so every entry takes its terms in the same order on any number of threads.
import { Doubles, Ints, List } from "../memory";
import { addPlaced, Placement } from "../sparse/placement";
import { writeTable } from "../tape/run";
import { JobKind, share } from "../threads";
import { condense } from "./condensation";
import { listIndices, Term } from "./domain";
import { integrateForces } from "./interpolation";
import { firstFailure, isSymmetric } from "./status";
import { evaluateBatch, loadClock, Sweep } from "./sweep";
import { integrateCell, Tangent } from "./tangent";
import { addLift, addProducts, place, Target } from "./target";

/** Why a pass stops: a point fails, a tangent is not symmetric, or element-wise unknowns have no stiffness. */
export enum Fault {
  None,
  Point,
  Asymmetry,
  Singular,
}

/** What one thread works with. A pass without matrices has no tangent. */
@unmanaged
export class PassWorkspace {
  sweep: Sweep;
  conjugates: List<Term>;
  tangent: Tangent | null;
  /** Room for `addPlaced`. */
  position: Ints;
}

/** A batch between being formed and being added. Its arrays hold one cell after another. */
@unmanaged
export class Slot {
  cells: i32;
  /** With the place of its cell in the batch, and the status of a point that fails. */
  fault: i32;
  faultyCell: i32;
  status: i32;
  indices: Ints;
  forces: Doubles;
  sizes: Doubles;
  matrices: Doubles;
  placements: List<Placement>;
  memory: Doubles;
}

/** The arguments of the call in hand. The batches from `added` to `formed` wait in their slots. */
@unmanaged
export class PassState {
  residual: Doubles | null;
  magnitude: Doubles | null;
  target: Target | null;
  added: i32;
  formed: i32;
}

@unmanaged
export class Pass {
  workspaces: List<PassWorkspace>;
  /** One, or with threads two rounds of them. */
  slots: List<Slot>;
  batches: i32;
  /** The rows of a cell. */
  size: i32;
  /** The register of the status, or -1 if no point can fail. */
  status: i32;
  /** What `isSymmetric` is to compare. */
  mirrored: Ints | null;
  mirroredCount: i32;
  /** What the points remember from one iteration to the next. The last outputs of the tape renew it. */
  memory: Doubles | null;
  memoryColumns: i32;
  state: PassState;
  /** Of a fault, the place of the cell in the domain, and the status. */
  report: Ints;

  @inline slot(batch: i32): Slot {
    return this.slots[batch % this.slots.length];
  }
}

/** Adds `count` batches from `first` on, or those before the first that has a `Fault`, which is returned. */
export function runPass(
  pass: Pass,
  first: i32,
  count: i32,
  residual: Doubles,
  magnitude: Doubles | null,
  target: Target | null,
): i32 {
  pass.state.residual = residual;
  pass.state.magnitude = magnitude;
  pass.state.target = target;
  const end = first + count;
  const reached = pass.workspaces.length > 1 ? runShared(pass, first, end) : runAlone(pass, first, end);
  if (reached == end) return Fault.None;
  const slot = pass.slot(reached);
  pass.report[0] = reached * pass.workspaces[0].sweep.cellsPerBatch + slot.faultyCell;
  pass.report[1] = slot.status;
  return slot.fault;
}

function runAlone(pass: Pass, first: i32, end: i32): i32 {
  const workspace = pass.workspaces[0];
  for (let batch = first; batch < end; batch++) {
    formBatch(pass, workspace, batch);
    if (pass.slot(batch).fault != Fault.None) return batch;
    addVectors(pass, batch);
    addMatrices(pass, workspace, batch, 0, 1);
  }
  return end;
}

function runShared(pass: Pass, first: i32, end: i32): i32 {
  const state = pass.state;
  const threads = pass.workspaces.length;
  for (let thread = 0; thread < threads; thread++) loadClock(pass.workspaces[thread].sweep);
  state.added = state.formed = first;
  while (state.added < end) {
    const next = min(state.formed + pass.slots.length / 2, end);
    share(JobKind.Pass, changetype<usize>(pass), threads + 1 + next - state.formed);
    state.added = state.formed;
    while (state.formed < next && pass.slot(state.formed).fault == Fault.None) state.formed++;
    if (state.formed < next) end = state.formed;
  }
  return end;
}

/** The long pieces come first: a part of the matrix for each thread, and the vectors. Each of the rest forms a batch. */
export function runPassPiece(pass: Pass, thread: i32, piece: i32): void {
  const state = pass.state;
  const parts = pass.workspaces.length;
  const workspace = pass.workspaces[thread];
  if (piece > parts) formBatch(pass, workspace, state.formed + piece - parts - 1);
  else if (piece == parts) for (let batch = state.added; batch < state.formed; batch++) addVectors(pass, batch);
  else for (let batch = state.added; batch < state.formed; batch++) addMatrices(pass, workspace, batch, piece, parts);
}

function formBatch(pass: Pass, workspace: PassWorkspace, batch: i32): void {
  const sweep = workspace.sweep;
  const domain = sweep.domain;
  const slot = pass.slot(batch);
  const first = batch * sweep.cellsPerBatch;
  slot.cells = evaluateBatch(sweep, first);
  slot.fault = checkPoints(pass, sweep, slot);
  if (slot.fault != Fault.None) return;
  slot.forces.clear(slot.cells * pass.size);
  slot.sizes.clear(slot.cells * pass.size);
  for (let b = 0; b < slot.cells; b++) {
    const at = b * pass.size;
    listIndices(domain, domain.cells[first + b], slot.indices.from(at));
    integrateForces(domain, b, workspace.conjugates, slot.forces.from(at), slot.sizes.from(at));
    if (!workspace.tangent || formMatrix(pass, workspace, slot, b, domain.cells[first + b])) continue;
    slot.fault = Fault.Singular;
    slot.faultyCell = b;
    return;
  }
  const renewed = sweep.outputs.from(sweep.columns - pass.memoryColumns);
  writeTable(domain.registers, renewed, pass.memoryColumns, slot.cells * domain.points, slot.memory);
}

function checkPoints(pass: Pass, sweep: Sweep, slot: Slot): Fault {
  const domain = sweep.domain;
  const points = slot.cells * domain.points;
  const failure = pass.status < 0 ? -1 : firstFailure(domain.registers, pass.status, points);
  if (failure >= 0) {
    slot.faultyCell = failure / 256 / domain.points;
    slot.status = failure % 256;
    return Fault.Point;
  }
  const mirrored = pass.mirrored;
  return mirrored && !isSymmetric(domain.registers, mirrored, pass.mirroredCount, points)
    ? Fault.Asymmetry
    : Fault.None;
}

/** The condensed matrix of batch cell b, and its placement. Returns false if it cannot be condensed. */
function formMatrix(pass: Pass, workspace: PassWorkspace, slot: Slot, b: i32, cell: i32): bool {
  const tangent = changetype<Tangent>(workspace.tangent);
  const target = changetype<Target>(pass.state.target);
  const matrix = slot.matrices.from(b * pass.size * pass.size);
  const indices = slot.indices.from(b * pass.size);
  integrateCell(workspace.sweep.domain, b, tangent, matrix);
  const lift = target.lift;
  if (lift) addLift(tangent, matrix, indices, lift, slot.forces.from(b * pass.size));
  place(slot.placements[b], indices, tangent.nodal, target.reduction);
  const condensation = tangent.condensation;
  return !condensation || condense(condensation, cell, matrix);
}

/** Adds the forces and the products, and keeps the memory. That waits until now, so that none past a fault is renewed. */
function addVectors(pass: Pass, batch: i32): void {
  const slot = pass.slot(batch);
  const size = pass.size;
  const magnitude = pass.state.magnitude;
  addAt(changetype<Doubles>(pass.state.residual), slot.indices, slot.forces, slot.cells * size);
  if (magnitude) addAt(magnitude, slot.indices, slot.sizes, slot.cells * size);
  const sweep = pass.workspaces[0].sweep;
  const perCell = sweep.domain.points * pass.memoryColumns;
  const memory = pass.memory;
  if (memory) memory.from(batch * sweep.cellsPerBatch * perCell).copy(slot.memory, slot.cells * perCell);
  const target = pass.state.target;
  const products = target ? target.products : null;
  if (!products) return;
  const tangent = changetype<Tangent>(pass.workspaces[0].tangent);
  for (let b = 0; b < slot.cells; b++)
    addProducts(tangent, slot.matrices.from(b * size * size), slot.indices.from(b * size), products);
}

function addAt(sums: Doubles, indices: Ints, terms: Doubles, count: i32): void {
  for (let k = 0; k < count; k++) sums[indices[k]] += terms[k];
}

function addMatrices(pass: Pass, workspace: PassWorkspace, batch: i32, part: i32, parts: i32): void {
  const t = pass.state.target;
  if (!t) return;
  const slot = pass.slot(batch);
  const size = pass.size;
  for (let b = 0; b < slot.cells; b++) {
    const matrix = slot.matrices.from(b * size * size);
    addPlaced(t.pattern, t.values, t.upper, slot.placements[b], matrix, size, workspace.position, part, parts);
  }
}
