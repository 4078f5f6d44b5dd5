// From the `outputs` of a problem to numbers of a solution by boundary elements. All are checked before the solve.
import { InputError, type Path, SolveError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import type { Warning } from "../../base/warnings.js";
import { formatPoint, unknownName } from "../../base/wording.js";
import type { Face } from "../../bem/boundary.js";
import { frameAt, GRID, nodeFrames } from "../../bem/elements.js";
import {
  FACE_STATE,
  INNER_STATE,
  isInside,
  isOnFace,
  locate,
  type Location,
  type State,
  stateOnFace,
  statesAt,
} from "../../bem/fields.js";
import { type Solid, symbols } from "../../bem/kernels.js";
import type { Body, Region } from "../../bem/region.js";
import { TRACTION } from "../../bem/system.js";
import type { Point } from "../../mesh/shapes.js";
import { selectCells } from "../../model/spaces/selection.js";
import { type Derive, readDerived } from "../../problem/outputs/derived.js";
import { withValues } from "../../problem/outputs/formulas.js";
import { interfaceWarnings, type Line, lineOf, type Measured } from "../../problem/outputs/outputs.js";
import type { Output } from "../../problem/schema/problem.js";
import { type Scalar, symbolsOf } from "../../symbolic/scalar.js";
import { identity, sym, Tensor, trace } from "../../symbolic/tensor.js";
import type { Formula } from "../../theory/schema.js";
import type { Setting } from "./body.js";
import { evaluateAt } from "./conditions.js";
import { refusal, selectFaces, unsupported } from "./faces.js";

/** The entries of a `State`, but for the normal. */
const STATE = symbols(FACE_STATE - 3);
const vectorAt = (first: number): Tensor => Tensor.from(1, (i) => STATE[first + i]);
const GRADIENT = Tensor.from(2, (i, j) => STATE[3 + 3 * i + j]);
const ON_FACES = new Map(
  ["slope", "traction", "doubleTraction"].map((name, k) => [name, vectorAt(INNER_STATE + 3 * k)]),
);
const FINITE_ONLY = ["doubleStress", "energy", "psi"];

export function quantitiesOf({ lambda, mu }: Solid): Map<string, Tensor> {
  const strain = sym(GRADIENT);
  const stress = strain.times(2 * mu).plus(identity.times(trace(strain).times(lambda)));
  return new Map(Object.entries({ u: vectorAt(0), strain, stress }));
}

export const valuesIn = ({ scope }: Setting, formulas: Scalar[], points: Point[], states: State[]): Float64Array =>
  evaluateAt(
    scope,
    formulas,
    states.map((own, k) => [...points[k], ...own.slice(-3), ...own.slice(0, -3)]),
    STATE,
  );

type Measure = () => number | number[] | Promise<number | number[]>;

export class BoundaryOutputs {
  readonly lines: Record<string, Line> = {};
  readonly expected: Record<string, number> = {};
  readonly warnings: Warning[] = [];
  private readonly derive: Derive;
  private readonly measures: [string, Measure][];

  constructor(
    private readonly setting: Setting,
    private readonly body: Body,
    private readonly materialOfCell: Int32Array,
    private readonly monitor: Monitor,
  ) {
    const inputs = Object.entries(setting.problem.outputs ?? {});
    this.measures = inputs.flatMap(([name, input]) => ("formula" in input ? [] : [[name, this.prepare(name, input)]]));
    this.derive = readDerived(setting.problem.outputs ?? {}, setting.numbers);
    for (const [name, input] of inputs)
      if ("expected" in input && input.expected !== undefined)
        this.expected[name] = setting.numbers.constant(input.expected, ["outputs", name, "expected"]);
  }

  async evaluate(): Promise<Measured> {
    const entries: [string, number | number[]][] = [];
    for (const [name, measure] of this.measures) {
      const value = await measure();
      if (![value].flat().every(Number.isFinite))
        throw new SolveError("not-finite", "the formula is not finite there", ["outputs", name]);
      entries.push([name, value]);
    }
    return this.derive(Object.fromEntries(entries), 1) as Measured;
  }

  private prepare(name: string, input: Exclude<Output, { formula: unknown }>): Measure {
    const { numbers } = this.setting;
    const path = ["outputs", name];
    const stray = ["entry", "energy", "part", "per", "perArea"].find((key) => key in input);
    if (stray || "entry" in input || "energy" in input) throw unsupported(`'${stray}'`, path);
    if ("line" in input)
      return this.probes(input.line, (this.lines[name] = lineOf(name, input, numbers)).points, input, [
        ...path,
        "line",
      ]);
    if ("probe" in input) {
      const isList = Array.isArray(input.at[0]);
      const points = ((isList ? input.at : [input.at]) as Formula[][]).map((own) =>
        numbers.point(own, [...path, "at"]),
      );
      const measure = this.probes(input.probe, points, input, [...path, "probe"]);
      return isList ? measure : async () => (await measure())[0];
    }
    if (input.where === undefined) throw unsupported("output over cells, so name faces in 'where'", path);
    const faces = this.faces(input.where, [...path, "where"]);
    if ("reaction" in input) return this.reaction(input.reaction, faces, [...path, "reaction"]);
    const key = (["integral", "mean", "min", "max"] as const).find((own) => own in input)!;
    return this.overFaces(key, (input as Record<typeof key, Formula>)[key], faces, [...path, key]);
  }

  /** At an interface, the side of the material that is listed first. */
  private faces(where: Parameters<Setting["numbers"]["where"]>[0], path: Path): Face[] {
    const { scope, mesh, numbers } = this.setting;
    const faces = selectFaces(
      scope,
      mesh,
      this.body.regions.flatMap(({ elements }) => elements as Face[]),
      numbers.where(where, path),
    );
    return faces.filter(({ twin, material }) => !twin || material < twin.material);
  }

  private formulas(text: Formula, path: Path, variation: "time" | "face"): Map<Region, Scalar> {
    const { numbers } = this.setting;
    const missing = (name: string): InputError | undefined =>
      FINITE_ONLY.includes(name) ? unsupported(`output of '${name}'`, path) : undefined;
    const gradient = (name: string): Tensor => {
      if (name === "u") return GRADIENT;
      throw unknownName("field", name, ["u"]);
    };
    const namesIn = ({ solid }: Region): ReturnType<typeof withValues> =>
      withValues(new Map([...quantitiesOf(solid), ...ON_FACES]), numbers.names(variation), missing);
    return new Map(
      this.body.regions.map((own) => [own, numbers.expression(text, path, { ...namesIn(own), gradient })]),
    );
  }

  private probes(
    text: Formula,
    points: Point[],
    { where }: Pick<Extract<Output, { probe: unknown }>, "where">,
    path: Path,
  ): () => Promise<number[]> {
    const { scope, mesh, numbers } = this.setting;
    const { body } = this;
    const formulas = this.formulas(text, path, "time");
    const cells = where && selectCells(scope, mesh, numbers.where(where, path.with(-1, "where")));
    const regions = body.regions.filter((_, m) => !cells || cells.some((cell) => this.materialOfCell[cell] === m));
    const used = symbolsOf([...formulas.values()]);
    const needsFace = STATE.slice(INNER_STATE).some((own) => used.has(own));
    const sides = points.map((x): Location[] => {
      const found = regions.map((region) => locate(body, region, x)).filter(needsFace ? isOnFace : isInside);
      if (found.length > 0) return found;
      const fault = needsFace
        ? "is not on the boundary, which alone has slopes and tractions"
        : "lies outside the body";
      throw new InputError("outside-mesh", `${formatPoint(x, body.dimension)} ${fault}`, path.slice(0, 2));
    });
    return async () => {
      const all = sides.flat();
      const values = new Map<Location, number>();
      for (const region of regions) {
        const own = all.filter((location) => location.region === region);
        const states = await statesAt(scope, body, own, this.monitor);
        valuesIn(
          this.setting,
          [formulas.get(region)!],
          own.map(({ x }) => x),
          states,
        ).forEach((value, k) => values.set(own[k], value));
      }
      const lists = sides.map((own) => own.map((location) => values.get(location)!));
      this.warnings.push(...interfaceWarnings(lists, points, body.dimension, path.slice(0, 2)));
      return lists.map(([first]) => first);
    };
  }

  private overFaces(key: "integral" | "mean" | "min" | "max", text: Formula, faces: Face[], path: Path): Measure {
    const { regions, dimension } = this.body;
    const formulas = this.formulas(text, path, "face");
    return () => {
      const samples = faces.flatMap((face) => {
        const region = regions[face.material];
        const frames = [
          ...nodeFrames(face, dimension),
          ...GRID.map((place) => ({ ...frameAt(face, place, dimension), area: 0 })),
        ];
        const states = frames.map((frame) => stateOnFace(region, region.elements.indexOf(face), frame, dimension));
        const values = valuesIn(
          this.setting,
          [formulas.get(region)!],
          frames.map(({ x }) => x),
          states,
        );
        return frames.map(({ area }, k) => [values[k], area]);
      });
      if (key === "min" || key === "max")
        return samples.reduce((best, [value]) => Math[key](best, value), samples[0][0]);
      const [total, size] = samples.reduce(
        ([a, b], [value, area]) => (area ? [a + value * area, b + area] : [a, b]),
        [0, 0],
      );
      return key === "mean" ? total / size : total;
    };
  }

  /** The force of the supports: the traction, less the loads, which is all that is known of it before the solve. */
  private reaction(text: string, faces: Face[], path: Path): Measure {
    const { numbers, scope } = this.setting;
    const { regions, dimension } = this.body;
    const force = symbols(3);
    if (faces.some(({ twin }) => twin)) throw refusal("an interface has no support", path);
    const names = withValues(new Map([["u", Tensor.from(1, (i) => force[i])]]), numbers.names("time"));
    const formula = numbers.expression(text, path, names);
    const forces = (): number[][] =>
      faces.flatMap((face) => {
        const { elements, known } = regions[face.material];
        return nodeFrames(face, dimension).map(({ area }, a, { length }) => {
          const first = ((elements.indexOf(face) * length + a) * 4 + TRACTION) * dimension;
          return [0, 1, 2].map((i) => (i < dimension ? area * known[first + i] : 0));
        });
      });
    const loads = forces();
    const frames = faces.flatMap((face) => nodeFrames(face, dimension));
    return () => {
      const rows = forces().map((own, k) => [
        ...frames[k].x,
        ...frames[k].normal,
        ...own.map((c, i) => c - loads[k][i]),
      ]);
      return evaluateAt(scope, [formula], rows, force).reduce((a, b) => a + b);
    };
  }
}
