// The tangent system of a linear problem, kept from one solve to the next while only loads and prescribed values change.
import { haveSameContent } from "../../base/content.js";
import type { Monitor } from "../../base/monitor.js";
import { Form, type Scope } from "../../kernel/kernel.js";
import type { SolverNeeds } from "../../linear/solver.js";
import type { Assembler } from "../../model/equations/assembler.js";
import type { Laws } from "../../model/laws/laws.js";
import { allNeeds } from "../system/free-equations.js";
import { TangentSystem } from "../system/tangent-system.js";

/** Whether the laws have one tangent in all states and steps, and forming it leaves no trace in their state. */
export const hasConstantTangent = (laws: Laws): boolean =>
  laws.isLinear &&
  !laws.evolves &&
  !laws.relaxes &&
  laws.externalLaws.length === 0 &&
  laws.tables.memory.every(({ length }) => length === 0);

/** It belongs to one set of laws with a constant tangent, and to one monitor. */
export class KeptSystem {
  /** With the family of scopes that it lives in, which is that of the solve that made it. */
  private kept?: { system: TangentSystem; scope: Scope };
  /** Of the solve in hand, with the count of factorisations before it. */
  private inUse?: { system: TangentSystem; factorisations: number };

  /** As `TangentSystem.create`, for conditions that last the whole run. */
  async systemFor(assembler: Assembler, monitor: Monitor, needs: SolverNeeds): Promise<TangentSystem> {
    const { kept } = this;
    const { factorisations } = monitor.counts;
    const isSame =
      kept &&
      assembler.isLinear &&
      kept.system.equations.plan.suits(allNeeds(assembler, Form.Real, needs)) &&
      haveSameContent(assembler.dependents, kept.system.assembler.dependents);
    if (isSame) {
      kept.system.assembler.takeLoadsOf(assembler);
      // A checkpoint holds these two, and must not tell what was solved before.
      assembler.laws.isSymmetric = kept.system.assembler.laws.isSymmetric;
      monitor.countAgain(kept.system.setUpCounts!);
    } else this.release();
    const system = isSame ? kept.system : await TangentSystem.create(assembler, monitor, needs);
    if (assembler.isLinear) this.inUse = { system, factorisations };
    return system;
  }

  /** Ends a solve, whose family of scopes it releases or keeps. Returns whether there is a system for the next. */
  endSolve(scope: Scope, monitor: Monitor): boolean {
    const { inUse } = this;
    this.inUse = undefined;
    // A solver that had to start again is no longer the one that a fresh solve would begin with.
    const isIntact =
      inUse?.system.assembledFor !== undefined &&
      monitor.counts.factorisations === inUse.factorisations + inUse.system.setUpCounts!.factorisations;
    if (!isIntact) this.release();
    else this.kept ??= { system: inUse.system, scope };
    if (this.kept?.scope !== scope) scope.releaseFamily();
    return this.kept !== undefined;
  }

  release(): void {
    this.kept?.scope.releaseFamily();
    this.kept = undefined;
  }
}
