// What conditions add to a model itself: faces at which fields part, faces with a law, and point masses.
import type { Path } from "../../base/errors.js";
import type { SurfaceRegion } from "../../model/laws/laws.js";
import type { PointMass } from "../../model/laws/point-masses.js";
import type { Where } from "../../model/spaces/selection.js";
import type { Body, Model } from "../../model/state/model.js";
import type { Geometry } from "../../theory/geometry.js";
import { type ParameterSource, traceSurface } from "../../theory/material.js";
import type { ParameterScope } from "../input/parameters.js";
import { parameterSource } from "../materials/materials.js";
import type { Tracer } from "../materials/tracer.js";
import type { Condition } from "../schema/conditions.js";
import type { Problem } from "../schema/problem.js";
import { ConditionReader } from "./reader.js";
import { conditionKindOf } from "./table.js";

export const whereOf = (input: Condition, path: Path, numbers: ParameterScope): Where =>
  numbers.where("where" in input ? input.where : undefined, [...path, "where"]);

export function readSplits({ conditions = [] }: Problem, numbers: ParameterScope): Body["splits"] {
  return conditions.flatMap((input, k) => {
    const split = conditionKindOf(input).split?.(input);
    return split ? [{ where: whereOf(input, ["conditions", k], numbers), ...split }] : [];
  });
}

/** The parameters of a condition's surface law, if it has one. */
export function surfaceSource(
  input: Condition,
  k: number,
  geometry: Geometry,
  numbers: ParameterScope,
): ParameterSource | undefined {
  const law = conditionKindOf(input).surfaceLaw?.(input);
  return law && parameterSource(law, ["conditions", k, "law"], geometry, numbers);
}

export function readSurfaces(
  { conditions = [], geometry }: Problem,
  numbers: ParameterScope,
  tracer?: Tracer,
): SurfaceRegion[] {
  return conditions.flatMap((input, k): SurfaceRegion[] => {
    const source = surfaceSource(input, k, geometry, numbers);
    if (!source) return [];
    const path = ["conditions", k];
    const trace: SurfaceRegion["trace"] = (material) =>
      tracer ? tracer.surface(material, k, source) : traceSurface(material, source);
    return [{ path, where: whereOf(input, path, numbers), trace }];
  });
}

export function readPointMasses({ conditions = [] }: Problem, numbers: ParameterScope, model: Model): PointMass[] {
  return conditions.flatMap(
    (input, k) =>
      conditionKindOf(input).masses?.(
        input,
        new ConditionReader(model.unknowns.nodal, numbers, ["conditions", k]),
        model,
      ) ?? [],
  );
}
