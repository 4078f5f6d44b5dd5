// *NSET, *ELSET and *SURFACE.
import { InputError } from "../../base/errors.js";
import { FACE_WIDTH, paddedFace } from "../../mesh/mesh.js";
import { firstRowsAlike } from "../../mesh/rows.js";
import { intList, type IntList } from "../list.js";
import type { RecordsBuilder } from "../records-builder.js";
import { quoted } from "../scanner.js";
import { FACES } from "./elements.js";
import type { Fields } from "./fields.js";
import type { Ranges } from "./geometry.js";
import type { Keyword } from "./keyword.js";
import type { ItemKind, Items, Scope } from "./scope.js";

export class SetReader {
  /** The faces of each element that no other element shares, as bits. */
  private freeFaces?: Uint8Array;

  constructor(
    private readonly mesh: RecordsBuilder,
    private readonly scope: Scope,
  ) {}

  /** Sets are read in order, since one that names another takes the members that it has by then. */
  read(keywords: readonly Keyword[], ranges: Ranges): void {
    for (const keyword of keywords) {
      keyword.placing(() => {
        if (keyword.name === "NODE") this.addRange(this.scope.nodes, keyword.value("NSET"), ranges.get(keyword)!);
        if (keyword.name === "ELEMENT")
          this.addRange(this.scope.elements, keyword.value("ELSET"), ranges.get(keyword)!);
        if (keyword.name === "NSET") this.readSet(keyword, "nodes");
        if (keyword.name === "ELSET") this.readSet(keyword, "elements");
      });
    }
    for (const keyword of keywords) if (keyword.name === "SURFACE") this.readSurface(keyword);
  }

  private add(members: IntList, more: ArrayLike<number>): void {
    this.mesh.setMembers.spend(more.length);
    for (let k = 0; k < more.length; k++) members.push(more[k]);
  }

  private addRange({ sets }: Items, name: string | undefined, [first, end]: [number, number]): void {
    if (!name) return;
    const members = sets.open(name);
    for (let item = first; item < end; item++) members.push(item);
  }

  private readSet(keyword: Keyword, kind: ItemKind): void {
    keyword.allow(keyword.name, "ELSET", "GENERATE", "INSTANCE", "INTERNAL", "UNSORTED");
    const members = this.scope[kind].sets.open(keyword.required(keyword.name));
    const source = this.sourceOf(keyword);
    const isGenerated = keyword.value("GENERATE") !== undefined;
    const elementSet = kind === "nodes" ? keyword.value("ELSET") : undefined;
    if (elementSet !== undefined) {
      for (const element of source.resolve("elements", elementSet)) this.add(members, this.mesh.nodesOf(element));
    }
    keyword.eachLine((fields) => {
      if (isGenerated) return this.generate(members, source[kind], fields);
      while (fields.nextFilled()) {
        if (Number.isInteger(fields.value)) members.push(source[kind].indexOf(fields.value));
        else this.add(members, source.resolve(kind, fields.text));
      }
    });
  }

  /** The scope whose labels a set lists. Within a part, where Neper writes INSTANCE too, that is the part. */
  private sourceOf(keyword: Keyword): Scope {
    const name = keyword.value("INSTANCE");
    const { instances } = this.scope;
    const source = name === undefined || instances.size === 0 ? this.scope : instances.get(name.toUpperCase());
    if (source) return source;
    throw keyword.fault(`there is no instance ${quoted(name!)}`);
  }

  /** Labels from a first to a last, in steps. Those that the numbering skips are left out. */
  private generate(members: IntList, { numbering, first }: Items, fields: Fields): void {
    const values = fields.numbers(3);
    const from = values[0];
    const to = values[1];
    const step = values[2] || 1;
    if (values.length === 0) return;
    if (![from, to, step].every(Number.isSafeInteger) || to < from || step < 0)
      throw fields.file.fault("GENERATE takes a first number, a last one that is no smaller, and a positive step");
    const { data, length } = numbering.labels;
    const count = Math.floor((to - from) / step) + 1;
    this.mesh.setMembers.spend(Math.min(count, length));
    // Whichever is shorter, the range or the list of all labels.
    for (let k = 0; k < Math.min(count, length); k++) {
      const label = count < length ? from + k * step : data[k];
      const position = label >= from && label <= to && (label - from) % step === 0 ? numbering.find(label) : -1;
      if (position >= 0) members.push(first + position);
    }
  }

  private readSurface(keyword: Keyword): void {
    const { scope } = this;
    const name = keyword.required("NAME");
    const isOfNodes = keyword.value("TYPE")?.toUpperCase() === "NODE";
    keyword.eachLine((fields) => {
      if (!fields.nextFilled()) return;
      const items = scope.resolve(isOfNodes ? "nodes" : "elements", fields.text);
      if (isOfNodes) return this.add(scope.nodeSurfaces.open(name), items);
      const side = fields.nextFilled() ? fields.text.toUpperCase() : "";
      this.mesh.setMembers.spend(items.length);
      if (side === "SPOS" || side === "SNEG") return this.add(scope.sheets.open(name), items);
      const members = scope.faces.open(name);
      for (const element of items) {
        for (const face of this.facesNamed(element, side)) this.add(members, this.faceOf(element, face));
      }
    });
  }

  private facesOf(element: number): number[][] {
    return FACES[this.mesh.typeOf(element).shape.name] ?? [];
  }

  private faceOf(element: number, face: number): number[] {
    const nodes = this.mesh.nodesOf(element);
    return paddedFace(this.facesOf(element)[face].map((vertex) => nodes[vertex]));
  }

  /** The face that S3 or a shell's E3 names, or without a name, those on the outside. */
  private facesNamed(element: number, side: string): number[] {
    const all = [...this.facesOf(element).keys()];
    if (side === "") return all.filter((face) => (this.freeFaces ??= this.findFreeFaces())[element] & (1 << face));
    const face = Number(/^[SE](\d)$/.exec(side)?.[1]) - 1;
    if (all.includes(face)) return [face];
    throw new InputError("invalid-mesh", `a ${this.mesh.typeOf(element).name} has no face ${quoted(side)}`);
  }

  private findFreeFaces(): Uint8Array {
    const { elementCount } = this.mesh;
    // The assembly sees all elements, and an instance its own.
    const start = this.scope.instances.size > 0 ? 0 : this.scope.elements.first;
    const rows = intList();
    for (let element = start; element < elementCount; element++) {
      for (const face of this.facesOf(element).keys()) for (const node of this.faceOf(element, face)) rows.push(node);
    }
    const first = firstRowsAlike(rows.toArray(), FACE_WIDTH);
    const uses = new Int32Array(first.length);
    for (const row of first) uses[row]++;
    const free = new Uint8Array(elementCount);
    for (let element = start, row = 0; element < elementCount; element++) {
      for (const face of this.facesOf(element).keys()) if (uses[first[row++]] === 1) free[element] |= 1 << face;
    }
    return free;
  }
}
