import { dot } from "../dense/vector";
import { Doubles, Ints } from "../memory";
import { Argyris, fitArgyris, tabulateArgyris } from "./argyris";
import { Domain, GeometryRegister, Shapes } from "./domain";
import { multiplyFactors, placeOnAxis, Splines } from "./splines";

/** Offsets in `Domain.work`. */
const INVERSE = 9;
const NODES = 18;

/** Copies a cell's nodes to the work space, relative to the first so that a far origin costs no digits. */
function gatherNodes(domain: Domain, cell: i32): Doubles {
  const nodes = domain.connectivity.from(cell * domain.nodesPerCell);
  const origin = domain.coordinates.from(3 * nodes[0]);
  const count = domain.geometry.functions;
  for (let i = 0; i < domain.dimension; i++) {
    const x = domain.work.from(NODES + i * count);
    for (let a = 0; a < count; a++) x[a] = domain.coordinates[3 * nodes[a] + i] - origin[i];
  }
  return origin;
}

/** J_ij = dx_i / dxi_j at point q, padded with the identity. Stores its inverse and returns its determinant. */
function jacobian(domain: Domain, q: i32): f64 {
  const shapes = domain.geometry;
  const j = domain.work;
  for (let k = 0; k < 9; k++) j[k] = k % 4 == 0 ? 1 : 0;
  for (let row = 0; row < domain.dimension; row++) {
    const x = j.from(NODES + row * shapes.functions);
    for (let column = 0; column < domain.dimension; column++) {
      const slopes = shapes.reference.from(((column + 1) * domain.points + q) * shapes.stride);
      j[3 * row + column] = dot(x, slopes, shapes.functions);
    }
  }
  const inverse = j.from(INVERSE);
  inverse[0] = j[4] * j[8] - j[5] * j[7];
  inverse[1] = j[2] * j[7] - j[1] * j[8];
  inverse[2] = j[1] * j[5] - j[2] * j[4];
  inverse[3] = j[5] * j[6] - j[3] * j[8];
  inverse[4] = j[0] * j[8] - j[2] * j[6];
  inverse[5] = j[2] * j[3] - j[0] * j[5];
  inverse[6] = j[3] * j[7] - j[4] * j[6];
  inverse[7] = j[1] * j[6] - j[0] * j[7];
  inverse[8] = j[0] * j[4] - j[1] * j[3];
  const determinant = j[0] * inverse[0] + j[1] * inverse[3] + j[2] * inverse[6];
  const reciprocal = 1 / determinant;
  for (let k = 0; k < 9; k++) inverse[k] *= reciprocal;
  return determinant;
}

/** Positions, normals, measures and shape gradients of batch cell b. Cells may be numbered either way round. */
export function mapCell(domain: Domain, b: i32, cell: i32): void {
  const origin = gatherNodes(domain, cell);
  const shapes = domain.geometry;
  for (let q = 0; q < domain.points; q++) {
    for (let i = 0; i < domain.dimension; i++) {
      const x = domain.work.from(NODES + i * shapes.functions);
      const offset = dot(x, shapes.reference.from(q * shapes.stride), shapes.functions);
      domain.lanes(GeometryRegister.Position + i, b)[q] = origin[i] + offset;
    }
    domain.lanes(GeometryRegister.CellSize, b)[q] = domain.cellSizes[cell];
    let measure = abs(jacobian(domain, q)) * domain.weights[q];
    const side = domain.side;
    if (side) measure *= storeNormal(domain, side, b, q);
    if (domain.isRevolved) measure *= circumference(domain, b, q);
    domain.measure[b * domain.points + q] = measure;
    for (let s = 0; s < domain.bases.length; s++) {
      const splines = domain.bases[s].splines;
      const argyris = domain.bases[s].argyris;
      if (splines) tabulateSplines(domain, domain.bases[s], splines, cell, b, q);
      else if (argyris) tabulateQuintics(domain, domain.bases[s], argyris, cell, b, q);
      else mapGradients(domain, domain.bases[s], b, q);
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
    least = min(least, domain.work[NODES + a]);
    most = max(most, domain.work[NODES + a]);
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
  const inverse = domain.work.from(INVERSE);
  if (q == 0) fitArgyris(argyris, cell, inverse);
  const target = domain.table(shapes, b, 0).from(q * shapes.stride);
  tabulateArgyris(argyris, q, inverse, shapes.derivatives, target, domain.points * shapes.stride);
}

/** Nanson's formula: n dA = |det J| inverse(J)' N dA0. Returns |inverse(J)' N|. */
function storeNormal(domain: Domain, side: Doubles, b: i32, q: i32): f64 {
  const inverse = domain.work.from(INVERSE);
  const normal = domain.work;
  for (let i = 0; i < 3; i++) normal[i] = inverse[i] * side[0] + inverse[3 + i] * side[1] + inverse[6 + i] * side[2];
  const length = sqrt(dot(normal, normal, 3));
  for (let i = 0; i < 3; i++) domain.lanes(GeometryRegister.Normal + i, b)[q] = normal[i] / length;
  return length;
}

/** dN/dx_i = dN/dxi_j dxi_j/dx_i */
function mapGradients(domain: Domain, shapes: Shapes, b: i32, q: i32): void {
  const inverse = domain.work.from(INVERSE);
  const dimension = domain.dimension;
  const size = domain.points * shapes.stride;
  const slopes = shapes.reference.from(size + q * shapes.stride);
  for (let i = 0; i < dimension; i++) {
    const target = domain.table(shapes, b, i + 1).from(q * shapes.stride);
    for (let a = 0; a < shapes.functions; a += 2) {
      let sum = f64x2.mul(f64x2.splat(inverse[i]), slopes.vector(a));
      for (let j = 1; j < dimension; j++) {
        sum = f64x2.add(sum, f64x2.mul(f64x2.splat(inverse[3 * j + i]), slopes.vector(j * size + a)));
      }
      target.setVector(a, sum);
    }
  }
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
    gatherNodes(domain, cell);
    const determinant = domain.measure;
    let volume: f64 = 0;
    for (let q = 0; q < domain.points; q++) {
      determinant[q] = jacobian(domain, q);
      volume += determinant[q] * domain.weights[q];
    }
    let extent: f64 = 0;
    for (let k = 0; k < domain.dimension * domain.geometry.functions; k++) {
      extent = max(extent, abs(domain.work[NODES + k]));
    }
    let valid = abs(volume) > FLAT * Math.pow(extent, domain.dimension);
    for (let q = 0; q < domain.points; q++) {
      if (!(determinant[q] / volume > (domain.weights[q] == 0 ? -NODAL_SLACK : 0))) valid = false;
    }
    orientation[cell] = !valid ? 0 : volume > 0 ? 1 : -1;
    domain.cellSizes[cell] = Math.pow(abs(volume), 1.0 / domain.dimension);
  }
}
