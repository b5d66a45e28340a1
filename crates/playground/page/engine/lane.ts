// A long count must not hold up the check of what is being typed. So each runs in a lane of its own.
// All lanes share one line of progress, and one Stop button.
import type { Job, Part, Problem, Question, Source } from "library";
import { byId } from "../dom";
import { preferences } from "../work/preferences";
import { store } from "../work/store";
import { Engine, unknown } from "./engine";

/** Both of these throw once the task is no longer wanted, which ends it. */
export interface Task {
  ask: (program: Source, job: Job, onPart: (part: Part) => void) => Promise<void>;
  wait: <Value>(promise: Promise<Value>) => Promise<Value>;
}

const STOPPED: Problem = { ...unknown("you stopped the work"), code: "stopped" };

/** In milliseconds. Most work is over before this, and should not make the page blink. */
const QUIET = 500;

const activity = byId("activity", HTMLElement);
const progress = byId("progress", HTMLElement);
const running = new Map<AbortController, { stop: () => void; isLong: boolean }>();

function showActivity() {
  document.body.toggleAttribute("data-busy", running.size > 0);
  activity.hidden = ![...running.values()].some((it) => it.isLong);
}

export function stopAll() {
  for (const { stop } of [...running.values()]) stop();
}

export const pause = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** With the settings and the limits as they are now. */
export const question = (program: Source, job: Job): Question => ({
  program,
  job,
  settings: store.work.settings,
  limits: preferences.limits,
});

/** It has a worker of its own, and does one task at a time. */
export class Lane {
  #engine = new Engine();
  #current = new AbortController();

  cancel() {
    this.#current.abort();
    running.delete(this.#current);
    showActivity();
  }

  /** Drops the task before it. `onStop` is told if the user stops this one. */
  start(work: (task: Task) => Promise<void>, onStop: (problem: Problem) => void) {
    this.cancel();
    const own = (this.#current = new AbortController());
    const stop = () => {
      this.cancel();
      onStop(STOPPED);
    };
    const entry = { stop, isLong: false };
    running.set(own, entry);
    progress.textContent = "Working";
    showActivity();
    setTimeout(() => {
      entry.isLong = true;
      showActivity();
    }, QUIET);
    work(this.#task(own.signal))
      .catch((error: unknown) => {
        if (!own.signal.aborted) reportError(error);
      })
      .finally(() => {
        running.delete(own);
        showActivity();
      });
  }

  #task(signal: AbortSignal): Task {
    return {
      ask: (program, job, onPart) => {
        return this.#engine.ask(question(program, job), signal, (part) => {
          if (part.kind === "progress") progress.textContent = `Length ${part.length.toLocaleString("en")}`;
          else onPart(part);
        });
      },
      wait: async (promise) => {
        const value = await promise;
        signal.throwIfAborted();
        return value;
      },
    };
  }
}
