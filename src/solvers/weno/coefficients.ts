// Reads a material as two coupled waves, and puts those in characteristic form (Majorana and Tracinà, arXiv:1901.02813):
//   T = (rho u_t^2 + I chi_t^2) / 2,      W = (gamma u_x^2 + B chi^2 + C chi_x^2) / 2 + A chi u_x.
import { charge } from "../../base/budget.js";
import { brief } from "../../base/wording.js";
import type { Laws } from "../../model/laws/laws.js";
import type { Model } from "../../model/state/model.js";
import { gradient, jacobian, substitute } from "../../symbolic/derivative.js";
import { abs, less, max, min, select, sqrt, sum } from "../../symbolic/functions.js";
import { position } from "../../symbolic/place.js";
import { scalar, type Scalar, symbolsOf, ZERO } from "../../symbolic/scalar.js";
import { evaluateTable } from "../../symbolic/tape.js";
import type { SymbolicField } from "../../theory/symbols.js";
import { type Line, notForWeno } from "./line.js";

/** Formulas of x, with the fields that stand for u and chi. */
export type Coefficients = Record<"rho" | "I" | "gamma" | "A" | "B" | "C", Scalar> & { fields: SymbolicField[] };

const MATERIAL = ["materials", 0];
/** The largest c dt / h, and the largest angle by which the microstructure swings in a step. */
const COURANT = 0.4;
const SWING = 0.2;
/** By this share of its size, the change of a coefficient over a cell may miss the integral of its derivative. */
const ROUGH = 1e-4;

/** The conjugates at rest and the Hessian of a potential. */
export function expand(potential: Scalar, inputs: readonly Scalar[]): { atRest: Scalar[]; hessian: Scalar[][] } {
  const conjugates = gradient(potential, inputs);
  return {
    atRest: substitute(conjugates, new Map(inputs.map((input) => [input, ZERO]))),
    hessian: jacobian(conjugates, inputs).map((row) => inputs.map((_, j) => row.get(j) ?? ZERO)),
  };
}

export const dependsOnly = (formulas: readonly Scalar[], symbols: readonly Scalar[]): boolean =>
  [...symbolsOf(formulas)].every((used) => symbols.includes(used));

export function readCoefficients({ model, all: [law] }: Laws): Coefficients {
  const [{ fields, lagrangian, kinetic, viscous, rayleigh, relaxation }, second] = model.materials;
  if (model.grid.dimension > 1) throw notForWeno("is for rods", ["geometry"], "make this 1d");
  if (second)
    throw notForWeno("fails at a sharp interface", ["materials", 1], "blend the constants of one material by tanh");
  if (viscous || rayleigh?.mass || rayleigh?.stiffness || relaxation.length > 0)
    throw notForWeno("has no damping or relaxation", MATERIAL);
  const isPlain = ({ symbols, declaration }: SymbolicField): boolean =>
    symbols.flat().length === 2 && !declaration.elementwise;
  const mayFit = fields.length === 2 && fields.every(isPlain) && law.isLinear && !law.evolves && !law.isWhole;
  for (const order of mayFit ? [fields, fields.toReversed()] : []) {
    const inputs = order.flatMap(({ symbols }) => symbols[0]);
    const [{ atRest, hessian: W }, { hessian: T }] = [lagrangian, kinetic!].map((density) => expand(density, inputs));
    const six = { rho: T[0][0], I: T[2][2], gamma: W[1][1], A: W[1][2], B: W[2][2], C: W[3][3] };
    const others = [...atRest, ...W[0], W[1][3], W[2][3], ...T[1], ...T[3], T[0][2]];
    if (others.every((entry) => entry === ZERO) && dependsOnly(Object.values(six), position.entries))
      return { ...six, fields: order };
  }
  const energies = "(gamma u_x^2 + B chi^2 + C chi_x^2) / 2 + A chi u_x and (rho u_t^2 + I chi_t^2) / 2";
  throw notForWeno(`needs two fields with energies of the form ${energies}`, [...MATERIAL, "theory"]);
}

