// Loads BullMQ and connects to Redis, with plain errors and without waiting for ever.
import { InputError, SolveError } from "../../base/errors.js";
import { readAddress } from "./address.js";
import { QUEUE_NAME } from "./wire.js";

/** Milliseconds: for the first answer of the server, for it to be away later, and between attempts to reach it. */
const FIRST_ANSWER = 5000;
const ABSENCE = 30_000;
const RETRY = 500;

/** @internal */
export interface Connection {
  bullmq: typeof import("bullmq");
  redis: import("ioredis").Redis;
  /** Settles as `action` does, or rejects once the server is lost. */
  guard<T>(action: Promise<T>): Promise<T>;
  /** BullMQ copies every answer into a stream of events, which outlives the job and which nothing here reads. */
  dropEvents(): Promise<unknown>;
  close(): void;
}

const lost = (host: string, detail: string): Error =>
  new SolveError("internal", `the queue at ${host} has failed (${detail}); start again once it is back`);

const unreachable = (host: string, detail: string): Error =>
  new InputError(
    "invalid-value",
    `cannot reach the queue at ${host} (${detail}); check the address, and that Redis runs there`,
  );

const noDatabase = (host: string, database: number, detail: string): Error =>
  new InputError(
    "invalid-value",
    `the server at ${host} has no database ${database} (${detail}); end the address with a lower number, or with none`,
    ["queue"],
  );

/** @internal */
export async function connect(url: string): Promise<Connection> {
  const { href, host, database } = readAddress(url);
  const [bullmq, { Redis }] = await Promise.all([import("bullmq"), import("ioredis")]).catch((cause: unknown) => {
    const reason = "a queue needs two more packages; add them beside mindlin with 'npm install bullmq ioredis'";
    throw new InputError("missing-file", reason, [], { cause });
  });
  let isOpen = false;
  let detail = "no answer";
  let heard = performance.now();
  const retryStrategy = (): number | null => (isOpen ? RETRY : null);
  const redis = new Redis(href, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy,
    disconnectTimeout: 100,
  });
  const guards = new Set<(error: unknown) => void>();
  let refusal: Error | undefined;
  const fault = (): Error => refusal ?? (isOpen ? lost(host, detail) : unreachable(host, detail));
  redis.on("error", (error: NodeJS.ErrnoException & { command?: { name: string } }) => {
    detail = error.code ?? error.message;
    if (error.command?.name !== "select" || !/^(ERR|NOPERM)/.test(error.message)) return;
    // ioredis would go on in database 0, also after a restart of the server.
    refusal = noDatabase(host, database, error.message);
    redis.disconnect();
    guards.forEach((reject) => reject(refusal));
  });
  // Counted in beats, since a busy or suspended process hears nothing either.
  let silence = 0;
  const pulse = setInterval(() => {
    silence = performance.now() - heard < 2 * RETRY ? 0 : silence + RETRY;
    if (silence >= (isOpen ? ABSENCE : FIRST_ANSWER)) guards.forEach((reject) => reject(fault()));
    if (redis.status === "ready")
      redis.ping().then(
        () => (heard = performance.now()),
        () => undefined,
      );
  }, RETRY);
  const guard = <T>(action: Promise<T>): Promise<T> =>
    new Promise((resolve, reject) => {
      const refuse = (error: Error): void => {
        if (isOpen || detail === "no answer") detail = error.message;
        reject(fault());
      };
      guards.add(reject);
      void action.then(resolve, refuse).finally(() => guards.delete(reject));
    });
  const close = (): void => {
    isOpen = false;
    clearInterval(pulse);
    redis.disconnect();
  };
  await guard(redis.connect().then(() => redis.ping())).catch((error: unknown) => {
    close();
    throw error;
  });
  isOpen = true;
  detail = "no answer";
  const events = new bullmq.QueueKeys().toKey(QUEUE_NAME, "events");
  return { bullmq, redis, guard, dropEvents: () => redis.del(events), close };
}
