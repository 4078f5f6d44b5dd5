// Expressions with derivatives of their own. A first derivative (`gradient`) gives the conjugates, and a second
// (`jacobian`) the tangent, so these say what each of the two sees.
import { Scalar, scalar, type ScalarLike, walk, ZERO } from "./scalar.js";

/** A node whose value is that of its first operand. */
export function marked(op: "guided" | "surrogate" | "demand", value: Scalar, other: Scalar, message?: string): Scalar {
  const isPlain = op === "demand" ? Boolean(other.value) : value.value !== undefined && other.value !== undefined;
  return isPlain ? value : new Scalar(op, [value, other], undefined, message);
}

/** `value`, with the conjugates of `like`. Its tangent is its own. */
export const guided = (value: Scalar, like: Scalar): Scalar => marked("guided", value, like);

/** `value`, with the tangent of `like`. Newton's method then converges as fast as the two agree. */
export const surrogate = (value: Scalar, like: Scalar): Scalar => marked("surrogate", value, like);

/** Held fixed while the conjugates are formed, and varied in the tangent. */
export const frozenScalar = (value: ScalarLike): Scalar => guided(scalar(value), ZERO);

/** A constant to both derivatives. */
export const detached = (value: Scalar): Scalar => frozenScalar(surrogate(value, ZERO));

/** `value`, where `holds` is not 0. Anywhere else the point fails, which cuts the step and reports the message. */
export function demand(value: ScalarLike, holds: ScalarLike, message: string): Scalar {
  return marked("demand", scalar(value), scalar(holds), message);
}

const isMarker = ({ op }: Scalar): boolean => op === "guided" || op === "surrogate" || op === "demand";

/** The operands that a node's value, its conjugates and its tangent depend on. */
export const forValue = (node: Scalar): readonly Scalar[] => (isMarker(node) ? [node.operands[0]] : node.operands);

export const forConjugates = (node: Scalar): readonly Scalar[] =>
  node.op === "result" ? [] : node.op === "guided" ? [node.operands[1]] : forValue(node);

export const forTangent = (node: Scalar): readonly Scalar[] =>
  node.op === "result" || node.op === "pivot" ? [] : node.op === "surrogate" ? [node.operands[1]] : forValue(node);

/** What the expressions demand of a point. */
export function demandsOf(roots: readonly Scalar[]): { holds: Scalar; message: string }[] {
  return walk(roots).flatMap(({ op, operands, name }) =>
    op === "demand" ? [{ holds: operands[1], message: name! }] : [],
  );
}

/** Whether a tangent of the expressions need not be symmetric. */
export const hasOwnRules = (roots: readonly Scalar[]): boolean =>
  walk(roots).some(({ op }) => op === "guided" || op === "surrogate");
