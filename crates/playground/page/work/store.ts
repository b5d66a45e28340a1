// The work that is on the page. Everything else changes it here, and hears of changes from here.
import { notify } from "../notice";
import { allDrafts, hasUnsavedDrafts, saveDraft, type Stamp } from "./drafts";
import { loadWith, remove, save } from "./storage";
import { BLANK, readWork, type Work } from "./work";

/** Says whether any of these fields has changed. */
export type Changed = (...fields: (keyof Work)[]) => boolean;

/** An example or a link becomes a draft once one of these changes. */
const TYPED: (keyof Work)[] = ["program", "second", "words", "terms"];
/** In milliseconds. It is short, so that the text is safe before any long work on it begins. */
const SAVE_DELAY = 100;

class Store {
  work = BLANK;
  /** What to look at, if the work began as an example. */
  note = "";
  #draft: Stamp | undefined;
  #isEdited = false;
  #timer: number | undefined;
  #listeners: ((changed: Changed, isReplaced: boolean) => void)[] = [];

  listen(listener: (changed: Changed, isReplaced: boolean) => void) {
    this.#listeners.push(listener);
  }

  update(changes: Partial<Work>) {
    const changed: Changed = (...fields) => fields.some((it) => it in changes);
    this.work = { ...this.work, ...changes };
    this.#isEdited ||= changed(...TYPED) || (!!this.#draft && changed("settings"));
    // The address no longer says what the page holds, and a reload must not go back to it.
    if (location.hash) history.replaceState(null, "", location.pathname + location.search);
    this.#timer ??= window.setTimeout(() => this.save(), SAVE_DELAY);
    for (const listener of this.#listeners) listener(changed, false);
  }

  /** Has every answer worked out anew. */
  refresh() {
    for (const listener of this.#listeners) listener(() => true, false);
  }

  /** Puts other work on the page. What was there stays among the drafts. */
  open(work: Work, { note = "", draft, isLink }: { note?: string; draft?: Stamp; isLink?: boolean } = {}) {
    if (this.#isEdited) this.save();
    [this.work, this.note, this.#draft] = [work, note, draft];
    if (!isLink) history.replaceState(null, "", location.pathname + location.search);
    this.save();
    for (const listener of this.#listeners) listener(() => true, true);
  }

  /** Opens what this tab had before a reload, or else the latest draft. Says whether there was any. */
  resume() {
    const kept = loadWith("sessionStorage", "tab", ({ work, note, draft }) => ({
      work: readWork(work),
      note: String(note),
      draft: draft as Stamp | undefined,
    }));
    const latest = kept ? undefined : allDrafts().at(0);
    if (kept) this.open(kept.work, kept);
    else if (latest) this.open(latest.work, { draft: { key: latest.key, time: latest.time } });
    return !!(kept ?? latest);
  }

  save() {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    // Before anything is open, there is nothing to put in place of what the tab has kept.
    if (this.work === BLANK) return;
    const wasSafe = !hasUnsavedDrafts();
    if (this.#isEdited) this.#draft = saveDraft(this.work, this.#draft);
    this.#isEdited = false;
    const tab = { work: this.work, note: this.note, draft: this.#draft };
    if (!save("sessionStorage", "tab", tab)) remove("sessionStorage", "tab");
    if (wasSafe && hasUnsavedDrafts()) {
      notify(
        "The browser's storage is full or switched off, so your text lasts only until you close this page. Download it to keep it.",
      );
    }
  }
}

export const store = new Store();

addEventListener("pagehide", () => store.save());
addEventListener("beforeunload", (event) => {
  store.save();
  if (hasUnsavedDrafts()) event.preventDefault();
});
