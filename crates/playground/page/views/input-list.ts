// The words or terms, one on each line with its verdict beside it. The cursor chooses one of them.
import { defaultKeymap, history, historyKeymap, insertNewline } from "@codemirror/commands";
import { EditorState, StateEffect } from "@codemirror/state";
import { Decoration, EditorView, gutter, GutterMarker, keymap } from "@codemirror/view";
import type { Input, Outcome } from "library";
import { counted, fill, h } from "../dom";
import type { Pane } from "../editor/pane";
import { Lane } from "../engine/lane";
import { store } from "../work/store";
import { inputsOf } from "../work/work";

/** Later lines get a verdict only when they are chosen. */
const MAX_LINES = 2000;

function verdictLabel({ verdict, results, count }: Outcome) {
  if (verdict !== "results") return verdict;
  return count === 1 && results[0].length <= 9 ? results[0] : counted(count, "result");
}

export function chosenInput(): Input {
  const { work } = store;
  const lines = inputsOf(work).split("\n");
  return { text: lines[Math.min(Math.max(work.line, 1), lines.length) - 1], isTerm: work.areTerms };
}

/** Goes to the view Words, with this input chosen. It is added unless the list has it. */
export function explainInput({ text, isTerm }: Input) {
  const field = isTerm ? "terms" : "words";
  const lines = store.work[field] ? store.work[field].split("\n") : [];
  const added = lines.includes(text) ? {} : { [field]: [...lines, text].join("\n") };
  const line = [...lines, text].indexOf(text) + 1;
  store.update({ ...added, areTerms: isTerm, line, view: "words" });
}

class Pill extends GutterMarker {
  constructor(readonly outcome: Outcome) {
    super();
  }

  override eq(other: Pill) {
    return this.outcome === other.outcome;
  }

  override toDOM() {
    return h(`span.pill.${this.outcome.verdict}`, {}, verdictLabel(this.outcome));
  }
}

const redraw = StateEffect.define();

/** The chosen line stands out, and an empty one shows what it stands for. */
const lineStyles = EditorView.decorations.of(({ state, visibleRanges }) => {
  const marks = [
    Decoration.line({ class: "chosen" }).range(state.doc.lineAt(state.selection.main.head).from),
  ];
  const { from, to } = visibleRanges.at(0) ?? { from: 0, to: 0 };
  for (let number = state.doc.lineAt(from).number; number <= state.doc.lineAt(to).number; number++) {
    const line = state.doc.line(number);
    if (line.length === 0) marks.push(Decoration.line({ class: "empty" }).range(line.from));
  }
  return Decoration.set(marks, true);
});

class InputList {
  readonly element: HTMLElement;
  readonly #view = new EditorView();
  readonly #lane = new Lane();
  readonly #help = h("span.note");
  readonly #kinds = [false, true].map((areTerms) =>
    h("input", { type: "radio", name: "inputs", onchange: () => store.update({ areTerms, line: 1 }) }),
  );
  /** By text, for the program and the settings that are on the page. */
  #outcomes = new Map<string, Outcome>();
  #isRedrawing = false;

  constructor() {
    const choices = ["words", "terms"].map((label, at) =>
      h("label", {}, this.#kinds[at], h("span", {}, label)),
    );
    const chooser = h("span.switch", { role: "radiogroup", ariaLabel: "Run the program on" }, ...choices);
    this.element = h("div.inputs", {}, h("p.controls", {}, this.#help, chooser), this.#view.dom);
    store.listen((changed, isReplaced) => {
      if (changed("program", "settings", "areTerms")) {
        this.#outcomes = new Map();
        this.#view.dispatch({ effects: redraw.of(null) });
      }
      if (isReplaced || changed("areTerms")) this.#open();
    });
  }

  /** Gives a verdict to each line that has none. */
  decide(pane: Pane) {
    const { areTerms } = store.work;
    const lines = inputsOf(store.work).split("\n");
    const open = [...new Set(lines.slice(0, MAX_LINES))].filter(
      (it) => !this.#outcomes.has(it) && (!areTerms || it.trim()),
    );
    const help = areTerms ? "One term on each line" : "One word on each line";
    fill(
      this.#help,
      lines.length > MAX_LINES
        ? `${help}; the first ${MAX_LINES} get a verdict beside them.`
        : `${help}. Type your own, or choose one.`,
    );
    const outcomes = this.#outcomes;
    this.#lane.start(
      async ({ ask, wait }) => {
        if (open.length === 0 || !(await wait(pane.examined)).check) return;
        const inputs = open.map((text) => ({ text, isTerm: areTerms }));
        await ask(pane.source, { kind: "run", inputs }, (part) => {
          if (part.kind === "outcome") outcomes.set(open.shift() ?? "", part.outcome);
          this.#redrawSoon();
        });
        giveUp();
      },
      () => giveUp(),
    );
    // What a stop or a crash has cut off is unknown.
    const giveUp = () => {
      for (const text of open)
        outcomes.set(text, { verdict: "unknown", results: [], count: 0, problems: [] });
      this.#redrawSoon();
    };
  }

  leave() {
    this.#lane.cancel();
  }

  #redrawSoon() {
    if (this.#isRedrawing) return;
    this.#isRedrawing = true;
    requestAnimationFrame(() => {
      this.#isRedrawing = false;
      this.#view.dispatch({ effects: redraw.of(null) });
    });
  }

  #open() {
    const { areTerms, line } = store.work;
    this.#kinds[Number(areTerms)].checked = true;
    this.element.dataset.kind = areTerms ? "terms" : "words";
    const verdicts = gutter({
      class: "verdicts",
      lineMarker: ({ state }, { from }) => {
        const outcome = this.#outcomes.get(state.doc.lineAt(from).text);
        return outcome ? new Pill(outcome) : null;
      },
      lineMarkerChange: ({ transactions }) =>
        transactions.some(({ effects }) => effects.some((it) => it.is(redraw))),
      domEventHandlers: {
        click: (view, { from }) => {
          view.dispatch({ selection: { anchor: from } });
          return true;
        },
      },
    });
    const extensions = [
      [history(), verdicts, lineStyles, EditorView.lineWrapping],
      keymap.of([{ key: "Enter", run: insertNewline }, ...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": areTerms ? "Terms" : "Words", tabindex: "0" }),
      EditorView.updateListener.of(({ state, docChanged, selectionSet }) => {
        const line = state.doc.lineAt(state.selection.main.head).number;
        if (docChanged) store.update({ [areTerms ? "terms" : "words"]: state.doc.toString(), line });
        else if (selectionSet && line !== store.work.line) store.update({ line });
      }),
    ];
    const state = EditorState.create({ doc: inputsOf(store.work) });
    const anchor = state.doc.line(Math.min(Math.max(line, 1), state.doc.lines)).to;
    this.#view.setState(EditorState.create({ doc: state.doc, selection: { anchor }, extensions }));
    requestAnimationFrame(() => (this.#view.scrollDOM.scrollTop = this.#view.lineBlockAt(anchor).top - 60));
  }
}

export const inputList = new InputList();
