// Reads the mesh of an Abaqus or CalculiX input deck.
import { requireWithin } from "../../base/limits.js";
import type { MeshRecords } from "../../mesh/records.js";
import { Allowance } from "../allowance.js";
import { RecordsBuilder } from "../records-builder.js";
import { naming, type Scanner } from "../scanner.js";
import { type Loader, readDeck } from "./deck.js";
import { GeometryReader } from "./geometry.js";
import { nameSets } from "./names.js";
import { IN_PLACE, type Placement } from "./placement.js";
import { Remarks } from "./remarks.js";
import { Scope } from "./scope.js";
import { SetReader } from "./sets.js";
import { type Instance, type Structure, structureOf } from "./structure.js";

export async function readAbaqus(file: Scanner, load: Loader): Promise<MeshRecords> {
  const deck = await readDeck(file, load);
  const remarks = new Remarks();
  return naming(file.name, () => assemble(structureOf(deck, remarks), remarks));
}

/** A part's keywords are read again for each of its instances. */
function assemble({ instances, top, userElements, unread }: Structure, remarks: Remarks): MeshRecords {
  const mesh = new RecordsBuilder();
  const geometry = new GeometryReader(mesh, userElements, remarks);
  const headings = new Allowance("headings");
  let bytes = 0;
  const readScope = (lists: Instance["keywords"], placement: Placement, within: Map<string, Scope>): Scope => {
    const keywords = lists.flat();
    headings.spend(keywords.length);
    requireWithin("decompressedBytes", (bytes = keywords.reduce((total, keyword) => total + keyword.bytes, bytes)));
    const scope = new Scope(mesh.nodeCount, mesh.elementCount, within);
    const listings = geometry.read(scope, keywords, placement, new Set(lists[1]));
    new SetReader(mesh, scope, geometry.shells, remarks).read(keywords, listings);
    return scope;
  };
  const placed = instances.map((instance) => ({
    instance,
    scope: readScope(instance.keywords, instance.placement, new Map()),
  }));
  const byName = new Map(placed.map(({ instance, scope }) => [instance.name.toUpperCase(), scope]));
  for (const set of nameSets(readScope([top], IN_PLACE, byName), placed)) mesh.addSet(set);
  return {
    ...mesh.finish(),
    // Elements of several types are laid over each other to couple fields, or to show the results of user elements.
    repeatsCells: userElements.size > 0 || geometry.dimensionOfType.size > 1,
    remarks: remarks.warnings,
    omitted: omittedTypes(geometry.dimensionOfType, unread),
    source: { format: "abaqus", unread, elementTypes: geometry.elementTypes },
  };
}

/** Gmsh writes named faces and edges as plane elements and trusses, which are no structure in a deck without sections. */
function omittedTypes(dimensionOfType: ReadonlyMap<string, number>, unread: readonly string[]): string[] {
  const highest = Math.max(...dimensionOfType.values());
  const hasSections = unread.some((title) => /SECTION/i.test(title));
  const lower = [...dimensionOfType].filter(([, dimension]) => dimension < highest).map(([name]) => name);
  return lower.filter((name) => hasSections || !/^(CPS|M3D9|T3D)/.test(name));
}
