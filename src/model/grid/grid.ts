// The mesh in kernel memory, split into parts of one cell type and one material.
import { charge } from "../../base/budget.js";
import { InputError } from "../../base/errors.js";
import { formatPoint } from "../../base/wording.js";
import type { Doubles, Ints, Scope } from "../../kernel/kernel.js";
import { geometryBasis, lagrange, type NodalBasis } from "../../mesh/basis.js";
import type { CellType } from "../../mesh/cell-types.js";
import { type CellBlock, cellCount, cellNodes, findCell, meanPoint, type Mesh, totalCells } from "../../mesh/mesh.js";
import { cellRule, type Rule } from "../../mesh/quadrature.js";
import type { Clock } from "./clock.js";
import { compileProgram, Sampler } from "./sampler.js";

export interface Part extends CellBlock {
  material: number;
  count: number;
  /** Its cells' numbers in the mesh. */
  cells: Int32Array;
  connectivity: Ints;
  geometry: NodalBasis;
  cellSizes: Doubles;
  /** The first of its rows in tables that run over all parts. */
  firstRow: number;
}

/** Cells of one part, counted within it, or the same side of each. */
export interface Patch {
  part: Part;
  cells: Int32Array;
  side?: number;
}

/** What differs between the grains of a material. */
export interface GrainData {
  ofCell: Int32Array;
  columns: string[];
  /** A row for each grain. */
  values: Float64Array;
}

/** A side of a cell is the number cell * SIDES + side. */
export const SIDES = 8;
export const cellOfSide = (side: number): number => Math.floor(side / SIDES);

export const whole = (part: Part): Patch => ({ part, cells: part.cells.map((_, index) => index) });

export class Grid {
  readonly dimension: number;
  readonly coordinates: Doubles;
  readonly parts: Part[] = [];
  readonly cellCount: number;
  /** 1 or -1 for each cell of the mesh: the way round that its nodes run. */
  readonly orientation: Int8Array;
  /** The box around each cell, part after part. */
  readonly centres: Doubles;
  readonly halfWidths: Doubles;
  /** The values of `grains`, in the kernel. */
  readonly grainValues: (Doubles | undefined)[];
  private readonly partOfCell: Int32Array;
  private readonly indexInPart: Int32Array;

  /** With `straight`, cells are mapped by their vertices alone. Revolved ones stand for rings about the y axis. */
  constructor(
    readonly scope: Scope,
    readonly mesh: Mesh,
    /** What formulas of time read, wherever they are sampled. */
    readonly clock: Clock,
    materialOfCell: Int32Array,
    straight: boolean,
    readonly isRevolved: boolean,
    readonly grains: readonly (GrainData | undefined)[] = [],
  ) {
    this.grainValues = grains.map((data) => data && scope.doubles(data.values));
    this.dimension = mesh.dimension;
    this.coordinates = scope.doubles(mesh.points);
    this.cellCount = totalCells(mesh.blocks);
    this.partOfCell = new Int32Array(this.cellCount);
    this.indexInPart = new Int32Array(this.cellCount);
    this.orientation = new Int8Array(this.cellCount);
    this.centres = scope.doubles(3 * this.cellCount);
    this.halfWidths = scope.doubles(3 * this.cellCount);
    for (const [key, { type, cells }] of groupCells(mesh, materialOfCell)) {
      this.addPart(type, Number.parseInt(key), new Int32Array(cells), straight);
    }
    for (const part of this.parts) this.measure(part);
  }

  partOf(cell: number): Part {
    return this.parts[this.partOfCell[cell]];
  }

  indexOf(cell: number): number {
    return this.indexInPart[cell];
  }

  nodesOf(cell: number): Int32Array {
    return cellNodes(this.partOf(cell), this.indexOf(cell));
  }

  verticesOfSide(side: number): number[] {
    const nodes = this.nodesOf(cellOfSide(side));
    return this.partOf(cellOfSide(side)).type.shape.sides[side % SIDES].map((v) => nodes[v]);
  }

  /** `cell 17 at (0.5, 1)`, by its number in the file if it came from one. */
  describeCell(cell: number): string {
    const { block, index } = findCell(this.mesh.blocks, cell);
    const centre = meanPoint(this.mesh.points, cellNodes(block, index));
    return `cell ${block.labels?.[index] ?? cell} at ${formatPoint(centre, this.dimension)}`;
  }

  cellPatches(cells: Iterable<number>): Patch[] {
    return this.patches(cells, 1);
  }

