// Integrals over a boundary, seen from source points. A tape gives the kernels and the shape functions at each point.
import { dot } from "../dense/vector";
import { Doubles, Ints, List } from "../memory";
import { Registers, runTape } from "../tape/run";
import { JobKind, share } from "../threads";

export enum Panel {
  /** Of a point: two coordinates, its weight, and its weights on an edge across either coordinate. */
  Inputs = 5,
  /** Of an element: the coefficients of s^p t^q in its position, and in the normal that it shares with its neighbours. */
  Geometry = 54,
  /** Of a source: its position, its normal, and its two coordinates in its own element. */
  Source = 8,
}

/** The last input, which the tape does not read: 8 times the element, plus the image. */
const TAG = Panel.Inputs + Panel.Geometry + Panel.Source;
const DEEPEST = 40;

@unmanaged
export class Integrals {
  dimension: i32;
  /** Nodes of an element. Each has the values u, q, P and R. */
  nodes: i32;
  code: Ints;
  length: i32;
  /** The shape functions, then for each equation the kernel of each value. */
  outputs: Ints;
  /** For each thread. */
  registers: List<Registers>;
  /** Pairs of a point and a weight on [0, 1]: `order` of them for cells, and two for edges. */
  gauss: Doubles;
  order: i32;
  elementCount: i32;
  geometry: Doubles;
  isTriangle: Ints;
  /** A value is known + factor x[column]. */
  column: Ints;
  factor: Doubles;
  known: Doubles;
  /** Each source comes with its mirror images, and each image with the signs of the axes. */
  sources: Doubles;
  images: i32;
  signs: Doubles;
  /** For each source: the element that it is a node of or -1, and the range of its singular rule. */
  owners: Ints;
  rules: Doubles;
  /** 2 dimension equations for each source, each of `width` entries, the last of which is the constant. */
  equations: Doubles;
  width: i32;
}

export function integrateSources(job: Integrals, sources: i32): void {
  share(JobKind.Sources, changetype<usize>(job), sources);
}

/** What one thread has in hand. Globals are not shared between threads. */
let job: Integrals = changetype<Integrals>(0);
let registers: Registers = changetype<Registers>(0);
let source: Doubles = changetype<Doubles>(0);
let equations: Doubles = changetype<Doubles>(0);
let image = 0;
let element = 0;
let isOwn = false;
let waiting = 0;

export function integrateSource(given: Integrals, thread: i32, index: i32): void {
  job = given;
  registers = job.registers[thread];
  equations = job.equations.from(index * 2 * job.dimension * job.width);
  const owner = job.owners.from(3 * index);
  for (element = 0; element < job.elementCount; element++) {
    for (image = 0; image < job.images; image++) {
      isOwn = image == 0 && element == owner[0];
      source = job.sources.from((index * job.images + image) * Panel.Source);
      if (!isOwn) subdivide(0, 0, 1, 1, 0);
      for (let k = owner[1]; isOwn && k < owner[2]; k += Panel.Inputs) {
        const point = job.rules.from(k);
        addPoint(point[0], point[1], point[2], point[3], point[4]);
      }
    }
  }
  flush();
}

function coordinate(i: i32, s: f64, t: f64): f64 {
  let total = 0.0;
  for (let q = 2; q >= 0; q--) {
    const c = job.geometry.from(element * Panel.Geometry + 9 * q + i);
    total = total * t + (c[0] + s * (c[3] + s * c[6]));
  }
  return total;
}

