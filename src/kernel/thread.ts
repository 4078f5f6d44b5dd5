// The entry point of a helping thread, in Node, Deno or a page. It waits for pieces until it is dismissed.
import { ANSWERED, type ThreadData, LEFT, PAGES, pagesOf, takePieces } from "./pieces.js";

/** Jobs follow each other within microseconds, so look this often before going to sleep. */
const SPINS = 20_000;

function runThread({ module, memory, control, thread }: ThreadData): void {
  const { exports } = new WebAssembly.Instance(module, { env: { memory }, threads: { share: () => undefined } });
  const runPiece = exports.runPiece as (kind: number, job: number, thread: number, piece: number) => void;
  let pages = 0;
  const run = (kind: number, job: number, piece: number): void => {
    if (pages < control[PAGES]) {
      // Engines may be late to tell a thread that another has grown the memory.
      memory.grow(0);
      pages = pagesOf(memory);
    }
    runPiece(kind, job, thread, piece);
  };
  Atomics.add(control, ANSWERED, 1);
  while (Atomics.load(control, LEFT) >= 0) {
    takePieces(control, run);
    for (let spin = 0; spin < SPINS && Atomics.load(control, LEFT) === 0; spin++);
    Atomics.wait(control, LEFT, 0);
  }
}

if (typeof addEventListener === "function") addEventListener("message", (event) => runThread(event.data));
else runThread(process.getBuiltinModule("node:worker_threads").workerData);
