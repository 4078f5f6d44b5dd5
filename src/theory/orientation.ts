// The orientation of a crystal. Every form states the rotation that carries the axes of the problem onto those of the
// crystal, and is read as Bunge's matrix g, whose rows are the crystal's axes: v_crystal = g v.
import { abs, cos, less, product, sin, sqrt, sum } from "../symbolic/functions.js";
import { type Scalar, scalar } from "../symbolic/scalar.js";
import { det, dot, einsum, identity, norm, Tensor, transpose } from "../symbolic/tensor.js";
import { group, list, mapped, oneOf, type Parameter, type Reader, real } from "./parameters.js";
import type { Formula } from "./schema.js";

/** How far a quaternion or a matrix may be from a rotation, as one written with three decimals is. */
const ROUNDED = 5e-3;

/** g = Rz(phi2) Rx(Phi) Rz(phi1), each a rotation of the axes. */
function bunge([phi1, Phi, phi2]: Scalar[]): Tensor {
  const turn = (axis: number, degrees: Scalar): Tensor => {
    const angle = degrees.times(Math.PI / 180);
    const offDiagonal = (i: number): Scalar => sin(angle).times(i === (axis + 1) % 3 ? 1 : -1);
    return Tensor.from(2, (i, j) =>
      i === axis || j === axis ? Number(i === j) : i === j ? cos(angle) : offDiagonal(i),
    );
  };
  return dot(turn(2, phi2), dot(turn(0, Phi), turn(2, phi1)));
}

const squares = (values: Scalar[]): Scalar => sum(...values.map((value) => value.squared()));

/** g_ij = ((w^2 - v.v) delta_ij + 2 v_i v_j + 2 w e_ijk v_k) / (w^2 + v.v) */
function fromQuaternion([w, ...v]: Scalar[]): Tensor {
  const factor = scalar(2).over(squares([w, ...v]));
  return Tensor.from(2, (i, j) =>
    i === j
      ? scalar(1).minus(factor.times(squares(v.filter((_, k) => k !== i))))
      : factor.times(v[i].times(v[j]).plus(product(j === (i + 1) % 3 ? 1 : -1, w, v[3 - i - j]))),
  );
}

function readQuaternion(q: Scalar[], reader: Reader): Tensor {
  const size = sqrt(squares(q));
  reader.require(less(abs(size.minus(1)), ROUNDED), size, (value) => `this quaternion has the length ${value}, not 1`);
  return fromQuaternion(q);
}

function readMatrix(rows: Scalar[][], reader: Reader): Tensor {
  const given = Tensor.from(2, (i, j) => rows[i][j]);
  const excess = (g: Tensor): Tensor => dot(g, transpose(g)).minus(identity);
  const error = norm(excess(given));
  reader.require(less(error, ROUNDED), error, (value) => `the rows miss being orthogonal unit vectors by ${value}`);
  reader.require(less(0, det(given)), error, () => "the rows are left-handed; change the sign of one");
  // Each pass towards the nearest rotation squares the error.
  return [1, 2, 3].reduce((g) => g.minus(dot(excess(g), g).times(0.5)), given);
}

const numbers = (meaning: string, count: number): Parameter<Scalar[], Formula[]> =>
  list(real("number", meaning), count);

export const orientation = oneOf("the axes of the crystal or material", [
  mapped(list(real("degrees", "Bunge's three Euler angles"), 3), bunge),
  mapped(
    group({ quaternion: numbers("cos(angle / 2), then the axis times sin(angle / 2)", 4) }, "a unit quaternion"),
    (given, reader) => readQuaternion(given.quaternion, reader),
  ),
  mapped(group({ rodrigues: numbers("the axis times tan(angle / 2)", 3) }, "a Rodrigues vector"), ({ rodrigues }) =>
    fromQuaternion([scalar(1), ...rodrigues]),
  ),
  mapped(
    group({ matrix: list(numbers("three rows, each an axis of the crystal", 3), 3) }, "Bunge's matrix"),
    (given, reader) => readMatrix(given.matrix, reader),
  ),
]);

/** The components of a tensor of any rank in the axes that are the rows of g. */
export function inAxes(a: Tensor, g: Tensor): Tensor {
  const rest = "jklmn".slice(0, a.rank - 1);
  return [...`i${rest}`].reduce((partly) => einsum(`pi,i${rest}->${rest}p`, g, partly), a);
}
