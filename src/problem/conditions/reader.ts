// Reads the keys that conditions have in common, in terms of the fields that a method of solution has.
import { InputError, type Path } from "../../base/errors.js";
import type { Place } from "../../model/conditions/loads.js";
import type { Where } from "../../model/spaces/selection.js";
import { position } from "../../symbolic/place.js";
import { type Scalar, symbolsOf, ZERO } from "../../symbolic/scalar.js";
import { DISPLACEMENT } from "../../theory/fields.js";
import type { Formula } from "../../theory/schema.js";
import type { Variable } from "../../theory/symbols.js";
import { type Assigned, type ComponentOf, ComponentReader } from "../input/components.js";
import type { ParameterScope, Variation } from "../input/parameters.js";
import type { FieldValue } from "../schema/conditions.js";
import type { WhereInput } from "../schema/where.js";
import type { LoadOn } from "./kind.js";

export class ConditionReader<V extends Variable> {
  readonly components: ComponentReader<V>;

  /** `kind` is what messages call the fields. */
  constructor(
    private readonly fields: ReadonlyMap<string, V>,
    readonly parameters: ParameterScope,
    readonly path: Path,
    kind = "nodal field",
  ) {
    this.components = new ComponentReader(fields, kind, parameters);
  }

  at(...keys: Path): Path {
    return [...this.path, ...keys];
  }

  fail(reason: string, ...keys: Path): never {
    throw new InputError("invalid-value", reason, this.at(...keys));
  }

  /** The whole body, if there is none. */
  where({ where }: { where?: WhereInput }): Where {
    return this.parameters.where(where, this.at("where"));
  }

  place(input: { at?: Formula[]; where?: WhereInput }): Place {
    if (!input.at === !input.where) this.fail("give either 'at' or 'where'");
    return input.at ? { at: this.parameters.point(input.at, this.at("at")) } : { where: this.where(input) };
  }

  displacement(): V {
    return this.components.variable(DISPLACEMENT, this.path);
  }

  /** The list under `components`. */
  slots(names: readonly string[]): ComponentOf<V>[] {
    return names.flatMap((name, i) => this.components.slots(name, this.at("components", i)));
  }

  /** A field that follows another takes its values too, unless it is named. */
  assignments(values: Record<string, FieldValue>, key: string, variation: Variation): Assigned<V>[] {
    const given = this.components.assignments(values, this.at(key), variation);
    const named = Object.keys(values).map((name) => name.split(".")[0]);
    const others = [...this.fields.values()].filter(({ name }) => !named.includes(name));
    const implied = others.flatMap((field) =>
      given
        .filter((source) => source.field.name === field.declaration.follows)
        .map((source) => ({ ...source, field, isImplied: true })),
    );
    return [...given, ...implied];
  }

  /** The `value` of a load on a `field`. */
  load({ field: name = DISPLACEMENT, value }: { field?: string; value: FieldValue }, variation: Variation): LoadOn<V> {
    const slots = this.components.slots(name, this.at("field"));
    const given = this.components.spread(slots, value, this.at("value"), variation);
    const { field } = slots[0];
    return {
      field,
      values: field.components.map((_, c) => given.find(({ component }) => component === c)?.value ?? ZERO),
    };
  }

  /** A `value` that is the same everywhere. */
  ofTime(input: Formula): Scalar {
    const value = this.parameters.expression(input, this.at("value"), "time");
    if (position.entries.some((x) => symbolsOf([value]).has(x)))
      this.fail("this may depend on t, but not on the position", "value");
    return value;
  }
}
