// The tree is a flat list of items with levels, so that a deep proof makes no deep document.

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
 * @typedef {object} Tape
 * @property {string[]} alphabet
 * @property {number[]} letters
 *
 * @typedef {object} Entry
 * @property {number} row
 * @property {boolean} isTailCall
 *
 * @typedef {object} Data
 * @property {number[]} roots
 * @property {Row[]} rows
 * @property {Record<string, string>} names
 * @property {Tape | null} tape
 * @property {[number, number][]} marks What is marked in the word while no row is chosen.
 */

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Data} */
const { roots, rows, names, tape, marks: firstMarks } = JSON.parse(byId("data").textContent ?? "");
const [tree, source] = [byId("tree"), byId("source")];
const UNFOLDED_AT_START = 24;
/** Of a long run of items, these many are shown at its start and end. Unfolding it shows `RUN_PAGE` more. */
const [RUN_START, RUN_END, RUN_PAGE] = [6, 2, 50];
/** A longer word, or one whose marks do not fit, is shown only this near to its ends and marks. */
const [WHOLE_WORD, NEAR] = [64, [3, 1, 0]];
const MAX_NAMES = 6;

/** @type {WeakMap<Element, Row>} */
const rowOf = new WeakMap();
/** @type {WeakMap<Element, Entry[]>} What each fold of a run holds. */
const runOf = new WeakMap();

/** @param {Element} item */
const levelOf = (item) => Number(item.ariaLevel);
/** @param {Element | null | undefined} item */
const focus = (item) => item instanceof HTMLElement && item.focus();

/**
 * @param {string} tag
 * @param {string} className
 * @param {(string | Node)[]} content
 */
function element(tag, className, ...content) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...content);
  return made;
}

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
function fold(item) {
  item.ariaExpanded = "false";
  while (item.nextElementSibling && levelOf(item.nextElementSibling) > levelOf(item)) item.nextElementSibling.remove();
}

/** @param {Element} item */
const toggle = (item) => (item.ariaExpanded === "true" ? fold(item) : unfold(item));

/** @param {Element} item */
function parentOf(item) {
  let above = item.previousElementSibling;
  while (above && levelOf(above) >= levelOf(item)) above = above.previousElementSibling;
  return above;
}

/**
 * Shows as much of the word as leaves its marks in view.
 * @param {[number, number][]} marks
 */
function showTape(marks) {
  if (!tape) return;
  const panel = byId("tape");
  for (const near of tape.letters.length <= WHOLE_WORD ? [WHOLE_WORD, ...NEAR] : NEAR) {
    drawTape(tape, marks, near);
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
function drawTape({ alphabet, letters }, marks, near) {
  const around = [0, letters.length, ...marks.map(([position]) => position)].flatMap((middle) =>
    Array.from({ length: 2 * near + 1 }, (_, at) => middle - near + at),
  );
  const shown = [...new Set(around)].filter((it) => it >= 0 && it <= letters.length).sort((a, b) => a - b);
  const cells = shown.flatMap((position, at) => {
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
  byId("tape").replaceChildren(...cells);
}

/**
 * Spells out the names in a text, and the first of those that they have in turn.
 * @param {string} text
 */
function spellOut(text) {
  /** @param {string} within */
  const namesIn = (within) => (within.match(/`[^`]*`|[\p{L}\p{N}_']+/gu) ?? []).filter((it) => Object.hasOwn(names, it));
  const found = new Set(namesIn(text));
  for (const name of found) namesIn(names[name]).forEach((it) => found.size < MAX_NAMES && found.add(it));
  byId("names").replaceChildren(...[...found].flatMap((name) => [element("dt", "", `${name} =`), element("dd", "", names[name])]));
}

/** @param {Element} item */
function choose(item) {
  for (const old of tree.querySelectorAll('[aria-selected="true"]')) Object.assign(old, { ariaSelected: false, tabIndex: -1 });
  Object.assign(item, { ariaSelected: true, tabIndex: 0 });
  const row = rowOf.get(item);
  if (!row?.lines[0]) return;
  for (const line of source.querySelectorAll(".lit")) line.classList.remove("lit");
  for (let line = row.lines[0]; line <= row.lines[1]; line++) byId(`line-${line}`).classList.add("lit");
  spellOut(`${row.text} ${row.note}`);
  showTape(row.marks ?? []);
  source.scrollTop = byId(`line-${row.lines[0]}`).offsetTop - source.clientHeight / 3;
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
  onItem("pointerdown", (item) => (wasChosen = item === document.activeElement));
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

showTape(firstMarks);
spellOut(byId("summary").textContent ?? "");
if (roots.length > 0) plantTree();
