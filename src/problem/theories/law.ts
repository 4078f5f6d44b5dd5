// From the formulas of a volume or a surface to the functions of a law.
import { InputError } from "../../base/errors.js";
import { unknownName } from "../../base/wording.js";
import type { Scalar } from "../../symbolic/scalar.js";
import { Tensor } from "../../symbolic/tensor.js";
import type { MaterialPoint } from "../../theory/define.js";
import { derived, type Parameters, type Reader } from "../../theory/parameters.js";
import type { Step } from "../../theory/step.js";
import type { Law } from "../../theory/trace.js";
import { type Definition, readDefinitions } from "./definitions.js";
import { type Circumstances, type Given, type Namespace, numberOf } from "./namespace.js";
import { storable } from "./symmetry.js";
import { asRank, rankOf, type Value } from "./values.js";
import { readVariables } from "./variables.js";

const atPoint = (state: object, point: MaterialPoint): Circumstances => ({ state, point });
const inStep = (state: object, step: Step): Circumstances => ({ state, point: step, step });
const ofRates = (rates: object, point: MaterialPoint): Circumstances => ({
  rates: rates as Circumstances["rates"],
  point,
});

export function readLaw(names: Namespace): Law {
  const term = <Last>(
    key: "energy" | "constraint" | "dissipation" | "dissipated" | "kinetic" | "damping",
    circumstances: (state: object, last: Last) => Circumstances,
  ): ((state: object, given: Given, last: Last) => Scalar) | undefined => {
    if (names.input[key] === undefined) return undefined;
    const formula = names.expression(names.input[key], key);
    return (state, given, last) => numberOf(names.open(key, given, circumstances(state, last)), formula);
  };
  return {
    history: readVariables(names, "history"),
    update: readUpdate(names),
    energy: term("energy", atPoint),
    constraint: term("constraint", atPoint),
    dissipation: term("dissipation", inStep),
    dissipated: term("dissipated", inStep),
    kinetic: term("kinetic", ofRates),
    damping: term("damping", ofRates),
  };
}

/** Within `update`, the name of a history variable is its new value. */
function readUpdate(names: Namespace): Law["update"] {
  const { history = {}, update } = names.input;
  const all = readDefinitions(update, [...names.path, "update"]);
  const stray = all.find(({ name }) => !Object.hasOwn(history, name));
  if (stray) throw unknownName("history variable", stray.name, Object.keys(history), stray.path);
  const lacking = Object.keys(history).find((name) => !all.some((definition) => definition.name === name));
  if (lacking !== undefined) {
    const advice = `give its new value under update, as in ${lacking}: old(${lacking})`;
    throw new InputError("invalid-theory", advice, [...names.path, "history", lacking]);
  }
  if (all.length === 0) return undefined;
  return (state, given, step) => {
    const definitions = all.filter(({ name }) => Object.hasOwn(step.old, name));
    const reading = names.open("update", given, { ...inStep(state, step), definitions });
    const valueOf = ({ name, formula }: Definition): Value => {
      const old = step.old[name]!;
      const value = reading(formula).read({ kind: "name", name, at: 0 }, (found) => asRank(found, rankOf(old)));
      const declared = typeof history[name] === "string" ? {} : history[name];
      return value instanceof Tensor ? storable(name, value, old as Tensor, declared) : value;
    };
    return Object.fromEntries(definitions.map((definition) => [definition.name, valueOf(definition)])) as never;
  };
}

/** A hidden parameter that checks what a law `requires`. `complete` adds the values that follow from those that were given. */
export function readRequirements(names: Namespace, complete: (given: Given, reader: Reader) => Given): Parameters {
  const conditions = Object.entries(names.input.requires ?? {}).map(([message, formula]) => ({
    message,
    formula: names.expression(formula, "requires", message),
  }));
  const check = (given: Given, reader: Reader): void => {
    const reading = names.open("requires", complete(given, reader));
    for (const { message, formula } of conditions) {
      const holds = numberOf(reading, formula);
      reader.require(holds, holds, () => message);
    }
  };
  return conditions.length === 0 ? {} : { [`requires of ${names.path.join(".")}`]: derived(check) };
}
