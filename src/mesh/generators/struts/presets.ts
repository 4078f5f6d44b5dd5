// Common lattices. Nodes are shares of the cell, and a strut is listed once for all its periodic images.
import { digitLists, type Point } from "../../shapes.js";

export interface Preset {
  /** The sides of the cell over that along x. */
  aspect: Point;
  nodes: readonly Point[];
  struts: readonly (readonly number[])[];
}

const preset = (aspect: Point, parts: number, nodes: string, struts: string): Preset => ({
  aspect,
  nodes: digitLists(nodes).map((x) => x.map((c) => c / parts)),
  struts: digitLists(struts),
});

const CUBE = [1, 1, 1];
const HEXAGONAL = [1, Math.sqrt(3)];

export const PRESETS = {
  square: preset([1, 1], 1, "00 10 01", "01 02"),
  triangular: preset(HEXAGONAL, 2, "00 20 02 22 01 21", "01 45 03 12"),
  honeycomb: preset(HEXAGONAL, 6, "32 34 01 61 05 65 07", "01 02 03 14 15 46"),
  cubic: preset(CUBE, 1, "000 100 010 001", "01 02 03"),
  "body-centred": preset(CUBE, 1, "000 111 100 011 010 101 001 110", "01 23 45 67"),
  // The diagonals of the faces, and those of the middle planes between the centres of faces.
  octet: {
    aspect: CUBE,
    nodes: [0, 1, 2].flatMap((turn) =>
      digitLists("000 220 200 020 101 321 301 121").map((x) => x.map((_, i) => x[(i + turn) % 3] / 2)),
    ),
    struts: Array.from({ length: 12 }, (_, k) => [2 * k, 2 * k + 1]),
  },
} satisfies Record<string, Preset>;
