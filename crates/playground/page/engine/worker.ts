// Runs the library, which posts the parts of each answer itself.
import { answer, decode, initSync, type InitOutput, type Question } from "library";

/** The compiled library comes first. Bytes are a file to read as text. */
export type Request = WebAssembly.Module | Uint8Array | Question;

/** The last message about a request. */
export type End = { kind: "done"; memory: number } | { kind: "trap"; isOutOfStack: boolean };

let library: InitOutput | undefined;

function serve(request: Request): End | undefined {
  if (request instanceof Uint8Array) decode(request);
  else if ("job" in request) answer(request);
  else {
    library = initSync({ module: request });
    return undefined;
  }
  return { kind: "done", memory: library?.memory.buffer.byteLength ?? 0 };
}

onmessage = ({ data }: MessageEvent<Request>) => {
  let end: End | undefined;
  try {
    end = serve(data);
  } catch (error) {
    // Chromium and Safari, Firefox, and the library's own stack, which lies at the start of its memory.
    const isOutOfStack = /call stack|recursion|out of bounds/.test(String(error));
    const isTrap = isOutOfStack || error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
    if (!isTrap) throw error;
    end = { kind: "trap", isOutOfStack };
  }
  if (end) postMessage(end);
};
