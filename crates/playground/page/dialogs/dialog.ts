// The dialogs, whose fixed parts are in index.html.
import { byId } from "../dom";

/** The button `show-ID` opens the dialog `ID`, once `prepare` has filled it. */
export function connectDialog(id: string, prepare?: (dialog: HTMLDialogElement) => unknown) {
  const dialog = byId(id, HTMLDialogElement);
  byId(`show-${id}`, HTMLButtonElement).onclick = async () => {
    if ((await prepare?.(dialog)) !== false) dialog.showModal();
  };
  // Its content covers it, so only the backdrop is the dialog itself.
  dialog.onpointerdown = ({ target }) => {
    if (target === dialog) dialog.close();
  };
}
