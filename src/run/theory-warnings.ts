// The warnings that theories attach to states of the solution.
import type { Warning } from "../base/warnings.js";
import { brief } from "../base/wording.js";
import { integral } from "../model/outputs/measures.js";
import { Quantities } from "../model/outputs/quantities.js";
import { abs, less } from "../symbolic/functions.js";
import { ZERO } from "../symbolic/scalar.js";
import type { Discretisation } from "./discretise.js";

/** Returns the function that lists those which apply to the model's present state, and are not yet `given`. */
export function watchCautions({
  model,
  parameters,
  schedule,
}: Discretisation): (time: number, given: readonly Warning[]) => Warning[] {
  if (model.materials.every(({ stateCautions }) => stateCautions.size === 0)) return () => [];
  const materialQuantities = model.materials.map((_, material) => new Quantities(model, material));
  const everywhere = parameters.where(undefined, ["materials"]);
  const watches = model.materials.flatMap(({ stateCautions }, m) =>
    [...stateCautions].map(([text, condition]) => ({
      subject: `materials[${m}]: ${text}`,
      measure: integral(
        materialQuantities,
        () =>
          ({ material }) =>
            material === m ? less(0, abs(condition)) : ZERO,
        everywhere,
      ),
    })),
  );
  return (time, given) =>
    watches.flatMap(({ subject, measure }) => {
      if (given.some(({ message }) => message.startsWith(subject))) return [];
      const [affected, size] = measure();
      const when = schedule.evolves ? `first at t = ${brief(time)}, ` : "";
      const message = `${subject} (${when}in ${brief((100 * affected) / size, 2)} % of the body)`;
      return affected > 0 ? [{ code: "state", message }] : [];
    });
}
