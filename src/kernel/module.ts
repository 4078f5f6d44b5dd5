// Loads the WebAssembly module. The only file that uses the AssemblyScript loader.
import { instantiateSync } from "@assemblyscript/loader";
import { compile } from "./compile.js";
import type { Functions } from "./generated/bindings.js";

export interface Instance {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  functions: Functions;
  /** What the kernel calls to share a job. */
  share?: (kind: number, job: number, count: number) => void;
}

const compiled = new Map<boolean, WebAssembly.Module>();

/** A new instance with a memory of its own. The module is compiled once. */
export function instantiate(shared = false): Instance {
  const module = compiled.get(shared) ?? compiled.set(shared, compile(shared)).get(shared)!;
  const memory = new WebAssembly.Memory({ initial: 2, maximum: 65536, shared });
  const imports = {
    env: { memory },
    threads: { share: (kind: number, job: number, count: number) => instance.share!(kind, job, count) },
  };
  const instance: Instance = {
    module,
    memory,
    functions: instantiateSync(module, imports).instance.exports as unknown as Functions,
  };
  return instance;
}
