// A message about something that the user did, at the foot of the window. It stays until it is closed.
import { button, byId, fill, h, prose, type Content } from "./dom";

const notice = byId("notice", HTMLElement);

export function clearNotice() {
  fill(notice);
}

export function notify(message: string, action?: Content) {
  const close = Object.assign(button("close", clearNotice, "×"), { ariaLabel: "Close this message" });
  fill(notice, h("p", {}, ...prose(message)), action, close);
}
