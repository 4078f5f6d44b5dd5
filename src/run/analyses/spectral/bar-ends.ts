// The physical conditions at the ends of a bar whose displacement is a sum over many fields.
import { InputError } from "../../../base/errors.js";
import { indexOf } from "../../../model/spaces/unknowns.js";
import type { AnalysisOf } from "../../../problem/schema/analyses.js";
import type { BarEnd } from "../../../solvers/spectral/least-impedance.js";
import { gradient } from "../../../symbolic/derivative.js";
import { position } from "../../../symbolic/place.js";
import { symbolsOf, ZERO } from "../../../symbolic/scalar.js";
import { evaluateTable } from "../../../symbolic/tape.js";
import { Tensor } from "../../../symbolic/tensor.js";
import { DISPLACEMENT } from "../../../theory/fields.js";
import type { Discretisation } from "../../discretise.js";

type Input = NonNullable<AnalysisOf<"harmonic">["leastImpedance"]>;

export function readBarEnds(input: Input, { model, problem, parameters }: Discretisation): BarEnd[] {
  const path = ["analysis", "leastImpedance"];
  const refuse = (reason: string): never => {
    throw new InputError("invalid-value", reason, path);
  };
  const [{ fields, quantities, viscous }, ...others] = model.materials;
  if (model.grid.dimension > 1 || others.length > 0) refuse("this is for a 1D bar of one material");
  if (problem.conditions?.length) refuse("these are all the conditions that the bar can take; leave out 'conditions'");
  if (!viscous || viscous === ZERO) refuse("this needs a theory with a damping of its own; give the material a filter");
  const u = quantities.get(DISPLACEMENT);
  const slots = fields.flatMap(({ name, symbols }) =>
    symbols.map(([value], component) => ({ field: model.unknowns.nodal.get(name), component, value })),
  );
  const factors =
    u instanceof Tensor
      ? gradient(
          u.entries[0],
          slots.map(({ value }) => value),
        )
      : [];
  if (
    factors.length === 0 ||
    slots.some(({ field }) => !field) ||
    [...symbolsOf(factors)].some((used) => used !== position.at(0))
  )
    refuse("this needs a theory whose quantity u is linear in its fields, such as bloch-continuum with its functions");

  return (["xmin", "xmax"] as const).map((side, k) => {
    const places = slots.map(({ field }) => {
      const x = field!.space.positions.view.filter((_, i) => i % 3 === 0);
      const end = x.reduce((a, b) => (k === 0 ? Math.min(a, b) : Math.max(a, b)));
      return { end, node: x.indexOf(end) };
    });
    const weights = evaluateTable(model.scope, [position.at(0)], factors, [places[0].end]);
    const [[given, value]] = Object.entries(input[side]) as [BarEnd["given"], string | number][];
    return {
      terms: slots.map(({ field, component }, i) => [indexOf(field!, places[i].node, component), weights[i]]),
      given,
      value: parameters.constant(value, [...path, side, given]),
    };
  });
}
