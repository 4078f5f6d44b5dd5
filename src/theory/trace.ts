// Runs the functions of a law once, on symbols.
import { InputError } from "../base/errors.js";
import { gradient } from "../symbolic/derivative.js";
import { product, sum } from "../symbolic/functions.js";
import { cellSize, normal, position, rateWeight, time, timeStep } from "../symbolic/place.js";
import { frozenScalar, hasOwnRules } from "../symbolic/rules.js";
import { scalar, Scalar, symbolsOf, ZERO } from "../symbolic/scalar.js";
import { conjugate, dot, normSquared, sym, Tensor, transpose } from "../symbolic/tensor.js";
import type { LawDefinition, TheoryDefinition } from "./define.js";
import { DISPLACEMENT, type Fields, type TensorField } from "./fields.js";
import { type Geometry, lawGeometry } from "./geometry.js";
import { deformationGradient, greenStrain, volumeRatio } from "./kinematics.js";
import type { Parameters } from "./parameters.js";
import { flowNorm, type Memory, type Step } from "./step.js";
import { assemble, disassemble, type SymbolicField, type SymbolicHistory, withGradient } from "./symbols.js";

/** What is integrated over a cell or a face in each step. */
export interface PointLaw extends Memory {
  /** Its derivatives with respect to the fields are the conjugates. */
  lagrangian: Scalar;
  /** The part of that which the step dissipates. */
  dissipation?: Scalar;
  /** What the penalties add for the matrix alone: -|multiplier|^2 / (2 penalty). */
  regularisation: Scalar;
  /** The energy with the terms of its constraints, in terms of the fields and the stored history. */
  stored: Scalar;
  /** What a step makes stationary, if the law has such a potential and its value is known. */
  potential?: Scalar;
  history: SymbolicHistory[];
  /** The history's components at the end of the step. */
  advanced: Scalar[];
}

/** The functions of a definition see these under their own types. */
export type Values = Record<string, never>;
export type Law = LawDefinition<Record<string, unknown>, Fields, Fields>;
type Definition = TheoryDefinition<Parameters, Fields, Fields>;

export const POINT = { position, normal, cellSize };

/** A key of a definition that may depend on the parameters. */
export function declared(
  given: Fields | ((parameters: never, geometry: Geometry) => Fields) | undefined,
  parameters: unknown,
  geometry: Geometry,
): Fields {
  return typeof given === "function" ? given(parameters as never, lawGeometry(geometry)) : (given ?? {});
}

export const isFiniteStrain = ({ finiteStrain = false }: Definition, parameters: Record<string, unknown>): boolean =>
  typeof finiteStrain === "function" ? finiteStrain(parameters) : finiteStrain;

const byName = <T extends { name: string }>(list: readonly T[], value: (variable: T) => unknown): Values =>
  Object.fromEntries(list.map((variable) => [variable.name, value(variable)])) as Values;

/** The fields, and the history that the point has stored. */
export function storedState(fields: readonly SymbolicField[], history: readonly SymbolicHistory[]): Values {
  const clash = history.find(({ name }) => fields.some((field) => field.name === name));
  if (clash) throw new InputError("invalid-theory", `'${clash.name}' is a field and a history variable`);
  return {
    ...byName(fields, ({ value }) => value),
    ...byName(history, (variable) => assemble(variable, variable.symbols)),
  };
}

function stepOf(fields: readonly SymbolicField[], history: readonly SymbolicHistory[], memory: Memory): Step {
  const fieldFrom = (field: SymbolicField, value: (c: number, d: number) => Scalar): unknown =>
    withGradient(
      field,
      field.symbols.map((row, c) => row.map((_, d) => value(c, d))),
    );
  const rate = ({ symbols, copies }: SymbolicField, c: number, d: number): Scalar =>
    symbols[c][d].minus(copies.old[c][d]).times(rateWeight).plus(copies.rateOffset[c][d]);
  return {
    ...POINT,
    old: { ...storedState(fields, history), ...byName(fields, (field) => withGradient(field, field.copies.old)) },
    rate: byName(fields, (field) => fieldFrom(field, (c, d) => rate(field, c, d))),
    acceleration: byName(fields, (field) =>
      fieldFrom(field, (c, d) => rate(field, c, d).times(rateWeight).plus(field.copies.accelerationOffset[c][d])),
    ),
    dt: timeStep,
    time,
    norm: (terms, scale) => flowNorm(memory, terms, scale),
  };
}

/** The history enters at its new value and held fixed, so that the stress is the energy's derivative at fixed history. */
export function traceLaw(
  law: Law,
  parameters: Record<string, unknown>,
  fields: readonly SymbolicField[],
  history: SymbolicHistory[],
): PointLaw {
  const memory: Memory = { remembered: [], renewed: [] };
  const values = byName(fields, ({ value }) => value);
  const step = law.update || law.dissipation || law.dissipated ? stepOf(fields, history, memory) : undefined;
  const updated: Record<string, Tensor | Scalar | number | undefined> = law.update?.(values, parameters, step!) ?? {};
  const advanced = history.map((variable) => {
    const value = updated[variable.name];
    if (value === undefined)
      throw new InputError("invalid-theory", `'update' must return the history variable '${variable.name}'`);
    return disassemble(variable, value instanceof Tensor ? value : scalar(value));
  });
  const state = {
    ...values,
    ...byName(history, (variable) => assemble(variable, advanced[history.indexOf(variable)].map(frozenScalar))),
  };
  const energyIn = (pointState: Values): Scalar =>
    sum(law.energy?.(pointState, parameters, POINT) ?? 0, law.constraint?.(pointState, parameters, POINT) ?? 0);
  const energy = energyIn(state);
  const dissipation = scalar(law.dissipation?.(state, parameters, step!) ?? 0);
  const lagrangian = energy.plus(dissipation);
  const stored = history.length > 0 ? energyIn(storedState(fields, history)) : energy;
  const plain = hasOwnRules([lagrangian]) ? undefined : lagrangian;
  const potential = law.dissipated ? energy.plus(law.dissipated(state, parameters, step!)) : plain;
  return {
    ...memory,
    lagrangian,
    dissipation,
    regularisation: ZERO,
    stored,
    potential,
    history,
    advanced: advanced.flat(),
  };
}

