// The division of all pieces into segments, which become edges of the mesh.
import { requireWithin } from "../../../base/limits.js";
import { dotProduct, type Point } from "../../shapes.js";
import { type Arrangement, isSolid, type Layout, type Piece } from "./arrangement.js";
import { cosineAt, type Curve, distance } from "./curves.js";
import { type Frame, PointPool, RESOLUTION, type SizeField, tooNarrow } from "./frame.js";
import { leastImage } from "./pairing.js";

/** The most that an arc turns within one segment. The parabola through it then misses 5e-5 of a circle's area. */
const GREATEST_TURN = Math.PI / 8;
/** Cosines: pieces that meet at less than 60 degrees form a sharp corner, and at less than 30 a wedge. */
const SHARP = 0.501;
const WEDGE = 0.866;
/** A piece whose segments multiply beyond this factor and this number runs along a sliver. */
const GROWTH = { factor: 8, segments: 4000 };

/** The part of a piece between the parameters `from` and `to`, and between the points a and b. */
export interface Segment {
  piece: Piece;
  from: number;
  to: number;
  a: number;
  b: number;
}

/** The start (0) or the end (1) of a piece. */
interface Arm {
  piece: Piece;
  end: number;
}

/**
 * Two rules tie segments together. Pieces on opposite periodic or paired sides share their breakpoints. The segments at a sharp
 * corner are equally long, which keeps them from splitting each other without end (Ruppert, 1995).
 */
export class Border {
  points: Point[] = [];
  segments: Segment[] = [];
  /** The parameters at which each piece is divided, 0 and 1 included. */
  private readonly breakpoints = new Map<Piece, number[]>();
  /** For each vertex at a sharp corner, the arms there and at its periodic images. */
  private readonly corners: (Arm[] | undefined)[];
  private readonly pending = new Map<number[], Map<number, number>>();
  private readonly allowances: Map<Piece, number>;
  private piecesAt: Piece[][] = [];

  constructor(
    private readonly arrangement: Arrangement,
    readonly frame: Frame,
    { outline: { figure }, isPeriodic }: Layout,
    sizeAt: SizeField,
  ) {
    const images = new PointPool(frame);
    const isAtEnd = (c: number, axis: number): boolean =>
      isPeriodic[axis] && c >= frame.origin[axis] + frame.size[axis] - frame.tolerance;
    const imageOf = (x: Point): number =>
      figure.pairs
        ? leastImage(x, figure, images, frame)
        : images.numberOf(x.map((c, axis) => (isAtEnd(c, axis) ? frame.origin[axis] : c)));
    this.corners = sharpCorners(arrangement, imageOf);
    const reaches = new Map(this.corners.map((arms) => [arms, arms ? armLength(arms, sizeAt) : 0]));
    const shared = new Map<string | Piece, number[]>();
    for (const piece of arrangement.pieces) {
      const isPaired = piece.beyond ? isSolid(piece.beyond) : figure.pairs !== undefined && piece.sides.length > 0;
      const key = isPaired ? [0, 0.5].map((t) => imageOf(piece.curve.at(t))).join() : piece;
      const [head, tail] = piece.ends.map((vertex) => reaches.get(this.corners[vertex])! / piece.curve.length);
      if (!shared.has(key)) shared.set(key, [...new Set([0, ...spaced(piece.curve, head, 1 - tail, sizeAt), 1])]);
      this.breakpoints.set(piece, shared.get(key)!);
    }
    this.allowances = new Map(
      [...this.breakpoints].map(([piece, { length }]) => [piece, GROWTH.factor * length + GROWTH.segments]),
    );
    this.rebuild();
  }

  /** Asks for a segment to be split at a share of its length. At a sharp corner all arms are halved instead. */
  split(segment: Segment, share = 0.5): void {
    const arms = this.corners[segment.a] ?? this.corners[segment.b];
    if (!arms) return this.request(segment.piece, segment.from, segment.to, share);
    for (const arm of arms) this.request(arm.piece, ...this.spanOf(arm), 0.5);
  }

  /** Whether splitting a segment keeps all points apart by the resolution. */
  isDivisible({ a, b }: Segment): boolean {
    const arms = this.corners[a] ?? this.corners[b] ?? [];
    const tips = arms.map((arm) => arm.piece.curve.at(this.spanOf(arm)[1 - arm.end]));
    const isApart = (x: Point, y: Point): boolean => distance(x, y) > 2 * RESOLUTION * this.frame.extent;
    return (
      isApart(this.points[a], this.points[b]) && tips.every((x, k) => tips.slice(0, k).every((y) => isApart(x, y)))
    );
  }

  get hasRequests(): boolean {
    return this.pending.size > 0;
  }

  /** Carries out the splits that were asked for, and tells whether there were any. */
  commit(): boolean {
    if (!this.hasRequests) return false;
    for (const [breakpoints, added] of this.pending) {
      for (const t of added.values()) breakpoints.push(t);
      breakpoints.sort((s, t) => s - t);
    }
    this.pending.clear();
    this.rebuild();
    return true;
  }

