// The dialog with a link to what is on the page.
import { byId } from "../dom";
import { notify } from "../notice";
import { LinkError, writeLink } from "../work/link";
import { store } from "../work/store";
import { connectDialog } from "./dialog";

/** Some mail and chat programs cut a link that is longer. */
const SAFE_LENGTH = 2000;

export function connectShare() {
  const [link, copy, said] = [
    byId("link", HTMLInputElement),
    byId("copy", HTMLButtonElement),
    byId("copied", HTMLElement),
  ];
  link.onfocus = () => link.select();
  copy.onclick = async () => {
    try {
      await navigator.clipboard.writeText(link.value);
      said.textContent = "Copied.";
    } catch {
      // A page that did not come by HTTPS has no clipboard.
      link.focus();
      said.textContent = "The link is selected: copy it as you would any text.";
    }
  };
  connectDialog("share", async () => {
    try {
      link.value = await writeLink(store.work);
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
      notify(error.message);
      return false;
    }
    const { length } = link.value;
    said.textContent =
      length > SAFE_LENGTH
        ? `It has ${length.toLocaleString("en")} characters. Some mail and chat programs cut so long a link.`
        : "";
    return true;
  });
}