export function regularisationOf(fields: readonly SymbolicField[]): Scalar {
  const terms = fields.map(({ declaration: { penalty }, value }) =>
    penalty ? product(-0.5, value instanceof Scalar ? value.squared() : normSquared(value)).over(penalty(cellSize)) : 0,
  );
  return sum(...terms);
}

/** The conditions of the theory's warnings, in terms of the fields and the stored history. */
export function traceCautions(
  definition: Definition,
  parameters: Record<string, unknown>,
  fields: readonly SymbolicField[],
  history: readonly SymbolicHistory[],
): Map<string, Scalar> {
  const cautions = definition.cautions?.(storedState(fields, history), parameters, POINT) ?? {};
  return new Map(Object.entries(cautions).map(([text, condition]) => [text, scalar(condition)]));
}

/** Outputs know a step only by its history. So a stress without any lacks the force that the dissipation puts on grad u. */
export function lacksDissipativeStress(
  { dissipation = ZERO, history }: PointLaw,
  fields: readonly SymbolicField[],
  stress?: Scalar | Tensor,
): boolean {
  const slopes = fields.find(({ name }) => name === DISPLACEMENT)?.symbols.flatMap((row) => row.slice(1)) ?? [];
  if (!(stress instanceof Tensor) || gradient(dissipation, slopes).every((force) => force === ZERO)) return false;
  const used = symbolsOf(stress.entries);
  return !history.some(({ symbols }) => symbols.some((stored) => used.has(stored)));
}

/** At finite strain `stress` is the first Piola stress, and `strain` is Green's. */
export function finiteMeasures(
  u: SymbolicField["value"] | undefined,
  stress?: Scalar | Tensor,
): Record<string, Tensor> {
  if (u?.grad.rank !== 2 || !(stress instanceof Tensor))
    throw new InputError("invalid-theory", "a theory of finite strain needs a vector field 'u'");
  const cauchyStress = sym(dot(stress, transpose(deformationGradient(u.grad)))).over(volumeRatio(u.grad));
  return { strain: greenStrain(u.grad), totalStress: stress, cauchyStress };
}

/** The conjugate of grad u, in a state whose u is a vector. */
export function stressOf(law: Law, state: Values, parameters: Record<string, unknown>): Tensor {
  const u: TensorField = state[DISPLACEMENT];
  return conjugate((first) => {
    const grad = Object.defineProperty(first, "grad", { get: () => u.grad.grad });
    const varied = { ...state, [DISPLACEMENT]: Object.assign(new Tensor(1, u.entries), { grad }) } as unknown as Values;
    return sum(law.constraint?.(varied, parameters, POINT) ?? 0, law.energy?.(varied, parameters, POINT) ?? 0);
  }, u.grad);
}

/** What outputs can name beside the fields, in terms of the fields and the stored history. */
export function traceQuantities(
  definition: Definition,
  parameters: Record<string, unknown>,
  fields: readonly SymbolicField[],
  history: readonly SymbolicHistory[],
): Map<string, Scalar | Tensor> {
  const state = storedState(fields, history);
  const shown = history.filter(({ name }) => !name.startsWith("_"));
  const quantities = new Map<string, Scalar | Tensor>(shown.map(({ name }) => [name, state[name]]));
  const { value: u, declaration } = fields.find(({ name }) => name === DISPLACEMENT) ?? {};
  if (u instanceof Tensor && u.rank === 1) {
    const stress = stressOf(definition, state, parameters);
    quantities.set("strain", sym(u.grad)).set("stress", stress);
    // Otherwise the divergence of a double stress belongs to it.
    if ((declaration!.derivatives ?? 1) === 1) quantities.set("totalStress", stress);
  }
  quantities.set("energy", scalar(definition.energy(state, parameters, POINT)));
  const theoryQuantities = definition.quantities?.(state, parameters, POINT) ?? {};
  const finite = isFiniteStrain(definition, parameters)
    ? finiteMeasures(u, theoryQuantities.stress ?? quantities.get("stress"))
    : {};
  for (const [name, value] of Object.entries({ ...finite, ...theoryQuantities })) {
    if (value === undefined) continue;
    if (name === "energy" && value instanceof Tensor)
      throw new InputError("invalid-theory", "the quantity 'energy' must be a scalar");
    if (Object.hasOwn(state, name))
      throw new InputError("invalid-theory", `'${name}' is a quantity, and a field or history too`);
    quantities.set(name, value instanceof Tensor ? value : scalar(value));
  }
  return quantities;
}
