// Bounds the work of evaluating one law. Names and functions let a short text stand for an immense expression.
import { charge } from "../../base/budget.js";
import { requireWithin } from "../../base/limits.js";
import { pow } from "../../kernel/math.js";
import { Scalar } from "../../symbolic/scalar.js";

/** What an operation costs of a budget, beside the scalars that it makes. */
const OPERATION_WORK = 1000;

export class Effort {
  private readonly start = Scalar.count;
  private operations = 0;
  private depth = 0;

  spend(operations: number): void {
    this.operations += operations;
    requireWithin("lawOperations", this.operations + Scalar.count - this.start);
    charge(OPERATION_WORK * operations);
  }

  /** Pays for the entries of a tensor before it is made. */
  spendOnRank(rank: number): void {
    requireWithin("tensorRank", rank);
    this.spend(pow(3, rank));
  }

  /** Pays for a sum of products of tensors with so many indices in all. Most of its terms are passed over. */
  spendOnIndices(count: number): void {
    this.spend(pow(3, count) / 10);
  }

  deeper<T>(action: () => T): T {
    requireWithin("lawDepth", ++this.depth);
    const result = action();
    this.depth--;
    this.spend(1);
    return result;
  }
}
