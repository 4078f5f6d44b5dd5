// Traces inertia and damping. Both are functions of the rates, for which the fields' own symbols stand.
import { InputError } from "../base/errors.js";
import { gradient, jacobian, substitute } from "../symbolic/derivative.js";
import { product } from "../symbolic/functions.js";
import { Scalar, scalar, type ScalarLike, symbolsOf, ZERO } from "../symbolic/scalar.js";
import { normSquared, type Tensor } from "../symbolic/tensor.js";
import { DISPLACEMENT, isBounded } from "./fields.js";
import type { Motion } from "./motion.js";
import type { COPIES, SymbolicField } from "./symbols.js";
import { type Law, POINT, storedState } from "./trace.js";

/** Their Hessians are the mass and the damping. */
export interface RateLaws {
  kinetic?: Scalar;
  viscous?: Scalar;
  /** The kinetic energy of a microstructure that each point solves for itself, in terms of its history. */
  kineticWithin?: Scalar;
}

/** Without a density, a material has no inertia. */
export function traceRateLaws(
  law: Law,
  parameters: Record<string, unknown>,
  fields: readonly SymbolicField[],
  isVolume: boolean,
): RateLaws {
  const rates = storedState(fields, []);
  const { density } = parameters as Motion;
  const kinetic =
    density &&
    (law.kinetic?.(rates, { ...parameters, density }, POINT) ?? (isVolume ? translation(density, fields) : 0));
  return {
    kinetic: quadratic("kinetic", kinetic, fields),
    viscous: quadratic("damping", law.damping?.(rates, parameters, POINT), fields),
  };
}

function translation(density: Scalar, fields: readonly SymbolicField[]): Scalar {
  const u = fields.find(({ name }) => name === DISPLACEMENT)?.value;
  if (u) return product(0.5, density, u instanceof Scalar ? u.squared() : normSquared(u));
  throw new InputError(
    "invalid-value",
    "this theory has no displacement and no kinetic energy, so it takes no density",
  );
}

function quadratic(key: string, given: ScalarLike | undefined, fields: readonly SymbolicField[]): Scalar | undefined {
  if (given === undefined) return undefined;
  const value = scalar(given);
  const rates = fields.flatMap(({ symbols }) => symbols.flat());
  const conjugates = gradient(value, rates);
  const inModuli = symbolsOf(jacobian(conjugates, rates).flatMap((row) => [...row.values()]));
  const atRest = substitute(conjugates, new Map(rates.map((rate) => [rate, ZERO])));
  if (rates.some((rate) => inModuli.has(rate)) || atRest.some((force) => force !== ZERO))
    throw new InputError("invalid-theory", `'${key}' must be a quadratic form of the rates`);
  const used = symbolsOf([value]);
  const elementwise = fields.find(
    (field) => field.declaration.elementwise && field.symbols.flat().some((x) => used.has(x)),
  );
  if (elementwise)
    throw new InputError("invalid-theory", `'${key}' cannot depend on the element-wise '${elementwise.name}'`);
  // Newmark's rates of a value that meets a bound would oscillate for ever.
  const bounded = fields.find((field) => isBounded(field) && field.symbols.flat().some((x) => used.has(x)));
  if (bounded)
    throw new InputError(
      "invalid-theory",
      `'${bounded.name}' has bounds and no law of impact, so it cannot be in '${key}'`,
    );
  return value;
}

/** A quantity of one of the fields' copies, in place of the fields. */
function ofCopy(value: Scalar | Tensor, fields: readonly SymbolicField[], kind: (typeof COPIES)[number]): typeof value {
  const pairs = new Map(
    fields.flatMap(({ symbols, copies }) =>
      symbols.flatMap((row, c) => row.map((symbol, d) => [symbol, copies[kind][c][d]] as const)),
    ),
  );
  const entries = substitute(value instanceof Scalar ? [value] : value.entries, pairs);
  return value instanceof Scalar ? entries[0] : value.map((_, k) => entries[k]);
}

/** For each field with bounds: the force on its nodal values per volume, and 1 where a bound holds them. */
export function addBoundQuantities(quantities: Map<string, Scalar | Tensor>, fields: readonly SymbolicField[]): void {
  for (const { name, value } of fields.filter(isBounded)) {
    quantities.set(`${name}Multiplier`, ofCopy(value, fields, "multiplier"));
    quantities.set(`${name}Active`, ofCopy(value, fields, "active"));
  }
}

/** Adds the quantities of motion. With relaxation, stresses follow the part of the fields that has not relaxed. */
export function addMotionQuantities(
  quantities: Map<string, Scalar | Tensor>,
  fields: readonly SymbolicField[],
  { kinetic }: RateLaws,
  relaxes: boolean,
): void {
  const u = fields.find(({ name }) => name === DISPLACEMENT)?.value;
  if (kinetic && u) quantities.set("velocity", ofCopy(u, fields, "velocity"));
  if (kinetic) quantities.set("kineticEnergy", ofCopy(kinetic, fields, "velocity"));
  if (!relaxes) return;
  quantities.delete("energy");
  for (const [name, value] of quantities)
    if (/^stress$|Stress$/.test(name)) quantities.set(name, ofCopy(value, fields, "unrelaxed"));
}
