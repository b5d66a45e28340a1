// The view Check: the class, and the causes of it.
import type { Checked, Measure } from "library";
import { button, h, prose, type Content } from "../dom";
import type { Editor, Lines } from "../editor/editor";
import { problemList } from "./problems";
import type { View } from "./view";

/** From the smallest class up. Each holds those before it. */
const CLASSES = new Map([
  ["REG", "A finite automaton can decide it."],
  ["L", "It can be decided in logarithmic space."],
  ["NL", "It can be decided in logarithmic space, with guessing."],
  ["P", "It can be decided in polynomial time."],
  ["PSPACE", "It can be decided in polynomial space."],
  ["EXPTIME", "It can be decided in exponential time."],
  ["EXPSPACE", "It can be decided in exponential space."],
]);

const MAX_LETTERS = 60;

function className(name: string): Content[] {
  const [, height, resource] = /^EXP\^(\d+)(\w+)$/.exec(name) ?? [];
  return height ? ["EXP", h("sup", {}, height), resource] : [name];
}

function meaning(name: string) {
  const tower = `a tower of ${/\d+/.exec(name)?.[0] ?? ""} exponentials`;
  return (
    CLASSES.get(name) ?? `It can be decided in ${name.endsWith("TIME") ? "time" : "space"} that is ${tower}.`
  );
}

function verdict(check: Checked) {
  const subject = check.entry ? "Its problem is" : "The problems of its symbols are";
  const rungs = [...new Set([...CLASSES.keys(), check.class])].map((it) =>
    h("li", it === check.class ? { ariaCurrent: "true" } : {}, h("span", {}, ...className(it))),
  );
  return [
    h(
      "h2.headline",
      {},
      `Cons-free. ${subject} ${check.family ? `${check.family}, and ` : ""}in `,
      h("b", {}, ...className(check.class)),
      ".",
    ),
    h("ol.ladder", { ariaLabel: "Complexity classes, each within the next" }, ...rungs),
    h(
      "p.note",
      {},
      `${meaning(check.class)} That is an upper bound, read off the program's shape: the problem may be easier.`,
    ),
  ];
}

function measureRow({ label, value, cause, ranges }: Measure, editor: Editor) {
  const lines = ranges.map(({ start, end }): Lines => [start[0], end[0]]);
  const light = () => editor.light(lines, true);
  const shown =
    lines.length > 0
      ? button("cause", () => editor.select(ranges[0]), ...prose(cause))
      : h("span", {}, ...prose(cause));
  shown.onfocus = light;
  const row = h(
    "tr",
    {},
    h("th", { scope: "row" }, label),
    h("td.value", {}, ...className(value)),
    h("td", {}, shown),
  );
  row.onpointerenter = light;
  return row;
}

function names({ letters, symbols }: Checked) {
  const more = (letters?.length ?? 0) - MAX_LETTERS;
  const listed = letters?.slice(0, MAX_LETTERS).map((it) => h("code.letter", {}, it)) ?? [];
  return [
    letters && h("h3", {}, "Letters"),
    letters && h("p", {}, ...listed, more > 0 && ` and ${more} more`, letters.length === 0 && "It has none."),
    symbols.length > 0 && h("h3", {}, "Types"),
    symbols.length > 0 && h("pre.types", {}, symbols.map(([name, type]) => `${name} : ${type}`).join("\n")),
  ];
}

export const check: View = {
  controls: [],
  show(area, pane) {
    area.show(pane, async ({ add, checked }) => {
      const found = await checked(pane);
      if (!found) return;
      add(...verdict(found), problemList(found.problems, pane.editor));
      for (const { title, measures } of found.steps) {
        add(
          h("h3", {}, title),
          h("table.measures", {}, ...measures.map((it) => measureRow(it, pane.editor))),
        );
      }
      add(...names(found));
    });
  },
};
