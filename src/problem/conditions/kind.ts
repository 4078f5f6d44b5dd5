// What a kind of condition tells about itself. table.ts has one for each `type`.
import type { Conditions } from "../../model/conditions/conditions.js";
import type { Place } from "../../model/conditions/loads.js";
import type { PointMass } from "../../model/laws/point-masses.js";
import type { Where } from "../../model/spaces/selection.js";
import type { NodalUnknown } from "../../model/spaces/unknowns.js";
import type { Body, Model } from "../../model/state/model.js";
import type { Scalar } from "../../symbolic/scalar.js";
import type { Tensor } from "../../symbolic/tensor.js";
import { DISPLACEMENT } from "../../theory/fields.js";
import type { Variable } from "../../theory/symbols.js";
import type { Assigned } from "../input/components.js";
import type { AnalysisType } from "../schema/analyses.js";
import type { ConditionReader } from "./reader.js";

/** What a condition states in physical terms. Finite elements, generalised displacements and boundary elements each impose it. */
export type Statement<V extends Variable> =
  | { kind: "value" | "slope" | "clamp"; where: Where; values: Assigned<V>[] }
  | { kind: "mirror"; where: Where }
  | { kind: "periodic"; between: [Where, Where]; jumps: Assigned<V>[] }
  | FaceLoad<V>
  | (LoadOn<V> & { kind: "body-load"; where: Where })
  | (LoadOn<V> & { kind: "point-load"; place: Place });

/** What is conjugate to each component of a field. */
export interface LoadOn<V extends Variable> {
  field: V;
  values: Scalar[];
}

export interface FaceLoad<V extends Variable> extends LoadOn<V> {
  /** A double traction does work on the normal derivative. */
  kind: "traction" | "double-traction";
  where: Where;
  /** What the traction comes from, if it is a pressure that follows the faces, or a whole stress. */
  pressure?: Scalar;
  stress?: Tensor;
}

export interface ConditionKind<Input> {
  /** Whether it holds or loads u. */
  actsOnDisplacement(input: Input): boolean;
  /** For a condition that any method of solution can impose. */
  state?<V extends Variable>(input: Input, read: ConditionReader<V>): Statement<V>;
  /** For one that finite elements alone can. */
  apply?(input: Input, read: ConditionReader<NodalUnknown>, conditions: Conditions): void;
  /** What it adds to the model itself, for the whole run: faces at which fields part, a law of faces, or masses. */
  split?(input: Input): Omit<NonNullable<Body["splits"]>[number], "where">;
  surfaceLaw?(input: Input): Record<string, unknown>;
  masses?(input: Input, read: ConditionReader<NodalUnknown>, model: Model): PointMass[];
  /** Whether it may be said of the axis of revolution, since it is true there anyway. */
  allowsAxis?(input: Input, read: ConditionReader<NodalUnknown>, model: Model): boolean;
  /** Why it does not suit an analysis, if it does not. */
  refusal?(analysis: AnalysisType, isFiniteStrain: boolean): string | false;
}

export const always = (): boolean => true;
export const never = (): boolean => false;

/** Whether some of these fields or components are of u. */
export const namesDisplacement = (names: readonly string[]): boolean =>
  names.some((name) => name.split(".")[0] === DISPLACEMENT);
