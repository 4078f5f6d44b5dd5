// Lays out the fields of all materials in one vector: nodal values first, then those of element-wise fields.
import { InputError, type Path } from "../../base/errors.js";
import { unknownName } from "../../base/wording.js";
import type { Doubles } from "../../kernel/kernel.js";
import { type Basis, lagrange, monomials } from "../../mesh/basis.js";
import type { Shape } from "../../mesh/shapes.js";
import type { Component } from "../../theory/components.js";
import { DISPLACEMENT, type Field } from "../../theory/fields.js";
import type { Material, SymbolicField } from "../../theory/material.js";
import type { DiscreteField, Space } from "../grid/discrete-field.js";
import type { Grid, Part } from "../grid/grid.js";
import { brokenSpace } from "./broken.js";
import type { NodalSpace } from "./nodal-space.js";

/** A material, with the orders that the problem sets for its fields. */
export interface Region {
  material: Material;
  orders: ReadonlyMap<string, number>;
  /** The fields that it makes splines. */
  splines: readonly string[];
}

export interface Unknown<S extends Space = Space> extends DiscreteField<S> {
  name: string;
  declaration: Field;
  components: Component[];
}

export type NodalUnknown = Unknown<NodalSpace>;

export interface Unknowns {
  /** Fields of one name are one field, continuous between the materials that have it. */
  nodal: Map<string, NodalUnknown>;
  /** For each material, its fields: the nodal ones first. */
  ofMaterial: Unknown[][];
  nodalCount: number;
  state: Doubles;
}

export const HIGHEST_ORDER = 3;
/** Beyond this, rounding spoils the interpolation of formulas. */
const HIGHEST_DEGREE = 20;

/** Whether a field needs splines or Argyris triangles in some material, which gives it them in all. */
export function needsSmoothSpace(regions: readonly Region[], name: string): boolean {
  const isAsked = declarationsOf(regions, name).some(({ space }) => space !== undefined);
  return isAsked || derivativesOf(regions, name) > 1 || regions.some(({ splines }) => splines.includes(name));
}

export const declarationsOf = (regions: readonly Region[], name: string): Field[] =>
  regions.flatMap(({ material }) =>
    material.fields.flatMap((field) => (field.name === name ? [field.declaration] : [])),
  );

/** The highest derivative of a field that some material reads. */
export function derivativesOf(regions: readonly Region[], name: string): number {
  return Math.max(...declarationsOf(regions, name).map(({ derivatives = 1 }) => derivatives));
}

function checkOrder({ name, declaration }: SymbolicField, order: number | undefined, most: number, path: Path): number {
  const least = declaration.elementwise ? 0 : (declaration.derivatives ?? 1);
  if (order !== undefined && Number.isInteger(order) && order >= least && order <= most) return order;
  const reason = `the order of '${name}' must be a whole number from ${least} to ${most}, not ${order}`;
  throw new InputError("invalid-value", reason, path);
}

function orderIn({ material, orders }: Region, field: SymbolicField, most = HIGHEST_ORDER): number {
  const given = orders.get(field.name);
  return checkOrder(
    field,
    given ?? field.declaration.order,
    most,
    given === undefined ? material.path : [...material.path, "orders", field.name],
  );
}

export const nodalFieldsOf = ({ fields }: Material): SymbolicField[] =>
  fields.filter(({ declaration }) => !declaration.elementwise);

/** The order of each nodal field: the one that the problem sets, or else the highest that a theory asks for. */
export function nodalOrders(regions: readonly Region[]): Map<string, number> {
  const orders = new Map<string, { order: number; isSet: boolean }>();
  for (const region of regions) {
    const { material } = region;
    const names = material.fields.map(({ name }) => name);
    const stray = [...region.orders.keys()].find((name) => !names.includes(name) && !material.omitted.includes(name));
    if (stray) throw unknownName("field", stray, names, [...material.path, "orders", stray]);
    const nodal = nodalFieldsOf(material).map(({ name }) => name);
    const odd = region.splines.find((name) => !nodal.includes(name) && !material.omitted.includes(name));
    if (odd !== undefined) throw unknownName("nodal field", odd, nodal, [...material.path, "splines"]);
    for (const field of nodalFieldsOf(material)) {
      const most = needsSmoothSpace(regions, field.name) ? HIGHEST_DEGREE : HIGHEST_ORDER;
      const order = orderIn(region, field, most);
      const isSet = region.orders.has(field.name);
      const known = orders.get(field.name);
      if (known?.isSet && isSet && known.order !== order) {
        const reason = `'${field.name}' is shared with a material that sets its order to ${known.order}; set one order`;
        throw new InputError("invalid-value", reason, [...material.path, "orders", field.name]);
      }
      if (!known || isSet || (!known.isSet && order > known.order)) orders.set(field.name, { order, isSet });
    }
  }
  return new Map([...orders].map(([name, { order }]) => [name, order]));
}

export const isBox = ({ factors }: Shape): boolean => factors.every((factor) => factor === 1);

