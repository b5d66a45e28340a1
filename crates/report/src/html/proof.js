// The tree is a flat list of rows with levels, so that a deep proof makes no deep document.
const { roots, steps } = JSON.parse(document.getElementById("data").textContent);
const tree = document.getElementById("tree");
const source = document.getElementById("source");
const UNFOLDED_AT_START = 24;

const levelOf = (row) => Number(row.ariaLevel);
const premisesOf = (row) => steps[row.dataset.step][4];

function makeRows(indices, level) {
  return indices.map((index) => {
    const [claim, rule, , , premises] = steps[index];
    const row = document.createElement("div");
    const note = document.createElement("small");
    note.textContent = rule;
    row.append(claim, note);
    Object.assign(row, { role: "treeitem", ariaLevel: level, ariaSelected: false, tabIndex: -1 });
    if (premises.length > 0) row.ariaExpanded = false;
    row.dataset.step = index;
    row.style.setProperty("--indent", level - 1);
    return row;
  });
}

function unfold(row) {
  if (row.ariaExpanded !== "false") return [];
  const rows = makeRows(premisesOf(row), levelOf(row) + 1);
  row.ariaExpanded = true;
  row.after(...rows);
  return rows;
}

function fold(row) {
  row.ariaExpanded = false;
  while (row.nextSibling && levelOf(row.nextSibling) > levelOf(row)) row.nextSibling.remove();
}

function toggle(row) {
  if (row.ariaExpanded === "true") fold(row);
  else unfold(row);
}

function parentOf(row) {
  let above = row.previousSibling;
  while (above && levelOf(above) >= levelOf(row)) above = above.previousSibling;
  return above;
}

function choose(row) {
  for (const old of tree.querySelectorAll('[aria-selected="true"]')) {
    Object.assign(old, { ariaSelected: false, tabIndex: -1 });
  }
  Object.assign(row, { ariaSelected: true, tabIndex: 0 });
  for (const line of source.querySelectorAll(".lit")) line.classList.remove("lit");
  const [, , first, last] = steps[row.dataset.step];
  for (let line = first; line <= last; line++) source.children[line - 1].classList.add("lit");
  source.scrollTop = source.children[first - 1].offsetTop - source.clientHeight / 3;
}

const KEYS = {
  ArrowDown: (row) => row.nextSibling?.focus(),
  ArrowUp: (row) => row.previousSibling?.focus(),
  ArrowRight: (row) => (row.ariaExpanded === "true" ? row.nextSibling.focus() : unfold(row)),
  ArrowLeft: (row) => (row.ariaExpanded === "true" ? fold(row) : parentOf(row)?.focus()),
  Home: () => tree.firstChild.focus(),
  End: () => tree.lastChild.focus(),
  Enter: toggle,
  " ": toggle,
};

const rowOf = (event) => event.target.closest('[role="treeitem"]');
// A first click on an unfolded step only chooses it.
let wasChosen = false;
tree.addEventListener("pointerdown", (event) => (wasChosen = rowOf(event)?.ariaSelected === "true"));
tree.addEventListener("focusin", (event) => choose(rowOf(event)));
tree.addEventListener("click", (event) => {
  const row = rowOf(event);
  if (!row) return;
  choose(row);
  if (wasChosen) toggle(row);
  else unfold(row);
});
tree.addEventListener("keydown", (event) => {
  if (!KEYS[event.key]) return;
  event.preventDefault();
  KEYS[event.key](rowOf(event));
});

const queue = makeRows(roots, 1);
tree.append(...queue);
choose(tree.firstChild);
while (queue.length > 0 && tree.childElementCount < UNFOLDED_AT_START && levelOf(queue[0]) < 4) {
  queue.push(...unfold(queue.shift()));
}
