// The text of the problem, with its error beneath the line at fault.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { completion } from "./completion.js";
import type { Suggestion } from "./suggestions.js";

export interface Change {
  from: number;
  to: number;
  insert: string;
}

export interface EditorHost {
  /** Hears of what the user types. */
  onEdit(): void;
  /** Hears of Ctrl-Enter. */
  onSubmit(): void;
  sets(): Promise<Suggestion[]>;
}

/** Counted from 1. */
export interface Place {
  line: number;
  column?: number;
}

const setMarks = StateEffect.define<DecorationSet>();

const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (decorations, { effects, changes }) =>
    effects.find((effect) => effect.is(setMarks))?.value ?? decorations.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  private readonly view: EditorView;
  private isQuiet = false;

  constructor(
    parent: HTMLElement,
    private readonly host: EditorHost,
  ) {
    this.view = new EditorView({ parent });
    this.open("");
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Begins a text with no history. Tab is left to the browser, so that the keyboard can leave. */
  open(doc: string): void {
    const submit = { key: "Mod-Enter", run: () => (this.host.onSubmit(), true) };
    const extensions = [
      [lineNumbers(), history(), bracketMatching(), yaml(), syntaxHighlighting(classHighlighter), marks],
      keymap.of([submit, ...defaultKeymap, ...historyKeymap]),
      completion(() => this.host.sets()),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "The problem, in YAML" }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && !this.isQuiet && this.host.onEdit()),
    ];
    this.view.setState(EditorState.create({ doc, extensions }));
  }

  /** An edit by the program, which the user can undo. */
  change(changes: Change): void {
    this.isQuiet = true;
    this.view.dispatch({ changes });
    this.isQuiet = false;
  }

  /**
   * With no place, takes the mark away. The style sheet draws the message: an element for it would lie among the lines,
   * and Chromium puts what is typed in front of such an element into the line after it.
   */
  markError(place?: Place, message = ""): void {
    const decorations = [];
    if (place) {
      const from = this.offsetOf(place);
      const line = this.view.state.doc.lineAt(from);
      const [word] = /^(?:[\p{L}\p{N}_]+|.?)/u.exec(line.text.slice(from - line.from))!;
      decorations.push(Decoration.line({ class: "at-fault", attributes: { "data-error": message } }).range(line.from));
      // Where a formula ends too soon, its last character is marked.
      const start = word ? from : Math.max(from - 1, line.from);
      if (place.column && line.length > 0)
        decorations.push(Decoration.mark({ class: "at-column" }).range(start, from + word.length));
    }
    this.view.dispatch({ effects: setMarks.of(Decoration.set(decorations, true)) });
  }

  goTo(place: Place): void {
    const anchor = this.offsetOf(place);
    this.view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.view.focus();
  }

  /** With no column, the end of the line. */
  private offsetOf({ line, column = Infinity }: Place): number {
    const { doc } = this.view.state;
    const { from, to } = doc.line(Math.min(line, doc.lines));
    return Math.min(from + column - 1, to);
  }
}
