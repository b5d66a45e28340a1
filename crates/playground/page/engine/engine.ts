// One worker, which is replaced whenever it is in the way.
//
// A worker cannot hear a message while it computes, and a static host gives no shared memory to
// signal it with. So the one way to stop it is to end it. That is cheap, as the library is compiled once.
import type { Part, Problem, Question } from "library";
import libraryUrl from "library.wasm";
import type { End } from "./worker";

/** Most work that is no longer wanted ends within this many milliseconds, and its worker can stay. */
const PATIENCE = 60;
/** WebAssembly gives no memory back, so a worker that has grown past this is not kept. */
const MAX_IDLE_BYTES = 128 << 20;

const scriptUrl = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));
let compiled: Promise<WebAssembly.Module> | undefined;

/** It does not stream, as that needs a host that knows the type of a `.wasm` file. */
export function compileLibrary() {
  compiled ??= fetch(libraryUrl).then(async (response) => {
    if (!response.ok) throw new Error(`the host answered ${response.status}`);
    return WebAssembly.compile(await response.arrayBuffer());
  });
  compiled.catch(() => (compiled = undefined));
  return compiled;
}

export function unknown(message: string, hint?: string): Problem {
  return { severity: "unknown", code: "limit", message, hint, range: undefined, excerpt: "", related: [] };
}

const ELSEWHERE = "the command line has room for more";
const OUT_OF_STACK = unknown(
  "the browser's stack is full",
  `nest the program or the term less deeply; ${ELSEWHERE}`,
);
const OUT_OF_MEMORY = unknown("the browser's memory is full", `try a smaller input; ${ELSEWHERE}`);
const OUT_OF_TIME = unknown(
  "the time limit was reached",
  "raise the time limit in Settings, or try a smaller input",
);
const fault = (message: string) =>
  unknown("consfree has a fault here", `please report it, with a link from Share: ${message}`);
const notLoaded = (error: unknown) =>
  unknown(
    `the engine could not be loaded (${error instanceof Error ? error.message : String(error)})`,
    "it needs WebAssembly, and a page that comes from a web server and not from a file",
  );

export class Engine {
  #worker: Worker | undefined;
  #idle = Promise.resolve();

  /** Tells `onPart` each part of the answer, until `signal` says that it is no longer wanted. */
  async ask(request: Question | Uint8Array, signal: AbortSignal, onPart: (part: Part) => void) {
    const tell = (part: Part) => {
      if (!signal.aborted) onPart(part);
    };
    const turn = this.#idle.then(async () => {
      const problem = await compileLibrary().then((it) => this.#run(it, request, signal, tell), notLoaded);
      if (problem) tell({ kind: "problems", problems: [problem] });
    });
    this.#idle = turn.catch(() => undefined);
    await turn;
    signal.throwIfAborted();
  }

  /** Gives what ended the work early, if something did. */
  async #run(
    library: WebAssembly.Module,
    request: Question | Uint8Array,
    signal: AbortSignal,
    tell: (part: Part) => void,
  ) {
    if (signal.aborted) return undefined;
    if (!this.#worker) {
      this.#worker = new Worker(scriptUrl);
      this.#worker.postMessage(library);
    }
    const worker = this.#worker;
    // The library checks its time limit itself, and runs at most two limited jobs for one part of an answer.
    // So this later deadline only ends work that never checks the clock, such as reading a program.
    const deadline = 1000 * (2 * ("limits" in request ? request.limits.seconds : 10) + 3);

    return new Promise<Problem | undefined>((resolve) => {
      let timer = 0;
      const end = (problem?: Problem, isFit = false) => {
        clearTimeout(timer);
        signal.removeEventListener("abort", watch);
        worker.onmessage = worker.onerror = null;
        if (!isFit) {
          worker.terminate();
          this.#worker = undefined;
        }
        resolve(problem);
      };
      const watch = () => {
        clearTimeout(timer);
        timer = window.setTimeout(() => end(OUT_OF_TIME), signal.aborted ? PATIENCE : deadline);
      };
      signal.addEventListener("abort", watch);
      worker.onerror = (event) => {
        event.preventDefault();
        end(fault(event.message));
      };
      worker.onmessage = ({ data }: MessageEvent<Part | End>) => {
        if (data.kind === "done") end(undefined, data.memory <= MAX_IDLE_BYTES);
        else if (data.kind === "trap") end(data.isOutOfStack ? OUT_OF_STACK : OUT_OF_MEMORY);
        else if (data.kind === "panic") end(fault(data.message));
        else {
          if (data.kind !== "progress" && !signal.aborted) watch();
          tell(data);
        }
      };
      watch();
      worker.postMessage(request);
    });
  }
}
