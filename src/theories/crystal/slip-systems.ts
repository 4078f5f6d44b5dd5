// Slip systems, in the axes of the crystal. Each stands for both senses of slip.
import {
  abs,
  choice,
  cos,
  einsum,
  group,
  inner,
  less,
  list,
  mapped,
  norm,
  oneOf,
  permutation,
  type Reader,
  real,
  type Scalar,
  type ScalarLike,
  sin,
  Tensor,
} from "../../theory/index.js";

export interface SlipSystem {
  /** The unit vectors s, n and s x n. */
  direction: Tensor;
  normal: Tensor;
  tangent: Tensor;
  /** s_i n_j, not symmetrised. */
  schmid: Tensor;
}

export function slipSystem(direction: Tensor, normal: Tensor): SlipSystem {
  const tangent = einsum("ijk,j,k->i", permutation, direction, normal);
  return { direction, normal, tangent, schmid: einsum("i,j->ij", direction, normal) };
}

const vectorOf = (entries: readonly ScalarLike[]): Tensor => Tensor.from(1, (i) => entries[i]);
const unit = (a: Tensor): Tensor => a.over(norm(a));

/** All that cubic symmetry makes of Miller indices, in falling order, with the first that is not zero positive. */
function equivalents(indices: string): number[][] {
  const range = [3, 2, 1, 0, -1, -2, -3];
  return range
    .flatMap((h) => range.flatMap((k) => range.map((l) => [h, k, l])))
    .filter((hkl) => hkl.map(Math.abs).sort().join("") === indices && hkl.find(Boolean)! > 0);
}

/** Families of planes and directions, by their indices in rising order. */
const LATTICES = {
  fcc: { planes: ["111"], direction: "011" },
  bcc: { planes: ["011"], direction: "111" },
  "bcc-24": { planes: ["011", "112"], direction: "111" },
  "bcc-48": { planes: ["011", "112", "123"], direction: "111" },
};
type Lattice = keyof typeof LATTICES;

function ofLattice(name: Lattice): SlipSystem[] {
  const { planes, direction } = LATTICES[name];
  const directions = equivalents(direction);
  return planes
    .flatMap(equivalents)
    .flatMap((n) =>
      directions
        .filter((s) => s[0] * n[0] + s[1] * n[1] + s[2] * n[2] === 0)
        .map((s) => slipSystem(unit(vectorOf(s)), unit(vectorOf(n)))),
    );
}

/** The normal is a quarter turn ahead of the direction, so the tangent is +z. */
function planar(degrees: Scalar): SlipSystem {
  const [c, s] = [cos, sin].map((trig) => trig(degrees.times(Math.PI / 180)));
  return slipSystem(vectorOf([c, s, 0]), vectorOf([s.negated(), c, 0]));
}

/** Of the cosine between a direction and its normal, what rounding to three decimals explains. */
const ROUNDED = 2e-3;

function readSystem(given: { direction: Scalar[]; normal: Scalar[] }, reader: Reader): SlipSystem {
  const [s, n] = (["direction", "normal"] as const).map((key) => {
    const vector = vectorOf(given[key]);
    reader.at(key).require(less(0, norm(vector)), norm(vector), () => "this vector has no length");
    return unit(vector);
  });
  const cosine = inner(s, n);
  const fault = (value: string): string =>
    `the direction must lie in the plane, but its cosine with the normal is ${value}`;
  reader.require(less(abs(cosine), ROUNDED), cosine, fault);
  return slipSystem(unit(s.minus(n.times(cosine))), n);
}

/** A law's size grows with the square of their number. */
const MOST_SYSTEMS = 48;

const indices = list(real("number", "a vector of any length in the crystal's axes"), 3);

export const slipSystems = mapped(
  oneOf("the slip systems", [
    mapped(choice(Object.keys(LATTICES) as Lattice[], "a lattice"), ofLattice),
    mapped(
      group({ angles: list(real("degrees", "of directions in the crystal's xy plane, from x")) }, "planar systems"),
      ({ angles }) => angles.map(planar),
    ),
    list(mapped(group({ direction: indices, normal: indices }, "a list of"), readSystem)),
  ]),
  (systems, reader) => {
    if (reader.isRevolved) reader.fail("slip in a crystal is not axisymmetric; use the geometry 3d");
    if (systems.length > MOST_SYSTEMS)
      reader.fail(`give at most ${MOST_SYSTEMS} systems; each stands for both senses of slip`);
    return systems;
  },
);
