// What the sections of a Gmsh file have given so far.
import { type LIMITS, requireWithin } from "../../base/limits.js";
import type { PeriodicLink } from "../../mesh/mesh.js";
import { Allowance } from "../allowance.js";
import { intList, type IntList } from "../list.js";
import { Numbering } from "../numbering.js";
import { type Layout, RecordsBuilder } from "../records-builder.js";
import type { Scanner } from "../scanner.js";
import { asciiValues, type Values } from "./values.js";

const ENTITIES = ["point", "curve", "surface", "volume"];

/** Gmsh tells groups and entities apart by their dimension and tag. This is also the name of an unnamed group. */
export const keyOf = (dimension: number, tag: number): string => `${ENTITIES[dimension]}-${tag}`;
export const dimensionOf = (key: string): number => ENTITIES.indexOf(key.split("-")[0]);

export class GmshState {
  readonly mesh = new RecordsBuilder();
  readonly nodes = new Numbering("node");
  readonly entities = new Allowance("entities");
  /** The names and the elements of physical groups, and the groups of entities, all by `keyOf`. */
  readonly names = new Map<string, string>();
  readonly groups = new Map<string, IntList>();
  readonly groupsOfEntity = new Map<string, string[]>();
  readonly periodic: PeriodicLink[] = [];
  /** For the parts that are text in every file, and for those that are binary in a binary one. */
  readonly text: Values;
  values: Values;
  private readonly elementNodes = new Int32Array(27);

  constructor(readonly file: Scanner) {
    this.values = this.text = asciiValues(file);
  }

  /** A count from a header, checked against its limit and against the bytes that are left. */
  counted(count: number, limit?: keyof typeof LIMITS): number {
    if (limit) requireWithin(limit, count);
    if (count >= 0 && count <= this.file.remaining) return count;
    throw this.file.fault(`this announces ${count} entries, which the rest of the file cannot hold; is it cut off?`);
  }

  /** Reads a list that follows its length. */
  list<T>(count: number, read: () => T): T[] {
    this.entities.spend(this.counted(count));
    return Array.from({ length: count }, read);
  }

  group(key: string): IntList {
    if (!this.groups.has(key)) {
      this.entities.spend();
      this.groups.set(key, intList());
    }
    return this.groups.get(key)!;
  }

  nameOf(key: string): string {
    return this.names.get(key) || key;
  }

  readElement(layout: Layout, label: number, readTag: () => number): void {
    for (let a = 0; a < layout.order.length; a++) this.elementNodes[a] = this.nodes.positionOf(readTag());
    this.mesh.addElement(layout, this.elementNodes, label);
  }

  /** Reads the node pairs of a periodic link. `affine` is a 4 by 4 matrix, or empty. */
  readLink(affine: number[], readTag: () => number): void {
    const pairs = intList();
    for (let k = 2 * this.counted(readTag()); k > 0; k--) pairs.push(this.nodes.positionOf(readTag()));
    const rotation = affine.length === 16 ? [0, 4, 8].flatMap((row) => affine.slice(row, row + 3)) : undefined;
    this.entities.spend();
    this.periodic.push({ pairs: pairs.toArray(), rotation });
  }
}

export type Sections = ReadonlyMap<string, (state: GmshState) => void>;
