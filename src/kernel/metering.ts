// Charges a solve's budget for every call of the kernel, so that loops around any of them are bounded.
import { charge } from "../base/budget.js";
import { countArguments, type Functions } from "./generated/bindings.js";

/** A call with the code around it, and each item that it is told to loop over. */
const CALL_WORK = 300;
const ITEM_WORK = 1;

export function metered(functions: Functions): Functions {
  const entries = Object.entries(functions).map(
    ([name, kernelFunction]: [string, (...values: unknown[]) => unknown]) => {
      const at = countArguments[name];
      const call = (...values: unknown[]): unknown => {
        charge(CALL_WORK + (at === undefined ? 0 : ITEM_WORK * (values[at] as number)));
        return kernelFunction(...values);
      };
      return [name, call];
    },
  );
  return Object.fromEntries(entries);
}
