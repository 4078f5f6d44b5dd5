// All laws of a model, in its cells and on its faces, with what their points store from step to step.
import { copyWith } from "../../base/content.js";
import { InputError, type Path } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import type { Doubles, Scope } from "../../kernel/kernel.js";
import { type Rule, sideRule } from "../../mesh/quadrature.js";
import type { Scalar } from "../../symbolic/scalar.js";
import type { RateLaws } from "../../theory/dynamics.js";
import type { Material, Surface } from "../../theory/material.js";
import type { PointLaw } from "../../theory/trace.js";
import { cellOfSide, type Patch } from "../grid/grid.js";
import { type Column, PointTable } from "../grid/point-table.js";
import { type Binding, compileProgram, type Program, Sampler } from "../grid/sampler.js";
import { bothSides, selectSides, type Where } from "../spaces/selection.js";
import { Model } from "../state/model.js";
import { namedVectors, type StateVector } from "../state/state-vector.js";
import { type Bounds, hasBounds, readBounds } from "./bounds.js";
import { Integrator, type PlacedLaw } from "./integrator.js";
import { deriveLaw, type Law, stiffRegularisation } from "./law.js";
import { checkRequirements } from "./material-checks.js";
import type { PointMass } from "./point-masses.js";

/** Faces with a surface law. Each side takes that of its own material, if that has one. */
export interface SurfaceRegion {
  where: Where;
  path: Path;
  trace(material: Material): Surface | undefined;
}

/** A law of one material, with the cells or faces that it is integrated over. */
export interface LawDomain {
  material: number;
  traced: PointLaw & RateLaws;
  path: Path;
  isSurface: boolean;
  domains: { patch: Patch; rule: Rule }[];
  history: PointTable;
}

/** Finds the response of some points outside their tape, and leaves it in their history before each assembly. */
export interface ExternalLaw {
  readonly stateVectors: StateVector[];
  /** A step begins, of a length that follows `last`, or 0. */
  begin(step: number, last: number): void;
  /** In Newmark's scheme, with the body's state and its two rates if its free accelerations were zero. */
  predict(beta: number, gamma: number, step: number, guess: readonly Doubles[]): void;
  respond(monitor: Monitor): Promise<void>;
  /** Keeps those of the last response, and nothing else of it. */
  keepAccelerations(): void;
  commit(): void;
  rollBack(): void;
}

type Total = "stored" | "potential" | "kineticWithin";

export class Laws {
  readonly placements: LawDomain[] = [];
  readonly all: Law[] = [];
  /** One for each part of the grid, in order. */
  readonly inCells: Integrator[];
  readonly onFaces: Integrator[];
  /** The sides that have a law, and the warnings about those laws' parameters. */
  readonly sides: number[] = [];
  readonly cautions: string[] = [];
  readonly externalLaws: ExternalLaw[] = [];
  readonly bounds?: Bounds;
  /** False from the first point whose tangent is not. */
  isSymmetric = true;
  private readonly surfaceHistory: Doubles[] = [];
  private readonly memory: { live: Doubles; saved: Doubles }[] = [];
  private readonly totals: Partial<Record<Total, { sums: Doubles; samplers: Sampler[] }>> = {};

  constructor(
    readonly model: Model,
    private readonly surfaces: readonly SurfaceRegion[] = [],
    /** Inertia and relaxation add to the matrix, beside which the usual penalties would converge slowly. */
    private readonly hasOperators = false,
    readonly pointMasses: readonly PointMass[] = [],
  ) {
    const integrators = model.materials.flatMap((law, material) => {
      const traced = hasOperators ? { ...law, regularisation: stiffRegularisation(law) } : law;
      const domains = model.domainsOf(material);
      const history = model.history[material];
      return this.place({ material, traced, path: law.path, isSurface: false, domains, history });
    });
    this.inCells = model.grid.parts.map((part) => integrators.find(({ patch }) => patch.part === part)!);
    this.onFaces = surfaces.flatMap((surface) => this.placeSurface(surface));
    this.bounds = readBounds(this);
  }

  get integrators(): Integrator[] {
    return [...this.inCells, ...this.onFaces];
  }

  get isLinear(): boolean {
    return this.all.every(({ isLinear }) => isLinear);
  }

  get evolves(): boolean {
    return this.all.some(({ evolves }) => evolves);
  }

  get relaxes(): boolean {
    return this.model.materials.some(({ relaxation }) => relaxation.length > 0);
  }

  /** Whether the forces are those of one symmetric matrix, at all times. */
  get isSteadyLinear(): boolean {
    return this.all.every(({ isLinear, evolves, isWhole }) => isLinear && !evolves && !isWhole);
  }

  get hasPotential(): boolean {
    return !this.relaxes && this.placements.every(({ traced }) => traced.potential);
  }

  /** The stored energy of the whole body, after a step. */
  storedEnergy(): number {
    return this.total("stored");
  }

  /** The same for an energy of the laws. The potential is that of a step which has not been committed. */
  total(kind: Total): number {
    const { scope, grid } = this.model;
    const { sums, samplers } = (this.totals[kind] ??= {
      sums: scope.doubles(1),
      samplers: this.placements.flatMap((placement) => {
        const value = placement.traced[kind];
        const program = value && this.programOf(placement, [value]);
        return program
          ? placement.domains.map(({ patch, rule }) => new Sampler(scope, grid, patch, rule, program))
          : [];
      }),
    });
    sums.view[0] = 0;
    for (const sampler of samplers) sampler.integrate(sums);
    return sums.view[0];
  }

