// From a transient `analysis` to its scheme.
import { InputError, type Path } from "../../base/errors.js";
import { requireWithin } from "../../base/limits.js";
import type { Monitor } from "../../base/monitor.js";
import type { Warning } from "../../base/warnings.js";
import { brief } from "../../base/wording.js";
import { Operators } from "../../model/equations/operators.js";
import type { Laws } from "../../model/laws/laws.js";
import { isImpulse } from "../../problem/conditions/lifetime.js";
import type { ParameterScope } from "../../problem/input/parameters.js";
import { type AnalysisOf, NEWMARK_SCHEMES, type NewmarkInput } from "../../problem/schema/analyses.js";
import { ImplicitNewmark, LinearNewmark, type NewmarkScheme, stabilityLimit } from "../../solvers/dynamics/newmark.js";
import { needsImplicit, RungeKutta } from "../../solvers/dynamics/runge-kutta.js";
import { expectedSteps } from "../../solvers/stepping/stepper.js";
import { notForWeno } from "../../solvers/weno/line.js";
import { Weno } from "../../solvers/weno/weno.js";
import type { Discretisation } from "../discretise.js";
import { inSteps, type Stepping } from "../in-steps.js";

const TOLERANCE = 1e-6;

export function readNewmark(input: NewmarkInput = "average-acceleration", parameters: ParameterScope): NewmarkScheme {
  if (typeof input === "string") return NEWMARK_SCHEMES[input];
  const path: Path = ["analysis", "scheme"];
  const beta = parameters.constant(input.beta, [...path, "beta"]);
  const gamma = parameters.constant(input.gamma ?? 0.5, [...path, "gamma"]);
  if (beta >= 0 && gamma >= 0.5) return { beta, gamma };
  throw new InputError("invalid-value", "Newmark's scheme is unstable unless beta >= 0 and gamma >= 1/2", path);
}

export const transient = inSteps(chooseScheme);

async function chooseScheme(
  input: AnalysisOf<"transient">,
  prepared: Discretisation,
  monitor: Monitor,
): Promise<Stepping> {
  const { laws, parameters, outputs, schedule } = prepared;
  const needs = { reactions: outputs.needsResidual, energies: outputs.needsEnergies, steps: expectedSteps(schedule) };
  const assemble = (stiffness: boolean): Promise<Operators> =>
    Operators.assemble(laws, { stiffness, inertia: true, isLumped: input.mass === "lumped" }, monitor);
  if (laws.externalLaws.length > 0) requireUnconditional(input, prepared);
  if (input.scheme === "runge-kutta") {
    requireExplicit(laws);
    const tolerance = parameters.positive(input.tolerance ?? TOLERANCE, ["analysis", "tolerance"]);
    // Its own error sets its steps, which are many.
    return {
      scheme: new RungeKutta(
        laws,
        await assemble(laws.isSteadyLinear),
        monitor,
        { ...needs, steps: Infinity },
        tolerance,
      ),
    };
  }
  if (input.tolerance !== undefined)
    throw new InputError("invalid-value", "only runge-kutta controls its error; set 'steps' alone", [
      "analysis",
      "tolerance",
    ]);
  if (input.scheme === "weno") return wenoScheme(input, prepared, monitor);
  const constants = readNewmark(input.scheme, parameters);
  if (constants.beta === 0 && !laws.isSteadyLinear)
    throw new InputError(
      "invalid-value",
      "beta = 0 is for linear elastic materials; use runge-kutta or another scheme",
      ["analysis", "scheme"],
    );
  const operators = await assemble(laws.isSteadyLinear);
  const limit = stabilityLimit(constants);
  const criticalStep =
    limit < Infinity
      ? limit / (await monitor.during("assembly", () => operators.highestFrequency(monitor)))
      : undefined;
  if (criticalStep === 0) throw needsImplicit("some field has no inertia");
  const Scheme = laws.isSteadyLinear ? LinearNewmark : ImplicitNewmark;
  const scheme = new Scheme(laws, operators, monitor, needs, { ...constants, criticalStep });
  const warnings = stepWarnings(schedule.duration, schedule.largestStep, criticalStep);
  return { scheme, criticalStep, warnings, needs: scheme.solverNeeds(prepared.assembler) };
}

/** Without `steps`, this shortens those of the schedule to the critical one. */
async function wenoScheme(
  input: AnalysisOf<"transient">,
  prepared: Discretisation,
  monitor: Monitor,
): Promise<Stepping> {
  const { problem, laws, schedule, assembler } = prepared;
  if (input.mass) throw notForWeno("has no mass matrix", ["analysis", "mass"], "leave this out");
  const odd =
    problem.conditions?.findIndex((condition) => condition.type === "body-force" || isImpulse(condition)) ?? -1;
  if (odd >= 0) throw notForWeno("takes no body forces or impulses", ["conditions", odd]);
  const scheme = await Weno.create(laws, monitor);
  const { criticalStep } = scheme;
  // So that `check` tells what it cannot impose.
  await scheme.enter(assembler);
  if (input.steps === undefined) {
    requireWithin("steps", Math.ceil(schedule.duration / criticalStep), ["analysis", "duration"]);
    schedule.largestStep = Math.min(schedule.largestStep, criticalStep);
    schedule.firstStep = Math.min(schedule.firstStep, criticalStep);
  }
  // A step of exactly the limit must not be warned of for its rounding.
  const warnings = stepWarnings(schedule.duration, schedule.largestStep, criticalStep * (1 + 1e-9));
  return { scheme, criticalStep, warnings };
}

function requireUnconditional({ scheme }: AnalysisOf<"transient">, { parameters, problem }: Discretisation): void {
  if (scheme === "runge-kutta" || scheme === "weno" || stabilityLimit(readNewmark(scheme, parameters)) < Infinity)
    throw new InputError("invalid-value", "a two-scale material needs Newmark's scheme with 2 beta >= gamma", [
      "analysis",
      "scheme",
    ]);
  const struck = problem.conditions?.findIndex(isImpulse) ?? -1;
  if (struck >= 0)
    throw new InputError("invalid-value", "a two-scale material takes no impulse; use a short pulse", [
      "conditions",
      struck,
    ]);
}

function requireExplicit(laws: Laws): void {
  if (laws.evolves || laws.relaxes) throw needsImplicit("some material has history, rates or relaxation");
  const fields = laws.isSteadyLinear ? [] : laws.model.unknowns.ofMaterial.flat();
  const broken = fields.find(({ declaration }) => declaration.elementwise);
  if (broken) throw needsImplicit(`'${broken.name}' has no inertia`);
}

function stepWarnings(duration: number, step: number, critical = Infinity): Warning[] {
  if (step <= critical) return [];
  const fact = `the step ${brief(step, 5)} is above the critical ${brief(critical, 5)} of this scheme and the stiffest cell`;
  const advice = `take ${Math.ceil(duration / critical)} steps at least, or use average-acceleration`;
  return [
    {
      code: "unstable-step",
      message: `analysis.steps: ${fact}, so the shortest waves may grow without bound; ${advice}`,
    },
  ];
}
