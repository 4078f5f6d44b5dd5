// Abaqus's element types. Only the geometry counts, so CPE8R, CAX8 and S8R are the same cell.
import { digitLists, type Shape } from "../../mesh/shapes.js";
import { type Layout, layout } from "../records-builder.js";
import { quoted } from "../scanner.js";
import type { Keyword } from "./keyword.js";

const HEXAHEDRON_NODES = "01 12 23 30 45 56 67 74 04 15 26 37 01234567 0123 4567 0154 1265 2376 0374";

const LAYOUTS: readonly Layout[] = [
  ...(["vertex", "line", "triangle", "triangle6", "quad", "quad8", "quad9"] as const).map((name) => layout(name)),
  ...(["tetra", "tetra10", "wedge", "wedge15", "hexahedron", "hexahedron20"] as const).map((name) => layout(name)),
  // A line's nodes are listed along it.
  { ...layout("line3"), order: [0, 2, 1] },
  layout("hexahedron27", HEXAHEDRON_NODES),
];

/** The names of a family, its dimension, and its number of nodes where the name's group does not give it. */
const FAMILIES: readonly [RegExp, number, number?][] = [
  [/^(?:[ADE]?C3D|DCC3D|[FQ]3D|SC|CSS)(\d+)[A-Z]*$/, 3],
  [/^(?:CPEG?|CPS|CG?AX|[AD]C2D|[AD]CAX|M3D|R3D|SFM3D|D?S|STRI)(\d)[A-Z]*5?$/, 2],
  [/^(?:T[23]D|DC1D|RB?[23]D|RAX|CONN[23]D)([23])[A-Z]*$/, 1],
  [/^(?:(?:B|PIPE)[23][13][A-Z]*|[MS]AX1|SPRING[2A]|DASHPOT[2A]|GAPUNI)$/, 1, 2],
  [/^(?:(?:B|PIPE)[23]2[A-Z]*|[MS]AX2)$/, 1, 3],
  [/^(?:MASS|ROTARYI|HEATCAP|SPRING1|DASHPOT1|DCOUP[23]D)$/, 0, 1],
];

const find = (dimension: number, nodes: number): Layout | undefined =>
  LAYOUTS.find(({ type }) => type.shape.dimension === dimension && type.nodes.length === nodes);

export function builtInLayout(keyword: Keyword, name: string): Layout {
  for (const [pattern, dimension, nodes] of FAMILIES) {
    const match = pattern.exec(name);
    const found = match && find(dimension, nodes ?? Number(match[1]));
    if (found) return found;
  }
  const advice = /^V?U\d/.test(name)
    ? "declare it with *USER ELEMENT"
    : "use continuum elements, such as CPE8 or C3D10, and no pyramids";
  throw keyword.fault(`elements of type ${quoted(name)} are not supported; ${advice}`);
}

/**
 * A user element is taken as the continuum element with as many nodes. Plane ones often declare three coordinates,
 * so the nodes have the last word: `spanned` is the number of axes that they use. Three or nine nodes in space are a face.
 */
export function userLayout(declaration: Keyword, spanned: number): Layout {
  const nodes = Number(declaration.required("NODES"));
  const dimension = Math.min(Number(declaration.value("COORDINATES") ?? 3), spanned);
  const found = find(nodes <= 2 ? nodes - 1 : dimension, nodes) ?? (dimension === 3 && find(2, nodes));
  if (found) return found;
  throw declaration.fault(`no ${dimension}D cell has the ${nodes} nodes of this user element`);
}

/** Beams may name one more node, which orients their section. */
export const isBeam = (name: string): boolean => /^(B|PIPE)3/.test(name);

/** CalculiX numbers the two sides of a shell or a membrane before its edges. */
export const isShell = (name: string): boolean => /^(S|M3D)\d/.test(name);

/** The vertices of the faces S1, S2, ... */
export const FACES: Readonly<Partial<Record<Shape["name"], number[][]>>> = {
  triangle: digitLists("01 12 20"),
  quadrilateral: digitLists("01 12 23 30"),
  tetrahedron: digitLists("012 031 132 230"),
  wedge: digitLists("012 354 0341 1452 2530"),
  hexahedron: digitLists("0123 4765 0451 1562 2673 3740"),
};
