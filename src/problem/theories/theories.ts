// From the `theories` of a problem to what `defineTheory` returns.
import { InputError, within } from "../../base/errors.js";
import { requireWithin } from "../../base/limits.js";
import { unknownName } from "../../base/wording.js";
import { defineTheory, type Theory } from "../../theory/define.js";
import { extend, type Refusal, withConstants } from "../../theory/extend.js";
import { isotropicElasticity } from "../../theory/isotropy.js";
import { motion } from "../../theory/motion.js";
import type { Parameters, Reader } from "../../theory/parameters.js";
import type { Law, Values } from "../../theory/trace.js";
import type { TheoryInput } from "../schema/theories.js";
import { readDefinitions } from "./definitions.js";
import { readLaw, readRequirements } from "./law.js";
import { type Circumstances, type Given, Namespace, numberOf } from "./namespace.js";
import { readParameters } from "./parameters.js";
import { heldComponents } from "./symmetry.js";
import { asConstant, asNumber, asQuantity, type Value } from "./values.js";
import { readVariables } from "./variables.js";

type Definition = Theory["definition"];

export function readTheories(
  texts: Record<string, TheoryInput>,
  builtIn: ReadonlyMap<string, Theory>,
): Map<string, Theory> {
  const names = Object.keys(texts);
  requireWithin("theories", names.length, ["theories"]);
  const theories = new Map<string, Theory>();
  const read = (name: string, heirs: string[]): Theory => {
    const { extends: baseName } = texts[name];
    const path = ["theories", name, "extends"];
    if (heirs.includes(name))
      throw new InputError(
        "invalid-theory",
        `these extend each other in a circle: ${[...heirs, name].join(" -> ")}`,
        path,
      );
    if (theories.has(name)) return theories.get(name)!;
    const base =
      baseName === undefined
        ? undefined
        : names.includes(baseName)
          ? read(baseName, [...heirs, name])
          : builtIn.get(baseName);
    if (baseName !== undefined && !base) throw unknownName("theory", baseName, [...names, ...builtIn.keys()], path);
    return theories.set(name, readTheory(name, texts[name], base)).get(name)!;
  };
  for (const name of names) read(name, []);
  return theories;
}

function readTheory(name: string, input: TheoryInput, base?: Theory): Theory {
  const path = ["theories", name];
  const refuse: Refusal = (reason, ...key) => {
    throw new InputError("invalid-theory", reason, [...path, ...key]);
  };
  const lacking = base ? undefined : (["fields", "energy"] as const).find((key) => input[key] === undefined);
  if (lacking) refuse(`the key '${lacking}' is missing, which only a theory that extends another can do without`);
  if (input.moduli && base?.parameters.mu) refuse(`'${base.name}' has the moduli already; remove this`, "moduli");
  const moduli = input.moduli ? isotropicElasticity : {};
  const twice = Object.keys(moduli).find((key) => Object.hasOwn(input.parameters ?? {}, key));
  if (twice) refuse("the key 'moduli' brings this already; remove it", "parameters", twice);

  const others: Parameters = { ...(base?.parameters ?? motion), ...moduli };
  const names = new Namespace(input, path, others);
  const onFaces = { ...others, ...base?.definition.surface?.parameters };
  const surface = input.surface && new Namespace(input.surface, [...path, "surface"], onFaces, names);
  const law = readLaw(names);
  const { description, source, geometries, indefinite } = input;
  const definition: Partial<Definition> = {
    name,
    description,
    source,
    geometries,
    indefinite,
    ...law,
    ...readObservations(input, names, law),
    parameters: { ...moduli, ...parametersOf(names, (given, reader) => completed(given, reader, others, base)) },
    fields: readVariables(names, "fields"),
    surface: surface && { ...readLaw(surface), parameters: parametersOf(surface, (given) => given) },
  };
  const theory = within([...path, "parameters"], () => defineTheory({ ...definition, extends: base } as Definition));
  return base ? extend(base, theory, refuse) : theory;
}

const parametersOf = (names: Namespace, complete: (given: Given, reader: Reader) => Given): Parameters => ({
  ...readParameters(names.input.parameters, [...names.path, "parameters"]),
  ...readRequirements(names, complete),
});

/** A derived parameter sees only what was given, so the requirements derive the others anew. */
function completed(given: Given, reader: Reader, parameters: Parameters, base?: Theory): Given {
  const values = { ...given };
  for (const [name, { derive }] of Object.entries(parameters))
    if (derive && !name.includes(" ")) values[name] = derive(given, { ...reader, warn: () => undefined });
  // The user's own may have the name of one that the base derives.
  const inner = Object.keys(given).filter((name) => parameters[name] && !parameters[name].schema);
  return {
    ...(base ? withConstants(base, values) : values),
    ...Object.fromEntries(inner.map((name) => [name, given[name]])),
  };
}

/** The keys that are no part of the equations of a step. */
function readObservations(input: TheoryInput, names: Namespace, law: Law): Partial<Definition> {
  const named = <T>(key: "initial" | "quantities" | "constants", check: (value: Value) => T) => {
    const definitions = readDefinitions(input[key], [...names.path, key]);
    return (given: Given, circumstances?: Circumstances): Record<string, T> => {
      const reading = names.open(key, given, circumstances);
      return Object.fromEntries(definitions.map((one) => [one.name, reading(one.formula).define(one, check)]));
    };
  };
  const variables = Object.keys({ ...input.fields, ...input.history });
  const stray = readDefinitions(input.initial, [...names.path, "initial"]).find(
    ({ name }) => !variables.includes(name),
  );
  if (stray) throw unknownName("field or history variable", stray.name, variables, stray.path);
  const quantities = named("quantities", asQuantity);
  const cautions = Object.entries(input.cautions ?? {}).map(([text, formula]) => ({
    text,
    formula: names.expression(formula, "cautions", text),
  }));
  const widths = (input.layerWidths ?? []).map((formula, k) => names.expression(formula, "layerWidths", k));
  const { finiteStrain } = input;
  const isFinite = typeof finiteStrain === "string" && names.expression(finiteStrain, "finiteStrain");
  return {
    initial: named("initial", asQuantity),
    constants: named("constants", (value) => (Array.isArray(value) ? value.map(asNumber) : asNumber(value))),
    quantities: (state, given, point) => quantities(given, { state, point }),
    cautions(state, given, point) {
      const reading = names.open("cautions", given, { state, point });
      const stated = cautions.map(({ text, formula }) => [text, numberOf(reading, formula)]);
      return { ...heldComponents(law, input.fields ?? {}, state as Values, given), ...Object.fromEntries(stated) };
    },
    layerWidths(given) {
      const reading = names.open("layerWidths", given);
      return widths.map((formula) => numberOf(reading, formula));
    },
    finiteStrain: isFinite
      ? (given) => names.open("finiteStrain", given)(isFinite).read(undefined, asConstant) !== 0
      : (finiteStrain as boolean),
  };
}
