// The sections of MSH 4.1. Nodes and elements come in blocks by entity, and an entity lists its physical groups.
import { gmshLayout } from "./elements.js";
import { type GmshState, keyOf, type Sections } from "./state.js";

function skip(state: GmshState, count: number, read: () => number): void {
  for (let left = state.counted(count); left > 0; left--) read();
}

function readEntities(state: GmshState, arePartitioned = false): void {
  const { int, size, double } = state.values;
  if (state.mesh.elementCount > 0) throw state.file.fault("the entities must come before the elements");
  if (arePartitioned) {
    size();
    skip(state, 2 * size(), int);
  }
  state.list(4, size).forEach((count, dimension) => {
    state.entities.spend(state.counted(count));
    for (let k = 0; k < count; k++) {
      const entity = keyOf(dimension, int());
      // A border between partitions repeats the groups of the entity that it cuts, but is no part of them.
      const isBorder = arePartitioned && readParentDimension(state) !== dimension;
      // The box of an entity without a mesh may hold infinities.
      skip(state, dimension === 0 ? 3 : 6, state.file.isBinary ? double : () => state.file.word().length);
      const groups = state.list(size(), () => keyOf(dimension, Math.abs(int())));
      state.groupsOfEntity.set(entity, isBorder ? [] : [...new Set(groups)]);
      if (dimension > 0) skip(state, size(), int);
    }
  });
}

function readParentDimension(state: GmshState): number {
  const { int, size } = state.values;
  const dimension = int();
  int(); // The entity's tag.
  skip(state, size(), int);
  return dimension;
}

/** Reads the header that nodes and elements share, then each block. `detail` is what differs between the two. */
function readBlocks(
  state: GmshState,
  limit: "nodes" | "cells",
  readBlock: (dimension: number, entity: number, detail: number, count: number) => void,
): void {
  const { int, size } = state.values;
  const blocks = state.counted(size());
  const total = state.counted(size(), limit);
  skip(state, 2, size);
  let found = 0;
  for (let b = 0; b < blocks; b++) {
    const dimension = int();
    const entity = int();
    const detail = int();
    const count = state.counted(size(), limit);
    readBlock(dimension, entity, detail, count);
    found += count;
  }
  if (found !== total) throw state.file.fault(`the section announces ${total} ${limit}, but holds ${found}`);
}

function readNodes(state: GmshState): void {
  const { size, double } = state.values;
  readBlocks(state, "nodes", (dimension, _, isParametric, count) => {
    for (let k = 0; k < count; k++) state.nodes.add(size());
    for (let k = 0; k < count; k++) {
      state.mesh.addNode(double(), double(), double());
      if (isParametric) skip(state, dimension, double);
    }
  });
}

function readElements(state: GmshState): void {
  const { mesh, values } = state;
  readBlocks(state, "cells", (dimension, entity, code, count) => {
    const layout = gmshLayout(code);
    const first = mesh.elementCount;
    for (let k = 0; k < count; k++) state.readElement(layout, values.size(), values.size);
    for (const key of state.groupsOfEntity.get(keyOf(dimension, entity)) ?? []) {
      const group = state.group(key);
      mesh.setMembers.spend(Math.max(count, 1));
      for (let k = 0; k < count; k++) group.push(first + k);
    }
  });
}

function readPeriodic(state: GmshState): void {
  const { int, size, double } = state.values;
  for (let left = state.counted(size()); left > 0; left--) {
    skip(state, 3, int);
    state.readLink(state.list(size(), double), size);
  }
}

export const VERSION_4: Sections = new Map([
  ["Entities", (state: GmshState) => readEntities(state)],
  ["PartitionedEntities", (state) => readEntities(state, true)],
  ["Nodes", readNodes],
  ["Elements", readElements],
  ["Periodic", readPeriodic],
]);
