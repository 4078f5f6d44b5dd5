// The memory that a factorisation takes.
import { FrontBlocking, MEMORY_LIMIT, tooLarge } from "../../kernel/kernel.js";
import type { FactorSizes } from "./symbolic-analysis.js";

/** Entries of each of the two packed operands of a front's products. */
export const packedEntries = (largestFront: number): number =>
  Math.max((largestFront + 16) * FrontBlocking.Depth, FrontBlocking.PieceEntries);

/** Vectors of the size of the matrix that its users keep, and that solves need for a moment. */
const KEPT_VECTORS = 12;
export const SPARE_VECTORS = 40;
/** Offsets within a factor are 32-bit integers. */
const LARGEST_FACTOR = 2_147_483_647;

/** The bytes of a symmetric matrix and its factor: in all, and those that cannot wait outside the kernel. */
export function memoryFor(sizes: FactorSizes, isSingle: boolean): { total: number; resident: number } {
  const entry = isSingle ? 4 : 8;
  const doubles = sizes.matrixEntries + 2 * packedEntries(sizes.largestFront) + KEPT_VECTORS * sizes.equations;
  const fixed = 8 * doubles + 4 * (sizes.matrixIndices + sizes.frontIndices) + entry * sizes.updateStorage;
  return { total: fixed + entry * sizes.factorStorage, resident: fixed + entry * sizes.largestPanel };
}

/** `taken` is the bytes of the kernel that are in use. */
export const hasRoom = (taken: number, sizes: FactorSizes, isSingle: boolean): boolean =>
  taken + memoryFor(sizes, isSingle).resident <= MEMORY_LIMIT && sizes.factorStorage <= LARGEST_FACTOR;

export function requireRoom(taken: number, sizes: FactorSizes, isSingle: boolean): void {
  if (hasRoom(taken, sizes, isSingle)) return;
  const { total, resident } = memoryFor(sizes, isSingle);
  throw taken + resident > MEMORY_LIMIT ? tooLarge(taken + resident, "kernel") : tooLarge(taken + total, "host");
}
