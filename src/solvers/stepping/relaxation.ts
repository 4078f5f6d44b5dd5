// Linear viscoelasticity by Maxwell variables: force = K (x - sum of share q), with time dq/dt + q = x for each term.
// The update is exact where x changes at a constant rate within the step.
import type { Doubles } from "../../kernel/kernel.js";
import { exp } from "../../kernel/math.js";
import type { Term } from "../../linear/operator.js";
import type { Operators, Relaxing } from "../../model/equations/operators.js";
import type { Model } from "../../model/state/model.js";
import { namedVectors, type StateVector } from "../../model/state/state-vector.js";

/** The weights of the old q, the old x and the new x in the new q. */
function weightsOf(step: number, time: number): [number, number, number] {
  const r = step / time;
  const rise = r < 1e-3 ? (r / 2) * (1 - (r / 3) * (1 - (r / 4) * (1 - r / 5))) : 1 - (1 - exp(-r)) / r;
  const kept = 1 - r * (1 - rise);
  return [kept, 1 - kept - rise, rise];
}

export class Relaxation {
  readonly stateVectors: StateVector[];
  private readonly parts: (Relaxing & { variables: Doubles[]; weights: number[][] })[];
  private readonly work: Doubles;
  private readonly image: Doubles;
  private step = 0;

  constructor(
    private readonly model: Model,
    private readonly operators: Operators,
  ) {
    const vector = (): Doubles => model.scope.doubles(operators.relaxing.length > 0 ? model.unknowns.nodalCount : 0);
    this.parts = operators.relaxing.map((relaxing) => ({
      ...relaxing,
      variables: relaxing.terms.map(vector),
      weights: [],
    }));
    this.stateVectors = namedVectors("unknowns", { maxwell: this.parts.flatMap(({ variables }) => variables) });
    this.work = vector();
    this.image = vector();
  }

  /** What relaxation adds to the tangent of a step. */
  begin(step: number): Term[] {
    if (step !== this.step)
      for (const part of this.parts) part.weights = part.terms.map(({ time }) => weightsOf(step, time));
    this.step = step;
    return this.parts.map(({ stiffness, terms, weights }) => [
      stiffness,
      -terms.reduce((sum, { share }, i) => sum + share * weights[i][2], 0),
    ]);
  }

  /** Adds what it adds to the forces: now, or at the end of a step from `old` to `next`. */
  addForces(forces: Doubles, old?: Doubles, next?: Doubles): void {
    const { work } = this;
    const { call } = this.model.scope;
    for (const { stiffness, terms, variables, weights } of this.parts) {
      call.setScaled(work, 0, variables[0], work.length);
      terms.forEach(({ share }, i) => {
        call.addScaled(work, old ? share * weights[i][0] : share, variables[i], work.length);
        if (old) call.setSum(work, work, share * weights[i][1], old, share * weights[i][2], next!, work.length);
      });
      stiffness.addTo(forces, work, -1);
    }
  }

  commit(old: Doubles, next: Doubles): void {
    const { call } = this.model.scope;
    for (const { variables, weights } of this.parts) {
      variables.forEach((q, i) => {
        call.setScaled(q, weights[i][0], q, q.length);
        call.setSum(q, q, weights[i][1], old, weights[i][2], next, q.length);
      });
    }
  }

  /** Sets the states that the stresses are those of. */
  settle(): void {
    const { scope, unknowns, unrelaxed } = this.model;
    for (const { material, terms, variables } of this.parts) {
      const state = unrelaxed[material]!;
      state.view.set(unknowns.state.view);
      terms.forEach(({ share }, i) => scope.call.addScaled(state, -share, variables[i], variables[i].length));
      this.operators.complete(state);
    }
  }

  /** How much less is stored than without relaxation: the sum of share q . K (x - q / 2). */
  released(): number {
    const { work, image } = this;
    const { scope, unknowns } = this.model;
    const each = this.parts.flatMap(({ stiffness, terms, variables }) =>
      variables.map((q, i) => {
        scope.call.setSum(work, unknowns.state, -0.5, q, 0, q, q.length);
        image.view.fill(0);
        stiffness.addTo(image, work);
        return terms[i].share * scope.call.dot(q, image, q.length);
      }),
    );
    return each.reduce((sum, energy) => sum + energy, 0);
  }
}
