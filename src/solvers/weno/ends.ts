// What the conditions of a model mean at the two ends of a rod. The kernel keeps a record for each field at each end.
import { type Doubles, RodEnd } from "../../kernel/kernel.js";
import { sumOf } from "../../model/conditions/constraints.js";
import type { Assembler } from "../../model/equations/assembler.js";
import { SIDES } from "../../model/grid/grid.js";
import type { Laws } from "../../model/laws/laws.js";
import { substitute } from "../../symbolic/derivative.js";
import { normal, position, time } from "../../symbolic/place.js";
import { scalar, type Scalar, ZERO } from "../../symbolic/scalar.js";
import { prepareTable } from "../../symbolic/tape.js";
import type { SymbolicField } from "../../theory/symbols.js";
import { dependsOnly, expand } from "./coefficients.js";
import { type Line, notForWeno } from "./line.js";

/** The entries at the start of a record that surface laws give. */
const OF_SURFACE = RodEnd.Dashpot + 1;
const CONDITIONS = ["conditions"];

export class Ends {
  readonly records: Doubles;
  /** The place in the model's state that each record is about. */
  readonly indices: number[];
  isPeriodic = false;
  private readonly surfaces?: () => Doubles;
  private readonly inside: Doubles;
  private assembler!: Assembler;

  constructor(laws: Laws, fields: readonly SymbolicField[], line: Line) {
    const { scope, grid, unknowns } = laws.model;
    this.records = scope.doubles(4 * RodEnd.Count);
    this.inside = scope.doubles(unknowns.nodalCount);
    this.indices = [0, -1].flatMap((end) => line.indices.map((indices) => indices.at(end)!));
    if (laws.sides.length === 0) return;
    const run = prepareTable(scope, [ZERO], surfaceTerms(laws, fields, line), [0], [time]);
    this.surfaces = () => run(grid.clock.values);
  }

  /** Takes up new conditions. Each constraint must hold a value at an end, or tie it to the other end. */
  enter(assembler: Assembler): void {
    const { indices } = this;
    let ties = 0;
    for (const [index, { terms, given, sources }] of assembler.dependents) {
      const k = indices.indexOf(index);
      const isTie = k >= 0 && terms.size === 1 && given.size === 0 && terms.get(indices[k ^ 2]) === 1;
      if (isTie) ties++;
      else if (k < 0 || terms.size > 0)
        throw notForWeno("can only fix values at the ends, or make the rod periodic without a jump", sources[0]);
    }
    this.isPeriodic = ties > 0;
    if (this.isPeriodic && (ties < 2 || this.surfaces))
      throw notForWeno("needs both fields periodic, with no other condition, or neither", CONDITIONS);
    this.assembler = assembler;
    this.follow();
  }

  /** Brings the records to the clock's time. */
  follow(): void {
    const { assembler, inside, isPeriodic } = this;
    const { conditions, dependents, model } = assembler;
    assembler.updateLoads();
    const surface = this.surfaces?.().view;
    const records = this.records.view;
    const force = inside.view;
    force.set(conditions.force.view);
    this.indices.forEach((index, k) => {
      const at = k * RodEnd.Count;
      const held = dependents.get(index);
      if (surface) records.set(surface.subarray(k * OF_SURFACE, (k + 1) * OF_SURFACE), at);
      records[at + RodEnd.Load] = force[index];
      records[at + RodEnd.IsHeld] = Number(held !== undefined);
      records[at + RodEnd.Rate] = held ? sumOf(held.given, conditions.prescribedRates[0]) : 0;
    });
    // A load on an end leaves rounding errors on the other nodes of its cell.
    const size = this.indices.reduce((total, index) => total + Math.abs(force[index]), 0);
    for (const index of isPeriodic ? [] : this.indices) force[index] = 0;
    const largest = model.scope.call.largestEntry(inside, inside.length);
    if (Math.abs(force[largest]) > 1e-9 * size)
      throw notForWeno(`takes loads on open ends only, and not on ${model.describeUnknown(largest)}`, CONDITIONS);
  }

  /** The power of the loads and supports, and the power that surface laws take. */
  powers(): number[] {
    const records = this.records.view;
    const powerOf = (force: RodEnd): number =>
      this.indices.reduce(
        (sum, _, k) => sum + records[k * RodEnd.Count + force] * records[k * RodEnd.Count + RodEnd.Rate],
        0,
      );
    return [powerOf(RodEnd.Load) + powerOf(RodEnd.Reaction), powerOf(RodEnd.Resistance)];
  }
}

/** The start of each record as formulas of the time, from the surface laws' forces: drive + springs y + dashpot y_t. */
function surfaceTerms({ model, placements, all }: Laws, fields: readonly SymbolicField[], { x }: Line): Scalar[] {
  const { grid, topology } = model;
  const inputs = [0, 1].flatMap((derivative) => fields.map(({ symbols }) => symbols[0][derivative]));
  const terms = Array<Scalar>(4 * OF_SURFACE).fill(ZERO);
  for (const [l, { isSurface, traced, domains, path }] of placements.entries()) {
    if (!isSurface) continue;
    const [{ atRest, hessian: K }, { hessian: D }] = [traced.lagrangian, traced.viscous ?? ZERO].map((density) =>
      expand(density, inputs),
    );
    const coefficients = [0, 1].flatMap((f) => [atRest[f], K[f][f], K[f][1 - f], D[f][f]]);
    const others = [
      traced.stored,
      traced.kinetic ?? ZERO,
      D[0][1],
      ...[2, 3].flatMap((d) => [atRest[d], ...K[d], ...D[d], K[0][d], K[1][d]]),
    ];
    if (
      !all[l].isLinear ||
      others.some((term) => term !== ZERO) ||
      !dependsOnly(coefficients, [...position.entries, ...normal.entries, time])
    )
      throw notForWeno("needs a surface law that is linear in the fields and their rates, and stores no energy", path);
    for (const side of domains.flatMap(({ patch }) =>
      Array.from(patch.cells, (c) => patch.part.cells[c] * SIDES + patch.side!),
    )) {
      if (topology.opposite[side] >= 0) throw notForWeno("takes surface laws at the ends only", path);
      const at = grid.mesh.points[3 * grid.verticesOfSide(side)[0]];
      const end = Number(at > x[1]);
      const place = [at, 0, 0, 2 * end - 1, 0, 0];
      const here = new Map([...position.entries, ...normal.entries].map((symbol, i) => [symbol, scalar(place[i])]));
      substitute(coefficients, here).forEach((term, k) => {
        const slot = 2 * end * OF_SURFACE + k;
        terms[slot] = terms[slot].plus(term);
      });
    }
  }
  return terms;
}
