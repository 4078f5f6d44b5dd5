// Cuts the sides of overlapping figures where they meet, and keeps the pieces that part two phases.
import { charge } from "../../../base/budget.js";
import { requireWithin } from "../../../base/limits.js";
import type { Point } from "../../shapes.js";
import type { Phase } from "../sets.js";
import { Arc, type Curve, FULL_TURN, Line, type Meeting, meetings, overlap } from "./curves.js";
import type { Figure, Side } from "./figures.js";
import { type Frame, PointPool } from "./frame.js";

export interface Region {
  figure: Figure;
  phase: Phase;
}

export interface Layout {
  /** Everything is cut off at the outline. Its phase fills what the regions leave. */
  outline: Region;
  /** Later ones lie on top. */
  regions: readonly Region[];
  /** Per axis, whether the regions repeat with the outline, which then is a rectangle. One with `pairs` repeats along both or none. */
  isPeriodic: readonly boolean[];
}

/** A curve that meets others at its ends only. */
export interface Piece {
  curve: Curve;
  ends: readonly [number, number];
  /** The phases to its left and to its right; none outside the outline. */
  phases: readonly (Phase | undefined)[];
  /** The sets of the outline that it lies in. */
  sides: readonly string[];
  /** On a periodic side, the phase with which the next period begins. */
  beyond?: Phase;
}

export interface Arrangement {
  vertices: readonly Point[];
  pieces: readonly Piece[];
}

/** A piece, with the figures that it bounds and whether each lies to its left. */
interface Cut extends Pick<Piece, "curve" | "ends"> {
  owners: Map<Figure, boolean>;
  name?: string;
}

export const isSolid = (phase: Phase | undefined): phase is Phase => phase !== undefined && !phase.isVoid;

/** The phase on top, of the figures that `covers` accepts. */
export const topPhase = ({ outline, regions }: Layout, covers: (figure: Figure) => boolean): Phase =>
  (regions.findLast(({ figure }) => (charge(30 * figure.sides.length), covers(figure))) ?? outline).phase;

export function arrange(layout: Layout, frame: Frame): Arrangement {
  const sides = [layout.outline, ...layout.regions].flatMap(({ figure }) =>
    figure.sides.map((side) => ({ ...side, figure })),
  );
  const vertices = new PointPool(frame);
  const stops = stopsOn(sides, vertices, frame.tolerance);
  const middles = new PointPool(frame);
  const cuts = new Map<string, Cut>();
  sides.forEach((side, s) => {
    for (const { curve, ends } of divide(side.curve, stops[s], vertices)) {
      const key = `${Math.min(...ends)} ${Math.max(...ends)} ${middles.numberOf(curve.at(0.5))}`;
      if (!cuts.has(key)) cuts.set(key, { curve, ends, owners: new Map(), name: side.name });
      const cut = cuts.get(key)!;
      cut.owners.set(side.figure, side.isInsideLeft === (cut.ends[0] === ends[0]));
    }
  });
  const all = [...cuts.values()].map((cut) => classify(cut, layout, frame.tolerance));
  const kept = all.filter(({ phases }) => phases[0] !== phases[1] && phases.some(isSolid));
  const used = [...new Set(kept.flatMap(({ ends }) => ends))];
  const renumbered = new Map(used.map((vertex, k) => [vertex, k]));
  return {
    vertices: used.map((vertex) => vertices.points[vertex]),
    pieces: kept.map((piece) => ({ ...piece, ends: [renumbered.get(piece.ends[0])!, renumbered.get(piece.ends[1])!] })),
  };
}

/** The vertices on each side. Where several places touch, that on the earliest side stands, so the outline is exact. */
function stopsOn(sides: readonly Side[], vertices: PointPool, tolerance: number): Set<number>[] {
  const curves = sides.map(({ curve }) => curve);
  const found: Meeting[][] = curves.map(() => []);
  let count = 0;
  for (const meeting of meetings(curves, tolerance)) {
    requireWithin("crossings", ++count);
    found[meeting.first].push(meeting);
  }
  const stops = curves.map(() => new Set<number>());
  curves.forEach((curve, s) => {
    if (curve instanceof Line) stops[s].add(vertices.numberOf(curve.from)).add(vertices.numberOf(curve.to));
    for (const { second, point } of found[s].sort((a, b) => a.second - b.second)) {
      for (const index of [s, second]) stops[index].add(vertices.numberOf(point));
    }
  });
  return stops;
}

/** The parts of a line or a circle between its stops. A circle with fewer than two falls into quarters. */
function divide(curve: Curve, stops: Set<number>, vertices: PointPool): Pick<Piece, "curve" | "ends">[] {
  const sorted = [...stops]
    .map((vertex) => ({ vertex, t: curve.locate(vertices.points[vertex]) }))
    .sort((a, b) => a.t - b.t);
  if (curve instanceof Arc) {
    if (sorted.length === 0) sorted.push({ vertex: vertices.numberOf(curve.at(0)), t: 0 });
    const quarters = sorted.length > 1 ? [] : [0.25, 0.5, 0.75].map((share) => sorted[0].t + share);
    sorted.push(...quarters.map((t) => ({ vertex: vertices.numberOf(curve.at(t)), t })));
    sorted.push({ vertex: sorted[0].vertex, t: sorted[0].t + 1 });
  }
  return sorted.slice(1).map((to, k) => {
    const from = sorted[k];
    const part =
      curve instanceof Arc
        ? new Arc(curve.centre, curve.radius, from.t * FULL_TURN, (to.t - from.t) * FULL_TURN)
        : new Line(vertices.points[from.vertex], vertices.points[to.vertex]);
    return { curve: part, ends: [from.vertex, to.vertex] };
  });
}

function classify({ curve, ends, owners, name }: Cut, layout: Layout, tolerance: number): Piece {
  charge(10_000 + 30 * layout.outline.figure.sides.length, 500);
  const middle = curve.at(0.5);
  const spot = { min: middle, max: middle };
  const near = {
    ...layout,
    regions: layout.regions.filter(({ figure }) => overlap(figure.bounds, spot, 2 * tolerance)),
  };
  const covers = (isLeft: boolean) => (figure: Figure) =>
    owners.has(figure) ? owners.get(figure) === isLeft : figure.contains(middle);
  const outline = layout.outline.figure;
  const phases = [true, false].map((isLeft) => (covers(isLeft)(outline) ? topPhase(near, covers(isLeft)) : undefined));
  if (!owners.has(outline)) return { curve, ends, phases, sides: [] };
  const isPeriodic = name !== undefined && layout.isPeriodic[outline.pairs ? 0 : "xy".indexOf(name[0])];
  const beyond = isPeriodic ? topPhase(near, covers(!owners.get(outline))) : undefined;
  return { curve, ends, phases, sides: name ? ["outer", name] : ["outer"], beyond };
}
