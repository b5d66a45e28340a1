// The browser's storage, which may be full or switched off. If it is off, even reading `window.localStorage` throws.

type Kind = "localStorage" | "sessionStorage";

/** Other pages on the host share the storage. */
const PREFIX = "consfree:";

function attempt<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

const load = (kind: Kind, key: string) =>
  attempt<unknown>(() => JSON.parse(window[kind].getItem(PREFIX + key) ?? ""));

/** Says whether it could. */
export const save = (kind: Kind, key: string, value: unknown) =>
  attempt(() => {
    window[kind].setItem(PREFIX + key, JSON.stringify(value));
    return true;
  }) ?? false;

export function remove(kind: Kind, key: string) {
  attempt(() => window[kind].removeItem(PREFIX + key));
}

export function keys(kind: Kind) {
  const all = attempt(() => Object.keys(window[kind])) ?? [];
  return all.filter((it) => it.startsWith(PREFIX)).map((it) => it.slice(PREFIX.length));
}

/** What `read` makes of a stored value, unless it is missing or `read` throws. */
export function loadWith<Value>(kind: Kind, key: string, read: (fields: Record<string, unknown>) => Value) {
  const value = load(kind, key);
  return typeof value === "object" && value ? attempt(() => read({ ...value })) : undefined;
}
