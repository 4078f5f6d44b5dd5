// The fields of a result as a scene holds them.
import type { Result } from "../result/result.js";
import type { Components, SceneField, SceneMesh } from "./scene.js";

/** A component that is this much smaller than the largest of its field is rounding error. */
const NOISE = 1e-11;

export const TOO_LARGE = "The mesh is too large to show here. Open its VTU file in ParaView.";

export const total = (sizes: number[]): number => sizes.reduce((sum, size) => sum + size, 0);

export const sizeOf = ({ values, imaginary = {} }: SceneField): number =>
  total([...new Set([values, imaginary].flatMap(Object.values))].map((array) => array.byteLength));

export const meshBytes = ({ points, blocks }: SceneMesh): number =>
  points.byteLength + total(blocks.map(({ nodes }) => nodes.byteLength));

export function fieldOf(result: Result, name: string): SceneField {
  const { components, values, imaginary } = result.field(name);
  const largest = (part?: Float64Array): number =>
    part?.reduce((most, value) => Math.max(most, Math.abs(value)), 0) ?? 0;
  const floor = NOISE * Math.max(largest(values), largest(imaginary));
  const [real, lagging] = [values, imaginary].map((part) => part && componentsOf(components, part, floor));
  return { name, values: real!, ...(lagging && { imaginary: lagging }) };
}

/** Leaves out the components that vanish, and stores equal ones once. */
function componentsOf(components: readonly string[], values: Float64Array, floor: number): Components {
  const found: Components = {};
  components.forEach((name, c) => {
    const column = new Float32Array(values.length / components.length);
    for (let node = 0; node < column.length; node++) column[node] = values[node * components.length + c];
    if (!column.some((value) => Math.abs(value) > floor)) return;
    found[name] = Object.values(found).find((other) => other.every((value, k) => value === column[k])) ?? column;
  });
  return found;
}
