// From the `conditions` of a problem to the known values on its boundary.
import { InputError, type Path } from "../../base/errors.js";
import { formatPoint } from "../../base/wording.js";
import type { Face } from "../../bem/boundary.js";
import { nodeFrames } from "../../bem/elements.js";
import { isInside, isOnFace, locate } from "../../bem/fields.js";
import type { Body } from "../../bem/region.js";
import { DISPLACEMENT, DOUBLE_TRACTION, SLOPE, TRACTION } from "../../bem/system.js";
import type { Scope } from "../../kernel/kernel.js";
import { lengthOf, type Point } from "../../mesh/shapes.js";
import type { Place } from "../../model/conditions/loads.js";
import type { Statement } from "../../problem/conditions/kind.js";
import { ConditionReader } from "../../problem/conditions/reader.js";
import { conditionKindOf } from "../../problem/conditions/table.js";
import { clockSymbols, normal, position } from "../../symbolic/place.js";
import { type Scalar, ZERO } from "../../symbolic/scalar.js";
import { evaluateTable } from "../../symbolic/tape.js";
import type { Variable } from "../../theory/symbols.js";
import type { Setting } from "./body.js";
import { refusal, selectFaces, unsupported } from "./faces.js";

/** A value for some components of one of the vectors at a node. */
type Given = { kind: number; component: number; value: Scalar }[];

/** Evaluates formulas at the end of a static run, for rows of a position, a normal and the further inputs. */
export function evaluateAt(scope: Scope, formulas: Scalar[], rows: Point[], further: Scalar[] = []): Float64Array {
  const inputs = [...position.entries, ...normal.entries, ...further, ...clockSymbols];
  const clock = clockSymbols.map(() => 1);
  return rows.length > 0
    ? evaluateTable(
        scope,
        inputs,
        formulas,
        rows.flatMap((row) => [...row, ...clock]),
      )
    : new Float64Array();
}

type OnFaces = Exclude<Statement<Variable>, { kind: "mirror" | "periodic" | "body-load" | "point-load" }>;

const ofKind = (kind: number, values: readonly Scalar[]): Given =>
  values.map((value, component) => ({ kind, component, value }));

function givenBy(statement: OnFaces, u: Variable, path: Path): Given {
  switch (statement.kind) {
    case "value":
    case "slope": {
      if (statement.values.length === 0) throw refusal("name a field, as in { u.x: 0 }", [...path, "values"]);
      const kind = statement.kind === "value" ? DISPLACEMENT : SLOPE;
      return statement.values.map(({ component, value }) => ({ kind, component, value }));
    }
    case "clamp": {
      const held = u.components.map((_, i) => statement.values.find(({ component }) => component === i)?.value ?? ZERO);
      return [
        ...ofKind(DISPLACEMENT, held),
        ...ofKind(
          SLOPE,
          held.map(() => ZERO),
        ),
      ];
    }
    case "traction":
      return ofKind(TRACTION, statement.values);
    case "double-traction":
      return ofKind(DOUBLE_TRACTION, statement.values);
  }
}

function finiteValues(scope: Scope, given: Given, rows: Point[], path: Path): Float64Array {
  const values = evaluateAt(
    scope,
    given.map(({ value }) => value),
    rows,
  );
  if (values.every(Number.isFinite)) return values;
  throw refusal("the value is not finite everywhere", path);
}

function addForce({ scope }: Setting, body: Body, { at }: Place, given: Given, path: Path): void {
  if (!at) throw unsupported("point force but one 'at' a place", path);
  const found = body.regions.map((region) => locate(body, region, at)).find(isInside);
  if (!found || isOnFace(found))
    throw refusal("with boundary elements a point force lies inside a material, off its boundary", [...path, "at"]);
  const value = [0, 0, 0];
  finiteValues(scope, given, [[...at, 0, 0, 0]], path).forEach((entry, k) => (value[given[k].component] = entry));
  found.region.forces.push({ at, value });
}

/**
 * Sets the known values, and marks the others with a factor of 1. A load stays in the known part of a traction that is
 * unknown, so the reaction is the rest.
 */
export function applyConditions(setting: Setting, body: Body, u: Variable): void {
  const { scope, problem, parameters, mesh } = setting;
  const { regions, dimension } = body;
  const faces = regions.flatMap(({ elements }) => elements as Face[]);
  for (const { elements, factor } of regions) {
    const size = factor.length / elements.length;
    factor.forEach(
      (_, k) => (factor[k] = Number(k % (4 * dimension) < 2 * dimension || !!elements[Math.floor(k / size)].twin)),
    );
  }
  const size = regions.reduce(
    (most, { elements }) => elements.reduce((largest, { grid }) => Math.max(largest, lengthOf(grid[4])), most),
    0,
  );
  problem.conditions?.forEach((input, c) => {
    const path = ["conditions", c];
    const timed = ["from", "until", "impulse"].find((key) => (input as Record<string, unknown>)[key] !== undefined);
    if (timed) throw unsupported(`'${timed}'`, [...path, timed]);
    const statement = conditionKindOf(input).state?.(input, new ConditionReader(new Map([["u", u]]), parameters, path));
    if (!statement || statement.kind === "periodic" || statement.kind === "body-load")
      throw unsupported(`'${input.type}'`, [...path, "type"]);
    // The body has been read with its mirrors.
    if (statement.kind === "mirror") return;
    if (statement.kind === "point-load")
      return addForce(setting, body, statement.place, ofKind(TRACTION, statement.values), path);
    const { where } = statement;
    const given = givenBy(statement, u, path);
    for (const face of selectFaces(scope, mesh, faces, where)) {
      if (face.twin) throw unsupported("condition on an interface", where.path);
      const { elements, known, factor } = regions[face.material];
      const frames = nodeFrames(face, dimension);
      const first = elements.indexOf(face) * frames.length;
      finiteValues(
        scope,
        given,
        frames.map(({ x, normal }) => [...x, ...normal]),
        path,
      ).forEach((value, k) => {
        const a = Math.floor(k / given.length);
        const { kind, component } = given[k % given.length];
        const at = ((first + a) * 4 + kind) * dimension + component;
        if (kind >= TRACTION) return void (known[at] += value);
        const slack = 1e-9 * Math.abs(value) + 1e-14 * (kind === SLOPE ? 1 : size);
        if (!factor[at] && Math.abs(known[at] - value) > slack)
          throw new InputError(
            "contradiction",
            `an earlier condition gives another value at ${formatPoint(frames[a].x, dimension)}`,
            path,
          );
        known[at] = value;
        factor[at] = 0;
        factor[at + 2 * dimension] = 1;
      });
    }
  });
}
