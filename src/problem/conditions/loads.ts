// The conditions that load a body, or add to its mass.
import { charge } from "../../base/budget.js";
import type { Path } from "../../base/errors.js";
import { unknownName } from "../../base/wording.js";
import { isolatedNodes } from "../../model/conditions/loads.js";
import { StressRatio } from "../../model/conditions/stress-ratio.js";
import { weightsAt } from "../../model/spaces/locate.js";
import { normal } from "../../symbolic/place.js";
import { dot, indexName, Tensor } from "../../symbolic/tensor.js";
import { DISPLACEMENT } from "../../theory/fields.js";
import type { Formula } from "../../theory/schema.js";
import type { ParameterScope } from "../input/parameters.js";
import type { ConditionOf } from "../schema/conditions.js";
import { always, type ConditionKind, namesDisplacement } from "./kind.js";

const loadsDisplacement = ({ field = DISPLACEMENT }: { field?: string }): boolean => namesDisplacement([field]);

export const traction: ConditionKind<ConditionOf<"traction">> = {
  actsOnDisplacement: loadsDisplacement,
  state: (input, read) => ({ kind: "traction", where: read.where(input), ...read.load(input, "face") }),
};

/** t = stress . n */
export const stress: ConditionKind<ConditionOf<"stress">> = {
  actsOnDisplacement: always,
  state(input, read) {
    const field = read.displacement();
    const tensor = readStress(input.value, read.path, read.parameters);
    const t = dot(tensor, normal);
    const values = field.components.map(({ indices }) => t.at(...indices));
    return { kind: "traction", where: read.where(input), field, values, stress: tensor };
  },
};

function readStress(given: Record<string, Formula>, path: Path, parameters: ParameterScope): Tensor {
  const names = ["xx", "yy", "zz", "xy", "yz", "xz"].slice(0, [3, 4, 6][parameters.dimension - 1]);
  const stray = Object.keys(given).find((name) => !names.includes(name));
  if (stray !== undefined) throw unknownName("stress", stray, names, [...path, "value", stray]);
  return Tensor.from(2, (i, j) => {
    const name = indexName([i, j].sort());
    return parameters.expression(given[name] ?? 0, [...path, "value", name], "face");
  });
}

/** t = -p n */
export const pressure: ConditionKind<ConditionOf<"pressure">> = {
  actsOnDisplacement: always,
  state(input, read) {
    const field = read.displacement();
    const p = read.parameters.expression(input.value, read.at("value"), "face");
    const values = field.components.map(({ indices }) => normal.at(...indices).times(p.negated()));
    return { kind: "traction", where: read.where(input), field, values, pressure: input.impulse ? undefined : p };
  },
  refusal: (analysis, isFiniteStrain) =>
    analysis === "strain-path" && isFiniteStrain && "a cell at finite strain cannot take a pressure",
};

export const stressRatio: ConditionKind<ConditionOf<"stress-ratio">> = {
  actsOnDisplacement: always,
  apply(input, read, conditions) {
    const u = read.displacement();
    const held = read.parameters.where(input.of, read.at("of"));
    conditions.stateDependent.push(new StressRatio(conditions, u, [read.where(input), held], read.ofTime(input.value)));
  },
  refusal: (analysis) => analysis !== "static" && "a stress ratio needs a static analysis",
};

export const doubleTraction: ConditionKind<ConditionOf<"double-traction">> = {
  actsOnDisplacement: always,
  state: (input, read) => ({ kind: "double-traction", where: read.where(input), ...read.load(input, "face") }),
};

export const bodyForce: ConditionKind<ConditionOf<"body-force">> = {
  actsOnDisplacement: loadsDisplacement,
  state: (input, read) => ({ kind: "body-load", where: read.where(input), ...read.load(input, "time") }),
};

export const pointForce: ConditionKind<ConditionOf<"point-force">> = {
  actsOnDisplacement: loadsDisplacement,
  state: (input, read) => ({ kind: "point-load", place: read.place(input), ...read.load(input, "time") }),
};

export const pointMass: ConditionKind<ConditionOf<"point-mass">> = {
  actsOnDisplacement: always,
  masses(input, read, model) {
    const { at, where } = read.place(input);
    const field = read.components.variable(input.field ?? DISPLACEMENT, read.at("field"));
    const mass = read.parameters.constant(input.value, read.at("value"));
    if (mass < 0) read.fail("a mass cannot be negative", "value");
    if (at) return [{ field, mass, weights: weightsAt(model.grid, field, at, read.path, read.at("at")) }];
    const nodes = isolatedNodes(model, field, where, "mass");
    charge(500 * nodes.length, 200 * nodes.length);
    return Array.from(nodes, (node) => ({ field, mass, weights: [[node, 1]] }));
  },
};
