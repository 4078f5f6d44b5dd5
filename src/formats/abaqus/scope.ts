// The labels and set names of one instance, or of the assembly, which reaches into instances as `Bolt-1.Head`.
import { InputError } from "../../base/errors.js";
import { intList, type IntList } from "../list.js";
import { Numbering } from "../numbering.js";
import { quoted } from "../scanner.js";
import type { Fields } from "./fields.js";

export interface NamedSet {
  /** As it was first written. */
  name: string;
  members: IntList;
  /** The first item that it lists and the deck does not define, such as `node 99`. */
  missing?: string;
}

/** What a name or a label stands for. */
export interface Listed extends Pick<NamedSet, "missing"> {
  members: ArrayLike<number> & Iterable<number>;
}

/** Sets by their names in capitals. */
export class SetTable extends Map<string, NamedSet> {
  /** A set to add to. */
  open(name: string): NamedSet {
    const key = name.toUpperCase();
    if (!this.has(key)) this.set(key, { name, members: intList() });
    return this.get(key)!;
  }
}

/** The nodes or the elements of a scope, which follow one another in the mesh from `first`. */
export class Items {
  readonly numbering: Numbering;
  readonly sets = new SetTable();

  constructor(
    kind: Numbering["kind"],
    readonly first: number,
  ) {
    this.numbering = new Numbering(kind);
  }

  indexOf(label: number): number {
    return this.first + this.numbering.positionOf(label);
  }

  labelled(label: number): Listed {
    const position = this.numbering.find(label);
    return position < 0
      ? { members: [], missing: `${this.numbering.kind} ${label}` }
      : { members: [this.first + position] };
  }

  /** The set of a name, or the one item whose label it is. */
  find(name: string): Listed | undefined {
    if (/^\d+$/.test(name)) return this.labelled(Number(name));
    const set = this.sets.get(name.toUpperCase());
    return set && { members: set.members.data.subarray(0, set.members.length), missing: set.missing };
  }
}

export type ItemKind = "nodes" | "elements";

export class Scope {
  readonly nodes: Items;
  readonly elements: Items;
  /** The three things that *SURFACE defines. `sheets` are whole shells, where a side such as SPOS is named. */
  readonly faces = new SetTable();
  readonly sheets = new SetTable();
  readonly nodeSurfaces = new SetTable();

  /** `instances` are by their names in capitals. */
  constructor(
    firstNode: number,
    firstElement: number,
    readonly instances: ReadonlyMap<string, Scope>,
  ) {
    this.nodes = new Items("node", firstNode);
    this.elements = new Items("element", firstElement);
  }

  /** What a name stands for: a label or a set, with or without an instance before it. */
  resolve(kind: ItemKind, name: string): Listed {
    const dot = name.indexOf(".");
    const instance = dot > 0 ? this.instances.get(name.slice(0, dot).toUpperCase()) : undefined;
    const found = this[kind].find(name) ?? instance?.[kind].find(name.slice(dot + 1));
    if (found) return found;
    throw new InputError("invalid-mesh", `no set of ${kind} ${quoted(name)} is defined above this line`);
  }

  /** The one node that a field names. */
  node(fields: Fields): number {
    const { value } = fields;
    if (Number.isInteger(value)) return this.nodes.indexOf(value);
    if (!/\.\d+$/.test(fields.text) || !Number.isNaN(value)) throw fields.file.expected("the number of a node");
    const { members, missing } = this.resolve("nodes", fields.text);
    if (members.length > 0) return members[0];
    throw fields.file.fault(`${missing ?? quoted(fields.text)} is not defined`);
  }
}
