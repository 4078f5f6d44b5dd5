// Reads Gmsh's MSH format, versions 2.2 and 4.1, in ASCII and binary.
import type { MeshRecords } from "../../mesh/records.js";
import { quoted, type Scanner } from "../scanner.js";
import { Neper } from "./neper.js";
import { dimensionOf, GmshState, keyOf, type Sections } from "./state.js";
import { binaryValues } from "./values.js";
import { VERSION_2 } from "./version2.js";
import { VERSION_4 } from "./version4.js";

const SAVE_AGAIN = "save the mesh in version 4.1 or 2.2, as with 'gmsh -format msh41'";

export function readGmsh(file: Scanner): MeshRecords {
  return file.placing(() => new GmshReader(file).read());
}

class GmshReader {
  private readonly state: GmshState;
  private readonly neper: Neper;
  private readonly unread = new Set<string>();
  private sections?: Sections;
  private format = "";

  constructor(private readonly file: Scanner) {
    this.state = new GmshState(file);
    this.neper = new Neper(this.state);
  }

  read(): MeshRecords {
    this.readSections();
    const { file, state, format } = this;
    const orientations = this.neper.finish();
    for (const [key, members] of state.groups) {
      state.mesh.addSet({ name: state.nameOf(key), kind: "cells", members: members.toArray() });
    }
    this.addEmptyGroups();
    return {
      ...state.mesh.finish(),
      repeatsCells: this.sections === VERSION_2,
      periodic: state.periodic,
      orientations,
      source: { format: `gmsh ${format} ${file.isBinary ? "binary" : "ascii"}`, unread: [...this.unread] },
    };
  }

  /** Groups with a name but no elements are kept, so that `where` can say that they are empty. */
  private addEmptyGroups(): void {
    const { mesh, names, groups } = this.state;
    for (const [key, name] of names) {
      const kind = (["cells", "faces"] as const)[mesh.dimension - dimensionOf(key)] ?? "nodes";
      if (!groups.has(key)) mesh.addSet({ name, kind, members: new Int32Array(0) });
    }
  }

  private readSections(): void {
    const { file } = this;
    while (file.peek() !== undefined) {
      this.state.entities.spend();
      const heading = file.line();
      if (!/^\$(?!End)\w+$/.test(heading)) throw file.expected("a section, such as $Nodes");
      this.readSection(heading.slice(1));
    }
  }

  private readSection(name: string): void {
    const { file, state, sections } = this;
    if (!sections && ["NOD", "Nodes", "Elements"].includes(name))
      throw file.fault(`there is no $MeshFormat above this; ${SAVE_AGAIN}`);
    const read = sections?.get(name) ?? this.neper.sections.get(name);
    if (name === "MeshFormat") this.readFormat();
    else if (name === "PhysicalNames") this.readNames();
    else if (read) read(state);
    else this.skipSection(name);
    const end = file.line();
    // Neper's manual gives the shorter form.
    if (end !== `$End${name}` && !(name === "ElsetOrientations" && end === "$EndOrientations"))
      throw file.expected(`$End${name}`);
  }

  private skipSection(name: string): void {
    const end = this.file.find(`$End${name}`);
    if (end < 0) throw this.file.fault(`$${name} has no $End${name}; is the file cut off?`);
    this.file.at = end;
    this.unread.add(`$${name}`);
  }

  private readFormat(): void {
    const { file, state } = this;
    const version = file.number();
    const isBinary = file.integer() === 1;
    const size = file.integer();
    this.format = version.toFixed(1);
    this.sections = version >= 2 && version < 3 ? VERSION_2 : version === 4.1 ? VERSION_4 : undefined;
    if (!this.sections) throw file.fault(`version ${this.format} of Gmsh's format is not supported; ${SAVE_AGAIN}`);
    if (isBinary && size !== 8 && !(size === 4 && version === 4.1))
      throw file.fault(`binary numbers of ${size} bytes are not supported`);
    if (isBinary) file.skipLine();
    state.values = isBinary ? binaryValues(file, size) : state.text;
    file.isBinary = isBinary;
  }

  private readNames(): void {
    const { file, state } = this;
    state.list(file.integer(), () => {
      const line = file.line();
      const [, dimension, tag, name] = /^([0-3])\s+-?(\d+)\s+(\S.*)$/s.exec(line) ?? [];
      if (!name) throw file.fault(`expected a dimension, a tag and a name, but found ${quoted(line)}`);
      state.names.set(keyOf(Number(dimension), Number(tag)), name.replace(/^"(.*)"$/s, "$1"));
    });
  }
}
