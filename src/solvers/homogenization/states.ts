// States of a linear cell as expressions: for each input of a material's law, a formula of the position and of solutions.
import type { Doubles, Scope } from "../../kernel/kernel.js";
import { cellRule, type Rule } from "../../mesh/quadrature.js";
import type { Patch } from "../../model/grid/grid.js";
import { Pass } from "../../model/grid/pass.js";
import { type Binding, compileProgram, sampleNodes, Sampler } from "../../model/grid/sampler.js";
import type { Model } from "../../model/state/model.js";
import { gradient, substitute } from "../../symbolic/derivative.js";
import { sum } from "../../symbolic/functions.js";
import { scalar, type Scalar, type ScalarLike, symbol, ZERO } from "../../symbolic/scalar.js";
import { DISPLACEMENT } from "../../theory/fields.js";

/** A value for each input. */
export type State = readonly Scalar[];

export const added = (...states: State[]): State => states[0].map((_, k) => sum(...states.map((state) => state[k])));
export const scaled = (state: State, factor: ScalarLike): State => state.map((entry) => entry.times(factor));

export class MaterialStates {
  private readonly inputs: Scalar[];
  private readonly places: Binding[];
  private readonly conjugates: Scalar[];
  /** What the symbols of solutions stand for. */
  private readonly readable: Map<Scalar, Binding>;
  private readonly known = new Map<Doubles, State>();

  constructor(
    private readonly model: Model,
    readonly material: number,
  ) {
    this.readable = new Map(model.bindings[material]);
    this.inputs = [...this.readable.keys()];
    this.places = [...this.readable.values()];
    this.conjugates = gradient(model.materials[material].stored, this.inputs);
  }

  /** The fields of a vector of unknowns. */
  of(values: Doubles): State {
    const copies = new Map(
      this.model.unknowns.ofMaterial[this.material].map((unknown) => [
        unknown as Binding["field"],
        { ...unknown, values },
      ]),
    );
    const create = (place: Binding): Scalar => {
      const value = symbol("solution");
      this.readable.set(value, { ...place, field: copies.get(place.field)! });
      return value;
    };
    return this.known.get(values) ?? this.known.set(values, this.places.map(create)).get(values)!;
  }

  /** A gradient of the displacement, which an auxiliary gradient shares, with a value of it if that is given. */
  displaced(slope: (i: number, j: number) => ScalarLike, value: (i: number) => ScalarLike = () => 0): State {
    const fields = this.model.unknowns.ofMaterial[this.material];
    return this.places.map(({ field, component, derivative }) => {
      const { name, declaration, components } = fields.find((unknown) => unknown === field)!;
      const [i, j] = components[component].indices;
      if (declaration.gradientOf === DISPLACEMENT) return derivative === 0 ? scalar(slope(i, j)) : ZERO;
      if (name !== DISPLACEMENT || derivative > this.model.grid.dimension) return ZERO;
      return scalar(derivative === 0 ? value(i) : slope(i, derivative - 1));
    });
  }

  /** The entry of a state, or of its conjugates, for u_i, or with j for u_i,j. */
  entry(state: State, i: number, j = -1): Scalar {
    const u = this.model.unknowns.nodal.get(DISPLACEMENT);
    return state[
      this.places.findIndex(
        ({ field, component, derivative }) => field === u && component === i && derivative === j + 1,
      )
    ];
  }

  /** The part of some expressions that is linear in a state. */
  linear(expressions: readonly Scalar[], state: State): Scalar[] {
    const [atState, atRest] = [state, []].map((values) =>
      substitute(expressions, new Map(this.inputs.map((input, k) => [input, values[k] ?? ZERO]))),
    );
    return atState.map((value, k) => value.minus(atRest[k]));
  }

  conjugatesIn(state: State): State {
    return this.linear(this.conjugates, state);
  }

  /** Adds the forces of some conjugates to a vector. */
  addForces(scope: Scope, conjugates: State, forces: Doubles): void {
    const used = [...conjugates.keys()].filter((k) => conjugates[k] !== ZERO);
    const program = compileProgram(
      used.map((k) => conjugates[k]),
      this.readable,
      used.map((k) => this.inputs[k]),
    );
    const terms = used.map((k, n) => ({ binding: this.places[k], register: program.tape.outputs[n] }));
    const fields = [...new Set(terms.map(({ binding }) => binding.field))];
    for (const { patch, rule } of this.model.domainsOf(this.material)) {
      const sampler = new Sampler(scope, this.model.grid, patch, rule, program, fields);
      new Pass(scope, sampler, { conjugates: terms }).addTo(forces);
    }
  }

  /** Sets the nodal displacements of `target` to those of a solution times a formula. */
  interpolate(values: Doubles, factor: Scalar, target: Doubles): void {
    const { grid, unknowns } = this.model;
    const { space, first, components } = unknowns.nodal.get(DISPLACEMENT)!;
    const product = components.map((_, i) => this.entry(this.of(values), i).times(factor));
    const program = compileProgram(product, this.readable);
    for (const part of this.model.partsOf(this.material)) sampleNodes(grid, space, part, program, target.part(first));
  }

  /** Samplers of some expressions, on a rule that is exact for the energy, and with `isPlaced` for that times x^2. */
  samplers(scope: Scope, expressions: readonly Scalar[], isPlaced: boolean): Sampler[] {
    const program = compileProgram(expressions, this.readable);
    // On a simplex the law's own rule has two degrees to spare.
    const finer = ({ part: { type } }: Patch): Rule | false =>
      isPlaced && type.shape.factors.length > 1 && cellRule(type.shape, 2 * this.model.orderOf(this.material) + 2);
    return this.model
      .domainsOf(this.material)
      .map(({ patch, rule }) => new Sampler(scope, this.model.grid, patch, finer(patch) || rule, program));
  }
}
