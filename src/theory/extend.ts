// A theory that adds to another. Terms are summed, and fields, history and parameters stand side by side.
import { InputError } from "../base/errors.js";
import { listed, unknownName } from "../base/wording.js";
import { product, sum } from "../symbolic/functions.js";
import { scalar, Scalar, type ScalarLike } from "../symbolic/scalar.js";
import { normSquared, Tensor } from "../symbolic/tensor.js";
import type { Theory } from "./define.js";
import { DISPLACEMENT, type Fields } from "./fields.js";
import type { Geometry } from "./geometry.js";
import { sheltered } from "./shelter.js";
import { declared, finiteMeasures, isFiniteStrain, type Law, POINT, stressOf, type Values } from "./trace.js";

type Definition = Theory["definition"];
type Given = Record<string, unknown>;
type Term = (state: Values, parameters: Given, last: never) => ScalarLike;

/** Faults of the added theory, at one of its keys. */
export type Refusal = (reason: string, ...key: string[]) => never;

/** A theory from `defineTheory` with what it extends. */
export function completed(theory: Theory, builtIn: ReadonlyMap<string, Theory>): Theory {
  const { base } = theory;
  if (base === undefined) return theory;
  const found = typeof base === "string" ? builtIn.get(base) : completed(base, builtIn);
  const refuse = refusalOf(theory);
  return extend(found ?? refuse(unknownName("built-in theory", base as string, builtIn.keys()).reason), theory, refuse);
}

export function extend(original: Theory, added: Theory, refuse: Refusal): Theory {
  const base = sheltered(original, added);
  const { definition: first } = base;
  const second: Partial<Definition> = added.definition;
  if (first.hasCell) refuse(`the law of '${base.name}' is that of its cell, so nothing can be added to it`, "extends");
  if (second.finiteStrain !== undefined) refuse("whether the strain is finite follows from the base", "finiteStrain");
  const joiner = new Joiner(base, refuse);
  const parameters = joiner.apart(base.parameters, added.parameters, "parameters");
  const { seen } = joiner;
  const definition: Definition = {
    ...joiner.law({ ...first, kinetic: first.kinetic ?? (second.kinetic && translation) }, second),
    name: added.name,
    description: second.description ?? `Extends ${base.name}`,
    source: second.source ?? first.source,
    geometries: geometriesOf(base, second, refuse),
    parameters,
    energy: joiner.term(first.energy, second.energy)!,
    fields: (given, geometry) =>
      joiner.apart(declared(first.fields, given, geometry), declared(second.fields, seen(given), geometry), "fields"),
    surface: (first.surface ?? second.surface) && {
      ...joiner.law(first.surface ?? {}, second.surface ?? {}, "surface"),
      parameters: joiner.apart(first.surface?.parameters, second.surface?.parameters, "surface", "parameters"),
    },
    indefinite: first.indefinite || second.indefinite,
    finiteStrain: first.finiteStrain,
    initial: (given) => ({ ...first.initial?.(given), ...second.initial?.(seen(given)) }),
    quantities: (state, given, point) => ({
      ...withAddedTerms(first, second, state as Values, given, seen(given)),
      ...second.quantities?.(state, seen(given), point),
    }),
    cautions: (state, given, point) => ({
      ...first.cautions?.(state, given, point),
      ...joiner.unseenHistory(second, state as Values, given),
      ...second.cautions?.(state, seen(given), point),
    }),
    layerWidths: (given) => [...(first.layerWidths?.(given) ?? []), ...(second.layerWidths?.(seen(given)) ?? [])],
    constants: (given) => ({ ...first.constants?.(given), ...second.constants?.(seen(given)) }),
  };
  return { name: added.name, parameters, definition };
}

const refusalOf =
  ({ name }: Theory): Refusal =>
  (reason) => {
    throw new InputError("invalid-theory", `in theory '${name}', ${reason}`);
  };

/** The parameters as added laws see them: with `mu` too, say, where a material has given `E` and `nu`. */
export function withConstants({ definition }: Theory, given: Given): Given {
  const missing = Object.entries(definition.constants?.(given) ?? {}).flatMap(([name, value]) =>
    value === undefined || given[name] !== undefined
      ? []
      : [[name, Array.isArray(value) ? value.map(scalar) : scalar(value)]],
  );
  return { ...given, ...Object.fromEntries(missing) };
}

class Joiner {
  private readonly completed = new WeakMap<Given, Given>();
  /** The names of the base's history, for some parameters. */
  private readonly stored = new WeakMap<Given, string[]>();

  constructor(
    private readonly base: Theory,
    private readonly refuse: Refusal,
  ) {}

