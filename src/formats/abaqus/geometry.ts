// *NODE and *ELEMENT.
import type { RecordsBuilder } from "../records-builder.js";
import { builtInLayout, isBeam, userLayout } from "./elements.js";
import type { Fields } from "./fields.js";
import type { Keyword } from "./keyword.js";
import { fromCylindrical, IN_PLACE, type Placement, systemPlacement } from "./placement.js";
import type { Scope } from "./scope.js";

/** The nodes or elements that a keyword defined, by their numbers in the mesh. */
export type Ranges = Map<Keyword, [first: number, end: number]>;

export class GeometryReader {
  /** The number of elements of each type, in all scopes. */
  readonly elementTypes = new Map<string, number>();
  readonly dimensionOfType = new Map<string, number>();
  /** The first node of the current scope, and the number of axes up to the last along which another differs. */
  private origin: readonly number[] = [];
  private spanned = 1;

  constructor(
    private readonly mesh: RecordsBuilder,
    private readonly userElements: ReadonlyMap<string, Keyword>,
  ) {}

  /** Reads all nodes before any element, since a deck may list them in either order. */
  read(scope: Scope, keywords: readonly Keyword[], placement: Placement): Ranges {
    const { mesh } = this;
    const ranges: Ranges = new Map();
    let system = IN_PLACE;
    this.origin = [];
    this.spanned = 1;
    for (const keyword of keywords) {
      if (keyword.name === "SYSTEM") system = systemPlacement(keyword);
      if (keyword.name !== "NODE") continue;
      const first = mesh.nodeCount;
      this.readNodes(scope, keyword, (x) => placement(system(x)));
      ranges.set(keyword, [first, mesh.nodeCount]);
    }
    for (const keyword of keywords.filter(({ name }) => name === "ELEMENT")) {
      const first = mesh.elementCount;
      this.readElements(scope, keyword);
      ranges.set(keyword, [first, mesh.elementCount]);
    }
    return ranges;
  }

  private readNodes(scope: Scope, keyword: Keyword, placement: Placement): void {
    keyword.allow("NSET", "SYSTEM", "INPUT");
    const system = keyword.value("SYSTEM")?.toUpperCase() ?? "R";
    if (system !== "R" && system !== "C") throw keyword.fault("of the values of SYSTEM, R and C are supported");
    keyword.eachLine((fields) => {
      if (!fields.nextFilled()) return;
      scope.nodes.numbering.add(fields.label());
      // A normal may follow the coordinates.
      const [first = 0, second = 0, third = 0, ...normal] = fields.numbers(6);
      if (normal.length > 0 && Math.abs(normal.reduce((sum, n) => sum + n * n, 0) - 1) > 0.01)
        throw fields.file.fault("the numbers after the third coordinate are no unit normal; are there decimal commas?");
      const local = system === "C" ? fromCylindrical([first, second, third]) : [first, second, third];
      this.noteSpan(local);
      const [x, y, z] = placement(local);
      this.mesh.addNode(x, y, z);
    });
  }

  private noteSpan(x: readonly number[]): void {
    if (this.origin.length === 0) this.origin = x;
    this.spanned = Math.max(this.spanned, x[2] !== this.origin[2] ? 3 : x[1] !== this.origin[1] ? 2 : 1);
  }

  private readElements(scope: Scope, keyword: Keyword): void {
    keyword.allow("TYPE", "ELSET", "INPUT");
    const name = keyword.required("TYPE").toUpperCase();
    const declaration = this.userElements.get(name);
    const layout = declaration ? userLayout(declaration, this.spanned) : builtInLayout(keyword, name);
    const nodes = new Int32Array(layout.order.length);
    const first = this.mesh.elementCount;
    const mayHaveMore = isBeam(name);
    keyword.eachLine((fields) => {
      if (!fields.nextFilled()) return;
      const label = fields.label();
      const start = fields.file.mark;
      scope.elements.numbering.add(label);
      if (!readNodeList(scope, fields, nodes) || (fields.nextFilled() && !mayHaveMore))
        throw fields.file.fault(`element ${label} does not have the ${nodes.length} nodes of a ${name}`, start);
      this.mesh.addElement(layout, nodes, label);
    });
    if (this.mesh.elementCount > first) this.dimensionOfType.set(name, layout.type.shape.dimension);
    this.elementTypes.set(name, (this.elementTypes.get(name) ?? 0) + this.mesh.elementCount - first);
  }
}

/** Fills `nodes`, going on to further lines where one ends early. False if the data end first. */
function readNodeList(scope: Scope, fields: Fields, nodes: Int32Array): boolean {
  for (let a = 0; a < nodes.length; a++) {
    while (!fields.nextFilled()) if (!fields.nextLine()) return false;
    nodes[a] = scope.node(fields);
  }
  return true;
}
