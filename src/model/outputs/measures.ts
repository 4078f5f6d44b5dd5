// Numbers from a solution. Each measure checks its input at once and returns a function to call after the solve.
import { InputError, type Path, within } from "../../base/errors.js";
import type { Doubles, Scope } from "../../kernel/kernel.js";
import { lagrange, nodesOnSide } from "../../mesh/basis.js";
import { cellRule, pointRule, type Rule, sideRule } from "../../mesh/quadrature.js";
import type { Point } from "../../mesh/shapes.js";
import { gradient, substitute } from "../../symbolic/derivative.js";
import { sum } from "../../symbolic/functions.js";
import { placeSymbols, position } from "../../symbolic/place.js";
import { ONE, type Scalar, symbolsOf, ZERO } from "../../symbolic/scalar.js";
import { Tensor } from "../../symbolic/tensor.js";
import { DISPLACEMENT } from "../../theory/fields.js";
import { hoopSlope } from "../conditions/axis.js";
import { liftedFrom } from "../conditions/generalised.js";
import type { Patch } from "../grid/grid.js";
import { type Program, readsPoints, Sampler } from "../grid/sampler.js";
import type { GrainSets } from "../spaces/grains.js";
import { firstOfEachMaterial, locate, type Location } from "../spaces/locate.js";
import { select, selectCells, selectDomain, type Where } from "../spaces/selection.js";
import { indexOf, type NodalUnknown } from "../spaces/unknowns.js";
import type { Model } from "../state/model.js";
import type { Quantities } from "./quantities.js";

/** A formula as each material reads it. It throws for a material that lacks one of its names. */
export type Formula = (quantities: Quantities) => Scalar;

/** A probe at up to this many points keeps what evaluates them, from one step to the next. */
const KEPT_PROBES = 2000;

function once<T>(create: () => T): () => T {
  let known: T | undefined;
  return () => (known ??= create());
}

/** The values at some points: one for each material that meets at the point. */
export function probe(
  materialQuantities: readonly Quantities[],
  formula: Formula,
  points: readonly Point[],
  where: Where | undefined,
  path: Path,
): () => number[][] {
  const { grid, scope, cut, layout } = materialQuantities[0].model;
  const cells = where && new Set(selectCells(scope, grid.mesh, where));
  const located = layout
    .remember([locate, points, cells], () =>
      points.map((point) => locate(grid, point, path, cells && ((cell) => cells.has(cell)))),
    )
    // Across a split, values jump within a material too.
    .map((all) => (cut.size > 0 ? all : firstOfEachMaterial(all)));
  const materials = [...new Set(located.flat().map(({ part }) => part.material))];
  const formulas = materials.map((material) => formula(materialQuantities[material]));
  const programs = once(() => new Map(materials.map((m, k) => [m, materialQuantities[m].smooth([formulas[k]])])));
  const reader = (home: Scope, { part, index, at }: Location): (() => number) => {
    const patch = { part, cells: Int32Array.of(index) };
    const sampler = new Sampler(home, grid, patch, pointRule([at]), programs().get(part.material)!);
    const value = home.doubles(1);
    return () => sampler.table(value).view[0];
  };
  const readers = located.map((locations) =>
    locations.map((location) => {
      if (points.length > KEPT_PROBES) return () => scope.temporary((scratch) => reader(scratch, location)());
      const kept = once(() => reader(scope, location));
      return () => kept()();
    }),
  );
  return () => {
    for (const program of programs().values()) program.refresh();
    return readers.map((atPoint) => atPoint.map((read) => read()));
  };
}

/** The patches of `where`, each with the formula for its material. */
function domainOf(
  materialQuantities: readonly Quantities[],
  formula: (onFaces: boolean) => Formula,
  where: Where,
): { patch: Patch; value: Scalar }[] {
  const { model } = materialQuantities[0];
  const { cells, sides } = selectDomain(model, where);
  const patches = [...model.grid.cellPatches(cells), ...model.grid.sidePatches(sides)];
  return patches.map((patch) => ({ patch, value: formula(sides.length > 0)(materialQuantities[patch.part.material]) }));
}

