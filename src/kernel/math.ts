// Elementary functions that give the same bits in every engine, which those of `Math` do not.
import { type Functions, Op } from "./generated/bindings.js";
import { instantiate } from "./module.js";

let functions: Functions | undefined;

/** One operation of a tape, on plain numbers. */
export function applyOperation(op: Op, a: number, b = 0, c = 0): number {
  functions ??= instantiate().functions;
  return functions.applyOperation(op, a, b, c);
}

export const sin = (x: number): number => applyOperation(Op.Sin, x);
export const cos = (x: number): number => applyOperation(Op.Cos, x);
export const pow = (x: number, exponent: number): number => applyOperation(Op.Pow, x, exponent);
export const atan2 = (y: number, x: number): number => applyOperation(Op.Atan2, y, x);
export const exp = (x: number): number => applyOperation(Op.Exp, x);
export const log = (x: number): number => applyOperation(Op.Log, x);
export const asin = (x: number): number => applyOperation(Op.Asin, x);
