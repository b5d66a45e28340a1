// The dialog that lists the user's drafts and the examples.
import { button, byId, fill, h, prose } from "../dom";
import { EXAMPLES, type Example } from "../work/examples";
import { clearNotice } from "../notice";
import { allDrafts, deleteDraft, saveDraft, type Draft } from "../work/drafts";
import { store } from "../work/store";
import { BLANK } from "../work/work";
import { connectDialog } from "./dialog";

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export function openExample({ note, ...work }: Example["opens"]) {
  store.open({ ...BLANK, ...work }, { note });
}

function card(title: string, detail: string, open: () => void) {
  const choose = () => {
    byId("open", HTMLDialogElement).close();
    clearNotice();
    open();
  };
  return button("card", choose, h("b", {}, title), h("span", {}, ...prose(detail)));
}

function draftItem({ work, ...stamp }: Draft) {
  const { name, text } = work.program;
  const firstLine = text.trimStart().slice(0, 60).split("\n")[0];
  const open = card(name, `${WHEN.format(stamp.time)} · ${firstLine}`, () =>
    store.open(work, { draft: stamp }),
  );
  const restore = button(
    "plain",
    () => {
      item.replaceWith(draftItem({ work, ...saveDraft(work) }));
    },
    "Undo",
  );
  const remove = button(
    "close",
    () => {
      deleteDraft(stamp);
      fill(item, h("span.note", {}, `${name} is deleted.`), restore);
      restore.focus();
    },
    "×",
  );
  remove.ariaLabel = `Delete the draft ${name} of ${WHEN.format(stamp.time)}`;
  const item = h("li.draft", {}, open, remove);
  return item;
}

export function connectOpen() {
  const groups = Object.entries(EXAMPLES).flatMap(([group, examples]) => [
    h("h3", {}, group),
    h(
      "ul.cards",
      {},
      ...examples.map(({ title, summary, opens }) =>
        h(
          "li",
          {},
          card(title, summary, () => openExample(opens)),
        ),
      ),
    ),
  ]);
  fill(byId("examples", HTMLElement), ...groups);
  connectDialog("open", () => {
    store.save();
    const blank = h(
      "li",
      {},
      card("New program", "An empty editor. What you have now stays here.", () => store.open({ ...BLANK })),
    );
    fill(byId("drafts", HTMLElement), blank, ...allDrafts().map(draftItem));
  });
}
