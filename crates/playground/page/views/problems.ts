// Errors, warnings and limits, each as a card.
import type { Problem, Range } from "library";
import { button, capitalised, h, prose } from "../dom";
import type { Editor } from "../editor/editor";
import { store } from "../work/store";

const LABELS = { error: "Error", warning: "Warning", unknown: "Unknown" };

function card({ severity, code, message, hint, range, excerpt, related }: Problem, editor: Editor) {
  const place = (it: Range) => button("link", () => editor.select(it), `line ${it.start[0]}`);
  const head = h(
    "p.head",
    {},
    h("b", {}, LABELS[severity]),
    severity !== "unknown" && h("small", {}, code),
    range && place(range),
  );
  return h(
    `li.problem.${severity}`,
    {},
    head,
    h("p", {}, ...prose(capitalised(message)), !message.endsWith("?") && "."),
    !!excerpt.trim() && h("pre", {}, excerpt),
    ...related.map(([at, remark]) => h("p.note", {}, place(at), ": ", ...prose(remark))),
    ...(hint?.split("\n") ?? []).map((line) =>
      h("p.note", {}, ...prose(capitalised(line)), !line.endsWith("?") && "."),
    ),
    code === "stopped" && button("plain", () => store.refresh(), "Run again"),
  );
}

export const problemList = (problems: Problem[], editor: Editor) =>
  problems.length > 0 && h("ul.problems", {}, ...problems.map((it) => card(it, editor)));
