// Integrals over faces as rows of constraints.
import type { Path } from "../../base/errors.js";
import type { Terms } from "../grid/terms.js";
import type { Model } from "../state/model.js";
import { Conditions } from "./conditions.js";
import { integrate, type Load } from "./loads.js";

/** Of the largest weight. */
const ROUNDING = 1e-12;

/** The work of a load on some sides is `scale` times the sum of the terms, of which the largest has the size 1. */
export function faceWeights(model: Model, sides: number[], load: Load, path: Path): { terms: Terms; scale: number } {
  return model.scope.temporary((scratch) => {
    const loaded = new Conditions(model, scratch, new Float64Array());
    integrate(loaded, model.grid.sidePatches(sides), load, path);
    loaded.update();
    const { force } = loaded;
    const scale = Math.abs(force.view[scratch.call.largestEntry(force, force.length)]);
    const terms: [number, number][] = [];
    force.view.forEach((weight, index) => Math.abs(weight) > ROUNDING * scale && terms.push([index, weight / scale]));
    return { terms, scale };
  });
}
