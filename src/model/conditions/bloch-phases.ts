// Periodic conditions with a phase. A Bloch wave is exp(i k . w) times values that meet the plain periodic conditions,
// where the winding w of a nodal value is the sum of the shifts that lead to it from its original.
import { InputError } from "../../base/errors.js";
import { difference, lengthOf, type Point } from "../../mesh/shapes.js";
import type { Conditions } from "./conditions.js";

/** x, y and z of the winding of each nodal value. */
export function windingsOf({ model, periods, joints }: Conditions): Float64Array {
  const neighbours = new Map<number, [other: number, shift: Point][]>();
  const images = new Set<number>();
  const join = (a: number, b: number, shift: Point): void =>
    void (neighbours.get(a)?.push([b, shift]) ?? neighbours.set(a, [[b, shift]]));
  for (const { shift, pairs } of periods) {
    for (const [image, original] of pairs) {
      join(original, image, shift);
      join(image, original, difference([0, 0, 0], shift));
      images.add(image);
    }
  }
  const rounding = 1e-6 * Math.max(...periods.map(({ shift }) => lengthOf(shift)));
  const windings = new Map<number, Point>();
  const all = [...neighbours.keys()];
  for (const root of [...all.filter((index) => !images.has(index)), ...all]) {
    if (windings.has(root)) continue;
    windings.set(root, [0, 0, 0]);
    for (const reached = [root]; reached.length > 0;) {
      const index = reached.pop()!;
      for (const [other, shift] of neighbours.get(index)!) {
        const winding = windings.get(index)!.map((c, i) => c + shift[i]);
        if (!windings.has(other)) reached.push(other);
        else if (lengthOf(difference(winding, windings.get(other)!)) > rounding)
          throw clash(model.describeUnknown(other));
        windings.set(other, windings.get(other) ?? winding);
      }
    }
  }
  for (const { indices, path } of joints) {
    const jointWindings = indices.map((index) => windings.get(index) ?? [0, 0, 0]);
    if (jointWindings.some((winding) => lengthOf(difference(winding, jointWindings[0])) > rounding))
      throw new InputError(
        "invalid-value",
        "this joins a periodic face to other places; keep it within the cell",
        path,
      );
  }
  const table = new Float64Array(3 * model.unknowns.nodalCount);
  for (const [index, winding] of windings) table.set(winding, 3 * index);
  return table;
}

function clash(place: string): InputError {
  const advice = "give each pair of faces once, and splines as many cells as their degree";
  return new InputError("contradiction", `the periodic conditions give ${place} two phases; ${advice}`, ["conditions"]);
}
