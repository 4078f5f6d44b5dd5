import { afterEach, expect, it, vi } from "vitest";
import { createHandler } from "../../dist/index.js";
import { takingTurns } from "../../src/hosts/turns.js";
import { bar, rejection, yielding } from "../support/hosted.js";

afterEach(() => vi.useRealTimers());

const { signal } = new AbortController();
const endless = () => new Promise(() => {});

it.each([
  [undefined, ["long", "short"]],
  [2, ["short", "long"]],
])("with the limit %s on solves, the handler answers in the order %j", async (solves, expected) => {
  const handle = createHandler({ limits: { solves } });
  const order = [];
  const post = (problem) => handle(new Request("http://localhost/", { method: "POST", body: JSON.stringify(problem) }));
  const problems = Object.entries({ long: yielding(2000), short: bar(1) });
  await Promise.all(problems.map(([name, problem]) => post(problem).then(({ ok }) => order.push(ok && name))));
  expect(order).toEqual(expected);
});

it("a request waits as long as the one ahead lives, and no longer", async () => {
  vi.useFakeTimers();
  const inTurn = takingTurns(1);
  const timers = vi.spyOn(globalThis, "setInterval");
  const next = vi.fn(async () => {});
  void inTurn(signal, endless);
  void inTurn(signal, next);
  await vi.advanceTimersByTimeAsync(5000);
  expect(next).not.toHaveBeenCalled();
  // As workerd drops a request.
  clearInterval(timers.mock.results[0].value);
  timers.mockRestore();
  await vi.advanceTimersByTimeAsync(1000);
  expect([next.mock.calls.length, vi.getTimerCount()]).toEqual([1, 0]);
});

it("a request that is cancelled while it waits does not solve", async () => {
  vi.useFakeTimers();
  const inTurn = takingTurns(1);
  const controller = new AbortController();
  void inTurn(signal, endless);
  const waiting = rejection(inTurn(controller.signal, endless));
  controller.abort();
  await vi.advanceTimersByTimeAsync(100);
  expect((await waiting).code).toBe("cancelled");
});
