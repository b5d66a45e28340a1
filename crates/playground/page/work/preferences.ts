// What belongs to the reader, and so is in no link. A link cannot make the browser work harder.
import type { Limits } from "library";
import { loadWith, save } from "./storage";

export const SECONDS = [2, 10, 60, 600];
export const MEBIBYTES = [64, 256, 512, 1024];

interface Preferences {
  limits: Limits;
  /** Without one, the system's is used. */
  theme: "light" | "dark" | undefined;
  hasClosedIntroduction: boolean;
}

function read({ limits, theme, hasClosedIntroduction }: Record<string, unknown>): Preferences {
  const { seconds, mebibytes } = (limits ?? {}) as Partial<Limits>;
  return {
    limits: {
      seconds: SECONDS.find((it) => it === seconds) ?? 10,
      mebibytes: MEBIBYTES.find((it) => it === mebibytes) ?? 512,
    },
    theme: theme === "light" || theme === "dark" ? theme : undefined,
    hasClosedIntroduction: hasClosedIntroduction === true,
  };
}

export const preferences = loadWith("localStorage", "preferences", read) ?? read({});

export function prefer(changes: Partial<Preferences>) {
  save("localStorage", "preferences", Object.assign(preferences, changes));
}
