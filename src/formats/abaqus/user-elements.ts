// The cells that user elements stand for. Their declaration gives the number of nodes, and no shape.
import { nodesWithin } from "../../mesh/cell-types.js";
import type { Layout } from "../records-builder.js";
import { eachElement, typeNameOf } from "./element-lines.js";
import { builtInLayout, userLayout } from "./elements.js";
import type { Keyword } from "./keyword.js";
import type { Scope } from "./scope.js";

/**
 * The layout of each *ELEMENT of a scope, whose nodes use `spanned` axes. A user element fills the space unless it
 * lies on a side of another element, as those for surface loads do: four nodes are then no tetrahedron.
 */
export function layoutsOf(
  keywords: readonly Keyword[],
  declarations: ReadonlyMap<string, Keyword>,
  scope: Scope,
  spanned: number,
): Layout[] {
  const layoutIn = (keyword: Keyword, dimension: number): Layout => {
    const declaration = declarations.get(typeNameOf(keyword));
    return declaration ? userLayout(declaration, dimension) : builtInLayout(keyword, typeNameOf(keyword));
  };
  const blocks = keywords.map((keyword) => ({ keyword, layout: layoutIn(keyword, spanned) }));
  const hosts = blocks.filter(({ layout }) => layout.type.shape.dimension === spanned);
  const users = hosts.filter(({ keyword }) => declarations.has(typeNameOf(keyword)));
  const onSides = typesOnSides(users, hosts, scope);
  return blocks.map(({ keyword, layout }) =>
    onSides.has(typeNameOf(keyword)) ? layoutIn(keyword, spanned - 1) : layout,
  );
}

interface Block {
  keyword: Keyword;
  layout: Layout;
}

const widthOf = ({ layout }: Block): number => layout.order.length;

/** The types whose first element has all its nodes on one side of a host, which has more nodes. */
function typesOnSides(users: readonly Block[], hosts: readonly Block[], scope: Scope): Set<string> {
  const most = hosts.reduce((width, host) => Math.max(width, widthOf(host)), 0);
  const least = users.reduce((width, user) => Math.min(width, widthOf(user)), most);
  const samples = firstElements(
    users.filter((user) => widthOf(user) < most),
    scope,
  );
  const found = new Set<string>();
  for (const { keyword, layout } of hosts.filter((host) => widthOf(host) > least)) {
    const { type, order } = layout;
    const sides = type.shape.sides.map((side) => nodesWithin(type, side).map((a) => order[a]));
    eachElement(keyword, order.length, scope, ({ nodes }) => {
      for (const node of nodes) {
        for (const sample of samples.get(node) ?? []) {
          const liesOn = (side: number[]): boolean => sample.nodes.every((n) => side.some((a) => nodes[a] === n));
          if (sides.some(liesOn)) found.add(sample.name);
        }
      }
    });
  }
  return found;
}

/** The first element of each type, filed under its first node. */
function firstElements(blocks: readonly Block[], scope: Scope): Map<number, { name: string; nodes: number[] }[]> {
  const samples = new Map<number, { name: string; nodes: number[] }[]>();
  const seen = new Set<string>();
  for (const block of blocks) {
    const name = typeNameOf(block.keyword);
    eachElement(block.keyword, widthOf(block), scope, ({ nodes }) => {
      if (seen.has(name)) return;
      seen.add(name);
      const sample = { name, nodes: [...nodes] };
      if (!samples.get(nodes[0])?.push(sample)) samples.set(nodes[0], [sample]);
    });
  }
  return samples;
}
