// docs/reference/theories.md: the parameters of every built-in theory.
import { existsSync, readFileSync } from "node:fs";
import { isotropicElasticity, motion } from "../../src/theory/index.js";
import { inPackage } from "../support/command.js";
import { code, escaped, page } from "../support/markdown.js";
import { anchorOf, isAlike, keyTable, styleFor } from "./key-tables.js";
import { generatedNote } from "./problem-page.js";
import { keysOf, parametersOf, THEORIES } from "./shapes.js";

const STYLE = styleFor("../reference.md");
const topKeys = (object) => keysOf({ object, path: "" });

function keysFrom(theory, names) {
  const keys = topKeys(THEORIES.find(({ name }) => name === theory).parameters).filter(({ key }) =>
    names.includes(key),
  );
  if (keys.length < names.length) throw new Error(`${theory} lacks some of ${names.join(", ")}`);
  return keys;
}

const COMMON = [
  {
    name: "Isotropic constants",
    text: "Give `E` and `nu`, `mu` and `nu`, `lambda` and `mu`, or `K` and `mu`.",
    keys: topKeys(parametersOf(isotropicElasticity)),
  },
  {
    name: "Anisotropic constants",
    text: "The three cubic constants or the matrix, in place of the isotropic ones.",
    keys: keysFrom("elasticity", ["C11", "C12", "C44", "C", "orientation"]),
  },
  {
    name: "Slip systems",
    text: "See [Crystals and grains](../theories/crystals.md).",
    keys: keysFrom("crystal-plasticity", ["slipSystems"]),
  },
  { name: "Viscosity", keys: keysFrom("j2", ["viscosity"]) },
  {
    name: "Constants of motion",
    text: "See [Waves and vibrations](../dynamics.md).",
    keys: topKeys(parametersOf(motion)),
  },
];

/** The page of the theory's name, or the one that the README gives for it. A bar is on the page of its solid. */
function manualPage(name) {
  const solid = name.replace(/-bar$/, "");
  const links = readFileSync(inPackage("README.md"), "utf8").matchAll(/\[([^\]]+)\]\(docs\/(theories\/[^)#]+)/g);
  const page = [name, solid].map((file) => `theories/${file}.md`).find((file) => existsSync(inPackage(`docs/${file}`)));
  return page ?? [...links].find(([, names]) => names.split(", ").includes(solid))?.[2];
}

const listed = (items) => new Intl.ListFormat("en-GB").format(items);

function theorySection({ name, description, parameters, surface, hasCell }) {
  const keys = topKeys(parameters);
  const isFrom = (group) => (key) => group.keys.some((common) => isAlike(common, key));
  const hasAll = (group) => group.keys.every((common) => keys.some(({ key }) => key === common.key));
  const groups = COMMON.filter((group) => hasAll(group) && keys.some(isFrom(group)));
  const specificKeys = keys.filter((key) => !groups.some((group) => isFrom(group)(key)));
  const links = groups.map((group) => `[${group.name.toLowerCase()}](${anchorOf(group.name)})`);
  const manual = manualPage(name);
  const sentences = [
    escaped(description),
    links.length > 0 && `It takes the ${listed(links)}`,
    hasCell && "It takes a [`unitCell`](../reference.md#unit-cell) and no parameters",
    manual && `[Equations and source](../${manual})`,
  ];
  return [
    `### ${code(name)}`,
    `${sentences.filter(Boolean).join(". ")}.`,
    keyTable(specificKeys, STYLE),
    surface && ["The `law` of a `surface` condition takes these.", keyTable(topKeys(surface), STYLE)],
  ];
}

export const theoriesPage = () =>
  page([
    generatedNote("the declarations in src/theories"),
    "# Parameters of theories",
    "These stand in a [material](../reference.md#material), beside `theory`. Units and ranges are in brackets, and any " +
      "consistent units work. The tables read as in the [problem reference](../reference.md), and " +
      "`mindlin theories NAME` prints the same. With `homogenized`, a cell supplies the constants that it has.",
    THEORIES.map(({ name }) => `[${code(name)}](${anchorOf(name)})`).join(", "),
    "## Common parameters",
    "Where a theory's own table has one of these keys, that row holds.",
    COMMON.map(({ name, text, keys }) => [`### ${name}`, text, keyTable(keys, STYLE)]),
    "## Theories",
    THEORIES.map(theorySection),
  ]);
