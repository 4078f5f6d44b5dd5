import { charge } from "../base/budget.js";
import { InputError, type Path } from "../base/errors.js";
import type { Warning } from "../base/warnings.js";
import type { CellType } from "./cell-types.js";
import type { Point } from "./shapes.js";

/** Cells of one type. */
export interface CellBlock {
  type: CellType;
  /** The nodes of one cell after another, counted from 0. */
  nodes: Int32Array;
  /** The cells' numbers in the file that they came from, for messages. */
  labels?: ArrayLike<number>;
}

/** Numbers per face in a set of faces: its vertices, padded with -1. */
export const FACE_WIDTH = 4;

export interface MeshSet {
  name: string;
  kind: "nodes" | "faces" | "cells";
  /** Nodes; cells, counted through the blocks; or faces, as `FACE_WIDTH` numbers each. */
  members: Int32Array;
  /** Whether its name may be written in any letter case, as in Abaqus. */
  ignoresCase?: boolean;
  /** What its file lists in it and does not define, such as `node 99`. A problem cannot use such a set. */
  missing?: string;
}

/** Nodes that a file declares to be periodic images of others. */
export interface PeriodicLink {
  /** One pair after another: the image, then the node that it copies. */
  pairs: Int32Array;
  /** The linear part of the map from a node to its image, row by row, if the file gives it. */
  rotation?: number[];
}

/** The crystal orientations of sets of cells, as Neper writes them. */
export interface Orientations {
  /** Such as `rodrigues:passive`. */
  descriptor: string;
  /** Neper's `$MeshVersion`. Its release 4.10 exchanged the meanings of `active` and `passive`. */
  version?: string;
  symmetry?: string;
  bySet: Map<string, number[]>;
  /** Those of single cells, which override their sets'. Neper counts its cells from 1, whatever their labels. */
  ofElements?: { descriptor: string; rows: Map<number, number[]> };
}

/** The box of a sample with voids that repeats along some axes. The solid need not reach its faces. */
export interface Tile {
  origin: readonly number[];
  size: readonly number[];
  isPeriodic: readonly boolean[];
}

/** A mesh to solve on. All its cells have its dimension. Sets of different kinds may share a name. */
export interface Mesh {
  dimension: number;
  /** x, y and z of each node. Coordinates beyond the dimension are zero. Nodes may be unused. */
  points: Float64Array;
  blocks: CellBlock[];
  sets: MeshSet[];
  /** In 1D: any number of cells may meet at a node, and cells may lie side by side. */
  isBranched?: boolean;
  periodic?: PeriodicLink[];
  tile?: Tile;
  orientations?: Orientations;
  /** The types of the structural elements that its file has beside the cells. */
  omitted?: string[];
  /** What its reader or generator has to tell every run. */
  remarks?: Warning[];
}

export function requireComplete({ name, missing }: MeshSet, path: Path): void {
  if (!missing) return;
  const reason = `the set '${name}' lists ${missing}, which the mesh file does not define; correct the set there`;
  throw new InputError("invalid-mesh", reason, path);
}

/** The numbers that one member of a set takes. */
export const memberWidth = (kind: MeshSet["kind"]): number => (kind === "faces" ? FACE_WIDTH : 1);

export const isNamed = (set: MeshSet, name: string): boolean =>
  set.ignoresCase ? set.name.toUpperCase() === name.toUpperCase() : set.name === name;

export const cellCount = ({ type, nodes }: CellBlock): number => nodes.length / type.nodes.length;

export const totalCells = (blocks: readonly CellBlock[]): number =>
  blocks.reduce((total, block) => total + cellCount(block), 0);

/** What a count of cells grows to, if each is halved some times. */
export function refinedCount(count: number, dimension: number, times: number): number {
  let total = count;
  for (let k = 0; k < times && total > 0 && total < Infinity; k++) total *= 1 << dimension;
  return total;
}

/** The nodes of one cell of a block. */
export function cellNodes({ type, nodes }: CellBlock, cell: number): Int32Array {
  charge(100 * type.nodes.length);
  return nodes.subarray(cell * type.nodes.length, (cell + 1) * type.nodes.length);
}

/** Finds a cell, counted through the blocks. */
export function findCell(blocks: readonly CellBlock[], cell: number): { block: CellBlock; index: number } {
  let index = cell;
  for (const block of blocks) {
    if (index < cellCount(block)) return { block, index };
    index -= cellCount(block);
  }
  throw new RangeError(`no cell ${cell}`);
}

export const pointAt = (points: ArrayLike<number>, node: number): number[] => [
  points[3 * node],
  points[3 * node + 1],
  points[3 * node + 2],
];

export function meanPoint(points: ArrayLike<number>, nodes: ArrayLike<number>): number[] {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let a = 0; a < nodes.length; a++) {
    x += points[3 * nodes[a]];
    y += points[3 * nodes[a] + 1];
    z += points[3 * nodes[a] + 2];
  }
  return [x / nodes.length, y / nodes.length, z / nodes.length];
}

/** The nodes that cells have, in the order in which those first name them. */
export function usedNodes({ points, blocks }: Mesh): Int32Array {
  const isUsed = new Uint8Array(points.length / 3);
  const used = new Int32Array(isUsed.length);
  let count = 0;
  for (const { nodes } of blocks) {
    charge(5 * nodes.length);
    for (let k = 0; k < nodes.length; k++) {
      if (!isUsed[nodes[k]]) used[count++] = nodes[k];
      isUsed[nodes[k]] = 1;
    }
  }
  return used.subarray(0, count);
}

/** The first of some nodes that lies furthest in a direction. */
export function furthestNode(points: Float64Array, nodes: Int32Array, [x, y, z]: Point): number {
  charge(5 * nodes.length);
  let best = { node: nodes[0], reach: -Infinity };
  for (let k = 0; k < nodes.length; k++) {
    const node = nodes[k];
    const reach = x * points[3 * node] + y * points[3 * node + 1] + z * points[3 * node + 2];
    if (reach > best.reach) best = { node, reach };
  }
  return best.node;
}

/** The box around the given nodes, or around all. */
export function boundingBox(points: Float64Array, nodes?: ArrayLike<number>): { min: number[]; max: number[] } {
  const box = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
  for (let k = 0, count = nodes?.length ?? points.length / 3; k < count; k++) {
    for (let i = 0; i < 3; i++) {
      const x = points[3 * (nodes ? nodes[k] : k) + i];
      box.min[i] = Math.min(box.min[i], x);
      box.max[i] = Math.max(box.max[i], x);
    }
  }
  return box;
}

/** A face as an entry of a set. */
export const paddedFace = (vertices: ArrayLike<number>): number[] =>
  Array.from({ length: FACE_WIDTH }, (_, k) => vertices[k] ?? -1);
