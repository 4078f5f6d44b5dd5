// How a stage of a solve is run, with or without a cache. The cache itself is loaded on demand.
import type { Files } from "../formats/files.js";
import type { ParameterScope } from "../problem/input/parameters.js";
import type { Memo } from "./memo.js";

/** All that may differ between two solves of one problem. */
export interface Inputs {
  parameters: ParameterScope;
  files?: Files;
  /** For a problem within the stage, which resolves the same parameters anew. */
  onRead?: (name: string) => void;
}

/** Runs a stage, unless its memo holds. */
export async function recall<T>(
  memo: Memo<T> | undefined,
  key: readonly unknown[],
  inputs: Inputs,
  build: (inputs: Inputs) => T | Promise<T>,
): Promise<T> {
  return memo ? memo.get(key, inputs, build) : build(inputs);
}
