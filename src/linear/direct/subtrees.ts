// The subtrees of a factorisation that threads take whole.
import { type Ints, type Scope, type Struct, SubtreePlan } from "../../kernel/kernel.js";
import type { EliminationTree } from "./symbolic-analysis.js";

/** The operations from which threads save more than they take to start. */
const SHARED_FROM = 1e9;
/** A subtree takes about ten milliseconds at most, and a round has a few for each thread to even out their sizes. */
const SUBTREE_OPERATIONS = 1e8;
const SUBTREES_PER_THREAD = 4;

export interface Subtrees {
  largestFront: number;
  /** Where each front's update matrix lies in the stack of its subtree. */
  updateStart: Ints;
  /** Takes a view of the factor for each thread. */
  link(spaces: Struct<"Factor">[]): Struct<"Subtrees">;
}

/** Returns nothing where threads would not pay. */
export function planSubtrees(
  scope: Scope,
  { struct: tree, fronts, operations }: EliminationTree,
  isSingle: boolean,
): Subtrees | undefined {
  if (scope.pool.size === 1 || operations < SHARED_FROM) return undefined;
  const rootOf = scope.ints(fronts);
  const updateStart = scope.ints(fronts);
  const plan = scope.doubles(SubtreePlan.Length);
  scope.temporary((scratch) =>
    scope.call.planSubtrees(
      tree,
      SUBTREE_OPERATIONS,
      rootOf,
      updateStart,
      scratch.doubles(fronts),
      scratch.ints(fronts),
      plan,
    ),
  );
  const capacity = SUBTREES_PER_THREAD * scope.pool.size;
  const stackSize = Math.ceil(plan.view[SubtreePlan.StackEntries] / (isSingle ? 2 : 1));
  const round = { capacity, stackSize, firsts: scope.ints(capacity), stacks: scope.doubles(capacity * stackSize) };
  return {
    largestFront: plan.view[SubtreePlan.LargestFront],
    updateStart,
    link: (spaces) =>
      scope.struct("Subtrees", { ...round, rootOf, spaces: scope.list(spaces), count: 0, taken: 0, isIndefinite: 0 }),
  };
}