  isSharp(point: number): boolean {
    return this.corners[point] !== undefined;
  }

  /** Whether two points face each other across a wedge, where no triangle can be well shaped. */
  spansWedge(p: number, q: number): boolean {
    const isApex = (vertex: number): boolean =>
      this.isSharp(vertex) && cosineAt(this.points[vertex], this.points[p], this.points[q]) > WEDGE;
    const first = this.piecesAt[p] ?? [];
    const second = this.piecesAt[q] ?? [];
    if (first.some((piece) => second.includes(piece))) return false;
    return first.some(({ ends }) =>
      ends.some((vertex) => second.some((other) => other.ends.includes(vertex)) && isApex(vertex)),
    );
  }

  private spanOf({ piece, end }: Arm): [number, number] {
    const breakpoints = this.breakpoints.get(piece)!;
    return end === 0 ? [0, breakpoints[1]] : [breakpoints.at(-2)!, 1];
  }

  private request(piece: Piece, from: number, to: number, share: number): void {
    const breakpoints = this.breakpoints.get(piece)!;
    if (breakpoints.length > this.allowances.get(piece)!)
      throw tooNarrow(piece.curve.at(breakpoints[breakpoints.length >> 1]));
    if (!this.pending.has(breakpoints)) this.pending.set(breakpoints, new Map());
    this.pending.get(breakpoints)!.set(from, from + share * (to - from));
  }

  private rebuild(): void {
    this.points = [...this.arrangement.vertices];
    this.piecesAt = this.points.map(() => []);
    this.segments = [...this.breakpoints].flatMap(([piece, breakpoints]) => {
      const inner = breakpoints.slice(1, -1).map((t) => this.points.push(piece.curve.at(t)) - 1);
      const chain = [piece.ends[0], ...inner, piece.ends[1]];
      for (const point of chain) (this.piecesAt[point] ??= []).push(piece);
      return chain.slice(1).map((b, k) => ({ piece, from: breakpoints[k], to: breakpoints[k + 1], a: chain[k], b }));
    });
  }
}

function sharpCorners({ vertices, pieces }: Arrangement, imageOf: (x: Point) => number): (Arm[] | undefined)[] {
  const armsAt = vertices.map((): Arm[] => []);
  for (const piece of pieces) piece.ends.forEach((vertex, end) => armsAt[vertex].push({ piece, end }));
  const images = vertices.map(imageOf);
  const corners = new Map<number, Arm[]>();
  armsAt.forEach((arms, vertex) => {
    const directions = arms.map(({ piece, end }) => piece.curve.tangent(end).map((c) => (end === 0 ? c : -c)));
    const isSharp = directions.some((u, k) => directions.slice(0, k).some((v) => dotProduct(u, v) > SHARP));
    if (isSharp) corners.set(images[vertex], []);
  });
  armsAt.forEach((arms, vertex) => corners.get(images[vertex])?.push(...arms));
  return images.map((image) => corners.get(image));
}

/** The longest that a segment of a curve may be, for its curvature. */
const longestOn = ({ length, turn }: Curve): number => (length * GREATEST_TURN) / turn;

function armLength(arms: readonly Arm[], sizeAt: SizeField): number {
  const sizes = sizeAt(arms.map(({ piece, end }) => piece.curve.at(end)));
  return Math.min(...arms.map(({ piece: { curve } }, k) => Math.min(sizes[k], curve.length / 3, longestOn(curve))));
}

/** Parameters from `from` to `to` that divide the integral of 1 / size along a curve into equal parts of at most 1. */
function spaced(curve: Curve, from: number, to: number, sizeAt: SizeField): number[] {
  const samples = sampled(curve, from, to, sizeAt);
  const total = samples.reduce((sum, { weight }) => sum + weight, 0);
  const count = Math.max(1, Math.ceil(total - 1e-6));
  const breakpoints = [from];
  let sum = 0;
  for (const { start, width, weight } of samples) {
    const next = (): number => (breakpoints.length * total) / count;
    while (breakpoints.length < count && next() <= sum + weight)
      breakpoints.push(start + (width * (next() - sum)) / weight);
    sum += weight;
  }
  return [...breakpoints, to];
}

/** An interval of a curve's parameter, and the integral of 1 / size over it. */
interface Interval {
  start: number;
  width: number;
  weight: number;
}

/** Halves intervals until each is a small share of the size at its middle. */
function sampled(curve: Curve, from: number, to: number, sizeAt: SizeField): Interval[] {
  const fine: Interval[] = [];
  for (let starts = [from], width = to - from; starts.length > 0; width /= 2) {
    requireWithin("generatedNodes", starts.length);
    const sizes = sizeAt(starts.map((start) => curve.at(start + width / 2)));
    starts = starts.flatMap((start, k) => {
      const weight = (width * curve.length) / Math.min(sizes[k], longestOn(curve));
      if (weight > Math.SQRT1_2 / 2) return [start, start + width / 2];
      fine.push({ start, width, weight });
      return [];
    });
  }
  return fine.sort((a, b) => a.start - b.start);
}
