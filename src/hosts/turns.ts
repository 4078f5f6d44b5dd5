// Lets a few requests solve at a time, in the order of their arrival, since all of them share the host's memory.
//
// workerd drops a request whose client has gone without settling its promises, and ends one that waits for nothing but
// another request. So each request polls with a timer of its own, and removes the one ahead if that has stopped polling.
import { SolveError } from "../base/errors.js";

const POLL_MILLISECONDS = 5;
/** Counted and not timed, since a solve holds up all timers alike. */
const MOST_MISSED_POLLS = 100;

type InTurn = <T>(signal: AbortSignal, action: () => Promise<T>) => Promise<T>;

export function takingTurns(most: number): InTurn {
  const line: { missed: number }[] = [];
  return async (signal, action) => {
    const ticket = { missed: 0 };
    line.push(ticket);
    const mayStart = (): boolean => line.indexOf(ticket) < most;
    let start: (() => void) | undefined;
    const timer = setInterval(() => {
      ticket.missed = 0;
      const ahead = line.indexOf(ticket) - 1;
      if (ahead >= 0 && ++line[ahead].missed > MOST_MISSED_POLLS) line.splice(ahead, 1);
      if (mayStart() || signal.aborted) start?.();
    }, POLL_MILLISECONDS);
    try {
      if (!mayStart()) await new Promise<void>((resolve) => (start = resolve));
      if (signal.aborted) throw new SolveError("cancelled", "the solve was cancelled");
      return await action();
    } finally {
      clearInterval(timer);
      if (line.includes(ticket)) line.splice(line.indexOf(ticket), 1);
    }
  };
}
