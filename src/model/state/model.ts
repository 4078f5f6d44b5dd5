import { copyWith } from "../../base/content.js";
import { InputError } from "../../base/errors.js";
import { formatPoint, unknownName } from "../../base/wording.js";
import type { Doubles, Scope } from "../../kernel/kernel.js";
import type { SolverMethod } from "../../linear/solver.js";
import { type Mesh, pointAt } from "../../mesh/mesh.js";
import { cellRule, type Rule } from "../../mesh/quadrature.js";
import type { Scalar } from "../../symbolic/scalar.js";
import { componentName } from "../../theory/components.js";
import { isBounded, isFlux } from "../../theory/fields.js";
import type { Material } from "../../theory/material.js";
import { PAST, SHOWN, type SymbolicField } from "../../theory/symbols.js";
import type { Clock } from "../grid/clock.js";
import { cellOfSide, type GrainData, type Grid, type Part, type Patch, whole } from "../grid/grid.js";
import { type Column, PointTable } from "../grid/point-table.js";
import type { Binding, Bindings, Readable } from "../grid/sampler.js";
import type { ConnectedGrid, Topology } from "../grid/topology.js";
import { LagrangeSpace } from "../spaces/lagrange.js";
import type { NodalSpace } from "../spaces/nodal-space.js";
import { bothSides, select, selectSides, type Where } from "../spaces/selection.js";
import { smoothSpace } from "../spaces/smooth-space.js";
import {
  layOutUnknowns,
  needsSmoothSpace,
  nodalFieldsOf,
  type NodalUnknown,
  type Region,
  type SpaceFactory,
  type Unknowns,
} from "../spaces/unknowns.js";
import { Layout } from "./layout.js";
import { namedVectors, type StateVector } from "./state-vector.js";
import { TimeHistory } from "./time-history.js";

/** A body: a mesh and the material of each cell. It holds no kernel memory. */
export interface Body {
  mesh: Mesh;
  regions: readonly Region[];
  materialOfCell: Int32Array;
  /** For each material, what differs between its grains. */
  grains?: (GrainData | undefined)[];
  /**
   * Faces that fields may jump across: the named ones, or else the plastic ones. A split that only follows from microfree
   * faces, or for fluxes from microhard ones, may find nothing to do.
   */
  splits?: readonly { where: Where; fields?: readonly string[]; follows?: "microfree" | "microhard" }[];
  /** How its equations are to be solved, if the user says. */
  solver?: SolverMethod;
}

interface Split {
  sides: number[];
  fields: readonly string[];
}

const rowsOf = (parts: readonly Part[]): number[] => parts.map(({ firstRow }) => firstRow);

/** A body with its spaces and unknowns in kernel memory. Conditions and analyses are built on it. */
export class Model implements ConnectedGrid {
  readonly grid: Grid;
  readonly clock: Clock;
  readonly topology: Topology;
  readonly axis: ReadonlySet<number>;
  readonly materials: readonly Material[];
  readonly unknowns: Unknowns;
  /** For each material, what the symbols of its fields stand for. */
  readonly bindings: readonly Bindings[];
  /** The same with the copies that outputs may read. */
  readonly visible: readonly Bindings[];
  /** The rates of the unknowns, if some material has inertia. */
  readonly velocity?: Doubles;
  /** For each viscoelastic material, the part of the state that carries its stress. */
  readonly unrelaxed: readonly (Doubles | undefined)[];
  /** If some field has bounds: the force per volume on each nodal value, and 1 where a bound holds it. */
  readonly multiplier?: Doubles;
  readonly active?: Doubles;
  /** Whether cells are mapped by their vertices alone. */
  readonly isStraight: boolean;
  readonly past: TimeHistory;
  /** For each material, what its points store. */
  readonly history: readonly PointTable[];
  /** Sides that some field may jump across, and those at junctions and between grains, where quantities do. */
  readonly cut: ReadonlySet<number>;
  /** Counts the solutions that the model has held. */
  revision = 0;
  /** Between materials and grains, for a generalised displacement. */
  private readonly borders: Split;
  private readonly splits: readonly Split[];

