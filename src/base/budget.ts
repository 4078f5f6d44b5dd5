// What one solve may spend. Work is counted and never timed: some hosts freeze the clock, and a count refuses the same
// problems everywhere.
//
// The budget is ambient, so that the few places through which all work passes can charge it. A solve with limits starts
// and resumes in a task of its own, and no other solve's promises can settle before it waits for the host again.
import { InputError, type Path } from "./errors.js";

export interface Limits {
  /** Nodal values, before constraints. */
  unknowns?: number;
  /** Bytes of the kernel's memory, and an estimate of those of the mesh and the formulas. */
  memory?: number;
  /** Counted operations, weighted so that 1e9 take about a second. A solve with limits runs on one thread. */
  work?: number;
}

type Amounts = Required<Limits>;

const UNITS: Record<keyof Limits, [unit: string, advice: string]> = {
  unknowns: ["unknowns", "use fewer cells or symmetry"],
  memory: ["bytes of memory", "use fewer cells or shorter formulas"],
  work: ["units of work", "use fewer cells, steps or outputs"],
};

let current: { most: Amounts; spent: Amounts } | undefined;

export const isLimited = (): boolean => current !== undefined;

export const isOverBudget = (error: unknown): boolean =>
  isLimited() && error instanceof InputError && error.code === "too-large";

/** Refuses an amount that is more than is left, without spending it. */
export function afford(kind: keyof Limits, amount: number, path?: Path): void {
  if (!current || current.spent[kind] + amount <= current.most[kind]) return;
  const [unit, advice] = UNITS[kind];
  throw new InputError("too-large", `this needs more than the limit of ${current.most[kind]} ${unit}; ${advice}`, path);
}

/** Spends work, and bytes that count as held until the solve ends. */
export function charge(work: number, bytes = 0): void {
  if (!current) return;
  afford("memory", bytes);
  afford("work", work);
  current.spent.work += work;
  current.spent.memory += bytes;
}

/** Runs code of the host, which spends nothing. */
export function uncharged<T>(action: () => T): T {
  const suspended = current;
  current = undefined;
  try {
    return action();
  } finally {
    current = suspended;
  }
}

const nextTask = (): Promise<void> => new Promise((resume) => setTimeout(resume));

/** Waits for the host, while other solves may run. Every wait within a solve goes through here or `pause`. */
export async function awaitHost<T>(action: () => T | Promise<T>): Promise<T> {
  const suspended = current;
  current = undefined;
  try {
    return await action();
  } finally {
    if (suspended) await nextTask();
    current = suspended;
  }
}

/** Gives the event loop a turn. */
export async function pause(): Promise<void> {
  const suspended = current;
  current = undefined;
  await nextTask();
  current = suspended;
}

/** Checks the given limits, and fills in the others. */
export function readLimits<Name extends string>(
  given: Partial<Record<Name, number>>,
  defaults: Record<Name, number>,
): Record<Name, number> {
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of entries) {
    const fault = !Object.hasOwn(defaults, name)
      ? `there is no such limit; use ${Object.keys(defaults).join(", ")}`
      : !(typeof value === "number" && value > 0) && "a limit is a positive number";
    if (fault) throw new InputError("invalid-value", fault, ["limits", name]);
  }
  return { ...defaults, ...Object.fromEntries(entries) };
}

export async function withLimits<T>(limits: Limits | undefined, action: () => Promise<T>): Promise<T> {
  if (!limits) return action();
  const most = readLimits(limits, { unknowns: Infinity, memory: Infinity, work: Infinity });
  await nextTask();
  current = { most, spent: { unknowns: 0, memory: 0, work: 0 } };
  try {
    return await action();
  } finally {
    current = undefined;
  }
}
