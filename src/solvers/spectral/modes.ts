// The natural modes K x = omega^2 M x nearest to a frequency, under plain constraints or those of a Bloch wave.
import { InputError, SolveError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import type { Warning } from "../../base/warnings.js";
import { brief } from "../../base/wording.js";
import { JobBatch } from "../../kernel/job-batch.js";
import { type Doubles, Form, type Scope } from "../../kernel/kernel.js";
import { Lanczos, type RitzPair, type ShiftedPencil } from "../../linear/eigen/lanczos.js";
import { Operator } from "../../linear/operator.js";
import { factorOf } from "../../linear/solver.js";
import type { Operators } from "../../model/equations/operators.js";
import type { Model } from "../../model/state/model.js";
import { type FreeEquations, widthOf } from "../system/free-equations.js";
import { OperatorSystem, unheld } from "../system/operator-system.js";

/** Of the residual, which leaves about its square in an eigenvalue. */
const TOLERANCE = 1e-8;
/** Eigenvalues that are closer than this count as one that is repeated. */
const REPEATED = 1e-6;
/**
 * The first shift over the highest eigenvalue of the mesh: as small as keeps a free body's matrix regular. Iterations round
 * differently for each vector, so for them it must be further from singular.
 */
const LEAST_SHIFT = { direct: 1e-12, iterative: 1e-6 };
/** With a wider spread of theta, the highest modes would lose digits to the lowest. */
const WIDEST_SPREAD = 1e5;
/** The shift that then follows, over the highest eigenvalue that is wanted. */
const GOOD_SHIFT = 1e-2;
/** Of x* diag(K) x, what rounding may add to an eigenvalue. */
const ROUNDING = 1e-15;

/** An angular frequency, and the free values of its mode. */
export interface Mode {
  omega: number;
  mode: Doubles;
}

export class ModeSolver {
  readonly warnings: Warning[] = [];
  private readonly shifted: OperatorSystem;
  /** Equations without stiffness are eliminated from the mass, or each would be a mode of zero frequency. */
  private readonly stiffless?: OperatorSystem;
  /** 1 for the equations that have stiffness, and for those that have mass too. */
  private readonly stiff: Doubles;
  private readonly active: Doubles;
  private readonly rootStiffness: Doubles;
  private readonly loose: Doubles;
  private readonly batch: JobBatch;
  private readonly rank: number;
  private readonly count: number;
  private shift: number;
  private block: number;

  /** Equations without stiffness need a factor. Without a count, all modes are found. `near` is an angular frequency. */
  constructor(
    private readonly equations: FreeEquations,
    private readonly operators: Operators,
    private readonly monitor: Monitor,
    count?: number,
    private readonly near = 0,
    /** Given where several solvers work side by side. */
    private readonly shared?: JobBatch,
  ) {
    const { scope, size, pattern } = equations;
    this.batch = shared ?? new JobBatch(scope);
    this.shifted = new OperatorSystem(equations, undefined, shared);
    const [stiffness, mass] = [operators.stiffness, operators.mass].map((operator) => {
      const diagonal = scope.doubles(size);
      equations.set(this.shifted.matrix, [[operator, 1]]);
      scope.call.readDiagonal(pattern.struct, this.shifted.matrix.values, diagonal);
      return diagonal.view.slice();
    });
    const hasStiffness = stiffnessMarks(equations, operators);
    this.stiff = scope.doubles(hasStiffness);
    this.active = scope.doubles(hasStiffness.map((mark, e) => mark * Number(mass[e] !== 0)));
    this.rootStiffness = scope.doubles(stiffness.map((diagonal) => Math.sqrt(Math.abs(diagonal))));
    this.loose = scope.doubles(hasStiffness.map((mark) => 1 - mark));
    if (hasStiffness.includes(0)) this.stiffless = new OperatorSystem(equations, this.loose, shared);
    this.rank = this.active.view.reduce((total, mark) => total + mark, 0) / widthOf(equations.form);
    this.count = count ?? this.rank;
    if (this.count > this.rank) {
      const reason = `this mesh has only ${this.rank} modes; ask for fewer, or refine it`;
      throw new InputError("invalid-value", reason, ["analysis"]);
    }
    const highest = stiffness.reduce(
      (most, diagonal, e) => (mass[e] === 0 ? most : Math.max(most, Math.abs(diagonal / mass[e]))),
      0,
    );
    this.shift = near * near - LEAST_SHIFT[equations.plan.sizes.method] * (highest || 1);
    this.block = Math.min(equations.assembler.model.grid.dimension + 1, this.count);
  }

  /**
   * Solves for the equations' present phases. `take` is given each angular frequency, in rising order, with the free
   * values of its mode.
   */
  solve(take: (omega: number, mode: Doubles) => Promise<void>): Promise<void> {
    return this.equations.scope.temporary(async (scratch) => {
      for (const { omega, mode } of await this.find(scratch)) await take(omega, mode);
    });
  }

  /** The same as a list, whose modes last as long as the scope. */
  find(scope: Scope): Promise<Mode[]> {
    return scope.temporary(async (scratch) => {
      const { lanczos, pairs } = await this.converge(scratch, await this.pencilIn(scratch));
      pairs.sort((a, b) => 1 / a.theta - 1 / b.theta);
      this.monitor.counts.iterations += lanczos.steps + pairs.length;
      const modes = await this.monitor
        .during("solution", () => lanczos.vectorsOf(pairs, scope))
        .finally(() => lanczos.release());
      return modes.map((mode, k) => ({ omega: this.frequencyOf(this.shift + 1 / pairs[k].theta, mode), mode }));
    });
  }

  /** The shift and the block, which a solution may change. The next starts from them. */
  get tuning(): [number, number] {
    return [this.shift, this.block];
  }

  set tuning(tuning: [number, number]) {
    [this.shift, this.block] = tuning;
  }

  private async pencilIn(scratch: Scope): Promise<ShiftedPencil> {
    const { equations, operators, shifted, stiffless, stiff, loose, active } = this;
    const { size, plan } = equations;
    equations.set(shifted.matrix, [[operators.mass, 1]]);
    const mass = new Operator(scratch, shifted.matrix, scratch.ints(new Int32Array(size).map((_, e) => e)), size);
    await stiffless?.setMatrix([[operators.mass, 1]], this.monitor, unheld);
    const parts = { operator: mass.struct, stiffless: stiffless ? factorOf(stiffless.solver).describeWhole() : null };
    return {
      length: size,
      isComplex: equations.form !== Form.Real,
      rank: this.rank,
      mass: scratch.struct("Mass", { ...parts, stiff, loose, active, work: scratch.doubles(size) }),
      solver: shifted.solver,
      work:
        ((plan.sizes.method === "iterative" ? 0 : 4 * plan.sizes.factorEntries) + mass.entries) * (stiffless ? 2 : 1),
    };
  }

  /** Starts again if the shift turns out badly placed, or the block too small to show all copies of an eigenvalue. */
  private async converge(scratch: Scope, pencil: ShiftedPencil): Promise<{ lanczos: Lanczos; pairs: RitzPair[] }> {
    const { monitor, count } = this;
    for (let round = 0, factored = NaN; ; round++) {
      if (factored !== this.shift) factored = await this.factorise();
      const lanczos = new Lanczos(scratch, pencil, this.block, this.batch, monitor);
      const pairs = await monitor
        .during("solution", () => this.iterate(lanczos, round < 4))
        .catch((error: unknown) => {
          lanczos.release();
          throw error;
        });
      const copies = (pairs ?? []).map(
        ({ theta }, _, all) => all.filter((pair) => Math.abs(pair.theta / theta - 1) < REPEATED).length,
      );
      if (pairs && (lanczos.isExhausted || this.block >= count || Math.max(...copies) < this.block))
        return { lanczos, pairs };
      if (pairs) this.block = Math.min(2 * this.block, count);
      lanczos.release();
    }
  }

  /** Returns the shift, which grows if it is too small to make the matrix of a free body regular. */
  private async factorise(): Promise<number> {
    const { operators, shifted, monitor } = this;
    for (let raised = 0; ; raised++, this.shift *= 1e3) {
      await shifted.setMatrix(
        [
          [operators.stiffness, 1],
          [operators.mass, -this.shift],
        ],
        monitor,
      );
      const loose = await shifted.looseUnknown();
      if (loose === undefined) return this.shift;
      if (this.near > 0)
        throw new InputError("invalid-value", "this is a natural frequency to rounding; move it a little", [
          "analysis",
          "near",
        ]);
      if (raised === 3) throw unheld(loose);
    }
  }

  /** Returns nothing if it has moved the shift. */
  private async iterate(lanczos: Lanczos, mayShift: boolean): Promise<RitzPair[] | undefined> {
    const { count, block } = this;
    for (let check = Math.max(2 * count, count + 2 * block); ; check += Math.max(block, check >> 3)) {
      while (lanczos.steps < check && !lanczos.isExhausted) {
        await lanczos.advance(this.shared ? check : lanczos.steps + 1);
        await this.monitor.advance(lanczos.steps / (check + count), this.equations.scope.pool);
      }
      const pairs = lanczos.pairs(count);
      if (mayShift && this.near === 0 && this.movesShift(pairs)) return undefined;
      if (pairs.every(({ error }) => error < TOLERANCE)) return pairs;
      if (lanczos.steps > 30 * (count + 10 * block))
        throw new SolveError(
          "not-converged",
          "the modes lie too close together to tell apart; ask for fewer, or set 'near'",
        );
    }
  }

  private movesShift(pairs: readonly RitzPair[]): boolean {
    const first = pairs[0].theta;
    const last = pairs.at(-1)!.theta;
    const top = this.shift + 1 / last;
    const isTooNear = Math.abs(first / last) > WIDEST_SPREAD;
    const isTooFar = top < -this.shift && top > -this.shift * REPEATED;
    if (top > 0 && (isTooNear || isTooFar)) this.shift = -GOOD_SHIFT * top;
    return top > 0 && (isTooNear || isTooFar);
  }

  /** An eigenvalue that rounding could account for is zero. */
  private frequencyOf(value: number, mode: Doubles): number {
    const { call } = this.equations.scope;
    const noise = ROUNDING * call.scaledSquare(mode, this.rootStiffness, 0, mode.length) + 1e-12 * Math.abs(this.shift);
    if (value < -1e3 * noise) {
      const reason = `the body is unstable: a mode has omega^2 = ${brief(value, 3)}; check the constants of the materials`;
      throw new InputError("unstable-material", reason, ["materials"]);
    }
    if (value <= noise) return 0;
    if (noise > 1e-3 * value) {
      const fact = `rounding limits the accuracy: the frequency ${brief(Math.sqrt(value) / (2 * Math.PI), 3)} may be off by ${brief((50 * noise) / value, 2)} %`;
      this.warnings.push({ code: "ill-conditioned", message: `${fact}; check very thin cells and extreme contrasts` });
    }
    return Math.sqrt(value);
  }
}

/** 1 for each equation that some stiffness reaches. A diagonal cannot tell, since periodic faces may cancel it. */
function stiffnessMarks(equations: FreeEquations, operators: Operators): Float64Array {
  const rowSizes = stiffnessOfRows(equations.assembler.model, operators);
  return new Float64Array(equations.size).map((_, e) => Number(rowSizes[equations.unknownOf(e)] > 0));
}

/** For each nodal value, the sum of the sizes of its row. */
export function stiffnessOfRows({ scope, unknowns }: Model, { stiffness }: Operators): Float64Array {
  return scope.temporary((scratch) => {
    const ones = scratch.doubles(unknowns.nodalCount);
    const sizes = scratch.doubles(unknowns.nodalCount);
    ones.view.fill(1);
    stiffness!.addSizesTo(sizes, ones);
    return sizes.view.slice();
  });
}
