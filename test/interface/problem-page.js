// docs/reference.md: every key of a problem.
import { code, escaped, page } from "../support/markdown.js";
import { anchorOf, shapeTable, styleFor } from "./key-tables.js";
import { definitionOf, SHAPES, tagOf } from "./shapes.js";

const STYLE = styleFor("");
const capital = (text) => text[0].toUpperCase() + text.slice(1);
const spelt = (name) => `${capital(definitionOf(SHAPES[name], STYLE))}.`;

const section = (level, name, text) => [`${"#".repeat(level)} ${capital(name)}`, text, shapeTable(SHAPES[name], STYLE)];

/** For variants that have too many keys to share a table. */
function variantSections(name, text) {
  const variants = SHAPES[name].oneOf.map((node) => ({ node, ...tagOf(node) }));
  const links = variants.map(({ value }) => `[${code(value)}](${anchorOf(value)})`).join(", ");
  return [
    `## ${capital(name)}`,
    `${text} Its ${code(variants[0].key)} is one of ${links}.`,
    variants.map(({ node, value }) => [`### ${code(value)}`, `${escaped(node.description)}.`, shapeTable(node, STYLE)]),
  ];
}

export const generatedNote = (source) => `<!-- Written by \`npm run generate\` from ${source}. -->`;

export const problemPage = () =>
  page([
    generatedNote("the schema in src/problem"),
    "# Problem reference",
    "Every key of a problem. The [parameters of theories](reference/theories.md) and the " +
      "[commands](reference/commands.md) have pages of their own, and [Problems](problems.md) explains the format.",
    "A **formula** is a number, or text that [computes one](problems.md). A key that is true or false is false unless " +
      "its row says otherwise. `a.b` is the key `b` under `a`, `a[].b` is that of each entry of the list `a`, and " +
      "`NAME` is any name. A bold row starts one of several variants, and keys that they share stand above it.",
    section(2, "problem"),
    section(2, "table", "Points, or a CSV file. See [Input](input.md)."),
    section(2, "theory", "See [Typing a theory](typed-theories.md)."),
    section(3, "theory parameter", "A `type` that needs no other key, or these keys."),
    "### Member",
    "A [parameter](#theory-parameter) that is no `group` or `one-of`.",
    "### Way",
    "A [parameter](#theory-parameter) that is no `one-of`.",
    section(3, "theory field"),
    section(3, "history variable", "Its `type` alone, or these keys."),
    section(3, "definition", "A formula, or what each point solves for."),
    section(
      2,
      "mesh",
      "A [file](#mesh-file), an [inline mesh](#inline-mesh) or a [generator](#generator). See [Meshes](meshes.md) and [Mesh files](mesh-files.md).",
    ),
    section(3, "mesh file", `${SHAPES["mesh file"].description}.`),
    section(3, "inline mesh"),
    section(3, "cell type", `${spelt("cell type")} It sets the geometry, and not the order of the fields.`),
    variantSections("generator", "A mesh that is made from a few numbers. [Meshes](meshes.md) lists the sets of each."),
    section(2, "material", "These keys, and the [parameters of its theory](reference/theories.md)."),
    "### Plain material",
    "A material without `homogenized` and `unitCell`.",
    section(3, "grains", "See [Crystals and grains](theories/crystals.md)."),
    section(3, "orientation", "A list of Bunge's three Euler angles in degrees, or one of these keys."),
    section(3, "homogenized cell", "See [Homogenization](homogenization.md)."),
    section(3, "unit cell", "See [Two-scale solids](theories/two-scale.md)."),
    section(2, "condition", "See [Problems](problems.md), and [Loading in steps](steps.md) for plastic flow."),
    section(2, "method", "See [Boundary elements](boundary-elements.md)."),
    variantSections(
      "analysis",
      "See [Loading in steps](steps.md), [Waves and vibrations](dynamics.md) and [Homogenization](homogenization.md).",
    ),
    section(2, "output", "Its formulas may name the fields and the quantities of the theories."),
    "## Shared types",
    section(3, "place", "The name of a set of the mesh, one of these keys, or a list of them for their union."),
    section(3, "vector", `${spelt("vector")} There is one for each axis.`),
    section(
      3,
      "field value",
      "A formula for a scalar or a component, a list for a vector, or a list of rows for a tensor. `null` leaves a " +
        "component out.",
    ),
    section(3, "series", "A list of formulas, or a range."),
  ]);
