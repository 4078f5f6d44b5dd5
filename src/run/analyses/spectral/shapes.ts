// The states that an analysis in frequency passes through: their outputs, and the results that show their fields.
import { charge } from "../../../base/budget.js";
import type { Doubles } from "../../../kernel/kernel.js";
import type { Operators } from "../../../model/equations/operators.js";
import type { Shape } from "../../../result/result.js";
import { relaxedShare } from "../../../solvers/spectral/harmonic.js";
import type { Discretisation } from "../../discretise.js";
import { KEPT_SHAPES } from "../../result-size.js";

export class Shapes {
  readonly all: Shape[] = [];
  /** The real and imaginary parts of the nodal values in hand, and of the supports' forces. */
  readonly x: Doubles[];
  readonly reactions: Doubles[];
  private readonly residual: Doubles;
  private kept = 0;

  /** Only a driven body relaxes; its modes are those of the first instant. */
  constructor(
    private readonly prepared: Discretisation,
    private readonly operators: Operators,
    private readonly kind: { isComplex: boolean; isDriven: boolean },
  ) {
    const { scope, unknowns } = prepared.model;
    const [residual, ...parts] = [0, 1, 2, 3, 4].map(() => scope.doubles(unknowns.state.length));
    this.residual = residual;
    this.x = parts.slice(0, 2);
    this.reactions = parts.slice(2);
  }

  /** Turns a mode so that its largest value is real and positive, and finds the forces of its supports. */
  alignMode(omega: number): void {
    const { x, reactions, operators } = this;
    const { scope, unknowns } = this.prepared.model;
    const { first, width, space } = unknowns.nodal.values().next().value!;
    const peaks = x.map((part) => first + scope.call.largestEntry(part.part(first), width * space.count));
    const values = peaks.map((index) => x.map(({ view }) => view[index]));
    const sizes = values.map(([a, b]) => Math.sqrt(a * a + b * b));
    const best = Number(sizes[1] > sizes[0]);
    const [a, b] = sizes[best] > 0 ? values[best].map((value) => value / sizes[best]) : [1, 0];
    scope.temporary((scratch) => scratch.call.turnEach(x[0], x[1], scratch.doubles([a, -b]), 0, unknowns.nodalCount));
    for (const p of this.prepared.outputs.needsResidual ? [0, 1] : []) {
      reactions[p].view.fill(0);
      operators.stiffness!.addTo(reactions[p], x[p]);
      operators.mass!.addTo(reactions[p], x[p], -omega * omega);
    }
  }

  /** Measures the state in hand. Returns it whole, even if the list cannot keep its fields. */
  take(omega: number): Shape {
    const { model, outputs } = this.prepared;
    for (const part of this.x) this.operators.complete(part, true);
    const show = (a: number, b: number): Doubles => this.show(omega, a, b);
    const values = this.kind.isComplex ? outputs.evaluateComplex(show) : outputs.evaluate(show(1, 0));
    const parts = (
      this.kind.isComplex
        ? [
            [0, 1],
            [1, 0],
          ]
        : [[1, 0]]
    ).map(([a, b]) => {
      show(a, b);
      return model.solution.map(({ view }) => view.slice());
    });
    const shape = { frequency: omega / (2 * Math.PI), outputs: values, parts: parts.reverse() };
    const count = parts.flat().reduce((total, { length }) => total + length, 0);
    this.kept += count;
    const isKept = this.kept <= KEPT_SHAPES || this.all.length === 0;
    if (isKept) charge(0, 8 * count);
    this.all.push(isKept ? shape : { ...shape, parts: [] });
    return shape;
  }

  /** Puts a times the real part plus b times the imaginary part into the model, and returns the supports' forces. */
  private show(omega: number, a: number, b: number): Doubles {
    const { model } = this.prepared;
    const set = (target: Doubles, [real, imaginary]: readonly Doubles[], [c, d]: readonly number[]): void => {
      model.scope.call.setScaled(target, a * c + b * d, real, target.length);
      model.scope.call.addScaled(target, b * c - a * d, imaginary, target.length);
    };
    set(model.unknowns.state, this.x, [1, 0]);
    // A real mode has its velocity a quarter of a period before its shape.
    if (model.velocity) set(model.velocity, this.x, this.kind.isComplex ? [0, omega] : [omega, 0]);
    model.unrelaxed.forEach((state, m) => {
      const [real, imaginary] = this.kind.isDriven ? relaxedShare(model.materials[m].relaxation, omega) : [0, 0];
      if (state) set(state, this.x, [1 - real, -imaginary]);
    });
    set(this.residual, this.reactions, [1, 0]);
    model.revision++;
    return this.residual;
  }
}
