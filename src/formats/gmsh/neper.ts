// The sections that Neper adds to a Gmsh file. Its grains are the physical groups of the highest dimension.
import { FACE_WIDTH, type MeshSet, type Orientations, paddedFace } from "../../mesh/mesh.js";
import { intList, type IntList } from "../list.js";
import { type GmshState, keyOf } from "./state.js";

type OrientationTable = NonNullable<Orientations["ofElements"]>;

export class Neper {
  readonly sections: ReadonlyMap<string, () => void> = new Map([
    ["MeshVersion", (): void => void (this.version = this.state.file.word())],
    ["ElsetCrySym", () => void (this.symmetry = this.state.file.word())],
    ["NSets", () => this.readSets("nodes", (members) => members.push(this.readNode()))],
    ["Fasets", () => this.readFaceSets()],
    ["Periodicity", () => this.readPeriodicity()],
    ["ElsetOrientations", () => void (this.ofGrains = this.readOrientations("grain"))],
    ["ElementOrientations", () => void (this.ofElements = this.readOrientations("element"))],
    ["Groups", () => this.readPhases()],
  ]);
  private version?: string;
  private symmetry?: string;
  private ofElements?: OrientationTable;
  /** Both by the tag of a grain. */
  private ofGrains?: OrientationTable;
  private readonly phaseOf = new Map<number, number>();

  constructor(private readonly state: GmshState) {}

  /** Adds what refers to grains, once all groups and their names are known. */
  finish(): Orientations | undefined {
    const { state, ofGrains, ofElements, version, symmetry } = this;
    const { dimension } = state.mesh;
    for (const [grain, phase] of this.phaseOf) {
      const members = state.group(keyOf(dimension, grain)).toArray();
      state.mesh.addSet({ name: `group${phase}`, kind: "cells", members });
    }
    const named = Array.from(
      ofGrains?.rows ?? [],
      ([grain, orientation]) => [state.nameOf(keyOf(dimension, grain)), orientation] as const,
    );
    const descriptor = (ofGrains ?? ofElements)?.descriptor;
    return descriptor === undefined ? undefined : { descriptor, version, symmetry, bySet: new Map(named), ofElements };
  }

  private readCount(): number {
    return this.state.counted(this.state.file.integer());
  }

  private readNode(): number {
    return this.state.nodes.positionOf(this.state.file.integer());
  }

  private readSets(kind: MeshSet["kind"], readMember: (members: IntList) => void): void {
    const { file, mesh } = this.state;
    for (let sets = this.readCount(); sets > 0; sets--) {
      const name = file.word();
      const count = this.readCount();
      const members = intList();
      mesh.setMembers.spend(count);
      for (let k = 0; k < count; k++) readMember(members);
      mesh.addSet({ name, kind, members: members.toArray() });
    }
  }

  /** A face is a line with an element and the face's nodes, among which the vertices need not come first. */
  private readFaceSets(): void {
    const { file, mesh } = this.state;
    const isVertex = new Uint8Array(mesh.nodeCount);
    mesh.setMembers.spend(mesh.elementCount);
    for (let k = 0; k < mesh.elementCount; k++) {
      for (const node of mesh.nodesOf(k).subarray(0, mesh.typeOf(k).shape.vertices.length)) isVertex[node] = 1;
    }
    this.readSets("faces", (members) => {
      const vertices = [];
      file.integer();
      while (file.lineGoesOn() && vertices.length <= FACE_WIDTH) {
        const node = this.readNode();
        if (isVertex[node]) vertices.push(node);
      }
      if (vertices.length === 0 || vertices.length > FACE_WIDTH) throw file.fault("these nodes do not form a face");
      for (const vertex of paddedFace(vertices)) members.push(vertex);
    });
  }

  /** Each pair is followed by the periods that lie between its nodes, which their positions tell too. */
  private readPeriodicity(): void {
    const { file, periodic, entities } = this.state;
    const pairs = intList();
    for (let left = this.readCount(); left > 0; left--) {
      pairs.push(this.readNode());
      pairs.push(this.readNode());
      file.skipLine();
    }
    entities.spend();
    periodic.push({ pairs: pairs.toArray() });
  }

  private readOrientations(kind: "grain" | "element"): OrientationTable {
    const { file, entities } = this.state;
    const count = this.readCount();
    entities.spend(count);
    const descriptor = file.word();
    const rows = new Map<number, number[]>();
    let width: number | undefined;
    for (let k = 0; k < count; k++) {
      const number = file.integer();
      const values = [] as number[];
      // No descriptor has more entries than a rotation matrix.
      while (file.lineGoesOn() && values.length < 9) values.push(file.number());
      width ??= values.length;
      if (values.length !== width || width < 3) throw file.fault(`the orientation of ${kind} ${number} is incomplete`);
      rows.set(number, values);
    }
    return { descriptor, rows };
  }

  private readPhases(): void {
    const { file, entities } = this.state;
    if (file.word() !== "elset") throw file.expected("'elset'");
    const count = this.readCount();
    entities.spend(count);
    for (let k = 0; k < count; k++) this.phaseOf.set(file.integer(), file.integer());
  }
}