  constructor(
    readonly scope: Scope,
    readonly body: Body,
    readonly layout = new Layout(scope, body),
  ) {
    this.materials = body.regions.map(({ material }) => material);
    // What is built on the grid for this model must end with it.
    this.grid = copyWith(layout.grid, { scope });
    this.clock = layout.grid.clock;
    this.topology = layout.topology;
    this.axis = layout.axis;
    this.isStraight = layout.isStraight;
    this.borders = this.splitAtBorders();
    this.splits = [...(body.splits ?? []).map((split) => this.readSplit(split)), this.borders].filter(
      ({ sides }) => sides.length > 0,
    );
    this.cut = new Set([
      ...this.splits.flatMap(({ sides }) => sides),
      ...this.topology.junctions.keys(),
      ...this.sidesBetweenGrains(),
    ]);
    this.unknowns = layOutUnknowns(this.grid, body.regions, ({ name }) => this.spaceFor(name));
    const { state } = this.unknowns;
    this.past = new TimeHistory(scope, state);
    const copyIf = (isNeeded: boolean): Doubles | undefined => (isNeeded ? scope.doubles(state.length) : undefined);
    this.velocity = copyIf(this.materials.some(({ kinetic }) => kinetic));
    this.unrelaxed = this.materials.map(({ relaxation }) => copyIf(relaxation.length > 0));
    [this.multiplier, this.active] = [0, 1].map(() =>
      copyIf(this.materials.some(({ fields }) => fields.some(isBounded))),
    );
    this.history = this.materials.map(
      ({ history }, m) =>
        new PointTable(
          scope,
          history.flatMap(({ symbols }) => symbols),
          this.domainsOf(m),
        ),
    );
    this.bindings = this.materials.map((_, index) => this.bind(index, (field) => field.symbols, state));
    this.visible = this.materials.map((_, index) => {
      const { velocity, multiplier, active } = this;
      const copies = { velocity, unrelaxed: this.unrelaxed[index], multiplier, active };
      const others = SHOWN.flatMap((kind) =>
        copies[kind] ? [...this.bind(index, (field) => field.copies[kind], copies[kind])] : [],
      );
      return new Map([...this.bindings[index], ...others]);
    });
  }

  /** All that outputs depend on. */
  get stateVectors(): StateVector[] {
    const { velocity, unrelaxed, multiplier, active } = this;
    return [
      ...namedVectors("unknowns", { state: this.unknowns.state }),
      ...namedVectors("points", { history: this.history.flatMap(({ all }) => all) }),
      ...namedVectors("unknowns", { velocity, unrelaxed: [...unrelaxed], multiplier, active }),
    ];
  }

  /** The same without their names. */
  get solution(): Doubles[] {
    return this.stateVectors.map(({ values }) => values);
  }

  /** The same model, with the same vectors, for a run whose own memory is that of `scope`. */
  within(scope: Scope): Model {
    return copyWith(this, { scope, grid: copyWith(this.grid, { scope }) });
  }

  /** A material's fields and history. */
  readableIn(material: number): Readable {
    return new Map<Scalar, Binding | Column>([...this.visible[material], ...this.history[material].bindings]);
  }

  /** What a material's fields stand for if `values` takes the place of the state. */
  bindTo(material: number, values: Doubles): Bindings {
    return this.bind(material, (field) => field.symbols, values);
  }

  /** The old values of a material's fields, and what their time derivatives need. */
  pastOf(material: number): Bindings {
    return new Map(PAST.flatMap((kind) => [...this.bind(material, (field) => field.copies[kind], this.past[kind])]));
  }

  /** Functions that are continuous within some parts, except across the cut sides. Spaces of two kinds are never one. */
  space(parts: readonly Part[], order: number, cut = this.cut, kind = ""): NodalSpace {
    const { layout } = this;
    return layout.derive(
      [LagrangeSpace, kind, order, rowsOf(parts), cut],
      () => new LagrangeSpace(layout, parts, order, cut),
    );
  }

  /** A material's cells with the rules that integrate its law. */
  domainsOf(material: number): { patch: Patch; rule: Rule }[] {
    return this.partsOf(material).map((part) => ({ patch: whole(part), rule: this.ruleOf(part) }));
  }

  partsOf(material: number): Part[] {
    return this.grid.parts.filter((part) => part.material === material);
  }

  /** The highest order among a material's fields. */
  orderOf(material: number): number {
    return Math.max(...this.unknowns.ofMaterial[material].map(({ space }) => space.order));
  }

  /** The rule that integrates a part's energy: p + 1 Gauss points along each axis for the order p. */
  ruleOf(part: Part): Rule {
    return cellRule(part.type.shape, 2 * this.orderOf(part.material));
  }

  /** The field, node and component of a nodal value. */
  locateUnknown(index: number): { field: NodalUnknown; node: number; component: number } {
    const field = [...this.unknowns.nodal.values()].findLast(({ first, width }) => first <= index && width > 0)!;
    return {
      field,
      node: Math.floor((index - field.first) / field.width),
      component: (index - field.first) % field.width,
    };
  }

