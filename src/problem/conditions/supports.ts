// The conditions that hold fields, or tie them to each other.
import { generalisedOf } from "../../model/conditions/generalised.js";
import { hold as holdSlots } from "../../model/conditions/holds.js";
import { equation as addEquation, tie as tieSlots } from "../../model/conditions/ties.js";
import { isEven } from "../../theory/components.js";
import type { ConditionOf } from "../schema/conditions.js";
import { always, type ConditionKind, namesDisplacement } from "./kind.js";

export const fix: ConditionKind<ConditionOf<"fix">> = {
  actsOnDisplacement: ({ values }) => namesDisplacement(Object.keys(values)),
  state(input, read) {
    if (Object.keys(input.values).length === 0) read.fail("name a field, as in { u.x: 0 }", "values");
    return { kind: "value", where: read.where(input), values: read.assignments(input.values, "values", "face") };
  },
  // What a mirror negates is zero on the axis.
  allowsAxis: ({ values }, read, model) =>
    !generalisedOf(model) &&
    read
      .assignments(values, "values", "face")
      .every(({ field, component }) => !isEven(field.declaration, field.components[component].indices, 0)),
};

export const clamp: ConditionKind<ConditionOf<"clamp">> = {
  actsOnDisplacement: always,
  state: (input, read) => ({
    kind: "clamp",
    where: read.where(input),
    values: read.assignments(input.values ?? {}, "values", "face"),
  }),
  split: () => ({ follows: "microhard" }),
};

export const slope: ConditionKind<ConditionOf<"slope">> = {
  actsOnDisplacement: ({ values }) => namesDisplacement(Object.keys(values)),
  state: (input, read) => ({
    kind: "slope",
    where: read.where(input),
    values: read.components.assignments(input.values, read.at("values"), "face"),
  }),
};

export const symmetry: ConditionKind<ConditionOf<"symmetry">> = {
  actsOnDisplacement: always,
  state: (input, read) => ({ kind: "mirror", where: read.where(input) }),
  allowsAxis: always,
};

export const periodic: ConditionKind<ConditionOf<"periodic">> = {
  actsOnDisplacement: ({ jump = {} }) => namesDisplacement(Object.keys(jump)),
  state({ between, jump = {} }, read) {
    const [from, to] = between.map((face, i) => read.parameters.where(face, read.at("between", i)));
    return { kind: "periodic", between: [from, to], jumps: read.assignments(jump, "jump", "time") };
  },
};

export const tie: ConditionKind<ConditionOf<"tie">> = {
  actsOnDisplacement: ({ components }) => namesDisplacement(components),
  apply: (input, read, conditions) => tieSlots(conditions, read.where(input), read.slots(input.components)),
};

export const hold: ConditionKind<ConditionOf<"hold">> = {
  actsOnDisplacement: ({ components }) => namesDisplacement(components),
  apply: (input, read, conditions) => holdSlots(conditions, read.where(input), read.slots(input.components)),
};

export const equation: ConditionKind<ConditionOf<"equation">> = {
  actsOnDisplacement: ({ terms }) => namesDisplacement(terms.map(({ component }) => component)),
  apply(input, read, conditions) {
    const terms = input.terms.map(({ component, at, factor = 1 }, i) => {
      const path = read.at("terms", i);
      const [slot, ...more] = read.components.slots(component, [...path, "component"]);
      if (more.length > 0) read.fail("name one component, as in u.x", "terms", i, "component");
      return {
        ...slot,
        path,
        at: read.parameters.point(at, [...path, "at"]),
        factor: read.parameters.constant(factor, [...path, "factor"]),
      };
    });
    addEquation(conditions, terms, read.ofTime(input.value ?? 0), read.path);
  },
};
