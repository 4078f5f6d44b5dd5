// What a multigrid needs to know of the free values: the linear functions among them, and the modes of little energy.
import { incidence } from "../../kernel/incidence.js";
import type { Doubles, Scope, Struct } from "../../kernel/kernel.js";
import type { CoarseSpace } from "../../linear/solver.js";
import { lagrange } from "../../mesh/basis.js";
import type { NodalSpace } from "../spaces/nodal-space.js";
import type { Model } from "../state/model.js";
import type { Assembler } from "./assembler.js";
import { smoothModes } from "./smooth-modes.js";

/** For the equations of a reduction that has been renumbered. */
export function coarseSpaceOf(scope: Scope, { model, laws, reduction }: Assembler, equations: number): CoarseSpace {
  const { positions, firstSites } = listSites(scope, model);
  const parts = linearParts(scope, model, firstSites);
  const sites = scope.ints(equations);
  const components = scope.ints(equations);
  const start = scope.ints(equations + 1);
  const common = { reduction: reduction.struct, groupOfFree: reduction.groupOfFree, isDone: scope.ints(equations) };
  const pass = (terms: number, fill: number): Struct<"Reduction"> => {
    const lists = incidence(scope, start, scope.ints(terms)).struct;
    const interpolation = scope.struct("Reduction", { terms: lists, factor: scope.doubles(terms) });
    const functions = scope.struct("LinearFunctions", { ...common, sites, components, interpolation });
    for (const { part, cells } of parts) scope.call.describeLinear(part, cells, functions, fill);
    return interpolation;
  };
  pass(0, 0);
  const interpolation = pass(scope.call.accumulate(start, equations), 1);
  const modes = smoothModes(laws);
  const polynomials = scope.doubles(modes[0].flatMap((_, component) => modes.flatMap((mode) => mode[component])));
  const fields = { sites, positions, interpolation, components, modes: modes.length, polynomials };
  return { struct: scope.struct("CoarseSpace", fields), positions, modeCount: modes.length };
}

/** The points of the mesh, and then the nodes of each space that has no linear functions of its own to fall to. */
function listSites(
  scope: Scope,
  { grid, unknowns }: Model,
): { positions: Doubles; firstSites: Map<NodalSpace, number> } {
  const spaces = new Set([...unknowns.nodal.values()].flatMap(({ space }) => (space.isInterpolatory ? [] : [space])));
  const firstSites = new Map<NodalSpace, number>();
  if (spaces.size === 0) return { positions: grid.coordinates, firstSites };
  let count = grid.coordinates.length / 3;
  for (const space of spaces) {
    firstSites.set(space, count);
    count += space.positions.length / 3;
  }
  const positions = scope.doubles(3 * count);
  positions.view.set(grid.coordinates.view);
  for (const [space, first] of firstSites) positions.view.set(space.positions.view, 3 * first);
  return { positions, firstSites };
}

function linearParts(
  scope: Scope,
  { unknowns }: Model,
  firstSites: ReadonlyMap<NodalSpace, number>,
): { part: Struct<"LinearPart">; cells: number }[] {
  let components = 0;
  return [...unknowns.nodal.values()].flatMap(({ space, first, width }) => {
    const field = { first, width, firstComponent: (components += width) - width };
    return [...space.parts].map(([{ type, connectivity, count }, { basis, nodes }]) => {
      const firstSite = firstSites.get(space);
      const weights =
        firstSite === undefined
          ? basis.nodes.map((x) =>
              lagrange(type.shape, 1)
                .evaluate(x)[0]
                .map((w) => (Math.abs(w) < 1e-12 ? 0 : w)),
            )
          : basis.nodes.map((_, a) => basis.nodes.map((_, b) => Number(a === b)));
      const sites =
        firstSite === undefined
          ? { connectivity, stride: type.nodes.length, firstSite: 0 }
          : { connectivity: nodes, stride: basis.size, firstSite };
      const functions = {
        nodes,
        functions: basis.size,
        vertices: weights[0].length,
        weights: scope.doubles(weights.flat()),
      };
      return { part: scope.struct("LinearPart", { ...field, ...functions, ...sites }), cells: count };
    });
  });
}
