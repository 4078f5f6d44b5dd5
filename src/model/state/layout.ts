// The part of a model that no constant of a material touches, and that several models in turn may share.
import { haveSameContent } from "../../base/content.js";
import type { Scope } from "../../kernel/kernel.js";
import type { Mesh } from "../../mesh/mesh.js";
import { DISPLACEMENT } from "../../theory/fields.js";
import { sidesOnAxis } from "../grid/axis.js";
import { Clock } from "../grid/clock.js";
import { Grid } from "../grid/grid.js";
import { type ConnectedGrid, Topology } from "../grid/topology.js";
import { isArgyris } from "../spaces/smooth-space.js";
import { nodalOrders, type Region } from "../spaces/unknowns.js";
import type { Body } from "./model.js";
import type { Plans } from "./plans.js";

/** Linear displacements cannot follow a rigid rotation of a curved cell, so they get straight cells. So do Argyris triangles. */
export function hasStraightCells(mesh: Mesh, regions: readonly Region[]): boolean {
  const orders = nodalOrders(regions);
  return (
    (orders.get(DISPLACEMENT) ?? Math.max(...orders.values())) === 1 ||
    [...orders.keys()].some((name) => isArgyris(mesh, regions, name))
  );
}

interface Entry {
  key: readonly unknown[];
  value: unknown;
}

/** Each is compared with all others, and a problem may have thousands of outputs. */
const MOST_REMEMBERED = 64;

/** The cells of a body in kernel memory, how they are joined, and the numberings of their nodes. */
export class Layout implements ConnectedGrid {
  readonly grid: Grid;
  readonly topology: Topology;
  readonly axis: ReadonlySet<number>;
  readonly isStraight: boolean;
  private readonly derived: Entry[] = [];
  /** What the solve in hand has asked to remember, and what the last one did. */
  private recent: Entry[] = [];
  private earlier: Entry[] = [];

  /** `plans` is for a body that is solved again. */
  constructor(
    readonly scope: Scope,
    { mesh, regions, materialOfCell, grains }: Body,
    readonly plans?: Plans,
  ) {
    this.isStraight = hasStraightCells(mesh, regions);
    const { isRevolved } = regions[0].material;
    this.grid = new Grid(scope, mesh, new Clock(scope), materialOfCell, this.isStraight, isRevolved, grains);
    this.topology = new Topology(this.grid);
    this.axis = isRevolved ? sidesOnAxis(this.grid, this.topology) : new Set();
  }

  /** Makes a thing once. It may depend on the layout and on the content of `key` alone, and must never change. */
  derive<T>(key: readonly unknown[], create: () => T): T {
    const known = this.derived.find((entry) => haveSameContent(entry.key, key));
    if (known) return known.value as T;
    const value = create();
    this.derived.push({ key, value });
    return value;
  }

  /** The same for a thing that takes no kernel memory, and whose keys have no end. It lasts while each solve asks for it. */
  remember<T>(key: readonly unknown[], create: () => T): T {
    if (!this.plans || this.recent.length >= MOST_REMEMBERED) return create();
    const entry = this.earlier.find((known) => haveSameContent(known.key, key)) ?? { key, value: create() };
    this.recent.push(entry);
    return entry.value as T;
  }

  /** Begins another solve. */
  restart(): void {
    this.grid.clock.set(1, 1, 1, 1);
    this.earlier = this.recent;
    this.recent = [];
  }
}
