import { InputError } from "../base/errors.js";
import { unknownName } from "../base/wording.js";
import type { Scalar, ScalarLike } from "../symbolic/scalar.js";
import type { Tensor } from "../symbolic/tensor.js";
import type { Field, Fields, FieldValues, HistoryValues, ScalarField, TensorField } from "./fields.js";
import type { Geometry } from "./geometry.js";
import { motion } from "./motion.js";
import type { Curve, Parameter, Parameters, ParameterValues } from "./parameters.js";
import type { Step } from "./step.js";

/** What a law may know of the point that it is evaluated at. */
export interface MaterialPoint {
  position: Tensor;
  /** The outward unit normal, in a surface law. */
  normal: Tensor;
  /** The side of a square or cube with the cell's area or volume. */
  cellSize: Scalar;
}

/** The fields and the history. */
export type State<F extends Fields, H extends Fields> = FieldValues<F> & HistoryValues<H>;

/** A law of a volume or a surface. A step makes the integral of its three terms, less the loads' work, stationary. */
export interface LawDefinition<Values, F extends Fields, H extends Fields> {
  /** What each integration point stores. */
  history?: H | ((parameters: Values, geometry: Geometry) => H);
  /** The history at the end of the step. The other functions see it held fixed, and the tangent follows it. */
  update?(fields: FieldValues<F>, parameters: Values, step: Step<F, NoInfer<H>>): NoInfer<HistoryValues<H>>;
  /** The stored energy, per volume or area. */
  energy?(state: State<F, NoInfer<H>>, parameters: Values, point: MaterialPoint): ScalarLike;
  /** Terms that store no energy: multipliers and stabilisation. */
  constraint?(state: State<F, NoInfer<H>>, parameters: Values, point: MaterialPoint): ScalarLike;
  /** The potential of what the step dissipates, or where there is none, the `work` of the conjugates. */
  dissipation?(state: State<F, NoInfer<H>>, parameters: Values, step: Step<F, NoInfer<H>>): ScalarLike;
  /** The value of that potential, where `update`, `work` or `norm` take its place. Only a cell's `potential` reads it. */
  dissipated?(state: State<F, NoInfer<H>>, parameters: Values, step: Step<F, NoInfer<H>>): ScalarLike;
  /** The kinetic energy, quadratic in the rates, for a material with a density. In a volume, that of `u` unless given. */
  kinetic?(rates: FieldValues<F>, parameters: Values & { density: Scalar }, point: MaterialPoint): ScalarLike;
  /** Half the power that a body in motion loses, quadratic in the rates. */
  damping?(rates: FieldValues<F>, parameters: Values, point: MaterialPoint): ScalarLike;
}

export interface TheoryDefinition<
  P extends Parameters,
  F extends Fields,
  H extends Fields = Record<never, never>,
  SP extends Parameters = Parameters,
  SH extends Fields = Fields,
> extends LawDefinition<ParameterValues<P>, F, H> {
  /** What a problem calls it. */
  name: string;
  description?: string;
  /** The paper that it comes from. */
  source?: string;
  /** All but plane stress, unless given. `3d` brings `axisymmetric` with it. */
  geometries?: readonly Geometry[];
  parameters: P;
  /** The displacement is called `u`. A field that is `undefined` is left out. */
  fields: F | ((parameters: ParameterValues<P>, geometry: Geometry) => F);
  energy(state: State<F, NoInfer<H>>, parameters: ParameterValues<P>, point: MaterialPoint): ScalarLike;
  /** What fields and history start from, unless that is zero or the problem sets it. */
  initial?(parameters: ParameterValues<P>): Record<string, ScalarLike | Tensor | undefined>;
  /** The law that a condition of type `surface` puts on faces, with parameters of its own beside the material's. */
  surface?: { parameters: SP } & LawDefinition<ParameterValues<P> & ParameterValues<SP>, F, SH>;
  /** Set where the energy is meant to be a saddle. Otherwise constants that make it indefinite are refused. */
  indefinite?: boolean;
  /** @internal Set where the law is that of the material's `unitCell`. */
  hasCell?: boolean;
  /** Set where the laws hold at finite strain. Pressures then follow the faces, and outputs gain `cauchyStress`. */
  finiteStrain?: boolean | ((parameters: ParameterValues<P>) => boolean);
  /** What outputs can ask for. `energy`, `strain`, `stress` and `totalStress` have defaults. */
  quantities?(
    state: State<F, NoInfer<H>>,
    parameters: ParameterValues<P>,
    point: MaterialPoint,
  ): Record<string, Scalar | Tensor | undefined>;
  /** Warnings, each with a condition that is not zero at the points to which it applies. Every step is checked. */
  cautions?(
    state: State<F, NoInfer<H>>,
    parameters: ParameterValues<P>,
    point: MaterialPoint,
  ): Record<string, ScalarLike>;
  /** The distances over which boundary layers decay. Zeros are ignored. */
  layerWidths?(parameters: ParameterValues<P>): ScalarLike[];
  /** Constants that follow from the parameters, for `describeMaterial` and for theories that extend this one. */
  constants?(parameters: ParameterValues<P>): Record<string, ScalarLike | ScalarLike[] | undefined>;
}

