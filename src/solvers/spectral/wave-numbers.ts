// The complex wave numbers of a periodic cell at a given frequency, for waves exp(i (k . x - omega t)).
//
// Along a line k = k0 + kappa d, each nodal value gains a whole power, its level, of t = exp(i kappa spacing). With levels
// up to m, the Bloch problem is the polynomial one sum of t^j Q_j y = 0, j = 0 .. 2 m. Arnoldi's method finds the
// eigenvalues theta = 1 / (t - 1) of its companion matrix from one factorisation, that at k0. Waves that decay fast crowd
// at theta = 0 and -1, so the least evanescent ones stand out and come first.
import { SolveError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import type { Doubles, Scope } from "../../kernel/kernel.js";
import { atan2, log } from "../../kernel/math.js";
import { Arnoldi, type Complex, type Ritz } from "../../linear/eigen/arnoldi.js";
import type { SparseMatrix } from "../../linear/matrix.js";
import type { Term } from "../../linear/operator.js";
import { factorOf, type LinearSolver } from "../../linear/solver.js";
import { dotProduct, type Point } from "../../mesh/shapes.js";
import type { Operators } from "../../model/equations/operators.js";
import type { FreeEquations } from "../system/free-equations.js";
import { addImages, harmonicTerms } from "./harmonic.js";

/** The wave vectors offset + kappa direction. Phases repeat when kappa grows by 2 pi / spacing. */
export interface WaveLine {
  offset: Point;
  direction: Point;
  spacing: number;
}

/** kappa spacing = phase + i decay */
interface Root extends Ritz {
  phase: number;
  decay: number;
}

/** The phases at which to factorise. The next is taken if a root lies so near that theta exceeds the limit. */
const SHIFTS = [1.1, -2.3, 0.4, 2.7];
const LARGEST_THETA = 1e3;
/** Rounding hides a wave that falls by more than exp(-this) across the cell. */
export const DEEPEST = 15;
/** What rounding may do to the phase or the decay of a double root, as at the edge of a band. */
const NEUTRAL = 1e-6;
/** The same at rest, where the rigid motions are multiple roots. */
const NEUTRAL_AT_REST = 1e-3;
/** Checks without news after which there are taken to be no more roots. */
const CALM_CHECKS = 3;
const TOLERANCE = 1e-11;
const ROUNDING = 1e-14;

const conjugated = (terms: readonly Term[]): Term[] =>
  terms.map(([operator, real, imaginary = 0]) => [operator, real, -imaginary]);

export class WaveNumberSolver {
  /** For each level, 1 at the nodal values that have it. */
  private readonly masks: Doubles[];
  private readonly windings: Doubles;
  private readonly matrix: SparseMatrix;
  private readonly solver: LinearSolver;
  /** Real and imaginary parts on the nodal values. */
  private readonly nodal: Record<"piece" | "values" | "image" | "forces", Doubles[]>;
  private terms: readonly Term[] = [];
  private isLossless = true;
  private blur = NEUTRAL;
  private block = 0;

  /** The equations have the Hermitian form. */
  constructor(
    private readonly equations: FreeEquations,
    windings: Float64Array,
    private readonly line: WaveLine,
    private readonly monitor: Monitor,
  ) {
    const { scope } = equations;
    const levels = new Int32Array(windings.length / 3).map((_, k) =>
      Math.round(dotProduct([...windings.subarray(3 * k, 3 * k + 3)], line.direction) / line.spacing),
    );
    const [least, most] = [Math.min, Math.max].map((pick) => levels.reduce((a, b) => pick(a, b)));
    this.masks = Array.from({ length: most - least + 1 }, (_, a) =>
      scope.doubles(levels.map((level) => Number(level - least === a))),
    );
    this.windings = scope.doubles(windings);
    const { matrix, solver } = equations.createSolver(scope, false);
    this.matrix = matrix;
    this.solver = solver;
    const parts = (): Doubles[] => [0, 1].map(() => scope.doubles(levels.length));
    this.nodal = { piece: parts(), values: parts(), image: parts(), forces: parts() };
  }

  /**
   * Of the waves that decay or carry energy along the direction, the `count` least evanescent, or as many as can be told
   * from rounding. Also returns how many waves travel without decay.
   */
  async solve(operators: Operators, omega: number, count: number): Promise<{ roots: Complex[]; travelling: number }> {
    this.terms = conjugated(harmonicTerms(operators, omega));
    this.isLossless = this.terms.every(([operator, , imaginary]) => !operator || !imaginary);
    this.block = (omega === 0 ? 2 : 1) * (this.equations.assembler.model.grid.dimension + 1);
    this.blur = omega === 0 ? NEUTRAL_AT_REST : NEUTRAL;
    for (let attempt = 0; attempt < SHIFTS.length;) {
      await this.factorise(SHIFTS[attempt]);
      const block = this.block;
      const roots = await this.monitor.during("solution", () =>
        this.equations.scope.temporary((scratch) => this.iterate(scratch, SHIFTS[attempt], count)),
      );
      if (!roots && block === this.block) attempt++;
      if (!roots) continue;
      const all = roots
        .map(({ phase, decay }): Complex => [snapped(phase, this.blur), Math.max(decay, 0)])
        // Equal decays, as of a wave and its mirror image, are told apart by their phases.
        .sort(([p, a], [q, b]) => (Math.abs(a - b) > NEUTRAL ? a - b : Math.abs(p) - Math.abs(q) + NEUTRAL * (q - p)));
      return {
        roots: all.slice(0, count).map(([phase, decay]) => [phase / this.line.spacing, decay / this.line.spacing]),
        travelling: all.filter(([, decay]) => decay < NEUTRAL).length,
      };
    }
    throw new SolveError(
      "not-converged",
      "every wave number is a root, as on a flat band; move this frequency a little",
    );
  }

  /** Losses make the matrix neither Hermitian nor symmetric. Its upper triangle is the lower one of its adjoint. */
  private async factorise(shift: number): Promise<void> {
    const { equations, matrix, line, monitor } = this;
    equations.setBlochPhases(
      this.windings,
      line.offset.map((c, i) => c + (shift * line.direction[i]) / line.spacing),
    );
    await monitor.during("assembly", () => {
      matrix.reset();
      equations.add({ values: matrix.values, upper: null }, this.terms);
      equations.add({ values: matrix.upper!, upper: null }, conjugated(this.terms));
    });
    await monitor.during("factorisation", () => this.solver.update(monitor));
  }

  /** Returns nothing if the shift is badly placed, or if it has widened the block to show all copies of a root. */
  private async iterate(scratch: Scope, shift: number, count: number): Promise<Root[] | undefined> {
    const { block } = this;
    const { size } = this.equations;
    const m = this.masks.length - 1;
    const work = scratch.doubles((2 * m + 2) * size);
    const first = 2 * m * (count + 2 * block);
    const apply = (z: Doubles, w: Doubles): void => this.apply(z, w, work);
    const most = 6 * first + 150;
    const arnoldi = new Arnoldi(scratch, 2 * m * size, apply, block, most);
    let before: Root[] = [];
    for (let check = first, known = 0, calm = 0; ; check += Math.max(block, check >> 2)) {
      while (arnoldi.steps < check && !arnoldi.isExhausted) {
        arnoldi.step();
        await this.monitor.advance(arnoldi.steps / (check + first));
      }
      const pairs = arnoldi.pairs();
      if (pairs.some(({ theta: [a, b] }) => !(a * a + b * b < LARGEST_THETA * LARGEST_THETA))) return undefined;
      const found = pairs.map((pair) => rootOf(pair, shift)).filter(({ decay }) => m * Math.abs(decay) < DEEPEST);
      const roots = found.map((root) => (this.travels(root, found) ? { ...root, decay: 0 } : root));
      roots.sort((a, b) => Math.abs(a.decay) - Math.abs(b.decay));
      const settled = leastEvanescent(roots.filter(hasSettled), count);
      const wanted = leastEvanescent(roots, count).all;
      // Approximations that are no roots wander between the two crowds. One that stays is a root on its way.
      const isAwaited = (root: Root): boolean => !hasSettled(root) && before.some((other) => isNear(root, other));
      calm = settled.all.length === known && !wanted.some(isAwaited) ? calm + 1 : 0;
      before = roots;
      known = settled.all.length;
      if (wanted.every(hasSettled) || (known > 0 && calm >= (settled.hasSpare ? 1 : CALM_CHECKS))) {
        const copies = settled.all.map(
          ({ theta }, _, all) => all.filter((pair) => distance(pair.theta, theta) < NEUTRAL).length,
        );
        if (Math.max(...copies) < block || arnoldi.isExhausted)
          return [...this.forward(settled.neutral, arnoldi, work), ...settled.decaying];
        this.block *= 2;
        return undefined;
      }
      if (arnoldi.steps === most)
        throw new SolveError("not-converged", "the wave numbers lie too close together to tell apart; ask for fewer");
    }
  }

  /** Without losses, a wave that decays has a twin of the same phase that grows. A slight decay without one is rounding. */
  private travels({ phase, decay }: Root, all: readonly Root[]): boolean {
    const size = Math.abs(decay);
    const isTwin = (root: Root): boolean => Math.abs(folded(root.phase - phase)) + Math.abs(root.decay + decay) < size;
    return this.isLossless && (size < this.blur || (size < NEUTRAL_AT_REST && !all.some(isTwin)));
  }

  /**
   * w = inverse(T - 1) z, for the companion matrix T of (y, t y, t^2 y, ...). With s_j the sum of the first j parts of z,
   * part j of w is w_0 + s_j, where Q(1) w_0 = -sum of Q_j s_j. Both are in the units of the equilibrated matrix.
   */
  private apply(z: Doubles, w: Doubles, work: Doubles): void {
    const { equations, solver, masks } = this;
    const { values, image, forces } = this.nodal;
    const { call } = equations.scope;
    const { size } = equations;
    const m = masks.length - 1;
    const part = (all: Doubles, j: number): Doubles => all.part(j * size, size);
    const sum = (j: number): Doubles => part(work, j);
    const free = part(work, 2 * m + 1);
    sum(0).view.fill(0);
    for (let j = 0; j < 2 * m; j++) {
      call.multiplyEach(sum(j + 1), part(z, j), solver.scaling.factors, size);
      call.addScaled(sum(j + 1), 1, sum(j), size);
    }
    for (const force of forces) force.view.fill(0);
    masks.forEach((mask, a) => {
      this.expand((b) => sum(b - a + m), values);
      this.multiply(values, image);
      this.addMasked(forces, -1, image, mask);
    });
    equations.reduceParts(forces, free);
    factorOf(solver).substitute(free, sum(0));
    this.monitor.counts.iterations++;
    for (let j = 0; j < 2 * m; j++) {
      call.setSum(part(w, j), sum(0), Number(j > 0), sum(j), 0, sum(j), size);
      call.divideEach(part(w, j), part(w, j), solver.scaling.factors, size);
    }
  }

  /** Half of the waves that hardly decay go forward: those with the greater flux of energy, Im (level x)* A x. */
  private forward(roots: readonly Root[], arnoldi: Arnoldi, work: Doubles): Root[] {
    const { equations, solver, masks } = this;
    const { values, image, forces } = this.nodal;
    const { call } = equations.scope;
    const { size } = equations;
    const fluxes = roots.map((root) => {
      arnoldi.vectorOf(root, work);
      const parts = masks.map((_, b) => work.part(b * size, size));
      for (const vector of parts) call.multiplyEach(vector, vector, solver.scaling.factors, size);
      this.expand((b) => parts[b], values);
      this.multiply(values, image);
      for (const force of forces) force.view.fill(0);
      masks.forEach((mask, a) => this.addMasked(forces, a, image, mask));
      const [a, b] = values;
      const [c, d] = forces;
      return { root, flux: call.dot(a, d, a.length) - call.dot(b, c, a.length) };
    });
    const middle = (roots.length - 1) / 2;
    return fluxes
      .sort((a, b) => b.flux - a.flux)
      .flatMap(({ root, flux }, k) => (k < middle || (k === middle && flux > 0) ? [root] : []));
  }

  /** The nodal values of which each level comes from free values of its own. */
  private expand(free: (level: number) => Doubles, values: readonly Doubles[]): void {
    for (const vector of values) vector.view.fill(0);
    this.masks.forEach((mask, level) => {
      this.equations.expandParts(free(level), this.nodal.piece);
      this.addMasked(values, 1, this.nodal.piece, mask);
    });
  }

  private multiply(x: readonly Doubles[], image: readonly Doubles[]): void {
    for (const vector of image) vector.view.fill(0);
    addImages(this.terms, x, image);
  }

  /** y += weight mask x, which overwrites the spare `piece`. */
  private addMasked(y: readonly Doubles[], weight: number, x: readonly Doubles[], mask: Doubles): void {
    const { call } = this.equations.scope;
    const { piece } = this.nodal;
    for (const p of [0, 1]) {
      call.multiplyEach(piece[p], x[p], mask, mask.length);
      call.addScaled(y[p], weight, piece[p], mask.length);
    }
  }
}

/**
 * Of roots in the order of their decay: those that hardly decay, of which half go forward, and the decaying ones that make
 * up the count. `all` has a spare one too, or a root that is still on its way could be overlooked.
 */
function leastEvanescent(
  roots: readonly Root[],
  count: number,
): Record<"neutral" | "decaying" | "all", Root[]> & { hasSpare: boolean } {
  const neutral = roots.filter(({ decay }) => Math.abs(decay) < NEUTRAL);
  const needed = Math.max(count - Math.floor(neutral.length / 2), 0);
  const decaying = roots.filter(({ decay }) => decay >= NEUTRAL).slice(0, needed + 1);
  return {
    neutral,
    decaying: decaying.slice(0, needed),
    all: [...neutral, ...decaying],
    hasSpare: decaying.length > needed,
  };
}

const isNear = (a: Root, b: Root): boolean => Math.abs(folded(a.phase - b.phase)) + Math.abs(a.decay - b.decay) < 0.1;

const distance = ([a, b]: Complex, [c, d]: Complex): number => Math.sqrt((a - c) * (a - c) + (b - d) * (b - d));

const folded = (phase: number): number => phase - 2 * Math.PI * Math.round(phase / (2 * Math.PI));

/** t = (theta + 1) / theta */
function rootOf(pair: Ritz, shift: number): Root {
  const [a, b] = pair.theta;
  const phase = shift + atan2(-b, a * a + b * b + a);
  const decay = log(distance(pair.theta, [0, 0]) / distance(pair.theta, [-1, 0]));
  return { ...pair, decay, phase: folded(phase) };
}

/** dt / t = -dtheta / (theta (theta + 1)) */
const hasSettled = ({ theta, residual }: Root): boolean =>
  residual < Math.max(TOLERANCE * distance(theta, [0, 0]) * distance(theta, [-1, 0]), ROUNDING);

/** The centre and the edge of the zone are exact, and the edge is the positive one. */
const snapped = (phase: number, blur: number): number =>
  Math.abs(phase) < blur ? 0 : Math.PI - Math.abs(phase) < blur ? Math.PI : phase;
