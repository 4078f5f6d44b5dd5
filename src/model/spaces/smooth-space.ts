// Chooses the space of a field whose laws read second derivatives, or that asks for a smooth one.
import { InputError, type Path } from "../../base/errors.js";
import type { Mesh } from "../../mesh/mesh.js";
import { triangle } from "../../mesh/shapes.js";
import type { ConnectedGrid } from "../grid/topology.js";
import { ARGYRIS_ORDER, ArgyrisSpace } from "./argyris.js";
import { splineSpace } from "./spline-box.js";
import { declarationsOf, derivativesOf, type Region, type SpaceFactory } from "./unknowns.js";

const isTriangular = ({ blocks }: Mesh): boolean => blocks.every(({ type }) => type.shape === triangle);

export function isArgyris(mesh: Mesh, regions: readonly Region[], name: string): boolean {
  const asked = declarationsOf(regions, name).map(({ space }) => space);
  if (regions.some(({ splines }) => splines.includes(name))) asked.push("spline");
  if (asked.includes("spline") && asked.includes("argyris"))
    throw new InputError("invalid-value", `'${name}' cannot be both a spline and on Argyris triangles`, ["materials"]);
  if (asked.some(Boolean)) return asked.includes("argyris");
  return derivativesOf(regions, name) === 2 && isTriangular(mesh);
}

export function smoothSpace(domain: ConnectedGrid, regions: readonly Region[], name: string): ReturnType<SpaceFactory> {
  const derivatives = regions.map((region) => derivativesOf([region], name));
  if (!isArgyris(domain.grid.mesh, regions, name)) {
    return {
      kind: `splines ${derivatives.join()}`,
      create: (parts, degree) => splineSpace(domain, parts, { name, degree, derivatives, path: ["mesh"] }),
    };
  }
  const refuse = (reason: string, path: Path): never => {
    throw new InputError(path[0] === "mesh" ? "invalid-mesh" : "invalid-value", `Argyris triangles ${reason}`, path);
  };
  for (const region of regions) {
    const { path } = region.material;
    const [declaration] = declarationsOf([region], name);
    if ((region.orders.get(name) ?? ARGYRIS_ORDER) !== ARGYRIS_ORDER)
      refuse(`have the order ${ARGYRIS_ORDER}; leave this out`, [...path, "orders", name]);
    if (declaration && (declaration.derivatives! > 2 || declaration.gradientOf || declaration.plastic === "tangential"))
      refuse(
        `cannot carry '${name}', which has third derivatives, stands for a gradient or is held tangentially`,
        path,
      );
  }
  return {
    kind: `argyris ${derivatives.join()}`,
    create: (parts) =>
      parts.every(({ type }) => type.shape === triangle)
        ? new ArgyrisSpace(domain, parts, (material) => derivatives[material] > 1)
        : refuse("need a plane mesh of triangles; set cellType: triangle", ["mesh"]),
  };
}
