// The number that is shown at each node: a component of a field, its magnitude, or von Mises' stress.
import { extentOf, isFlat, type Range } from "./numbers.js";
import type { Components, SceneField, Frame, Quantity, Scene } from "./scene.js";

export type Shown = Required<Quantity>;

/** An instant of an oscillation, in degrees, or the largest value over its cycle. */
export type Phase = number | "amplitude";

/** Takes values at the nodes to values at `count` other points. */
export interface Sampler {
  count: number;
  sample(nodal: Float32Array): Float32Array;
}

export const hasSteps = ({ kind = "steps" }: Scene): boolean => kind === "steps";
export const oscillates = ({ kind }: Scene): boolean => kind === "modes" || kind === "frequencies";

/** Whether no one instant tells the whole oscillation. */
export const isComplex = (scene: Scene): boolean =>
  scene.kind === "frequencies" ||
  (oscillates(scene) &&
    scene.frames.some(({ fields }) => fields.some(({ imaginary = {} }) => Object.keys(imaginary).length > 0)));

export const fieldOf = (frame: Frame | undefined, name: string): SceneField | undefined =>
  frame?.fields.find((field) => field.name === name);

export const fieldNames = ({ frames }: Scene): string[] => [
  ...new Set(frames.flatMap(({ fields }) => fields.map(({ name }) => name))),
];

/** Without a phase, the name is that of a field that does not oscillate. */
export function nameOf({ field, component }: Shown, phase?: Phase): string {
  const plain = component === "magnitude" ? `|${field}|` : component ? `${field}.${component}` : field;
  const name = component === "mises" ? `von Mises ${field}` : plain;
  if (phase === "amplitude") return `${isDerived(component) ? "peak" : "amplitude"} of ${name}`;
  return phase === undefined ? name : `${name} at phase ${phase}°`;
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
export function atPhase(field: Omit<SceneField, "name"> | undefined, phase: number): Components {
  if (!field || phase === 0) return field?.values ?? {};
  const { values, imaginary = {} } = field;
  const cos = Math.cos((phase * Math.PI) / 180);
  const sin = Math.sin((phase * Math.PI) / 180);
  const names = Object.keys({ ...values, ...imaginary });
  const turned = (re?: Float32Array, im?: Float32Array): Float32Array =>
    (re ?? im)!.map((_, k) => (re ? re[k] * cos : 0) - (im ? im[k] * sin : 0));
  return Object.fromEntries(names.map((name) => [name, turned(values[name], imaginary[name])]));
}

/** The phase, in whole degrees, at which a field is largest in the mean square. */
export function phaseOfPeak({ values, imaginary = {} }: SceneField): number {
  const product = (a: Components, b: Components): number =>
    Object.keys(a).reduce((sum, name) => sum + (b[name]?.reduce((s, value, k) => s + value * a[name][k], 0) ?? 0), 0);
  const twice = Math.atan2(-2 * product(values, imaginary), product(values, values) - product(imaginary, imaginary));
  return (Math.round((90 * twice) / Math.PI) + 180) % 180;
}

const isDerived = (component: string): boolean => component === "magnitude" || component === "mises";

function derive(components: Components, component: string, count: number): Float32Array {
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

/** The square of each quantity is a + b cos(2 phase) + c sin(2 phase), so three instants give its peak. */
function peakOf(field: Omit<SceneField, "name">, component: string, count: number): Float32Array {
  const [first, middle, last] = [0, 45, 90].map((phase) => derive(atPhase(field, phase), component, count));
  return first.map((_, k) => {
    const mean = (first[k] ** 2 + last[k] ** 2) / 2;
    return Math.sqrt(mean + Math.hypot(first[k] ** 2 - mean, middle[k] ** 2 - mean));
  });
}

/** Components are interpolated first, since an amplitude or a magnitude is not linear in them. */
export function valuesOf(field: SceneField | undefined, component: string, phase: Phase, at: Sampler): Float32Array {
  const sampled = (components: Components = {}): Components =>
    Object.fromEntries(
      Object.entries(components)
        .filter(([name]) => isDerived(component) || name === component)
        .map(([name, nodal]) => [name, at.sample(nodal)]),
    );
  if (field?.isStill) return derive(sampled(field.values), component, at.count);
  if (phase !== "amplitude") return derive(sampled(atPhase(field, phase)), component, at.count);
  return peakOf({ values: sampled(field?.values), imaginary: sampled(field?.imaginary) }, component, at.count);
}

export function nodalValues({ mesh, frames }: Scene, frame: number, shown: Shown, phase: Phase = 0): Float32Array {
  const atNodes: Sampler = { count: mesh!.points.length / 3, sample: (nodal) => nodal };
  return valuesOf(fieldOf(frames[frame], shown.field), shown.component, phase, atNodes);
}

/** The range of a quantity in some frames. That of an instant holds through the whole cycle. */
export function rangeOf(scene: Scene, frames: readonly number[], shown: Shown, phase: Phase): Range {
  const searched = oscillates(scene) ? "amplitude" : 0;
  const [low, high] = extentOf(frames.map((frame) => extentOf([nodalValues(scene, frame, shown, searched)])));
  if (!oscillates(scene) || fieldOf(scene.frames[frames[0]], shown.field)?.isStill) return [low, high];
  // A profile shows where an amplitude falls to zero between the nodes.
  if (phase === "amplitude") return [scene.mesh!.dimension === 1 ? 0 : low, high];
  return [isDerived(shown.component) ? 0 : -high, high];
}