/** The types of a base's names are not known, so each may stand for a scalar, and for a tensor or a curve. */
type WithBaseFields<F> = NoInfer<F> & Record<string, Field<ScalarField & TensorField>>;
type WithBaseParameters<P> = NoInfer<P> & Record<string, Parameter<Scalar & Curve>>;
type Shared =
  | "name"
  | "description"
  | "source"
  | "geometries"
  | "indefinite"
  | "initial"
  | "quantities"
  | "cautions"
  | "layerWidths"
  | "constants";

/** Adds to another theory. Its terms are added to that one's, and its laws see the fields, parameters and constants of both. */
export interface TheoryExtension<
  P extends Parameters,
  F extends Fields,
  H extends Fields = Record<never, never>,
  SP extends Parameters = Parameters,
  SH extends Fields = Fields,
>
  extends
    LawDefinition<ParameterValues<WithBaseParameters<P>>, WithBaseFields<F>, H>,
    Pick<TheoryDefinition<WithBaseParameters<P>, WithBaseFields<F>, NoInfer<H>>, Shared> {
  /** The name of a built-in theory, or a theory of your own. */
  extends: string | Theory;
  parameters?: P;
  fields?: F | ((parameters: ParameterValues<WithBaseParameters<P>>, geometry: Geometry) => F);
  surface?: { parameters?: SP } & LawDefinition<
    ParameterValues<WithBaseParameters<P>> & ParameterValues<SP>,
    WithBaseFields<F>,
    SH
  >;
}

/** A theory, to be passed to `solve` in `theories`. */
export interface Theory<P extends Parameters = Parameters, Name extends string = string> {
  readonly name: Name;
  readonly parameters: P;
  /** @internal */
  readonly definition: TheoryDefinition<Parameters, Fields, Fields>;
  /** @internal Set while the definition holds only what is added to this. */
  readonly base?: string | Theory;
}

const KEYS = [
  "name",
  "extends",
  "description",
  "source",
  "geometries",
  "parameters",
  "fields",
  "energy",
  "constraint",
  "history",
  "update",
  "dissipation",
  "dissipated",
  "kinetic",
  "damping",
  "initial",
  "surface",
  "indefinite",
  "hasCell",
  "finiteStrain",
  "quantities",
  "cautions",
  "layerWidths",
  "constants",
];

/** The keys of a material that are not its theory's. */
export const RESERVED_PARAMETERS = ["theory", "where", "orders", "splines", "grains", "homogenized", "unitCell"];

export function defineTheory<
  P extends Parameters = Record<never, never>,
  F extends Fields = Record<never, never>,
  H extends Fields = Record<never, never>,
  SP extends Parameters = Parameters,
  SH extends Fields = Record<never, never>,
  Name extends string = string,
>(extension: TheoryExtension<P, F, H, SP, SH> & { name: Name }): Theory<P & Parameters, Name>;
export function defineTheory<
  P extends Parameters,
  F extends Fields,
  H extends Fields = Record<never, never>,
  SP extends Parameters = Parameters,
  SH extends Fields = Record<never, never>,
  Name extends string = string,
>(definition: TheoryDefinition<P, F, H, SP, SH> & { name: Name }): Theory<P & Omit<typeof motion, keyof P>, Name>;
export function defineTheory(given: object): Theory {
  const { extends: base } = given as { extends?: string | Theory };
  const definition = given as Theory["definition"];
  const { name, parameters = base ? {} : undefined, fields, energy } = definition;
  const unknown = Object.keys(definition).find((key) => !KEYS.includes(key));
  if (unknown) throw unknownName("key of a theory", unknown, KEYS);
  if (base !== undefined && typeof base !== "string" && !isTheory(base))
    throw new InputError("invalid-theory", "'extends' is the name of a built-in theory, or what defineTheory returns");
  if (typeof name !== "string" || !parameters || (!base && (!fields || typeof energy !== "function"))) {
    throw new InputError("invalid-theory", "a theory needs a name, parameters, fields and an energy");
  }
  for (const [key, parameter] of Object.entries(parameters)) {
    const fault = RESERVED_PARAMETERS.includes(key)
      ? "has a name that materials use for something else"
      : typeof parameter?.read !== "function" && 'must be declared, as in positive("stress")';
    if (fault) throw new InputError("invalid-theory", `the parameter '${key}' of theory '${name}' ${fault}`);
  }
  if (base) return { name, parameters, definition, base };
  return { name, parameters: { ...parameters, ...motion, ...parameters }, definition };
}

export function isTheory(value: unknown): value is Theory {
  const { definition, base } = (value ?? {}) as Partial<Theory>;
  return typeof definition?.energy === "function" || Boolean(definition && base);
}
