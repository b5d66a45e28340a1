// What is around the work: the theme, the introduction, and the divider between the two halves.
import { byId } from "./dom";
import { prefer, preferences } from "./work/preferences";
import { store } from "./work/store";

function connectTheme() {
  const toggle = byId("theme", HTMLButtonElement);
  const system = matchMedia("(prefers-color-scheme: dark)");
  const isDark = () => (preferences.theme ? preferences.theme === "dark" : system.matches);
  const show = () => {
    document.documentElement.style.colorScheme = preferences.theme ?? "";
    toggle.ariaPressed = String(isDark());
  };
  toggle.onclick = () => {
    // Going back to the system's theme follows the system again.
    prefer({ theme: isDark() !== system.matches ? undefined : isDark() ? "light" : "dark" });
    show();
    // The map is a canvas, which must be painted anew.
    if (store.work.view === "language") store.update({ to: store.work.to });
  };
  system.onchange = show;
  show();
}

function connectIntroduction() {
  const introduction = byId("introduction", HTMLElement);
  introduction.hidden = preferences.hasClosedIntroduction;
  byId("close-introduction", HTMLButtonElement).onclick = () => {
    introduction.hidden = true;
    prefer({ hasClosedIntroduction: true });
  };
}

function connectDivider() {
  const divider = byId("divider", HTMLElement);
  const move = (percent: number) => {
    divider.ariaValueNow = String(Math.round(Math.min(75, Math.max(20, percent))));
    document.body.style.setProperty("--divide", `${divider.ariaValueNow}%`);
  };
  divider.onpointerdown = (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  };
  divider.onpointermove = ({ pointerId, clientX }) => {
    if (divider.hasPointerCapture(pointerId)) move((100 * clientX) / innerWidth);
  };
  divider.onkeydown = ({ key }) => {
    move(Number(divider.ariaValueNow) + (key === "ArrowRight" ? 2 : key === "ArrowLeft" ? -2 : 0));
  };
}

export function connectFrame() {
  connectTheme();
  connectIntroduction();
  connectDivider();
}
