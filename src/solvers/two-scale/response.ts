// The law of a point that holds a unit cell. The cell's solution leaves its conjugates, their tangent and its means in
// the point's history, from where they enter the body's equations like those of any law.
import type { MacroInput } from "../../model/state/affine-states.js";
import { equal, product, sum } from "../../symbolic/functions.js";
import { demand, frozenScalar, surrogate } from "../../symbolic/rules.js";
import { ONE, type Scalar, ZERO } from "../../symbolic/scalar.js";
import { Tensor } from "../../symbolic/tensor.js";
import { addMotionQuantities } from "../../theory/dynamics.js";
import { DISPLACEMENT, scalar } from "../../theory/fields.js";
import type { Material } from "../../theory/material.js";
import { symbolicHistory } from "../../theory/symbols.js";
import { finiteMeasures } from "../../theory/trace.js";

/** What is averaged after the stored energy, the same without its constraints, and the normal stresses along y and z. */
export interface Means {
  cautions: string[];
  names: string[];
}

export function inputSymbols({ fields }: Material, inputs: readonly MacroInput[]): Scalar[] {
  const { symbols } = fields.find(({ name }) => name === DISPLACEMENT)!;
  return inputs.map(({ component, derivative }) => symbols[component][derivative]);
}

export function withResponse(
  material: Material,
  inputs: readonly MacroInput[],
  failures: readonly string[],
  means: Means,
): Material {
  const x = inputSymbols(material, inputs);
  const m = inputs.length;
  const count = 1 + m + m * m + 5 + means.cautions.length + means.names.length;
  const history = symbolicHistory(
    Object.fromEntries(Array.from({ length: count }, (_, k) => [`_cell${k}`, scalar()])),
    "1d",
  );
  const columns = history.map(({ symbols }) => symbols[0]);
  const take = (count: number): Scalar[] => columns.splice(0, count);
  const [status] = take(1);
  const conjugates = take(m);
  const tangent = take(m * m);
  const [kineticWithin, stored, energy, ...lateral] = take(5);
  const cautions = take(means.cautions.length);
  const meanValues = take(means.names.length);
  const work = conjugates.map((value, i) => {
    const like = sum(...x.map((input, j) => product(tangent[i * m + j], input)));
    return frozenScalar(surrogate(value, like)).times(x[i]);
  });
  const lagrangian = failures.reduce(
    (law, message, k) => demand(law, ONE.minus(equal(status, k)), `${message}, in a unit cell`),
    sum(...work),
  );

  const conjugateOf = (component: number, derivative: number): Scalar | undefined =>
    conjugates[inputs.findIndex((input) => input.component === component && input.derivative === derivative)];
  const stress = Tensor.from(2, (i, j) => conjugateOf(i, 1 + j) ?? (i === j ? lateral[i - 1] : ZERO));
  const quantities = new Map(material.quantities)
    .set("stress", stress)
    .set("totalStress", stress)
    .set("energy", energy);
  const kinetic = conjugateOf(0, 0) && ZERO;
  if (kinetic) {
    addMotionQuantities(quantities, material.fields, { kinetic }, false);
    quantities.set("kineticEnergy", kineticWithin).set(
      "momentumRate",
      Tensor.from(1, (i) => conjugateOf(i, 0) ?? ZERO),
    );
  }
  means.names.forEach((name, k) => quantities.set(name, meanValues[k]));
  const stateCautions = new Map(means.cautions.map((text, k) => [text, cautions[k]]));
  return { ...material, lagrangian, stored, energy, kinetic, kineticWithin, history, quantities, stateCautions };
}

export function atFiniteStrain(material: Material): Material {
  const u = material.fields.find(({ name }) => name === DISPLACEMENT)!.value;
  const measures = Object.entries(finiteMeasures(u, material.quantities.get("stress")));
  return { ...material, isFiniteStrain: true, quantities: new Map([...material.quantities, ...measures]) };
}
