// Collects the nodes, elements and sets that a reader finds, within the limits.
import { InputError } from "../base/errors.js";
import { requireWithin } from "../base/limits.js";
import { CELL_TYPES, type CellType, type CellTypeName, nodeOrder } from "../mesh/cell-types.js";
import { cellCount, type MeshSet } from "../mesh/mesh.js";
import type { MeshRecords } from "../mesh/records.js";
import { Allowance } from "./allowance.js";
import { doubleList, intList, type IntList, type List } from "./list.js";

/** A format's element: our cell, and where each of our nodes stands in the format's list. */
export interface Layout {
  type: CellType;
  order: readonly number[];
}

/** `further` lists the nodes after the vertices in the format's order, where that is not ours. */
export function layout(name: CellTypeName, further?: string): Layout {
  const type = CELL_TYPES[name];
  return { type, order: further ? nodeOrder(type, further) : [...type.nodes.keys()] };
}

interface GrowingBlock {
  type: CellType;
  nodes: IntList;
  labels: List<Float64Array>;
}

/** Until `finish`, elements are counted in the order in which they were added. */
export class RecordsBuilder {
  readonly points = doubleList();
  readonly setMembers = new Allowance("setMembers");
  private readonly setCount = new Allowance("headings");
  private readonly sets: MeshSet[] = [];
  /** One for each type, however the file mixes them. */
  private readonly blocks: GrowingBlock[] = [];
  private readonly blockOfElement = intList();
  private readonly indexInBlock = intList();

  get nodeCount(): number {
    return this.points.length / 3;
  }

  get elementCount(): number {
    return this.blockOfElement.length;
  }

  get dimension(): number {
    return Math.max(0, ...this.blocks.map(({ type }) => type.shape.dimension));
  }

  addNode(x: number, y: number, z: number): void {
    requireWithin("nodes", this.nodeCount + 1);
    if (!(Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z)))
      throw new InputError("invalid-mesh", "a node's coordinate is not a finite number");
    this.points.push(x);
    this.points.push(y);
    this.points.push(z);
  }

  /** `nodes` are in the order of the file's format. */
  addElement({ type, order }: Layout, nodes: ArrayLike<number>, label: number): void {
    requireWithin("cells", this.elementCount + 1);
    let b = 0;
    while (b < this.blocks.length && this.blocks[b].type !== type) b++;
    const block = (this.blocks[b] ??= { type, nodes: intList(), labels: doubleList() });
    this.blockOfElement.push(b);
    this.indexInBlock.push(block.labels.length);
    block.labels.push(label);
    for (let a = 0; a < order.length; a++) block.nodes.push(nodes[order[a]]);
  }

  typeOf(element: number): CellType {
    return this.blocks[this.blockOfElement.data[element]].type;
  }

  nodesOf(element: number): Int32Array {
    const { type, nodes } = this.blocks[this.blockOfElement.data[element]];
    const start = this.indexInBlock.data[element] * type.nodes.length;
    return nodes.data.subarray(start, start + type.nodes.length);
  }

  addSet(set: MeshSet): void {
    this.setCount.spend();
    this.sets.push(set);
  }

  finish(): MeshRecords {
    if (this.elementCount === 0)
      throw new InputError("invalid-mesh", "the file has no elements; save it after meshing");
    const blocks = this.blocks.map(({ type, nodes, labels }) => ({
      type,
      nodes: nodes.toArray(),
      labels: labels.toArray(),
    }));
    let total = 0;
    const starts = blocks.map((block) => (total += cellCount(block)) - cellCount(block));
    const renumbered = (element: number): number =>
      starts[this.blockOfElement.data[element]] + this.indexInBlock.data[element];
    const sets = this.sets.map((set) =>
      set.kind === "cells" ? { ...set, members: set.members.map(renumbered) } : set,
    );
    return { points: this.points.toArray(), blocks, sets };
  }
}
