// The number that is shown at each node: a component of a field, its magnitude, or von Mises' stress.
import { extentOf, isFlat, type Range } from "./numbers.js";
import type { Components, SceneField, Frame, Quantity, Scene } from "./scene.js";

export type Shown = Required<Quantity>;

/** Phases at which an oscillation is searched for its extremes. */
const PHASES = Array.from({ length: 16 }, (_, k) => (k * Math.PI) / 8);

export const oscillates = ({ kind = "steps" }: Scene): boolean => kind !== "steps";

export const fieldOf = (frame: Frame | undefined, name: string): SceneField | undefined =>
  frame?.fields.find((field) => field.name === name);

export const fieldNames = ({ frames }: Scene): string[] => [
  ...new Set(frames.flatMap(({ fields }) => fields.map(({ name }) => name))),
];

export function nameOf({ field, component }: Shown): string {
  if (component === "mises") return `von Mises ${field}`;
  return component === "magnitude" ? `|${field}|` : component ? `${field}.${component}` : field;
}

/** What can be shown of a field, the most telling first. */
export function componentsOf({ frames, mesh }: Scene, name: string): string[] {
  const parts = frames
    .map((frame) => fieldOf(frame, name))
    .flatMap((field) => [field?.values ?? {}, field?.imaginary ?? {}]);
  const all = [...new Set(parts.flatMap(Object.keys))].sort();
  const repeatsTranspose = (component: string): boolean =>
    component.length === 2 &&
    component[0] > component[1] &&
    parts.every((part) => part[component] === part[component[1] + component[0]]);
  const distinct = all.filter((component) => !repeatsTranspose(component));
  if (all.length < 2) return [all[0] ?? ""];
  const derived = all[0].length === 2 && /stress/i.test(name) ? ["mises", "magnitude"] : ["magnitude"];
  // A profile shows the sign of a wave, which a magnitude would hide.
  return mesh?.dimension === 1 ? [...distinct, ...derived] : [...derived, ...distinct];
}

/** The wish if the scene can meet it, and otherwise a field that varies. */
export function choose(scene: Scene, wish?: Quantity): Shown {
  const names = fieldNames(scene);
  const complete = ({ field, component }: Quantity): Shown => {
    const choices = componentsOf(scene, field);
    return { field, component: choices.find((choice) => choice === component) ?? choices[0] };
  };
  if (wish && names.includes(wish.field)) return complete(wish);
  const liked = oscillates(scene) ? ["u"] : ["p", "stress", ...names.filter((name) => name !== "u")];
  const candidates = [...liked.filter((name) => names.includes(name)), ...names].map((field) => complete({ field }));
  const varies = (shown: Shown): boolean => !isFlat(extentOf([nodalValues(scene, scene.frames.length - 1, shown)]));
  return candidates.find(varies) ?? candidates[0];
}

/** The components of a field at a phase of its oscillation. */
export function atPhase(field: SceneField | undefined, phase: number, only?: string): Components {
  if (!field || phase === 0) return field?.values ?? {};
  const { values, imaginary = {} } = field;
  const cos = Math.cos(phase);
  const sin = Math.sin(phase);
  const names = Object.keys({ ...values, ...imaginary }).filter((name) => only === undefined || name === only);
  const turned = (re?: Float32Array, im?: Float32Array): Float32Array =>
    (re ?? im)!.map((_, k) => (re ? re[k] * cos : 0) - (im ? im[k] * sin : 0));
  return Object.fromEntries(names.map((name) => [name, turned(values[name], imaginary[name])]));
}

const isDerived = (component: string): boolean => component === "magnitude" || component === "mises";

export function derive(components: Components, component: string, count: number): Float32Array {
  if (!isDerived(component)) return components[component] ?? new Float32Array(count);
  const zero = new Float32Array(count);
  if (component === "magnitude") {
    const all = Object.values(components);
    return zero.map((_, k) => Math.sqrt(all.reduce((squares, values) => squares + values[k] * values[k], 0)));
  }
  // Of the symmetric part, as `mises` in a formula.
  const { xx = zero, yy = zero, zz = zero, xy = zero, yx = zero } = components;
  const { yz = zero, zy = zero, xz = zero, zx = zero } = components;
  return zero.map((_, k) => {
    const normal = (xx[k] - yy[k]) ** 2 + (yy[k] - zz[k]) ** 2 + (zz[k] - xx[k]) ** 2;
    const shear = (xy[k] + yx[k]) ** 2 + (yz[k] + zy[k]) ** 2 + (xz[k] + zx[k]) ** 2;
    return Math.sqrt(normal / 2 + 0.75 * shear);
  });
}

export function nodalValues({ mesh, frames }: Scene, frame: number, shown: Shown, phase = 0): Float32Array {
  const { field, component } = shown;
  const components = atPhase(fieldOf(frames[frame], field), phase, isDerived(component) ? undefined : component);
  return derive(components, component, mesh!.points.length / 3);
}

/** The range of a quantity in some frames, through all phases if they oscillate. */
export function rangeOf(scene: Scene, frames: readonly number[], shown: Shown): Range {
  const phases = oscillates(scene) ? PHASES : [0];
  return extentOf(
    frames.flatMap((frame) => phases.map((phase) => extentOf([nodalValues(scene, frame, shown, phase)]))),
  );
}
