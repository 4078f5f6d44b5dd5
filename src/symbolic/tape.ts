// Flattens expressions to a tape, which is plain numbers, and runs tapes in the kernel.
import { charge } from "../base/budget.js";
import { InputError } from "../base/errors.js";
import { type Doubles, type Ints, Op, type Scope, type Struct } from "../kernel/kernel.js";
import { datumName } from "./grain-data.js";
import { forValue } from "./rules.js";
import { type Scalar, walk } from "./scalar.js";

/** Registers hold the inputs, then the constants, then intermediate results and outputs. */
export interface Tape {
  inputs: number;
  constants: number[];
  registers: number;
  /** Five numbers per instruction: the operation, the result's register and three operands' registers. */
  code: number[];
  outputs: number[];
}

interface Value {
  id: number;
  /** Absent for an input or a constant. */
  node?: Scalar;
  operands: Value[];
  /** The instruction, if it does the work of a product too. */
  fused?: Op;
  register: number;
  /** The last instruction that reads it. */
  lastUse: number;
}

/** The inputs are usually symbols, but may be any expressions. */
export function compileTape(inputs: readonly Scalar[], outputs: readonly Scalar[]): Tape {
  const { values, constants, operations } = numberValues(inputs, outputs);
  const instructions = fuseProducts(
    operations,
    outputs.map((output) => values.get(output)!),
  );
  instructions.forEach(({ operands }, i) => operands.forEach((operand) => (operand.lastUse = i)));
  for (const output of outputs) values.get(output)!.lastUse = Infinity;

  let registers = inputs.length + constants.size;
  const free: number[] = [];
  const code: number[] = [];
  instructions.forEach((value, i) => {
    const { op, body, operands } = value.node!;
    const sources = value.operands.map(({ register }) => register);
    for (const operand of new Set(value.operands)) {
      if (operand.node && !rangeOf(operand.node) && operand.lastUse === i) free.push(operand.register);
    }
    const range = rangeOf(value.node!);
    const isPart = op === "result" || op === "entry";
    value.register = range ? (registers += range) - range : (free.pop() ?? registers++);
    const [a, b = a, c = a] = isPart ? [sources[0] + operands[1].value!] : sources;
    if (body) appendLoop(code, body, value.register, sources, constants);
    else if (range) appendSolve(code, op === "pivot" ? Op.Pivot : Op.Substitute, value.register, sources);
    else code.push(isPart ? Op.Copy : (value.fused ?? (op as Op)), value.register, a, b, c);
  });
  const outputRegisters = outputs.map((f) => values.get(f)!.register);
  return { inputs: inputs.length, constants: [...constants.keys()], registers, code, outputs: outputRegisters };
}

/** A product that only one sum or difference reads joins it in one instruction, which saves a store and a load. */
function fuseProducts(operations: readonly Value[], outputs: readonly Value[]): Value[] {
  const uses = new Map<Value, number>();
  for (const used of [...outputs, ...operations.flatMap(({ operands }) => operands)])
    uses.set(used, (uses.get(used) ?? 0) + 1);
  const absorbed = new Set<Value>();
  for (const value of operations) {
    const { op } = value.node!;
    if (op !== Op.Add && op !== Op.Subtract) continue;
    const k = value.operands.findLastIndex((operand) => operand.node?.op === Op.Multiply && uses.get(operand) === 1);
    if (k < 0) continue;
    const product = value.operands[k];
    absorbed.add(product);
    value.operands = [...product.operands, value.operands[1 - k]];
    value.fused = op === Op.Add ? Op.MultiplyAdd : k === 0 ? Op.MultiplySubtract : Op.SubtractProduct;
  }
  return operations.filter((value) => !absorbed.has(value));
}

/** The registers that a node with several values has to itself. They start with those values, and the kernel uses the rest. */
function rangeOf({ op, body, operands }: Scalar): number {
  if (op !== "pivot" && op !== "substitution") return body?.registers ?? 0;
  const n = operands[0].value!;
  return op === "pivot" ? 4 + 2 * n + n * n + Math.ceil((3 * n * n + 9 * n) / 16) : n + Math.ceil(n / 8);
}

function appendSolve(code: number[], op: Op, range: number, [size, ...sources]: number[]): void {
  code.push(op, range, size, op === Op.Substitute ? sources.shift()! : size, size);
  for (let k = 0; k < sources.length; k += 4)
    code.push(Op.Operands, ...[0, 1, 2, 3].map((i) => sources[k + i] ?? size));
}

/** The body's outputs are its next state and whether it is done. */
function appendLoop(code: number[], body: Tape, base: number, sources: number[], constants: Map<number, Value>): void {
  const place = (register: number): number =>
    constants.get(body.constants[register - body.inputs])?.register ?? base + register;
  const copy = (from: number, to: number): number => code.push(Op.Copy, base + to, from, from, from);
  sources.forEach(copy);
  const start = code.length;
  // The operation stays, and so does the distance that an inner loop goes back by.
  body.code.forEach((word, k) =>
    code.push(k % 5 === 0 || (k % 5 === 1 && body.code[k - 1] === Op.Repeat) ? word : place(word)),
  );
  body.outputs.slice(0, -1).map(place).forEach(copy);
  const done = place(body.outputs.at(-1)!);
  code.push(Op.Repeat, (code.length - start) / 5, done, done, done);
}

