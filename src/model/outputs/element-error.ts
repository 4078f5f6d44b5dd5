// An error that an element is known to make, as a strain at each point.
import type { Warning } from "../../base/warnings.js";
import type { Scalar } from "../../symbolic/scalar.js";
import type { Model } from "../state/model.js";

export interface ElementError {
  code: Warning["code"];
  cause: string;
  cure: string;
  /** A strain squared: the error's work per volume and shear modulus. */
  square: Scalar;
  bindings: ReturnType<Model["readableIn"]>;
  /** The share from which it is worth a warning. */
  noticeable: number;
}
