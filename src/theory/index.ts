// The entry point `mindlin/theory`. The built-in theories use nothing else.
export { abs, acos, asin, atan, atan2, cos, cosh, exp, log, max, min, pow, sin, sinh } from "../symbolic/functions.js";
export { equal, floor, less, lessOrEqual, product, select, sqrt, sum, tan, tanh } from "../symbolic/functions.js";
export { scalar as constant, type Scalar, type ScalarLike } from "../symbolic/scalar.js";
export { conjugate, contract, det, dev, dot, einsum, identity, inner, norm, normSquared } from "../symbolic/tensor.js";
export { permutation, skew, sym, Tensor, trace, transpose, zeros } from "../symbolic/tensor.js";
export {
  defineTheory,
  type MaterialPoint,
  type Theory,
  type TheoryDefinition,
  type TheoryExtension,
} from "./define.js";
export { type Field, scalar, type ScalarField, tensor, type TensorField, vector } from "./fields.js";
export { grad } from "./gradient.js";
export type { Geometry } from "./geometry.js";
export { hooke, isotropicElasticity, isotropicInputs, type IsotropicModuli, isotropicModuli } from "./isotropy.js";
export { between, choice, derived, group, list, mapped, nonNegative, oneOf, optional, positive } from "./parameters.js";
export { type Parameter, type ParameterValues, type Reader, real, byName, withDefault } from "./parameters.js";
export { curve, type Curve } from "./parameters.js";
export { motion, type PronyTerm } from "./motion.js";
export { cornerWidth, fillet, frozen, type NormTerm, positionGradient, type Step, work } from "./step.js";
export { findRoot, solveLocally } from "../symbolic/local-solve.js";
export { solveBounded } from "../symbolic/bounded-solve.js";
export { solveDefinite } from "../symbolic/definite-solve.js";
export type { ParameterInputs } from "./parameters.js";
export type { Formula } from "./schema.js";
export { demand } from "../symbolic/rules.js";
export { cofactor, deformationGradient, greenStrain, inverseDeformation, spatialGradient } from "./kinematics.js";
export { logarithmicStrain, logarithmicVolume, polarRotation, volumeChange, volumeRatio } from "./kinematics.js";
export { type Increment, midStepIncrement, polarIncrement, rotated } from "./kinematics.js";
export { isNearlyIncompressible, pointwiseLambda, volumeLaw, type VolumeLaw, type VolumeOptions } from "./volume.js";
export { inAxes, orientation } from "./orientation.js";
