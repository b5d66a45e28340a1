// All that the user has put on the page. Links and drafts store it, so later releases must go on
// reading what `readWork` reads today: a new field needs a default in BLANK.
import type { Settings, Source } from "library";

export const VIEWS = ["check", "words", "language", "rounds", "compare"] as const;
export type ViewName = (typeof VIEWS)[number];

export const MAX_LENGTH = 100_000;

export interface Work {
  program: Source;
  /** What it is compared with. */
  second: Source;
  settings: Settings;
  /** One on each line. */
  words: string;
  terms: string;
  areTerms: boolean;
  /** The word or term that is explained, from 1. */
  line: number;
  /** The lengths that are counted, and the greatest that is compared. */
  from: number;
  to: number;
  comparedTo: number;
  view: ViewName;
}

export const BLANK: Work = {
  program: { name: "program.cf", text: "" },
  second: { name: "second.re", text: "" },
  settings: { entry: "start", result: "", alphabet: [], emptyStack: false },
  words: "",
  terms: "",
  areTerms: false,
  line: 1,
  from: 0,
  to: 12,
  comparedTo: 16,
  view: "words",
};

/** `value`, if it has the shape of `model`, with the model's fields for those that it lacks. */
function shaped(value: unknown, model: unknown): unknown {
  if (value === undefined) return model;
  if (Array.isArray(model)) {
    if (Array.isArray(value) && value.every((it) => typeof it === "string")) return value;
  } else if (typeof model === "number") {
    if (Number.isInteger(value) && Number(value) >= 0 && Number(value) <= MAX_LENGTH) return value;
  } else if (typeof model === "object" && model) {
    if (typeof value === "object" && value) {
      const given = new Map(Object.entries(value));
      return Object.fromEntries(Object.entries(model).map(([key, it]) => [key, shaped(given.get(key), it)]));
    }
  } else if (typeof value === typeof model) return value;
  throw new TypeError("a field has the wrong type");
}

/** Throws unless `value` is such work. Lines end in `\n`, as in the editor. */
export function readWork(value: unknown): Work {
  const work = shaped(value, BLANK) as Work;
  if (work.program === BLANK.program || !VIEWS.includes(work.view)) throw new TypeError("it is no work");
  const plain = (text: string) => text.replace(/\r\n?/g, "\n");
  const source = ({ name, text }: Source) => ({ name, text: plain(text) });
  const { program, second, words, terms } = work;
  return {
    ...work,
    program: source(program),
    second: source(second),
    words: plain(words),
    terms: plain(terms),
  };
}

/** The words or the terms, whichever are shown. */
export const inputsOf = (work: Work) => (work.areTerms ? work.terms : work.words);
