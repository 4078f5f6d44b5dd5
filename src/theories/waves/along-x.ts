import { type Scalar, Tensor } from "../../theory/index.js";

/** The tensor whose only component is x...x, as theories in one dimension report them. */
export const alongX = (rank: number, value: Scalar): Tensor =>
  Tensor.from(rank, (...indices) => (indices.some(Boolean) ? 0 : value));
