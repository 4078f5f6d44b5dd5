// The text of the problem, with its error beneath the line at fault.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers, WidgetType } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { box } from "../dom.js";

export interface Change {
  from: number;
  to: number;
  insert: string;
}

class Message extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  toDOM(): HTMLElement {
    return box("error", this.text);
  }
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

  /** `onEdit` hears of what the user types, and `onSubmit` of Ctrl-Enter. */
  constructor(
    parent: HTMLElement,
    private readonly onEdit: () => void,
    private readonly onSubmit: () => void,
  ) {
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Begins a text with no history. Tab is left to the browser, so that the keyboard can leave. */
  open(doc: string): void {
    const submit = { key: "Mod-Enter", run: () => (this.onSubmit(), true) };
    const extensions = [
      [lineNumbers(), history(), bracketMatching(), yaml(), syntaxHighlighting(classHighlighter), marks],
      keymap.of([submit, ...defaultKeymap, ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "The problem, in YAML" }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && !this.isQuiet && this.onEdit()),
    ];
    this.view.setState(EditorState.create({ doc, extensions }));
  }

  /** An edit by the program, which the user can undo. */
  change(changes: Change): void {
    this.isQuiet = true;
    this.view.dispatch({ changes });
    this.isQuiet = false;
  }

  /** With no line, takes the mark away. */
  markError(line?: number, message = ""): void {
    const { doc } = this.view.state;
    const place = line === undefined ? undefined : doc.line(Math.min(line, doc.lines));
    const decorations = place && [
      Decoration.line({ class: "at-fault" }).range(place.from),
      Decoration.widget({ widget: new Message(message), block: true, side: 1 }).range(place.to),
    ];
    this.view.dispatch({ effects: setMarks.of(Decoration.set(decorations ?? [], true)) });
  }

  goTo(line: number): void {
    const { doc } = this.view.state;
    const anchor = doc.line(Math.min(line, doc.lines)).to;
    this.view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.view.focus();
  }
}
