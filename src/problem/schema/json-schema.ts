// The JSON Schema of a problem file, for editors. The build writes it out, and no bundle holds this code.
import { toJSONSchema } from "zod/mini";
import { builtInTheories } from "../../theories/index.js";
import type { Theory } from "../../theory/define.js";
import { group } from "../../theory/parameters.js";
import type * as z from "../../theory/zod.js";
import { problemSchema } from "./problem.js";

type Json = z.core.JSONSchema.JSONSchema;

/** Draft 7 is the one that editors know best. */
export const convert = (schema: z.Schema): Json => toJSONSchema(schema, { target: "draft-7", io: "input" });

/** A material that names this theory has its parameters, the keys of every material, and no others. */
function ruleFor({ name, parameters }: Theory, common: string[]): Json {
  const ofParameters = convert(group(parameters).schema!);
  const properties = { ...Object.fromEntries(common.map((key) => [key, true])), ...ofParameters.properties };
  return {
    if: { properties: { theory: { const: name } }, required: ["theory"], not: { required: ["homogenized"] } },
    then: { ...ofParameters, $schema: undefined, properties },
  };
}

export function jsonSchema(): Json {
  const schema = convert(problemSchema);
  const material = (schema.properties!.materials as Json).items as Json;
  const theories: readonly Theory[] = builtInTheories;
  const names = theories.map(({ name, definition }) => ({ const: name, description: definition.description }));
  material.properties!.theory = {
    ...(material.properties!.theory as Json),
    anyOf: [...names, { type: "string", description: "A theory of your own" }],
  };
  material.allOf = theories.map((theory) => ruleFor(theory, Object.keys(material.properties!)));
  return { title: "A mindlin problem", ...schema };
}
