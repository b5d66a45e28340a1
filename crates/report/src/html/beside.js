// What stands beside a proof or a table: the word, and the names that are spelt out.
import { byId, element } from "./host.js";

/** @import { Host } from "./host.js" */

/**
 * @typedef {object} Tape
 * @property {string[]} alphabet
 * @property {number[]} letters
 *
 * @typedef {object} Legend
 * @property {Record<string, string>} names
 * @property {Tape | null} tape
 */

/** A longer word, or one whose marks do not fit, is shown only this near to its ends and marks. */
const [WHOLE_WORD, NEAR] = [64, [3, 1, 0]];
const MAX_NAMES = 6;

/**
 * Shows as much of the word as leaves its marks in view.
 * @param {Host["root"]} root
 * @param {Legend} legend
 * @param {[number, number][]} marks A position in the word, and the argument that starts there; 0 is the result.
 */
export function showTape(root, { tape }, marks) {
  if (!tape) return;
  const panel = byId(root, "tape");
  for (const near of tape.letters.length <= WHOLE_WORD ? [WHOLE_WORD, ...NEAR] : NEAR) {
    panel.replaceChildren(...tapeCells(tape, marks, near));
    const marked = /** @type {HTMLElement[]} */ ([...panel.querySelectorAll(".marked")]);
    const [first, last] = [marked[0], marked.at(-1)];
    if (!last) return;
    panel.scrollTop = first.offsetTop;
    if (last.offsetTop + last.offsetHeight - first.offsetTop <= panel.clientHeight) return;
  }
}

/**
 * @param {Tape} tape
 * @param {[number, number][]} marks
 * @param {number} near How far from its ends and marks the word is shown.
 */
function tapeCells({ alphabet, letters }, marks, near) {
  const around = [0, letters.length, ...marks.map(([position]) => position)].flatMap((middle) =>
    Array.from({ length: 2 * near + 1 }, (_, at) => middle - near + at),
  );
  const shown = [...new Set(around)].filter((it) => it >= 0 && it <= letters.length).sort((a, b) => a - b);
  return shown.flatMap((position, at) => {
    const pointers = marks.filter((mark) => mark[0] === position).map(([, number]) => number);
    const cell = element(
      "div",
      pointers.length > 0 ? "cell marked" : "cell",
      element("small", "", String(position)),
      element("span", position < letters.length ? "letter" : "letter end", alphabet[letters[position]] ?? "[]"),
      element("span", "pointers", ...[...new Set(pointers)].map((it) => element("b", it ? "argument" : "result", it ? String(it) : "→"))),
    );
    cell.dataset.position = String(position);
    return at > 0 && shown[at - 1] < position - 1 ? [element("div", "gap", "…"), cell] : [cell];
  });
}

/**
 * Spells out the names in a text, and the first of those that they have in turn.
 * @param {Host["root"]} root
 * @param {Legend} legend
 * @param {string} text
 */
export function spellOut(root, { names }, text) {
  /** @param {string} within */
  const namesIn = (within) => (within.match(/`[^`]*`|[\p{L}\p{N}_']+/gu) ?? []).filter((it) => Object.hasOwn(names, it));
  const found = new Set(namesIn(text));
  for (const name of found) namesIn(names[name]).forEach((it) => found.size < MAX_NAMES && found.add(it));
  byId(root, "names").replaceChildren(...[...found].flatMap((name) => [element("dt", "", `${name} =`), element("dd", "", names[name])]));
}
