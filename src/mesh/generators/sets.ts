// The named sets of generated meshes.
import { FACE_WIDTH, type MeshSet } from "../mesh.js";

/** A material or a void. Phases are told apart by identity. */
export interface Phase {
  name: string;
  isVoid: boolean;
}

/** The sets of a face between two solid phases. */
export type InterfaceNaming = (one: Phase, other: Phase) => readonly string[];

export const namedInterfaces: InterfaceNaming = (one, other) => ["interfaces", [one.name, other.name].sort().join("/")];

/** Names that a phase cannot take, because other sets have them. */
export const RESERVED_NAME = /^(all|boundary|outer|wall|interfaces|side\d+|[xyz](min|max|(layer|interface)\d+))$|\//;

/** A face as a solid cell sees it. */
export interface Contact {
  phase: Phase;
  /** What lies across the face, in the next period if need be. Nothing lies across an outer face otherwise. */
  other: Phase | undefined;
  /** The outer sides that the face lies in. */
  sides: readonly string[];
}

/** The sets that a cell enters its face in. Of two cells that share a face, only one enters it. */
export function contactSets({ phase, other, sides }: Contact, naming: InterfaceNaming): readonly string[] {
  if (other?.isVoid) return ["wall", other.name];
  if (!other || other === phase) return sides;
  return sides.length > 0 || phase.name < other.name ? [...sides, ...naming(phase, other)] : [];
}

export class SetCollector {
  private readonly sets = new Map<string, { kind: MeshSet["kind"]; members: number[] }>();

  addCell(names: readonly string[], cell: number): void {
    for (const name of names) this.members(name, "cells").push(cell);
  }

  addFace(names: readonly string[], vertices: readonly number[]): void {
    for (const name of names) {
      const members = this.members(name, "faces");
      for (let k = 0; k < FACE_WIDTH; k++) members.push(vertices[k] ?? -1);
    }
  }

  finish(): MeshSet[] {
    return [...this.sets].map(([name, { kind, members }]) => ({ name, kind, members: Int32Array.from(members) }));
  }

  private members(name: string, kind: MeshSet["kind"]): number[] {
    if (!this.sets.has(name)) this.sets.set(name, { kind, members: [] });
    return this.sets.get(name)!.members;
  }
}
