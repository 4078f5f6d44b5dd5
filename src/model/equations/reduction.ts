// The resolved constraints as x = T y + g in kernel memory, and the groups in which the free values y are ordered.
import { incidence } from "../../kernel/incidence.js";
import type { Doubles, Ints, Scope, Struct } from "../../kernel/kernel.js";
import type { Dependents } from "../conditions/constraints.js";
import type { Model } from "../state/model.js";

export class Reduction {
  /** T. Its columns are the free values' own positions in the state until `renumber` makes them equations. */
  readonly struct: Struct<"Reduction">;
  /** Room for g, as long as the state. */
  readonly prescribed: Doubles;
  /** The free values at one node of a space form a group. -1 for a value that is not free. */
  readonly groupOfFree: Ints;
  readonly weights: Ints;
  private readonly columns: Ints;

  constructor(
    private readonly scope: Scope,
    model: Model,
    dependents: Dependents,
  ) {
    const { nodalCount: count, state } = model.unknowns;
    const start = scope.ints(count + 1);
    this.groupOfFree = scope.ints(count);
    const sizes = start.view.fill(1).subarray(1);
    const groupOfFree = this.groupOfFree.view;
    for (const [index, { terms }] of dependents) {
      sizes[index] = terms.size;
      groupOfFree[index] = -1;
    }
    this.columns = scope.ints(scope.call.accumulate(start, count));
    const rows = incidence(scope, start, this.columns);
    const factor = scope.doubles(this.columns.length);
    scope.call.writeFreeRows(rows.struct, factor, this.groupOfFree, count);
    writeDependentRows(dependents, start.view, this.columns.view, factor.view);
    this.struct = scope.struct("Reduction", { terms: rows.struct, factor });
    this.prescribed = scope.doubles(state.length);
    this.weights = groupFree(scope, model, this.groupOfFree);
  }

  /** Numbers the free values, given the first equation of each group. Returns the value of each equation. */
  renumber(firstEquation: Int32Array, equations: number): Int32Array {
    const { groupOfFree, columns } = this;
    // The argument may be a view, which the first allocation would detach.
    const firsts = firstEquation.slice();
    return this.scope.temporary((scratch) => {
      const equationOf = scratch.ints(groupOfFree.length);
      const valueOf = scratch.ints(equations);
      scratch.call.numberFreeValues(groupOfFree, groupOfFree.length, scratch.ints(firsts), equationOf, valueOf);
      scratch.call.renumber(columns, columns.length, equationOf);
      return valueOf.view.slice();
    });
  }
}

function writeDependentRows(
  dependents: Dependents,
  start: Int32Array,
  columns: Int32Array,
  factors: Float64Array,
): void {
  for (const [index, { terms }] of dependents) {
    let k = start[index];
    for (const [other, factor] of terms) {
      columns[k] = other;
      factors[k++] = factor;
    }
  }
}

/** Sets the group of each value that is not marked with -1. Returns the number of values in each group. */
function groupFree(scope: Scope, { unknowns }: Model, groupOfFree: Ints): Ints {
  const fields = [...unknowns.nodal.values()];
  const spaces = [...new Set(fields.map(({ space }) => space))];
  const weights = scope.ints(spaces.reduce((nodes, { count }) => nodes + count, 0));
  return scope.temporary((scratch) => {
    const groupsOfSpace = new Map(spaces.map((space) => [space, scratch.ints(space.count)]));
    for (const { view } of groupsOfSpace.values()) view.fill(-1);
    let groups = 0;
    for (const { space, first, width } of fields) {
      const groupOfNode = groupsOfSpace.get(space)!;
      groups = scratch.call.groupFreeValues(groupOfFree.part(first), space.count, width, groupOfNode, weights, groups);
    }
    return weights.part(0, groups);
  });
}
