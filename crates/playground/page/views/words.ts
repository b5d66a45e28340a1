// The views Words and Algorithm 1, which share their list of inputs.
import { showRounds } from "report/rounds.js";
import { namedAfter } from "../work/files";
import { embed } from "./embed";
import { explain } from "./explanation";
import { chosenInput, inputList } from "./input-list";
import { saveBar, saveDocument, saveText } from "./saving";
import type { View } from "./view";

const shared = {
  controls: [inputList.element],
  dependsOn: (changed) => changed("words", "terms", "areTerms", "line"),
  leave: () => inputList.leave(),
} satisfies Partial<View>;

export const words: View = {
  ...shared,
  show(area, pane) {
    inputList.decide(pane);
    explain(area, pane, chosenInput());
  },
};

export const rounds: View = {
  ...shared,
  show(area, pane) {
    inputList.decide(pane);
    const input = chosenInput();
    area.show(pane, async (answer) => {
      if (!(await answer.checked(pane))) return;
      await answer.ask({ kind: "rounds", input }, (part) => {
        if (part.kind !== "page") return;
        embed(answer, part.html, { pane, show: showRounds });
        const page = saveText("This as a page", namedAfter(pane.source, "rounds.html"), part.html);
        answer.add(saveBar(...saveDocument("facts", pane.source, { kind: "facts", input }), page));
      });
    });
  },
};
