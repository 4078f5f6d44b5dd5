// A law's conjugates and tangent, by differentiating its Lagrangian, and the tapes that evaluate them.
import { Op } from "../../kernel/kernel.js";
import { gradient, jacobian, substitute } from "../../symbolic/derivative.js";
import { select } from "../../symbolic/functions.js";
import { datumName } from "../../symbolic/grain-data.js";
import { blunting, smoothing, clockSymbols, time } from "../../symbolic/place.js";
import { demandsOf, hasOwnRules } from "../../symbolic/rules.js";
import { type Scalar, symbolsOf, walk, ZERO } from "../../symbolic/scalar.js";
import type { Material } from "../../theory/material.js";
import type { PointLaw } from "../../theory/trace.js";
import { type Binding, type Bindings, compileProgram, type Program, type Readable } from "../grid/sampler.js";

export interface Law {
  /** The derivative with respect to each input that the Lagrangian depends on. */
  conjugates: { input: Scalar; binding: Binding; value: Scalar }[];
  /** Their derivatives that are not zero, penalties included. A uniform one is the same at all points of a cell. */
  tangent: { row: Binding; column: Binding; value: Scalar; isLower: boolean; isUniform: boolean }[];
  /** Whether the tangent holds both triangles. The Hessian of a potential is symmetric, and needs one. */
  isWhole: boolean;
  /** Whether the tangent is the same in every state. */
  isLinear: boolean;
  /** Whether the law knows of time or of earlier steps, and whether its tangent changes from one step to the next. */
  evolves: boolean;
  hasSteadyTangent: boolean;
  /** Whether its dissipation is non-smooth, and so has a regularisation that Newton's method may raise. */
  isNonSmooth: boolean;
  /** Whether its return mapping has corners that Newton's method may round. */
  hasCorners: boolean;
  /** Why a point fails, by its status counted from 1. */
  failures: string[];
  /** The status and the conjugates; the same with the tangent and the memory after them; the new history. */
  residual: Program;
  full: Program;
  advance: Program;
}

/** `readable` holds the unknowns' bindings and those of all else that the law may read. */
export function deriveLaw(law: Omit<PointLaw, "stored" | "history">, unknowns: Bindings, readable: Readable): Law {
  const inputs = [...unknowns.keys()];
  const places = [...unknowns.values()];
  const exact = gradient(law.lagrangian, inputs);
  const regularised = gradient(law.regularisation, inputs).map((term, i) => exact[i].plus(term));
  const isWhole = hasOwnRules([law.lagrangian]);
  const sameChannel = (a: Binding, b: Binding): boolean => a.field === b.field && a.component === b.component;
  const rows = jacobian(regularised, inputs);
  const varying = varyingWithinCells(rows.flatMap((row) => [...row.values()]));
  const tangent = rows
    .flatMap((row, i) =>
      [...row].map(([j, value]) => ({
        row: places[i],
        column: places[j],
        value,
        isLower: j <= i || sameChannel(places[i], places[j]),
        isUniform: !varying.has(value),
      })),
    )
    .filter(({ isLower }) => isWhole || isLower);
  const conjugates = inputs
    .map((input, i) => ({ input, binding: places[i], value: exact[i] }))
    .filter(({ value }) => value !== ZERO);

  const demands = demandsOf([law.lagrangian, ...law.advanced]);
  const failures = [...new Set(demands.map(({ message }) => message))];
  const status = demands.reduceRight(
    (later, { holds, message }) => select(holds, later, failures.indexOf(message) + 1),
    ZERO,
  );
  const [forces, moduli] = [conjugates, tangent].map((list) => list.map(({ value }) => value));
  const tested = conjugates.map(({ input }) => input);
  const inForces = symbolsOf(forces);
  const inModuli = [...symbolsOf(moduli)];
  const isPast = (symbol: Scalar): boolean => readable.has(symbol) && !unknowns.has(symbol);
  return {
    conjugates,
    tangent,
    isWhole,
    isLinear: !inModuli.some((symbol) => unknowns.has(symbol)) && failures.length === 0 && !hasKinks(forces, unknowns),
    evolves: law.advanced.length > 0 || [...inForces].some((symbol) => isPast(symbol) || clockSymbols.includes(symbol)),
    hasSteadyTangent: !inModuli.some((symbol) => isPast(symbol) || symbol === time),
    isNonSmooth: inForces.has(smoothing),
    hasCorners: inForces.has(blunting),
    failures,
    residual: compileProgram([status, ...forces], readable, tested),
    full: compileProgram([status, ...forces, ...moduli, ...law.renewed], readable, tested),
    advance: compileProgram(law.advanced, readable),
  };
}

/** The parts of some expressions that depend on more than the clock and the data of a grain. */
function varyingWithinCells(expressions: readonly Scalar[]): Set<Scalar> {
  const varying = new Set<Scalar>();
  for (const node of walk(expressions)) {
    const isLocal = node.op === "symbol" && !datumName(node) && !clockSymbols.includes(node);
    if (isLocal || node.operands.some((operand) => varying.has(operand))) varying.add(node);
  }
  return varying;
}

/** What an exact multiplier's penalty is multiplied by where no iteration corrects for it. */
const STIFFENING = 100;

/** For constant matrices: no penalty on a field that has a compliance of its own, and a stiffer one on the others. */
export function stiffRegularisation({ regularisation, stored, fields }: Material): Scalar {
  const values = fields.flatMap(({ declaration, symbols }) =>
    declaration.penalty ? symbols.map(([value]) => value) : [],
  );
  const compliant = jacobian(gradient(stored, values), values).flatMap((row, i) => (row.has(i) ? [values[i]] : []));
  return substitute([regularisation], new Map(compliant.map((multiplier) => [multiplier, ZERO])))[0].over(STIFFENING);
}

/** A conjugate such as sign(x) has no tangent, and yet is not linear. */
function hasKinks(forces: readonly Scalar[], unknowns: Bindings): boolean {
  const tests = walk(forces).filter(({ op }) => op === Op.Less || op === Op.LessOrEqual || op === Op.Floor);
  return [...symbolsOf(tests)].some((symbol) => unknowns.has(symbol));
}
