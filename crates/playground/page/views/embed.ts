// Shows one of `report`'s pages inside this one: the same HTML, style and script that `--html` writes,
// but with the editor in place of its listing. A shadow root keeps its ids and its style to itself.
import type { Host } from "report/host.js";
import { button, h } from "../dom";
import type { Pane } from "../editor/pane";
import adjustments from "../style/embedded.css" with { type: "text" };
import type { Answer } from "./area";

interface Embedding {
  pane: Pane;
  /** The page's script. */
  show: (host: Host) => unknown;
  explain?: Host["explain"];
}

/** Putting a longer page in place would hold up the keys, so it waits to be asked for. */
const MAX_CHARACTERS = 1 << 20;

export function embed({ add }: Answer, html: string, embedding: Embedding) {
  const holder = h("div.page");
  add(holder);
  if (html.length <= MAX_CHARACTERS) {
    mount(holder, html, embedding);
    return;
  }
  const size = `The details take ${(html.length / 2 ** 20).toFixed(1)} MiB, and a moment to show. `;
  const show = button("plain", () => mount(holder, html, embedding), "Show them");
  holder.append(h("p.prompt", {}, size, show));
}

/** The shadow root hides whatever `holder` had. */
function mount(holder: HTMLElement, html: string, { pane, show, explain }: Embedding) {
  const page = new DOMParser().parseFromString(html, "text/html");
  const listing = [...page.querySelectorAll("#source li:not(.file)")].map((it) => it.textContent);
  const ownLines = page.querySelectorAll("#source li:not(.file, .file ~ *)").length;
  const unwanted = "noscript, h1, footer, #source, #source-title, script:not([type='application/json'])";
  for (const element of page.querySelectorAll(unwanted)) element.remove();
  // A screen reader should find one main part, and the playground has its own.
  page.querySelector("main")?.replaceWith(...page.querySelectorAll("main > *"));
  const rule = h("pre", { id: "rule" });
  page.querySelector(".source")?.append(rule);

  const root = holder.attachShadow({ mode: "open" });
  root.append(...page.querySelectorAll("head style"), h("style", {}, adjustments), ...page.body.children);

  // `show` lights the first step by itself. That must not scroll the editor, in which the user may be typing.
  let isAsked = false;
  const light = ([first, last]: [number, number]) => {
    const isOwn = first > 0 && first <= ownLines;
    pane.editor.light(isOwn ? [[first, last]] : [], isAsked);
    rule.textContent = first > 0 ? listing.slice(first - 1, last).join("\n") : "";
    rule.className = isOwn ? "own" : "";
  };
  show({ root, light, explain });
  isAsked = true;
}
