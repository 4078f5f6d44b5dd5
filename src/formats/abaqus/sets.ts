// *NSET, *ELSET and *SURFACE.
import { InputError } from "../../base/errors.js";
import type { IntList } from "../list.js";
import type { RecordsBuilder } from "../records-builder.js";
import { quoted } from "../scanner.js";
import { faceOf, facesOf, freeFaces } from "./faces.js";
import type { Fields } from "./fields.js";
import type { Listings } from "./geometry.js";
import type { Keyword } from "./keyword.js";
import type { Remarks } from "./remarks.js";
import type { ItemKind, Items, Listed, NamedSet, Scope } from "./scope.js";

export class SetReader {
  /** The faces of each element that no other cell shares, as bits. */
  private free?: Uint8Array;

  constructor(
    private readonly mesh: RecordsBuilder,
    private readonly scope: Scope,
    private readonly shells: IntList,
    private readonly remarks: Remarks,
  ) {}

  /** Sets are read in order, since one that names another takes the members that it has by then. */
  read(keywords: readonly Keyword[], listings: Listings): void {
    const { nodes, elements } = this.scope;
    for (const keyword of keywords) {
      keyword.placing(() => {
        if (keyword.name === "NODE") this.addListing(nodes, keyword.value("NSET"), listings.get(keyword)!);
        if (keyword.name === "ELEMENT") this.addListing(elements, keyword.value("ELSET"), listings.get(keyword)!);
        if (keyword.name === "NSET") this.readSet(keyword, "nodes");
        if (keyword.name === "ELSET") this.readSet(keyword, "elements");
      });
    }
    for (const keyword of keywords) if (keyword.name === "SURFACE") this.readSurface(keyword);
  }

  private add(set: NamedSet, { members, missing }: Listed): void {
    this.mesh.setMembers.spend(members.length);
    for (let k = 0; k < members.length; k++) set.members.push(members[k]);
    set.missing ??= missing;
  }

  private addListing({ sets }: Items, name: string | undefined, { data, length }: IntList): void {
    if (!name) return;
    const { members } = sets.open(name);
    for (let k = 0; k < length; k++) members.push(data[k]);
  }

  private readSet(keyword: Keyword, kind: ItemKind): void {
    keyword.expect(this.remarks, keyword.name, "ELSET", "GENERATE", "INSTANCE", "INTERNAL", "UNSORTED");
    const set = this.scope[kind].sets.open(keyword.required(keyword.name));
    const source = this.sourceOf(keyword);
    const isGenerated = keyword.value("GENERATE") !== undefined;
    const elementSet = kind === "nodes" ? keyword.value("ELSET") : undefined;
    if (elementSet !== undefined) {
      const { members, missing } = source.resolve("elements", elementSet);
      set.missing ??= missing;
      for (const element of members) this.add(set, { members: this.mesh.nodesOf(element) });
    }
    keyword.eachLine((fields) => {
      if (isGenerated) return this.generate(set.members, source[kind], fields);
      while (fields.nextFilled()) {
        const { value } = fields;
        this.add(set, Number.isInteger(value) ? source[kind].labelled(value) : source.resolve(kind, fields.text));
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
      this.addFaces(name, items, fields.nextFilled() ? fields.text.toUpperCase() : "");
    });
  }

  private addFaces(name: string, { members, missing }: Listed, side: string): void {
    const { mesh, scope } = this;
    mesh.setMembers.spend(members.length);
    const isSheet = (element: number): boolean =>
      /^S(POS|NEG|P|N)$/.test(side) || (this.shells.data[element] === 1 && /^S[12]$/.test(side));
    if (members.length === 0) this.add((isSheet(-1) ? scope.sheets : scope.faces).open(name), { members, missing });
    for (const element of members) {
      const faces = isSheet(element) ? undefined : this.facesNamed(element, side);
      if (!faces) this.add(scope.sheets.open(name), { members: [element], missing });
      else this.add(scope.faces.open(name), { members: faces.flatMap((face) => faceOf(mesh, element, face)), missing });
    }
  }

  /** The face that S3 or a shell's E3 names, or without a name, those on the outside. A shell's first edge is S3 too. */
  private facesNamed(element: number, side: string): number[] {
    const { mesh, scope } = this;
    const all = [...facesOf(mesh, element).keys()];
    if (side === "") {
      // The assembly sees all elements, and an instance its own.
      const free = (this.free ??= freeFaces(mesh, scope.instances.size > 0 ? 0 : scope.elements.first));
      return all.filter((face) => free[element] & (1 << face));
    }
    const first = side[0] === "S" && this.shells.data[element] === 1 ? 3 : 1;
    const face = Number(/^[SE](\d)$/.exec(side)?.[1]) - first;
    if (all.includes(face)) return [face];
    throw new InputError("invalid-mesh", `a ${mesh.typeOf(element).name} has no face ${quoted(side)}`);
  }
}
