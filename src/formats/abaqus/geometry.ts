// *NODE and *ELEMENT.
import { InputError } from "../../base/errors.js";
import { pointAt } from "../../mesh/mesh.js";
import type { Point } from "../../mesh/shapes.js";
import { intList, type IntList } from "../list.js";
import type { Layout, RecordsBuilder } from "../records-builder.js";
import { eachElement, type ElementLine, typeNameOf } from "./element-lines.js";
import { isBeam, isShell } from "./elements.js";
import type { Fields } from "./fields.js";
import type { Keyword } from "./keyword.js";
import { fromCylindrical, IN_PLACE, type Placement, systemPlacement } from "./placement.js";
import type { Remarks } from "./remarks.js";
import type { Items, Scope } from "./scope.js";
import { layoutsOf } from "./user-elements.js";

/** The nodes or elements that each keyword lists, by their numbers in the mesh. */
export type Listings = Map<Keyword, IntList>;

export class GeometryReader {
  /** The number of elements of each type, in all scopes. */
  readonly elementTypes = new Map<string, number>();
  readonly dimensionOfType = new Map<string, number>();
  /** For each element, 1 if it is a shell. */
  readonly shells = intList();
  /** The first node of the current scope, and the number of axes up to the last along which another differs. */
  private origin: readonly number[] = [];
  private spanned = 1;

  constructor(
    private readonly mesh: RecordsBuilder,
    private readonly userElements: ReadonlyMap<string, Keyword>,
    private readonly remarks: Remarks,
  ) {}

  /**
   * Reads all nodes before any element, since a deck may list them in either order. The keywords of an instance,
   * `repeating`, may list those of its part again.
   */
  read(scope: Scope, keywords: readonly Keyword[], placement: Placement, repeating: ReadonlySet<Keyword>): Listings {
    const listings: Listings = new Map();
    let system = IN_PLACE;
    this.origin = [];
    this.spanned = 1;
    for (const keyword of keywords) {
      if (keyword.name === "SYSTEM") system = systemPlacement(keyword);
      if (keyword.name !== "NODE") continue;
      listings.set(
        keyword,
        this.readNodes(scope, keyword, (x) => placement(system(x)), repeating.has(keyword)),
      );
    }
    const blocks = keywords.filter(({ name }) => name === "ELEMENT");
    layoutsOf(blocks, this.userElements, scope, this.spanned).forEach((layout, k) =>
      listings.set(blocks[k], this.readElements(scope, blocks[k], layout, repeating.has(blocks[k]))),
    );
    return listings;
  }

  private readNodes(scope: Scope, keyword: Keyword, placement: Placement, mayRepeat: boolean): IntList {
    const { mesh } = this;
    keyword.expect(this.remarks, "NSET", "SYSTEM", "INPUT");
    const system = keyword.value("SYSTEM")?.toUpperCase() ?? "R";
    if (system !== "R" && system !== "C") throw keyword.fault("of the values of SYSTEM, R and C are supported");
    const listed = intList();
    keyword.eachLine((fields) => {
      if (!fields.nextFilled()) return;
      const label = fields.label();
      const local = system === "C" ? fromCylindrical(coordinatesIn(fields)) : coordinatesIn(fields);
      const x = placement(local);
      const isSame = (node: number): boolean => pointAt(mesh.points.data, node).every((c, i) => c === x[i]);
      listed.push(enter(scope.nodes, label, mayRepeat && isSame));
      if (listed.data[listed.length - 1] < mesh.nodeCount) return;
      this.noteSpan(local);
      mesh.addNode(x[0], x[1], x[2]);
    });
    return listed;
  }

  private noteSpan(x: readonly number[]): void {
    if (this.origin.length === 0) this.origin = x;
    this.spanned = Math.max(this.spanned, x[2] !== this.origin[2] ? 3 : x[1] !== this.origin[1] ? 2 : 1);
  }

  private readElements(scope: Scope, keyword: Keyword, layout: Layout, mayRepeat: boolean): IntList {
    const { mesh } = this;
    keyword.expect(this.remarks, "TYPE", "ELSET", "INPUT");
    const name = typeNameOf(keyword);
    const shell = Number(isShell(name));
    const first = mesh.elementCount;
    const listed = intList();
    eachElement(keyword, layout.order.length, scope, (line, fields) => {
      const { label, nodes } = line;
      if (line.hasSurplus && !isBeam(name)) this.remarkOnSurplus(name, line, fields);
      const isSame = (element: number): boolean =>
        mesh.typeOf(element) === layout.type && mesh.nodesOf(element).every((n, a) => n === nodes[layout.order[a]]);
      listed.push(enter(scope.elements, label, mayRepeat && isSame));
      if (listed.data[listed.length - 1] < mesh.elementCount) return;
      mesh.addElement(layout, nodes, label);
      this.shells.push(shell);
    });
    if (mesh.elementCount > first) this.dimensionOfType.set(name, layout.type.shape.dimension);
    this.elementTypes.set(name, (this.elementTypes.get(name) ?? 0) + mesh.elementCount - first);
    return listed;
  }

  private remarkOnSurplus(name: string, { label, nodes }: ElementLine, { file }: Fields): void {
    const fact = `element ${label} lists more than the ${nodes.length} nodes of a ${name}, and the rest are passed over`;
    this.remarks.add(`surplus ${name}`, () => file.fault(`${fact}; check its TYPE`));
  }
}

/** A normal may follow the coordinates. One of zeros is none. */
function coordinatesIn(fields: Fields): Point {
  const [x = 0, y = 0, z = 0, ...normal] = fields.numbers(6);
  const square = normal.reduce((sum, n) => sum + n * n, 0);
  if (square === 0 || Math.abs(square - 1) <= 0.01) return [x, y, z];
  throw fields.file.fault("the numbers after the third coordinate are no unit normal; are there decimal commas?");
}

/** The number in the mesh of a label's item: the next one, or with `isSame` an earlier one that it repeats. */
function enter(items: Items, label: number, isSame: false | ((item: number) => boolean)): number {
  const { numbering, first } = items;
  const earlier = isSame ? numbering.find(label) : -1;
  if (!isSame || earlier < 0) {
    numbering.add(label);
    return first + numbering.labels.length - 1;
  }
  if (isSame(first + earlier)) return first + earlier;
  const advice = "keep the mesh in either the *PART or the *INSTANCE";
  throw new InputError("invalid-mesh", `${numbering.kind} ${label} is defined twice, in different ways; ${advice}`);
}
