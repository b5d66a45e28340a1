// The dialog for what the command line has flags for.
import { byId, fill, h } from "../dom";
import type { Pane } from "../editor/pane";
import { MEBIBYTES, prefer, preferences, SECONDS } from "../work/preferences";
import { store } from "../work/store";
import { BLANK } from "../work/work";
import { connectDialog } from "./dialog";

export function connectSettings(pane: Pane) {
  const [entry, result, alphabet, emptyStack] = ["entry", "result", "alphabet", "empty-stack"].map((it) =>
    byId(it, HTMLInputElement),
  );
  const [seconds, mebibytes] = ["seconds", "mebibytes"].map((it) => byId(it, HTMLSelectElement));
  fill(seconds, ...SECONDS.map((it) => h("option", { value: String(it) }, `${it} seconds`)));
  fill(mebibytes, ...MEBIBYTES.map((it) => h("option", { value: String(it) }, `${it} MiB`)));

  connectDialog("settings", () => {
    const { settings } = store.work;
    [entry.value, result.value, alphabet.value] = [
      settings.entry,
      settings.result,
      settings.alphabet.join(" "),
    ];
    emptyStack.checked = settings.emptyStack;
    [seconds.value, mebibytes.value] = [preferences.limits.seconds, preferences.limits.mebibytes].map(String);
    void pane.examined.then(({ check }) => {
      fill(
        byId("symbols", HTMLDataListElement),
        ...(check?.symbols ?? []).map(([value]) => h("option", { value })),
      );
    });
  });

  byId("settings", HTMLDialogElement).onchange = () => {
    prefer({ limits: { seconds: Number(seconds.value), mebibytes: Number(mebibytes.value) } });
    store.update({
      settings: {
        entry: entry.value.trim() || BLANK.settings.entry,
        result: result.value.trim(),
        // As on the command line, but a comma that stands alone is a letter.
        alphabet: alphabet.value
          .split(/\s+/)
          .flatMap((it) => (it === "," ? it : it.split(",")))
          .filter(Boolean),
        emptyStack: emptyStack.checked,
      },
    });
  };

  // A setting changes answers, and may have come with a link. So it is never out of sight.
  store.listen((changed) => {
    if (!changed("settings")) return;
    const { settings } = store.work;
    const unusual = [
      settings.entry !== BLANK.settings.entry && `entry ${settings.entry}`,
      settings.result && `accepts with ${settings.result}`,
      settings.alphabet.length > 0 && `more letters ${settings.alphabet.join(" ")}`,
      settings.emptyStack && "by empty stack",
    ];
    fill(byId("unusual", HTMLElement), unusual.filter(Boolean).join(" · "));
  });
}
