// Each statement is on the page from the start, as a chip in one or two places. The slider only hides chips, so nothing moves.
import { showTape, spellOut } from "./beside.js";
import { byId, element } from "./host.js";

/**
 * @typedef {object} Statement
 * @property {string} text
 * @property {number} round
 * @property {string} cause
 * @property {[number, number]} lines
 * @property {number[]} premises
 * @property {[number, number][]} marks
 */

/** @param {Element} within */
const chipsIn = (within) => /** @type {HTMLElement[]} */ ([...within.querySelectorAll(".chip")]);
/** @param {Element} within */
const shownIn = (within) => chipsIn(within).filter((chip) => !chip.classList.contains("later"));
/** @param {HTMLElement} chip */
const indexOf = (chip) => Number(chip.dataset.index);

/** @type {Record<string, (at: number, count: number) => number>} */
const MOVES = {
  ArrowRight: (at) => at + 1,
  ArrowDown: (at) => at + 1,
  ArrowLeft: (at) => at - 1,
  ArrowUp: (at) => at - 1,
  Home: () => 0,
  End: (_, count) => count - 1,
};

/** @param {import("./host.js").Host} host */
export function showRounds({ root, light }) {
  /** @type {{ statements: Statement[], legend: import("./beside.js").Legend }} */
  const { statements, legend } = JSON.parse(byId(root, "data").textContent ?? "");
  const slider = /** @type {HTMLInputElement} */ (byId(root, "round"));
  const sections = [...root.querySelectorAll(".choices")];
  const chips = sections.flatMap(chipsIn);

  /** @type {number | undefined} */
  let chosen;

  /** Tab stops once in each section: at the chosen statement, or else at the first new one. */
  function setTabStops() {
    for (const chip of chips) chip.tabIndex = -1;
    for (const shown of sections.map(shownIn)) {
      const stop = shown.find((it) => indexOf(it) === chosen) ?? shown.find((it) => it.classList.contains("new")) ?? shown[0];
      if (stop) stop.tabIndex = 0;
    }
  }

  /** @param {number} round */
  function showRound(round) {
    slider.valueAsNumber = round;
    const [now, last] = [slider.valueAsNumber, Number(slider.max)];
    for (const chip of chips) {
      chip.classList.toggle("later", statements[indexOf(chip)].round > now);
      chip.classList.toggle("new", statements[indexOf(chip)].round === now);
    }
    // On a phone, the triangle is wider than the page.
    const [frame, first] = [".scrolls", ".scrolls .new"].map((it) => root.querySelector(it));
    if (frame && first) frame.scrollLeft += first.getBoundingClientRect().left - frame.getBoundingClientRect().left - frame.clientWidth / 2;
    const count = statements.filter((it) => it.round === now).length;
    const soFar = statements.filter((it) => it.round <= now).length;
    byId(root, "status").textContent = `Round ${now} of ${last}: ${count} new statement${count === 1 ? "" : "s"}, ${soFar} in all`;
    byId(root, "back").ariaDisabled = String(now === 0);
    byId(root, "on").ariaDisabled = String(now === last);
    choose(chosen !== undefined && statements[chosen].round <= now ? chosen : undefined);
  }

  /** @param {number} index */
  function premiseButton(index) {
    const button = element("button", "chip premise", statements[index].text, element("sub", "", String(statements[index].round)));
    button.addEventListener("click", () => chipsIn(byId(root, "calls")).find((chip) => indexOf(chip) === index)?.focus());
    return button;
  }

  /** @param {Statement} statement */
  function why({ text, round, cause, premises }) {
    const from = premises.length > 0 ? "from" : "and needs no other statement.";
    return [element("p", "", element("code", "", text), ` is confirmed in round ${round}, ${cause}, ${from}`), ...premises.map(premiseButton)];
  }

  /** @param {number | undefined} index */
  function choose(index) {
    chosen = index;
    const statement = index === undefined ? undefined : statements[index];
    const premises = new Set(statement?.premises);
    for (const chip of chips) {
      chip.ariaPressed = String(indexOf(chip) === index);
      chip.classList.toggle("premise", premises.has(indexOf(chip)));
    }
    setTabStops();
    byId(root, "why").replaceChildren(...(statement ? why(statement) : []));
    spellOut(root, legend, (statement ? byId(root, "why") : byId(root, "summary")).innerText);
    showTape(root, legend, statement?.marks ?? []);
    light(statement?.lines ?? [0, 0]);
  }

  function connect() {
    slider.addEventListener("input", () => showRound(slider.valueAsNumber));
    byId(root, "back").addEventListener("click", () => showRound(slider.valueAsNumber - 1));
    byId(root, "on").addEventListener("click", () => showRound(slider.valueAsNumber + 1));
    for (const section of sections) {
      for (const chip of chipsIn(section)) {
        // Safari gives no focus to a button that is clicked.
        for (const type of ["focus", "click"]) chip.addEventListener(type, () => choose(indexOf(chip)));
        chip.addEventListener("keydown", (event) => {
          if (!Object.hasOwn(MOVES, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
          event.preventDefault();
          const shown = shownIn(section);
          shown[MOVES[event.key](shown.indexOf(chip), shown.length)]?.focus();
        });
      }
    }
    showRound(0);
  }

  if (statements.length > 0) connect();
  else showTape(root, legend, []);
}
