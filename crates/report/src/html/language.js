// A word is a length and an index in the order of the letters. Zooming in fixes a prefix of every word shown.
import { byId, element } from "./host.js";

/**
 * @typedef {object} Row
 * @property {number} length
 * @property {HTMLCanvasElement} canvas
 * @property {number[]} shades Of the cells in view.
 * @property {Uint8Array} accepted
 * @property {Uint8Array | null} decided It is null if all were.
 */
/**
 * @typedef {object} Place
 * @property {Row} row
 * @property {number} index
 */

/** The most cells in a row, as in `language_row.rs`. */
const CELLS = 256;
/** A shade is 0 if no word is accepted, 1 to 8 if some are, or ALL; plus OPEN if one is not decided. */
const [ALL, OPEN] = [9, 10];
const MAX_DOTS = 12;
// In CSS pixels.
const [ROW_HEIGHT, EASY_CELL_WIDTH, DOT_RADIUS] = [20, 16, 5];

/** @type {(bitmap: Uint8Array, index: number) => number} */
const has = (bitmap, index) => (bitmap[index >> 3] >> (index & 7)) & 1;
/** @type {(row: Row, index: number) => boolean} */
const isUnknown = (row, index) => row.decided !== null && !has(row.decided, index);

/** @type {(row: Row, start: number, end: number) => number} */
function shadeOf(row, start, end) {
  let [accepted, isOpen] = [0, false];
  for (let index = start; index < end; index++) {
    accepted += has(row.accepted, index);
    isOpen ||= isUnknown(row, index);
  }
  return (accepted === end - start ? ALL : Math.ceil((8 * accepted) / (end - start))) + (isOpen ? OPEN : 0);
}

/**
 * The cells that get a dot: those with accepted words, if they are narrow and few.
 * @param {Row} row
 */
function dotted({ canvas, shades }) {
  const marked = [...shades.keys()].filter((cell) => shades[cell] % OPEN > 0);
  const isNarrow = canvas.clientWidth / shades.length < DOT_RADIUS;
  return isNarrow && marked.length <= MAX_DOTS ? marked : [];
}

/**
 * A colour of `theme.css` has a light and a dark value, and a canvas cannot choose between them itself.
 * @type {(canvas: HTMLCanvasElement, name: string) => string}
 */
function colour(canvas, name) {
  canvas.style.color = `var(--${name})`;
  return getComputedStyle(canvas).color;
}

