// Warns when a theory of small strain is taken past its range.
import type { Warning } from "../base/warnings.js";
import { brief } from "../base/wording.js";
import { integral } from "../model/outputs/measures.js";
import { Quantities } from "../model/outputs/quantities.js";
import { less } from "../symbolic/functions.js";
import { ONE, type Scalar, ZERO } from "../symbolic/scalar.js";
import { normSquared, Tensor } from "../symbolic/tensor.js";
import type { Discretisation } from "./discretise.js";

/** Beyond this equivalent strain, the change of the geometry alters stresses by as large a share. */
const LARGE_STRAIN = 0.1;
/** Less of a material, such as the tip of a crack, has little effect on the rest. */
const REAL_SHARE = 0.1;

/**
 * Returns the function that checks the model's present state, unless the warning is among those `given`. A linear
 * problem is not watched, since it is often run at a unit load.
 */
export function watchStrainRange({
  model,
  laws,
  parameters,
}: Discretisation): (time: number, given: readonly Warning[]) => Warning[] {
  const quantities = model.materials.map((_, m) => new Quantities(model, m));
  const everywhere = parameters.where(undefined, ["materials"]);
  const watches = model.materials.flatMap((material, m) => {
    const strain = material.quantities.get("strain");
    if (material.isFiniteStrain || laws.all[m].isLinear || !laws.all[m].evolves || !(strain instanceof Tensor))
      return [];
    const volumeWhere = (condition: Scalar): (() => number[]) =>
      integral(
        quantities,
        () =>
          ({ material: other }) =>
            other === m ? condition : ZERO,
        everywhere,
      );
    // sqrt(2/3 e:e)
    const isLarge = less(LARGE_STRAIN * LARGE_STRAIN, normSquared(strain).times(2 / 3));
    return [{ m, large: volumeWhere(isLarge), whole: volumeWhere(ONE) }];
  });
  return (time, given) => {
    for (const { m, large, whole } of given.some(({ code }) => code === "large-strain") ? [] : watches) {
      const [volume] = large();
      const share = volume > 0 ? volume / whole()[0] : 0;
      if (share < REAL_SHARE) continue;
      const fact = `at t = ${brief(time)} the strain is above ${LARGE_STRAIN} in ${brief(100 * share, 2)} % of this material`;
      const message = `materials[${m}]: ${fact}, and a small-strain theory ignores the change of its shape; lower the load, or take a theory of finite strain`;
      return [{ code: "large-strain", message }];
    }
    return [];
  };
}
