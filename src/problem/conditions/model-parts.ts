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

export const whereOf = (input: Condition, path: Path, parameters: ParameterScope): Where =>
  parameters.where("where" in input ? input.where : undefined, [...path, "where"]);

export function readSplits({ conditions = [] }: Problem, parameters: ParameterScope): Body["splits"] {
  return conditions.flatMap((input, k) => {
    const split = conditionKindOf(input).split?.(input);
    return split ? [{ where: whereOf(input, ["conditions", k], parameters), ...split }] : [];
  });
}

/** The parameters of a condition's surface law, if it has one. */
export function surfaceSource(
  input: Condition,
  k: number,
  geometry: Geometry,
  parameters: ParameterScope,
): ParameterSource | undefined {
  const law = conditionKindOf(input).surfaceLaw?.(input);
  return law && parameterSource(law, ["conditions", k, "law"], geometry, parameters);
}

export function readSurfaces(
  { conditions = [], geometry }: Problem,
  parameters: ParameterScope,
  tracer?: Tracer,
): SurfaceRegion[] {
  return conditions.flatMap((input, k): SurfaceRegion[] => {
    const source = surfaceSource(input, k, geometry, parameters);
    if (!source) return [];
    const path = ["conditions", k];
    const trace: SurfaceRegion["trace"] = (material) =>
      tracer ? tracer.surface(material, k, source) : traceSurface(material, source);
    return [{ path, where: whereOf(input, path, parameters), trace }];
  });
}

export function readPointMasses({ conditions = [] }: Problem, parameters: ParameterScope, model: Model): PointMass[] {
  return conditions.flatMap(
    (input, k) =>
      conditionKindOf(input).masses?.(
        input,
        new ConditionReader(model.unknowns.nodal, parameters, ["conditions", k]),
        model,
      ) ?? [],
  );
}
