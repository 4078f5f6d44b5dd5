// The affine fields of least energy, such as rigid motions with their micro-rotations, from the tangent of a law.
//
// Each component may be constant. The components whose values cost nothing may have gradients too, which relax to the least
// energy. A gradient that then costs far less than it does alone, as a rotation does, is a mode of its own.
import { type Binding, Sampler } from "../grid/sampler.js";
import type { Integrator } from "../laws/integrator.js";
import type { Laws } from "../laws/laws.js";

/** For each component of the nodal fields in turn: the constant, and the slopes along x, y and z. */
export type AffineField = number[][];

const SOFT = 0.02;
const SAMPLED_CELLS = 16;

export function smoothModes({ model, inCells }: Laws): AffineField[] {
  const components = [...model.unknowns.nodal.values()].flatMap((field) =>
    Array.from({ length: field.width }, (_, component) => ({ field, component })),
  );
  // The law with the most inputs speaks for all.
  const richest = inCells.reduce((best, next) =>
    next.law.conjugates.length > best.law.conjugates.length ? next : best,
  );
  const { inputs, moduli } = meanTangent(model.grid, richest);
  const placeOf = ({ field, component }: Binding): number =>
    components.findIndex((other) => other.field === field && other.component === component);
  const valueOf = (place: number): number =>
    inputs.findIndex((input) => placeOf(input) === place && input.derivative === 0);
  const indices = [...inputs.keys()];
  const slopes = indices.filter((i) => {
    const place = placeOf(inputs[i]);
    const isSlope = inputs[i].derivative > 0 && inputs[i].derivative <= model.grid.dimension;
    return place >= 0 && isSlope && !moduli[valueOf(place)]?.[valueOf(place)] && moduli[i][i] !== 0;
  });

  for (const i of indices) if (placeOf(inputs[i]) < 0 && moduli[i][i] !== 0) eliminate(moduli, i);
  const alone = moduli.map((row, i) => Math.abs(row[i]));
  const relaxed = slopes.filter((i) => Math.abs(moduli[i][i]) > SOFT * alone[i] && eliminate(moduli, i));
  const modeOf = (place: number, derivative: number, input: number): AffineField => {
    const mode = components.map(() => [0, 0, 0, 0]);
    mode[place][derivative] = 1;
    for (const i of relaxed) mode[placeOf(inputs[i])][inputs[i].derivative] = -moduli[i][input] || 0;
    return mode;
  };
  return [
    ...components.map((_, place) => modeOf(place, 0, valueOf(place))),
    ...slopes.filter((i) => !relaxed.includes(i)).map((i) => modeOf(placeOf(inputs[i]), inputs[i].derivative, i)),
  ];
}

/** One step of Gauss-Jordan elimination, after which row p gives minus input p from the others. */
function eliminate(a: number[][], p: number): true {
  const pivotRow = a[p].map((entry) => entry / a[p][p]);
  a.forEach((row, i) => (a[i] = i === p ? pivotRow : row.map((entry, j) => entry - row[p] * pivotRow[j])));
  return true;
}

/** The integral of the tangent over a few cells, in the present state. */
function meanTangent(
  grid: Laws["model"]["grid"],
  { law, patch, rule }: Integrator,
): { inputs: Binding[]; moduli: number[][] } {
  const stride = Math.ceil(patch.cells.length / SAMPLED_CELLS);
  const cells = patch.cells.filter((_, k) => k % stride === 0);
  const values = grid.scope.temporary((scratch) => {
    const sums = scratch.doubles(law.full.tape.outputs.length);
    new Sampler(scratch, grid, { ...patch, cells }, rule, law.full).integrate(sums);
    return sums.view.slice(1 + law.conjugates.length);
  });
  const inputs = [...new Set(law.tangent.flatMap(({ row, column }) => [row, column]))];
  const moduli = inputs.map(() => inputs.map(() => 0));
  law.tangent.forEach(({ row, column }, e) => {
    const [i, j] = [row, column].map((binding) => inputs.indexOf(binding));
    moduli[i][j] = values[e];
    if (!law.isWhole) moduli[j][i] = values[e];
  });
  return { inputs, moduli };
}
