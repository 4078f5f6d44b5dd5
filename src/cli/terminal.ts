// Results go to standard output, and everything else to standard error.
import process from "node:process";
import type { Progress } from "../base/monitor.js";
import type { Warning } from "../base/warnings.js";
import { brief } from "../base/wording.js";

export function say(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function tell(text: string): void {
  process.stderr.write(`${text}\n`);
}

/** Users' text without the control characters that a terminal would obey. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, "\uFFFD");

export function warn(warnings: readonly Warning[]): void {
  for (const { message } of warnings) tell(`warning: ${printable(message)}`);
}

/** Rows with their columns lined up. */
export function aligned(rows: readonly (readonly string[])[]): string {
  const width = (column: number): number =>
    Math.max(...rows.map((row) => (column < row.length - 1 ? row[column].length : 0)));
  return rows
    .map((row) =>
      row
        .map((text, column) => printable(text).padEnd(width(column)))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

/** `198,662` */
export const grouped = (count: number): string => String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");

const BAR = 16;
const CLEAR_LINE = "\r\x1b[K";

/** Milliseconds. */
const REDRAW = 50;

export const bar = (share: number): string => `[${"#".repeat(Math.round(BAR * share)).padEnd(BAR, ".")}]`;

function progressLine({ phase, fraction, step, steps, time, duration, iteration, residual }: Progress): string {
  const share = steps ? step / steps : duration === undefined ? fraction : time / duration;
  const place = steps ? `${step} of ${steps}` : duration === undefined ? phase : `step ${step}  t = ${brief(time, 4)}`;
  const effort = [
    iteration > 1 || residual !== undefined ? `iteration ${iteration}` : "",
    residual === undefined ? "" : `residual ${residual.toExponential(0)}`,
  ];
  return [bar(share), place, ...effort].filter(Boolean).join("  ");
}

/** Runs `action` with a line that tells how far it is, if there is a terminal to show it. */
export async function withStatus<T, P>(
  lineOf: (progress: P) => string,
  action: (onProgress?: (progress: P) => void) => Promise<T>,
): Promise<T> {
  if (!process.stderr.isTTY) return action();
  try {
    let drawn = -Infinity;
    return await action((progress) => {
      if (performance.now() - drawn < REDRAW) return;
      drawn = performance.now();
      process.stderr.write(CLEAR_LINE + lineOf(progress).slice(0, (process.stderr.columns || 80) - 1));
    });
  } finally {
    process.stderr.write(CLEAR_LINE);
  }
}

export const withProgress = <T>(action: (onProgress?: (progress: Progress) => void) => Promise<T>): Promise<T> =>
  withStatus(progressLine, action);