function elementBasis({ reduced, complete, boxesOnly }: Field, order: number): (shape: Shape) => Basis {
  return (shape) => {
    if (boxesOnly && !isBox(shape)) return monomials(shape, -1);
    if (!reduced && !complete) return lagrange(shape, order);
    return monomials(shape, reduced && !isBox(shape) ? Math.max(order - 1, 0) : order);
  };
}

type Unplaced<S extends Space> = Omit<Unknown<S>, "values" | "first">;

const unplaced = <S extends Space>({ name, declaration, components }: SymbolicField, space: S): Unplaced<S> => ({
  name,
  declaration,
  components,
  space,
  width: components.length,
});

/** The space of a field, which may jump across faces or be a spline. Fields of one `kind` can share one. */
export type SpaceFactory = (field: SymbolicField) => {
  kind: string;
  create(parts: Part[], order: number): NodalSpace;
};

function requireOneElement(regions: readonly Region[]): void {
  for (const { material } of regions) {
    for (const { gradientOf = "" } of material.fields.map(({ declaration }) => declaration)) {
      if (!declarationsOf(regions, gradientOf).some((declaration) => declaration.space || declaration.derivatives! > 1))
        continue;
      const reason = `its mixed element cannot be joined to splines or Argyris triangles for '${gradientOf}'; use one kind in all materials`;
      throw new InputError("invalid-value", reason, material.path);
    }
  }
}

function sharedFields(grid: Grid, regions: readonly Region[], factory: SpaceFactory): Unplaced<NodalSpace>[] {
  const spaces = new Map<string, NodalSpace>();
  return [...nodalOrders(regions)].map(([name, order]) => {
    const found = regions.map(({ material }) => nodalFieldsOf(material).find((field) => field.name === name));
    const field = found.find((candidate) => candidate !== undefined)!;
    const signature = ({ components, declaration }: SymbolicField): string =>
      JSON.stringify([components, declaration.axial ?? false, declaration.gradientOf]);
    const odd = found.findIndex((other) => other && signature(other) !== signature(field));
    if (odd >= 0) {
      const reason = `its field '${name}' has other components than in materials[${found.indexOf(field)}], so the two cannot be joined; state both materials in one form`;
      throw new InputError("invalid-value", reason, regions[odd].material.path);
    }
    const { kind, create } = factory(field);
    const key = `${order} ${found.map(Boolean).join()} ${kind}`;
    if (!spaces.has(key))
      spaces.set(
        key,
        create(
          grid.parts.filter(({ material }) => found[material]),
          order,
        ),
      );
    const declaration = { ...field.declaration, derivatives: derivativesOf(regions, name) };
    return unplaced({ ...field, declaration }, spaces.get(key)!);
  });
}

/** Whether a field constrains the divergence of the material's first nodal field, as a pressure does. */
export const constrainsVolume = ({ declaration }: { declaration: Field }): boolean =>
  Boolean(declaration.reduced || declaration.complete);

/** Unless the problem sets it, that of a pressure stays below the displacement's, which it would otherwise lock. */
function elementOrder(region: Region, field: SymbolicField, nodal: ReadonlyMap<string, number>): number {
  const order = orderIn(region, field);
  if (!constrainsVolume(field) || region.orders.has(field.name)) return order;
  const displacement = nodal.get(DISPLACEMENT) ?? nodal.get(nodalFieldsOf(region.material)[0].name)!;
  return Math.min(order, displacement - 1);
}

function elementFields(grid: Grid, regions: readonly Region[], index: number): Unplaced<Space>[] {
  const parts = grid.parts.filter(({ material }) => material === index);
  const nodal = nodalOrders(regions);
  return regions[index].material.fields
    .filter(({ declaration }) => declaration.elementwise)
    .map((field) => {
      const order = elementOrder(regions[index], field, nodal);
      return unplaced(field, brokenSpace(grid, parts, order, elementBasis(field.declaration, order)));
    });
}

export function layOutUnknowns(grid: Grid, regions: readonly Region[], factory: SpaceFactory): Unknowns {
  requireOneElement(regions);
  const shared = sharedFields(grid, regions, factory);
  const elementwise = regions.map((_, index) => elementFields(grid, regions, index));
  const sizeOf = (fields: Unplaced<Space>[]): number =>
    fields.reduce((sum, { space, width }) => sum + space.count * width, 0);
  const state = grid.scope.doubles(sizeOf(shared) + sizeOf(elementwise.flat()));
  let next = 0;
  const place = <S extends Space>(field: Unplaced<S>): Unknown<S> => {
    const first = next;
    next += sizeOf([field]);
    return { ...field, values: state, first };
  };
  const nodal = new Map(shared.map((field) => [field.name, place(field)]));
  const ofMaterial = regions.map(({ material }, index) => [
    ...nodalFieldsOf(material).map(({ name }) => nodal.get(name)!),
    ...elementwise[index].map(place),
  ]);
  return { nodal, ofMaterial, nodalCount: sizeOf(shared), state };
}

/** The position of a nodal value in the state. */
export const indexOf = ({ first, width }: DiscreteField, node: number, component: number): number =>
  first + node * width + component;
