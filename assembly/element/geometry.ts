// The isoparametric map of a cell: positions, Jacobians, measures, and the gradients of the shape functions.
import { Doubles, Ints } from "../memory";
import { Argyris, fitArgyris, tabulateArgyris } from "./argyris";
import { Domain, GeometryRegister, Shapes } from "./domain";
import { multiplyFactors, placeOnAxis, Splines } from "./splines";
import { multiplyTable, Rows } from "./tables";

/** Where `Domain.inverse` holds det J. */
const DETERMINANT = 9;

/**
 * Sets the domain's mapping and inverses, and leaves the cell's nodes in the work space, axis by axis. Positions are
 * relative to the first node, which is returned, so that a far origin costs no digits.
 */
function mapPoints(domain: Domain, cell: i32): Doubles {
  const nodes = domain.connectivity.from(cell * domain.nodesPerCell);
  const shapes = domain.geometry;
  const functions = shapes.functions;
  const rows = (domain.dimension + 1) * domain.points;
  for (let i = 0; i < domain.dimension; i++) {
    const coordinates = domain.coordinates.from(i);
    const origin = coordinates[3 * nodes[0]];
    const x = domain.work.from(i * functions);
    for (let a = 0; a < functions; a++) x[a] = coordinates[3 * nodes[a]] - origin;
    x[functions] = 0;
    multiplyTable(domain.mapping.from(4 * i * domain.points), shapes.reference, rows, shapes.stride, x, functions);
  }
  invertJacobians(domain);
  return domain.coordinates.from(3 * nodes[0]);
}

class TwoPoints {
  /** a b - c d */
  @inline static minor(a: v128, b: v128, c: v128, d: v128): v128 {
    return f64x2.sub(f64x2.mul(a, b), f64x2.mul(c, d));
  }
  /** Sets entry k of `Domain.inverse` at a point and at the next. */
  @inline static set(inverse: Doubles, k: i32, values: v128): void {
    inverse[k] = f64x2.extract_lane(values, 0);
    inverse[k + DETERMINANT + 1] = f64x2.extract_lane(values, 1);
  }
}

/** Cramer's rule for J_ij = dx_i / dxi_j. */
function invertJacobians(domain: Domain): void {
  const n = domain.points;
  for (let q = 0; q < n; q += 2) {
    const x = domain.mapping.from(q);
    // prettier-ignore
    const a = x.vector(n), b = x.vector(2 * n), c = x.vector(3 * n),
      d = x.vector(5 * n), e = x.vector(6 * n), f = x.vector(7 * n),
      g = x.vector(9 * n), h = x.vector(10 * n), i = x.vector(11 * n);
    const first = TwoPoints.minor(e, i, f, h);
    const second = TwoPoints.minor(f, g, d, i);
    const third = TwoPoints.minor(d, h, e, g);
    const determinant = f64x2.add(f64x2.add(f64x2.mul(a, first), f64x2.mul(b, second)), f64x2.mul(c, third));
    const reciprocal = f64x2.div(f64x2.splat(1), determinant);
    const inverse = domain.inverse(q);
    TwoPoints.set(inverse, 0, f64x2.mul(reciprocal, first));
    TwoPoints.set(inverse, 1, f64x2.mul(reciprocal, TwoPoints.minor(c, h, b, i)));
    TwoPoints.set(inverse, 2, f64x2.mul(reciprocal, TwoPoints.minor(b, f, c, e)));
    TwoPoints.set(inverse, 3, f64x2.mul(reciprocal, second));
    TwoPoints.set(inverse, 4, f64x2.mul(reciprocal, TwoPoints.minor(a, i, c, g)));
    TwoPoints.set(inverse, 5, f64x2.mul(reciprocal, TwoPoints.minor(c, d, a, f)));
    TwoPoints.set(inverse, 6, f64x2.mul(reciprocal, third));
    TwoPoints.set(inverse, 7, f64x2.mul(reciprocal, TwoPoints.minor(b, g, a, h)));
    TwoPoints.set(inverse, 8, f64x2.mul(reciprocal, TwoPoints.minor(a, e, b, d)));
    TwoPoints.set(inverse, DETERMINANT, determinant);
  }
}

/** Positions, normals, measures and shape gradients of batch cell b. Cells may be numbered either way round. */
export function mapCell(domain: Domain, b: i32, cell: i32): void {
  const origin = mapPoints(domain, cell);
  const points = domain.points;
  for (let i = 0; i < domain.dimension; i++) {
    const position = domain.lanes(GeometryRegister.Position + i, b);
    const offset = domain.mapping.from(4 * i * points);
    for (let q = 0; q < points; q++) position[q] = origin[i] + offset[q];
  }
  const size = domain.lanes(GeometryRegister.CellSize, b);
  const measure = domain.measure.from(b * points);
  const side = domain.side;
  for (let q = 0; q < points; q++) {
    size[q] = domain.cellSizes[cell];
    measure[q] = abs(domain.inverse(q)[DETERMINANT]) * domain.weights[q];
  }
  if (side) for (let q = 0; q < points; q++) measure[q] *= storeNormal(domain, side, b, q);
  if (domain.isRevolved) for (let q = 0; q < points; q++) measure[q] *= circumference(domain, b, q);
  for (let s = 0; s < domain.bases.length; s++) tabulate(domain, domain.bases[s], cell, b);
}

