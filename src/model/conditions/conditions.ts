import { InputError, type Path } from "../../base/errors.js";
import type { Warning } from "../../base/warnings.js";
import { brief, formatPoint } from "../../base/wording.js";
import type { Doubles, Scope } from "../../kernel/kernel.js";
import { pointAt } from "../../mesh/mesh.js";
import type { Point } from "../../mesh/shapes.js";
import { gradient, substitute } from "../../symbolic/derivative.js";
import { normal, position, time } from "../../symbolic/place.js";
import { type Scalar, symbolsOf, ZERO } from "../../symbolic/scalar.js";
import { evaluateTable, prepareTable } from "../../symbolic/tape.js";
import type { Terms } from "../grid/terms.js";
import type { NodalUnknown } from "../spaces/unknowns.js";
import type { Model } from "../state/model.js";
import { Constraints, type PrescribedValues, sumOf } from "./constraints.js";
import type { MacroStrain } from "./macro-strain.js";
import { rulesFor } from "./rules/rules.js";
import type { StateDependentTerm } from "./state-dependent.js";
import type { Translation } from "./tile-contacts.js";

/** One component of a field. */
export interface Slot {
  field: NodalUnknown;
  component: number;
}

/** A formula of the position and time, and perhaps the normal, for one component. */
export interface Assignment extends Slot {
  value: Scalar;
  /** Set where it only follows from that of another field, and so may find no nodes. */
  isImplied?: boolean;
}

/** Some nodes of a field, with their normals if a formula needs them. */
export interface Nodes {
  field: NodalUnknown;
  nodes: Int32Array;
  normals?: (node: number) => Point;
}

export type MicroKind = "microhard" | "microfree" | "microtied";

/** Nodes, and shares of the run, at which a formula is sampled for its typical size. */
const SCALE_NODES = 100;
const SCALE_TIMES = [0.137, 0.618, 1];

/** Collects what supports and loads do to a model, for as long as the same ones apply. */
export class Conditions {
  readonly constraints: Constraints;
  readonly prescribedValues: PrescribedValues = { values: [], scales: [] };
  /** The first and second time derivatives of the prescribed values, for a body in motion. Those that never change are left out. */
  readonly prescribedRates: [number[], number[]] = [[], []];
  /** Whether some prescribed value depends on time. */
  movesSupports = false;
  /** Loads that act for an instant as these conditions begin, times that instant. */
  impulse?: Doubles;
  /** Of a cell that is driven: formulas may use its symbols, and for each of those, the derivatives of the prescribed values. */
  macroStrain?: MacroStrain;
  readonly prescribedSlopes: number[][] = [];
  /** Pairs of nodal values, the second of which a shift takes to the first, and the sides of the two faces. */
  readonly periods: { shift: Point; pairs: [image: number, original: number][]; sides: number[][]; path: Path }[] = [];
  /** Those of them that run from one face of the mesh's tile to the other. */
  readonly tilePeriods: Translation[] = [];
  /** What conditions say of plastic flow at faces, by side. */
  readonly microFaces = new Map<number, { kind: MicroKind; path: Path }>();
  /** Nodal values that other conditions relate to each other. */
  readonly joints: { indices: readonly number[]; path: Path }[] = [];
  /** The loads, as forces on the unknowns. */
  readonly force: Doubles;
  readonly stateDependent: StateDependentTerm[] = [];
  /** The formulas that depend on time. */
  readonly histories: Scalar[] = [];
  /** Sides where the body goes on by symmetry or periodicity, so that no boundary layer forms. */
  readonly continued = new Set<number>();
  /** Sides with a condition on the microstructure, which forms a boundary layer whatever the strain. */
  readonly layered = new Set<number>();
  readonly warnings: Warning[] = [];
  private readonly steadyForce: Doubles;
  private readonly updates: (() => void)[] = [];
  private takesImpulses = false;