/** Halves a part of the element until it is no larger than its distance from the source. */
function subdivide(s: f64, t: f64, ds: f64, dt: f64, depth: i32): void {
  // prettier-ignore
  let distance = 0.0, alongS = 0.0, alongT = 0.0;
  for (let i = 0; i < 3; i++) {
    const gap = coordinate(i, s + 0.5 * ds, t + 0.5 * dt) - source[i];
    const a = coordinate(i, s + ds, t + 0.5 * dt) - coordinate(i, s, t + 0.5 * dt);
    const b = coordinate(i, s + 0.5 * ds, t + dt) - coordinate(i, s + 0.5 * ds, t);
    distance += gap * gap;
    alongS += a * a;
    alongT += b * b;
  }
  if (distance >= 1.5 * (alongS + alongT) || depth == DEEPEST) return addLeaf(s, t, ds, dt);
  const halfS = alongS >= alongT ? 0.5 * ds : 0;
  const halfT = alongS >= alongT ? 0 : 0.5 * dt;
  subdivide(s, t, ds - halfS, dt - halfT, depth + 1);
  subdivide(s + halfS, t + halfT, ds - halfS, dt - halfT, depth + 1);
}

function addLeaf(s: f64, t: f64, ds: f64, dt: f64): void {
  const gauss = job.gauss;
  const isPlane = job.dimension == 2;
  const end = isPlane ? 1 : 2 * job.order;
  for (let j = 0; j < end; j += 2) {
    const weight = isPlane ? ds : ds * dt * gauss[j + 1];
    for (let i = 0; i < 2 * job.order; i += 2)
      addPoint(s + ds * gauss[i], t + dt * gauss[j], weight * gauss[i + 1], 0, 0);
  }
  for (let k = 0; k < job.dimension - 1; k++) {
    const x = gauss[2 * (job.order + k)];
    const weight = isPlane ? 1 : 0.5;
    if (s == 0) addPoint(0, t + dt * x, 0, -weight * dt, 0);
    if (s + ds == 1) addPoint(1, t + dt * x, 0, weight * dt, 0);
    if (t == 0 && !isPlane) addPoint(s + ds * x, 0, 0, 0, -weight * ds);
    if (t + dt == 1 && !isPlane && !job.isTriangle[element]) addPoint(s + ds * x, 1, 0, 0, weight * ds);
  }
}

function addPoint(s: f64, t: f64, weight: f64, acrossS: f64, acrossT: f64): void {
  const lanes = registers.lanes;
  const point = registers.values.from(waiting);
  point[0] = s;
  point[lanes] = t;
  point[2 * lanes] = weight;
  point[3 * lanes] = acrossS;
  point[4 * lanes] = acrossT;
  const geometry = job.geometry.from(element * Panel.Geometry);
  for (let i = 0; i < Panel.Geometry; i++) point[(Panel.Inputs + i) * lanes] = geometry[i];
  // The tape takes the way from the source to the point where the coordinates of the rule start.
  for (let i = 0; i < Panel.Source; i++) {
    const value = i < 3 ? (isOwn ? 0 : geometry[i] - source[i]) : i < 6 || isOwn ? source[i] : 0;
    point[(Panel.Inputs + Panel.Geometry + i) * lanes] = value;
  }
  point[TAG * lanes] = 8 * element + image;
  if (++waiting == lanes) flush();
}

function flush(): void {
  runTape(job.code, job.length, registers, waiting);
  const tags = registers.row(TAG);
  for (let first = 0, end = 0; first < waiting; first = end) {
    while (end < waiting && tags[end] == tags[first]) end++;
    sumElement(<i32>tags[first], first, end - first);
  }
  waiting = 0;
}

/** Sums the points of one element, as one image of the source sees them. */
function sumElement(tag: i32, first: i32, points: i32): void {
  const d = job.dimension;
  for (let e = 0; e < 2 * d; e++) {
    const equation = equations.from(e * job.width);
    const sign = job.signs[3 * (tag & 7) + (e % d)];
    for (let k = 0; k < 4 * d; k++) {
      const kernel = registers.row(job.outputs[job.nodes + 4 * d * e + k]).from(first);
      for (let a = 0; a < job.nodes; a++) {
        const integral = sign * dot(kernel, registers.row(job.outputs[a]).from(first), points);
        const value = ((tag >> 3) * job.nodes + a) * 4 * d + k;
        equation[job.column[value]] += job.factor[value] * integral;
        equation[job.width - 1] += job.known[value] * integral;
      }
    }
  }
}