  /** Formulas of what a law reads, but for its memory. */
  programOf({ material, history }: LawDomain, formulas: readonly Scalar[]): Program {
    const { model } = this;
    const readable = [...model.bindings[material], ...model.pastOf(material), ...history.bindings];
    return compileProgram(formulas, new Map<Scalar, Binding | Column>(readable));
  }

  /** The same laws on a second model of the body, whose values are numbered alike. */
  copy(): Laws {
    return new Laws(new Model(this.model.scope, this.model.body), this.surfaces, this.hasOperators);
  }

  /** The same laws, with the same vectors, for a run whose own memory is that of `scope`. */
  within(scope: Scope): Laws {
    return copyWith(this, { model: this.model.within(scope), totals: {} });
  }

  /** What the points keep from step to step, and from iteration to iteration. */
  get tables(): Record<"history" | "memory", Doubles[]> {
    const history = [...this.model.history.flatMap(({ all }) => all), ...this.surfaceHistory];
    return { history, memory: this.memory.map(({ live }) => live) };
  }

  /** Integrators of another energy in the place of a law. They are not among `integrators`. */
  placeEnergy(placement: LawDomain, lagrangian: Scalar, regularisation: Scalar, isNodal: boolean): Integrator[] {
    const law = { lagrangian, regularisation, advanced: [], remembered: [], renewed: [] };
    return this.integrate(placement, law, new PointTable(this.model.scope, [], placement.domains), isNodal);
  }

  /** What a checkpoint must hold beside the model's solution. */
  get stateVectors(): StateVector[] {
    return [
      ...namedVectors("points", { surfaceHistory: this.surfaceHistory, memory: this.memory.map(({ saved }) => saved) }),
      ...this.externalLaws.flatMap(({ stateVectors }, k) =>
        stateVectors.map((vector) => ({ ...vector, name: `externalLaws[${k}].${vector.name}` })),
      ),
    ];
  }

  /** Ends a step that has converged. */
  commit(): void {
    for (const integrator of this.integrators) integrator.advance();
    for (const { live, saved } of this.memory) saved.view.set(live.view);
    for (const externalLaw of this.externalLaws) externalLaw.commit();
    this.model.past.commit();
  }

  /** Returns to the end of the last step. */
  rollBack(): void {
    for (const { live, saved } of this.memory) live.view.set(saved.view);
    for (const externalLaw of this.externalLaws) externalLaw.rollBack();
    this.model.past.rollBack();
  }

  private place(placement: LawDomain): Integrator[] {
    const { scope } = this.model;
    const memory = new PointTable(scope, placement.traced.remembered, placement.domains);
    this.memory.push(...memory.all.map((live) => ({ live, saved: scope.doubles(live.length) })));
    const integrators = this.integrate(placement, placement.traced, memory, false);
    this.placements.push(placement);
    const { law } = integrators[0];
    const material = this.model.materials[placement.material];
    const isStepped = material.fields.some(
      ({ declaration: { bounds } }) => (bounds?.minIncrement ?? bounds?.maxIncrement) !== undefined,
    );
    this.all.push({ ...law, isLinear: law.isLinear && !hasBounds(material), evolves: law.evolves || isStepped });
    return integrators;
  }

  private integrate(
    { material, path, isSurface, domains, history }: LawDomain,
    traced: Parameters<typeof deriveLaw>[0],
    memory: PointTable,
    isNodal: boolean,
  ): Integrator[] {
    const { model } = this;
    const fields = model.unknowns.ofMaterial[material].filter(
      ({ declaration }) => !((isSurface || isNodal) && declaration.elementwise),
    );
    const unknowns = model.bindings[material];
    const law = deriveLaw(
      traced,
      unknowns,
      new Map([...unknowns, ...model.pastOf(material), ...history.bindings, ...memory.bindings] as [
        Scalar,
        Binding | Column,
      ][]),
    );
    const used = [...law.conjugates.map(({ binding }) => binding), ...law.tangent.map(({ column }) => column)];
    if (!used.every(({ field }) => fields.some((known) => known === field))) {
      throw new InputError("invalid-theory", "a surface law cannot depend on element-wise fields", path);
    }
    const placed: PlacedLaw = { law, path, fields, history, memory };
    return domains.map(({ patch, rule }) => new Integrator(model, patch, rule, placed));
  }

  private placeSurface({ where, path, trace }: SurfaceRegion): Integrator[] {
    const { model } = this;
    const sides = [...new Set(bothSides(model, selectSides(model, where)))];
    const integrators = model.materials.flatMap((material, m) => {
      const covered = sides.filter((side) => model.grid.partOf(cellOfSide(side)).material === m);
      const surface = covered.length > 0 ? trace(material) : undefined;
      if (!surface) return [];
      const domains = model.grid
        .sidePatches(covered)
        .map((patch) => ({ patch, rule: sideRule(patch.part.type.shape, patch.side!, 2 * model.orderOf(m)) }));
      checkRequirements(model, surface.requirements, domains);
      const history = new PointTable(
        model.scope,
        surface.history.flatMap(({ symbols }) => symbols),
        domains,
      );
      this.surfaceHistory.push(...history.all);
      this.cautions.push(...surface.cautions);
      for (const side of covered) this.sides.push(side);
      return this.place({ material: m, traced: surface, path, isSurface: true, domains, history });
    });
    if (integrators.length > 0) return integrators;
    throw new InputError("invalid-value", "no material at these faces has a theory with a surface law", path);
  }
}
