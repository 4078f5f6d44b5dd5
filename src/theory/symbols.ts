// The symbols that stand for a theory's fields and history while it is traced.
import { charge } from "../base/budget.js";
import { InputError } from "../base/errors.js";
import { unknownName } from "../base/wording.js";
import { pow } from "../kernel/math.js";
import { sum } from "../symbolic/functions.js";
import { type Scalar, symbol, ZERO } from "../symbolic/scalar.js";
import { indexName, offsetOf, Tensor } from "../symbolic/tensor.js";
import { type Component, componentName, componentsOf } from "./components.js";
import { BOUNDS, type Field, type Fields, isBounded, type ScalarField, type TensorField } from "./fields.js";
import { derivativeAxes, dimensionOf, type Geometry } from "./geometry.js";
import { revolvedGradient } from "./revolution.js";

/** The start of the step, and what earlier steps add to the first and second time derivative. */
export const PAST = ["old", "rateOffset", "accelerationOffset"] as const;
/** For outputs: the rates of a body in motion, the part of a viscoelastic state that carries stress, and what bounds do. */
export const SHOWN = ["velocity", "unrelaxed", "multiplier", "active"] as const;
/** Other vectors than the state that a field has symbols for. */
export const COPIES = [...PAST, ...SHOWN] as const;

export interface Variable {
  name: string;
  declaration: Field;
  components: Component[];
}

export interface SymbolicField extends Variable {
  /** For each component: its value and its derivatives, in the order of `derivativeAxes`. */
  symbols: Scalar[][];
  copies: Record<(typeof COPIES)[number], Scalar[][]>;
  /** The axes of each derivative. */
  derivatives: number[][];
  /** Whether its gradients have the terms of axes that turn. */
  isRevolved: boolean;
  value: ScalarField | TensorField;
}

export interface SymbolicHistory extends Variable {
  /** For each component, the value that the point has stored. */
  symbols: Scalar[];
}

/** The tensor of the n-th derivatives has 3^n times as many entries as the field. */
const HIGHEST_DERIVATIVE = 6;
/** What a product costs of a budget that makes no new scalar. */
const ENTRY_WORK = 50;

const fail = (reason: string): never => {
  throw new InputError("invalid-theory", reason);
};

function variables(declared: Fields, geometry: Geometry): Variable[] {
  return Object.entries(declared).flatMap(([name, declaration]) => {
    if (!declaration) return [];
    const { rank, symmetric, traceless } = declaration;
    if (![0, 1, 2, 3, 4].includes(rank) || (rank < 2 && (symmetric || traceless))) {
      fail(`declare '${name}' with scalar, vector or tensor, up to rank 4`);
    }
    const { derivatives = 1, elementwise } = declaration;
    if (!Number.isInteger(derivatives) || derivatives < 1 || derivatives > (elementwise ? 1 : HIGHEST_DERIVATIVE))
      fail(`'derivatives' of '${name}' must be from 1 to ${HIGHEST_DERIVATIVE}, and 1 if it is element-wise`);
    const components = componentsOf(declaration, geometry);
    if (rank === 0 && components.length === 0)
      fail(`the scalar '${name}' vanishes in ${geometry}; declare it without axial`);
    return [{ name, declaration, components }];
  });
}

/** The scalar or tensor with the given components. */
export function assemble({ declaration, components }: Variable, values: readonly Scalar[]): Scalar | Tensor {
  charge(ENTRY_WORK * components.length * (components[0]?.pattern.length ?? 0));
  const entry = (...indices: number[]): Scalar =>
    sum(...components.map(({ pattern }, c) => values[c].times(pattern[offsetOf(indices)])));
  return declaration.rank === 0 ? values[0] : Tensor.from(declaration.rank, entry);
}

/** The components of a scalar or tensor. */
export function disassemble({ name, declaration, components }: Variable, value: Scalar | Tensor): Scalar[] {
  if ((value instanceof Tensor ? value.rank : 0) !== declaration.rank)
    fail(`the value of '${name}' must have rank ${declaration.rank}`);
  return components.map(({ indices }) => (value instanceof Tensor ? value.at(...indices) : value));
}

/** For the entries of a field and of its gradients: the tensor that has their derivatives as `grad`, and their place in it. */
export const fieldEntries = new WeakMap<
  Scalar,
  { field: { readonly grad: Tensor }; index: number; isRevolved: boolean }
>();

function registered<T extends ScalarField | TensorField>(field: T, { isRevolved }: { isRevolved: boolean }): T {
  const entries = field instanceof Tensor ? field.entries : [field as Scalar];
  entries.forEach((entry, index) => {
    if (entry.value === undefined) fieldEntries.set(entry, { field, index, isRevolved });
  });
  return field;
}

