// How threads take the pieces of a job, through a few shared integers. Whoever is free takes the next piece, so a
// thread that starts late, or never, holds nothing up.

/** Pieces not yet taken, or -1 when the pool has stopped; pieces in all; pieces finished; whether one has failed. */
export const LEFT = 0;
export const COUNT = 1;
export const DONE = 2;
export const FAILED = 3;
/** The job's kind and address, the size of the memory, and the threads that have started or failed to. */
export const KIND = 4;
export const JOB = 5;
export const PAGES = 6;
export const ANSWERED = 7;
export const CONTROL_LENGTH = 8;

/** What a thread needs to join. */
export interface ThreadData {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  control: Int32Array;
  thread: number;
}

export const pagesOf = (memory: WebAssembly.Memory): number => memory.buffer.byteLength / 65536;

/** Runs pieces until none are left to take. */
export function takePieces(control: Int32Array, run: (kind: number, job: number, piece: number) => void): void {
  for (let left; (left = Atomics.load(control, LEFT)) > 0;) {
    if (Atomics.compareExchange(control, LEFT, left, left - 1) !== left) continue;
    try {
      run(control[KIND], control[JOB], control[COUNT] - left);
    } catch {
      Atomics.store(control, FAILED, 1);
    }
    Atomics.add(control, DONE, 1);
  }
}
