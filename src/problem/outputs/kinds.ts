// The outputs that are measured on a solution.
import { charge } from "../../base/budget.js";
import { formatPath, type Path } from "../../base/errors.js";
import { requireWithin } from "../../base/limits.js";
import type { Warning } from "../../base/warnings.js";
import { brief, formatPoint } from "../../base/wording.js";
import { difference, lengthOf, type Point } from "../../mesh/shapes.js";
import type { Where } from "../../model/spaces/selection.js";
import type { Formula } from "../../theory/schema.js";
import type { OutputOf } from "../schema/outputs.js";
import type { OutputFormula } from "./measurable.js";
import type { OutputKind, OutputReader } from "./reader.js";

const LINE_POINTS = 101;
/** What a point of a line holds until the solve ends: its place, and the cells that it lies in. */
const POINT_BYTES = 500;
/** Values on the two sides of an interface count as different beyond this share of the output's size. */
const INTERFACE_JUMP = 0.01;

export const probe: OutputKind<OutputOf<"probe">> = {
  measure(input, read) {
    const where = read.where(input);
    const isList = Array.isArray(input.at[0]);
    const points = ((isList ? input.at : [input.at]) as Formula[][]).map((point, i) =>
      read.parameters.point(point, isList ? read.at("at", i) : read.at("at")),
    );
    const measure = valuesAt(read, read.pointFormula(input.probe, "probe"), points, where, read.at("at"));
    return isList ? measure : () => measure()[0];
  },
};

export const line: OutputKind<OutputOf<"line">> = {
  measure(input, read) {
    const where = read.where(input);
    const from = read.parameters.point(input.from, read.at("from"));
    const to = read.parameters.point(input.to, read.at("to"));
    const count = read.parameters.count(input.points ?? LINE_POINTS, read.at("points"), 2);
    requireWithin("linePoints", count, read.at("points"));
    charge(0, POINT_BYTES * count);
    const shares = Array.from({ length: count }, (_, k) => k / (count - 1));
    const points = shares.map((s) => from.map((c, i) => (c === to[i] ? c : (1 - s) * c + s * to[i])));
    read.line = { points, distances: shares.map((s) => s * lengthOf(difference(to, from))) };
    return valuesAt(read, read.pointFormula(input.line, "line"), points, where, read.path);
  },
};

/** On an interface, the material that is listed first gives the value. */
function valuesAt(
  read: OutputReader,
  formula: OutputFormula,
  points: Point[],
  where: Where | undefined,
  path: Path,
): () => number[] {
  const measure = read.solution.probe(formula, points, where, path);
  return () => {
    const sides = measure();
    read.warnings.push(...interfaceWarnings(sides, points, read.parameters.dimension, path));
    return sides.map(([first]) => first);
  };
}

/** `sides` has, for each point, its value in each material there. */
function interfaceWarnings(sides: number[][], points: Point[], dimension: number, path: Path): Warning[] {
  const size = sides.flat().reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  const k = sides.findIndex(([first, ...others]) =>
    others.some((value) => Math.abs(value - first) > INTERFACE_JUMP * size),
  );
  if (k < 0) return [];
  const values = [...new Set(sides[k].map((value) => brief(value)))].join(" and ");
  const fact = `${formatPoint(points[k], dimension)} lies on an interface whose sides give ${values}`;
  const message = `${formatPath(path)}: ${fact}; the first is reported, and 'where' chooses a side`;
  return [{ code: "interface-probe", message }];
}

export const reaction: OutputKind<OutputOf<"reaction">> = {
  needs: "forces",
  measure(input, read) {
    const where = read.where(input)!;
    const force = read.solution.reaction(read.formula(input.reaction, "reaction"), where);
    const area = input.perArea ? read.solution.deformedArea(where, read.at("perArea")) : () => 1;
    return (forces) => force(forces) / area();
  },
};

export const integral: OutputKind<OutputOf<"integral">> = {
  measure(input, read) {
    const formula = read.formula(input.integral, "integral");
    if (input.per !== undefined) {
      const byGrain = read.solution.integrateByGrain(formula, read.where(input), input.per, read.at("per"));
      return () => byGrain().map(([total]) => total);
    }
    const integrate = read.solution.integrate(formula, read.where(input));
    return () => integrate()[0];
  },
};

export const mean: OutputKind<OutputOf<"mean">> = {
  measure(input, read) {
    const formula = read.formula(input.mean, "mean");
    if (input.per !== undefined) {
      const byGrain = read.solution.integrateByGrain(formula, read.where(input), input.per, read.at("per"));
      return () => meansOfGrains(byGrain(), read);
    }
    const integrate = read.solution.integrate(formula, read.where(input));
    return () => integrate().reduce((total, size) => total / size);
  },
};

function meansOfGrains(integrals: [number, number][], read: OutputReader): number[] {
  const empty = integrals.flatMap(([, size], k) => (size === 0 ? [k + 1] : []));
  const fact = `grains without cells here are listed as 0: ${empty.length} of them, from place ${empty[0]} in the list`;
  if (empty.length > 0) read.warnings.push({ code: "empty-grains", message: `${formatPath(read.at("per"))}: ${fact}` });
  return integrals.map(([total, size]) => (size > 0 ? total / size : total));
}

export const min: OutputKind<OutputOf<"min">> = {
  measure(input, read) {
    const range = read.solution.range(read.pointFormula(input.min, "min", false), read.where(input));
    return () => range()[0];
  },
};

export const max: OutputKind<OutputOf<"max">> = {
  measure(input, read) {
    const range = read.solution.range(read.pointFormula(input.max, "max", false), read.where(input));
    return () => range()[1];
  },
};

export const energy: OutputKind<OutputOf<"energy">> = {
  needs: "energies",
  measure: (input) => (_, energies) => energies![input.energy],
};
