// The kinds of condition. A `type` of the schema that has no row here does not compile.
import * as loads from "./loads.js";
import * as plasticFlow from "./plastic-flow.js";
import * as supports from "./supports.js";
import type { Condition, ConditionOf } from "../schema/conditions.js";
import type { ConditionKind } from "./kind.js";

const CONDITIONS: { [Type in Condition["type"]]: ConditionKind<ConditionOf<Type>> } = {
  fix: supports.fix,
  clamp: supports.clamp,
  slope: supports.slope,
  symmetry: supports.symmetry,
  periodic: supports.periodic,
  tie: supports.tie,
  hold: supports.hold,
  equation: supports.equation,
  traction: loads.traction,
  stress: loads.stress,
  pressure: loads.pressure,
  "stress-ratio": loads.stressRatio,
  "double-traction": loads.doubleTraction,
  "body-force": loads.bodyForce,
  "point-force": loads.pointForce,
  "point-mass": loads.pointMass,
  microhard: plasticFlow.microhard,
  microfree: plasticFlow.microfree,
  microtied: plasticFlow.microtied,
  split: plasticFlow.split,
  surface: plasticFlow.surface,
};

export const conditionKindOf = ({ type }: Condition): ConditionKind<Condition> => CONDITIONS[type];
