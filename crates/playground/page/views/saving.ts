// Buttons that download what backs an answer.
import type { Job, Source } from "library";
import { button, capitalised, h, type Content } from "../dom";
import { Lane } from "../engine/lane";
import { notify } from "../notice";
import { download, namedAfter } from "../work/files";

const lane = new Lane();

export const saveBar = (...buttons: Content[]) => h("p.save", {}, h("span.note", {}, "Download"), ...buttons);

export const saveText = (label: string, name: string, text: string) =>
  button("plain", () => download(name, text), label);

/** The document is made only if it is asked for. Gives its button, and a place for what `verify` says of it. */
export function saveDocument(noun: string, program: Source, job: Job) {
  const name = namedAfter(program, `${noun}.json`);
  const verification = h("span.note.verification", { role: "status" });
  const refuse = ({ message }: { message: string }) => notify(`${name} is not made: ${message}.`);
  const save = () =>
    lane.start(async ({ ask }) => {
      await ask(program, job, (part) => {
        if (part.kind === "problems") refuse(part.problems[0]);
        if (part.kind !== "document") return;
        download(name, part.json);
        if (part.verification)
          verification.textContent = `The checker, which is apart from the engine, says: ${part.verification}.`;
      });
    }, refuse);
  return [button("plain", save, `${capitalised(noun)} as JSON`), verification];
}
