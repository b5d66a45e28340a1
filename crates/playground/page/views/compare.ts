// The view Compare: a second program, and the first word each way on which the two differ.
import type { Inclusion } from "library";
import { button, h, numberField, word } from "../dom";
import { Pane } from "../editor/pane";
import { store } from "../work/store";
import { MAX_LENGTH } from "../work/work";
import { Area } from "./area";
import { explain } from "./explanation";
import type { View } from "./view";

const second = new Pane("second");
const bound = numberField("Greatest length", MAX_LENGTH, (comparedTo) => store.update({ comparedTo }));
const evidence = new Area();

store.listen((_, isReplaced) => {
  if (isReplaced) bound.valueAsNumber = store.work.comparedTo;
});

/** How the two are named, and what they take. */
interface Pair {
  panes: Pane[];
  names: string[];
  isTerm: boolean;
}

function reach({ isExact, upTo }: Pick<Inclusion, "isExact" | "upTo">, isTerm: boolean) {
  if (isExact) return "at every length";
  return upTo === undefined ? undefined : `up to ${isTerm ? "size" : "length"} ${upTo}`;
}

function headline(found: Inclusion[], isTerm: boolean) {
  if (found.some((it) => it.witness !== undefined)) return h("h2.outcome.rejected", {}, "They differ");
  if (found.length < 2 || found.some((it) => it.problems.length > 0)) {
    return h("h2.outcome.unknown", {}, "It is unknown whether they differ");
  }
  const weakest = found.find((it) => !it.isExact) ?? found[0];
  return h(
    "h2.outcome.accepted",
    {},
    `They ${weakest.isExact ? "are equal" : "agree"} ${reach(weakest, isTerm) ?? ""}`,
  );
}

function direction(found: Inclusion, side: number, { panes, names, isTerm }: Pair) {
  const [own, other] = [side, 1 - side].map((it) => h("b", {}, names[it]));
  const { witness: text } = found;
  if (text === undefined) {
    const extent = reach(found, isTerm);
    const beyond = found.isExact ? "" : " Beyond that it is not known.";
    return extent
      ? h("li", {}, h("p", {}, other, " accepts all that ", own, ` does, ${extent}.${beyond}`))
      : h("li", {}, h("p", {}, "It is unknown whether ", other, " accepts all that ", own, " does."));
  }
  const why = (at: number, verb: string) => {
    const show = () => {
      for (const pane of panes) pane.editor.light([]);
      explain(evidence, panes[at], { text, isTerm }, { by: names[at] });
    };
    return button("plain", show, `Why does ${names[at]} ${verb} it?`);
  };
  return h(
    "li",
    {},
    h(
      "p",
      {},
      `The first ${isTerm ? "input" : "word"} that `,
      own,
      " accepts and ",
      other,
      " does not is ",
      word(text),
      ".",
    ),
    h("p.questions", {}, why(side, "accept"), why(1 - side, "reject")),
  );
}

export const compare: View = {
  controls: [
    second.element,
    h("p.controls", {}, h("label", {}, "If no answer can be found for every length, compare up to ", bound)),
  ],
  dependsOn: (changed) => changed("second", "comparedTo"),
  leave: () => evidence.clear(),
  show(area, pane) {
    evidence.clear();
    second.editor.light([]);
    area.show(pane, async (answer) => {
      if (!(await answer.checked(pane)) || !(await answer.checked(second))) return;
      const [first, other] = [pane.source.name, second.source.name];
      const pair = {
        panes: [pane, second],
        names: [first, other === first ? `the second ${other}` : other],
        isTerm: false,
      };
      const [title, list] = [h("div", { role: "status" }), h("ul.directions")];
      const found: Inclusion[] = [];
      answer.add(title, list, evidence.element);
      const job = {
        kind: "compare",
        second: { ...second.source, name: pair.names[1] },
        to: store.work.comparedTo,
      } as const;
      await answer.ask(job, (part) => {
        if (part.kind === "surveying") pair.isTerm = part.isOfTerms;
        if (part.kind !== "inclusion") return;
        answer.warn(part.inclusion.problems);
        list.append(direction(part.inclusion, found.length, pair));
        found.push(part.inclusion);
      });
      if (found.length > 0) title.append(headline(found, pair.isTerm));
    });
  },
};
