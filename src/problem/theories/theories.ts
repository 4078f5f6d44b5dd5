// From the `theories` of a problem to what `defineTheory` returns.
import { InputError, type Path, within } from "../../base/errors.js";
import { requireWithin } from "../../base/limits.js";
import { unknownName } from "../../base/wording.js";
import { defineTheory, type Theory } from "../../theory/define.js";
import { constantsOf, extend } from "../../theory/extend.js";
import { isotropicElasticity } from "../../theory/isotropy.js";
import { motion } from "../../theory/motion.js";
import type { TheoryInput } from "../schema/theories.js";
import { readDefinitions } from "./definitions.js";
import { type Circumstances, type Given, LawReader } from "./law.js";
import { asConstant, asNumber, asQuantity, type Value } from "./values.js";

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
  const refuse = (reason: string, ...key: Path): never => {
    throw new InputError("invalid-theory", reason, [...path, ...key]);
  };
  const lacking = base ? undefined : (["fields", "energy"] as const).find((key) => input[key] === undefined);
  if (lacking) refuse(`the key '${lacking}' is missing, which only a theory that extends another can do without`);
  const moduli = input.moduli ? isotropicElasticity : {};
  if (input.moduli && base?.parameters.mu) refuse(`'${base.name}' has the moduli already; remove this`, "moduli");
  const twice = Object.keys(moduli).find((key) => Object.hasOwn(input.parameters ?? {}, key));
  if (twice) refuse("the key 'moduli' brings this already; remove it", "parameters", twice);
  const reader = new LawReader(input, path, { ...(base?.parameters ?? motion), ...moduli });
  const complete = (given: Given): Given => ({
    ...given,
    ...Object.fromEntries(
      Object.entries(base ? constantsOf(base, given) : {}).filter(([key]) => given[key] === undefined),
    ),
  });
  const surface =
    input.surface &&
    new LawReader(
      input.surface,
      [...path, "surface"],
      { ...(base?.parameters ?? motion), ...base?.definition.surface?.parameters, ...moduli },
      reader,
    );
  const { description, source, geometries, indefinite } = input;
  const definition: Partial<Definition> = {
    ...reader.law(),
    ...observations(input, reader, path),
    name,
    description,
    source,
    geometries,
    indefinite,
    parameters: reader.withRequirements({ ...moduli, ...reader.parameters }, complete),
    fields: reader.variablesOf("fields"),
    surface: surface && { ...surface.law(), parameters: surface.withRequirements(surface.parameters) },
  };
  const theory = within([...path, "parameters"], () => defineTheory({ ...definition, extends: base } as Definition));
  return base ? extend(base, theory, refuse) : theory;
}

/** The keys that are no part of the equations of a step. */
function observations(input: TheoryInput, reader: LawReader, path: Path): Partial<Definition> {
  const named = <T>(key: "initial" | "quantities" | "constants", check: (value: Value, name: string) => T) => {
    const definitions = readDefinitions(input[key], [...path, key]);
    return (given: Given, circumstances?: Circumstances): Record<string, T> => {
      const evaluator = reader.open(key, given, circumstances);
      return Object.fromEntries(
        definitions.map((one) => [one.name, evaluator(one.formula).define(one, (value) => check(value, one.name))]),
      );
    };
  };
  const quantities = named("quantities", asQuantity);
  const cautions = Object.entries(input.cautions ?? {}).map(
    ([text, formula]) => [text, reader.expression(formula, "cautions", text)] as const,
  );
  const widths = (input.layerWidths ?? []).map((formula, k) => reader.expression(formula, "layerWidths", k));
  const variables = Object.keys({ ...input.fields, ...input.history });
  const stray = readDefinitions(input.initial, [...path, "initial"]).find(({ name }) => !variables.includes(name));
  if (stray) throw unknownName("field or history variable", stray.name, variables, stray.path);
  const { finiteStrain } = input;
  const isFinite = typeof finiteStrain === "string" && reader.expression(finiteStrain, "finiteStrain");
  return {
    initial: named("initial", asQuantity),
    constants: named("constants", (value) => (Array.isArray(value) ? value.map(asNumber) : asNumber(value))),
    quantities: (state, given, point) => quantities(given, { state, point }),
    cautions(state, given, point) {
      const evaluator = reader.open("cautions", given, { state, point });
      return Object.fromEntries(
        cautions.map(([text, formula]) => [text, evaluator(formula).read(undefined, asNumber)]),
      );
    },
    layerWidths: (given) =>
      widths.map((formula) => reader.open("layerWidths", given)(formula).read(undefined, asNumber)),
    finiteStrain: isFinite
      ? (given) => reader.open("finiteStrain", given)(isFinite).read(undefined, asConstant) !== 0
      : (finiteStrain as boolean),
  };
}
