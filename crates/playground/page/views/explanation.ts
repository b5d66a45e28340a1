// One input: its verdict and its results, and the proof or the dead ends.
import type { Input, Outcome, Part } from "library";
import { showProof } from "report/proof.js";
import { button, counted, h, word } from "../dom";
import type { Pane } from "../editor/pane";
import { namedAfter } from "../work/files";
import type { Area } from "./area";
import { embed } from "./embed";
import { saveBar, saveDocument, saveText } from "./saving";

const MAX_SHOWN = 60;

const shortened = (text: string) => (text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text);

function sentence({ text, isTerm }: Input, { verdict, count }: Outcome, by?: string) {
  const ending = {
    accepted: " is accepted",
    rejected: " is rejected",
    results: ` has ${count === 0 ? "no result" : counted(count, "result")}`,
    unknown: count > 0 ? ` has ${counted(count, "result")} so far` : " is not decided",
    error: ` cannot be run as a ${isTerm ? "term" : "word"}`,
  }[verdict];
  return h(
    `h2.outcome.${verdict}`,
    { ariaLive: "polite" },
    text ? word(shortened(text)) : "The empty word",
    ending,
    by && ` (${by})`,
  );
}

interface Focus {
  /** The result to prove, if the user has picked one. */
  chosen?: string;
  /** The program's name, if there are two. */
  by?: string;
}

export function explain(area: Area, pane: Pane, input: Input, { chosen, by }: Focus = {}) {
  area.show(pane, async (answer) => {
    const check = await answer.checked(pane);
    if (!check) return;
    // An automaton, a grammar or an expression only accepts or rejects.
    const hasResults = input.isTerm || check.symbols.length > 0;
    if (input.isTerm && !input.text.trim()) {
      answer.add(h("p.prompt", {}, "Type a term above: a symbol of the program, applied to data."));
      return;
    }
    let choices: HTMLButtonElement[] = [];
    let explained: Extract<Part, { kind: "explained" }> | undefined;
    await answer.ask({ kind: "explain", input, result: chosen }, (part) => {
      if (part.kind === "outcome") {
        const { results, count, problems } = part.outcome;
        choices = results.map((value) =>
          Object.assign(
            button("result", () => explain(area, pane, input, { chosen: value, by }), shortened(value)),
            { value, ariaPressed: "false" },
          ),
        );
        const more = count > results.length && h("span.note", {}, `and ${count - results.length} more`);
        const soFar = problems.some((it) => it.severity === "unknown") ? " so far" : "";
        const label = h("span.note", {}, count === 1 ? "Result" : "Results", soFar);
        answer.warn(problems);
        answer.add(
          h(
            "div.lead",
            {},
            sentence(input, part.outcome, by),
            hasResults && count > 0 && h("p.results", {}, label, ...choices, more),
          ),
        );
      }
      if (part.kind === "explained") {
        explained = part;
        const pressed = choices.find((it) => it.value === part.result);
        if (pressed) pressed.ariaPressed = "true";
        // The button that was pressed has been made anew.
        if (chosen !== undefined && document.activeElement === document.body) pressed?.focus();
      }
      if (part.kind === "page") {
        embed(answer, part.html, { pane, show: showProof });
        if (by) area.element.scrollIntoView({ block: "nearest" });
        const result = explained?.isProved ? explained.result : undefined;
        const evidence = saveDocument(result === undefined ? "certificate" : "proof", pane.source, {
          kind: "evidence",
          input,
          result,
        });
        answer.add(
          saveBar(...evidence, saveText("This as a page", namedAfter(pane.source, "proof.html"), part.html)),
        );
      }
    });
  });
}
