// The kernels of both integral equations, as a tape (Karlis, Charalambopoulos and Polyzos). The fundamental solution is
//   U_ij = G(l2) delta_ij / mu + (H(l1) / (lambda + 2 mu) - H(l2) / mu),ij
// and the others are its slope and its tractions.
import { jacobian } from "../symbolic/derivative.js";
import { max, product, sqrt, sum } from "../symbolic/functions.js";
import { ONE, type Scalar, scalar, symbol, ZERO } from "../symbolic/scalar.js";
import { compileTape, type Tape } from "../symbolic/tape.js";
import { NODES } from "./elements.js";
import { radial } from "./radial.js";

export interface Solid {
  lambda: number;
  mu: number;
  /** Of form II. */
  alpha: number[];
  l1: number;
  l2: number;
}

type Vector = Scalar[];
/** Component k of a displacement, differentiated along some axes. */
type Field = (k: number, ...axes: number[]) => Scalar;

export const symbols = (count: number): Scalar[] => Array.from({ length: count }, () => symbol("boundary"));
const dot = (a: Vector, b: Vector): Scalar => sum(...a.map((component, i) => component.times(b[i])));
const cross = (a: Vector, b: Vector): Vector =>
  [1, 2, 0].map((i) => a[i].times(b[(i + 1) % 3]).minus(a[(i + 1) % 3].times(b[i])));
const scaled = (a: Vector, factor: Scalar): Vector => a.map((component) => component.times(factor));

/** For a function whose arguments after the first may come in any order. It gets those sorted. */
function remembered(compute: Field): Field {
  const known = new Map<string, Scalar>();
  return (first, ...rest) => {
    const key = `${first} ${rest.sort().join("")}`;
    return known.get(key) ?? known.set(key, compute(first, ...rest)).get(key)!;
  };
}

/** The Cartesian derivatives of the f_n of a radial function, from f_n,i = x_i f_n+1. */
function cartesian(f: Scalar[], x: Vector): Field {
  const at: Field = remembered((n, ...axes) => {
    if (axes.length === 0) return f[n];
    const [i, ...rest] = axes;
    const repeats = rest.filter((axis) => axis === i).length;
    return x[i].times(at(n + 1, ...rest)).plus(repeats && at(n + 1, ...rest.slice(1)).times(repeats));
  });
  return at;
}

/** The displacements at x under unit forces along each axis at the origin. */
export function fundamental({ lambda, mu, l1, l2 }: Solid, x: Vector, unit: number): Field[] {
  const r = max(sqrt(dot(x, x)), 1e-14 * Math.min(l1, l2));
  const [first, second] = [l1, l2].map((length) => radial(r, length, x.length, unit));
  const potential = first.H.map((value, n) => value.times(1 / (lambda + 2 * mu)).minus(second.H[n].times(1 / mu)));
  const a = cartesian(scaled(second.G, scalar(1 / mu)), x);
  const b = cartesian(potential, x);
  return x.map((_, i) => remembered((k, ...axes) => b(0, i, k, ...axes).plus(i === k ? a(0, ...axes) : 0)));
}

/**
 * Q, P and R of a field, where P_k = n_j (tau_jk - m_ijk,i) - n_i (delta_jl - n_j n_l) m_ijk,l is without the terms in
 * the curvature, and E_k = bend_ij m_ijk has those and the edge forces.
 */
function tractions(
  { lambda, mu, alpha }: Solid,
  u: Field,
  n: Vector,
  bend: Vector[],
): Record<"Q" | "P" | "R" | "E", Vector> {
  const over = (term: (i: number) => Scalar): Scalar => sum(...n.map((_, i) => term(i)));
  const dilatation = (...axes: number[]): Scalar => over((i) => u(i, i, ...axes));
  const laplacian = (k: number, ...axes: number[]): Scalar => over((i) => u(k, i, i, ...axes));
  const [a1, a2, a3, a4, a5] = alpha;
  const doubleStress = (...l: number[]): Field => {
    const single = (k: number): Scalar =>
      dilatation(k, ...l)
        .times((a1 + a3) / 2)
        .plus(laplacian(k, ...l).times(a3 / 2));
    const double = (i: number): Scalar =>
      dilatation(i, ...l)
        .times(a1 / 2 + 2 * a2)
        .plus(laplacian(i, ...l).times(a1 / 2));
    return remembered((i, j, k) =>
      sum(
        u(j, k, i, ...l)
          .plus(u(k, j, i, ...l))
          .times(a4 + a5 / 2),
        u(i, j, k, ...l).times(a5),
        ...[i === j && single(k), i === k && single(j), j === k && double(i)].map((term) => term || 0),
      ),
    );
  };
  const m = doubleStress();
  const slopes = n.map((_, l) => doubleStress(l));
  const tau = (j: number, k: number): Scalar =>
    u(j, k)
      .plus(u(k, j))
      .times(mu)
      .plus(j === k ? dilatation().times(lambda) : 0);
  const along = remembered((i, j, k) => over((l) => n[l].times(slopes[l](i, j, k))));
  const total = (j: number, k: number): Scalar =>
    tau(j, k).minus(
      over((i) =>
        slopes[i](i, j, k)
          .plus(slopes[i](j, i, k))
          .minus(n[i].times(along(i, j, k))),
      ),
    );
  return {
    Q: n.map((_, k) => over((j) => n[j].times(u(k, j)))),
    P: n.map((_, k) => over((j) => n[j].times(total(j, k)))),
    R: n.map((_, k) => over((i) => over((j) => n[i].times(n[j]).times(m(i, j, k))))),
    E: n.map((_, k) => over((i) => over((j) => bend[i][j].times(m(i, j, k))))),
  };
}

