// A word is a length and an index in binary order. Zooming in fixes a prefix of every word shown.
const map = document.getElementById("map");
const output = document.getElementById("word");
const zoomOut = document.getElementById("zoom-out");
const BITS_PER_CLICK = 3;
const EASY_CELL_WIDTH = 16;

async function unpack(text) {
  if (text === null) return null;
  const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

const rows = [];
for (const { length, accepted, decided } of JSON.parse(document.getElementById("data").textContent)) {
  const canvas = document.createElement("canvas");
  const label = document.createElement("span");
  label.textContent = length;
  map.append(label, canvas);
  rows.push({ length, canvas, accepted: await unpack(accepted), decided: await unpack(decided) });
}

let prefix = "";
let cursor = null;

const has = (bitmap, index) => (bitmap[index >> 3] >> (index & 7)) & 1;
const wordOf = (row, index) => (row.length ? index.toString(2).padStart(row.length, "0") : "");
const isUnknown = (row, index) => row.decided !== null && !has(row.decided, index);

/** The words of a row that are in view: the first, and how many. */
function view(row) {
  const first = parseInt(prefix.padEnd(row.length, "0").slice(0, row.length) || "0", 2);
  return [first, 2 ** Math.max(row.length - prefix.length, 0)];
}

function draw(row) {
  const { canvas } = row;
  const width = (canvas.width = Math.max(1, Math.round(canvas.clientWidth * devicePixelRatio)));
  const height = (canvas.height = 20);
  const pen = canvas.getContext("2d");
  const paint = (name, alpha, left, right) => {
    pen.fillStyle = getComputedStyle(map).getPropertyValue(name);
    pen.globalAlpha = alpha;
    pen.fillRect(left, 0, right - left, height);
  };
  const [first, count] = view(row);
  const cells = Math.min(count, 2 ** Math.floor(Math.log2(width)));
  const perCell = count / cells;
  const edge = (cell) => Math.round((cell * width) / cells);
  for (let cell = 0; cell < cells; cell++) {
    let [accepted, unknown] = [0, 0];
    for (let index = first + cell * perCell, end = index + perCell; index < end; index++) {
      accepted += has(row.accepted, index);
      unknown += isUnknown(row, index);
    }
    const right = edge(cell + 1) - (width / cells >= 6 ? 1 : 0);
    paint(unknown ? "--unknown" : "--rejected", 1, edge(cell), right);
    if (accepted) paint("--accepted", 0.35 + (0.65 * accepted) / perCell, edge(cell), right);
  }
  if (cursor?.row === row) {
    const cell = Math.floor((cursor.index - first) / perCell);
    Object.assign(pen, { globalAlpha: 1, lineWidth: 2, strokeStyle: getComputedStyle(map).getPropertyValue("--cursor") });
    pen.strokeRect(edge(cell), 1, edge(cell + 1) - edge(cell), height - 2);
  }
}

function zoom(to) {
  prefix = to;
  zoomOut.hidden = prefix === "";
  zoomOut.textContent = `Zoom out from ${prefix}…`;
  rows.forEach(draw);
}

function point(row, index) {
  if (!row || index < 0 || index >= 2 ** row.length) return;
  const previous = cursor?.row;
  const word = wordOf(row, index);
  const verdict = has(row.accepted, index) ? "accepted" : isUnknown(row, index) ? "not decided" : "rejected";
  cursor = { row, index };
  output.textContent = `${word || "the empty word"} is ${verdict}`;
  if (!word.startsWith(prefix) && !prefix.startsWith(word)) zoom(word.slice(0, prefix.length));
  if (previous && previous !== row) draw(previous);
  draw(row);
}

/** Where several words share a pixel, an accepted one speaks for them. */
function pointAt(row, event) {
  const [first, count] = view(row);
  const { left, width } = row.canvas.getBoundingClientRect();
  const start = first + Math.min(count - 1, Math.max(0, Math.floor(((event.clientX - left) / width) * count)));
  const end = Math.min(first + count, start + Math.floor(count / width));
  let index = start;
  while (index < end && !has(row.accepted, index)) index++;
  point(row, index < end ? index : start);
}

function nextAccepted({ row, index }) {
  for (const later of rows.slice(rows.indexOf(row))) {
    for (let at = later === row ? index + 1 : 0; at < 2 ** later.length; at++) {
      if (has(later.accepted, at)) return point(later, at);
    }
  }
}

const zoomBy = (bits) => zoom(wordOf(cursor.row, cursor.index).slice(0, Math.max(0, prefix.length + bits)));
const KEYS = {
  ArrowLeft: ({ row, index }) => point(row, index - 1),
  ArrowRight: ({ row, index }) => point(row, index + 1),
  ArrowUp: ({ row, index }) => point(rows[rows.indexOf(row) - 1], index >> 1),
  ArrowDown: ({ row, index }) => point(rows[rows.indexOf(row) + 1], index * 2),
  n: nextAccepted,
  "+": () => zoomBy(1),
  "=": () => zoomBy(1),
  "-": () => zoomBy(-1),
  Escape: () => zoom(""),
};

for (const row of rows) {
  row.canvas.addEventListener("pointermove", (event) => pointAt(row, event));
  row.canvas.addEventListener("click", (event) => {
    pointAt(row, event);
    if (row.canvas.clientWidth / view(row)[1] < EASY_CELL_WIDTH) zoomBy(BITS_PER_CLICK);
  });
}
map.addEventListener("focus", () => cursor ?? point(rows[0], 0));
map.addEventListener("keydown", (event) => {
  if (!KEYS[event.key] || !cursor || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  KEYS[event.key](cursor);
});
zoomOut.addEventListener("click", () => zoom(prefix.slice(0, -BITS_PER_CLICK)));
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => zoom(prefix));
new ResizeObserver(() => zoom(prefix)).observe(map);
