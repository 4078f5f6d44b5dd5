import { InputError } from "../base/errors.js";
import { scramble } from "../mesh/rows.js";
import { doubleList } from "./list.js";

/**
 * From a file's labels for nodes or elements, which may have gaps and any order, to their positions in the file.
 * A `Map` is several times slower, and holds fewer entries than a mesh may have nodes.
 */
export class Numbering {
  readonly labels = doubleList();
  /** A hash table of positions plus one, for the labels that do not count up from the first. */
  private table = new Int32Array(16);
  private hashed = 0;

  constructor(readonly kind: "node" | "element") {}

  add(label: number): void {
    if (this.find(label) >= 0) throw new InputError("invalid-mesh", `${this.kind} ${label} is defined twice`);
    const position = this.labels.length;
    this.labels.push(label);
    if (label - this.labels.data[0] === position) return;
    if (2 * ++this.hashed > this.table.length) this.grow();
    this.table[this.slotOf(label)] = position + 1;
  }

  /** The position of a label, or -1. */
  find(label: number): number {
    const { data, length } = this.labels;
    const guess = label - data[0];
    return guess >= 0 && guess < length && data[guess] === label ? guess : this.table[this.slotOf(label)] - 1;
  }

  positionOf(label: number): number {
    const position = this.find(label);
    if (position >= 0) return position;
    throw new InputError("invalid-mesh", `${this.kind} ${label} is not defined`);
  }

  private slotOf(label: number): number {
    const { table, labels } = this;
    const mask = table.length - 1;
    let slot = scramble(label ^ scramble(label / 0x1_0000_0000)) & mask;
    while (table[slot] !== 0 && labels.data[table[slot] - 1] !== label) slot = (slot + 1) & mask;
    return slot;
  }

  private grow(): void {
    const full = this.table;
    this.table = new Int32Array(2 * full.length);
    for (const entry of full) if (entry !== 0) this.table[this.slotOf(this.labels.data[entry - 1])] = entry;
  }
}
