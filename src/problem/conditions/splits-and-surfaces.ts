// The conditions that shape a model itself: faces at which fields part, and faces with a law.
import type { SurfaceRegion } from "../../model/laws/laws.js";
import type { Body } from "../../model/state/model.js";
import type { Tracer } from "../../run/prepare.js";
import { traceSurface } from "../../theory/material.js";
import type { ParameterScope } from "../input/parameters.js";
import { parameterSource } from "../materials/materials.js";
import type { Problem } from "../schema/problem.js";

export function readSplits({ conditions = [] }: Problem, numbers: ParameterScope): Body["splits"] {
  return conditions.flatMap((own, k): NonNullable<Body["splits"]> => {
    if (own.type !== "split" && own.type !== "microfree" && own.type !== "microhard" && own.type !== "clamp") return [];
    const where = numbers.where(own.where, ["conditions", k, "where"]);
    if (own.type === "split") return [{ where, fields: own.fields }];
    return [{ where, follows: own.type === "clamp" ? "microhard" : own.type }];
  });
}

export function readSurfaces(
  { conditions = [], geometry }: Problem,
  numbers: ParameterScope,
  tracer?: Tracer,
): SurfaceRegion[] {
  return conditions.flatMap((own, k): SurfaceRegion[] => {
    if (own.type !== "surface") return [];
    const path = ["conditions", k];
    const source = parameterSource(own.law, [...path, "law"], geometry, numbers);
    return [
      {
        path,
        where: numbers.where(own.where, [...path, "where"]),
        trace: (material) => (tracer ? tracer.surface(material, k, source) : traceSurface(material, source)),
      },
    ];
  });
}
