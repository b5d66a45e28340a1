// CodeMirror, for one program.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { highlightSelectionMatches, searchKeymap } from "@codemirror/search";
import { Compartment, EditorState, StateEffect, StateField, type Text } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  hoverTooltip,
  keymap,
  lineNumbers,
  placeholder,
  showTooltip,
} from "@codemirror/view";
import type { DecorationSet, Tooltip } from "@codemirror/view";
import type { Problem, Range } from "library";
import { capitalised, h, prose } from "../dom";
import { colours, type Notation } from "./notations";

export type Lines = [first: number, last: number];

export interface EditorOwner {
  label: string;
  onEdit: (text: string) => void;
  typeAt: (line: number, column: number) => Promise<{ range: Range; text: string } | undefined>;
}

/** A rule of more lines is lit only at its start. */
const MAX_LIT = 200;

const setLit = StateEffect.define<DecorationSet>();
const lit = StateField.define({
  create: () => Decoration.none,
  update: (old, { effects, docChanged }) =>
    effects.find((it) => it.is(setLit))?.value ?? (docChanged ? Decoration.none : old),
  provide: (field) => EditorView.decorations.from(field),
});

/** The type that was asked for by keyboard. It goes when the cursor moves. */
const setType = StateEffect.define<Tooltip>();
const shownType = StateField.define<Tooltip | null>({
  create: () => null,
  update: (old, { effects, docChanged, selection }) =>
    effects.find((it) => it.is(setType))?.value ?? (docChanged || selection ? null : old),
  provide: (field) => showTooltip.from(field),
});

/** The library counts columns in characters, but JavaScript counts an emoji, for example, as two. */
function offset(doc: Text, [line, column]: Range["start"]) {
  const { from, text } = doc.line(Math.min(line, doc.lines));
  let at = 0;
  for (let passed = 1; passed < column && at < text.length; passed++) {
    at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  }
  return from + at;
}

const offsets = (doc: Text, { start, end }: Range) => ({ from: offset(doc, start), to: offset(doc, end) });

export class Editor {
  readonly #view = new EditorView();
  readonly #notation = new Compartment();
  readonly #owner: EditorOwner;

  constructor(owner: EditorOwner) {
    this.#owner = owner;
  }

  get element() {
    return this.#view.dom;
  }

  /** Starts afresh, with nothing to undo. */
  open(doc: string) {
    const { label, onEdit } = this.#owner;
    const extensions = [
      [lineNumbers(), lintGutter(), history(), bracketMatching(), highlightSelectionMatches(), colours],
      [lit, shownType, this.#notation.of([]), EditorState.tabSize.of(8), EditorView.lineWrapping],
      hoverTooltip((_, at, side) => this.#typeTooltip(side < 0 ? at - 1 : at), { hideOnChange: true }),
      keymap.of([
        { key: "F2", run: () => this.#showType() },
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
        ...lintKeymap,
      ]),
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) onEdit(state.doc.toString());
      }),
    ];
    this.#view.setState(EditorState.create({ doc, extensions }));
    this.#view.scrollDOM.scrollTop = 0;
  }

  setNotation({ language, sample }: Notation) {
    this.#view.dispatch({
      effects: this.#notation.reconfigure([language, placeholder(`For example: ${sample}`)]),
    });
  }

  mark(problems: Problem[]) {
    const { state } = this.#view;
    const diagnostics = problems.flatMap(({ severity, range, message, hint }): Diagnostic[] => {
      const renderMessage = () =>
        h(
          "div",
          {},
          h("p", {}, ...prose(capitalised(message))),
          !!hint && h("p.note", {}, ...prose(capitalised(hint))),
        );
      const kind = severity === "error" ? "error" : "warning";
      return range ? [{ ...offsets(state.doc, range), severity: kind, message, renderMessage }] : [];
    });
    this.#view.dispatch(setDiagnostics(state, diagnostics));
  }

  /** With `scrolls`, it brings the first into view. That moves only the editor, and not the page. */
  light(stretches: Lines[], scrolls = false) {
    const { state, scrollDOM } = this.#view;
    const numbers = stretches.flatMap(([first, last]) =>
      Array.from({ length: Math.min(last - first + 1, MAX_LIT) }, (_, at) => first + at),
    );
    const starts = [...new Set(numbers)]
      .filter((it) => it >= 1 && it <= state.doc.lines)
      .map((it) => state.doc.line(it).from);
    const marks = starts.map((it) => Decoration.line({ class: "lit" }).range(it));
    this.#view.dispatch({ effects: setLit.of(Decoration.set(marks, true)) });
    if (!scrolls || starts.length === 0) return;
    const { top, bottom } = this.#view.lineBlockAt(starts[0]);
    if (top < scrollDOM.scrollTop || bottom > scrollDOM.scrollTop + scrollDOM.clientHeight) {
      scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
    }
  }

  select(range: Range) {
    const { from, to } = offsets(this.#view.state.doc, range);
    this.#view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.#view.focus();
  }

  async #typeTooltip(at: number): Promise<Tooltip | null> {
    const { doc } = this.#view.state;
    const line = doc.lineAt(Math.max(at, 0));
    const found = await this.#owner.typeAt(
      line.number,
      Array.from(line.text.slice(0, at - line.from)).length + 1,
    );
    if (!found || doc !== this.#view.state.doc) return null;
    const { from, to } = offsets(doc, found.range);
    return { pos: from, end: to, above: true, create: () => ({ dom: h("div.type", {}, found.text) }) };
  }

  #showType() {
    const { head } = this.#view.state.selection.main;
    void (async () => {
      const tooltip = (await this.#typeTooltip(head)) ?? (await this.#typeTooltip(head - 1));
      if (!tooltip) return;
      const said = tooltip.create(this.#view).dom.textContent;
      this.#view.dispatch({ effects: [setType.of(tooltip), EditorView.announce.of(said)] });
    })();
    return true;
  }
}
