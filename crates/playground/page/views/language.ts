// The view Language: what holds at every length, and then the words of some lengths.
import type { Input, Part } from "library";
import { showLanguage } from "report/language.js";
import { button, h, numberField, prose, word } from "../dom";
import { pause } from "../engine/lane";
import { notify } from "../notice";
import { namedAfter } from "../work/files";
import { store } from "../work/store";
import { MAX_LENGTH } from "../work/work";
import { embed } from "./embed";
import { explainInput } from "./input-list";
import { saveBar, saveText } from "./saving";
import type { View } from "./view";

const from = numberField("Least length", MAX_LENGTH, (from) => store.update({ from }));
const to = numberField("Greatest length", MAX_LENGTH, (to) => store.update({ to }));
const lead = h("span");
const timing = h("span.note.timing");

store.listen((_, isReplaced) => {
  if (isReplaced) [from.valueAsNumber, to.valueAsNumber] = [store.work.from, store.work.to];
});

function explain(input: Input) {
  if (/[\n\r]/.test(input.text))
    notify("This word has a line break, so it does not fit on a line under Words.");
  else explainInput(input);
}

function description({ sentences, shortest, shortestRejected }: Extract<Part, { kind: "description" }>) {
  const why = (text: string | undefined, verdict: string) =>
    text !== undefined &&
    text.length <= 40 &&
    button("plain", () => explain({ text, isTerm: false }), "Why is ", word(text), ` ${verdict}?`);
  const items = sentences
    .trimEnd()
    .split("\n")
    .map((it) => h("li", {}, ...prose(it)));
  const questions = h("p.questions", {}, why(shortest, "accepted"), why(shortestRejected, "rejected"));
  return h("section.description", {}, h("h2", {}, "At every length"), h("ul", {}, ...items), questions);
}

/** Each sample that the page lists becomes a way to its proof. */
function linkSamples(root: ParentNode, isTerm: boolean) {
  for (const sample of root.querySelectorAll<HTMLElement>("[data-input]")) {
    const link = button("sample", () => explain({ text: sample.dataset.input ?? "", isTerm }));
    link.title = "Explain this";
    // A long one is folded, and a click on it unfolds it.
    if (sample.parentElement?.localName === "summary") {
      link.append("Explain");
      sample.parentElement.after(link);
    } else {
      sample.replaceWith(link);
      link.append(sample);
    }
  }
}

export const language: View = {
  controls: [h("p.controls", {}, h("span", {}, lead, h("span.range", {}, from, " to ", to)), timing)],
  dependsOn: (changed) => changed("from", "to"),
  show(area, pane) {
    const { from, to } = store.work;
    timing.textContent = "";
    lead.textContent ||= "Count the words of length ";
    area.show(pane, async (answer) => {
      // The next digit of a length may be on its way.
      if (document.activeElement?.matches("[type=number]")) await answer.wait(pause(200));
      if (!(await answer.checked(pane))) return;
      if (from > to) {
        answer.add(h("p.prompt", {}, `The least length, ${from}, is above the greatest, ${to}.`));
        return;
      }
      const saves = saveBar();
      const texts = h("div");
      let isTerm = false;
      await answer.ask({ kind: "language", from, to }, (part) => {
        if (part.kind === "surveying") {
          isTerm = part.isOfTerms;
          lead.textContent = isTerm ? "Count the inputs of size " : "Count the words of length ";
        }
        if (part.kind === "description") answer.add(description(part));
        if (part.kind === "page") {
          timing.textContent = `counted in ${Math.round(part.milliseconds).toLocaleString("en")} ms`;
          const show: typeof showLanguage = async (host) => {
            linkSamples(host.root, isTerm);
            if (host.root.getElementById("map")) await showLanguage(host);
          };
          embed(answer, part.html, { pane, show, explain: (text) => explain({ text, isTerm }) });
          saves.append(saveText("This as a page", namedAfter(pane.source, "language.html"), part.html));
          answer.add(texts, saves);
        }
        if (part.kind === "grammar" || part.kind === "expression") {
          const [title, label, ending] =
            part.kind === "grammar"
              ? ["As a grammar", "Grammar", "cfg"]
              : ["As an expression", "Expression", "re"];
          texts.append(h("h2", {}, title), h(`pre.rendering.${part.kind}`, { tabIndex: 0 }, part.text));
          saves.append(saveText(label, namedAfter(pane.source, `language.${ending}`), part.text));
        }
      });
    });
  },
};
