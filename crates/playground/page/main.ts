// The page starts here. Its parts meet only in `work/store.ts`: each changes the work there, and
// hears of changes from there. A view then asks `engine/` for its answer.
import { connectDialog } from "./dialogs/dialog";
import { connectOpen, openExample } from "./dialogs/open";
import { connectSettings } from "./dialogs/settings";
import { connectShare } from "./dialogs/share";
import { byId, fill, h, prose } from "./dom";
import { Pane } from "./editor/pane";
import { compileLibrary } from "./engine/engine";
import { stopAll } from "./engine/lane";
import { connectFrame } from "./frame";
import { clearNotice, notify } from "./notice";
import { connectTabs } from "./views/tabs";
import { FIRST_EXAMPLE } from "./work/examples";
import { acceptDrops } from "./work/files";
import { LinkError, readLink } from "./work/link";
import { store } from "./work/store";

/** Says whether the address had a link that could be read. */
async function openLink() {
  const { hash } = location;
  if (!hash) return false;
  try {
    const work = await readLink(hash);
    clearNotice();
    store.open(work, { isLink: true });
    return true;
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    notify(error.message);
    return false;
  }
}

// The download begins at once. If it fails, the first answer says so.
compileLibrary().catch(() => undefined);

const note = h("p.example-note");
const pane = new Pane("program", { bar: note, status: h("span.note", { id: "unusual" }) });
byId("divider", HTMLElement).before(pane.element);
store.listen((changed) => {
  if (changed("program")) document.title = `${store.work.program.name} · consfree playground`;
  if (changed("program")) fill(note, ...(store.note ? prose(store.note) : []));
});

connectTabs(pane);
connectOpen();
connectSettings(pane);
connectShare();
connectDialog("guide");
connectFrame();
acceptDrops();
byId("stop", HTMLButtonElement).onclick = stopAll;
addEventListener("hashchange", () => void openLink());

void openLink().then((isOpen) => {
  if (!isOpen && !store.resume()) openExample(FIRST_EXAMPLE.opens);
});
