// A place for one answer. It is emptied the moment that its question changes, so an answer never
// stands beside text that it is not about.
import type { Checked, Job, Part, Problem, Source } from "library";
import { fill, h, present, type Content } from "../dom";
import { headline, type Pane } from "../editor/pane";
import { Lane, type Task } from "../engine/lane";
import { problemList } from "./problems";

export interface Answer {
  wait: Task["wait"];
  /** It shows the parts that are problems itself. */
  ask: (job: Job, onPart: (part: Part) => void, program?: Source) => Promise<void>;
  add: (...content: Content[]) => void;
  warn: (problems: Problem[]) => void;
  /** Waits for the verdict on a program. If that is bad, it shows why, and gives nothing. */
  checked: (pane: Pane) => Promise<Checked | undefined>;
}

export class Area {
  readonly element = h("div.area", { ariaBusy: "false" });
  readonly #lane = new Lane();

  clear() {
    this.#lane.cancel();
    this.#settle();
    fill(this.element);
  }

  /** `pane` has the program that the answer is about. */
  show(pane: Pane, work: (answer: Answer) => Promise<void>) {
    const { element } = this;
    // The height stays for now, so that the page does not jump at each key.
    element.style.minHeight = `${element.offsetHeight}px`;
    element.ariaBusy = "true";
    const [warnings, body] = [h("div", { role: "status" }), h("div")];
    fill(element, warnings, body);
    const add = (...content: Content[]) => body.append(...present(content));
    const shown = new Set<string>();
    const warn = (problems: Problem[]) => {
      const list = problemList(
        problems.filter((it) => !shown.has(it.message)),
        pane.editor,
      );
      for (const { message } of problems) shown.add(message);
      if (list) warnings.append(list);
    };
    this.#lane.start(
      async ({ ask, wait }) => {
        await work({
          wait,
          add,
          warn,
          ask: (job, onPart, program = pane.source) =>
            ask(program, job, (part) => (part.kind === "problems" ? warn(part.problems) : onPart(part))),
          checked: async (asked) => {
            const found = await wait(asked.examined);
            if (!found.check) add(...refusal(asked, found, asked !== pane));
            return found.check;
          },
        });
        this.#settle();
      },
      (problem) => {
        warn([problem]);
        this.#settle();
      },
    );
  }

  #settle() {
    this.element.style.minHeight = "";
    this.element.ariaBusy = "false";
  }
}

function refusal(pane: Pane, found: Awaited<Pane["examined"]>, isSecond: boolean): Content[] {
  const title = headline(found);
  if (pane.source.text.trim()) {
    const heading = title && h("h2", {}, isSecond ? `${title}: ${pane.source.name}` : title);
    return [heading, problemList(found.problems, pane.editor)];
  }
  const prompt = isSecond
    ? "Type a second program above, in any notation, or open one. You get the first word on which the two differ."
    : "Type a program, drop a file on this page, or choose one of the examples.";
  return [h("p.prompt", {}, prompt)];
}
