// The conditions on plastic flow at faces, and the interfaces that they may need.
import { microhard as stopFlow } from "../../model/conditions/holds.js";
import { microfree as freeFlow, microtied as tieFlow } from "../../model/conditions/micro-faces.js";
import type { ConditionOf } from "../schema/conditions.js";
import { always, type ConditionKind, never } from "./kind.js";

export const microhard: ConditionKind<ConditionOf<"microhard">> = {
  actsOnDisplacement: never,
  apply: (input, read, conditions) => stopFlow(conditions, read.where(input)),
  split: () => ({ follows: "microhard" }),
};

export const microfree: ConditionKind<ConditionOf<"microfree">> = {
  actsOnDisplacement: never,
  apply: (input, read, conditions) => freeFlow(conditions, read.where(input)),
  split: () => ({ follows: "microfree" }),
  allowsAxis: always,
};

export const microtied: ConditionKind<ConditionOf<"microtied">> = {
  actsOnDisplacement: never,
  apply: (input, read, conditions) => tieFlow(conditions, read.where(input)),
};

export const split: ConditionKind<ConditionOf<"split">> = {
  actsOnDisplacement: never,
  split: ({ fields }) => ({ fields }),
};

export const surface: ConditionKind<ConditionOf<"surface">> = {
  actsOnDisplacement: never,
  surfaceLaw: ({ law }) => law,
};
