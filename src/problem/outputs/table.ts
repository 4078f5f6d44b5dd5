// The kinds of output. A kind of the schema that has no row here does not compile.
import * as kinds from "./kinds.js";
import type { Output, OutputKey, OutputOf } from "../schema/outputs.js";
import type { OutputKind } from "./reader.js";

const OUTPUTS: { [Key in OutputKey]: OutputKind<OutputOf<Key>> } = {
  probe: kinds.probe,
  line: kinds.line,
  reaction: kinds.reaction,
  integral: kinds.integral,
  mean: kinds.mean,
  min: kinds.min,
  max: kinds.max,
  energy: kinds.energy,
  // These two are made of the others, by values.ts and derived.ts.
  entry: {},
  formula: {},
};

export function outputKindOf(input: Output): OutputKind<Output> {
  return OUTPUTS[(Object.keys(OUTPUTS) as OutputKey[]).find((key) => key in input)!];
}