  /** `start` is the state at the time when these conditions began. */
  constructor(
    readonly model: Model,
    readonly scope: Scope,
    private readonly start: Float64Array,
    private readonly hasInertia = false,
  ) {
    this.constraints = new Constraints((index) => model.describeUnknown(index));
    this.force = scope.doubles(model.unknowns.state.length);
    this.steadyForce = scope.doubles(model.unknowns.state.length);
    for (const field of model.unknowns.nodal.values()) rulesFor(field).joinCells?.(this, field);
  }

  /** Evaluates the loads and prescribed values at the clock's time. */
  update(): void {
    this.scope.call.setScaled(this.force, 1, this.steadyForce, this.force.length);
    for (const update of this.updates) update();
  }

  /** The loads that `action` adds are impulses. */
  addImpulses(action: () => void): void {
    this.impulse ??= this.scope.doubles(this.force.length);
    this.takesImpulses = true;
    action();
    this.takesImpulses = false;
  }

  /** Takes a function that adds a load to a vector, to be called once, or in each step if a formula depends on time. */
  addLoad(formulas: readonly Scalar[], path: Path, add: (force: Doubles) => void): void {
    const { model } = this;
    const apply = (force: Doubles): void => {
      add(force);
      const bad = model.scope.call.firstNonFinite(force, model.unknowns.nodalCount);
      if (bad >= 0)
        throw new InputError("invalid-value", `the load is not finite near ${model.describeUnknown(bad)}`, path);
    };
    if (!this.noteHistory(formulas)) return apply(this.takesImpulses ? this.impulse! : this.steadyForce);
    if (this.takesImpulses) throw new InputError("invalid-value", "an impulse cannot depend on t; set 'from'", path);
    this.updates.push(() => apply(this.force));
  }

  /** Like `evaluate`, at the clock's time whenever the result is called. */
  follow(formulas: readonly Scalar[], points: readonly Point[]): () => Float64Array {
    if (!symbolsOf(formulas).has(time)) return () => this.evaluate(formulas, points);
    const table = points.flatMap((point) => [...point, 0, 0, 0].slice(0, 6));
    const run = prepareTable(this.scope, [...position.entries, ...normal.entries], formulas, table, [time]);
    return () => run(this.model.clock.values).view;
  }

  /** Formulas at some points, a row per point. Each point is its position and normal. */
  evaluate(formulas: readonly Scalar[], points: readonly Point[], t = this.model.clock.time): Float64Array {
    const inputs = [...position.entries, ...normal.entries, time];
    return evaluateTable(
      this.scope,
      inputs,
      this.inTime(formulas),
      points.flatMap((point) => [...point, 0, 0, 0].slice(0, 6).concat(t)),
    );
  }

  pointsOf({ field, nodes, normals }: Nodes): Point[] {
    const positions = field.space.positions.view;
    return Array.from(nodes, (node) => [...pointAt(positions, node), ...(normals?.(node) ?? [])]);
  }

  /** Prescribes a formula's values at some nodes. Returns the right-hand side for the k-th of those nodes. */
  prescribe(value: Scalar, at: Nodes, path: Path): (k: number) => Terms {
    if (value === ZERO) return () => [];
    const { space } = at.field;
    const varies = (): boolean =>
      [...position.entries, ...normal.entries].some((entry) => symbolsOf([value]).has(entry));
    if (!space.stencilOf || !varies()) return this.prescribeAt(value, at.field, this.pointsOf(at), path);
    const stencils = Array.from(at.nodes, (node) => space.stencilOf!(node));
    const places = new Map([...new Set(stencils.flat().map(([node]) => node))].map((node, k) => [node, k]));
    const given = this.prescribeAt(
      value,
      at.field,
      this.pointsOf({ ...at, nodes: Int32Array.from(places.keys()) }),
      path,
    );
    return (k) => stencils[k].map(([node, weight]) => [given(places.get(node)!)[0][0], weight]);
  }

