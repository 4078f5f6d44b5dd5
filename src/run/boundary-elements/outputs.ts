// A solution by boundary elements, as outputs see it.
import { InputError, type Path } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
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
import { selectCells, type Where } from "../../model/spaces/selection.js";
import { withValues } from "../../problem/outputs/formulas.js";
import type { Measurable, OutputFormula } from "../../problem/outputs/measurable.js";
import { type Scalar, symbolsOf } from "../../symbolic/scalar.js";
import { identity, sym, Tensor, trace } from "../../symbolic/tensor.js";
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
    states.map((state, k) => [...points[k], ...state.slice(-3), ...state.slice(0, -3)]),
    STATE,
  );

export class BoundarySolution implements Measurable {
  /** Each integrates over the whole boundary for the states at a probe's points. */
  private readonly probes: ((monitor: Monitor) => Promise<void>)[] = [];

  constructor(
    private readonly setting: Setting,
    private readonly body: Body,
    private readonly materialOfCell: Int32Array,
  ) {}

  /** To be awaited after the solve, and before any output is evaluated. */
  async evaluateProbes(monitor: Monitor): Promise<void> {
    for (const evaluate of this.probes) await evaluate(monitor);
  }

  probe(formula: OutputFormula, points: readonly Point[], where?: Where): () => number[][] {
    const { scope, mesh } = this.setting;
    const { body } = this;
    const formulas = this.formulas(formula, "time");
    const cells = where && selectCells(scope, mesh, where);
    const regions = body.regions.filter((_, m) => !cells || cells.some((cell) => this.materialOfCell[cell] === m));
    const used = symbolsOf([...formulas.values()]);
    const needsFace = STATE.slice(INNER_STATE).some((entry) => used.has(entry));
    const sides = points.map((x): Location[] => {
      const found = regions.map((region) => locate(body, region, x)).filter(needsFace ? isOnFace : isInside);
      if (found.length > 0) return found;
      const fault = needsFace
        ? "is not on the boundary, which alone has slopes and tractions"
        : "lies outside the body";
      throw new InputError("outside-mesh", `${formatPoint(x, body.dimension)} ${fault}`, formula.path.slice(0, 2));
    });
    const values = new Map<Location, number>();
    this.probes.push(async (monitor) => {
      for (const region of regions) {
        const locations = sides.flat().filter((location) => location.region === region);
        const states = await statesAt(scope, body, locations, monitor);
        const found = valuesIn(
          this.setting,
          [formulas.get(region)!],
          locations.map(({ x }) => x),
          states,
        );
        found.forEach((value, k) => values.set(locations[k], value));
      }
    });
    return () => sides.map((locations) => locations.map((location) => values.get(location)!));
  }

  integrate(formula: OutputFormula, where?: Where): () => [number, number] {
    const sample = this.sampleFaces(formula, where);
    return () =>
      sample().reduce(
        ([total, size], [value, area]) => (area ? [total + value * area, size + area] : [total, size]),
        [0, 0],
      );
  }

  range(formula: OutputFormula, where?: Where): () => [number, number] {
    const sample = this.sampleFaces(formula, where);
    return () =>
      sample().reduce(
        ([least, most], [value]) => [Math.min(least, value), Math.max(most, value)],
        [Infinity, -Infinity],
      );
  }

  /** The force of the supports: the traction, less the loads, which is all that is known of it before the solve. */
  reaction({ text, path }: OutputFormula, where: Where): () => number {
    const faces = this.faces(where);
    const { parameters, scope } = this.setting;
    const { regions, dimension } = this.body;
    const force = symbols(3);
    if (faces.some(({ twin }) => twin)) throw refusal("an interface has no support", path);
    const names = withValues(new Map([["u", Tensor.from(1, (i) => force[i])]]), parameters.names("time"));
    const formula = parameters.expression(text, path, names);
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
      const rows = forces().map((force, k) => [
        ...frames[k].x,
        ...frames[k].normal,
        ...force.map((c, i) => c - loads[k][i]),
      ]);
      return evaluateAt(scope, [formula], rows, force).reduce((a, b) => a + b);
    };
  }

  integrateByGrain({ path }: OutputFormula): never {
    throw unsupported("'per'", path.slice(0, 2));
  }

  deformedArea(_where: Where, path: Path): never {
    throw unsupported("'perArea'", path.slice(0, 2));
  }

  /** At an interface, the side of the material that is listed first. */
  private faces(where: Where): Face[] {
    const { scope, mesh } = this.setting;
    const faces = selectFaces(
      scope,
      mesh,
      this.body.regions.flatMap(({ elements }) => elements as Face[]),
      where,
    );
    return faces.filter(({ twin, material }) => !twin || material < twin.material);
  }

  private formulas(
    { text, path, map = (value) => value }: OutputFormula,
    variation: "time" | "face",
  ): Map<Region, Scalar> {
    const { parameters } = this.setting;
    const missing = (name: string): InputError | undefined =>
      FINITE_ONLY.includes(name) ? unsupported(`output of '${name}'`, path) : undefined;
    const gradient = (name: string): Tensor => {
      if (name === "u") return GRADIENT;
      throw unknownName("field", name, ["u"]);
    };
    const namesIn = ({ solid }: Region): ReturnType<typeof withValues> =>
      withValues(new Map([...quantitiesOf(solid), ...ON_FACES]), parameters.names(variation), missing);
    return new Map(
      this.body.regions.map((region) => [
        region,
        map(parameters.expression(text, path, { ...namesIn(region), gradient })),
      ]),
    );
  }

  /** A formula at the nodes and corners of some faces, each value with the area that it stands for. */
  private sampleFaces(formula: OutputFormula, where?: Where): () => [value: number, area: number][] {
    if (!where) throw unsupported("output over cells, so name faces in 'where'", formula.path.slice(0, 2));
    const faces = this.faces(where);
    const { regions, dimension } = this.body;
    const formulas = this.formulas(formula, "face");
    return () =>
      faces.flatMap((face) => {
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
        return frames.map(({ area }, k): [number, number] => [values[k], area]);
      });
  }
}
