// The sections of MSH 2.2. Each element carries the tag of one physical group, and is repeated for any other.
import type { IntList } from "../list.js";
import type { Layout } from "../records-builder.js";
import { gmshLayout } from "./elements.js";
import { type GmshState, keyOf, type Sections } from "./state.js";

/** The count is a line of text in binary files too. */
function readCount(state: GmshState, limit: "nodes" | "cells"): number {
  const count = state.counted(state.file.integer(), limit);
  if (state.file.isBinary) state.file.skipLine();
  return count;
}

function readNodes(state: GmshState, isParametric = false): void {
  const { values, nodes, mesh } = state;
  for (let left = readCount(state, "nodes"); left > 0; left--) {
    nodes.add(values.int());
    mesh.addNode(values.double(), values.double(), values.double());
    if (!isParametric) continue;
    // A node has one parameter on a curve and two on a surface.
    const dimension = values.int();
    values.int(); // The entity's tag.
    for (let k = 0; k < dimension % 3; k++) values.double();
  }
}

function readElements(state: GmshState): void {
  const { values, file } = state;
  const readElement = elementReader(state);
  for (let left = readCount(state, "cells"); left > 0;) {
    if (file.isBinary) {
      const layout = gmshLayout(values.int());
      const count = values.int();
      const tags = values.int();
      if (count < 0 || count > left) throw file.fault(`a block of ${count} elements, where ${left} are left`);
      for (let k = 0; k < count; k++) readElement(values.int(), layout, tags);
      left -= count;
    } else {
      readElement(values.int(), gmshLayout(values.int()), values.int());
      left--;
    }
  }
}

/** Reads the tags and nodes of an element. The first tag is its group, or 0 for none. */
function elementReader(state: GmshState): (label: number, layout: Layout, tags: number) => void {
  const { values, mesh } = state;
  let last: { layout: Layout; tag: number; group: IntList } | undefined;
  return (label, layout, tags) => {
    const tag = state.counted(tags) > 0 ? Math.abs(values.int()) : 0;
    for (let k = 1; k < tags; k++) values.int();
    state.readElement(layout, label, values.int);
    if (tag === 0) return;
    if (last?.tag !== tag || last.layout !== layout)
      last = { layout, tag, group: state.group(keyOf(layout.type.shape.dimension, tag)) };
    last.group.push(mesh.elementCount - 1);
  };
}

function readPeriodic(state: GmshState): void {
  const { text, file } = state;
  for (let left = state.counted(text.int()); left > 0; left--) {
    state.list(3, text.int);
    const hasAffine = file.sees("Affine") && file.word() === "Affine";
    state.readLink(hasAffine ? state.list(16, text.double) : [], text.int);
  }
}

export const VERSION_2: Sections = new Map([
  ["Nodes", (state: GmshState) => readNodes(state)],
  ["ParametricNodes", (state) => readNodes(state, true)],
  ["Elements", readElements],
  ["Periodic", readPeriodic],
]);
