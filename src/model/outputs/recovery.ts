// Continuous nodal values for expressions that jump between cells, within one material.
import { type Incidence, rowsOf, transposed } from "../../kernel/incidence.js";
import type { Doubles, Scope } from "../../kernel/kernel.js";
import { monomialExponents } from "../../mesh/basis.js";
import { cellRule } from "../../mesh/quadrature.js";
import { position } from "../../symbolic/place.js";
import { type Scalar, symbolsOf } from "../../symbolic/scalar.js";
import { type DiscreteField, spaceNodesOf } from "../grid/discrete-field.js";
import { cellOfSide, SIDES, whole } from "../grid/grid.js";
import { compileProgram, type Program, readsPoints, Sampler } from "../grid/sampler.js";
import type { NodalSpace } from "../spaces/nodal-space.js";
import { HIGHEST_ORDER, isBox } from "../spaces/unknowns.js";
import type { Model } from "../state/model.js";

/** Patches per call of the kernel. */
const PATCH_BUDGET = 128;

export class Recovery {
  /** It ends at the material's border, so nothing is averaged across that. */
  readonly space: NodalSpace;
  private readonly nodesOfCell: Incidence;
  private readonly cellsOfNode: Incidence;
  private readonly vertices: { inner: number[]; outer: number[] };

  constructor(
    private readonly model: Model,
    private readonly material: number,
  ) {
    const { scope } = model;
    this.space = model.space(model.partsOf(material), Math.min(model.orderOf(material), HIGHEST_ORDER));
    this.nodesOfCell = rowsOf(
      scope,
      [...this.space.parts.values()].map(({ basis, nodes }) => ({ items: nodes, width: basis.size })),
    );
    this.cellsOfNode = transposed(scope, this.nodesOfCell, this.space.count);
    this.vertices = this.sortVertices();
  }

  /**
   * The degree to fit an expression with: that of the least accurate field in it. The gradient of a field of order p
   * is a degree more accurate at the p Gauss points per axis than elsewhere, and so is the value of one of order p - 1.
   */
  degreeFor(expression: Scalar): number {
    const bindings = [...symbolsOf([expression])].flatMap(
      (symbol) => this.model.visible[this.material].get(symbol) ?? [],
    );
    const degrees = bindings.map(({ field, derivative }) => field.space.order + (derivative === 0 ? 1 : 0));
    return Math.max(1, Math.min(this.space.order, ...degrees));
  }

  /** A field with one component for each expression, and a function that brings it up to date. */
  prepare(expressions: readonly Scalar[], degree: number): { field: DiscreteField; refresh(): void } {
    const { model, space } = this;
    const values = model.scope.doubles(space.count * expressions.length);
    const program = compileProgram([...position.entries, ...expressions], model.readableIn(this.material));
    return {
      field: { space, width: expressions.length, values, first: 0 },
      refresh: () => this.recover(program, degree, values),
    };
  }

  /** Whether the Gauss points are superconvergent. In a mixed element, a gradient oscillates about the field that is tied to it. */
  private get hasAccuratePoints(): boolean {
    const isMixed = this.model.unknowns.ofMaterial[this.material].some(({ declaration }) => declaration.gradientOf);
    return !isMixed && [...this.space.parts.keys()].every(({ type }) => isBox(type.shape));
  }

  private recover(program: Program, degree: number, values: Doubles): void {
    const { model, space } = this;
    const positions = space.positions;
    model.scope.temporary((scratch) => {
      const { dimension } = model.grid;
      const isRaised = degree > 1 && !readsPoints(program) && this.hasAccuratePoints;
      const exponents = monomialExponents(dimension, degree + Number(isRaised));
      const terms = exponents.length;
      const columns = values.length / space.count;
      const cells = this.nodesOfCell.count;
      const recovery = scratch.struct("Recovery", {
        ...this.takeSamples(scratch, program, degree),
        dimension,
        nodesOfCell: this.nodesOfCell.struct,
        cellsOfNode: this.cellsOfNode.struct,
        positions,
        columns,
        termsOfDegree: scratch.ints([
          monomialExponents(dimension, degree - 1).length,
          monomialExponents(dimension, degree).length,
          terms,
        ]),
        terms: 0,
        firstHighest: 0,
        exponents: scratch.ints(exponents.flatMap((powers) => [...powers, 0, 0].slice(0, 3))),
        values,
        patches: scratch.ints(space.count),
        rank: scratch.ints(space.count),
        shared: scratch.ints(space.count),
        inPatch: scratch.ints(cells),
        patch: scratch.ints(cells),
        frame: scratch.doubles(16),
        monomials: scratch.doubles(terms),
        normal: scratch.doubles(terms * terms),
        moments: scratch.doubles(terms * columns),
        coefficients: scratch.doubles(terms * columns),
      });
      for (const kind of ["inner", "outer"] as const) {
        const list = scratch.ints(this.vertices[kind]);
        for (let first = 0; first < list.length; first += PATCH_BUDGET) {
          scratch.call.fitPatches(
            recovery,
            list.part(first),
            Math.min(PATCH_BUDGET, list.length - first),
            Number(kind === "inner"),
          );
        }
      }
      scratch.call.averagePatches(recovery);
    });
  }

  private takeSamples(
    scratch: Scope,
    program: Program,
    degree: number,
  ): { sampleStart: Incidence["start"]; samples: Doubles } {
    const { model } = this;
    // History exists at the points of the law's own rule only.
    const parts = [...this.space.parts.keys()].map((part) => ({
      part,
      rule: readsPoints(program) ? model.ruleOf(part) : cellRule(part.type.shape, 2 * degree - 2),
    }));
    const sampleStart = scratch.ints(this.nodesOfCell.count + 1);
    parts.reduce(
      (row, { part, rule }) => (sampleStart.view.fill(rule.points.length, row, row + part.count), row + part.count),
      1,
    );
    const width = program.tape.outputs.length;
    const samples = scratch.doubles(width * scratch.call.accumulate(sampleStart, this.nodesOfCell.count));
    let row = 0;
    for (const { part, rule } of parts) {
      new Sampler(scratch, model.grid, whole(part), rule, program).table(samples.part(width * sampleStart.view[row]));
      row += part.count;
    }
    return { sampleStart, samples };
  }

  private sortVertices(): { inner: number[]; outer: number[] } {
    const { grid, topology } = this.model;
    const INNER = 1;
    const OUTER = 2;
    const kinds = new Uint8Array(this.space.count);
    for (const [part, { basis, nodes }] of this.space.parts) {
      for (let start = 0, { view } = nodes; start < view.length; start += basis.size)
        for (let a = 0; a < part.type.shape.vertices.length; a++) kinds[view[start + a]] = INNER;
    }
    const cut = [...this.model.cut].filter((side) => grid.partOf(cellOfSide(side)).material === this.material);
    for (const side of [...topology.borderOf(this.material), ...cut]) {
      const part = grid.partOf(cellOfSide(side));
      const nodes = spaceNodesOf(this.space, part, grid.indexOf(cellOfSide(side)))!;
      for (const vertex of part.type.shape.sides[side % SIDES]) kinds[nodes[vertex]] = OUTER;
    }
    const vertices: Recovery["vertices"] = { inner: [], outer: [] };
    for (let node = 0; node < kinds.length; node++)
      if (kinds[node]) vertices[kinds[node] === INNER ? "inner" : "outer"].push(node);
    return vertices;
  }
}
