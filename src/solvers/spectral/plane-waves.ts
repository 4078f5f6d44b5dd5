// The frequencies of plane waves a exp(i k . x) in an unbounded material, from the Hessians of its own two energies.
import { charge } from "../../base/budget.js";
import { InputError } from "../../base/errors.js";
import { brief } from "../../base/wording.js";
import { PencilFault, RowKind, type Scope } from "../../kernel/kernel.js";
import { pencil } from "../../linear/eigen/dense.js";
import { lengthOf, type Point } from "../../mesh/shapes.js";
import { stiffRegularisation } from "../../model/laws/law.js";
import { gradient, jacobian, substitute } from "../../symbolic/derivative.js";
import { product } from "../../symbolic/functions.js";
import { cellSize, placeSymbols } from "../../symbolic/place.js";
import { scalar, type Scalar, symbol, symbolsOf, ZERO } from "../../symbolic/scalar.js";
import { evaluateTable } from "../../symbolic/tape.js";
import { indexName } from "../../symbolic/tensor.js";
import type { Material, SymbolicField } from "../../theory/material.js";

const WAVE_VECTOR = ["kx", "ky", "kz"].map(symbol);
/** Of the largest eigenvalue, what rounding may add to the others. */
const ROUNDING = 1e-14;

/** For each wave vector, the angular frequencies of all branches in rising order. */
export function planeWaves(scope: Scope, material: Material, waveVectors: readonly Point[]): number[][] {
  const { amplitudes, phases } = waveOf(material.fields);
  const energies = [material.stored.plus(stiffRegularisation(material)), material.kinetic!];
  const [stiffness, mass] = energies.map((energy) => hessianOf(energy, amplitudes, phases));
  if ([...symbolsOf([...stiffness, ...mass])].some((used) => placeSymbols.includes(used)))
    throw new InputError(
      "invalid-value",
      "this material varies in space; mesh a cell, and ask for its bands",
      material.path,
    );
  const size = amplitudes.length;
  const hasEntries = (matrix: Scalar[], i: number): boolean =>
    matrix.slice(i * size, (i + 1) * size).some((entry) => entry !== ZERO);
  return scope.temporary((scratch) => {
    const table = scratch.doubles(evaluateTable(scratch, WAVE_VECTOR, [...stiffness, ...mass], waveVectors.flat()));
    const { struct, kinds, values } = pencil(scratch, size);
    kinds.view.set(
      amplitudes.map(
        (_, i) => Number(hasEntries(stiffness, i)) * RowKind.Stiff + Number(hasEntries(mass, i)) * RowKind.Massive,
      ),
    );
    charge(3 * waveVectors.length * size * size * size);
    return waveVectors.map((k, row) => {
      const count = scratch.call.solvePencil(
        struct,
        table.part(2 * row * size * size),
        table.part((2 * row + 1) * size * size),
      );
      // Each branch comes twice, as a sine and as a cosine.
      const squares = Array.from(values.view.subarray(0, Math.max(count, 0))).filter((_, j) => j % 2 === 1);
      const noise = ROUNDING * Math.max(...squares.map(Math.abs));
      if (count < 0 || squares[0] < -1e3 * noise) throw illPosed(count, lengthOf(k), material);
      return squares.map((square) => (square > noise ? Math.sqrt(square) : 0));
    });
  });
}

function illPosed(fault: number, waveNumber: number, { path }: Material): InputError {
  const cause =
    fault === PencilFault.IndefiniteMass
      ? "its kinetic energy is not positive, so that it grows without bound"
      : fault === PencilFault.Singular
        ? "some field is held by neither stiffness nor inertia"
        : "its stored energy is negative, so that it grows without bound";
  return new InputError("unstable-material", `for a wave with k = ${brief(waveNumber)}, ${cause}`, path);
}

/**
 * The value of each symbol in the wave a cos(k . x) + b sin(k . x), at the phases 0 and pi / 2. An auxiliary gradient has
 * no amplitudes of its own, and in a cell without bound the terms that only stabilise it vanish.
 */
function waveOf(fields: readonly SymbolicField[]): { amplitudes: Scalar[]; phases: Map<Scalar, Scalar>[] } {
  const independent = fields.filter(({ declaration }) => !declaration.gradientOf);
  const pairs = new Map(
    independent.flatMap(({ name, components }) =>
      components.map((c) => [`${name}.${c.name}`, [symbol("a"), symbol("b")]]),
    ),
  );
  const valueOf = (key: string, axes: readonly number[], phase: number): Scalar => {
    const [a, b] = pairs.get(key) ?? [ZERO, ZERO];
    return product([a, b, a.negated(), b.negated()][(axes.length + phase) % 4], ...axes.map((i) => WAVE_VECTOR[i]));
  };
  const phases = [0, 1].map((phase) => {
    const entries = fields.flatMap(({ name, declaration: { gradientOf }, components, symbols, derivatives }) =>
      components.flatMap(({ name: suffix, indices }, c) =>
        derivatives.map((axes, d): [Scalar, Scalar] => [
          symbols[c][d],
          gradientOf
            ? valueOf(`${gradientOf}.${indexName(indices.slice(0, -1))}`, [...axes, indices.at(-1)!], phase)
            : valueOf(`${name}.${suffix}`, axes, phase),
        ]),
      ),
    );
    return new Map([...entries, [cellSize, scalar(Infinity)]]);
  });
  return { amplitudes: [...pairs.values()].flat(), phases };
}

/** The Hessian at rest, row by row, of the sum over both phases. */
function hessianOf(energy: Scalar, amplitudes: readonly Scalar[], phases: readonly Map<Scalar, Scalar>[]): Scalar[] {
  const [first, second] = phases.map((phase) => substitute([energy], phase)[0]);
  const rows = jacobian(gradient(first.plus(second), amplitudes), amplitudes);
  const entries = rows.flatMap((row) => amplitudes.map((_, j) => row.get(j) ?? ZERO));
  return substitute(entries, new Map(amplitudes.map((amplitude) => [amplitude, ZERO])));
}
