// Writes VTK's XML format for unstructured grids, with each array in base64.
import { CELL_TYPES, type CellTypeName } from "../mesh/cell-types.js";
import { VTK_TYPES } from "./vtu/cells.js";

type Numbers = Float64Array | Int32Array | Uint8Array;

export interface VtuArray {
  name: string;
  /** One unless given. */
  components?: readonly string[];
  values: Numbers;
}

export interface VtuContent {
  points: Float64Array;
  blocks: readonly { type: CellTypeName; nodes: Int32Array }[];
  pointData: readonly VtuArray[];
  cellData: readonly VtuArray[];
}

/** Text for an attribute. Characters that XML cannot hold at all become U+FFFD. */
function escaped(text: string): string {
  const isAllowed = (code: number): boolean =>
    code >= 32 && code !== 0xfffe && code !== 0xffff && (code < 0xd800 || code > 0xdfff);
  const character = (symbol: string): string =>
    "&<>\"'\t\n\r".includes(symbol)
      ? `&#${symbol.charCodeAt(0)};`
      : isAllowed(symbol.codePointAt(0)!)
        ? symbol
        : "\uFFFD";
  return Array.from(text, character).join("");
}

/** The length in bytes, then the bytes. */
function encoded(values: Numbers): string {
  const bytes = new Uint8Array(4 + values.byteLength);
  new DataView(bytes.buffer).setUint32(0, values.byteLength, true);
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), 4);
  const pieces: string[] = [];
  for (let start = 0; start < bytes.length; start += 3 * 4096) {
    pieces.push(btoa(String.fromCharCode.apply(null, bytes.subarray(start, start + 3 * 4096) as unknown as number[])));
  }
  return pieces.join("");
}

function dataArray({ name, components = [], values }: VtuArray): string {
  const type = values instanceof Float64Array ? "Float64" : values instanceof Int32Array ? "Int32" : "UInt8";
  const names = components.map((component, k) => ` ComponentName${k}="${escaped(component)}"`).join("");
  const shape = components.length > 1 ? ` NumberOfComponents="${components.length}"${names}` : "";
  return `<DataArray type="${type}" Name="${escaped(name)}"${shape} format="binary">${encoded(values)}</DataArray>`;
}

function cellArrays(blocks: VtuContent["blocks"]): VtuArray[] {
  const counts = blocks.map(({ type, nodes }) => nodes.length / CELL_TYPES[type].nodes.length);
  const offsets = new Int32Array(counts.reduce((a, b) => a + b, 0));
  const types = new Uint8Array(offsets.length);
  const connectivity = new Int32Array(blocks.reduce((total, { nodes }) => total + nodes.length, 0));
  let cell = 0;
  let end = 0;
  blocks.forEach(({ type, nodes }, b) => {
    const width = CELL_TYPES[type].nodes.length;
    connectivity.set(nodes, end);
    types.fill(VTK_TYPES[type], cell, cell + counts[b]);
    for (let k = 0; k < counts[b]; k++) offsets[cell++] = end += width;
  });
  return Object.entries({ connectivity, offsets, types }).map(([name, values]) => ({ name, values }));
}

export function writeVtu({ points, blocks, pointData, cellData }: VtuContent): Uint8Array {
  const cells = cellArrays(blocks);
  const element = (tag: string, arrays: readonly VtuArray[]): string[] => [
    `<${tag}>`,
    ...arrays.map(dataArray),
    `</${tag}>`,
  ];
  const lines = [
    `<?xml version="1.0" encoding="UTF-8"?>`,
    `<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt32">`,
    `<UnstructuredGrid>`,
    `<Piece NumberOfPoints="${points.length / 3}" NumberOfCells="${cells[1].values.length}">`,
    ...element("Points", [{ name: "Points", components: ["x", "y", "z"], values: points }]),
    ...element("Cells", cells),
    ...element("PointData", pointData),
    ...element("CellData", cellData),
    `</Piece>`,
    `</UnstructuredGrid>`,
    `</VTKFile>`,
  ].map((line) => new TextEncoder().encode(`${line}\n`));
  // Joined as bytes, since one string holds no more than 512 MB.
  const file = new Uint8Array(lines.reduce((total, { length }) => total + length, 0));
  lines.reduce((end, line) => (file.set(line, end), end + line.length), 0);
  return file;
}