/** @param {string} text */
async function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** @param {import("./host.js").Host} host */
export async function showLanguage({ root, explain }) {
  const [map, output, zoomOut] = ["map", "word", "zoom-out"].map((id) => byId(root, id));
  /** @type { { letters: string[], separator: string, counted: string, uncounted: string } } */
  const { letters, separator, counted, uncounted } = JSON.parse(byId(root, "wording").textContent);
  /** @type { { length: number, shades: number[], accepted: string, decided: string | null }[] } */
  const packed = JSON.parse(byId(root, "data").textContent);

  const base = letters.length;
  const lettersPerClick = base <= 2 ? 3 : base <= 4 ? 2 : 1;

  map.replaceChildren();
  if (explain) byId(root, "map-help").append(" A click on a wide cell, or ", element("kbd", "", "Enter"), ", explains its word.");
  /** @type {Row[]} */
  const rows = packed.map(({ length, shades }) => {
    const canvas = document.createElement("canvas");
    map.append(Object.assign(document.createElement("span"), { textContent: length }), canvas);
    return { length, canvas, shades, accepted: new Uint8Array(), decided: null };
  });
  /** @type {number[]} */
  let prefix = [];
  /** @type {Place | null} */
  let cursor = null;
  const explainButton = element("button", "", "Explain");

  /** @type {(length: number) => number} */
  const wordsOf = (length) => Math.round(base ** length);
  /** @type {(place: Place) => number[]} */
  const wordAt = ({ row: { length }, index }) => Array.from({ length }, (_, at) => Math.floor(index / wordsOf(length - 1 - at)) % base);
  /** @type {(word: number[]) => string} */
  const spell = (word) => word.map((letter) => letters[letter]).join(separator);

  /**
   * The words of a row that are in view, and the cells that they fill.
   * @param {Row} row
   */
  function view(row) {
    const count = wordsOf(Math.max(row.length - prefix.length, 0));
    const first = prefix.slice(0, row.length).reduce((rank, letter) => rank * base + letter, 0) * count;
    const cells = Math.min(count, CELLS);
    /** @type {(cell: number) => number} */
    const start = (cell) => first + Math.ceil((cell * count) / cells);
    return { first, count, cells, start };
  }

  /** @param {Row} row */
  function draw(row) {
    const { canvas, shades } = row;
    const width = (canvas.width = Math.max(1, Math.round(canvas.clientWidth * devicePixelRatio)));
    const height = (canvas.height = Math.round(ROW_HEIGHT * devicePixelRatio));
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    const [accepted, rejected, unknown, chosen] = ["accepted", "rejected", "unknown", "cursor"].map((it) => colour(canvas, it));
    /** @type {(cell: number) => number} */
    const edge = (cell) => Math.round((cell * width) / shades.length);
    const gap = canvas.clientWidth / shades.length >= 6 ? 1 : 0;
    /** @type {(cell: number, fillStyle: string, globalAlpha: number, top: number) => void} */
    const fill = (cell, fillStyle, globalAlpha, top) =>
      Object.assign(pen, { fillStyle, globalAlpha }).fillRect(edge(cell), top, Math.max(1, edge(cell + 1) - edge(cell) - gap), height);

    shades.forEach((shade, cell) => fill(cell, shade >= OPEN ? unknown : rejected, 1, 0));
    shades.forEach((shade, cell) => {
      const level = shade % OPEN;
      // A cell that is not decided in full stays amber above what it has accepted.
      if (level > 0) fill(cell, accepted, level === ALL ? 1 : 0.55 + 0.03 * level, shade >= OPEN ? 0.7 * height : 0);
    });
    Object.assign(pen, { fillStyle: accepted, globalAlpha: 1, strokeStyle: chosen, lineWidth: 2 * devicePixelRatio });
    const radius = DOT_RADIUS * devicePixelRatio;
    for (const cell of dotted(row)) {
      pen.beginPath();
      pen.arc(Math.min(Math.max(edge(cell + 0.5), radius), width - radius), height / 2, radius, 0, 2 * Math.PI);
      pen.fill();
    }
    if (cursor?.row === row) {
      const { first, count, cells } = view(row);
      const cell = Math.floor(((cursor.index - first) * cells) / count);
      pen.strokeRect(edge(cell), 1, edge(cell + 1) - edge(cell), height - 2);
    }
  }

  /** @param {number[]} to */
  function zoom(to) {
    prefix = to;
    if (prefix.length === 0 && root.activeElement === zoomOut) map.focus();
    zoomOut.hidden = prefix.length === 0;
    zoomOut.textContent = `Zoom out from ${spell(prefix)}…`;
    rows.forEach((row, at) => {
      const { cells, start } = view(row);
      row.shades = prefix.length === 0 ? packed[at].shades : Array.from({ length: cells }, (_, cell) => shadeOf(row, start(cell), start(cell + 1)));
      draw(row);
    });
  }

  /** @type {(row: Row | undefined, index: number) => void} */
  function point(row, index) {
    if (!row || index < 0 || index >= wordsOf(row.length)) return;
    const previous = cursor?.row;
    cursor = { row, index };
    const word = wordAt(cursor);
    const verdict = has(row.accepted, index) ? counted : isUnknown(row, index) ? "is not decided" : uncounted;
    output.textContent = `${spell(word) || "the empty word"} ${verdict}`;
    if (explain && !explainButton.isConnected) output.after(explainButton);
    if (word.slice(0, prefix.length).some((letter, at) => letter !== prefix[at])) zoom(word.slice(0, prefix.length));
    if (previous && previous !== row) draw(previous);
    draw(row);
  }

  /**
   * A word that is not decided speaks for its cell, and else an accepted one. A dot speaks for the cells that it covers.
   * @type {(row: Row, event: MouseEvent) => void}
   */
  function pointAt(row, event) {
    const { cells, start } = view(row);
    const { left, width } = row.canvas.getBoundingClientRect();
    const at = Math.min(cells - 0.5, Math.max(0, ((event.clientX - left) / width) * cells));
    /** @type {(cell: number) => number} */
    const distance = (cell) => (Math.abs(cell + 0.5 - at) * width) / cells;
    const near = dotted(row).filter((cell) => distance(cell) <= 2 * DOT_RADIUS);
    const cell = near.sort((a, b) => distance(a) - distance(b))[0] ?? Math.floor(at);
    const isOpen = row.shades[cell] >= OPEN && near.length === 0;
    let [index, end] = [start(cell), start(cell + 1)];
    while (index < end && !(isOpen ? isUnknown(row, index) : has(row.accepted, index))) index++;
    point(row, index < end ? index : start(cell));
  }

  /** @param {Place} place */
  function nextAccepted({ row, index }) {
    for (const later of rows.slice(rows.indexOf(row))) {
      for (let at = later === row ? index + 1 : 0, end = wordsOf(later.length); at < end; at++) {
        if (has(later.accepted, at)) return point(later, at);
      }
    }
  }

  /** @type {(place: Place, more: number) => void} */
  const zoomBy = (place, more) => zoom(wordAt(place).slice(0, Math.max(0, prefix.length + more)));
  /** @type {(place: Place) => void} */
  const explainAt = (place) => explain?.(spell(wordAt(place)));
  /** @type {Partial<Record<string, (place: Place) => void>>} */
  const KEYS = {
    ArrowLeft: ({ row, index }) => point(row, index - 1),
    ArrowRight: ({ row, index }) => point(row, index + 1),
    ArrowUp: ({ row, index }) => point(rows[rows.indexOf(row) - 1], Math.floor(index / base)),
    ArrowDown: ({ row, index }) => point(rows[rows.indexOf(row) + 1], index * base),
    n: nextAccepted,
    "+": (place) => zoomBy(place, 1),
    "=": (place) => zoomBy(place, 1),
    "-": (place) => zoomBy(place, -1),
    Escape: () => zoom([]),
    Enter: explainAt,
  };

  // The map is drawn before the first wait, so it is there when the page has loaded.
  rows.forEach(draw);
  const dark = matchMedia("(prefers-color-scheme: dark)");
  // A map that its host has taken away must let go of its bitmaps.
  const redraw = () => (map.isConnected ? rows.forEach(draw) : dark.removeEventListener("change", redraw));
  dark.addEventListener("change", redraw);
  new ResizeObserver(redraw).observe(map);

  for (const [at, { accepted, decided }] of packed.entries()) {
    rows[at].accepted = await unpack(accepted);
    rows[at].decided = decided === null ? null : await unpack(decided);
  }
  for (const row of rows) {
    row.canvas.addEventListener("pointermove", (event) => pointAt(row, event));
    row.canvas.addEventListener("click", (event) => {
      pointAt(row, event);
      if (!cursor) return;
      if (row.canvas.clientWidth / view(row).count < EASY_CELL_WIDTH) zoomBy(cursor, lettersPerClick);
      else explainAt(cursor);
    });
  }
  map.addEventListener("focus", () => cursor ?? point(rows[0], 0));
  map.addEventListener("keydown", (event) => {
    const act = KEYS[event.key];
    if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act(cursor ?? { row: rows[0], index: 0 });
  });
  zoomOut.addEventListener("click", () => zoom(prefix.slice(0, -lettersPerClick)));
  explainButton.addEventListener("click", () => cursor && explainAt(cursor));
  map.ariaBusy = "false";
}
