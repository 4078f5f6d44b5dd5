// Recognises a material whose energy is that of isotropic strain gradient elasticity (Mindlin, 1964), whatever its theory
// is called and whichever element it has. With the strain e and kappa_ijk = e_jk,i, that energy is
//   W = lambda tr(e)^2 / 2 + mu e:e + alpha1 kappa_iik kappa_kjj + alpha2 kappa_ijj kappa_ikk
//       + alpha3 kappa_iik kappa_jjk + alpha4 kappa_ijk kappa_ijk + alpha5 kappa_ijk kappa_kji.
import { gradient, substitute } from "../symbolic/derivative.js";
import { product, sum } from "../symbolic/functions.js";
import { cellSize } from "../symbolic/place.js";
import { ONE, type Scalar, symbol, symbolsOf, ZERO } from "../symbolic/scalar.js";
import { contract, einsum, identity, normSquared, sym, Tensor, trace } from "../symbolic/tensor.js";
import { DISPLACEMENT } from "../theory/fields.js";
import type { Material } from "../theory/material.js";
import type { Solid } from "./kernels.js";

export type Moduli = Pick<Solid, "lambda" | "mu" | "alpha">;

/** A difference of less than this share is rounding. */
const TOLERANCE = 1e-9;

const PRODUCTS = ["iik,kjj", "ijj,ikk", "iik,jjk", "ijk,ijk", "ijk,kji"];

/** The first and second gradient of a displacement, in symbols. */
interface Kinematics {
  first: Tensor;
  second: Tensor;
  firstSymbols: Scalar[];
  secondSymbols: Scalar[];
}

/** Nothing, if no such constants give the material's energy and its stress. */
export function moduliOf(material: Material, dimension: number): Moduli | undefined {
  const { potential, history, quantities } = material;
  const stress = quantities.get("stress");
  if (!potential || history.length > 0 || !(stress instanceof Tensor)) return undefined;
  const { first, second, firstSymbols, secondSymbols } = kinematicsIn(dimension);
  const condensed = inCompatibleState(material, [potential, ...stress.entries], first, second);
  if (!condensed) return undefined;
  const [energy, ...stresses] = condensed;

  const strain = sym(first);
  const kappa = einsum("jki->ijk", second).plus(einsum("kji->ijk", second)).times(0.5);
  const classical = [trace(strain).squared().over(2), normSquared(strain)];
  const gradients = PRODUCTS.map((indices) => contract(indices, kappa, kappa));
  const all = [...firstSymbols, ...secondSymbols];
  const slopes = gradient(energy, all);
  const isUnloaded = substitute(slopes, new Map(all.map((x) => [x, ZERO]))).every(({ value }) => value === 0);
  const lame = fit(energy, classical, firstSymbols);
  const alpha = fit(energy, gradients, secondSymbols);
  if (!isUnloaded || !lame || !alpha) return undefined;

  const [lambda, mu] = lame;
  const coupling = slopesOf(slopes.slice(0, firstSymbols.length), secondSymbols);
  const hooke = strain.times(2 * mu).plus(identity.times(trace(strain).times(lambda)));
  const excess = slopesOf(
    stresses.map((entry, k) => entry.minus(hooke.entries[k])),
    all,
  );
  if (!(largest(coupling) <= TOLERANCE * Math.sqrt(largest(lame) * largest(alpha)))) return undefined;
  if (!(largest(excess) <= TOLERANCE * largest(lame))) return undefined;

  // The theory's own figures, if it reports them and they give this energy, are free of the fit's rounding.
  const reported = numbersIn(["lambda", "mu", "formII"].flatMap((name) => material.constants.get(name)));
  const isRight =
    reproduces(energy, classical, reported.slice(0, 2), firstSymbols) &&
    reproduces(energy, gradients, reported.slice(2), secondSymbols);
  return isRight ? { lambda: reported[0], mu: reported[1], alpha: reported.slice(2) } : { lambda, mu, alpha };
}

function kinematicsIn(dimension: number): Kinematics {
  const entries = new Map<string, Scalar>();
  const entry = (i: number, ...axes: number[]): Scalar => {
    const key = [i, ...axes.sort()].join();
    if (Math.max(i, ...axes) >= dimension) return ZERO;
    return entries.get(key) ?? entries.set(key, symbol("gradient")).get(key)!;
  };
  const first = Tensor.from(2, entry);
  const firstSymbols = [...entries.values()];
  const second = Tensor.from(3, entry);
  return { first, second, firstSymbols, secondSymbols: [...entries.values()].slice(firstSymbols.length) };
}

