// Keeps a theory's parameters from an extension that has some of the same names. What a theory derives for its own use is no
// part of its interface, so it must not take a name from users. A surface law may hide any parameter of the material.
import type { Theory } from "./define.js";
import { derived, type Parameters } from "./parameters.js";

type Given = Record<string, unknown>;

/** The functions of a definition that take the parameters first. The others take them second. */
const PARAMETERS_FIRST = ["fields", "history", "initial", "layerWidths", "constants", "finiteStrain"];

/** The same theory, with such parameters under other names. */
export function sheltered(base: Theory, added: Theory): Theory {
  const onFaces = added.definition.surface?.parameters ?? {};
  const isInner = (name: string): boolean => !base.parameters[name].schema;
  const names = Object.keys(base.parameters).filter(
    (name) => Object.hasOwn(onFaces, name) || (isInner(name) && Object.hasOwn(added.parameters, name)),
  );
  if (names.length === 0) return base;
  const aliasOf = (name: string): string => `${name} of ${base.name}`;
  const parameters: Parameters = { ...base.parameters };
  for (const name of names) {
    const { derive } = base.parameters[name];
    if (isInner(name)) delete parameters[name];
    parameters[aliasOf(name)] = isInner(name)
      ? base.parameters[name]
      : derived((given: Given, reader) => (derive ? derive(given, { ...reader, warn: () => undefined }) : given[name]));
  }
  const restored = (given: Given): Given => ({
    ...given,
    ...Object.fromEntries(names.map((name) => [name, given[aliasOf(name)]])),
  });
  const { surface } = base.definition;
  const definition = { ...seeing(base.definition, restored), surface: surface && seeing(surface, restored) };
  return { name: base.name, parameters, definition };
}

/** A definition whose functions see other parameters than they are given. */
function seeing<T extends object>(definition: T, change: (given: Given) => Given): T {
  const entries = Object.entries(definition).map(([key, member]) => {
    if (typeof member !== "function") return [key, member];
    const at = PARAMETERS_FIRST.includes(key) ? 0 : 1;
    return [key, (...operands: Given[]): unknown => member(...operands.with(at, change(operands[at])))];
  });
  return Object.fromEntries(entries);
}
