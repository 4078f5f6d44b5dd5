// Newton's method with the load factor as one more unknown, and the length of the step as one more equation. The change
// of the state is affine in that of the factor, so two solutions with the same matrix give the whole line.
import { SolveError } from "../../base/errors.js";
import type { Doubles } from "../../kernel/kernel.js";
import { isStepFailure, Newton } from "../nonlinear/newton.js";
import type { TangentSystem } from "../system/tangent-system.js";
import type { StepMeasure } from "./step-measure.js";

/** The share of the load factor over which the residual's slope is taken. It affects the rate of convergence alone. */
const PROBE = 1e-7;
/** A root that leaves more than this share of the residual is compared with the other one. */
const CONVINCING = 0.1;

export interface Arc {
  /** The state that the step starts from, and its length. */
  start: Doubles;
  length: number;
  /** The largest load factor so far. At 0, the step measure has no directions yet. */
  largest: number;
}

export class ArcLengthCorrector extends Newton {
  arc!: Arc;
  /** Right-hand sides and solutions at the load factor, and at that plus its scale. */
  private readonly sides: Record<"condensed" | "force" | "change" | "step", Doubles>[];
  private readonly saved: Doubles;
  private readonly drift: Doubles;

  constructor(
    system: TangentSystem,
    private readonly measure: StepMeasure,
  ) {
    super(system);
    const [all, free] = [system.change, system.step].map(
      ({ length }) =>
        () =>
          system.scope.doubles(length),
    );
    this.sides = [0, 1].map(() => ({ condensed: all(), force: free(), change: all(), step: free() }));
    this.saved = all();
    this.drift = all();
  }

  /** Without a trend to go on with, the step starts along the tangent. */
  protected override async impose(isPredicted: boolean): Promise<void> {
    this.system.findLift();
    this.move(1);
    if (isPredicted) return;
    this.system.monitor.position.iteration++;
    await this.system.assemble();
    await this.iterate(0);
  }

  protected override async iterate(weight = 1): Promise<number> {
    const { system } = this;
    const factor = system.model.clock.time;
    const scale = Math.max(this.arc.largest, Math.abs(factor)) || 1;
    await this.linearise(factor, scale);
    let roots: number[] = [];
    await this.findStep(weight, async () => void (roots = await this.findRoots()));
    const before = system.solver.scaling.norm(this.unbalanced(), "force");
    const reach = async (root: number): Promise<number> => {
      this.restore(factor + root * scale);
      this.combine("change", root);
      system.move(-1);
      // Prescribed values need not be linear in the factor.
      system.findLift();
      this.move(1);
      await system.assembleResidual();
      return system.solver.scaling.norm(this.unbalanced(), "force");
    };
    // Past a turn both roots exist, and the wrong one unloads what the tangent took to flow.
    const left = await reach(roots[0]);
    const isDoubtful = weight > 0 && roots.length > 1 && left > CONVINCING * before;
    const other = isDoubtful && (await reach(roots[1]).catch(failedAsInfinite)) < left;
    if (isDoubtful && !other) await reach(roots[0]);
    this.combine("step", roots[Number(other)]);
    return this.relativeStep();
  }

  /** Sets both right-hand sides, and what the prescribed values gain between them. */
  private async linearise(factor: number, scale: number): Promise<void> {
    const { system, drift } = this;
    const [here, there] = this.sides;
    const { call } = system.scope;
    const keys = ["condensed", "force"] as const;
    for (const key of keys) here[key].view.set(system[key].view);
    this.saved.view.set(system.model.unknowns.state.view);
    this.restore(factor + PROBE * scale);
    call.setScaled(drift, 1 / PROBE, system.findLift(), drift.length);
    system.move(1);
    await system.assembleResidual();
    for (const key of keys) {
      call.setSum(there[key], system[key], -1, here[key], 0, here[key], here[key].length);
      call.setSum(there[key], here[key], 1 / PROBE, there[key], 0, here[key], here[key].length);
      system[key].view.set(here[key].view);
    }
    this.restore(factor);
  }

  /** Best first: those that keep within the bounds, and of those the nearer. The system is left with the step of the first. */
  private async findRoots(): Promise<number[]> {
    const { system, measure, arc } = this;
    const [here, there] = this.sides;
    const { call } = system.scope;
    for (const side of [there, here]) {
      for (const key of ["condensed", "force"] as const) system[key].view.set(side[key].view);
      await system.solve();
      for (const key of ["change", "step"] as const) side[key].view.set(system[key].view);
    }
    system.monitor.counts.iterations--;
    // From here on the second solution is the slope.
    call.setSum(there.change, there.change, -1, here.change, -1, this.drift, here.change.length);
    call.addScaled(there.step, -1, here.step, here.step.length);
    if (arc.largest === 0 && system.model.clock.time === 0) measure.aim(there.change, -1);
    const ranked = measure
      .roots(arc.start, here.change, there.change, arc.length)
      .map((root) => ({ root, excess: system.active?.overstep(this.combine("step", root), false) ?? 0 }))
      .sort((a, b) => a.excess - b.excess || Math.abs(a.root) - Math.abs(b.root));
    if (ranked.length === 0) throw new SolveError("not-converged", "no load factor gives a step of this length");
    this.combine("step", ranked[0].root);
    return ranked.filter(({ excess }, k) => k === 0 || excess === 0).map(({ root }) => root);
  }

  private combine(key: "change" | "step", root: number): Doubles {
    const { system } = this;
    const [here, slope] = this.sides;
    system.scope.call.setSum(system[key], here[key], root, slope[key], 0, here[key], here[key].length);
    return system[key];
  }

  /** Returns to the state of this iteration, under the conditions of some load factor. */
  private restore(factor: number): void {
    const { model, assembler } = this.system;
    model.unknowns.state.view.set(this.saved.view);
    model.clock.time = factor;
    assembler.updateLoads();
  }
}

function failedAsInfinite(error: unknown): number {
  if (isStepFailure(error)) return Infinity;
  throw error;
}