const slope = (f: Scalar): Scalar => gradient(f, position.entries)[0];

export interface CharacteristicForm {
  /** What the kernel needs at each point. */
  terms: Float64Array;
  criticalStep: number;
  /** Whether the right end goes on smoothly into the left one. */
  closes: boolean;
}

export function characteristicForm(model: Model, coefficients: Coefficients, line: Line): CharacteristicForm {
  const { rho, I, gamma, A, B, C } = coefficients;
  const c1 = sqrt(gamma.over(rho));
  const c2 = sqrt(C.over(I));
  const Z1 = rho.times(c1);
  const Z2 = I.times(c2);
  const p = A.over(rho.times(c1.plus(c2)));
  const q = A.over(I.times(c1.plus(c2))).negated();
  const r = slope(Z1).over(rho.times(2));
  const s = slope(Z2).over(I.times(2));
  const along = (c: Scalar, f: Scalar): Scalar => c.times(slope(f)).negated();
  const formulas = [
    ...[c1, p, r, along(c1, r), along(c1, p).plus(slope(A).over(rho)), Z1, A],
    ...[c2, q, s, along(c2, s).minus(B.over(I)), along(c2, q), Z2, ZERO],
  ];
  const { x, spacing } = line;
  charge(10_000 * x.length, 1000 * x.length);
  const longest = min(scalar(COURANT * spacing).over(max(c1, c2)), sqrt(I.over(abs(B))).times(SWING));
  const isSound = less(0, [rho, I, gamma, C].reduce(min)).times(less(abs(sum(...formulas)), Infinity));
  const steps = sample(model, [select(isSound, longest, 0)], x);
  const bad = steps.findIndex((step) => !(step > 0));
  if (bad >= 0)
    throw notForWeno(`needs two wave speeds and finite derivatives, unlike at x = ${brief(x[bad])}`, MATERIAL);
  const length = x.at(-1)! - x[0];
  const smooth = [...[rho, I, gamma, C, A].map((f) => [f, ZERO]), [r, c1.over(length)], [s, c2.over(length)]];
  return {
    terms: sample(model, formulas, x),
    criticalStep: steps.reduce((a, b) => Math.min(a, b)),
    closes: smooth.map(([f, least]) => requireSmooth(model, f, least, line)).every(Boolean),
  };
}

/**
 * A jump has no derivative, so the characteristic form would take no notice of it. Simpson's rule finds it, and any
 * change that the grid is too coarse for. `least` adds to the size of f. Returns whether f is the same at both ends.
 */
function requireSmooth(model: Model, f: Scalar, least: Scalar, { x, spacing }: Line): boolean {
  if (f.value !== undefined) return true;
  const [values, slopes, sizes] = [f, slope(f), abs(f).plus(least)].map((formula) => sample(model, [formula], x));
  const middles = x.slice(1).map((node) => node - spacing / 2);
  const tolerance = ROUGH * sizes.reduce((a, b) => Math.max(a, b));
  const bad = sample(model, [slope(f)], middles).findIndex(
    (midSlope, i) =>
      !(Math.abs(values[i + 1] - values[i] - (spacing / 6) * (slopes[i] + 4 * midSlope + slopes[i + 1])) <= tolerance),
  );
  if (bad < 0) return Math.abs(values[0] - values.at(-1)!) <= tolerance;
  const fact = `needs smooth constants, but near x = ${brief(middles[bad], 3)} one jumps, has a corner or turns too fast for the mesh`;
  throw notForWeno(fact, MATERIAL, "spread the change over more cells, as tanh does");
}

function sample({ scope }: Model, formulas: readonly Scalar[], x: readonly number[]): Float64Array {
  const table = new Float64Array(3 * x.length);
  x.forEach((coordinate, i) => (table[3 * i] = coordinate));
  return evaluateTable(scope, position.entries, formulas, table);
}
