/** The instructions of a tape. Comparisons give 1 or 0; Select takes its second operand where the first is not 0. */
export enum Op {
  Add,
  Subtract,
  Multiply,
  Divide,
  Negate,
  Sqrt,
  Abs,
  Min,
  Max,
  Floor,
  Less,
  LessOrEqual,
  Equal,
  Select,
  Pow,
  Exp,
  Log,
  Sin,
  Cos,
  Tan,
  Asin,
  Acos,
  Atan,
  Atan2,
  Sinh,
  Cosh,
  Tanh,
  Copy,
  /** a b + c, a b - c and c - a b. Each rounds twice, as the two instructions that it stands for. */
  MultiplyAdd,
  MultiplySubtract,
  SubtractProduct,
  /** Goes back by `result` instructions while its operand is 0 at any point. */
  Repeat,
  /** A complementarity problem, and a solve with its factors. Their first operand holds the number of unknowns. */
  Pivot,
  Substitute,
  /** Four more operands of the instruction before. */
  Operands,
}

/** One operation on plain numbers. Compiled here, the elementary functions give the same bits in every engine. */
export function applyOperation(op: i32, a: f64, b: f64, c: f64): f64 {
  // prettier-ignore
  switch (op) {
    case Op.Add: return a + b;
    case Op.Subtract: return a - b;
    case Op.Multiply: return a * b;
    case Op.Divide: return a / b;
    case Op.Negate: return -a;
    case Op.Sqrt: return sqrt(a);
    case Op.Abs: return abs(a);
    case Op.Min: return min(a, b);
    case Op.Max: return max(a, b);
    case Op.Floor: return floor(a);
    case Op.Less: return a < b ? 1 : 0;
    case Op.LessOrEqual: return a <= b ? 1 : 0;
    case Op.Equal: return a == b ? 1 : 0;
    case Op.Select: return a != 0 ? b : c;
    case Op.Pow: return Math.pow(a, b);
    case Op.Exp: return Math.exp(a);
    case Op.Log: return Math.log(a);
    case Op.Sin: return Math.sin(a);
    case Op.Cos: return Math.cos(a);
    case Op.Tan: return Math.tan(a);
    case Op.Asin: return Math.asin(a);
    case Op.Acos: return Math.acos(a);
    case Op.Atan: return Math.atan(a);
    case Op.Atan2: return Math.atan2(a, b);
    case Op.Sinh: return Math.sinh(a);
    case Op.Cosh: return Math.cosh(a);
    case Op.Tanh: return Math.tanh(a);
  }
  return NaN;
}
