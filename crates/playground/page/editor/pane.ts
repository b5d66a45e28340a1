// One program: its name and notation, its editor, and the verdict of `check` as one types.
import type { Checked, Fault, Problem, Range } from "library";
import { button, counted, fill, h, type Content } from "../dom";
import { Engine } from "../engine/engine";
import { Lane, pause, question } from "../engine/lane";
import { chooseFile, download, namedAfter, type Side } from "../work/files";
import { store } from "../work/store";
import { Editor } from "./editor";
import { notationOf, NOTATIONS } from "./notations";

/** With neither `check` nor `fault`, the check did not finish. */
export interface Examined {
  check?: Checked;
  fault?: Fault;
  problems: Problem[];
}

/** In milliseconds. A half-typed name is no error yet. */
const TYPING_PAUSE = 200;

const FAULTS: Record<Fault, string> = {
  notConsFree: "Not cons-free",
  faulty: "The program has errors",
  unreadable: "The program cannot be read",
};

/** It has a worker of its own, so that a pointer never waits for an answer, nor an answer for it. */
const types = new Engine();

function summary({ check, fault, problems }: Examined): Content[] {
  if (!check) {
    const line = problems.at(0)?.range?.start[0];
    if (!fault) return [h("b.pill.unknown", {}, "Not checked")];
    return [h("b.pill.error", {}, FAULTS[fault]), !!line && ` see line ${line}`];
  }
  const family = check.family ? `${check.family}, and ` : "";
  const warnings = problems.length > 0 && h("span.pill.unknown", {}, counted(problems.length, "warning"));
  return [
    h("b.pill.fine", {}, "Cons-free"),
    h("span", {}, ` ${family}in `, h("b", {}, check.class), " "),
    warnings,
  ];
}

export class Pane {
  readonly editor: Editor;
  readonly element: HTMLElement;
  /** For the text that is there now. It never settles if that changes first. */
  examined = new Promise<Examined>(() => undefined);
  readonly #side: Side;
  readonly #lane = new Lane();
  readonly #status = h("span", { role: "status" });
  readonly #name: HTMLInputElement;
  readonly #notation: HTMLSelectElement;
  #hover = new AbortController();

  /** `extras` follow the bar and the verdict. */
  constructor(side: Side, extras: { bar?: Content; status?: Content } = {}) {
    const label = side === "program" ? "Program" : "Second program";
    this.#side = side;
    this.editor = new Editor({
      label,
      onEdit: (text) => this.#change({ text }),
      typeAt: (...at) => this.#typeAt(...at),
    });
    this.#name = h("input.name", { ariaLabel: `${label}: file name`, spellcheck: false });
    this.#name.onchange = () => this.#change({ name: this.#name.value.trim() || this.source.name });
    const options = NOTATIONS.map((it) => h("option", { value: it.endings[0] }, it.label));
    const byContent = h("option", { value: "", hidden: true }, "By content");
    this.#notation = h("select", { ariaLabel: `${label}: notation` }, ...options, byContent);
    this.#notation.onchange = () => this.#change({ name: namedAfter(this.source, this.#notation.value) });
    const bar = h(
      "div.file-bar",
      {},
      this.#name,
      this.#notation,
      button("quiet", () => chooseFile(side), "Open file"),
      button("quiet", () => download(this.source.name, this.source.text), "Download"),
    );
    const status = h("p.verdict", {}, this.#status, extras.status);
    this.element = h(
      `section.pane.${side}`,
      { ariaLabel: label },
      bar,
      extras.bar,
      this.editor.element,
      status,
    );

    let name = "";
    store.listen((changed, isReplaced) => {
      if (isReplaced) this.editor.open(this.source.text);
      if (isReplaced || name !== this.source.name) this.#showName();
      // Only an edit waits for more.
      if (changed(side, "settings"))
        this.#examine(changed("view") || name !== this.source.name ? 0 : TYPING_PAUSE);
      name = this.source.name;
    });
  }

  get source() {
    return store.work[this.#side];
  }

  #change(changes: { name: string } | { text: string }) {
    store.update({ [this.#side]: { ...this.source, ...changes } });
  }

  #showName() {
    const notation = notationOf(this.source.name);
    this.#name.value = this.source.name;
    this.#notation.value = notation?.endings[0] ?? "";
    this.editor.setNotation(notation ?? NOTATIONS[0]);
  }

  #examine(delay: number) {
    fill(this.#status);
    this.editor.mark([]);
    this.examined = new Promise((resolve) => {
      const show = (found: Examined) => {
        const notation = NOTATIONS.find((it) => it.found.includes(found.check?.notation ?? ""));
        if (notation && !notationOf(this.source.name)) this.editor.setNotation(notation);
        if (this.source.text.trim()) fill(this.#status, ...summary(found));
        this.editor.mark(found.problems);
        resolve(found);
      };
      this.#lane.start(
        async ({ ask, wait }) => {
          await wait(pause(delay));
          if (!this.source.text.trim()) {
            show({ problems: [] });
            return;
          }
          let found: Examined = { problems: [] };
          await ask(this.source, { kind: "check" }, (part) => {
            if (part.kind === "checked") found = { check: part.check, problems: part.check.problems };
            if (part.kind === "refused" || part.kind === "problems") found = part;
          });
          show(found);
        },
        (problem) => show({ problems: [problem] }),
      );
    });
  }

  async #typeAt(line: number, column: number) {
    this.#hover.abort();
    const { signal } = (this.#hover = new AbortController());
    let found: { range: Range; text: string } | undefined;
    const asked = types.ask(question(this.source, { kind: "typeAt", line, column }), signal, (part) => {
      if (part.kind === "type") found = part;
    });
    return asked.then(() => found).catch(() => undefined);
  }
}

export function headline({ fault }: Examined) {
  return fault && FAULTS[fault];
}
