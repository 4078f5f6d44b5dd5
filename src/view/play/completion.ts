// The editor's list of keys, words and sets, each with its description.
import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { download } from "./gallery.js";
import { type Schema, suggest, type Suggestion } from "./suggestions.js";

const WORD = /[\p{L}\p{N}_.$-]*/u;

let schema: Promise<Schema> | undefined;

/** Fetched at the first key press, and again after a failure. */
function loadSchema(): Promise<Schema | undefined> {
  schema ??= download("problem.schema.json").then((response) => response.json());
  return schema.catch(() => (schema = undefined));
}

/** A set may have a name that YAML would read as something else. */
const spelled = (name: string): string =>
  /^(?!(true|false|null)$)\p{L}[\p{L}\p{N}_.-]*$/iu.test(name) ? name : JSON.stringify(name);

async function complete(
  context: CompletionContext,
  setsOf: () => Promise<Suggestion[]>,
): Promise<CompletionResult | null> {
  const { state, pos, explicit } = context;
  const { from, text: word } = context.matchBefore(WORD)!;
  if (!explicit && !/^\p{L}/u.test(word) && !context.matchBefore(/: $/)) return null;
  const loaded = await loadSchema();
  if (!loaded) return null;
  const [rest, tail, colon] = new RegExp(`^(${WORD.source})(:?)`, "u").exec(state.sliceDoc(pos, pos + 200))!;
  const { list, takesSets } = suggest(loaded, state.doc.toString(), from, pos + rest.length - colon.length);
  const sets = takesSets ? await setsOf() : [];
  // After a whole word, Enter is meant to end the line.
  if (!explicit && [...list, ...sets].some(({ label, isKey }) => label === word && !isKey)) return null;
  const options = [
    ...list.map(({ label, description, isKey, isRequired }): Completion => {
      const apply = isKey && !colon ? `${label}: ` : label;
      return { label, info: description, apply, boost: Number(isRequired ?? false) };
    }),
    ...sets.map(({ label, description }): Completion => ({ label, info: description, apply: spelled(label) })),
  ];
  return { from, to: pos + tail.length, options };
}

export const completion = (setsOf: () => Promise<Suggestion[]>): Extension =>
  autocompletion({
    override: [(context) => complete(context, setsOf)],
    icons: false,
    // A key is followed by the list of its values.
    activateOnCompletion: ({ apply }) => String(apply).endsWith(": "),
  });
