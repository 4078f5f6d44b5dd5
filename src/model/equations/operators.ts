// The constant matrices of a model on all its nodal values, whatever the conditions: stiffness, mass and damping.
import { charge } from "../../base/budget.js";
import { InputError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import type { Doubles, Ints, Scope } from "../../kernel/kernel.js";
import { analyse, type SymbolicAnalysis } from "../../linear/direct/symbolic-analysis.js";
import { pencil } from "../../linear/eigen/dense.js";
import { SparseMatrix } from "../../linear/matrix.js";
import { Operator } from "../../linear/operator.js";
import { type Scalar, ZERO } from "../../symbolic/scalar.js";
import type { PronyTerm } from "../../theory/motion.js";
import { Conditions } from "../conditions/conditions.js";
import type { Integrator } from "../laws/integrator.js";
import type { LawDomain, Laws } from "../laws/laws.js";
import { setPointMasses } from "../laws/point-masses.js";
import type { Model } from "../state/model.js";
import { Assembler } from "./assembler.js";

export interface OperatorNeeds {
  /** Otherwise there is a stiffness only if damping or relaxation is stated in terms of it. */
  stiffness: boolean;
  inertia: boolean;
  isLumped: boolean;
}

/** A viscoelastic material's stiffness, and the shares of it that relax. */
export interface Relaxing {
  material: number;
  stiffness: Operator;
  terms: readonly PronyTerm[];
}

type Kind = "stored" | "kinetic" | "viscous";

export class Operators {
  /** That of the stored energy in the initial state, with the element-wise fields eliminated. */
  stiffness?: Operator;
  mass?: Operator;
  /** All damping, and the part of it that the theories state themselves. */
  damping?: Operator;
  viscosity?: Operator;
  readonly relaxing: Relaxing[] = [];
  /** The forces of a linear model in the zero state, before and after that elimination. */
  readonly offset: Doubles;
  private readonly wholeOffset: Doubles;
  private readonly zero: Doubles;
  private readonly model: Model;
  private readonly known = new Map<LawDomain, Partial<Record<Kind, Integrator[]>>>();

  static async assemble(laws: Laws, needs: OperatorNeeds, monitor: Monitor): Promise<Operators> {
    const operators = new Operators(laws, needs);
    await laws.model.scope.temporary(async (scratch) => {
      const assembler = new Assembler(laws, new Conditions(laws.model, scratch, new Float64Array()));
      // Nothing is factorised here, but that order keeps the rows of neighbours together.
      const order = (work: Scope): Promise<SymbolicAnalysis> => analyse(scratch, work, assembler.graph(work), monitor);
      const pattern = await monitor.during("ordering", () =>
        scratch.temporary(async (work) => (await order(work)).fillPattern()),
      );
      const rowOf = scratch.ints(assembler.reduction.renumber(pattern.firstEquation, pattern.equations));
      await monitor.during("assembly", () =>
        operators.fill(assembler, new SparseMatrix(scratch, pattern), rowOf, monitor),
      );
    });
    return operators;
  }

  private constructor(
    private readonly laws: Laws,
    private readonly needs: OperatorNeeds,
  ) {
    const { scope, unknowns } = (this.model = laws.model);
    this.offset = scope.doubles(unknowns.state.length);
    this.wholeOffset = scope.doubles(unknowns.state.length);
    this.zero = scope.doubles(unknowns.state.length);
  }

  /** Fills in the element-wise fields that go with the nodal values of x, or with a change of them. */
  complete(x: Doubles, isChange = false): void {
    for (const placement of this.laws.placements)
      for (const integrator of this.known.get(placement)?.stored ?? [])
        integrator.recover(isChange ? this.zero : this.wholeOffset, x);
  }

  /** The highest angular frequency of any cell, which bounds that of the mesh. Infinite if some field has no inertia. */
  async highestFrequency(monitor: Monitor): Promise<number> {
    let largest = 0;
    for (const placement of this.laws.placements.filter(({ isSurface }) => !isSurface)) {
      const masses = this.integrators(placement, "kinetic");
      for (const [k, stiffness] of this.integrators(placement, "stored").entries()) {
        await this.model.scope.temporary(async (scratch) => {
          const size = stiffness.nodal;
          const { struct } = pencil(scratch, size);
          const last = scratch.doubles(2 * size * size);
          const others = masses[k].cellMatrices(scratch);
          for (const { count, matrices } of stiffness.cellMatrices(scratch)) {
            charge(2 * count * size * size * size);
            const mass = others.next().value!.matrices;
            const lumps = Number(this.needs.isLumped);
            largest = Math.max(largest, scratch.call.largestOfPencils(struct, matrices, mass, count, lumps, last));
            await monitor.advance(0);
          }
        });
      }
    }
    return Math.sqrt(largest);
  }

  private integrators(placement: LawDomain, kind: Kind): Integrator[] {
    const byKind = this.known.get(placement) ?? this.known.set(placement, {}).get(placement)!;
    const lagrangian: Scalar | undefined = placement.traced[kind];
    const regularisation = kind === "stored" ? placement.traced.regularisation : ZERO;
    return (byKind[kind] ??= lagrangian
      ? this.laws.placeEnergy(placement, lagrangian, regularisation, kind !== "stored")
      : []);
  }

  private async fill(assembler: Assembler, matrix: SparseMatrix, rowOf: Ints, monitor: Monitor): Promise<void> {
    const { model, laws, needs } = this;
    const { scope: scratch } = assembler.conditions;
    const { call } = scratch;
    const sums = new Map<string, Doubles>();
    const add = (name: string, weight = 1): void => {
      if (weight === 0) return;
      if (!sums.has(name)) sums.set(name, scratch.doubles(matrix.values.length));
      call.addScaled(sums.get(name)!, weight, matrix.values, matrix.values.length);
    };
    const keep = (values?: Doubles): Operator | undefined =>
      values && new Operator(model.scope, { pattern: matrix.pattern, values }, rowOf, model.unknowns.nodalCount);
    const integrate = async (
      placement: LawDomain,
      kind: Kind,
      forces = scratch.doubles(this.zero.length),
    ): Promise<boolean> => {
      const integrators = this.integrators(placement, kind);
      if (integrators.length > 0) await assembler.matrixOf(integrators, forces, matrix, monitor);
      return integrators.length > 0;
    };

    const state = model.unknowns.state.view.slice();
    if (laws.isLinear) model.unknowns.state.view.fill(0);
    for (const placement of laws.placements) {
      const { rayleigh, relaxation } = placement.isSurface
        ? ({} as Record<string, undefined>)
        : model.materials[placement.material];
      if (needs.stiffness || relaxation?.length || (needs.inertia && rayleigh?.stiffness)) {
        await integrate(placement, "stored", this.wholeOffset);
        if (needs.stiffness) add("stiffness");
        if (needs.inertia) add("damping", rayleigh?.stiffness ?? 0);
        if (relaxation?.length)
          this.relaxing.push({ material: placement.material, stiffness: keep(matrix.values)!, terms: relaxation });
      }
      if (needs.inertia && (await integrate(placement, "kinetic"))) {
        if (needs.isLumped) this.lump(scratch, placement, matrix);
        add("mass");
        add("damping", rayleigh?.mass ?? 0);
      }
      if (needs.inertia && (await integrate(placement, "viscous")))
        ["damping", "viscosity"].forEach((name) => add(name));
    }
    if (needs.inertia && laws.pointMasses.length > 0) {
      setPointMasses(matrix, rowOf.view.slice(), laws.pointMasses);
      add("mass");
    }
    model.unknowns.state.view.set(state);
    for (const name of ["stiffness", "mass", "damping", "viscosity"] as const) this[name] = keep(sums.get(name));
    this.offset.view.set(this.wholeOffset.view);
    for (const byKind of this.known.values())
      for (const integrator of byKind.stored ?? []) integrator.condense(this.offset);
    call.setScaled(this.wholeOffset, -1, this.wholeOffset, this.zero.length);
  }

  /** Puts the sum of each row on the diagonal. */
  private lump(scratch: Scope, placement: LawDomain, { pattern, values }: SparseMatrix): void {
    const refuse = (reason: string): InputError =>
      new InputError("invalid-value", `${reason}; leave the mass consistent`, ["analysis", "mass"]);
    const { tangent } = this.integrators(placement, "kinetic")[0].law;
    if (tangent.some(({ row, column }) => row !== column || row.derivative > 0)) {
      const fact = `the inertia of materials[${placement.material}] has gradient terms or couples fields`;
      throw refuse(`${fact}, and lumping would delete that part of the model`);
    }
    const fields = [...this.laws.model.unknowns.nodal.values()].filter(({ space }) => space.hasDerivativeNodes);
    if (tangent.some(({ row }) => fields.some(({ space }) => space === row.field.space)))
      throw refuse("most nodes of Argyris triangles stand for derivatives, and have no mass of their own");
    const before = scratch.doubles(pattern.equations);
    const after = scratch.doubles(pattern.equations);
    scratch.call.readDiagonal(pattern.struct, values, before);
    scratch.call.lumpMatrix(pattern.struct, values);
    scratch.call.readDiagonal(pattern.struct, values, after);
    const consistent = before.view;
    if (after.view.some((mass, e) => mass < consistent[e] / 4))
      throw refuse("lumping leaves some nodes of these cells without mass, as on quadratic triangles or at an axis");
  }
}
