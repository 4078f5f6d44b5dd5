// The lines and dots of a series as SVG path data, which a canvas takes too.
import type { Series } from "../scene.js";

/** The pixel at which a value lies along an axis. */
export type Placer = (value: number, axis: "x" | "y") => number;

/** Far outside any chart. Renderers drop paths that reach much further. */
const FAR = 1e6;

const pixel = (place: number): number => Math.round(100 * Math.min(Math.max(place, -FAR), FAR)) / 100;

/** `unit` is the size of a CSS pixel. The points that show `frame` get a ring. */
export function pathsOf(
  { x, y, style = "line", frames, fromOrigin }: Series,
  place: Placer,
  unit: number,
  frame?: number,
): { line: string; dots: string; rings: string } {
  const at = (a: number, b: number): string | undefined => {
    const left = place(a, "x");
    const top = place(b, "y");
    return Number.isFinite(left + top) ? `${pixel(left)} ${pixel(top)}` : undefined;
  };
  const circle = (centre: string, radius: number): string =>
    `M${centre}m${radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0a${radius} ${radius} 0 1 0 ${2 * radius} 0`;
  let previous = fromOrigin ? at(0, 0) : undefined;
  const paths = { line: previous ? `M${previous}` : "", dots: "", rings: "" };
  for (const k of x.keys()) {
    const point = at(x[k], y[k]);
    const isCurrent = frame !== undefined && frames?.[k] === frame;
    if (point && style !== "points") paths.line += (previous ? "L" : "M") + point;
    if (point && (style !== "line" || x.length === 1 || isCurrent)) paths.dots += circle(point, 2.75 * unit);
    if (point && isCurrent) paths.rings += circle(point, 6 * unit);
    previous = point;
  }
  return paths;
}
