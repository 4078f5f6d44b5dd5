// Sorts the keywords of a deck into instances of parts, and the level above them.
import { quoted } from "../scanner.js";
import type { Keyword } from "./keyword.js";
import { IN_PLACE, instancePlacement, type Placement } from "./placement.js";
import type { Remarks } from "./remarks.js";

export interface Instance {
  name: string;
  /** In capitals. */
  part: string;
  placement: Placement;
  /** Those of its part, and its own. */
  keywords: (readonly Keyword[])[];
}

export interface Structure {
  instances: Instance[];
  /** The keywords of the assembly, or all of a deck without parts. */
  top: Keyword[];
  /** *USER ELEMENT, by type. */
  userElements: Map<string, Keyword>;
  unread: string[];
}

const READ = ["NODE", "ELEMENT", "NSET", "ELSET", "SURFACE", "SYSTEM"];
/** To pass over one of these would give another mesh than Abaqus has. */
const REFUSED = ["NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY", "IMPORT", "SYMMETRICMODELGENERATION"];
const CONTAINERS = ["PART", "ASSEMBLY", "INSTANCE"];

interface Container {
  opening: Keyword;
  keywords: Keyword[];
}

export function structureOf(deck: readonly Keyword[], remarks: Remarks): Structure {
  const top = [] as Keyword[];
  const containers = [] as Container[];
  const open = [] as Container[];
  const userElements = new Map<string, Keyword>();
  const unread = new Set<string>();
  for (const keyword of deck) {
    const { name, title } = keyword;
    if (CONTAINERS.includes(name)) {
      if (open.length > 0 && (name !== "INSTANCE" || open.at(-1)!.opening.name !== "ASSEMBLY")) throw unclosed(open);
      open.push({ opening: keyword, keywords: name === "ASSEMBLY" ? top : [] });
      containers.push(open.at(-1)!);
    } else if (name.startsWith("END") && CONTAINERS.includes(name.slice(3))) {
      if (open.pop()?.opening.name !== name.slice(3)) throw keyword.fault(`${title} closes no *${name.slice(3)}`);
    } else if (REFUSED.includes(name)) {
      throw keyword.fault(
        `${title} is not supported; list all nodes and elements, as Abaqus/CAE does when it writes a deck`,
      );
    } else if (name === "USERELEMENT") userElements.set(keyword.required("TYPE").toUpperCase(), keyword);
    else if (READ.includes(name) && !isOtherSurface(keyword)) (open.at(-1)?.keywords ?? top).push(keyword);
    else if (!name.startsWith("END")) unread.add(name === "SURFACE" ? `*SURFACE ${keyword.value("NAME")}` : title);
  }
  if (open.length > 0) throw unclosed(open);
  return { instances: instancesOf(containers, remarks), top, userElements, unread: [...unread] };
}

function unclosed(open: readonly Container[]): Error {
  const { opening } = open.at(-1)!;
  return opening.fault(`${opening.title} has no *END ${opening.name}; is the file cut off?`);
}

/** Analytical surfaces, and those that are cut from others. */
function isOtherSurface(keyword: Keyword): boolean {
  if (keyword.name !== "SURFACE") return false;
  const isDerived = ["COMBINE", "CROP"].some((name) => keyword.value(name) !== undefined);
  return isDerived || !["ELEMENT", "NODE"].includes(keyword.value("TYPE")?.toUpperCase() ?? "ELEMENT");
}

/** The containers of a kind, by their names in capitals. */
function named(containers: readonly Container[], kind: string): Map<string, Container> {
  const found = new Map<string, Container>();
  for (const container of containers.filter(({ opening }) => opening.name === kind)) {
    const name = container.opening.required("NAME");
    if (found.has(name.toUpperCase())) throw container.opening.fault(`${quoted(name)} is defined twice`);
    found.set(name.toUpperCase(), container);
  }
  return found;
}

/** In a deck without instances, as Neper writes it, each part stands where it is. */
function instancesOf(containers: readonly Container[], remarks: Remarks): Instance[] {
  const parts = named(containers, "PART");
  const instances = named(containers, "INSTANCE");
  if (instances.size === 0) {
    return Array.from(parts, ([part, { opening, keywords }]) => ({
      name: opening.required("NAME"),
      part,
      placement: IN_PLACE,
      keywords: [keywords],
    }));
  }
  return Array.from(instances.values(), ({ opening, keywords }) => {
    opening.expect(remarks, "NAME", "PART");
    const part = opening.required("PART").toUpperCase();
    if (!parts.has(part)) throw opening.fault(`there is no part ${quoted(opening.required("PART"))}`);
    const placement = instancePlacement(opening);
    return { name: opening.required("NAME"), part, placement, keywords: [parts.get(part)!.keywords, keywords] };
  });
}
