// What a page's script needs of the place where it is shown: a file of its own, or the playground.

/**
 * @typedef {object} Host
 * @property {Document | ShadowRoot} root What holds the page's elements.
 * @property {(lines: [number, number]) => void} light Lights the source from the first of these lines to the last; none if they are 0.
 * @property {(word: string) => void} [explain] Goes to the proof of a word, if the host can.
 */

/** @type {(root: Host["root"], id: string) => HTMLElement} */
export const byId = (root, id) => /** @type {HTMLElement} */ (root.getElementById(id));

/**
 * @param {string} tag
 * @param {string} className
 * @param {(string | Node)[]} content
 */
export function element(tag, className, ...content) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...content);
  return made;
}

/** @type {Host} */
export const ownFile = {
  root: document,
  light([first, last]) {
    const source = byId(document, "source");
    for (const line of source.querySelectorAll(".lit")) line.classList.remove("lit");
    if (!first) return;
    for (let line = first; line <= last; line++) byId(document, `line-${line}`).classList.add("lit");
    source.scrollTop = byId(document, `line-${first}`).offsetTop - source.clientHeight / 3;
  },
};
