// The names of the files of a run.
export const CHECKPOINT = "checkpoint.bin";

export const FRAME_FOLDERS = ["steps", "shapes"] as const;

export const frameFile = (folder: (typeof FRAME_FOLDERS)[number], index: number): string =>
  `${folder}/fields-${String(index + 1).padStart(4, "0")}.vtu`;

/** Undefined for any other file. */
export function frameIndex(name: string): number | undefined {
  const digits = /\/fields-(\d{4,})\.vtu$/.exec(name)?.[1];
  return digits === undefined ? undefined : Number(digits) - 1;
}

/** For users' names: safe on every system, and distinct even where case is not told apart. */
export function lineFiles(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    const base = name.replace(/[^\p{L}\p{N}_-]/gu, "_").slice(0, 50);
    let unique = base;
    for (let k = 2; taken.has(unique.toLowerCase()); k++) unique = `${base}-${k}`;
    taken.add(unique.toLowerCase());
    return `line-${unique}.csv`;
  });
}
