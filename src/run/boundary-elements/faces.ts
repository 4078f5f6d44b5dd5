// From a `where` to boundary elements.
import { charge } from "../../base/budget.js";
import { InputError, type Path } from "../../base/errors.js";
import { unknownName } from "../../base/wording.js";
import { type Face, isSurface, keyOf } from "../../bem/boundary.js";
import type { Scope } from "../../kernel/kernel.js";
import { FACE_WIDTH, isNamed, type Mesh } from "../../mesh/mesh.js";
import type { Selector, Where } from "../../model/spaces/selection.js";
import { position } from "../../symbolic/place.js";
import { evaluateTable } from "../../symbolic/tape.js";

export const refusal = (reason: string, path: Path): InputError => new InputError("invalid-value", reason, path);

export const unsupported = (what: string, path: Path): InputError =>
  refusal(`boundary elements take no ${what}; leave 'method' out to use finite elements`, path);

function inSet(mesh: Mesh, faces: readonly Face[], name: string, path: Path): Face[] {
  const named = mesh.sets.filter((set) => isNamed(set, name));
  const kinds = isSurface(mesh) ? ["cells", "nodes"] : ["faces", "nodes"];
  const set = kinds.map((kind) => named.find((candidate) => candidate.kind === kind)).find(Boolean);
  if (named.length === 0 && name === "boundary") return faces.filter(({ twin }) => !twin);
  if (named.length === 0 && name !== "all")
    throw unknownName("set", name, [...mesh.sets.map((known) => known.name), "boundary"], path);
  if (!set) return [];
  const members = new Set(set.members);
  if (set.kind === "cells") return faces.filter(({ cell }) => members.has(cell));
  if (set.kind === "nodes") return faces.filter(({ corners }) => corners.every((node) => members.has(node)));
  const keys = new Set<string>();
  for (let k = 0; k < set.members.length; k += FACE_WIDTH)
    keys.add(keyOf([...set.members.subarray(k, k + FACE_WIDTH)].filter((node) => node >= 0)));
  return faces.filter(({ corners }) => keys.has(keyOf(corners)));
}

/** Both sides of an interface are listed. */
export function selectFaces(scope: Scope, mesh: Mesh, faces: readonly Face[], { selectors, path }: Where): Face[] {
  const find = (selector: Selector): Face[] => {
    if ("set" in selector) return inSet(mesh, faces, selector.set, path);
    if ("point" in selector) throw unsupported("single node in 'where'", path);
    if (faces.length === 0) return [];
    const holds = evaluateTable(
      scope,
      position.entries,
      [selector.formula],
      faces.flatMap(({ grid }) => grid.flat()),
    );
    return faces.filter((_, k) => holds.subarray(9 * k, 9 * k + 9).every(Boolean));
  };
  const found = selectors.flatMap((selector) => {
    charge(2000 * faces.length + 100 * mesh.points.length);
    const selected = find(selector);
    if (selected.length > 0) return selected;
    throw refusal("this selects no boundary elements; cells, planes of symmetry and faces in 'without' are none", path);
  });
  return [...new Set(found)];
}
