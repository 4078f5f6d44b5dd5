// Plane waves as a uniform mesh and a Newmark scheme carry them, and the cells and steps that keep them accurate.
import type { Monitor } from "../../base/monitor.js";
import { Form } from "../../kernel/kernel.js";
import { asin } from "../../kernel/math.js";
import { CELL_TYPES } from "../../mesh/cell-types.js";
import { boxMesh } from "../../mesh/generators/box.js";
import { totalCells } from "../../mesh/mesh.js";
import type { Point } from "../../mesh/shapes.js";
import { windingsOf } from "../../model/conditions/bloch-phases.js";
import { Conditions } from "../../model/conditions/conditions.js";
import { periodic } from "../../model/conditions/periodic.js";
import { Assembler } from "../../model/equations/assembler.js";
import { Operators } from "../../model/equations/operators.js";
import { Laws } from "../../model/laws/laws.js";
import type { Where } from "../../model/spaces/selection.js";
import { Model } from "../../model/state/model.js";
import { FreeEquations } from "../system/free-equations.js";
import { ModeSolver } from "./modes.js";

/** Wave vectors, each with the angular frequencies of its branches. */
export interface Waves {
  waveVectors: readonly Point[];
  omegas: number[][];
}

export interface MeshedWaves {
  omegas: number[][];
  /** Of a cell, which sets the critical step. */
  highest: number;
}

/** For each exact frequency, the nearest that cells of this size have, with the material and the orders of `like`. */
export function onMesh(like: Model, cellSize: number, exact: Waves, monitor: Monitor): Promise<MeshedWaves> {
  return like.scope.temporary(async (scratch) => {
    const { dimension } = like.grid;
    const cells = Math.max(...[...like.unknowns.nodal.values()].map(({ space }) => space.cellsPerPeriod));
    const layers = Array.from({ length: dimension }, () => [{ size: cells * cellSize, cells, grading: 1 }]);
    const mesh = boxMesh({
      origin: [0, 0, 0],
      layers,
      cellType: CELL_TYPES[(["line", "quad", "hexahedron"] as const)[dimension - 1]],
    });
    const model = new Model(scratch, {
      mesh,
      regions: like.body.regions,
      materialOfCell: new Int32Array(totalCells(mesh.blocks)),
    });
    const laws = new Laws(model, [], true);
    const conditions = new Conditions(model, scratch, new Float64Array());
    const face = (set: string): Where => ({ selectors: [{ set }], path: [] });
    for (const axis of "xyz".slice(0, dimension)) periodic(conditions, [face(`${axis}min`), face(`${axis}max`)], []);
    const operators = await Operators.assemble(laws, { stiffness: true, inertia: true, isLumped: false }, monitor);
    const equations = await FreeEquations.order(new Assembler(laws, conditions), monitor, Form.Hermitian, {
      needsFactor: true,
    });
    const solver = new ModeSolver(equations, operators, monitor);
    const windings = scratch.doubles(windingsOf(conditions));
    const omegas: number[][] = [];
    for (const [k, waveVector] of exact.waveVectors.entries()) {
      const all: number[] = [];
      equations.setBlochPhases(windings, waveVector);
      await solver.solve(async (omega) => void all.push(omega));
      omegas.push(
        exact.omegas[k].map((omega) => all.reduce((a, b) => (Math.abs(b - omega) < Math.abs(a - omega) ? b : a))),
      );
    }
    return { omegas, highest: await operators.highestFrequency(monitor) };
  });
}

/** The frequency that Newmark's scheme with gamma = 1/2 makes of omega. Not a number where it is unstable. */
export function inSteps(omega: number, step: number, beta: number): number {
  const square = omega * step * omega * step;
  return (2 * asin(Math.sqrt(square / (4 + 4 * beta * square)))) / step;
}

/** Of the relative errors in frequency, and so in speed. */
function largestError(found: readonly number[][], exact: readonly number[][]): number {
  const wanted = exact.flat();
  return Math.max(...found.flat().map((omega, k) => (wanted[k] === 0 ? 0 : Math.abs(omega / wanted[k] - 1))));
}

/** The largest size up to `most` that passes, to a part in a hundred. */
async function largestPassing(most: number, passes: (size: number) => Promise<boolean> | boolean): Promise<number> {
  let good = most;
  let bad = most;
  for (let halvings = 0; !(await passes(good)); halvings++) {
    if (halvings === 30) return NaN;
    [good, bad] = [good / 2, good];
  }
  while (bad > 1.01 * good) {
    const middle = (good + bad) / 2;
    [good, bad] = (await passes(middle)) ? [middle, bad] : [good, middle];
  }
  return good;
}

/** The two errors partly cancel, but only for some waves. So the mesh and the steps each get half of the tolerance. */
export function proposeCellSize(
  like: Model,
  exact: Waves,
  largestWaveNumber: number,
  tolerance: number,
  monitor: Monitor,
): Promise<number> {
  const nodesPerCell = Math.min(...[...like.unknowns.nodal.values()].map(({ space }) => space.nodesPerCell));
  return largestPassing(
    (Math.PI * nodesPerCell) / largestWaveNumber,
    async (size) => largestError((await onMesh(like, size, exact, monitor)).omegas, exact.omegas) <= tolerance / 2,
  );
}

export function proposeStep(
  omegas: readonly number[][],
  beta: number,
  longest: number,
  tolerance: number,
): Promise<number> {
  const stepped = (step: number): number[][] =>
    omegas.map((branches) => branches.map((omega) => inSteps(omega, step, beta)));
  const most = Math.min(longest, Math.PI / Math.max(...omegas.flat()));
  return largestPassing(most, (step) => largestError(stepped(step), omegas) <= tolerance / 2);
}
