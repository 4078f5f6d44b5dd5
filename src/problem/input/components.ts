// Reads `u`, `u.x` and the values that a problem gives for them.
import { InputError, type Path } from "../../base/errors.js";
import { listed, unknownName } from "../../base/wording.js";
import type { Scalar } from "../../symbolic/scalar.js";
import { indexName } from "../../symbolic/tensor.js";
import { componentName } from "../../theory/components.js";
import type { Formula } from "../../theory/schema.js";
import type { Variable } from "../../theory/symbols.js";
import type { FieldValue } from "../schema/conditions.js";
import type { ParameterScope, Variation } from "./parameters.js";

export interface ComponentOf<V> {
  field: V;
  component: number;
}

/** `isImplied` is set where the value only follows from that of another field. */
export type Assigned<V> = ComponentOf<V> & { value: Scalar; isImplied?: boolean };

export class ComponentReader<V extends Variable> {
  constructor(
    private readonly variables: ReadonlyMap<string, V>,
    /** What messages call them. */
    private readonly kind: string,
    private readonly parameters: ParameterScope,
  ) {}

  variable(name: string, path: Path): V {
    const field = this.variables.get(name);
    if (!field) throw unknownName(this.kind, name, this.variables.keys(), path);
    return field;
  }

  /** The components that `u` or `u.x` names. */
  slots(name: string, path: Path): ComponentOf<V>[] {
    const field = this.variable(name.split(".")[0], path);
    const all = field.components.map((_, component) => ({ field, component }));
    const names = field.components.map((component) => componentName(field.name, component));
    if (all.length === 0)
      throw new InputError("invalid-value", `'${field.name}' has no components in this geometry`, path);
    if (name === field.name) return all;
    if (names.includes(name)) return [all[names.indexOf(name)]];
    throw new InputError(
      "unknown-name",
      `no component '${name}' in this geometry; choose from ${listed(names, "or")}`,
      path,
    );
  }

  assignments(values: Record<string, FieldValue>, path: Path, variation: Variation): Assigned<V>[] {
    return Object.entries(values).flatMap(([name, value]) =>
      this.spread(this.slots(name, [...path, name]), value, [...path, name], variation),
    );
  }

  /** Hands out a value to components: a list in their order, or rows for a tensor. A lone 0 goes to all. */
  spread(slots: ComponentOf<V>[], value: FieldValue, path: Path, variation: Variation): Assigned<V>[] {
    const { field } = slots[0];
    const names = listed(slots.map(({ component }) => componentName(field.name, field.components[component])));
    const assign = (slot: ComponentOf<V>, entry: Formula | null, ...keys: number[]): Assigned<V>[] =>
      entry === null ? [] : [{ ...slot, value: this.parameters.expression(entry, [...path, ...keys], variation) }];
    if (!Array.isArray(value) && (slots.length === 1 || value === 0))
      return slots.flatMap((slot) => assign(slot, value));
    if (field.declaration.rank === 2 && slots.length > 1 && this.isSquare(value)) {
      return value.flatMap((row, i) =>
        row.flatMap((entry, j) => {
          const slot = slots.find(({ component }) => field.components[component].name === indexName([i, j]));
          if (slot || entry === null || entry === 0) return slot ? assign(slot, entry, i, j) : [];
          throw new InputError("invalid-value", `this is not one of ${names}; write null here`, [...path, i, j]);
        }),
      );
    }
    if (!Array.isArray(value) || value.length !== slots.length || value.some((entry) => Array.isArray(entry))) {
      const count = slots.length === 1 ? "one value" : `a list of ${slots.length} values`;
      throw new InputError("invalid-value", `expected ${count}, for ${names}`, path);
    }
    return (value as (Formula | null)[]).flatMap((entry, k) => assign(slots[k], entry, k));
  }

  private isSquare(value: FieldValue): value is (Formula | null)[][] {
    const isSized = Array.isArray(value) && value.length >= this.parameters.dimension && value.length <= 3;
    return isSized && value.every((row) => Array.isArray(row) && row.length === value.length);
  }
}
