// Symbols for numbers that differ from grain to grain. They are told by their names, so any tape on any thread can read
// them: the sampler fills them in from the grain of each cell.
import { type Scalar, symbol } from "./scalar.js";

const PREFIX = "per grain: ";

export const grainDatum = (name: string): Scalar => symbol(PREFIX + name);

/** The name that a symbol was made from, if it is one of these. */
export const datumName = ({ op, name }: Scalar): string | undefined =>
  op === "symbol" && name!.startsWith(PREFIX) ? name!.slice(PREFIX.length) : undefined;
