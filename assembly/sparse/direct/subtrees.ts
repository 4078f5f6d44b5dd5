// Subtrees of the elimination tree whose fronts are too small to share. Threads factorise a few of them at a time, ahead
// of their turn and each with a stack of its own. When its turn comes, a subtree only hands over its root's update matrix.
import { Doubles, Ints, List } from "../../memory";
import { JobKind, share } from "../../threads";
import { eliminateFront, Factor } from "./multifrontal";
import { planUpdates, Tree, updateSize } from "./tree";

@unmanaged
export class Subtrees {
  /** For the first front of a subtree its root, and for other fronts -1. */
  rootOf: Ints;
  /** A view of the factor for each thread. */
  spaces: List<Factor>;
  /** For each subtree of a round: its first front, and a stack of `stackSize` doubles. */
  firsts: Ints;
  stacks: Doubles;
  stackSize: i32;
  capacity: i32;
  /** The subtrees in this round, and how many have had their turn. */
  count: i32;
  taken: i32;
  isIndefinite: i32;
}

/** What `planSubtrees` reports. */
export enum SubtreePlan {
  StackEntries,
  LargestFront,
  Length,
}

/** Finds the largest subtrees of at most `most` operations, and places their updates. `work` is a zero for each front. */
export function planSubtrees(
  tree: Tree,
  most: f64,
  rootOf: Ints,
  updateStart: Ints,
  work: Doubles,
  parity: Ints,
  plan: Doubles,
): void {
  const fronts = tree.border.count;
  for (let front = 0; front < fronts; front++) {
    work[front] += tree.operations(front);
    if (tree.parent[front] >= 0) work[tree.parent[front]] += work[front];
  }
  rootOf.fill(-1, fronts);
  for (let root = fronts - 1; root >= 0; root--) {
    if (work[root] > most) continue;
    let first = root;
    while (first > 0 && tree.parent[first - 1] >= 0 && tree.parent[first - 1] <= root) first--;
    rootOf[first] = root;
    plan[SubtreePlan.StackEntries] = max(
      plan[SubtreePlan.StackEntries],
      planUpdates(tree, first, root + 1, updateStart, parity),
    );
    for (let front = first; front <= root; front++) {
      plan[SubtreePlan.LargestFront] = max(
        plan[SubtreePlan.LargestFront],
        <f64>(tree.pivots(front) + tree.border.size(front)),
      );
    }
    root = first;
  }
}

/** Whether a subtree starts at this front and ends before `end`. */
export function startsSubtree(subtrees: Subtrees, front: i32, end: i32): bool {
  return subtrees.rootOf[front] >= 0 && subtrees.rootOf[front] < end;
}

/** Does what eliminating a subtree's fronts in turn would. Returns false if the matrix was to be definite and is not. */
export function takeSubtree(factor: Factor, subtrees: Subtrees, first: i32, end: i32): bool {
  if (subtrees.taken == subtrees.count) runRound(factor, subtrees, first, end);
  if (subtrees.isIndefinite) return false;
  const root = subtrees.rootOf[first];
  const bytes: usize = factor.single ? 4 : 8;
  const stack = subtrees.stacks.at(subtrees.stackSize * subtrees.taken++);
  memory.copy(
    factor.updates.at(0) + bytes * factor.updateStart[root],
    stack + bytes * subtrees.spaces[0].updateStart[root],
    bytes * <usize>updateSize(factor.tree, root),
  );
  return true;
}

function runRound(factor: Factor, subtrees: Subtrees, first: i32, end: i32): void {
  subtrees.count = subtrees.taken = subtrees.isIndefinite = 0;
  for (let front = first; front < end && subtrees.count < subtrees.capacity; front++) {
    if (startsSubtree(subtrees, front, end)) subtrees.firsts[subtrees.count++] = front;
  }
  for (let thread = 0; thread < subtrees.spaces.length; thread++) {
    subtrees.spaces[thread].front.pivoting = factor.front.pivoting;
  }
  share(JobKind.Subtrees, changetype<usize>(subtrees), subtrees.count);
}

export function factoriseSubtree(subtrees: Subtrees, thread: i32, slot: i32): void {
  const workspace = subtrees.spaces[thread];
  const first = subtrees.firsts[slot];
  workspace.updates = subtrees.stacks.from(subtrees.stackSize * slot);
  for (let front = first; front <= subtrees.rootOf[first] && !subtrees.isIndefinite; front++) {
    if (!eliminateFront(workspace, front)) subtrees.isIndefinite = 1;
  }
}
