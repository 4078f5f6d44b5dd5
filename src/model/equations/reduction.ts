// The resolved constraints as x = T y + g in kernel memory, and the groups in which the free values y are ordered.
import { incidence } from "../../kernel/incidence.js";
import type { Doubles, Ints, Scope, Struct } from "../../kernel/kernel.js";
import type { Dependents } from "../conditions/constraints.js";
import type { NodalSpace } from "../spaces/nodal-space.js";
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
    const { unknowns } = model;
    const count = unknowns.nodalCount;
    const isFree = new Uint8Array(count).fill(1);
    let total = count;
    for (const [index, { terms }] of dependents) {
      isFree[index] = 0;
      total = total + terms.size - 1;
    }

    const start = new Int32Array(count + 1);
    const columns = new Int32Array(total);
    const factors = new Float64Array(total).fill(1);
    for (let index = 0, k = 0; index < count; start[++index] = k) {
      if (isFree[index]) columns[k++] = index;
      else
        for (const [other, factor] of dependents.get(index)!.terms) {
          columns[k] = other;
          factors[k++] = factor;
        }
    }
    this.columns = scope.ints(columns);
    const terms = incidence(scope, scope.ints(start), this.columns).struct;
    this.struct = scope.struct("Reduction", { terms, factor: scope.doubles(factors) });
    this.prescribed = scope.doubles(unknowns.state.length);

    const { groupOfFree, weights } = groupFree(model, isFree);
    this.groupOfFree = scope.ints(groupOfFree);
    this.weights = scope.ints(weights);
  }

  /** Numbers the free values, given the first equation of each group. Returns the value of each equation. */
  renumber(firstEquation: Int32Array, equations: number): Int32Array {
    const next = firstEquation.slice();
    const unknownOf = new Int32Array(equations);
    const equationOf = this.groupOfFree.view.map((group, index) => {
      if (group < 0) return -1;
      unknownOf[next[group]] = index;
      return next[group]++;
    });
    this.scope.temporary((scratch) =>
      scratch.call.renumber(this.columns, this.columns.length, scratch.ints(equationOf)),
    );
    return unknownOf;
  }
}

function groupFree({ unknowns }: Model, isFree: Uint8Array): { groupOfFree: Int32Array; weights: number[] } {
  const groupOfFree = new Int32Array(isFree.length).fill(-1);
  const weights: number[] = [];
  const groupsOfSpace = new Map<NodalSpace, Int32Array>();
  for (const { space, first, width } of unknowns.nodal.values()) {
    const groupOfNode = groupsOfSpace.get(space) ?? new Int32Array(space.count).fill(-1);
    groupsOfSpace.set(space, groupOfNode);
    for (let k = 0; k < space.count * width; k++) {
      if (!isFree[first + k]) continue;
      const node = Math.floor(k / width);
      if (groupOfNode[node] < 0) groupOfNode[node] = weights.push(0) - 1;
      weights[(groupOfFree[first + k] = groupOfNode[node])]++;
    }
  }
  return { groupOfFree, weights };
}