  sidePatches(sides: Iterable<number>): Patch[] {
    return this.patches(sides, SIDES);
  }

  private patches(items: Iterable<number>, perCell: number): Patch[] {
    const groups = new Map<number, number[]>();
    for (const item of items) {
      const cell = Math.floor(item / perCell);
      const key = this.partOfCell[cell] * perCell + (item % perCell);
      (groups.get(key) ?? groups.set(key, []).get(key)!).push(this.indexInPart[cell]);
    }
    return [...groups].map(([key, cells]) => ({
      part: this.parts[Math.floor(key / perCell)],
      cells: new Int32Array(cells),
      side: perCell === SIDES ? key % SIDES : undefined,
    }));
  }

  private addPart(type: CellType, material: number, cells: Int32Array, straight: boolean): void {
    const width = type.nodes.length;
    const nodes = nodesOfCells(this.mesh, cells, width);
    for (let index = 0; index < cells.length; index++) {
      this.partOfCell[cells[index]] = this.parts.length;
      this.indexInPart[cells[index]] = index;
    }
    const previous = this.parts.at(-1);
    const firstRow = previous ? previous.firstRow + previous.count : 0;
    const count = cells.length;
    const connectivity = this.scope.ints(nodes);
    const geometry = straight ? lagrange(type.shape, 1) : geometryBasis(type);
    const cellSizes = this.scope.doubles(count);
    this.parts.push({ type, nodes, material, count, cells, connectivity, geometry, cellSizes, firstRow });
    const centres = this.centres.part(3 * firstRow);
    const halfWidths = this.halfWidths.part(3 * firstRow);
    this.scope.call.boundCells(connectivity, width, count, this.coordinates, centres, halfWidths);
  }

  /** Sets the cells' sizes and orientations, and refuses a cell whose Jacobian changes sign. */
  private measure(part: Part): void {
    const gauss = cellRule(part.type.shape, 2 * part.type.order);
    const { nodes } = part.geometry;
    const rule: Rule = { points: [...gauss.points, ...nodes], weights: [...gauss.weights, ...nodes.map(() => 0)] };
    this.scope.temporary((scratch) => {
      const { domain } = new Sampler(scratch, this, whole(part), rule, compileProgram([], new Map()));
      const signs = scratch.ints(part.count);
      for (let first = 0; first < part.count; first += 256) {
        scratch.call.measureCells(domain, first, Math.min(256, part.count - first), signs);
      }
      signs.view.forEach((sign, index) => (this.orientation[part.cells[index]] = sign));
      const folded = part.cells.filter((cell) => this.orientation[cell] === 0);
      if (folded.length === 0) return;
      const others = folded.length > 1 ? `, like ${folded.length - 1} more` : "";
      const advice = "check the order and the positions of its nodes, or mesh that place again";
      throw new InputError("folded-cell", `${this.describeCell(folded[0])} is folded or flat${others}; ${advice}`, [
        "mesh",
      ]);
    });
  }
}

/** The nodes of some cells of one type, which are in increasing order. A whole block is not copied. */
function nodesOfCells({ blocks }: Mesh, cells: Int32Array, width: number): Int32Array {
  charge(10 * width * cells.length);
  const { block, index } = findCell(blocks, cells[0]);
  if (index === 0 && cells.length === cellCount(block) && cells.at(-1) === cells[0] + cells.length - 1)
    return block.nodes;
  const nodes = new Int32Array(cells.length * width);
  for (let k = 0; k < cells.length; k++) {
    const found = findCell(blocks, cells[k]);
    for (let a = 0; a < width; a++) nodes[k * width + a] = found.block.nodes[found.index * width + a];
  }
  return nodes;
}

/** The cells of each material and type, under keys that start with the material. */
function groupCells(mesh: Mesh, materialOfCell: Int32Array): Map<string, { type: CellType; cells: number[] }> {
  const groups = new Map<string, { type: CellType; cells: number[] }>();
  let cell = 0;
  for (const block of mesh.blocks) {
    const byMaterial: number[][] = [];
    for (const end = cell + cellCount(block); cell < end; cell++) (byMaterial[materialOfCell[cell]] ??= []).push(cell);
    byMaterial.forEach((cells, material) => {
      const key = `${material} ${block.type.name}`;
      groups.set(key, { type: block.type, cells: groups.get(key)?.cells.concat(cells) ?? cells });
    });
  }
  return groups;
}
