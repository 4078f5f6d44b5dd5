// The eight-grain cube of Wulfinghoff and Böhlke (2012) against the times in their paper, from a 3 GHz Pentium.
import assert from "node:assert";
import { bestOf, ours } from "./measure.js";

/** By the cells along an edge: seconds with the first yield stepped over, and with it resolved. */
const PAPER = { 8: [10.51, 25.89], 12: [26.73, 97.51], 20: [191.06, 720.87], 32: [1658.22] };
const FIRST_STEPS = [0.1, 0.01];

const run = (parameters) => bestOf(1, { mindlin: ours("eight-grains.yaml", 1, parameters) }).mindlin;

const effort = ({ stress, stats }) =>
  `${stress.toFixed(1)} MPa after ${stats.steps} steps, ${stats.iterations} iterations and ${stats.cutbacks} cuts`;

/** `row` and `phases` print a comparison and where the time went. */
export function crystals(row, phases, sizes, hasManyGrains = false) {
  for (const cells of sizes) {
    PAPER[cells].forEach((seconds, k) => {
      const result = run({ cells, firstStep: FIRST_STEPS[k] });
      const yielding = k === 0 ? "stepped over" : "resolved";
      row(`8 grains, ${cells}^3 cells, yield ${yielding} / paper`, result.seconds, seconds, "s", "at most 0.33");
      console.log(`  ${effort(result)}`);
      phases(result);
      assert(result.stats.steps <= 12, "the paper needs about ten steps");
    });
  }
  if (!hasManyGrains) return;
  const result = run({ cells: 24, grains: 8 });
  console.log(`512 grains, 24^3 cells: ${effort(result)}`);
  phases(result);
}
