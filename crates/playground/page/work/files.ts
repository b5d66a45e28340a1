// Files into the page, and out of it.
import type { Source } from "library";
import { h } from "../dom";
import { Engine } from "../engine/engine";
import { clearNotice, notify } from "../notice";
import { store } from "./store";
import { BLANK } from "./work";

export type Side = "program" | "second";

/** A draft of this size still fits the browser's storage. */
const MAX_BYTES = 2 << 20;

const reader = new Engine();

export function download(name: string, text: string) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The program's name with another ending, as in `dyck.proof.json`. */
export const namedAfter = ({ name }: Source, ending: string) => `${name.replace(/\.[^.]*$/, "")}.${ending}`;

function show(side: Side, source: Source) {
  const { work } = store;
  // A file that is opened again has been corrected, and should meet the same words.
  const isAgain = side === "second" || source.name === work.program.name;
  const kept = { second: work.second, view: work.view, areTerms: /\.(ari|trs)$/i.test(source.name) };
  clearNotice();
  store.open({ ...(isAgain ? work : { ...BLANK, ...kept }), [side]: source });
  // This makes it a draft.
  store.update({ [side]: source });
}

async function openFile(side: Side, file: File) {
  const refuse = (cause: string) => notify(`${file.name} is not opened: ${cause}.`);
  if (file.size > MAX_BYTES) {
    const size = (Math.ceil((10 * file.size) / 2 ** 20) / 10).toLocaleString("en");
    refuse(
      `it has ${size} MiB, and the playground takes up to ${MAX_BYTES >> 20} MiB. The command line takes up to 64`,
    );
    return;
  }
  const bytes = await file.arrayBuffer().catch(() => undefined);
  if (!bytes) {
    refuse("it cannot be read, or is a folder");
    return;
  }
  await reader.ask(new Uint8Array(bytes), new AbortController().signal, (part) => {
    if (part.kind === "text") show(side, { name: file.name, text: part.text.replace(/\r\n?/g, "\n") });
    if (part.kind === "notText") refuse(part.line > 1 ? `on line ${part.line}, ${part.cause}` : part.cause);
    if (part.kind === "problems") refuse(part.problems[0].message);
  });
}

export function chooseFile(side: Side) {
  const picker = h("input", { type: "file" });
  picker.onchange = () => {
    if (picker.files?.length) void openFile(side, picker.files[0]);
  };
  picker.click();
}

/** A file may be dropped anywhere. It is the second program only if it lands on that. */
export function acceptDrops() {
  const sideOf = ({ target }: Event) =>
    target instanceof Element && target.closest(".second") ? "second" : "program";
  const on = (
    type: "dragover" | "dragleave" | "drop",
    listen: (event: DragEvent, files: FileList) => void,
  ) => {
    const listener = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      // Otherwise the browser would leave the page for the file, or the editor would paste its bytes.
      event.preventDefault();
      event.stopPropagation();
      delete document.body.dataset.drop;
      listen(event, event.dataTransfer.files);
    };
    addEventListener(type, listener, { capture: true });
  };
  on("dragover", (event) => (document.body.dataset.drop = sideOf(event)));
  on("dragleave", () => undefined);
  on("drop", (event, files) => {
    if (files.length === 1) void openFile(sideOf(event), files[0]);
    else notify("Drop one file at a time. To compare two, drop the second on its editor under Compare.");
  });
}
