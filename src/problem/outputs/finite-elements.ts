// The solution of a finite element model, as outputs see it.
import { type Path, placed } from "../../base/errors.js";
import type { Warning } from "../../base/warnings.js";
import type { Doubles } from "../../kernel/kernel.js";
import type { Point } from "../../mesh/shapes.js";
import { deformedArea } from "../../model/conditions/follower.js";
import {
  integral,
  integralsByGrain,
  probe,
  range,
  reaction,
  summedDisplacement,
} from "../../model/outputs/measures.js";
import { Quantities } from "../../model/outputs/quantities.js";
import { grainSets } from "../../model/spaces/grains.js";
import type { Where } from "../../model/spaces/selection.js";
import { isBox } from "../../model/spaces/unknowns.js";
import type { Model } from "../../model/state/model.js";
import type { Value } from "../../symbolic/formula-operations.js";
import { sum } from "../../symbolic/functions.js";
import { type Scalar, symbol } from "../../symbolic/scalar.js";
import { offsetOf, Tensor } from "../../symbolic/tensor.js";
import type { ParameterScope } from "../input/parameters.js";
import { formulaIn, withValues } from "./formulas.js";
import type { Measurable, OutputFormula } from "./measurable.js";

export class ModelSolution implements Measurable {
  /** By material. */
  private readonly quantities: Quantities[];

  constructor(
    private readonly model: Model,
    private readonly parameters: ParameterScope,
  ) {
    this.quantities = model.materials.map((_, material) => new Quantities(model, material));
  }

  probe(formula: OutputFormula, points: readonly Point[], where: Where | undefined, path: Path): () => number[][] {
    return probe(this.quantities, this.read(formula, false), points, where, path);
  }

  integrate(formula: OutputFormula, where = this.wholeBody(formula)): () => [number, number] {
    return integral(this.quantities, (onFaces) => this.read(formula, onFaces), where);
  }

  integrateByGrain(
    formula: OutputFormula,
    where: Where | undefined,
    sets: string | string[],
    path: Path,
  ): () => [number, number][] {
    const { scope, grid } = this.model;
    const isMatrix = (cell: number): boolean => grid.grains.some(Boolean) && !grid.grains[grid.partOf(cell).material];
    const grains = grainSets(scope, grid.mesh, sets, isMatrix, path);
    const measures = integralsByGrain(
      this.quantities,
      this.read(formula, false),
      where ?? this.wholeBody(formula),
      grains,
    );
    return () => measures.map((measure) => measure());
  }

  range(formula: OutputFormula, where = this.wholeBody(formula)): () => [number, number] {
    return range(this.quantities, (onFaces) => this.read(formula, onFaces), where);
  }

  reaction({ text, path }: OutputFormula, where: Where): (forces?: Doubles) => number {
    const fields = [...this.model.unknowns.nodal.values()];
    const symbols = new Map(fields.map((field) => [field, field.components.map(() => symbol("reaction"))]));
    const values = fields.map((field) => {
      const entry = (...indices: number[]): Scalar =>
        sum(...field.components.map(({ pattern }, c) => symbols.get(field)![c].times(pattern[offsetOf(indices)])));
      return [field.name, field.declaration.rank === 0 ? entry() : Tensor.from(field.declaration.rank, entry)] as const;
    });
    const names = new Map<string, Value>([...values, ...summedDisplacement(this.model, symbols)]);
    const formula = this.parameters.expression(text, path, withValues(names, this.parameters.names("time")));
    const measure = reaction(this.model, formula, symbols, where, path);
    return (forces) => measure(forces!);
  }

  deformedArea(where: Where): () => number {
    return deformedArea(this.model, where);
  }

  /** Some quantities need a field that simplices do without. An integral over the body hardly feels one layer of cells. */
  pointWarnings({ text, path }: OutputFormula): Warning[] {
    const { grid, materials } = this.model;
    const named = String(text).split(/\W+/);
    const rough = grid.parts
      .flatMap(({ type, material }) => (isBox(type.shape) ? [] : materials[material].fields))
      .flatMap(({ declaration }) => declaration.boxesOnly ?? [])
      .find((quantity) => named.includes(quantity));
    if (!rough) return [];
    const fact = `at a surface these cells may leave '${rough}' a tenth or more off, however fine they are`;
    const message = placed(`${fact}; there, use quadrilaterals, hexahedra or another element`, path.slice(0, 2));
    return [{ code: "mesh-dependent", message }];
  }

  private wholeBody({ path }: OutputFormula): Where {
    return this.parameters.where(undefined, path.with(-1, "where"));
  }

  private read({ text, path, map, check }: OutputFormula, onFaces: boolean): (quantities: Quantities) => Scalar {
    return (quantities) => {
      const value = formulaIn(quantities, this.quantities, this.parameters, text, path, onFaces ? "face" : "time");
      check?.(() => quantities.isLinear(value));
      return map?.(value) ?? value;
    };
  }
}
