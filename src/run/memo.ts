// The outcome of one stage of a solve, which holds for as long as all that the stage has read stays the same.
import { haveSameContent } from "../base/content.js";
import { SolveError } from "../base/errors.js";
import { type Files, findFile } from "../formats/files.js";
import type { FileContent } from "../formats/text.js";
import type { ParameterScope } from "../problem/input/parameters.js";
import type { Inputs } from "./recall.js";

interface Entry<T> {
  value: T;
  key: readonly unknown[];
  parameters: ParameterScope;
  names: ReadonlySet<string>;
  files: ReadonlyMap<string, FileContent | undefined>;
}

/** The host may write to its bytes later. */
const copyOf = (content?: FileContent): FileContent | undefined =>
  typeof content === "object" ? new Uint8Array(content) : content;

const plain = (content?: FileContent): FileContent | undefined =>
  typeof content === "object" ? new Uint8Array(content.buffer, content.byteOffset, content.length) : content;

export class Memo<T> {
  private entry?: Entry<T>;

  /** `discard` frees an outcome, before the next is built. */
  constructor(private readonly discard?: (value: T) => void) {}

  get value(): T | undefined {
    return this.entry?.value;
  }

  /** `key` lists the outcomes of earlier stages that `build` uses. It must read everything else through its argument. */
  async get(key: readonly unknown[], inputs: Inputs, build: (inputs: Inputs) => T | Promise<T>): Promise<T> {
    const { parameters } = inputs;
    const files = new Map<string, Promise<FileContent | undefined>>();
    const ask = (name: string): Promise<FileContent | undefined> =>
      (files.has(name) ? files : files.set(name, findFile(inputs.files, name))).get(name)!;
    // If the host fails to give a file, the stage meets the same error, and gives it its place.
    if (this.entry && (await holds(this.entry, key, parameters, ask).catch(() => false))) return this.entry.value;
    this.clear();

    const names = new Set<string>();
    const read = new Map<string, FileContent | undefined>();
    let isBuilt = false;
    const onRead = (name: string): void => {
      if (isBuilt && !names.has(name))
        throw new SolveError("internal", `'${name}' was read too late; please report this`);
      names.add(name);
    };
    const noting: Files = async (name) => (read.has(name) ? read : read.set(name, copyOf(await ask(name)))).get(name);
    const value = await build({ parameters: parameters.watched(onRead), files: noting, onRead });
    isBuilt = true;
    files.clear();
    this.entry = { value, key, parameters, names, files: read };
    return value;
  }

  clear(): void {
    const { entry } = this;
    this.entry = undefined;
    if (entry) this.discard?.(entry.value);
  }
}

async function holds(
  entry: Entry<unknown>,
  key: readonly unknown[],
  parameters: ParameterScope,
  files: (name: string) => Promise<FileContent | undefined>,
): Promise<boolean> {
  if (key.some((item, k) => item !== entry.key[k])) return false;
  if (![...entry.names].every((name) => parameters.agreesWith(entry.parameters, name))) return false;
  // In the order of reading, since one file may name the next.
  for (const [name, content] of entry.files) if (!haveSameContent(content, plain(await files(name)))) return false;
  return true;
}
