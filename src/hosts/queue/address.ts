// The address of a Redis server, checked before ioredis makes its own guesses about it.
import { InputError } from "../../base/errors.js";

export interface Address {
  /** With the scheme in lower case, which alone makes ioredis use TLS. */
  href: string;
  /** For messages, so without a password. */
  host: string;
  database: number;
}

const invalid = (reason: string): InputError => new InputError("invalid-value", reason, ["queue"]);

export function readAddress(text: string): Address {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url?.hostname || !["redis:", "rediss:"].includes(url.protocol))
    throw invalid("expected an address such as redis://host:6379");
  const database = url.pathname.replace(/^\/|\/$/g, "") || (url.searchParams.get("db") ?? "0");
  if (!/^\d+$/.test(database)) throw invalid("a database is a whole number from 0, as in redis://host:6379/2");
  try {
    decodeURIComponent(`${url.username}:${url.password}`);
  } catch {
    throw invalid("write a % in the user or the password as %25");
  }
  return { href: url.href, host: `${url.hostname}:${url.port || 6379}`, database: Number(database) };
}
