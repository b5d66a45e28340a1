// All work that the user has changed, each under a key of its own. Only the user deletes one.
import { keys, loadWith, remove, save } from "./storage";
import { readWork, type Work } from "./work";

export interface Stamp {
  key: string;
  /** When it was last saved. */
  time: number;
}

export interface Draft extends Stamp {
  work: Work;
}

const PREFIX = "draft:";

/** Those that the storage refused. They last until the page is closed. */
const unsaved = new Map<string, Draft>();

const find = (key: string) =>
  unsaved.get(key) ??
  loadWith("localStorage", key, ({ time, work }) => ({ key, time: Number(time), work: readWork(work) }));

export const hasUnsavedDrafts = () => unsaved.size > 0;

/** The latest first. */
export function allDrafts(): Draft[] {
  const stored = keys("localStorage").filter((it) => it.startsWith(PREFIX));
  return [...new Set([...stored, ...unsaved.keys()])]
    .flatMap((it) => find(it) ?? [])
    .sort((a, b) => b.time - a.time);
}

/** Replaces the draft with the stamp `last`, unless another tab has changed that since. Both are kept then. */
export function saveDraft(work: Work, last?: Stamp): Stamp {
  const isOwn = last && find(last.key)?.time === last.time;
  const time = Math.max(Date.now(), (last?.time ?? 0) + 1);
  const key = isOwn ? last.key : `${PREFIX}${time}-${Math.random().toString(36).slice(2)}`;
  if (save("localStorage", key, { time, work })) unsaved.delete(key);
  else unsaved.set(key, { key, time, work });
  return { key, time };
}

export function deleteDraft({ key }: Stamp) {
  unsaved.delete(key);
  remove("localStorage", key);
}
