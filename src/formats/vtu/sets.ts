// Sets from the arrays of a VTU file.
import { intList, type IntList } from "../list.js";
import type { RecordsBuilder } from "../records-builder.js";
import { type ArrayReader, countOf } from "./arrays.js";
import type { XmlElement } from "./xml.js";

/** An array whose name begins so is one set, of the cells or nodes where it is not zero. */
export const MASK_PREFIX = "set:";
/** An array with more values than this, and fewer than two cells to a value, numbers cells and does not group them. */
const MOST_SINGLE_CELLS = 1000;

export const nameOf = (array: XmlElement): string => array.attributes.get("Name") ?? "";

/** The cells or the nodes of all pieces, grouped by the values of arrays. */
export class Groups {
  readonly names = new Set<string>();
  /** The values of each array that gives sets, piece by piece. */
  private readonly pieces = new Map<string, { first: number; values: Float64Array }[]>();

  constructor(private readonly kind: "cells" | "nodes") {}

  /** Takes the arrays of a piece, whose `count` items follow `first`. */
  read(reader: ArrayReader, arrays: readonly XmlElement[], first: number, count: number): void {
    for (const array of arrays) {
      const name = nameOf(array);
      this.names.add(name);
      const isInteger = /^U?Int/.test(array.attributes.get("type") ?? "");
      // VTK's own arrays, such as vtkGhostType, are named so.
      const givesSets = name.startsWith(MASK_PREFIX) || (this.kind === "cells" && isInteger && !/^vtk[A-Z]/.test(name));
      if (!givesSets || countOf(array, "NumberOfComponents", "1") !== 1) continue;
      const piece = { first, values: reader.read(array, count) };
      if (!this.pieces.get(name)?.push(piece)) this.pieces.set(name, [piece]);
    }
  }

  /** Adds the sets to a mesh, and returns the names of the arrays that gave none. */
  addSets(mesh: RecordsBuilder): string[] {
    return [...this.names].filter((name) => {
      const groups = this.pieces.has(name) ? this.groupsOf(name) : undefined;
      for (const [value, members] of groups ?? []) {
        const setName = name.startsWith(MASK_PREFIX) ? name.slice(MASK_PREFIX.length) : `${name}-${value}`;
        mesh.setMembers.spend(members.length);
        mesh.addSet({ name: setName, kind: this.kind, members: members.toArray() });
      }
      return !groups;
    });
  }

  private groupsOf(name: string): [number, IntList][] | undefined {
    const pieces = this.pieces.get(name)!;
    const isMask = name.startsWith(MASK_PREFIX);
    const most = Math.max(MOST_SINGLE_CELLS, pieces.reduce((total, { values }) => total + values.length, 0) / 2);
    const groups = new Map<number, IntList>(isMask ? [[1, intList()]] : []);
    for (const { first, values } of pieces) {
      for (let k = 0; k < values.length; k++) {
        if (isMask && values[k] === 0) continue;
        const value = isMask ? 1 : values[k];
        if (!groups.has(value) && groups.set(value, intList()).size > most) return undefined;
        groups.get(value)!.push(first + k);
      }
    }
    return [...groups].sort(([a], [b]) => a - b);
  }
}