  /** The same at any points, each a position and perhaps a normal. */
  prescribeAt(formula: Scalar, field: NodalUnknown, points: readonly Point[], path: Path): (k: number) => Terms {
    const { values, scales } = this.prescribedValues;
    const [value] = this.inTime([formula]);
    const first = values.length;
    const isHistory = this.noteHistory([value]);
    if (this.macroStrain) this.noteSlopes(gradient(formula, [...this.macroStrain.path.keys()]), first, points);
    const typical = this.typicalSize(value, field, isHistory);
    const evaluate = this.follow([value], points);
    const refresh = (): void => {
      const current = evaluate();
      const bad = current.findIndex((entry) => !Number.isFinite(entry));
      if (bad >= 0) {
        const place =
          formatPoint(points[bad], this.model.grid.dimension) +
          (isHistory ? ` at t = ${brief(this.model.clock.time)}` : "");
        throw new InputError(
          "invalid-value",
          `the value for '${field.name}'${field.space.hasDerivativeNodes ? ", or its derivative," : ""} is not finite at ${place}`,
          path,
        );
      }
      const scale = current.reduce((size, entry) => Math.max(size, Math.abs(entry)), typical);
      current.forEach((entry, k) => {
        values[first + k] = entry;
        scales[first + k] = scale;
      });
    };
    refresh();
    if (isHistory) this.updates.push(refresh);
    this.movesSupports ||= isHistory;
    if (isHistory && this.hasInertia) this.followRates(value, first, points);
    return (k) => [[first + k, 1]];
  }

  private inTime(formulas: readonly Scalar[]): readonly Scalar[] {
    return this.macroStrain ? substitute(formulas, this.macroStrain.path) : formulas;
  }

  private noteSlopes(slopes: readonly Scalar[], first: number, points: readonly Point[]): void {
    this.evaluate(slopes, points).forEach((entry, k) => {
      (this.prescribedSlopes[k % slopes.length] ??= [])[first + Math.floor(k / slopes.length)] = entry;
    });
  }

  private followRates(value: Scalar, first: number, points: readonly Point[]): void {
    const [rate] = gradient(value, [time]);
    [rate, ...gradient(rate, [time])].forEach((formula, order) => {
      const evaluate = this.follow([formula], points);
      const refresh = (): void => evaluate().forEach((entry, k) => (this.prescribedRates[order][first + k] = entry));
      refresh();
      if (symbolsOf([formula]).has(time)) this.updates.push(refresh);
    });
  }

  /** The right-hand side that keeps some terms of a field at the value that they had at the start. */
  held(field: NodalUnknown): (terms: Terms) => Terms {
    const initial = this.start.subarray(field.first, field.first + field.width * field.space.count);
    const scale = initial.reduce((size, value) => Math.max(size, Math.abs(value)), 0);
    const { values, scales } = this.prescribedValues;
    return (terms) => (scale === 0 ? [] : (scales.push(scale), [[values.push(sumOf(terms, this.start)) - 1, 1]]));
  }

  /** The field that stands for a field's gradient in a mixed element. */
  gradientOf(field: NodalUnknown): NodalUnknown | undefined {
    return [...this.model.unknowns.nodal.values()].find(({ declaration }) => declaration.gradientOf === field.name);
  }

  /** Returns whether some formula depends on time, and if so, has the steps land on its corners. */
  noteHistory(formulas: readonly Scalar[]): boolean {
    const isHistory = symbolsOf(formulas).has(time);
    if (isHistory) this.histories.push(...formulas);
    return isHistory;
  }

  /** A formula such as sin(pi x) may be nothing but rounding error on its own face, so its size is taken all over. */
  private typicalSize(value: Scalar, field: NodalUnknown, isHistory: boolean): number {
    if (value.value !== undefined) return 0;
    const count = Math.min(SCALE_NODES, field.space.count);
    const points = this.pointsOf({
      field,
      nodes: new Int32Array(count).map((_, k) => Math.floor((k * field.space.count) / count)),
    });
    const sizes = (isHistory ? SCALE_TIMES : [1])
      .flatMap((share) => Array.from(this.evaluate([value], points, share * this.model.clock.duration), Math.abs))
      .filter(Number.isFinite);
    return sizes.sort((a, b) => a - b)[Math.floor(0.9 * sizes.length)] ?? 0;
  }
}
