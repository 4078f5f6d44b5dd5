// What the commands `sweep` and `fit` share: flags, and the frame of their reports.
import { basename } from "node:path";
import { InputError } from "../base/errors.js";
import { DECIMAL_MARKS } from "../formats/csv-reader.js";
import type { TableOptions } from "../formats/csv-table.js";
import { decodeText } from "../formats/text.js";
import type { Chart } from "../view/scene.js";
import { countFlag, interruption, PROBLEM_FLAGS } from "./command.js";
import { type Inputs, type Markup, markup, pictures, table, writePage } from "./report.js";

export const STUDY_FLAGS = {
  workers: {
    type: "string",
    value: "N",
    meaning: "How many problems to solve at a time; one for each core unless given",
  },
  threads: { type: "string", value: "N", meaning: "The threads of each; 1 unless given" },
  ignore: { type: "string", multiple: true, value: "COLUMN", meaning: "Leaves out a column of the table" },
  decimal: {
    type: "string",
    value: "point|comma",
    meaning: "The decimal mark of the table; found from the file unless given",
  },
  ...PROBLEM_FLAGS,
} as const;

/** A page shows no more rows. */
const SHOWN_ROWS = 1000;
/** Further failures and warnings are folded, so that they do not bury the charts. */
const OPEN_NOTICES = 6;

export function studyOptions(flags: {
  workers?: string;
  threads?: string;
  ignore?: string[];
  decimal?: string;
}): TableOptions & { workers?: number; threads?: number; signal: AbortSignal } {
  const decimal = DECIMAL_MARKS.find((mark) => mark === flags.decimal);
  if (decimal !== flags.decimal)
    throw new InputError("syntax", `--decimal takes point or comma, not '${flags.decimal}'`);
  const workers = countFlag("workers", flags.workers);
  const threads = countFlag("threads", flags.threads);
  return { workers, threads, decimal, ignore: flags.ignore, signal: interruption() };
}

export interface StudyPage {
  /** The command's name, and its flags that decide the numbers, with files by their names alone. */
  command: string;
  flags: Record<string, string | boolean | string[] | undefined>;
  effort: string;
  errors?: string[];
  warnings: string[];
  /** What comes above the charts. */
  lead?: Markup;
  heading: string;
  charts: Chart[];
  /** With a header. */
  table: string[][];
}

function commandLine({ path, settings, theories }: Inputs, { command, flags }: StudyPage): string {
  const all: StudyPage["flags"] = { ...flags, set: settings, theory: theories?.map((path) => basename(path)) };
  const words = Object.entries(all).flatMap(([name, given]) =>
    given === true ? `--${name}` : [given || []].flat().map((value) => `--${name} ${value}`),
  );
  return ["mindlin", command, basename(path), ...words].join(" ");
}

function notices(messages: readonly string[], kind: "error" | "warning", lead: string): Markup {
  const all = messages.map((message) => markup`<p class="${kind}"><b>${lead}:</b> ${message}</p>`);
  const rest = all.splice(OPEN_NOTICES);
  const folded = markup`<details><summary>${String(rest.length)} more ${kind === "error" ? "failures" : "warnings"}</summary><div class="notices">${rest}</div></details>`;
  return markup`${all}${rest.length > 0 && folded}`;
}

export function studyReport(inputs: Inputs, page: StudyPage): string {
  const sections = markup`
${notices(page.errors ?? [], "error", "Failed")}
${notices(page.warnings, "warning", "Warning")}
${page.lead}
${pictures(page.heading)}
<section class="card"><h2>${page.table.length - 1 > SHOWN_ROWS ? `The first ${SHOWN_ROWS} rows` : "Rows"}</h2>
${table(page.table.slice(0, SHOWN_ROWS + 1))}
</section>
<section class="card"><h2>Inputs</h2>
<pre tabindex="0">${commandLine(inputs, page)}</pre>
<pre tabindex="0" id="problem">\n${decodeText(inputs.content)}</pre>
</section>`;
  return writePage(inputs, page.effort, sections, { frames: [], charts: page.charts });
}