/** The integral of a formula over cells or faces, and their measure. */
export function integral(
  materialQuantities: readonly Quantities[],
  formula: (onFaces: boolean) => Formula,
  where: Where,
): () => [number, number] {
  const { model } = materialQuantities[0];
  const pieces = domainOf(materialQuantities, formula, where);
  const sums = model.scope.doubles(2);
  const samplers = once(() =>
    pieces.map(({ patch, value }) => {
      const { part, side } = patch;
      const quantities = materialQuantities[part.material];
      const smooth = side === undefined ? undefined : quantities.smooth([value, ONE]);
      const program = smooth ?? quantities.raw([value, ONE]);
      const rule = ruleFor(model, patch, value, program);
      return { smooth, sampler: new Sampler(model.scope, model.grid, patch, rule, program) };
    }),
  );
  return () => {
    sums.view.fill(0);
    for (const { smooth, sampler } of samplers()) {
      smooth?.refresh();
      sampler.integrate(sums);
    }
    return [sums.view[0], sums.view[1]];
  };
}

/** The same for the cells of `where` in each grain. */
export function integralsByGrain(
  materialQuantities: readonly Quantities[],
  formula: Formula,
  where: Where,
  { names, ofCell }: GrainSets,
): (() => [number, number])[] {
  const { grid, scope } = materialQuantities[0].model;
  const cells = names.map((): number[] => []);
  for (const cell of selectCells(scope, grid.mesh, where)) cells[ofCell[cell]]?.push(cell);
  const patches = cells.map((grainCells) => grid.cellPatches(grainCells));
  const materials = new Set(patches.flat().map(({ part }) => part.material));
  const values = new Map([...materials].map((m) => [m, formula(materialQuantities[m])]));
  const programs = new Map([...values].map(([m, value]) => [m, materialQuantities[m].raw([value, ONE])]));
  // A sampler kept for each of many grains would take much memory.
  return patches.map(
    (grainPatches) => () =>
      scope.temporary((scratch) => {
        const sums = scratch.doubles(2);
        for (const patch of grainPatches) {
          const program = programs.get(patch.part.material)!;
          new Sampler(
            scratch,
            grid,
            patch,
            ruleFor(materialQuantities[0].model, patch, values.get(patch.part.material)!, program),
            program,
          ).integrate(sums);
        }
        return [sums.view[0], sums.view[1]];
      }),
  );
}

/** Formulas of the position, such as the error against an exact solution, get a finer rule than the energy. */
function ruleFor(model: Model, { part, side }: Patch, value: Scalar, program: Program): Rule {
  const isPlaced = position.entries.some((entry) => symbolsOf([value]).has(entry));
  const degree = 2 * model.orderOf(part.material) + (isPlaced && !readsPoints(program) ? 2 : 0);
  return side === undefined ? cellRule(part.type.shape, degree) : sideRule(part.type.shape, side, degree);
}

/** The least and greatest value of a formula at the nodes of some cells or faces. */
export function range(
  materialQuantities: readonly Quantities[],
  formula: (onFaces: boolean) => Formula,
  where: Where,
): () => [number, number] {
  const { model } = materialQuantities[0];
  const pieces = domainOf(materialQuantities, formula, where);
  const samplers = once(() =>
    pieces.map(({ patch, value }) => {
      const { part, side } = patch;
      const basis = lagrange(part.type.shape, model.orderOf(part.material));
      const points =
        side === undefined ? basis.nodes : nodesOnSide(part.type.shape, basis, side).map((a) => basis.nodes[a]);
      const program = materialQuantities[part.material].smooth([value]);
      return { program, sampler: new Sampler(model.scope, model.grid, patch, pointRule(points), program) };
    }),
  );
  return () => {
    const ranges = samplers().map(({ program, sampler }) => {
      program.refresh();
      return model.scope.temporary((scratch) => {
        const table = scratch.doubles(sampler.patch.cells.length * sampler.rule.points.length);
        const pair = scratch.doubles(2);
        scratch.call.groupRanges(sampler.table(table), 1, table.length, pair);
        return Array.from(pair.view);
      });
    });
    return [Math.min(...ranges.map(([least]) => least)), Math.max(...ranges.map(([, greatest]) => greatest))];
  };
}

