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
import { ComponentReader, readStress } from "../../problem/input/components.js";
import type { Condition } from "../../problem/schema/problem.js";
import { clockSymbols, normal, position } from "../../symbolic/place.js";
import { type Scalar, ZERO } from "../../symbolic/scalar.js";
import { evaluateTable } from "../../symbolic/tape.js";
import { dot } from "../../symbolic/tensor.js";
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

function givenBy(input: Condition, path: Path, { numbers }: Setting, u: Variable): Given {
  const reader = new ComponentReader(new Map([["u", u]]), "nodal field", numbers);
  const as = (kind: number, list: Omit<Given[0], "kind">[]): Given => list.map((own) => ({ ...own, kind }));
  const each = (value: (i: number) => Scalar): Omit<Given[0], "kind">[] =>
    u.components.map((_, component) => ({ component, value: value(component) }));
  const at = [...path, "value"];
  switch (input.type) {
    case "fix":
    case "slope":
    case "clamp": {
      const values = reader.assignments(input.values ?? {}, [...path, "values"], "face");
      if (input.type !== "clamp" && values.length === 0)
        throw refusal("name a field, as in { u.x: 0 }", [...path, "values"]);
      if (input.type !== "clamp") return as(input.type === "fix" ? DISPLACEMENT : SLOPE, values);
      const held = each((i) => values.find(({ component }) => component === i)?.value ?? ZERO);
      return [
        ...as(DISPLACEMENT, held),
        ...as(
          SLOPE,
          each(() => ZERO),
        ),
      ];
    }
    case "traction":
    case "point-force":
    case "double-traction": {
      const slots = reader.slots(("field" in input && input.field) || "u", [...path, "field"]);
      const values = reader.spread(slots, input.value, at, input.type === "point-force" ? "time" : "face");
      return as(input.type === "double-traction" ? DOUBLE_TRACTION : TRACTION, values);
    }
    case "pressure":
      return as(
        TRACTION,
        each((i) => numbers.expression(input.value, at, "face").times(normal.at(i)).negated()),
      );
    case "stress":
      return as(
        TRACTION,
        each((i) => dot(readStress(input.value, path, numbers), normal).at(i)),
      );
    default:
      throw unsupported(`'${input.type}'`, [...path, "type"]);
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

function addForce(
  { scope, numbers }: Setting,
  body: Body,
  input: Extract<Condition, { type: "point-force" }>,
  given: Given,
  path: Path,
): void {
  if (!input.at || input.where) throw unsupported("point force but one 'at' a place", path);
  const at = numbers.point(input.at, [...path, "at"]);
  const found = body.regions.map((region) => locate(body, region, at)).find(isInside);
  if (!found || isOnFace(found))
    throw refusal("with boundary elements a point force lies inside a material, off its boundary", [...path, "at"]);
  const value = [0, 0, 0];
  finiteValues(scope, given, [[...at, 0, 0, 0]], path).forEach((own, k) => (value[given[k].component] = own));
  found.region.forces.push({ at, value });
}

/**
 * Sets the known values, and marks the others with a factor of 1. A load stays in the known part of a traction that is
 * unknown, so the reaction is the rest.
 */
export function applyConditions(setting: Setting, body: Body, u: Variable): void {
  const { scope, problem, numbers, mesh } = setting;
  const { regions, dimension } = body;
  const faces = regions.flatMap(({ elements }) => elements as Face[]);
  for (const { elements, factor } of regions) {
    const size = factor.length / elements.length;
    factor.forEach(
      (_, k) => (factor[k] = Number(k % (4 * dimension) < 2 * dimension || !!elements[Math.floor(k / size)].twin)),
    );
  }
  const size = regions.reduce(
    (most, { elements }) => elements.reduce((own, { grid }) => Math.max(own, lengthOf(grid[4])), most),
    0,
  );
  problem.conditions?.forEach((input, c) => {
    const path = ["conditions", c];
    const timed = ["from", "until", "impulse"].find((key) => (input as Record<string, unknown>)[key] !== undefined);
    if (timed) throw unsupported(`'${timed}'`, [...path, timed]);
    if (input.type === "symmetry") return;
    const given = givenBy(input, path, setting, u);
    if (input.type === "point-force") return addForce(setting, body, input, given, path);
    const where = numbers.where("where" in input ? input.where : undefined, [...path, "where"]);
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
