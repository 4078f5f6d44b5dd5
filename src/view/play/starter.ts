// What is written for a mesh or a table that no problem names yet.
import { brief } from "../../base/wording.js";
import type { MeshReport } from "../../formats/mesh-report.js";

const LISTED_SETS = 30;

const quoted = (name: string): string =>
  JSON.stringify(name).replace(
    /[\u0085\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

/** A problem that can be solved on any connected mesh: it is held at one end, and sags under its weight. */
export function starterFor(file: string, { dimension, boundingBox: { min, max }, sets }: MeshReport): string {
  const spans = max.slice(0, dimension).map((high, i) => high - min[i]);
  const along = spans.indexOf(Math.max(...spans));
  const down = dimension === 1 || along === 1 ? 0 : 1;
  const force = spans.map((_, i) => (i === down ? "-weight" : "0"));
  return [
    "# A problem to begin with: the body is held at one end, and bears its weight.",
    sets.length > 0 ? "# The sets of this mesh, for `where`:" : "# This mesh has no sets.",
    ...sets.slice(0, LISTED_SETS).map(({ name, kind, size }) => `#   ${quoted(name)}: ${kind} (${size})`),
    ...(sets.length > LISTED_SETS ? [`#   and ${sets.length - LISTED_SETS} more, which \`mindlin mesh\` lists`] : []),
    "format: 1",
    `description: ${quoted(`${file} under its own weight`)}`,
    "parameters: { E: 1000, nu: 0.3, weight: 1 }",
    `geometry: ${["1d", "plane-strain", "3d"][dimension - 1]}`,
    `mesh: { file: ${quoted(file)} }`,
    "materials:",
    "  - { theory: elasticity, E: E, nu: nu }",
    "conditions:",
    `  - { type: fix, where: { formula: ${"xyz"[along]} < ${brief(min[along] + spans[along] / 20, 9)} }, values: { u: 0 } }`,
    `  - { type: body-force, value: [${force.join(", ")}] }`,
    "outputs:",
    "  deflection: { max: norm(u) }",
    "  peakStress: { max: mises(stress) }",
    "",
  ].join("\n");
}

/** The text with the file as one more of its `tables`, and the name that formulas call it by. */
export function withTable(text: string, file: string): { text: string; name: string } {
  let name = file.replace(/\.[^.]*$/, "").replace(/\W/g, "_");
  // Short names are those of functions and coordinates.
  if (!/^[a-z]\w{5}/i.test(name)) name = `table_${name}`;
  while (new RegExp(`\\b${name}["']?\\s*:`).test(text)) name += "_";
  const entry = `${name}: { file: ${quoted(file)} }`;
  const places: [RegExp, (found: string, indent: string) => string][] = [
    [/(?:^|")tables"?:\s*\{/m, (found) => `${found} ${entry},`],
    [/^tables:.*(?=(?:\n\s*#.*)*\n+( +))/m, (found, indent) => `${found}\n${indent}${entry}`],
    [/^\s*\{/, (found) => `${found} tables: { ${entry} },`],
    [/\n*$/, () => `\ntables:\n  ${entry}\n`],
  ];
  const [place, insert] = places.find(([pattern]) => pattern.test(text))!;
  return { text: text.replace(place, insert), name };
}