/** The same with its gradients, from a value and its derivatives for each component. */
export function withGradient(
  variable: Variable & Pick<SymbolicField, "derivatives" | "isRevolved">,
  values: readonly (readonly Scalar[])[],
): ScalarField | TensorField {
  const { name, derivatives, declaration } = variable;
  const slopes = new Map(
    derivatives.map((axes, d) => [
      indexName(axes),
      assemble(
        variable,
        values.map((row) => row[d]),
      ),
    ]),
  );
  const partial = (indices: readonly number[], axes: readonly number[]): Scalar => {
    const slope = slopes.get(indexName(axes.toSorted())) ?? ZERO;
    return slope instanceof Tensor ? slope.at(...indices) : slope;
  };
  const gradient = (order: number): TensorField => {
    const { rank } = declaration;
    const entries = pow(3, rank + order);
    charge(100 * ENTRY_WORK * entries, 100 * entries);
    const tensor = Tensor.from(rank + order, (...indices) =>
      variable.isRevolved
        ? revolvedGradient(rank, indices, partial)
        : partial(indices.slice(0, rank), indices.slice(rank)),
    );
    if (order < (declaration.derivatives ?? 1))
      return registered(Object.assign(tensor, { grad: gradient(order + 1) }), variable);
    const missing = (): never => fail(`declare '${name}' with derivatives: ${order + 1} to read that gradient`);
    return registered(Object.defineProperty(tensor, "grad", { get: missing }) as TensorField, variable);
  };
  return registered(Object.assign(slopes.get("")!, { grad: gradient(1) }), variable);
}

export function symbolicFields(declared: Fields, geometry: Geometry): SymbolicField[] {
  const fields = variables(declared, geometry).map((field): SymbolicField => {
    const { name, components, declaration } = field;
    const derivatives = derivativeAxes(dimensionOf(geometry), declaration.derivatives ?? 1);
    const variable = { ...field, derivatives, isRevolved: geometry === "axisymmetric" };
    const label = (component: Component, axes: number[]): string =>
      axes.length === 0
        ? componentName(name, component)
        : `${axes.reduce((text) => `grad(${text})`, name)}.${component.name}${indexName(axes)}`;
    const create = (): Scalar[][] =>
      components.map((component) => variable.derivatives.map((axes) => symbol(label(component, axes))));
    const symbols = create();
    const copies = Object.fromEntries(COPIES.map((kind) => [kind, create()])) as SymbolicField["copies"];
    return { ...variable, symbols, copies, value: withGradient(variable, symbols) };
  });
  checkFields(fields);
  return fields;
}

export function symbolicHistory(declared: Fields, geometry: Geometry): SymbolicHistory[] {
  const bounded = Object.keys(declared).find((name) => declared[name]?.bounds);
  if (bounded) fail(`the history '${bounded}' cannot have bounds; keep it within them in 'update'`);
  return variables(declared, geometry).map((variable) => ({
    ...variable,
    symbols: variable.components.map((component) => symbol(componentName(variable.name, component))),
  }));
}

function checkFields(fields: SymbolicField[]): void {
  if (fields.every(({ declaration }) => declaration.elementwise)) fail("a theory needs a field that is continuous");
  for (const { name, declaration } of fields) {
    const { elementwise, penalty, reduced, complete, boxesOnly, gradientOf, rank, follows } = declaration;
    if (rank === 0 && typeof declaration.plastic === "string")
      fail(`the scalar '${name}' has no direction; declare it with plastic: true`);
    if (declaration.allComponents) fail(`only history can keep all its components, and '${name}' is a field`);
    if (follows !== undefined && fields.find((other) => other.name === follows)?.declaration.rank !== rank)
      fail(`the field '${name}' follows '${follows}', which must be a field of rank ${rank}`);
    if (declaration.generalised && (rank !== 3 || !declaration.symmetric || elementwise || declaration.space))
      fail(`the generalised displacement '${name}' must be a symmetric tensor of rank 3, on ordinary cells`);
    if ((penalty || reduced || complete || boxesOnly) && !elementwise)
      fail(`the field '${name}' has a penalty or is reduced, complete or for boxes only, so make it elementwise`);
    const odd = Object.keys(declaration.bounds ?? {}).find((key) => !(BOUNDS as readonly string[]).includes(key));
    if (odd !== undefined) throw unknownName("bound", odd, BOUNDS);
    if (isBounded({ declaration }) && (elementwise || declaration.traceless))
      fail(`the field '${name}' has bounds, so it can be neither elementwise nor traceless`);
    const source = fields.find((other) => other.name === gradientOf);
    if (gradientOf !== undefined && source?.declaration.rank !== rank - 1) {
      fail(`the field '${name}' is the gradient of '${gradientOf}', which must be a field of rank ${rank - 1}`);
    }
  }
}
