// What each tab has.
import type { Pane } from "../editor/pane";
import type { Changed } from "../work/store";
import type { Area } from "./area";

export interface View {
  /** They stand above the answer, and stay while it changes. */
  controls: HTMLElement[];
  /** Whether a change calls for a new answer. One of the program or the settings always does. */
  dependsOn?: (changed: Changed) => boolean;
  show: (area: Area, pane: Pane) => void;
  /** Ends any work that it does outside the area. */
  leave?: () => void;
}