  readonly seen = (given: Given): Given =>
    this.completed.get(given) ?? this.completed.set(given, withConstants(this.base, given)).get(given)!;

  apart<T>(first: Record<string, T> = {}, second: Record<string, T> = {}, ...key: string[]): Record<string, T> {
    const both = Object.keys(second).find((name) => Object.hasOwn(first, name));
    if (both === undefined) return { ...first, ...second };
    return this.refuse(`'${this.base.name}' has '${both}' already; use that one, or rename yours`, ...key, both);
  }

  term<T extends Term>(first: T | undefined, second: T | undefined): T | undefined {
    if (!second) return first;
    const total: Term = (state, given, last) =>
      sum(first?.(state, given, last) ?? 0, second(state, this.seen(given), last));
    return total as T;
  }

  law(first: Law, second: Law, ...key: string[]): Law {
    // The value of a step's potential is known only if each part that evolves states its own.
    const isKnown = [first, second].every((law) => law.dissipated ?? !(law.update ?? law.dissipation));
    return {
      history: (given, geometry): Fields => {
        const ofBase = declared(first.history, given, geometry);
        this.stored.set(given, Object.keys(ofBase));
        return this.apart(ofBase, declared(second.history, this.seen(given), geometry), ...key, "history");
      },
      update:
        (first.update ?? second.update) &&
        ((fields, given, step) => {
          const updated = first.update?.(fields, given, step);
          const state = { ...updated, ...fields } as typeof fields;
          return { ...second.update?.(state, this.seen(given), step), ...updated };
        }),
      energy: this.term(first.energy, second.energy),
      constraint: this.term(first.constraint, second.constraint),
      dissipation: this.term(first.dissipation, second.dissipation),
      dissipated: isKnown ? this.term(first.dissipated, second.dissipated) : undefined,
      kinetic: this.term(first.kinetic as Term, second.kinetic as Term) as Law["kinetic"],
      damping: this.term(first.damping, second.damping),
    };
  }

  /** A term in the base's history looks like hardening, and is none: the base's update knows its own energy alone. */
  unseenHistory({ energy }: Law, state: Values, given: Given): Record<string, number> {
    const read = new Set<string>();
    const watched = { ...state };
    for (const name of this.stored.get(given) ?? [])
      Object.defineProperty(watched, name, { get: () => (read.add(name), state[name]) });
    energy?.(watched, this.seen(given), POINT);
    if (read.size === 0) return {};
    const names = listed([...read].map((name) => `'${name}'`));
    return { [`the added energy depends on ${names}, which '${this.base.name}' updates without that term`]: 1 };
  }
}

const translation: Law["kinetic"] = ({ [DISPLACEMENT]: u }, { density }) =>
  u ? product(0.5, density, u instanceof Scalar ? u.squared() : normSquared(u)) : 0;

/** In plane stress the base has relaxed the strain for its own energy, so added terms must say that they allow for that. */
function geometriesOf({ name, definition }: Theory, second: Partial<Definition>, refuse: Refusal): readonly Geometry[] {
  const { geometries: offered = ["1d", "plane-strain", "3d"] } = definition;
  const lacking = second.geometries?.find((geometry) => !offered.includes(geometry));
  if (lacking) refuse(`'${name}' has no form for ${lacking}; use ${listed(offered, "or")}`, "geometries");
  const hasTerms = second.energy ?? second.constraint ?? second.dissipation ?? second.damping;
  return second.geometries ?? offered.filter((geometry) => !hasTerms || geometry !== "plane-stress");
}

/** The base's quantities. Where it states a stress or the energy itself, that gains the share of the added terms. */
function withAddedTerms(
  first: Definition,
  second: Law,
  state: Values,
  given: Given,
  seen: Given,
): Record<string, Scalar | Tensor | undefined> {
  const quantities = { ...first.quantities?.(state, given, POINT) };
  const u = state[DISPLACEMENT] as unknown;
  if (quantities.energy instanceof Scalar)
    quantities.energy = quantities.energy.plus(second.energy?.(state, seen, POINT) ?? 0);
  if (!(u instanceof Tensor && u.rank === 1)) return quantities;
  const stress = stressOf(second, state, seen);
  const finite = isFiniteStrain(first, given) ? finiteMeasures(state[DISPLACEMENT], stress) : {};
  for (const [name, share] of Object.entries({ stress, totalStress: stress, cauchyStress: finite.cauchyStress })) {
    const stated = quantities[name];
    if (stated instanceof Tensor && share) quantities[name] = stated.plus(share);
  }
  return quantities;
}
