// The Voronoi tessellation of a sample: each place belongs to the nearest seed, or to the nearest periodic image of one.
import { charge } from "../../base/budget.js";
import { pow } from "../../kernel/math.js";
import { difference, dotProduct, lengthOf, type Point } from "../shapes.js";
import { advance, product, stridesOf } from "./lattice.js";
import { between } from "./planar/curves.js";
import type { Sample } from "./voxels.js";

/** Points spread uniformly at random, by a Weyl sequence through the finaliser of MurmurHash3. */
export function randomPoints({ origin, size }: Pick<Sample, "origin" | "size">, count: number, seed: number): Point[] {
  const mix = (word: number): number => {
    word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
    word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
    return (word ^ (word >>> 16)) >>> 0;
  };
  let state = mix(seed);
  const next = (): number => mix((state = (state + 0x9e3779b9) >>> 0)) / 0x100000000;
  return Array.from({ length: count }, () => size.map((length, axis) => origin[axis] + length * next()));
}

interface Neighbour {
  grain: number;
  /** From the place that was asked about to the seed or its image. */
  offset: Point;
}

/** Distances that differ by less than this share are equal, so that rounding does not choose between grains. */
const TIE = 1e-9;

export class Tessellation {
  /** The side of a square or cube with the mean volume of a grain. */
  readonly spacing: number;
  /** The seeds are sorted into a grid of buckets, about one in each. */
  private readonly counts: number[];
  private readonly strides: number[];
  private readonly buckets: number[][];

  constructor(
    readonly sample: Sample,
    readonly seeds: readonly Point[],
  ) {
    this.spacing = pow(product(sample.size) / seeds.length, 1 / sample.size.length);
    this.counts = sample.size.map((length) => Math.min(seeds.length, Math.ceil(length / this.spacing)));
    this.strides = stridesOf(this.counts);
    this.buckets = Array.from({ length: product(this.counts) }, () => []);
    seeds.forEach((seed, grain) => {
      const at = seed.map((x, axis) => this.clamped(this.bucketOf(x, axis), axis));
      this.buckets[dotProduct(at, this.strides)].push(grain);
    });
  }

  /** The grain at a place; of several that are equally near, the first. */
  grainAt(x: Point): number {
    for (let reach = 0.75 * this.spacing; ; reach *= 2) {
      const near = this.neighbours(x, reach);
      const least = (1 + TIE) * near.reduce((shortest, { offset }) => Math.min(shortest, lengthOf(offset)), Infinity);
      if (least > reach) continue;
      return Math.min(...near.filter(({ offset }) => lengthOf(offset) <= least).map(({ grain }) => grain));
    }
  }

  /** The corners of a plane grain. It reaches over the periodic sides. */
  polygon(grain: number): Point[] {
    const { origin, size, isPeriodic } = this.sample;
    const seed = this.seeds[grain];
    const low = size.map((length, axis) => (isPeriodic[axis] ? -length / 2 : origin[axis] - seed[axis]));
    const high = low.map((x, axis) => x + size[axis]);
    const rectangle: Point[] = [low, [high[0], low[1]], high, [low[0], high[1]]];
    for (let reach = 3 * this.spacing; ; reach *= 2) {
      const others = this.neighbours(seed, reach).filter((other) => other.grain !== grain);
      const corners = others.sort((a, b) => a.grain - b.grain).reduce(nearerPart, rectangle);
      // A seed beyond twice the farthest corner cuts nothing off.
      if (corners.every((x) => 2 * lengthOf(x) <= reach)) return corners.map(([x, y]) => [seed[0] + x, seed[1] + y]);
    }
  }

  /** At least the seeds within reach of a place. */
  private neighbours(x: Point, reach: number): Neighbour[] {
    const { size, isPeriodic } = this.sample;
    const firsts: number[] = [];
    const lengths = x.map((c, axis) => {
      const axisReach = Math.min(reach, size[axis]);
      const ends = [this.bucketOf(c - axisReach, axis), this.bucketOf(c + axisReach, axis)];
      const [first, last] = isPeriodic[axis] ? ends : ends.map((end) => this.clamped(end, axis));
      firsts.push(first);
      return last - first + 1;
    });
    charge(200 * product(lengths));
    const found: Neighbour[] = [];
    const at = x.map(() => 0);
    const from = [...x];
    do {
      let bucket = 0;
      for (let axis = 0; axis < x.length; axis++) {
        const periods = Math.floor((firsts[axis] + at[axis]) / this.counts[axis]);
        bucket += (firsts[axis] + at[axis] - periods * this.counts[axis]) * this.strides[axis];
        from[axis] = x[axis] - periods * size[axis];
      }
      charge(1000 * this.buckets[bucket].length);
      for (const grain of this.buckets[bucket]) found.push({ grain, offset: difference(this.seeds[grain], from) });
    } while (advance(at, lengths));
    return found;
  }

  private bucketOf(x: number, axis: number): number {
    return Math.floor(((x - this.sample.origin[axis]) / this.sample.size[axis]) * this.counts[axis]);
  }

  private clamped(bucket: number, axis: number): number {
    return Math.max(0, Math.min(this.counts[axis] - 1, bucket));
  }
}

/** The part of a convex polygon that is nearer to the origin than to a neighbour (Sutherland and Hodgman, 1974). */
function nearerPart(corners: Point[], { offset }: Neighbour): Point[] {
  const excess = corners.map((x) => dotProduct(x, offset) - dotProduct(offset, offset) / 2);
  return corners.flatMap((x, k) => {
    const next = (k + 1) % corners.length;
    const kept = excess[k] <= 0 ? [x] : [];
    if (excess[k] <= 0 === excess[next] <= 0) return kept;
    return [...kept, between(x, corners[next], excess[k] / (excess[k] - excess[next]))];
  });
}
