// The tree is a flat list of items with levels, so that a deep proof makes no deep document.
import { showTape, spellOut } from "./beside.js";
import { byId, element } from "./host.js";

/**
 * @typedef {object} Row A step of a proof, a call at or before a dead end, a node of a parse tree, or a move.
 * @property {string} text
 * @property {string} note
 * @property {[number, number]} lines
 * @property {number[]} [children]
 * @property {number} [next] Its tail call.
 * @property {[number, number][]} [marks] A position in the word, and the argument that starts there; 0 is the result.
 * @property {boolean} [closed]
 *
 * @typedef {object} Entry
 * @property {number} row
 * @property {boolean} isTailCall
 *
 * @typedef {object} Data
 * @property {number[]} roots
 * @property {Row[]} rows
 * @property {import("./beside.js").Legend} legend
 * @property {[number, number][]} marks What is marked in the word while no row is chosen.
 */

const UNFOLDED_AT_START = 24;
/** Of a long run of items, these many are shown at its start and end. Unfolding it shows `RUN_PAGE` more. */
const [RUN_START, RUN_END, RUN_PAGE] = [6, 2, 50];

/** @type {WeakMap<Element, Row>} */
const rowOf = new WeakMap();
/** @type {WeakMap<Element, Entry[]>} What each fold of a run holds. */
const runOf = new WeakMap();

/** @param {Element} item */
const levelOf = (item) => Number(item.ariaLevel);
/** @param {Element | null | undefined} item */
const focus = (item) => item instanceof HTMLElement && item.focus();

/** @param {Element} item */
function fold(item) {
  item.ariaExpanded = "false";
  while (item.nextElementSibling && levelOf(item.nextElementSibling) > levelOf(item)) item.nextElementSibling.remove();
}

/** @param {Element} item */
function parentOf(item) {
  let above = item.previousElementSibling;
  while (above && levelOf(above) >= levelOf(item)) above = above.previousElementSibling;
  return above;
}

/** @param {import("./host.js").Host} host */
export function showProof({ root, light }) {
  /** @type {Data} */
  const { roots, rows, legend, marks: firstMarks } = JSON.parse(byId(root, "data").textContent ?? "");
  const tree = byId(root, "tree");

  /**
   * @param {Entry[]} entries
   * @param {number} level
   * @param {number} shownAtStart
   */
  function makeItems(entries, level, shownAtStart = RUN_START) {
    const folded = entries.length > shownAtStart + RUN_END + 2 ? entries.splice(shownAtStart, entries.length - shownAtStart - RUN_END) : [];
    const items = entries.map(({ row: index, isTailCall }) => {
      const row = rows[index];
      const item = element("div", isTailCall ? "tail" : "", row.text, element("small", "", row.note));
      if (row.children) item.ariaExpanded = "false";
      rowOf.set(item, row);
      return item;
    });
    if (folded.length > 0) {
      items.splice(shownAtStart, 0, element("div", "more", `… ${folded.length} more`));
      runOf.set(items[shownAtStart], folded);
    }
    for (const item of items) {
      Object.assign(item, { role: "treeitem", ariaLevel: level, ariaSelected: false, tabIndex: -1 });
      item.style.setProperty("--indent", String(level - 1));
    }
    return items;
  }

  /**
   * Each row, followed by its tail calls.
   * @param {number[]} firsts
   */
  function withTailCalls(firsts) {
    /** @type {Entry[]} */
    const entries = [];
    for (const first of firsts) {
      for (let row = /** @type {number | undefined} */ (first); row !== undefined; row = rows[row].next) {
        entries.push({ row, isTailCall: row !== first });
      }
    }
    return entries;
  }

  /** @param {Element} item */
  function unfold(item) {
    const run = runOf.get(item);
    if (run) {
      const items = makeItems(run, levelOf(item), RUN_PAGE);
      item.after(...items);
      focus(items[0]);
      item.remove();
      return items;
    }
    if (item.ariaExpanded !== "false") return [];
    const items = makeItems(withTailCalls(rowOf.get(item)?.children ?? []), levelOf(item) + 1);
    item.ariaExpanded = "true";
    item.after(...items);
    return items;
  }

  /** @param {Element} item */
  const toggle = (item) => (item.ariaExpanded === "true" ? fold(item) : unfold(item));

  /** @param {Element} item */
  function choose(item) {
    for (const old of tree.querySelectorAll('[aria-selected="true"]')) Object.assign(old, { ariaSelected: false, tabIndex: -1 });
    Object.assign(item, { ariaSelected: true, tabIndex: 0 });
    const row = rowOf.get(item);
    if (!row?.lines[0]) return;
    spellOut(root, legend, `${row.text} ${row.note}`);
    showTape(root, legend, row.marks ?? []);
    light(row.lines);
  }

  /** @type {Record<string, (item: Element) => unknown>} */
  const KEYS = {
    ArrowDown: (item) => focus(item.nextElementSibling),
    ArrowUp: (item) => focus(item.previousElementSibling),
    ArrowRight: (item) => (item.ariaExpanded === "true" ? focus(item.nextElementSibling) : unfold(item)),
    ArrowLeft: (item) => (item.ariaExpanded === "true" ? fold(item) : focus(parentOf(item))),
    Home: () => focus(tree.firstElementChild),
    End: () => focus(tree.lastElementChild),
    Enter: toggle,
    " ": toggle,
  };

  /**
   * @param {string} type
   * @param {(item: Element, event: Event) => unknown} listen
   */
  function onItem(type, listen) {
    tree.addEventListener(type, (event) => {
      const item = event.target instanceof Element && event.target.closest('[role="treeitem"]');
      if (item) listen(item, event);
    });
  }

  function plantTree() {
    // A first click on an unfolded step only chooses it.
    let wasChosen = false;
    onItem("pointerdown", (item) => (wasChosen = item === root.activeElement));
    onItem("focusin", choose);
    onItem("click", (item) => {
      choose(item);
      (wasChosen ? toggle : unfold)(item);
    });
    onItem("keydown", (item, event) => {
      if (!(event instanceof KeyboardEvent) || !Object.hasOwn(KEYS, event.key)) return;
      // Alt+Left, for one, is the browser's.
      if (event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      KEYS[event.key](item);
    });
    const queue = makeItems(withTailCalls(roots), 1);
    tree.append(...queue);
    choose(queue[0]);
    for (const item of queue) {
      const isOpen = rowOf.has(item) && !rowOf.get(item)?.closed;
      if (isOpen && tree.childElementCount < UNFOLDED_AT_START && levelOf(item) < 4) queue.push(...unfold(item));
    }
  }

  showTape(root, legend, firstMarks);
  spellOut(root, legend, byId(root, "summary").textContent ?? "");
  if (roots.length > 0) plantTree();
}
