// The names under which the sets of an assembly and of its instances reach a problem.
import { memberWidth, type MeshSet } from "../../mesh/mesh.js";
import { distinctRows } from "../../mesh/rows.js";
import type { Scope, SetTable } from "./scope.js";
import type { Instance } from "./structure.js";

/**
 * A set of an instance is `Instance.Set` where there are several instances, or where the assembly has taken its name.
 * It is also `Set`, joined with those of the same part's other instances, unless another part has that name too:
 * Abaqus/CAE calls the first set of every part `Set-1`, and to join those would be a silent mistake.
 */
export function nameSets(top: Scope, instances: readonly { instance: Instance; scope: Scope }[]): MeshSet[] {
  const named = setsOf(top);
  const taken = new Set(named.map(({ name }) => name.toUpperCase()));
  const instanceSets = instances.flatMap(({ instance, scope }) => setsOf(scope).map((set) => ({ instance, set })));
  const partOf = new Map<string, string>();
  for (const { instance, set } of instanceSets) {
    const key = set.name.toUpperCase();
    if ((partOf.get(key) ?? instance.part) !== instance.part) taken.add(key);
    partOf.set(key, instance.part);
  }
  for (const { instance, set } of instanceSets) {
    const isTaken = taken.has(set.name.toUpperCase());
    if (!isTaken) named.push(set);
    if (isTaken || instances.length > 1) named.push({ ...set, name: `${instance.name}.${set.name}` });
  }
  return named;
}

function setsOf({ nodes, elements, faces, sheets, nodeSurfaces }: Scope): MeshSet[] {
  const from = (table: SetTable, kind: MeshSet["kind"]): MeshSet[] =>
    Array.from(table.values(), ({ name, members, missing }) => ({
      name,
      kind,
      members: distinctRows(members.toArray(), memberWidth(kind)),
      ignoresCase: true,
      ...(missing && { missing }),
    }));
  // Surfaces have names of their own in Abaqus, so one may differ from the set that it is named like.
  const apartFrom = (table: SetTable) => (set: MeshSet) =>
    table.has(set.name.toUpperCase()) ? { ...set, name: `${set.name}-surface` } : set;
  return [
    ...from(nodes.sets, "nodes"),
    ...from(elements.sets, "cells"),
    ...from(faces, "faces"),
    ...from(nodeSurfaces, "nodes").map(apartFrom(nodes.sets)),
    ...from(sheets, "cells").map(apartFrom(elements.sets)),
  ];
}
