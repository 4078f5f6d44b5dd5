// The entry point `mindlin`.
export type { Limits } from "./budget.js";
export { InputError, type InputErrorCode, MindlinError, SolveError, type SolveErrorCode } from "./errors.js";
export type { Files } from "./formats/files.js";
export { createHandler, type HandlerOptions } from "./hosts/handler.js";
export type { NodalValues, ResultMesh } from "./model/readout/picture.js";
export type { Warning } from "./model/resolution.js";
export type { Progress } from "./monitor.js";
export type { MaterialDescription } from "./problem/describe.js";
export type { Result, Spectrum, Statistics } from "./problem/result.js";
export type { Homogenized } from "./problem/homogenized.js";
export type { Values } from "./problem/values.js";
export type { Condition, Output } from "./problem/schema.js";
export type { Report } from "./problem/solve.js";
export { check, describeMaterial, parseProblem, solve } from "./problem/typed.js";
export type { DescribeOptions, MaterialInput, Problem, SolveOptions } from "./problem/typed.js";
