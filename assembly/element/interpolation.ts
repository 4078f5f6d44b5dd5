// From nodal values to a law's inputs, and from its outputs back to the nodes.
import { dot } from "../dense/vector";
import { Doubles, Ints, List } from "../memory";
import { Channel, Domain, Term } from "./domain";
import { mapCell } from "./geometry";
import { addWeightedRows, multiplyTable } from "./tables";

/** Fills the input registers for `count` of the domain's cells, from `first` on. */
export function interpolate(domain: Domain, first: i32, count: i32): void {
  const nodal = domain.work;
  for (let b = 0; b < count; b++) {
    const cell = domain.cells[first + b];
    mapCell(domain, b, cell);
    let gathered: Channel | null = null;
    for (let t = 0; t < domain.inputs.length; t++) {
      const term = domain.inputs[t];
      const shapes = term.channel.shapes;
      if (term.channel !== gathered) gatherValues(term.channel, cell, nodal);
      gathered = term.channel;
      const table = domain.table(shapes, b, term.derivative);
      multiplyTable(domain.lanes(term.register, b), table, domain.points, shapes.stride, nodal, shapes.functions);
    }
  }
}

function gatherValues(channel: Channel, cell: i32, nodal: Doubles): void {
  const functions = channel.shapes.functions;
  const nodes = channel.nodes.from(cell * functions);
  const values = channel.values.from(channel.first);
  const step = channel.step;
  for (let a = 0; a < functions; a++) nodal[a] = values[step * nodes[a]];
  nodal[functions] = 0;
}

/**
 * forces_a += integral over batch cell b of (conjugate times the matching derivative of N_a), by the rows of the cell.
 * The sizes of these contributions go to `sizes`, as the scale against which their sum is small. The padding of a table
 * adds zeros to up to four further entries.
 */
export function integrateForces(domain: Domain, b: i32, conjugates: List<Term>, forces: Doubles, sizes: Doubles): void {
  const points = domain.points;
  const measure = domain.measure.from(b * points);
  const weights = domain.work;
  for (let t = 0; t < conjugates.length; t++) {
    const term = conjugates[t];
    const shapes = term.channel.shapes;
    const row = term.channel.local;
    const values = domain.lanes(term.register, b);
    for (let q = 0; q < points; q += 2) weights.setVector(q, f64x2.mul(measure.vector(q), values.vector(q)));
    const table = domain.table(shapes, b, term.derivative);
    addWeightedRows(forces.from(row), sizes.from(row), table, points, shapes.stride, weights);
  }
}

/** Adds the integral of each output register over the batch to `sums`. */
export function addIntegrals(domain: Domain, count: i32, outputs: Ints, columns: i32, sums: Doubles): void {
  for (let j = 0; j < columns; j++) sums[j] += dot(domain.measure, domain.lanes(outputs[j], 0), count * domain.points);
}
