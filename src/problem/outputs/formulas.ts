// Formulas of a solution: they name its fields and quantities beside the problem's parameters.
import { InputError, type Path } from "../../base/errors.js";
import { unknownName } from "../../base/wording.js";
import type { Quantities } from "../../model/outputs/quantities.js";
import type { Names, Value } from "../../symbolic/formula.js";
import { Scalar } from "../../symbolic/scalar.js";
import type { Tensor } from "../../symbolic/tensor.js";
import type { Formula } from "../../theory/schema.js";
import type { ParameterScope, Variation } from "../input/parameters.js";

/** A formula in one material among `all`. */
export function formulaIn(
  { values, gradients, material }: Quantities,
  all: readonly Quantities[],
  parameters: ParameterScope,
  text: Formula,
  path: Path,
  variation: Variation,
): Scalar {
  const elsewhere = (name: string): InputError | undefined =>
    all.some((other) => other.values.has(name)) && !values.has(name)
      ? new InputError(
          "unknown-name",
          `materials[${material}] has no '${name}'; use 'where' to keep to the materials that do`,
        )
      : undefined;
  const gradient = (name: string): Tensor => {
    if (gradients.has(name)) return gradients.get(name) as Tensor;
    throw unknownName("field", name, gradients.keys());
  };
  return parameters.expression(text, path, { ...withValues(values, parameters.names(variation), elsewhere), gradient });
}

/** A parameter may share its name with a tensor, since `strain` and `strain.xx` cannot be confused. */
export function withValues(
  values: ReadonlyMap<string, Value>,
  outer: Names,
  fault?: (name: string) => InputError | undefined,
): Names {
  const lookup = (name: string, asTensor: boolean): Value | undefined => {
    const value = values.get(name);
    const other = outer.lookup(name, asTensor);
    if (value instanceof Scalar && other)
      throw new InputError("invalid-value", `'${name}' is both a parameter and a result; rename the parameter`);
    const missing = !value && !other && fault?.(name);
    if (missing) throw missing;
    return asTensor ? (value ?? other) : (other ?? value);
  };
  return { lookup, known: () => [...values.keys(), ...outer.known()] };
}
