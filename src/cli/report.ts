// report.html: one file with the viewer, the scene, and in plain markup the outputs, warnings and inputs.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { deflateSync } from "node:zlib";
import { decodeText } from "../formats/text.js";
import type { Problem } from "../problem/schema/problem.js";
import type { Result } from "../result/result.js";
import { formatNumber } from "../view/numbers.js";
import { packScene } from "../view/report/pack.js";
import type { Scene } from "../view/scene.js";
import { effortOf, type OutputRow, outputRows, tensorTables, valueText } from "../view/summary.js";
import { packageFile } from "./command.js";
import type { Refined } from "./refinement.js";
import { grouped } from "./terminal.js";

/** What the command was given. */
export interface Inputs {
  path: string;
  content: Uint8Array;
  problem: Problem;
  settings?: string[];
  theories?: string[];
}

/** Text that is markup already. */
export class Markup {
  constructor(readonly text: string) {}
}

type Piece = Markup | string | false | undefined | Piece[];

function render(piece: Piece): string {
  if (Array.isArray(piece)) return piece.map(render).join("");
  return piece instanceof Markup
    ? piece.text
    : (piece || "").replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Escapes all that is put into it, but for markup. */
export const markup = (parts: TemplateStringsArray, ...pieces: Piece[]): Markup =>
  new Markup(parts.map((part, k) => part + render(pieces[k])).join(""));

const bundled = (name: string): string => readFileSync(packageFile(`dist/${name}`), "utf8");

/** A script may not hold what would end its element or start a comment. */
const inlined = (name: string): string => bundled(name).replace(/<(?=\/script|!--)/gi, "\\x3C");

const hashOf = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

export const release = (): string => JSON.parse(readFileSync(packageFile("package.json"), "utf8")).version;

export interface Sequel {
  /** The message of a run that stopped early. */
  failure?: string;
  /** What `--refine` found, or why it found nothing. */
  refined?: Refined | string;
}

export const writeReport = (inputs: Inputs, result: Result, scene: Scene, sequel: Sequel): string =>
  writePage(inputs, effortOf(result), body(inputs, result, sequel), scene);

export function writePage(inputs: Inputs, effort: string, sections: Markup, scene: Scene): string {
  const scripts = ["view.js", "report.js"].map(inlined);
  const styles = bundled("report.css");
  const policy = `default-src 'none'; img-src data:; style-src ${hashOf(styles)}; script-src ${scripts.map(hashOf).join(" ")}`;
  const title = inputs.problem.description ?? basename(inputs.path);
  const packed = deflateSync(Buffer.concat(packScene(scene)), { level: 3 }).toString("base64");
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="content-security-policy" content="${new Markup(policy)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Markup(styles)}</style>
<main>
<header>
<p class="quiet"><span class="brand">mindlin</span> ${release()}</p>
<h1>${title}</h1>
<p class="quiet">${inputs.problem.geometry} · ${effort}</p>
</header>
${sections}
<details class="quiet licences"><summary>Licences of the libraries in this file</summary><pre tabindex="0">${licences()}</pre></details>
</main>
<script id="scene" type="text/plain">${new Markup(packed)}</script>
${scripts.map((script) => markup`<script type="module">${new Markup(script)}</script>\n`)}</html>
`.text;
}

function body(inputs: Inputs, result: Result, { failure, refined }: Sequel): Markup {
  const rows = outputRows(result, 7, failure === undefined && !inputs.settings);
  const time = `t = ${formatNumber(result.time, 6)}`;
  const when = !result.spectrum && (result.stats.steps > 1 || failure !== undefined);
  return markup`
${failure !== undefined && markup`<p class="error"><b>The run stopped early.</b> ${!result.spectrum && `These are its results up to ${time}. `}The reason: ${failure}</p>`}
${result.warnings.map(({ message }) => markup`<p class="warning"><b>Warning:</b> ${message}</p>`)}
${rows.length > 0 && markup`<section class="card"><h2>Outputs${when && " at the last step"}</h2><dl class="values">${rows.map(entry)}</dl></section>`}
${refined !== undefined && refinementSection(result, refined)}
${result.homogenized && markup`<section class="card"><h2>Tensors</h2><pre tabindex="0">${tensorTables(result)}</pre></section>`}
${pictures("Fields and curves")}
${inputSection(inputs, result, refined !== undefined)}
`;
}

function refinementSection(result: Result, refined: Refined | string): Markup {
  if (typeof refined === "string")
    return markup`<p class="error"><b>The solve with every cell halved gave no result.</b> The reason: ${refined}</p>`;
  const { outputs, changes, stats, warnings } = refined;
  const rows = Object.entries(changes).map(([name, { absolute, relative }]) => [
    name,
    ...[result.outputs[name], outputs[name]].map((output) => valueText(output, 7)),
    `${Array.isArray(outputs[name]) ? "up to " : ""}${formatNumber(absolute, 2)} (${formatNumber(100 * relative, 2)} %)`,
  ]);
  return markup`<section class="card" id="refined"><h2>With every cell halved</h2>
<p class="quiet">${grouped(stats.unknowns)} unknowns in ${grouped(stats.cells)} cells. The rest of this report is of the mesh as given.</p>
${warnings.map(({ message }) => markup`<p class="warning"><b>Warning:</b> ${message}</p>`)}
${table([["output", "as given", "halved", "moved by"], ...rows])}
</section>`;
}

export const table = ([header, ...rows]: string[][]): Markup =>
  markup`<div class="rows" tabindex="0"><table><tr>${header.map((name) => markup`<th>${name}</th>`)}</tr>
${rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`)}</table></div>`;

export const pictures = (heading: string): Markup => markup`<section class="card"><h2>${heading}</h2>
<p id="waiting">The pictures need this file's own scripts, which are blocked here. Save the file and open it.</p>
<mindlin-view></mindlin-view>
</section>`;

const licences = (): string =>
  bundled("NOTICES.txt")
    .split(/^(?=# )/m)
    .filter((notice) => /^# (three|uplot) /.test(notice))
    .join("");

export const entry = ({ name, value, remark }: OutputRow): Markup =>
  markup`<div><dt>${name}</dt><dd>${value}</dd>${remark && markup`<dd>${remark}</dd>`}</div>`;

/** Files go by their names alone, since a report is passed on and folders may be private. */
function inputSection(
  { path, content, settings = [], theories = [] }: Inputs,
  { parameters }: Result,
  isRefined: boolean,
): Markup {
  const rows = Object.entries(parameters).map(([name, value]) => ({ name, value: formatNumber(value, 7), remark: "" }));
  const flags = [
    ...settings.map((setting) => ` --set ${setting}`),
    ...theories.map((path) => ` --theory ${basename(path)}`),
    isRefined && " --refine",
  ];
  return markup`<section class="card"><h2>Inputs</h2>
${rows.length > 0 && markup`<dl class="values parameters">${rows.map(entry)}</dl>`}
<pre tabindex="0">mindlin run ${basename(path)}${flags}</pre>
<pre tabindex="0" id="problem">\n${decodeText(content)}</pre>
</section>`;
}
