// Grains: numbered sets of cells, with data of their own that a material's one tape reads.
import { charge } from "../../base/budget.js";
import { InputError, type Path } from "../../base/errors.js";
import type { Scope } from "../../kernel/kernel.js";
import { type Mesh, totalCells } from "../../mesh/mesh.js";
import { datumName } from "../../symbolic/grain-data.js";
import { position } from "../../symbolic/place.js";
import { type Scalar, symbolsOf } from "../../symbolic/scalar.js";
import { evaluateTable } from "../../symbolic/tape.js";
import type { GrainData, Grid } from "../grid/grid.js";
import { selectCells } from "./selection.js";

export interface GrainSets {
  /** The set of each grain. Numbers that no set has leave gaps. */
  names: (string | undefined)[];
  /** The number of the first of these, 0 or 1. */
  first: number;
  /** For each cell of the mesh, the place of its grain in `names`, or -1. */
  ofCell: Int32Array;
}

/** What the generators, Neper and Gmsh call their grains. */
const USUAL_STEMS = ["grain", "poly", "face", "volume-", "surface-"];

type Numbered = Omit<GrainSets, "ofCell">;

/** A set with the number 0 is a grain too, unless it is the matrix around the grains. */
function numberedSets({ sets }: Mesh, stem: string, isMatrix: (cell: number) => boolean): Numbered {
  const byNumber: GrainSets["names"] = [];
  for (const { name, kind, members } of sets) {
    const digits = name.slice(stem.length);
    const isOurs = kind === "cells" && name.slice(0, stem.length).toLowerCase() === stem.toLowerCase();
    if (!isOurs || !/^0*\d{1,6}$/.test(digits)) continue;
    if (Number(digits) > 0 || !members.every(isMatrix)) byNumber[Number(digits)] = name;
  }
  charge(1000 * (sets.length + byNumber.length), 100 * byNumber.length);
  const first = byNumber[0] === undefined ? 1 : 0;
  return { names: Array.from(byNumber).slice(first), first };
}

/** Of several stems, one with only the set 0 comes last, since it tells no grains apart. */
function firstNumbered(candidates: readonly Numbered[]): Numbered | undefined {
  const reaching = (number: number): Numbered | undefined =>
    candidates.find(({ names, first }) => names.length > 0 && names.length + first > number);
  return reaching(1) ?? reaching(0);
}

/**
 * `given` lists the sets, or is `stem*` for those that are numbered, or `grains` for the usual such. `isMatrix` tells
 * the cells of materials without grains, in a problem where others have them.
 */
export function grainSets(
  scope: Scope,
  mesh: Mesh,
  given: string | readonly string[],
  isMatrix: (cell: number) => boolean,
  path: Path,
): GrainSets {
  const stems =
    given === "grains" ? USUAL_STEMS : typeof given === "string" && given.endsWith("*") ? [given.slice(0, -1)] : [];
  const { names, first = 1 } =
    typeof given === "string"
      ? (firstNumbered(stems.map((stem) => numberedSets(mesh, stem, isMatrix))) ?? {})
      : { names: [...given] };
  if (!names) {
    const advice = "give a list of sets of cells, or for part1, part2, ... write part*";
    throw new InputError("invalid-value", `'${given}' finds no numbered sets of cells; ${advice}`, path);
  }
  const ofCell = new Int32Array(totalCells(mesh.blocks)).fill(-1);
  const complete = mesh.sets.filter(({ kind, missing }) => kind === "cells" && !missing);
  const known = new Map(complete.map(({ name, members }) => [name, members]));
  names.forEach((set, grain) => {
    if (set === undefined) return;
    for (const cell of known.get(set) ?? selectCells(scope, mesh, { selectors: [{ set }], path })) {
      if (ofCell[cell] >= 0 && ofCell[cell] !== grain)
        throw new InputError("invalid-value", `the grains '${names[ofCell[cell]]}' and '${set}' share cells`, path);
      ofCell[cell] = grain;
    }
  });
  return { names, first, ofCell };
}

/** A formula of a material's parameters, at one point in each of some of its cells. */
export function evaluateInCells(
  grid: Grid,
  formula: Scalar,
  cells: readonly number[],
  points: readonly number[],
): Float64Array {
  const data = [...symbolsOf([formula])].filter(datumName);
  const rows = cells.flatMap((cell, k) => {
    const { ofCell, columns, values } = grid.grains[grid.partOf(cell).material] ?? ({} as GrainData);
    const grainValues = data.map((datum) => values[ofCell[cell] * columns.length + columns.indexOf(datumName(datum)!)]);
    return [...points.slice(3 * k, 3 * k + 3), ...grainValues];
  });
  return evaluateTable(grid.scope, [...position.entries, ...data], [formula], rows);
}
