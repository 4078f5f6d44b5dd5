// The entry point `mindlin`.
export type { Limits } from "./budget.js";
export { InputError, type InputErrorCode, MindlinError, SolveError, type SolveErrorCode } from "./errors.js";
export type { Files } from "./formats/read-mesh.js";
export type { NodalValues, ResultMesh } from "./model/readout/picture.js";
export type { Warning } from "./model/resolution.js";
export type { Progress } from "./monitor.js";
export { describeMaterial, type DescribeOptions, type MaterialDescription } from "./problem/describe.js";
export { parseProblem } from "./problem/parse.js";
export type { Result, Statistics } from "./problem/result.js";
export type { Condition, MaterialInput, Output, Problem } from "./problem/schema.js";
export { check, type Report, solve, type SolveOptions } from "./problem/solve.js";
