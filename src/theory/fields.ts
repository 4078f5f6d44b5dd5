// How a theory declares its fields.
import type { Scalar, ScalarLike } from "../symbolic/scalar.js";
import type { Tensor } from "../symbolic/tensor.js";

export type ScalarField = Scalar & { readonly grad: TensorField };
/** The gradient's index is the last: `u.grad.at(i, j)` is u_i,j. It has a `grad` too if the field declares `derivatives`. */
export type TensorField = Tensor & { readonly grad: TensorField };

export const BOUNDS = ["min", "max", "minIncrement", "maxIncrement"] as const;

export interface FieldOptions {
  /** The polynomial order: 1 to 3, or from 0 for an element-wise field. Problems may override it. History has none. */
  order?: number;
  /** The highest derivative that the laws read; 1 unless given. Above that the field needs a smooth `space`. */
  derivatives?: number;
  /**
   * Splines of degree `order` on a box, or Argyris's quintics on triangles, whatever the laws read. Unless given, a field
   * with second derivatives takes the one that suits the mesh.
   */
  space?: "spline" | "argyris";
  /** The field that this one is a smoothed copy of, by its inertia alone. It takes that field's supports and start. */
  follows?: string;
  /**
   * A measure of plastic flow. `microhard` holds it, or with "tangential" its products with the tangents. A "flux" is the
   * conjugate of such a measure's gradient: free where faces are microhard, and without a normal part where microfree.
   */
  plastic?: boolean | "tangential" | "flux";
  /** Set for a field such as a temperature, whose equation is no mechanical work. `clamp` and the line search leave it out. */
  nonMechanical?: boolean;
  /** On each nodal value, and on its increment in a step: `{ minIncrement: 0 }` never decreases. They may vary in space. */
  bounds?: Partial<Record<(typeof BOUNDS)[number], ScalarLike>>;
  /** Discontinuous between cells, and eliminated within each. */
  elementwise?: boolean;
  /**
   * Marks an element-wise field as a Lagrange multiplier. This stiffness, given the cell's size, goes into the matrix
   * alone: it sets how fast the augmented Lagrangian iteration converges, and not what it converges to.
   */
  penalty?: (cellSize: Scalar) => ScalarLike;
  /**
   * For an element-wise field that constrains a divergence: polynomials of total degree `order` on quadrilaterals and
   * hexahedra, and one degree less on other cells, which a displacement of the next order satisfies without locking.
   */
  reduced?: boolean;
  /** For an element-wise field: polynomials of total degree `order` on all cells. */
  complete?: boolean;
  /**
   * For an element-wise field that would lock other cells than quadrilaterals and hexahedra, and is zero in those. Names
   * the quantities that are then inaccurate at surfaces, so that outputs of them get a warning.
   */
  boxesOnly?: readonly string[];
}

export interface VectorOptions extends FieldOptions {
  /** For history: keeps the components that a mirror makes vanish in a plane or 1D problem, as anisotropy may need. */
  allComponents?: boolean;
  /** Changes sign under a mirror like a rotation, and not like a displacement. */
  axial?: boolean;
}

export interface TensorOptions extends VectorOptions {
  /** 2 unless given. */
  rank?: number;
  /** Symmetric, or traceless, in the first two indices. */
  symmetric?: boolean;
  traceless?: boolean;
  /** Components that decouple in a plane or 1D problem and are left out there, such as `zz`. */
  without?: readonly string[];
  /** The field whose gradient this one stands for in a mixed element. Conditions on that field then reach this too. */
  gradientOf?: string;
  /**
   * Marks a symmetric tensor of rank 3 as a generalised displacement, whose divergence is the strain and whose trace is
   * 2 u. Conditions on u reach it, and supports and borders of materials hold only its product with the normal.
   */
  generalised?: boolean;
}

export interface Field<Value = ScalarField | TensorField> extends TensorOptions {
  rank: number;
  /** Carries the type only. */
  readonly value?: Value;
}

export type Fields = Record<string, Field | undefined>;

export type FieldValues<F extends Fields> = {
  [Name in keyof F]: NonNullable<NonNullable<F[Name]>["value"]> | (undefined extends F[Name] ? undefined : never);
};

export type HistoryValues<H extends Fields> = {
  [Name in keyof H]:
    | (NonNullable<H[Name]> extends Field<ScalarField> ? Scalar : Tensor)
    | (undefined extends H[Name] ? undefined : never);
};

/** The name of the displacement, which loads act on unless they name another field. */
export const DISPLACEMENT = "u";

export const isFlux = ({ declaration }: { declaration: Field }): boolean => declaration.plastic === "flux";

export const isBounded = ({ declaration }: { declaration: Field }): boolean =>
  BOUNDS.some((key) => declaration.bounds?.[key] !== undefined);

export const scalar = (options: FieldOptions = {}): Field<ScalarField> => ({ ...options, rank: 0 });
export const vector = (options: VectorOptions = {}): Field<TensorField> => ({ ...options, rank: 1 });
export const tensor = (options: TensorOptions = {}): Field<TensorField> => ({ ...options, rank: options.rank ?? 2 });
