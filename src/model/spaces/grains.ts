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
  /** For each cell of the mesh, its grain from 0, or -1. */
  ofCell: Int32Array;
}

/** What the generators, Neper and Gmsh call their grains. */
const USUAL_STEMS = ["grain", "poly", "face", "volume-", "surface-"];

function numberedSets({ sets }: Mesh, stem: string): GrainSets["names"] {
  const names: GrainSets["names"] = [];
  for (const { name, kind } of sets) {
    const digits = name.slice(stem.length);
    const isOurs = kind === "cells" && name.slice(0, stem.length).toLowerCase() === stem.toLowerCase();
    if (isOurs && /^0*[1-9]\d{0,5}$/.test(digits)) names[Number(digits) - 1] = name;
  }
  charge(1000 * (sets.length + names.length), 100 * names.length);
  return Array.from(names);
}

/** `given` lists the sets, or is `stem*` for those that are numbered, or `grains` for the usual such. */
export function grainSets(scope: Scope, mesh: Mesh, given: string | readonly string[], path: Path): GrainSets {
  const stems =
    given === "grains" ? USUAL_STEMS : typeof given === "string" && given.endsWith("*") ? [given.slice(0, -1)] : [];
  const names =
    typeof given === "string" ? stems.map((stem) => numberedSets(mesh, stem)).find(({ length }) => length) : [...given];
  if (!names) {
    const advice = "give a list of sets of cells, or for part1, part2, ... write part*";
    throw new InputError("invalid-value", `'${given}' finds no numbered sets of cells; ${advice}`, path);
  }
  const ofCell = new Int32Array(totalCells(mesh.blocks)).fill(-1);
  const known = new Map(mesh.sets.flatMap(({ name, kind, members }) => (kind === "cells" ? [[name, members]] : [])));
  names.forEach((set, grain) => {
    if (set === undefined) return;
    for (const cell of known.get(set) ?? selectCells(scope, mesh, { selectors: [{ set }], path })) {
      if (ofCell[cell] >= 0 && ofCell[cell] !== grain)
        throw new InputError("invalid-value", `the grains '${names[ofCell[cell]]}' and '${set}' share cells`, path);
      ofCell[cell] = grain;
    }
  });
  return { names, ofCell };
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
