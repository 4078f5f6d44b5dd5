// Orientations that differ from cell to cell within a grain, as in Neper's $ElementOrientations.
import { charge } from "../../base/budget.js";
import { InputError, type Path } from "../../base/errors.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { GrainData } from "../../model/grid/grid.js";
import type { ParameterScope } from "../input/parameters.js";
import { QUATERNION } from "./grain-names.js";
import { neperOrientation } from "./textures.js";

/** The table of a material's grains with a row for each element of the file, whose orientation fills its last columns. */
export function withElementOrientations(
  grains: GrainData,
  isOfMaterial: (cell: number) => boolean,
  mesh: Mesh,
  parameters: ParameterScope,
  path: Path,
): GrainData {
  const { version, ofElements } = mesh.orientations!;
  const { descriptor, rows } = ofElements!;
  const { columns } = grains;
  const width = columns.length;
  charge(1000 * grains.ofCell.length, (100 + 8 * width) * grains.ofCell.length);
  // The children of a refined cell have its label.
  const labels = mesh.blocks.flatMap((block) => Array.from(block.labels!));
  const distinct = [...new Set(labels)].sort((a, b) => a - b);
  const numbers = numbersOf(distinct, rows, path);
  const rowOfLabel = new Map(distinct.map((label, row) => [label, row]));
  const ofCell = Int32Array.from(labels, (label) => rowOfLabel.get(label)!);
  const values = new Float64Array(distinct.length * width);
  const isDone = new Uint8Array(distinct.length);
  ofCell.forEach((row, cell) => {
    if (isDone[row] || !isOfMaterial(cell)) return;
    isDone[row] = 1;
    const number = numbers[row];
    const quaternion = neperOrientation(
      { descriptor, version },
      rows.get(number)!,
      `element ${number}`,
      parameters,
      path,
    );
    values.set(grains.values.subarray(grains.ofCell[cell] * width, (grains.ofCell[cell] + 1) * width), row * width);
    values.set(quaternion, (row + 1) * width - QUATERNION.length);
  });
  return { ofCell, columns, values };
}

/** The number under which each of the sorted labels is listed: its place from 1 as Neper writes it, or else itself. */
function numbersOf(labels: readonly number[], rows: ReadonlyMap<number, unknown>, path: Path): readonly number[] {
  const places = labels.map((_, k) => k + 1);
  const found = [places, labels].find((numbers) => rows.size === numbers.length && numbers.every((n) => rows.has(n)));
  if (found) return found;
  const fact = `the ${rows.size} entries of $ElementOrientations are not those of the mesh's ${labels.length} cells`;
  throw new InputError("invalid-mesh", `${fact}; list each cell, counted from 1, or remove that section`, path);
}
