// The tabs, and which view is worked out when.
import { byId, fill } from "../dom";
import type { Pane } from "../editor/pane";
import { store } from "../work/store";
import { VIEWS, type ViewName } from "../work/work";
import { Area } from "./area";
import { check } from "./check";
import { compare } from "./compare";
import { language } from "./language";
import type { View } from "./view";
import { rounds, words } from "./words";

const BY_NAME: Record<ViewName, View> = { check, words, language, rounds, compare };
const MOVES = new Map([
  ["ArrowLeft", -1],
  ["ArrowRight", 1],
]);

export function connectTabs(pane: Pane) {
  const panel = byId("view", HTMLElement);
  const area = new Area();
  const tabs = VIEWS.map((view, at) => {
    const tab = byId(`tab-${view}`, HTMLButtonElement);
    tab.onclick = () => store.update({ view });
    tab.onkeydown = ({ key, altKey, metaKey }) => {
      const move = altKey || metaKey ? undefined : MOVES.get(key);
      const next = move ? tabs.at((at + move) % tabs.length) : undefined;
      next?.focus();
      next?.click();
    };
    return tab;
  });

  let shown: ViewName | undefined;
  store.listen((changed) => {
    const { view: name } = store.work;
    const view = BY_NAME[name];
    if (name !== shown) {
      const hadFocus = panel.contains(document.activeElement);
      if (shown) BY_NAME[shown].leave?.();
      area.clear();
      fill(panel, ...view.controls, area.element);
      panel.scrollTop = 0;
      panel.setAttribute("aria-labelledby", `tab-${name}`);
      tabs.forEach((tab, at) => {
        tab.ariaSelected = String(VIEWS[at] === name);
        tab.tabIndex = VIEWS[at] === name ? 0 : -1;
        if (hadFocus && VIEWS[at] === name) tab.focus();
      });
    }
    if (name !== shown || changed("program", "settings") || view.dependsOn?.(changed)) {
      pane.editor.light([]);
      view.show(area, pane);
    }
    shown = name;
  });
}
