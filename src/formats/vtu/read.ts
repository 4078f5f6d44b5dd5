// Reads VTK's XML format for unstructured grids.
import { requireWithin } from "../../base/limits.js";
import type { MeshRecords } from "../../mesh/records.js";
import { intList } from "../list.js";
import { RecordsBuilder } from "../records-builder.js";
import { quoted, type Scanner } from "../scanner.js";
import { ArrayReader, countOf } from "./arrays.js";
import { vtkLayout } from "./cells.js";
import { joinPieces } from "./pieces.js";
import { Groups, nameOf } from "./sets.js";
import { upright } from "./wedges.js";
import { childrenNamed, parseXml, type XmlElement } from "./xml.js";

const arraysIn = (piece: XmlElement, section: string): XmlElement[] =>
  childrenNamed(childrenNamed(piece, section)[0], "DataArray");

export function readVtu(file: Scanner): MeshRecords {
  return file.placing(() => {
    const root = parseXml(file);
    const type = root.name === "VTKFile" ? (root.attributes.get("type") ?? "") : root.name;
    if (type !== "UnstructuredGrid")
      throw file.fault(
        `this file holds ${quoted(type)}; save the mesh as one unstructured grid of VTK (.vtu)`,
        root.at,
      );
    return new VtuReader(file, new ArrayReader(file, root)).read(childrenNamed(childrenNamed(root, type)[0], "Piece"));
  });
}

class VtuReader {
  private readonly mesh = new RecordsBuilder();
  private readonly pointData = new Groups("nodes");
  private readonly cellData = new Groups("cells");

  constructor(
    private readonly file: Scanner,
    private readonly arrays: ArrayReader,
  ) {}

  read(pieces: readonly XmlElement[]): MeshRecords {
    const { mesh, pointData, cellData } = this;
    const pieceOf = intList();
    pieces.forEach((piece, number) => {
      this.readPiece(piece);
      while (pieces.length > 1 && pieceOf.length < mesh.nodeCount) pieceOf.push(number);
    });
    const unread = [...cellData.addSets(mesh), ...pointData.addSets(mesh)];
    const records = mesh.finish();
    if (pieces.length > 1) joinPieces(records, pieceOf.toArray());
    const source = { format: "vtu", unread, pointData: [...pointData.names], cellData: [...cellData.names] };
    // Ghost cells repeat those of other pieces, and a file converted from Gmsh 2.2 repeats cells as that does.
    return { ...records, repeatsCells: true, source };
  }

  private readPiece(piece: XmlElement): void {
    const { file, mesh, arrays } = this;
    file.mark = piece.at;
    const nodes = countOf(piece, "NumberOfPoints");
    const cells = countOf(piece, "NumberOfCells");
    const firstNode = mesh.nodeCount;
    const firstCell = mesh.elementCount;
    requireWithin("nodes", firstNode + nodes);
    requireWithin("cells", firstCell + cells);
    if (nodes > 0) this.readPoints(piece, nodes);
    if (cells > 0) this.readCells(piece, cells, firstNode);
    this.pointData.read(arrays, arraysIn(piece, "PointData"), firstNode, nodes);
    this.cellData.read(arrays, arraysIn(piece, "CellData"), firstCell, cells);
  }

  private readPoints(piece: XmlElement, count: number): void {
    const [array] = arraysIn(piece, "Points");
    if (!array) throw this.file.fault("this piece has no <Points>", piece.at);
    const width = countOf(array, "NumberOfComponents", "3");
    if (width !== 2 && width !== 3) throw this.file.fault(`points have 3 components, not ${width}`, array.at);
    const x = this.arrays.read(array, width * count);
    for (let k = 0; k < x.length; k += width) this.mesh.addNode(x[k], x[k + 1], width === 3 ? x[k + 2] : 0);
  }

  private readCells(piece: XmlElement, count: number, firstNode: number): void {
    const { file, mesh } = this;
    const read = (name: string, length: number): Float64Array => {
      const array = arraysIn(piece, "Cells").find((element) => nameOf(element) === name);
      if (array) return this.arrays.read(array, length);
      throw file.fault(`the <Cells> of this piece lack the array '${name}'`, piece.at);
    };
    const ends = read("offsets", count);
    const types = read("types", count);
    const layouts = Array.from(types, (code, k) => vtkLayout(code, ends[k] - (k > 0 ? ends[k - 1] : 0)));
    const connectivity = read("connectivity", ends[count - 1]);
    const nodes = new Int32Array(27);
    const available = mesh.nodeCount - firstNode;
    let at = 0;
    for (const layout of layouts) {
      for (let a = 0; a < layout.order.length; a++) {
        const node = connectivity[at++];
        if (!(Number.isInteger(node) && node >= 0 && node < available))
          throw file.fault(`cell ${mesh.elementCount} names point ${node}, but its piece has ${available} points`);
        nodes[a] = firstNode + node;
      }
      mesh.addElement(upright(layout, nodes, mesh.points.data), nodes, mesh.elementCount);
    }
  }
}