/**
 * Formulas of the fields where a mixed element's auxiliary field is the gradient of u, and the element-wise fields make
 * the first formula stationary. Nothing, if there are other fields, or one that enforces a constraint on u.
 */
function inCompatibleState(
  { fields }: Material,
  formulas: Scalar[],
  first: Tensor,
  second: Tensor,
): Scalar[] | undefined {
  const values = new Map([[cellSize, ONE]]);
  for (const { name, declaration, components, derivatives, symbols } of fields.filter(
    ({ declaration }) => !declaration.elementwise,
  )) {
    if (name === DISPLACEMENT ? declaration.rank !== 1 : declaration.gradientOf !== DISPLACEMENT) return undefined;
    components.forEach(({ indices }, c) =>
      derivatives.forEach((axes, d) => {
        const all = [...indices, ...axes];
        // A value or a third derivative of u stays a symbol, and so spoils the fit.
        if (all.length === 2 || all.length === 3)
          values.set(symbols[c][d], (all.length === 2 ? first : second).at(...all));
      }),
    );
  }
  let condensed = substitute(formulas, values);
  for (const [unknown] of fields.flatMap(({ declaration, symbols }) => (declaration.elementwise ? symbols : []))) {
    const [force] = gradient(condensed[0], [unknown]);
    const [stiffness] = gradient(force, [unknown]);
    const [load] = substitute([force], new Map([[unknown, ZERO]]));
    if (stiffness.value === undefined || (stiffness.value === 0 && load.value !== 0)) return undefined;
    condensed = substitute(
      condensed,
      new Map([[unknown, stiffness.value === 0 ? ZERO : load.over(stiffness).negated()]]),
    );
  }
  const known = new Set([...first.entries, ...second.entries]);
  return [...symbolsOf(condensed)].every((used) => known.has(used)) ? condensed : undefined;
}

/** NaN for what is not a constant. */
const numbersIn = (entries: readonly (Scalar | undefined)[]): number[] => entries.map((entry) => entry?.value ?? NaN);

const largest = (entries: readonly number[]): number => Math.max(0, ...entries.map(Math.abs));

const slopesOf = (formulas: Scalar[], x: Scalar[]): number[] =>
  numbersIn(formulas.flatMap((formula) => gradient(formula, x)));

const hessianOf = (energy: Scalar, x: Scalar[]): number[] => slopesOf(gradient(energy, x), x);

/** Whether the sum of constants times forms has the energy's second derivatives. */
function reproduces(energy: Scalar, forms: Scalar[], constants: number[], x: Scalar[]): boolean {
  if (constants.length !== forms.length || !constants.every(Number.isFinite)) return false;
  const target = hessianOf(energy, x);
  const found = hessianOf(sum(...forms.map((form, n) => product(form, constants[n]))), x);
  return largest(target.map((entry, k) => entry - found[k])) <= TOLERANCE * largest(target);
}

/** Those constants, by Gram-Schmidt. In the plane one product depends on the others, and gets zero. */
function fit(energy: Scalar, forms: Scalar[], x: Scalar[]): number[] | undefined {
  const dot = (a: number[], b: number[]): number => a.reduce((total, entry, k) => total + entry * b[k], 0);
  const less = (a: number[], share: number, b: number[]): number[] => a.map((entry, k) => entry - share * b[k]);
  const target = hessianOf(energy, x);
  const basis: { hessian: number[]; weights: number[] }[] = [];
  let constants = forms.map(() => 0);
  for (const [n, form] of forms.entries()) {
    let hessian = hessianOf(form, x);
    let weights = forms.map((_, m) => Number(m === n));
    for (const earlier of basis) {
      const share = dot(hessian, earlier.hessian) / dot(earlier.hessian, earlier.hessian);
      hessian = less(hessian, share, earlier.hessian);
      weights = less(weights, share, earlier.weights);
    }
    if (largest(hessian) < TOLERANCE) continue;
    basis.push({ hessian, weights });
    constants = less(constants, -dot(target, hessian) / dot(hessian, hessian), weights);
  }
  return reproduces(energy, forms, constants, x) ? constants : undefined;
}
