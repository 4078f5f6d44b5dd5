// The length of a step along a path: the most that grad u grows at any integration point, in the direction that it has there.
// Points that unload do not count, so the length keeps growing in a band while the rest of the body springs back.
import type { Doubles } from "../../kernel/kernel.js";
import { compileProgram, Sampler } from "../../model/grid/sampler.js";
import type { Model } from "../../model/state/model.js";
import { DISPLACEMENT } from "../../theory/fields.js";

export class StepMeasure {
  /** Nodal values go here, to be sampled. */
  private readonly values: Doubles;
  private readonly samplers: { sampler: Sampler; first: number }[] = [];
  private readonly tables: Doubles[];
  private readonly ends: Doubles;
  private readonly width: number;
  private points = 0;

  constructor(private readonly model: Model) {
    const { scope, grid, unknowns } = model;
    const u = unknowns.nodal.get(DISPLACEMENT)!;
    const field = { ...u, values: (this.values = scope.doubles(unknowns.state.length)) };
    this.width = u.width * grid.dimension;
    model.bindings.forEach((bindings, material) => {
      const slopes = [...bindings]
        .filter(([, binding]) => binding.field === u && binding.derivative >= 1 && binding.derivative <= grid.dimension)
        .map(([symbol, binding]) => [symbol, { ...binding, field }] as const);
      const program = compileProgram(
        slopes.map(([symbol]) => symbol),
        new Map(slopes),
      );
      for (const { patch, rule } of slopes.length > 0 ? model.domainsOf(material) : []) {
        this.samplers.push({
          sampler: new Sampler(scope, grid, patch, rule, program),
          first: this.width * this.points,
        });
        this.points += patch.cells.length * rule.points.length;
      }
    });
    this.tables = [0, 1, 2].map(() => scope.doubles(this.width * this.points));
    this.ends = scope.doubles(2);
  }

  /** Takes the directions from sign x - origin. */
  aim(x: Doubles, sign: number, origin?: Doubles): void {
    const { call } = this.model.scope;
    call.setScaled(this.values, sign, x, x.length);
    if (origin) call.addScaled(this.values, -1, origin, x.length);
    this.sample(0);
  }

  /** The values of m for which state - start - change - m slope has the given length. */
  roots(start: Doubles, change: Doubles, slope: Doubles, length: number): number[] {
    const { scope, unknowns } = this.model;
    const { values, tables, ends } = this;
    scope.call.setSum(values, unknowns.state, -1, start, -1, change, values.length);
    this.sample(1);
    scope.call.setScaled(values, -1, slope, values.length);
    this.sample(2);
    scope.call.arcRange(tables[0], tables[1], tables[2], this.points, this.width, length, ends);
    const [low, high] = ends.view;
    return (low > high ? [] : [low, high]).filter(Number.isFinite);
  }

  private sample(table: number): void {
    for (const { sampler, first } of this.samplers) sampler.table(this.tables[table].part(first));
  }
}
