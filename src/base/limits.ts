// Bounds on input, well above real use. Past one, the refusal is quick and comes before any large allocation.
import { afford } from "./budget.js";
import { InputError, type Path } from "./errors.js";

const MIB = 1024 * 1024;

export const LIMITS = {
  meshFileBytes: { most: 500 * MIB, of: "bytes in a mesh file" },
  decompressedBytes: { most: 1024 * MIB, of: "bytes that a file decompresses to" },
  nodes: { most: 30_000_000, of: "nodes in a mesh" },
  cells: { most: 5_000_000, of: "cells in a mesh" },
  generatedNodes: { most: 10_000_000, of: "nodes in a generated mesh" },
  grains: { most: 10_000, of: "grains" },
  struts: { most: 20_000, of: "struts in and around the cell of a lattice" },
  curves: { most: 200_000, of: "sides and circles in the shapes of a mesh" },
  crossings: { most: 2_000_000, of: "meetings between the sides of shapes" },
  nesting: { most: 100, of: "levels of nesting" },
  problemFileBytes: { most: 4 * MIB, of: "bytes in a problem file" },
  problemTokens: { most: 1_000_000, of: "words, marks and gaps in a problem file" },
  aliasedValues: { most: 1_000_000, of: "values that YAML aliases stand for" },
  formulaLength: { most: 100_000, of: "characters in a formula" },
  definitionChain: { most: 200, of: "parameters and tables that are defined by each other in a chain" },
  theories: { most: 100, of: "theories in a problem" },
  theoryComponents: { most: 1000, of: "components of the fields of a theory, and of its history" },
  lawOperations: { most: 2_000_000, of: "operations in one law of a theory" },
  lawDepth: { most: 500, of: "levels of formulas within each other, through their names" },
  listEntries: { most: 1000, of: "entries in a list of a theory" },
  localUnknowns: { most: 100, of: "unknowns of a local solve" },
  tensorRank: { most: 8, of: "indices of a tensor" },
  tableFileBytes: { most: 16 * MIB, of: "bytes in a table file" },
  tableRows: { most: 200_000, of: "rows in a table file" },
  tableCells: { most: 2_000_000, of: "cells in a table file" },
  tablePoints: { most: 100_000, of: "points in a table" },
  corners: { most: 1_000_000, of: "corners of a repeating table" },
  linePoints: { most: 100_000, of: "points on a line" },
  seriesPoints: { most: 100_000, of: "frequencies or wave vectors" },
  steps: { most: 1_000_000, of: "steps" },
  recordedBytes: { most: 2048 * MIB, of: "bytes of recorded outputs" },
  // With 30 characters each, they fill the longest string of V8.
  writtenNumbers: { most: 18_000_000, of: "recorded numbers with `--out` or `--json`" },
  unknowns: { most: 10_000_000, of: "unknowns" },
} as const;

/** The least work and bytes that each item will take, for a solve with limits of its own. */
const COSTS: Partial<Record<keyof typeof LIMITS, [work: number, bytes: number]>> = {
  decompressedBytes: [10, 2],
  nodes: [500, 100],
  cells: [5000, 500],
  generatedNodes: [500, 100],
  grains: [100_000, 5000],
  struts: [10_000, 1000],
  curves: [10_000, 1000],
  crossings: [5000, 500],
  problemTokens: [3000, 200],
  aliasedValues: [3000, 200],
  tableCells: [1000, 100],
  corners: [1000, 100],
  linePoints: [10_000, 500],
  steps: [50_000, 100],
  recordedBytes: [0, 1],
};

/** Refuses a count that is past its limit, or that the solve in hand cannot afford. */
export function requireWithin(limit: keyof typeof LIMITS, count: number, path?: Path, advice?: string): void {
  const { most, of } = LIMITS[limit];
  if (!(count <= most)) {
    const fact = `the limit is ${most} ${of}, and this needs ${count}`;
    throw new InputError("too-large", advice ? `${fact}; ${advice}` : fact, path);
  }
  const [work, bytes] = COSTS[limit] ?? [0, 0];
  if (limit === "unknowns") afford("unknowns", count, path);
  afford("memory", count * bytes, path);
  afford("work", count * work, path);
}
