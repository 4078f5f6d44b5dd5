// A problem in the part of an address after #, which no server sees. It holds data only, and never code.
import { LIMITS } from "../../base/limits.js";
import { InputError } from "../../index.js";
import { deflate, fromBase64, inflate, toBase64 } from "../deflate.js";

export interface Linked {
  /** The example that the problem began as, and whose theory and files it may use. */
  example?: string;
  /** Absent if the example is unchanged. */
  text?: string;
  files: ReadonlyMap<string, Uint8Array>;
}

export interface Link {
  hash: string;
  /** The names of the files that it holds, and of those that did not fit. */
  held: string[];
  omitted: string[];
}

/** Characters of files in a link. Mail and chat programs cut longer ones. */
const FILE_ROOM = 60_000;
const FILE = "file:";
const MOST_FILES = 16;

export async function writeLink({ example, text, files }: Linked): Promise<Link> {
  const fields = new URLSearchParams(example === undefined ? {} : { example });
  if (text !== undefined) fields.set("problem", toBase64(await deflate(text)));
  const omitted: string[] = [];
  let room = FILE_ROOM;
  for (const [k, [name, content]] of [...files].entries()) {
    const packed = k < MOST_FILES && content.length < 20 * room ? toBase64(await deflate(content)) : undefined;
    if (packed !== undefined && packed.length <= room) {
      fields.set(FILE + name, packed);
      room -= packed.length;
    } else omitted.push(name);
  }
  return { hash: `#${fields}`, held: [...files.keys()].filter((name) => !omitted.includes(name)), omitted };
}

export async function readLink(hash: string): Promise<Linked> {
  const fields = new URLSearchParams(hash.slice(1));
  const files = new Map<string, Uint8Array>();
  for (const [key, packed] of [...fields].filter(([field]) => field.startsWith(FILE)).slice(0, MOST_FILES))
    files.set(key.slice(FILE.length), await unpack(packed));
  const problem = fields.get("problem");
  const text = problem === null ? undefined : new TextDecoder().decode(await unpack(problem));
  return { example: fields.get("example") ?? undefined, text, files };
}

async function unpack(packed: string): Promise<Uint8Array> {
  try {
    return await inflate(fromBase64(packed), LIMITS.problemFileBytes.most);
  } catch (cause) {
    const reason = "this link is cut short, damaged or too large; ask for it again, or for the problem file";
    throw new InputError("syntax", reason, [], { cause });
  }
}
