// The independent components of a field in a geometry.
import { indexName, indexTuples, offsetOf } from "../symbolic/tensor.js";
import type { Field } from "./fields.js";
import { dimensionOf, type Geometry, lawGeometry } from "./geometry.js";

export interface Component {
  /** `xy`; empty for a scalar. Its value is the tensor's entry of that name. */
  name: string;
  indices: readonly number[];
  /** The full tensor that one unit of the component stands for. */
  pattern: readonly number[];
}

/** Whether a mirror in the axis leaves an entry unchanged. */
export function isEven(field: Field, indices: readonly number[], axis: number): boolean {
  return (indices.filter((i) => i === axis).length + Number(field.axial ?? false)) % 2 === 0;
}

export function componentsOf(field: Field, geometry: Geometry): Component[] {
  const all = indexTuples(field.rank);
  const dimension = dimensionOf(geometry);
  const isIndependent = ([i, j]: number[]): boolean =>
    !(field.symmetric && i > j) && !(field.traceless && i === 2 && j === 2);
  const survives = (indices: number[]): boolean =>
    [1, 2].every((axis) => axis < dimension || field.allComponents || isEven(field, indices, axis)) &&
    (lawGeometry(geometry) === "3d" || !field.without?.includes(indexName(indices)));

  return all
    .filter(isIndependent)
    .filter(survives)
    .map((indices) => {
      const [i, j, ...rest] = indices;
      const pattern = all.map(() => 0);
      pattern[offsetOf(indices)] = 1;
      if (field.symmetric) pattern[offsetOf([j, i, ...rest])] = 1;
      if (field.traceless && i === j) pattern[offsetOf([2, 2, ...rest])] = -1;
      return { name: indexName(indices), indices, pattern };
    });
}

/** `u.x`, or the name alone for a scalar. */
export const componentName = (field: string, { name }: Component): string => (name ? `${field}.${name}` : field);