  /** `u.x at (0, 1)` */
  describeUnknown(index: number): string {
    const { field, node, component } = this.locateUnknown(index);
    const place = formatPoint(pointAt(field.space.positions.view, node), this.grid.dimension);
    return `${componentName(field.name, field.components[component])} at ${place}`;
  }

  /** The sides that one field may jump across. */
  cutOf(name: string): Set<number> {
    return new Set(this.splits.flatMap(({ sides, fields }) => (fields.includes(name) ? sides : [])));
  }

  /** The sides at which a field is split only to be tied again in part. */
  bordersOf(name: string): number[] {
    const open = this.splits.flatMap((split) =>
      split !== this.borders && split.fields.includes(name) ? split.sides : [],
    );
    const isOpen = new Set(open);
    return this.borders.sides.filter((side) => !isOpen.has(side));
  }

  private splitAtBorders(): Split {
    const fields = this.materials.flatMap(nodalFieldsOf).filter(({ declaration }) => declaration.generalised);
    if (fields.length === 0) return { sides: [], fields: [] };
    const between = [...this.materials.keys()].flatMap((material) => this.topology.borderOf(material));
    const inner = [...between, ...this.sidesBetweenGrains()].filter((side) => this.topology.opposite[side] >= 0);
    return { sides: [...new Set(inner)], fields: fields.map(({ name }) => name) };
  }

  private sidesBetweenGrains(): number[] {
    const { grains = [], materialOfCell } = this.body;
    const grainOf = (side: number): number | undefined =>
      grains[materialOfCell[cellOfSide(side)]]?.ofCell[cellOfSide(side)];
    const { first, second } = this.topology;
    const sides = grains.some(Boolean)
      ? first.filter((side, k) => second[k] >= 0 && grainOf(side) !== grainOf(second[k]))
      : [];
    return bothSides(this, [...sides]);
  }

  private spaceFor(name: string): ReturnType<SpaceFactory> {
    const { regions } = this.body;
    const { splits } = this;
    const cuts = splits.filter(({ fields }) => fields.includes(name));
    if (!needsSmoothSpace(regions, name)) {
      const kind = cuts.map((split) => splits.indexOf(split)).join();
      return { kind, create: (parts, order) => this.space(parts, order, this.cutOf(name), kind) };
    }
    if (this.borders.fields.includes(name))
      throw new InputError("invalid-value", `the generalised displacement '${name}' cannot be a spline`, ["materials"]);
    if (cuts.length > 0)
      throw new InputError("invalid-value", `the smooth field '${name}' cannot be split`, ["conditions"]);
    if (this.topology.junctions.size > 0)
      throw new InputError("invalid-mesh", `the splines of '${name}' need a mesh that does not branch`, ["mesh"]);
    const { kind, create } = smoothSpace(this.layout, regions, name);
    return {
      kind,
      create: (parts, order) => this.layout.derive([name, kind, order, rowsOf(parts)], () => create(parts, order)),
    };
  }

  private readSplit({ where, fields, follows }: NonNullable<Body["splits"]>[number]): Split {
    const all = this.materials.flatMap(nodalFieldsOf);
    const stray = fields?.find((name) => !all.some((field) => field.name === name));
    if (stray !== undefined)
      throw unknownName(
        "nodal field",
        stray,
        all.map(({ name }) => name),
        where.path.slice(0, 2),
      );
    const plastic = all.filter((field) => (follows === "microhard" ? isFlux(field) : field.declaration.plastic));
    const named = fields ?? plastic.map(({ name }) => name);
    if (follows && named.length === 0) return { sides: [], fields: [] };
    const sides = follows ? select(this, where).sides : selectSides(this, where);
    const inner = sides.filter((side) => this.topology.opposite[side] >= 0);
    if (follows || (named.length > 0 && inner.length > 0)) return { sides: bothSides(this, inner), fields: named };
    const reason =
      named.length > 0
        ? "none of these faces lies inside the body"
        : "no material has a plastic field; name the 'fields' to split";
    throw new InputError("invalid-value", reason, where.path.slice(0, 2));
  }

  private bind(material: number, symbolsOf: (field: SymbolicField) => Scalar[][], values: Doubles): Bindings {
    const entries = this.unknowns.ofMaterial[material].flatMap((unknown) => {
      const field = values === unknown.values ? unknown : { ...unknown, values };
      const symbols = symbolsOf(this.materials[material].fields.find(({ name }) => name === unknown.name)!);
      return symbols.flatMap((derivatives, component) =>
        derivatives.map((symbol, derivative) => [symbol, { field, component, derivative }] as const),
      );
    });
    return new Map(entries);
  }
}
