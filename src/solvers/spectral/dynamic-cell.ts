// A periodic cell in harmonic motion u = u_M + H Y + w, where Y is the position from its centre and the periodic w is zero
// at the control nodes (van Nuland et al., 2019). The forces there give the momentum rate, (1 / V) sum of f, and the stress
// with its inertial moment, (1 / V) sum of f Y: the work of the cell's residual on the same fields u_M + H Y.
import type { Monitor } from "../../base/monitor.js";
import type { Doubles } from "../../kernel/kernel.js";
import type { Operator, Term } from "../../linear/operator.js";
import type { Point } from "../../mesh/shapes.js";
import { macroInputs, setAffine } from "../../model/state/affine-states.js";
import type { FreeEquations } from "../system/free-equations.js";
import { OperatorSystem } from "../system/operator-system.js";
import { addImages, resonance } from "./harmonic.js";

/** Forces below this share of the terms that they are sums of are rounding. */
const ROUNDING = 1e-13;

export class DynamicCell {
  private readonly system: OperatorSystem;
  private readonly drives: Doubles[];
  private readonly images = new Map<Operator, Doubles[]>();
  /** For each drive, the real and imaginary parts of its forces. */
  private readonly loads: Doubles[][];

  /** The equations hold the control nodes. */
  constructor(
    private readonly equations: FreeEquations,
    centre: Point,
    private readonly monitor: Monitor,
  ) {
    this.system = new OperatorSystem(equations);
    const { model } = equations.assembler;
    const zeros = (): Doubles => model.scope.doubles(model.unknowns.state.length);
    this.drives = macroInputs(model.grid.dimension, true).map((input) => setAffine(model, centre, input, zeros()));
    this.loads = this.drives.map(({ length }) => [0, 1].map(() => equations.scope.doubles(length)));
  }

  /**
   * The real and the imaginary part of the dynamic stiffness between the drives. `x` and `reactions` receive the response
   * to the first.
   */
  async solve(omega: number, terms: readonly Term[], x: Doubles[], reactions: Doubles[]): Promise<number[][][]> {
    const { equations, system, drives, loads, monitor } = this;
    const { call } = equations.scope;
    const dot = (a: Doubles, b: Doubles): number => call.dot(a, b, equations.assembler.model.unknowns.nodalCount);
    await system.setMatrix(terms, monitor, resonance(omega));
    return monitor.during("solution", async () => {
      this.findLoads(terms);
      const rows: number[][][] = [];
      for (const load of loads.toReversed()) {
        equations.reduceParts(load, system.force);
        call.setScaled(system.force, -1, system.force, equations.size);
        await system.solve(system.force, system.solution);
        monitor.counts.iterations++;
        equations.expandParts(system.solution, x);
        rows.push(
          loads.map(([a, b], k) => [
            dot(drives[k], load[0]) + dot(a, x[0]) - dot(b, x[1]),
            dot(drives[k], load[1]) + dot(a, x[1]) + dot(b, x[0]),
          ]),
        );
      }
      reactions.forEach(({ view }, p) => view.set(loads[0][p].view));
      addImages(terms, x, reactions);
      call.addScaled(x[0], 1, drives[0], drives[0].length);
      return [0, 1].map((p) => rows.toReversed().map((row) => row.map((entry) => entry[p])));
    });
  }

  private findLoads(terms: readonly Term[]): void {
    const { call } = this.equations.scope;
    for (const load of this.loads.flat()) load.view.fill(0);
    for (const [operator, ...weights] of terms)
      for (const [k, image] of operator ? this.imagesUnder(operator).entries() : [])
        weights.forEach((weight = 0, p) => call.addScaled(this.loads[k][p], weight, image, image.length));
  }

  /** A stiffness takes no notice of a translation, and its rounding would drown the inertia at a low frequency. */
  private imagesUnder(operator: Operator): Doubles[] {
    const { scope } = this.equations;
    const imageOf = (drive: Doubles): Doubles =>
      scope.temporary((scratch) => {
        const image = scope.doubles(drive.length);
        const sizes = scratch.doubles(drive.length);
        operator.addTo(image, drive);
        operator.addSizesTo(sizes, drive);
        const [square, all] = [image, sizes].map((values) => scope.call.dot(values, values, values.length));
        if (square < ROUNDING * ROUNDING * all) image.view.fill(0);
        return image;
      });
    return this.images.get(operator) ?? this.images.set(operator, this.drives.map(imageOf)).get(operator)!;
  }
}
