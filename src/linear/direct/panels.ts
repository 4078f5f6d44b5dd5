// Where the finished columns of a factor are kept. If the kernel's 4 GiB cannot hold them all, it holds a window, and
// the rest waits in the host's memory.
import { charge } from "../../base/budget.js";
import { type Doubles, type Ints, type Scope, tooLarge } from "../../kernel/kernel.js";
import type { EliminationTree } from "./symbolic-analysis.js";

/** Consecutive fronts whose columns fit the window together. */
export interface Segment {
  first: number;
  end: number;
  /** Its columns, while they are outside. */
  kept?: Float64Array[];
}

/** Entries of a window: enough that copying it takes far longer than asking for it. */
const WINDOW = 1 << 24;

export class Panels {
  /** One array, or two for L and U. */
  readonly arrays: Doubles[];
  /** The entry of the whole factor that the arrays start with. */
  readonly start: Ints;
  readonly segments: Segment[] = [];
  private readonly starts: Int32Array;
  private loaded?: Segment;

  /** `room` is the bytes that the kernel can spare. */
  constructor(
    scope: Scope,
    private readonly tree: EliminationTree,
    halves: number,
    private readonly entryBytes: number,
    room: number,
  ) {
    const { fronts, factorStorage, largestPanel, factorStart } = tree;
    const fitting = Math.floor(room / (halves * entryBytes));
    const window = factorStorage <= fitting ? factorStorage : Math.max(largestPanel, Math.min(WINDOW, fitting));
    this.starts = factorStart.view.slice();
    for (let first = 0, end = 0; first < fronts; first = end) {
      while (end < fronts && this.starts[end + 1] - this.starts[first] <= window) end++;
      this.segments.push({ first, end });
    }
    this.arrays = Array.from({ length: halves }, () => scope.doubles(Math.ceil((window * entryBytes) / 8)));
    this.start = scope.ints(1);
  }

  /** Points the window at a segment that is about to be computed. */
  open(segment: Segment): void {
    this.start.view[0] = this.starts[segment.first];
    this.loaded = segment;
  }

  /** Copies a finished segment out. */
  keep(segment: Segment): void {
    if (this.segments.length === 1) return;
    const length = Math.ceil(((this.starts[segment.end] - this.starts[segment.first]) * this.entryBytes) / 8);
    if (!segment.kept) charge(0, 8 * length * this.arrays.length);
    try {
      segment.kept = this.arrays.map((array) => array.view.slice(0, length));
    } catch {
      throw tooLarge(this.tree.factorStorage * this.entryBytes * this.arrays.length, "host");
    }
  }

  load(segment: Segment): void {
    if (this.loaded === segment) return;
    this.open(segment);
    segment.kept!.forEach((kept, half) => this.arrays[half].view.set(kept));
  }
}