/**
 * The work that the supports' forces do on a virtual motion. The formula is linear in `symbols`, which stand for those
 * forces: u.x gives the force along x, and x u.y - y u.x the moment about z.
 */
export function reaction(
  model: Model,
  formula: Scalar,
  symbols: ReadonlyMap<NodalUnknown, Scalar[]>,
  where: Where,
  path: Path,
): (residual: Doubles) => number {
  const all = [...symbols.values()].flat();
  const weights = new Map([...symbols].map(([field, forces]) => [field, gradient(formula, forces)]));
  const isLinear = [...symbolsOf([...weights.values()].flat())].every((used) => placeSymbols.includes(used));
  if (!isLinear || substitute([formula], new Map(all.map((force) => [force, ZERO])))[0] !== ZERO) {
    throw new InputError(
      "invalid-value",
      "a reaction must be linear in the fields' components, as u.x or x * u.y - y * u.x",
      path,
    );
  }
  followGradients(weights, model.grid.isRevolved);
  const selection = select(model, where);
  const pieces = [...weights].map(([field, fieldWeights]) => {
    // Where the slope of splines is held, the coefficients behind the face carry a part of the force.
    const nodes = within(where.path, () => field.space.nodesIn(selection, field.declaration.derivatives));
    return { field, nodes, weigh: field.space.sampleAt(model.scope, fieldWeights, nodes) };
  });
  return (residual) =>
    pieces.reduce((total, { field, nodes, weigh }) => {
      const table = weigh();
      const forces = residual.view;
      return table.reduce(
        (sum, weight, k) => sum + weight * forces[indexOf(field, nodes[Math.floor(k / field.width)], k % field.width)],
        total,
      );
    }, 0);
}

/** Where the displacement is a quantity that sums the fields, `u` in a reaction is the same sum of their forces. */
export function summedDisplacement(
  { materials }: Model,
  symbols: ReadonlyMap<NodalUnknown, Scalar[]>,
): [string, Tensor][] {
  const generalised = [...symbols].find(([{ declaration }]) => declaration.generalised);
  if (generalised) {
    const [field, forces] = generalised;
    const along = (i: number): Scalar[] =>
      liftedFrom(
        Tensor.from(1, (j) => Number(i === j)),
        field,
      );
    const plain = [...symbols].find(([{ name }]) => name === DISPLACEMENT)?.[1] ?? [];
    const total = (i: number): Scalar => sum(plain[i] ?? 0, ...along(i).map((weight, c) => weight.times(forces[c])));
    return [[DISPLACEMENT, Tensor.from(1, total)]];
  }
  const u = materials.length === 1 && materials[0].quantities.get(DISPLACEMENT);
  if (!(u instanceof Tensor)) return [];
  const pairs = [...symbols].flatMap(([field, forces]) =>
    materials[0].fields
      .find(({ name }) => name === field.name)!
      .symbols.map(([value], c) => [value, forces[c]] as const),
  );
  return [[DISPLACEMENT, new Tensor(u.rank, substitute(u.entries, new Map(pairs)))]];
}

/** An auxiliary gradient moves with its field, unless the formula names it itself. */
function followGradients(weights: Map<NodalUnknown, Scalar[]>, isRevolved: boolean): void {
  for (const [field, fieldWeights] of weights) {
    const source = [...weights.keys()].find(({ name }) => name === field.declaration.gradientOf);
    if (!source || fieldWeights.some((weight) => weight !== ZERO)) continue;
    const followed = field.components.map(({ name, indices }) => {
      if (isRevolved && indices.at(-1) === 2) return hoopSlope(source, weights.get(source)!, indices);
      const weight =
        weights.get(source)![source.components.findIndex((component) => component.name === name.slice(0, -1))];
      return weight ? gradient(weight, position.entries)[indices.at(-1)!] : ZERO;
    });
    weights.set(field, followed);
  }
}