function tabulate(domain: Domain, shapes: Shapes, cell: i32, b: i32): void {
  const splines = shapes.splines;
  const argyris = shapes.argyris;
  if (splines) for (let q = 0; q < domain.points; q++) tabulateSplines(domain, shapes, splines, cell, b, q);
  else if (argyris) for (let q = 0; q < domain.points; q++) tabulateQuintics(domain, shapes, argyris, cell, b, q);
  else if (domain.dimension == 3) Gradients.map(3, domain, shapes, b);
  else if (domain.dimension == 2) Gradients.map(2, domain, shapes, b);
  else Gradients.map(1, domain, shapes, b);
}

class Gradients {
  /** dN/dx_i = dN/dxi_j dxi_j/dx_i */
  @inline static map(dimension: i32, domain: Domain, shapes: Shapes, b: i32): void {
    const points = domain.points;
    const stride = shapes.stride;
    const size = points * stride;
    const slopes = shapes.reference.from(size);
    const gradients = domain.table(shapes, b, 1);
    for (let q = 0; q < points; q++) {
      const r = slopes.from(q * stride);
      for (let i = 0; i < dimension; i++) {
        const j = domain.inverse(q).from(i);
        const target = gradients.from(i * size + q * stride);
        Rows.combine(dimension, false, target, stride, j[0], r, j[3], r.from(size), j[6], r.from(2 * size));
      }
    }
  }
}

/** Within this share of a cell's radial extent, the limit of a term in 1 / x is more accurate than its quotient. */
const ON_AXIS = 1e-5;

/** 2 pi x. A point on the axis gets the radius 0 exactly, by which laws know it. */
function circumference(domain: Domain, b: i32, q: i32): f64 {
  let least: f64 = 0;
  let most: f64 = 0;
  for (let a = 0; a < domain.geometry.functions; a++) {
    least = min(least, domain.work[a]);
    most = max(most, domain.work[a]);
  }
  const radius = domain.lanes(GeometryRegister.Position, b);
  if (radius[q] <= ON_AXIS * (most - least)) radius[q] = 0;
  return 2 * Math.PI * radius[q];
}

function tabulateSplines(domain: Domain, shapes: Shapes, splines: Splines, cell: i32, b: i32, q: i32): void {
  for (let axis = 0; axis < domain.dimension; axis++)
    placeOnAxis(splines, cell, axis, domain.lanes(GeometryRegister.Position + axis, b)[q]);
  for (let d = 0; d < splines.derivatives; d++)
    multiplyFactors(splines, d, shapes.functions, domain.table(shapes, b, d).from(q * shapes.stride));
}

function tabulateQuintics(domain: Domain, shapes: Shapes, argyris: Argyris, cell: i32, b: i32, q: i32): void {
  const inverse = domain.inverse(q);
  if (q == 0) fitArgyris(argyris, cell, inverse);
  const target = domain.table(shapes, b, 0).from(q * shapes.stride);
  tabulateArgyris(argyris, q, inverse, shapes.derivatives, target, domain.points * shapes.stride);
}

/** Nanson's formula: n dA = |det J| inverse(J)' N dA0. Returns |inverse(J)' N|. */
function storeNormal(domain: Domain, side: Doubles, b: i32, q: i32): f64 {
  const j = domain.inverse(q);
  let square: f64 = 0;
  for (let i = 0; i < 3; i++) {
    const normal = j[i] * side[0] + j[3 + i] * side[1] + j[6 + i] * side[2];
    domain.lanes(GeometryRegister.Normal + i, b)[q] = normal;
    square += normal * normal;
  }
  const length = sqrt(square);
  for (let i = 0; i < 3; i++) domain.lanes(GeometryRegister.Normal + i, b)[q] /= length;
  return length;
}

/** How far below zero, relative to its mean, the determinant may be at a node (as at a crack tip). */
const NODAL_SLACK = 1e-6;
/** A cell whose volume is less than this share of its extent to the power of the dimension is flat. */
const FLAT = 1e-13;

/**
 * Sets `cellSizes` (the root of the volume) and each cell's orientation: 1, -1, or 0 if it is folded or flat.
 * The rule's points of weight zero are the cell's nodes.
 */
export function measureCells(domain: Domain, first: i32, count: i32, orientation: Ints): void {
  for (let c = first; c < first + count; c++) {
    const cell = domain.cells[c];
    mapPoints(domain, cell);
    const determinant = domain.measure;
    let volume: f64 = 0;
    for (let q = 0; q < domain.points; q++) {
      determinant[q] = domain.inverse(q)[DETERMINANT];
      volume += determinant[q] * domain.weights[q];
    }
    let extent: f64 = 0;
    for (let k = 0; k < domain.dimension * domain.geometry.functions; k++) {
      extent = max(extent, abs(domain.work[k]));
    }
    let valid = abs(volume) > FLAT * Math.pow(extent, domain.dimension);
    for (let q = 0; q < domain.points; q++) {
      if (!(determinant[q] / volume > (domain.weights[q] == 0 ? -NODAL_SLACK : 0))) valid = false;
    }
    orientation[cell] = !valid ? 0 : volume > 0 ? 1 : -1;
    domain.cellSizes[cell] = Math.pow(abs(volume), 1.0 / domain.dimension);
  }
}