/** Gives equal subexpressions one value. */
function numberValues(
  inputs: readonly Scalar[],
  outputs: readonly Scalar[],
): { values: Map<Scalar, Value>; constants: Map<number, Value>; operations: Value[] } {
  let count = 0;
  const create = (register: number, node?: Scalar, operands: Value[] = []): Value => ({
    id: count++,
    node,
    operands,
    register,
    lastUse: 0,
  });
  const values = new Map(inputs.map((x, register) => [x, create(register)]));
  const constants = new Map<number, Value>();
  const known = new Map<string, Value>();
  const constant = (value: number): Value =>
    constants.get(value) ?? constants.set(value, create(inputs.length + constants.size)).get(value)!;
  for (const node of walk(outputs, (expression) => (values.has(expression) ? [] : forValue(expression)))) {
    if (values.has(node)) continue;
    if (datumName(node))
      throw new InputError("invalid-value", "this analysis or space takes no data by grain; use several materials", [
        "materials",
      ]);
    if (node.op === "symbol") throw new Error(`the symbol ${node.name} is no input of this tape`);
    const operands = forValue(node).map((operand) => values.get(operand)!);
    if (node.value !== undefined) values.set(node, constant(node.value));
    else if (operands.length < node.operands.length) values.set(node, operands[0]);
    else {
      node.body?.constants.forEach(constant);
      const key = `${node.op} ${node.body ? count : operands.map(({ id }) => id).join(" ")}`;
      values.set(node, known.get(key) ?? known.set(key, create(-1, node, operands)).get(key)!);
    }
  }
  return { values, constants, operations: [...known.values()] };
}

/** A batch of points in kernel memory, and something that turns its input registers into its output registers. */
export interface BatchedLaw {
  registers: Struct<"Registers">;
  outputs: Ints;
  code: Ints;
  /** What a point costs of a budget. */
  work: number;
  evaluate(points: number): void;
}

/** A loop counts as this many passes, and a function such as `pow`, or four entries to pivot on, as this many additions. */
const USUAL_PASSES = 8;
const FUNCTION_WORK = 40;

/** What a tape costs of a budget at each point. */
function workOf({ code }: Tape): number {
  const before = [0];
  for (let k = 0; k < code.length; k += 5) {
    const total = before.at(-1)!;
    const repeated = code[k] === Op.Repeat ? USUAL_PASSES * (total - before.at(-1 - code[k + 1])!) : 0;
    const isCostly = (code[k] >= Op.Pow && code[k] <= Op.Tanh) || code[k] === Op.Operands;
    const isFused = code[k] >= Op.MultiplyAdd && code[k] <= Op.SubtractProduct;
    before.push(total + repeated + (isCostly ? FUNCTION_WORK : isFused ? 1 : 0.5));
  }
  return before.at(-1)!;
}

/** Readies a tape for batches of up to `points` points. Constant outputs are set here, once. */
export function loadTape(scope: Scope, tape: Tape, points: number): BatchedLaw {
  const lanes = 8 * Math.ceil(points / 8);
  const registers = scope.struct("Registers", { lanes, values: scope.doubles(tape.registers * lanes) });
  const code = scope.ints(tape.code);
  scope.call.loadConstants(registers, tape.inputs, scope.doubles(tape.constants), tape.constants.length);
  const work = workOf(tape);
  return {
    registers,
    outputs: scope.ints(tape.outputs),
    code,
    work,
    evaluate(count) {
      charge(work * (8 + count));
      scope.call.runTape(code, tape.code.length / 5, registers, count);
    },
  };
}

const TABLE_BATCH = 128;

/** Evaluates expressions for each row of a table of the inputs' values. */
export function evaluateTable(
  scope: Scope,
  inputs: readonly Scalar[],
  outputs: readonly Scalar[],
  table: ArrayLike<number>,
): Float64Array {
  return scope.temporary((scratch) => prepareTable(scratch, inputs, outputs, table)().view.slice());
}

/** The same for many calls, each with the values of some further inputs that all rows share. */
export function prepareTable(
  scope: Scope,
  inputs: readonly Scalar[],
  outputs: readonly Scalar[],
  table: ArrayLike<number>,
  shared: readonly Scalar[] = [],
): (values?: Doubles) => Doubles {
  const rows = table.length / inputs.length;
  const law = loadTape(scope, compileTape([...inputs, ...shared], outputs), Math.min(TABLE_BATCH, rows));
  const given = scope.doubles(table);
  const result = scope.doubles(rows * outputs.length);
  return (values) => {
    if (values) scope.call.loadConstants(law.registers, inputs.length, values, shared.length);
    for (let first = 0; first < rows; first += TABLE_BATCH) {
      const count = Math.min(TABLE_BATCH, rows - first);
      scope.call.readTable(law.registers, given.part(first * inputs.length), inputs.length, count);
      law.evaluate(count);
      scope.call.writeTable(law.registers, law.outputs, outputs.length, count, result.part(first * outputs.length));
    }
    return result;
  };
}
