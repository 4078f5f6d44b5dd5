// The sets that `where` can name, found when the editor first asks for those of a mesh.
import type { Problem } from "../../index.js";
import type { SetsRequest } from "./sets-worker.js";
import type { Suggestion } from "./suggestions.js";
import type { FileMap } from "./work.js";

const ALWAYS: Suggestion[] = [
  { label: "all", description: "The whole body" },
  { label: "boundary", description: "All outer faces" },
];

export class MeshSets {
  private last?: { key: string; sets: Promise<Suggestion[]>; cancel: () => void };

  clear(): void {
    this.last?.cancel();
    this.last = undefined;
  }

  async of(problem: Problem | undefined, files: FileMap): Promise<Suggestion[]> {
    if (!problem?.mesh) return ALWAYS;
    const { mesh, geometry, parameters, tables } = problem;
    const key = JSON.stringify([mesh, geometry, parameters, tables]);
    if (key !== this.last?.key) this.ask(key, { mesh, geometry, parameters, tables, files });
    const sets = await this.last!.sets;
    return [...sets, ...ALWAYS.filter(({ label }) => !sets.some((set) => set.label === label))];
  }

  private ask(key: string, request: SetsRequest): void {
    this.clear();
    const worker = new Worker(new URL("./play-sets.js", import.meta.url), { type: "module" });
    let finish: (sets: Suggestion[]) => void;
    const sets = new Promise<Suggestion[]>((resolve) => (finish = resolve)).finally(() => worker.terminate());
    worker.onmessage = ({ data }: MessageEvent<Suggestion[]>) => finish(data);
    worker.onerror = () => finish([]);
    worker.postMessage(request);
    this.last = { key, sets, cancel: () => finish([]) };
  }
}
