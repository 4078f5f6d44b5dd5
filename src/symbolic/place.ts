// The symbols for where and when an expression is evaluated. Every law and formula shares them.
import { type Scalar, symbol } from "./scalar.js";
import { AXES, Tensor } from "./tensor.js";

export const position = Tensor.from(1, (i) => symbol(AXES[i]));
/** The outward unit normal, on faces. */
export const normal = Tensor.from(1, (i) => symbol(`n${AXES[i]}`));
/** The side of a square or cube with the cell's area or volume. */
export const cellSize = symbol("cellSize");
/** The end of the step, its length, and the end of the run. */
export const time = symbol("t");
export const timeStep = symbol("dt");
export const duration = symbol("duration");
/** The derivative of a field's rate with respect to its value at the end of the step. */
export const rateWeight = symbol("rateWeight");

/**
 * A factor on the regularisation of a non-smooth dissipation. It is 1 in every solution, and larger only during
 * continuation.
 */
export const smoothing = symbol("smoothing");
/** The width to which the corners of a return mapping are rounded, relative to its strains. It is 0 in every solution. */
export const blunting = symbol("blunting");

export const clockSymbols: readonly Scalar[] = [time, timeStep, duration, rateWeight, smoothing, blunting];

/** In the order of the kernel's geometry registers. */
export const placeSymbols: readonly Scalar[] = [...position.entries, ...normal.entries, cellSize, ...clockSymbols];