/** The geometry at a point of a rule. See `Panel` in the kernel for the inputs. */
function surfacePoint(
  inputs: Scalar[],
  dimension: number,
): { r: Vector; n: Vector; area: Scalar; bend: Vector[]; shapes: Scalar[] } {
  const [ds, dt, weight, acrossS, acrossT] = inputs;
  const gap = inputs.slice(59, 62);
  const [s0, t0] = inputs.slice(65);
  const s = s0.plus(ds);
  const t = t0.plus(dt);
  const isPlane = dimension === 2;
  const polynomial = (first: number, term: (p: number, q: number) => Scalar): Vector =>
    [0, 1, 2].map((i) =>
      sum(
        ...Array.from({ length: i < dimension ? (isPlane ? 3 : 9) : 0 }, (_, k) =>
          inputs[first + 3 * k + i].times(term(k % 3, Math.floor(k / 3))),
        ),
      ),
    );
  const powers = (x: Scalar): Scalar[] => [ONE, x, x.squared()];
  // The changes of the powers are formed as such, so that r keeps its digits next to the source.
  const changes = (x0: Scalar, dx: Scalar): Scalar[] => [ZERO, dx, dx.times(x0.times(2).plus(dx))];
  const alongS = changes(s0, ds);
  const alongT = changes(t0, dt);
  const fromS = powers(s0);
  const toT = powers(t);
  const way = polynomial(5, (p, q) => alongS[p].times(toT[q]).plus(fromS[p].times(alongT[q])));
  const slopesOf = (v: Vector): Vector[] => {
    const rows = jacobian(v, [ds, dt]);
    return [0, 1].map((a) => rows.map((row) => row.get(a) ?? ZERO));
  };
  const tangents = isPlane ? slopesOf(way).with(1, [ZERO, ZERO, ONE]) : slopesOf(way);
  const normal = cross(tangents[0], tangents[1]);
  const size = sqrt(dot(normal, normal));
  const n = scaled(normal, ONE.over(size));
  // The dual basis times the Jacobian, and the surface gradient of the normal times the same.
  const duals = [cross(tangents[1], n), cross(n, tangents[0])];
  const turns = slopesOf(n);
  const curvature = (i: number, j: number): Scalar => sum(...duals.map((dual, a) => turns[a][i].times(dual[j])));
  const mean = sum(...n.map((_, i) => curvature(i, i)));
  // Elements meet at slight kinks. The edge force n_i c_j m_ijk, less that for their common normal, accounts for those.
  const c = n.map((_, i) => duals[0][i].times(acrossS).plus(duals[1][i].times(acrossT)));
  const common = polynomial(32, (p, q) => powers(s)[p].times(powers(t)[q]));
  const commonC = cross(cross(n, c), common);
  const bend = n.map((_, i) =>
    n.map((_, j) =>
      product(mean, n[i], n[j])
        .minus(curvature(i, j))
        .times(weight)
        .plus(n[i].times(c[j]))
        .minus(common[i].times(commonC[j])),
    ),
  );
  const lagrange = (x: Scalar): Scalar[] =>
    NODES.map((node) =>
      product(...NODES.filter((other) => other !== node).map((other) => x.minus(other).times(1 / (node - other)))),
    );
  return {
    r: way.map((component, i) => component.plus(gap[i])).slice(0, dimension),
    n: n.slice(0, dimension),
    area: size.times(weight),
    bend,
    shapes: isPlane ? lagrange(s) : lagrange(t).flatMap((factor) => scaled(lagrange(s), factor)),
  };
}

/** The integrands of U P + Q* R - P* u - R* q, and of l2 times its derivative along the normal of the source. */
export function kernelTape(solid: Solid, dimension: number, unit: number): Tape {
  const inputs = symbols(68);
  const { r, n, area, bend, shapes } = surfacePoint(inputs, dimension);
  const direction = scaled(inputs.slice(62, 62 + dimension), scalar(-solid.l2));
  const fields = fundamental(solid, r, unit);
  const moved = fields.map((u) =>
    remembered((k, ...axes) =>
      dot(
        direction,
        r.map((_, j) => u(k, j, ...axes)),
      ),
    ),
  );
  const kernels = [...fields, ...moved].flatMap((u) => {
    const { Q, P, R, E } = tractions(solid, u, n, bend);
    const less = area.negated();
    return [
      ...P.map((value, k) => value.times(less).minus(E[k])),
      ...scaled(R, less),
      ...n.map((_, k) => u(k).times(area)),
      ...scaled(Q, area),
    ];
  });
  return compileTape(inputs, [...shapes, ...kernels]);
}
